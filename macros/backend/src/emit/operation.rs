//! Steps, apart from those on sequences.

use proc_macro2::{Literal as Token, TokenStream};
use quote::{format_ident, quote};

use super::control::Body;
use super::types::word_name;
use super::value::{Value, name};
use crate::ir::flat::{Holding, Operation, RoutineId, Step, Variable};
use crate::ir::{self, Constructor, FunctionId, Head, Intrinsic, Literal, Mode, Threads, Type};

pub(super) fn stored(values: &[Value]) -> Vec<TokenStream> {
    values.iter().map(|value| value.moved(Holding::Stored)).collect()
}

impl Body<'_> {
    pub(super) fn step(&mut self, step: &Step) -> TokenStream {
        let operands = self.values(&step.operands);
        if let Some(tokens) = self.write(step).or_else(|| self.in_place(step)) {
            return tokens;
        }
        let names: Vec<_> = step.results.iter().map(|&result| self.binding(result)).collect();
        match &step.operation {
            Operation::Unpack(Constructor::Succ) => {}
            Operation::Unpack(constructor) => return self.unpack(*constructor, &operands[0], &step.results),
            Operation::Unbox => return quote!(let (#(#names),*) = __datatt::Shared::take(#(#operands)*);),
            Operation::Split => {
                let (bytes, big_endian) = (operands[0].lent(), &operands[1]);
                return quote!(let (#(#names),*) = __datatt::split(#bytes, #big_endian););
            }
            Operation::Drop => return quote!(__datatt::drop(#(#operands)*);),
            Operation::Cursor(motion) => return self.motion(*motion, &operands, &self.values(&step.results)),
            _ => {}
        }
        let result = self.value(step.results[0]);
        let expression = match self.table(step) {
            Some(table) => table,
            None => self.expression(&step.operation, &operands, &result),
        };
        let is_literal = match &step.operation {
            Operation::Literal(literal) => literal.small_nat().is_some() || self.types.layouts.is_copy(result.ty),
            Operation::Construct(_) => *result.ty == Type::BOOL,
            Operation::Clone => self.literals[step.operands[0].0].is_some(),
            _ => false,
        };
        if is_literal {
            self.literals[step.results[0].0] = Some(expression);
            return TokenStream::new();
        }
        match &step.operation {
            // Nothing else says what the arguments of the type are.
            Operation::Construct(_) | Operation::Coerce | Operation::Sequence if result.ty.head != Head::Nat => {
                let ty = self.types.stored(result.ty);
                quote!(let mut #result: #ty = #expression;)
            }
            _ => quote!(let mut #result = #expression;),
        }
    }

    fn expression(&self, operation: &Operation, operands: &[Value], result: &Value) -> TokenStream {
        match operation {
            Operation::Alias => operands[0].moved(result.holding),
            Operation::Literal(value) => literal(value),
            Operation::Call(callee) => self.printer.call(*callee, operands),
            Operation::Extern(function, types) => self.extern_call(*function, types, operands, result.ty),
            Operation::Closure(target) => self.closure(*target, operands, result.ty),
            Operation::Apply => {
                let (function, arguments) = (operands[0].place(), stored(&operands[1..]));
                quote!((*#function)(#(#arguments),*))
            }
            Operation::Construct(Constructor::Succ) => quote!(__datatt::nat::succ(#(#operands)*)),
            Operation::Unpack(_) => quote!(__datatt::nat::pred(#(#operands)*)),
            Operation::Construct(constructor @ (Constructor::Tuple | Constructor::Variant(..))) => {
                self.types.compound(*constructor, &stored(operands))
            }
            Operation::Intrinsic(Intrinsic::Digits) => {
                let (number, others) = (operands[0].lent(), &operands[1..]);
                quote!(__datatt::few_digits(#number, #(#others),*))
            }
            Operation::Intrinsic(intrinsic) if !operands[0].ty.is_sequence() => {
                arithmetic(*intrinsic, operands, result.ty)
            }
            Operation::Construct(_) | Operation::Sequence | Operation::Intrinsic(_) => {
                self.sequence(operation, operands, result)
            }
            Operation::Coerce => {
                let (value, ty) = (operands[0].moved(Holding::Stored), self.types.stored(result.ty));
                let boxed =
                    if *operands[0].ty == Type::DYNAMIC { value } else { quote!(__datatt::Dynamic::new(#value)) };
                if *result.ty == Type::DYNAMIC { boxed } else { quote!(#boxed.take::<#ty>()) }
            }
            Operation::Clone => operands[0].cloned(result.holding),
            Operation::Lend => operands[0].lent(),
            Operation::Box => match (operands, self.printer.share(result.ty)) {
                ([value, slot], share) => quote!(#slot.fill_or(#value, #share)),
                (_, share) => quote!(#share(#(#operands)*)),
            },
            Operation::Split | Operation::Unbox | Operation::Drop | Operation::Cursor(_) => {
                unreachable!("these are statements")
            }
        }
    }

    fn unpack(&self, constructor: Constructor, whole: &Value, results: &[Variable]) -> TokenStream {
        if whole.ty.is_sequence() {
            return self.split(constructor, whole, results);
        }
        let field = |&result: &Variable| match (self.routine.holdings[result.0], name(result)) {
            (Holding::Ignored, _) => quote!(_),
            (Holding::Reference | Holding::BoxReference, name) => quote!(ref #name),
            (_, name) => quote!(mut #name),
        };
        let (pattern, place) =
            (self.types.compound(constructor, &results.iter().map(field).collect::<Vec<_>>()), whole.place());
        let otherwise =
            (self.types.layouts.constructor_count(whole.ty) > 1).then(|| quote!(else { __datatt::impossible() }));
        // Which child comes next is hard to predict, and waiting for memory is most of the cost of a large tree.
        let children = results.iter().filter(|result| self.routine.holdings[result.0] == Holding::BoxReference);
        let children: Vec<_> = children.map(|&child| name(child)).collect();
        let children = if children.len() > 1 { &children[..] } else { &[] };
        quote!(let #pattern = #place #otherwise; #(__datatt::Shared::prefetch(#children);)*)
    }

    fn extern_call(&self, id: FunctionId, types: &[Type], operands: &[Value], result: &Type) -> TokenStream {
        let function = &self.types.layouts.program.functions[id.0];
        let ir::Body::Extern(path) = &function.body else { unreachable!("only an extern function is called so") };
        let arguments = operands.iter().zip(&function.parameters).map(|(value, parameter)| {
            let reference = value.stored_reference();
            match (parameter.mode, parameter.ty.signature()) {
                (Mode::Borrowed, Some(_)) => quote!(&__datatt::Closure::to_rc(#reference)),
                (_, Some(_)) => quote!(__datatt::Closure::to_rc(#reference)),
                (Mode::Borrowed, None) => reference,
                (_, None) => value.moved(Holding::Stored),
            }
        });
        let types = self.types.all(types);
        let generics = (!types.is_empty()).then(|| quote!(::<#(#types),*>));
        let (call, result) = (quote!(#path #generics(#(#arguments),*)), self.types.stored(result));
        if function.result.signature().is_some() { quote!(<#result>::new(#call)) } else { call }
    }

    /// The closure owns what it captures, and lends or clones it for each call.
    fn closure(&self, target: RoutineId, captured: &[Value], ty: &Type) -> TokenStream {
        let (mut prologue, mut epilogue, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (position, value) in captured.iter().enumerate() {
            let (name, owned) = (format_ident!("__captured{position}"), value.moved(Holding::Owned));
            let source = if ty.head == Head::Function(Threads::Many) && self.types.layouts.is_confined(value.ty) {
                prologue.push(quote!(let #name = __datatt::Confined::new(#owned);));
                quote!(#name.get())
            } else {
                prologue.push(quote!(let #name = #owned;));
                quote!(&#name)
            };
            epilogue.push(quote!(let #name = #source;));
            arguments.push(Value { tokens: quote!(#name), ty: value.ty, holding: Holding::Reference });
        }
        let mut parameters = Vec::new();
        for (position, ty) in ty.signature().into_iter().flat_map(|(parameters, _)| parameters).enumerate() {
            let (name, stored) = (format_ident!("__argument{position}"), self.types.stored(ty));
            parameters.push(quote!(#name: #stored));
            arguments.push(Value { tokens: quote!(#name), ty, holding: Holding::Stored });
        }
        let call = self.printer.stored_call(target, &arguments);
        let closure = self.types.closure(ty, &quote!(move |#(#parameters),*| { #(#epilogue)* #call }));
        quote!({ #(#prologue)* #closure })
    }
}

fn literal(literal: &Literal) -> TokenStream {
    match literal {
        Literal::Nat(value) => match (literal.small_nat().map(Token::u64_unsuffixed), value.iter_u32_digits()) {
            (Some(word), _) => quote!(__datatt::nat::word(#word)),
            (None, digits) => quote!(__datatt::nat::from_digits(&[#(#digits),*])),
        },
        Literal::Word(word, bits) => {
            let is_negative = word.signed && bits >> (word.bits - 1) == 1;
            let magnitude = if is_negative { word.mask() - bits + 1 } else { *bits };
            let token = syn::LitInt::new(&format!("{magnitude}{}", word_name(*word)), proc_macro2::Span::call_site());
            if is_negative { quote!((-#token)) } else { quote!(#token) }
        }
        Literal::Char(character) => quote!(#character),
        Literal::Str(text) => {
            let text = Token::string(text);
            quote!(__datatt::Str::from_static(#text))
        }
        Literal::Bytes(bytes) => {
            let bytes = Token::byte_string(bytes);
            quote!(__datatt::Bytes::from_static(#bytes))
        }
    }
}

fn arithmetic(intrinsic: Intrinsic, operands: &[Value], result: &Type) -> TokenStream {
    let (left, right) = (&operands[0], operands.get(1));
    if left.ty.head == Head::Nat {
        let function = format_ident!("{}", intrinsic.name());
        let lent = operands.iter().map(Value::lent);
        return match result.head {
            Head::Nat => quote!(__datatt::nat::#function(#left, #right)),
            Head::Word(word) => {
                let word = word_name(word);
                quote!(__datatt::nat::low_bits(#(#lent)*) as ::core::primitive::#word)
            }
            _ => quote!(__datatt::nat::#function(#(#lent),*)),
        };
    }
    match intrinsic {
        Intrinsic::Add => quote!(#left.wrapping_add(#right)),
        Intrinsic::Subtract => quote!(#left.wrapping_sub(#right)),
        Intrinsic::Multiply => quote!(#left.wrapping_mul(#right)),
        Intrinsic::Divide => quote!(#left.checked_div(#right).unwrap_or(0)),
        Intrinsic::Remainder => quote!(#left.checked_rem(#right).unwrap_or(#left)),
        Intrinsic::BitAnd => quote!(#left & #right),
        Intrinsic::BitOr => quote!(#left | #right),
        Intrinsic::BitXor => quote!(#left ^ #right),
        Intrinsic::Equal => quote!(#left == #right),
        Intrinsic::Less => quote!(#left < #right),
        Intrinsic::LessEqual => quote!(#left <= #right),
        _ if matches!(left.ty.head, Head::Word(word) if word.signed) => {
            quote!(__datatt::nat::from_bits(#left.cast_unsigned()))
        }
        _ => quote!(__datatt::nat::from_bits(#left)),
    }
}
