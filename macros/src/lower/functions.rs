//! The IR function for a declaration, made once and given its body later.

use std::rc::Rc;

use datatt_checker::derivation::DECODER;
use datatt_checker::diagnostic::Kind;
use datatt_checker::kernel::{
    self, Availability, Declaration, GlobalId, Mode, Opaque, Origin, Telescope, Term, UnitId,
};
use proc_macro2::Ident;
use quote::{format_ident, quote};

use super::body::{Translator, trivial};
use super::signature::split_type;
use super::{Complaint, Lowering, Shapes, Signature};
use crate::ir::flat::Role;
use crate::ir::{Body, Expression, Function, FunctionId, Head, Intrinsic, Type};
use crate::source::{Native, carrier_head};

/// Which of the functions that belong to a declaration is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Version {
    Definition,
    /// Its Rust body, or the `view` of its `extern repr`.
    Rust,
    /// The loop that builds a numeral of its type.
    Counter,
}

/// A function whose body is still to be lowered.
pub(super) struct Pending {
    pub function: FunctionId,
    pub item: Option<GlobalId>,
    pub signature: Rc<Signature>,
    pub binders: Telescope,
    pub result: Term,
    pub body: Term,
}

/// The associated function that holds the user's Rust code for a declaration.
pub fn rust_body_name(id: GlobalId) -> Ident {
    format_ident!("body{}", id.index)
}

/// The one that generated code calls in its place, if closures need adapting.
pub fn rust_adaptor_name(id: GlobalId, shapes: &Shapes) -> Option<Ident> {
    shapes.need_adapting().then(|| format_ident!("call{}", id.index))
}

impl Lowering<'_> {
    /// What runs wherever the declaration is named.
    pub fn function(&mut self, id: GlobalId) -> FunctionId {
        self.definition(self.replaced(id))
    }

    pub(super) fn replaced(&self, mut id: GlobalId) -> GlobalId {
        while let Some(replacement) = self.declaration(id).replacement {
            id = replacement.function;
        }
        id
    }

    /// The declaration's own body, whatever replaces it. The functions that it names are replaced, itself too.
    pub fn definition(&mut self, id: GlobalId) -> FunctionId {
        if let Some(known) = self.functions.get(&(id, Version::Definition)) {
            return *known;
        }
        let (declaration, signature) = (self.declaration(id), self.own_signature(id));
        let is_extern = matches!(declaration.body, kernel::Body::Opaque(Opaque::Extern));
        let rebuilt = self.rebuilt_parameter(id);
        let body = match self.intrinsic(id) {
            Some((intrinsic, ty)) => {
                let arguments = signature.parameters.iter().map(|parameter| Expression::Local(parameter.local));
                Expression::Intrinsic { intrinsic, ty, arguments: arguments.collect() }
            }
            None if is_extern => return self.rust_body(id),
            None if declaration.availability == Availability::Ghost => {
                trivial(&signature.result, &mut { signature.parameters.len() })
            }
            None => rebuilt.map_or(Expression::Unreachable, |at| Expression::Local(signature.parameters[at].local)),
        };
        let function = self.declare(&declaration.name, &signature, Body::Expression(body));
        self.program.functions[function.0].partial = declaration.availability == Availability::Partial;
        self.program.functions[function.0].role = match &declaration.name {
            name if name.starts_with(DECODER) => Role::Decoder,
            _ if self.is_connective(id, &signature) => Role::Unfold,
            _ => Role::Ordinary,
        };
        self.functions.insert((id, Version::Definition), function);
        if let Some(definition) = declaration.definition().filter(|_| rebuilt.is_none()) {
            let ((binders, result), body) = (split_type(&declaration), definition.term.clone());
            self.pending.push(Pending { function, item: Some(id), signature, binders, result, body });
        }
        function
    }

    /// Whether it is the control flow from which the checker makes functions, whose closures must leave no trace.
    fn is_connective(&self, id: GlobalId, signature: &Signature) -> bool {
        signature.parameters.iter().any(|parameter| matches!(parameter.ty.head, Head::Function(_)))
            && self.library.home(id).and_then(|home| self.library.namespace(home)).is_some_and(|home| home.is_hidden())
    }

    /// Whether it has `const` arguments to check, which only lowering its body does.
    pub fn passes_constants(&self, declaration: &Declaration) -> bool {
        let callees = declaration.runtime_uses.iter().filter_map(|id| self.library.environment.get(*id));
        let mut binders = callees.filter_map(|callee| callee.parameters().cloned());
        binders.any(|binders| binders.iter().any(|binder| binder.mode == Mode::Const))
    }

    /// The user's Rust code for an extern declaration, even if the back end knows what it does.
    pub fn rust_body(&mut self, id: GlobalId) -> FunctionId {
        let signature = self.own_signature(id);
        self.rust_function(id, &signature)
    }

    /// The `view` of a data type's `extern repr`.
    pub fn rust_view(&mut self, data: GlobalId) -> FunctionId {
        let signature = self.view_signature(data);
        self.rust_function(data, &signature)
    }

    fn rust_function(&mut self, id: GlobalId, signature: &Signature) -> FunctionId {
        if let Some(known) = self.functions.get(&(id, Version::Rust)) {
            return *known;
        }
        let externs = self.site.externs(id.unit).path;
        let name = rust_adaptor_name(id, &self.shapes(id, signature)).unwrap_or_else(|| rust_body_name(id));
        let exists = id.unit != UnitId::LOCAL || self.rust_bodies.contains(&id);
        let body =
            if exists { Body::Extern(quote!(#externs::#name)) } else { Body::Expression(Expression::Unreachable) };
        let function = self.declare(&self.declaration(id).name, signature, body);
        self.functions.insert((id, Version::Rust), function);
        self.rust_declarations.insert(function, id);
        function
    }

    /// Lowers a closed, well-typed function that is no declaration. Its erased arguments are never looked at.
    pub fn term(&mut self, name: &str, binders: &Telescope, result: &Term, body: &Term) -> (FunctionId, Rc<Signature>) {
        let signature = self.signature_of(binders, result);
        let function = self.declare(name, &signature, Body::Expression(Expression::Unreachable));
        let (binders, result, body) = (binders.clone(), result.clone(), body.clone());
        self.pending.push(Pending { function, item: None, signature: signature.clone(), binders, result, body });
        (function, signature)
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.program.functions.push(function);
        FunctionId(self.program.functions.len() - 1)
    }

    pub(super) fn declare(&mut self, name: &str, signature: &Signature, body: Body) -> FunctionId {
        self.add_function(Function {
            name: name.to_owned(),
            generics: signature.generics.len(),
            parameters: signature.parameters.clone(),
            result: signature.result.clone(),
            body,
            partial: false,
            role: Role::Ordinary,
        })
    }

    /// The operation that an extern declaration is known to be, and its carrier.
    pub(super) fn intrinsic(&mut self, id: GlobalId) -> Option<(Intrinsic, Type)> {
        let (name, any_carrier) = match self.natives.get(id)? {
            Native::Intrinsic(name) => (name, true),
            Native::Arithmetic(name) => (name, false),
            _ => return None,
        };
        let makes_word = matches!(name.strip_prefix("to_").and_then(carrier_head), Some(Head::Word(_)));
        let intrinsic = if makes_word { Intrinsic::FromNat } else { Intrinsic::named(&name)? };
        let signature = self.own_signature(id);
        let carrier = match intrinsic {
            Intrinsic::FromNat => &signature.result,
            _ => &signature.parameters.first()?.ty,
        };
        let (operands, result) = intrinsic.signature(carrier)?;
        let fits = operands.iter().eq(signature.parameters.iter().map(|it| &it.ty)) && result == signature.result;
        (fits && (any_carrier || *carrier == Type::NAT)).then(|| (intrinsic, carrier.clone()))
    }

    pub(super) fn define(&mut self, pending: Pending) {
        let mut translator = Translator::new(self, pending.item);
        let body = translator.function(&pending);
        let exhausted = translator.machine.exhausted().is_some();
        let function = &mut self.program.functions[pending.function.0];
        let message = match body {
            _ if exhausted => format!(
                "compiling `{}` takes more evaluation than the limits allow; raise them with \
                 `#![datatt(steps = .., depth = ..)]`",
                function.name
            ),
            None => format!("internal error: `{}` was checked, and yet its types do not fit", function.name),
            Some(body) => return function.body = Body::Expression(body),
        };
        self.complaints.push(Complaint { item: pending.item, origin: Origin::NONE, kind: Kind::Limit, message });
    }
}
