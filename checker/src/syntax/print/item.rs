//! The signatures of items as text.

use super::expression::until;
use super::{angled, commas, optional};
use crate::syntax::grammar::Stops;
use crate::syntax::{
    Binder, Constructor, ExpressionKind, Fields, Flavour, Function, FunctionBody, Item, ItemKind, Marker, Signature,
};
use std::fmt::{self, Display, Formatter};

impl Item {
    /// What a user of the item needs to know of it, on one line: all of a type's declaration, and all of a function
    /// or constant but its body. Items that define no name have none.
    pub fn signature(&self) -> Option<String> {
        let name = self.name()?;
        Some(match &self.kind {
            ItemKind::Data(data) if data.constructors.is_empty() => format!("data {name}{} {{}}", header(&data.header)),
            ItemKind::Data(data) => format!("data {name}{} {{ {} }}", header(&data.header), commas(&data.constructors)),
            ItemKind::Struct(record) => format!("struct {name}{}{}", header(&record.header), record.fields),
            ItemKind::Function(function) => {
                format!("{} {name}{}", keywords(function), signature(&function.signature, "_: ", Stops::BRACE))
            }
            ItemKind::Const(constant) => format!("const {name}: {}", constant.annotation),
            ItemKind::Alias(alias) => format!("type {name}{} = {}", header(&alias.header), alias.value),
            ItemKind::ExternType(opaque) => format!("extern type {name}{}", header(&opaque.header)),
            ItemKind::Module(_) => format!("mod {name}"),
            ItemKind::Repr(_)
            | ItemKind::ReprFunction(_)
            | ItemKind::ExternReprFunction(_)
            | ItemKind::Use(_)
            | ItemKind::Failed(_) => return None,
        })
    }
}

fn keywords(function: &Function) -> &'static str {
    match (&function.body, function.flavour) {
        (FunctionBody::Axiom, _) => "axiom",
        (FunctionBody::Extern(_), _) => "extern fn",
        (FunctionBody::Expression(_), Flavour::Total) => "fn",
        (FunctionBody::Expression(_), Flavour::Ghost) => "ghost fn",
        (FunctionBody::Expression(_), Flavour::Partial) => "partial fn",
    }
}

/// `unnamed` stands before the type of a parameter that has no name.
pub(super) fn signature(signature: &Signature, unnamed: &str, stops: Stops) -> impl Display {
    fmt::from_fn(move |formatter| {
        let parameters = commas(signature.explicit.iter().map(|parameter| binder(parameter, unnamed, Stops::NONE)));
        write!(formatter, "{}({parameters}) -> {}", header(&signature.implicit), until(&signature.result, stops))
    })
}

fn header(binders: &[Binder]) -> impl Display {
    angled("<", binders.iter().map(|implicit| binder(implicit, "_: ", Stops::ANGLE)))
}

fn binder(binder: &Binder, unnamed: &str, stops: Stops) -> impl Display {
    fmt::from_fn(move |formatter| {
        write!(formatter, "{}", binder.marker)?;
        match (&binder.name, &binder.annotation.kind) {
            (Some(name), ExpressionKind::Universe) if stops.angle => return write!(formatter, "{name}"),
            (Some(name), _) => write!(formatter, "{name}: ")?,
            (None, _) => write!(formatter, "{unnamed}")?,
        }
        write!(formatter, "{}{}", if binder.borrowed { "&" } else { "" }, until(&binder.annotation, stops))
    })
}

/// With the space that follows it.
impl Display for Marker {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Marker::None => "",
            Marker::Ghost => "ghost ",
            Marker::Once => "once ",
            Marker::Const => "const ",
        })
    }
}

/// As they follow the name of a constructor or a struct.
impl Display for Fields {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let fields = commas(self.list.iter().map(|field| binder(&field.binder, "", Stops::NONE)));
        match (self.braced, self.list.is_empty()) {
            (true, true) => write!(formatter, " {{}}"),
            (true, false) => write!(formatter, " {{ {fields} }}"),
            (false, true) => Ok(()),
            (false, false) => write!(formatter, "({fields})"),
        }
    }
}

impl Display for Constructor {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Constructor { name, implicit, fields, result, .. } = self;
        write!(formatter, "{name}{}{fields}{}", header(implicit), optional(" -> ", result.as_ref()))
    }
}
