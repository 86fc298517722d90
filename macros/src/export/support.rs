//! The runtime's functions for checks, as the IR sees them.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{self, COUNTER, TEXT};
use crate::ir::flat::Role;
use crate::ir::{Body, Expression, ExternType, ExternTypeId, Function, FunctionId, Head, Local, Mode, Parameter, Type};
use crate::lower::Lowering;

pub struct Support {
    pub violation: Type,
    module: TokenStream,
    expected: FunctionId,
    in_parameter: FunctionId,
    in_field: FunctionId,
    at_index: FunctionId,
    pub equal: FunctionId,
    pub raise: FunctionId,
    pub inconsistent: FunctionId,
    pub wrap: FunctionId,
    pub unwrap: FunctionId,
}

pub fn declare_type(lowering: &mut Lowering, path: TokenStream) -> Head {
    lowering.program.extern_types.push(ExternType { path });
    Head::Extern(ExternTypeId(lowering.program.extern_types.len() - 1))
}

/// Declares a Rust function, or a macro that is called like one.
pub fn declare(
    lowering: &mut Lowering,
    path: TokenStream,
    generics: usize,
    parameters: &[(&Type, Mode)],
    result: &Type,
) -> FunctionId {
    let parameters = (parameters.iter().enumerate())
        .map(|(position, (ty, mode))| Parameter { local: Local(position), ty: (*ty).clone(), mode: *mode })
        .collect();
    let (name, result, body) = ("runtime".to_owned(), result.clone(), Body::Extern(path));
    lowering.add_function(Function { name, generics, parameters, result, body, partial: false, role: Role::Ordinary })
}

impl Support {
    pub fn new(lowering: &mut Lowering) -> Support {
        let runtime = &lowering.site.runtime;
        let module = quote!(#runtime::__private::boundary);
        let violation = Type::simple(declare_type(lowering, quote!(#runtime::Violation)));
        let [first, second] = [0, 1].map(|index| Type::simple(Head::Parameter(index)));
        let (failure, text, compared) = ((&violation, Mode::Plain), (&TEXT, Mode::Plain), (&first, Mode::Borrowed));
        let mut declare = |name: TokenStream, generics, parameters: &[(&Type, Mode)], result: &Type| {
            declare(lowering, quote!(#module::#name), generics, parameters, result)
        };
        Support {
            expected: declare(quote!(expected), 0, &[text], &violation),
            in_parameter: declare(quote!(in_parameter), 0, &[failure, text], &violation),
            in_field: declare(quote!(in_field), 0, &[failure, text], &violation),
            at_index: declare(quote!(at_index), 0, &[failure, (&COUNTER, Mode::Plain)], &violation),
            equal: declare(quote!(equal), 1, &[compared, compared], &Type::BOOL),
            raise: declare(quote!(raise), 1, &[failure], &first),
            inconsistent: declare(quote!(inconsistent), 1, &[failure], &first),
            wrap: declare(quote!(wrap), 2, &[(&second, Mode::Plain)], &first),
            unwrap: declare(quote!(unwrap), 2, &[(&first, Mode::Plain)], &second),
            violation,
            module,
        }
    }

    /// `Result<success, Violation>`
    pub fn checked(&self, success: Type) -> Type {
        code::result_of(success, self.violation.clone())
    }

    pub fn expected(&self, condition: &str) -> Expression {
        code::call(self.expected, Vec::new(), vec![code::text(condition)])
    }

    /// The violation that a derived layout's report, of type `ty`, describes.
    pub fn reported(&self, lowering: &mut Lowering, report: Expression, ty: &Type) -> Expression {
        let module = &self.module;
        let function = declare(lowering, quote!(#module::reported), 0, &[(ty, Mode::Plain)], &self.violation);
        code::call(function, Vec::new(), vec![report])
    }

    pub fn in_parameter(&self, violation: Expression, name: &str) -> Expression {
        code::call(self.in_parameter, Vec::new(), vec![violation, code::text(name)])
    }

    pub fn in_field(&self, violation: Expression, name: &str) -> Expression {
        code::call(self.in_field, Vec::new(), vec![violation, code::text(name)])
    }

    pub fn at_index(&self, violation: Expression, index: Local) -> Expression {
        code::call(self.at_index, Vec::new(), vec![violation, Expression::Local(index)])
    }

    /// Records a value of type `ty`, if Rust can print it.
    pub fn with_value(
        &self,
        lowering: &mut Lowering,
        violation: Expression,
        name: &str,
        (value, ty): (Expression, &Type),
    ) -> Expression {
        if ty.mentions(&mut |head| matches!(head, Head::Parameter(_) | Head::Function(_))) {
            return violation;
        }
        let module = &self.module;
        let parameters = [(&self.violation, Mode::Plain), (&TEXT, Mode::Plain), (ty, Mode::Borrowed)];
        let show = declare(lowering, quote!(#module::show!), 0, &parameters, &self.violation);
        code::call(show, Vec::new(), vec![violation, code::text(name), value])
    }

    /// A function that compares two values of an extern type, and gives `None` if it has no `PartialEq`.
    pub fn try_equal(&self, lowering: &mut Lowering, ty: &Type) -> FunctionId {
        let module = &self.module;
        declare(lowering, quote!(#module::try_equal!), 0, &[(ty, Mode::Borrowed); 2], &code::option_of(Type::BOOL))
    }
}
