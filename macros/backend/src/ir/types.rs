//! Run-time types.

use std::rc::Rc;

use super::{DataId, ExternTypeId};

/// A machine integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// 8, 16, 32, 64 or 128.
    pub bits: u8,
    pub signed: bool,
}

impl Word {
    pub const BYTE: Word = Word { bits: 8, signed: false };

    /// The bit pattern with every bit set.
    pub fn mask(self) -> u128 {
        u128::MAX >> (128 - self.bits)
    }
}

/// Where a closure may be used. Everything else is `Send` and `Sync` whenever its parts are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Threads {
    #[default]
    One,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cursor {
    /// A recursive field whose value is not known yet.
    Hole,
    /// A recursive field whose value is still to be updated.
    Place,
    /// The end of a sequence that is being built. A routine may take one as its last parameter, and return it.
    Prefix,
    /// An array that is read from the front and written over behind that.
    Rewrite,
}

/// What a type is, apart from its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A type parameter of the enclosing function or data type, counted from 0.
    Parameter(usize),
    /// A boxed value of any type, for what Rust cannot name.
    Dynamic,
    /// `BigUint`.
    Nat,
    Word(Word),
    Char,
    /// `bytes::Bytes`.
    Bytes,
    /// `datatt::Str`.
    Str,
    /// `datatt::Array` of its one argument.
    Array,
    /// A tuple of its arguments. With none it is the unit, which also stands for any erased value.
    Tuple,
    /// A closure. The arguments are the parameters and then the result. Parameters are always passed by value.
    Function(Threads),
    Data(DataId),
    Extern(ExternTypeId),
    /// A position in a value of its one argument, which a loop is building. Only passes make these.
    Cursor(Cursor),
    /// The emptied box of a recursive field, kept so that it can be filled again. Only passes make these.
    Slot,
}

/// A head applied to arguments. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub head: Head,
    arguments: Option<Rc<[Type]>>,
}

impl Type {
    pub const DYNAMIC: Type = Type::simple(Head::Dynamic);
    pub const NAT: Type = Type::simple(Head::Nat);
    pub const U64: Type = Type::simple(Head::Word(Word { bits: 64, signed: false }));
    pub const BYTES: Type = Type::simple(Head::Bytes);
    pub const UNIT: Type = Type::simple(Head::Tuple);
    pub const BOOL: Type = Type::simple(Head::Data(DataId::BOOL));

    /// A type with no arguments.
    pub const fn simple(head: Head) -> Type {
        Type { head, arguments: None }
    }

    pub fn new(head: Head, arguments: Vec<Type>) -> Type {
        Type { head, arguments: (!arguments.is_empty()).then(|| arguments.into()) }
    }

    /// The type of a closure. Its [`Threads`] are filled in later, from the block or data type that it stands in.
    pub fn function(mut parameters: Vec<Type>, result: Type) -> Type {
        parameters.push(result);
        Type::new(Head::Function(Threads::One), parameters)
    }

    /// The first `count` type parameters.
    pub fn parameters(count: usize) -> Vec<Type> {
        (0..count).map(|index| Type::simple(Head::Parameter(index))).collect()
    }

    pub fn arguments(&self) -> &[Type] {
        self.arguments.as_deref().unwrap_or_default()
    }

    /// The parameters and result of a closure type.
    pub fn signature(&self) -> Option<(&[Type], &Type)> {
        let (result, parameters) = self.arguments().split_last()?;
        matches!(self.head, Head::Function(_)).then_some((parameters, result))
    }

    /// The type of the elements of an array, bytes or text.
    pub fn element(&self) -> Option<Type> {
        match self.head {
            Head::Array => self.arguments().first().cloned(),
            Head::Bytes => Some(Type::simple(Head::Word(Word::BYTE))),
            Head::Str => Some(Type::simple(Head::Char)),
            _ => None,
        }
    }

    /// The same head with each argument changed.
    pub fn map(&self, change: impl FnMut(&Type) -> Type) -> Type {
        Type { head: self.head, arguments: self.arguments.as_ref().map(|all| all.iter().map(change).collect()) }
    }

    /// Replaces the type parameters, and gives `threads` to the closure types outside the replacements.
    pub fn instantiate(&self, arguments: &[Type], threads: Threads) -> Type {
        if let Head::Parameter(index) = self.head {
            return arguments.get(index).cloned().unwrap_or(Type::DYNAMIC);
        }
        let mut instance = self.map(|argument| argument.instantiate(arguments, threads));
        if let Head::Function(own) = &mut instance.head {
            *own = threads;
        }
        instance
    }

    /// The number of heads in this type, or `limit` if there are more.
    pub fn size(&self, limit: usize) -> usize {
        if limit == 0 {
            return 0;
        }
        self.arguments().iter().fold(1, |size, argument| size + argument.size(limit - size))
    }

    /// Whether this is an array, bytes or text.
    pub fn is_sequence(&self) -> bool {
        matches!(self.head, Head::Array | Head::Bytes | Head::Str)
    }

    pub fn is_prefix(&self) -> bool {
        self.head == Head::Cursor(Cursor::Prefix)
    }

    /// Whether `test` holds for the head of this type or of any type inside it.
    pub fn mentions(&self, test: &mut impl FnMut(Head) -> bool) -> bool {
        test(self.head) || self.arguments().iter().any(|argument| argument.mentions(test))
    }
}
