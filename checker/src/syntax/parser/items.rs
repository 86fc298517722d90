//! Items, but for `repr` and `use`.

use super::Result;
use super::cursor::{Parser, syntax_error};
use super::habits::item_habit;
use crate::diagnostic::Diagnostic;
use crate::syntax::grammar::Stops;
use crate::syntax::{
    Alias, Block, Const, Constructor, Data, Decreases, Expression, ExpressionKind, ExternType, Flavour, Function,
    FunctionBody, Item, ItemKind, Let, Module, Signature, Struct, Visibility,
};

impl Parser<'_> {
    /// Everything up to the end of the block or module.
    pub fn items(&mut self) -> Block {
        let attributes = self.inner_attributes();
        let mut items = Vec::new();
        while !self.at_end() {
            if !self.eat(";") {
                items.extend(self.item());
            }
        }
        Block { attributes, items }
    }

    fn item(&mut self) -> Option<Item> {
        let before_attributes = self.position;
        let attributes = self.outer_attributes();
        if self.at_end() {
            if !attributes.is_empty() {
                let message = "expected an item after this attribute or doc comment";
                self.diagnostics.push(syntax_error(self.since(before_attributes), message));
            }
            return None;
        }
        let start = self.position;
        self.compared_name = None;
        let visibility = self.visibility().unwrap_or_else(|diagnostic| {
            self.diagnostics.push(diagnostic);
            Visibility::Public
        });
        let first = self.position;
        let kind = self.item_kind().unwrap_or_else(|diagnostic| {
            self.report(diagnostic);
            ItemKind::Failed(self.recover(first))
        });
        Some(Item { attributes, visibility, kind, location: self.since(start) })
    }

    fn item_kind(&mut self) -> Result<ItemKind> {
        let (first, second) = (self.text(), self.peek_second().text());
        let (words, rest): (usize, fn(&mut Self) -> Result<ItemKind>) = match (first, second) {
            ("fn", _) => (1, |parser| parser.function(Flavour::Total, Self::function_body)),
            ("data", _) => (1, Self::data),
            ("struct", _) => (1, Self::structure),
            ("const", "fn") => return Err(self.error("leave out `const`: the checker can run any total `fn`")),
            ("const", _) => (1, Self::constant),
            ("type", _) => (1, Self::alias),
            ("ghost", "fn") => (2, |parser| parser.function(Flavour::Ghost, Self::function_body)),
            ("partial", "fn") => (2, |parser| parser.function(Flavour::Partial, Self::function_body)),
            ("extern", "fn") => (2, |parser| parser.function(Flavour::Total, Self::extern_body)),
            ("extern", "type") => (2, Self::extern_type),
            ("extern", "repr") => (2, Self::extern_repr),
            ("axiom", _) => (1, Self::axiom),
            ("repr", _) => (1, Self::repr),
            ("mod", _) => (1, Self::module),
            ("use", _) => (1, |parser| parser.imports().map(ItemKind::Use)),
            _ => return Err(self.not_an_item()),
        };
        self.position += words;
        rest(self)
    }

    fn not_an_item(&mut self) -> Diagnostic {
        if let Some(advice) = item_habit(self.text()) {
            return self.error(advice);
        }
        match (self.text(), self.peek_second().text()) {
            ("ghost" | "partial", _) => {
                self.advance();
                self.unexpected("`fn`")
            }
            ("extern", _) => {
                self.advance();
                self.unexpected("`fn`, `type` or `repr`")
            }
            (name, "!") if self.peek().is_name() => self.macro_call(name),
            (name, ":") if self.peek().is_name() => self
                .error(format!("a signature and its definition are one item: write `fn {name}(x: A) -> B {{ .. }}`")),
            _ => self.unexpected(
                "an item: `fn`, `data`, `struct`, `const`, `type`, `repr`, `extern`, `axiom`, `mod` or `use`",
            ),
        }
    }

    fn data(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        let header = self.header()?;
        if !self.at("{") {
            return Err(self.error(format!(
                "expected `{{`: parameters and indices go in `<..>` and constructors in braces, as in \
                 `data {}<T> {{ One(T), Two(T, T) }}`",
                name.text
            )));
        }
        let constructors = self.list("{", Self::constructor)?;
        Ok(ItemKind::Data(Data { name, header, constructors }))
    }

    fn constructor(&mut self) -> Result<Constructor> {
        let attributes = self.outer_attributes();
        let start = self.position;
        let name = self.name()?;
        let implicit = self.header()?;
        let fields = self.fields()?;
        match self.text() {
            ":" => return Err(self.error("a constructor is written with its fields and result: `C(A, B) -> D<..>`")),
            "=" => return Err(self.error("a constructor has no discriminant: choose its value with a `repr`")),
            _ => {}
        }
        let result = self.introduced_by("->", Self::expression)?;
        Ok(Constructor { attributes, name, implicit, fields, result, location: self.since(start) })
    }

    fn structure(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        let header = self.header()?;
        if !matches!(self.text(), "{" | "(" | ";") {
            return Err(self.unexpected("the fields, in `{ .. }`"));
        }
        let fields = self.fields()?;
        if !fields.braced {
            self.expect(";")?;
        }
        Ok(ItemKind::Struct(Struct { name, header, fields }))
    }

    /// `body` is given the `let`s that take apart the parameters that are patterns.
    fn function(
        &mut self,
        flavour: Flavour,
        body: fn(&mut Self, Vec<Let>) -> Result<FunctionBody>,
    ) -> Result<ItemKind> {
        let name = self.name()?;
        let implicit = self.header()?;
        let mut unpacked = Vec::new();
        let explicit = self.list("(", |parser| parser.parameter(&mut unpacked))?;
        if self.at(":") {
            return Err(self.error("the result type follows `->`, not `:`"));
        }
        let signature = Signature { implicit, explicit, result: self.result_type(Stops::BRACE)? };
        let decreases = self.introduced_by("decreases", |parser| {
            let measure = parser.expression_until(Stops::BRACE)?;
            let proof = parser.introduced_by("by", |parser| parser.expression_until(Stops::BRACE))?;
            Ok(Decreases { measure, proof })
        })?;
        if self.at(";") {
            return Err(self.error("a `fn` needs a body in `{ .. }`; a statement with no proof is an `axiom`"));
        }
        if self.at("=") {
            return Err(self.error("an equation is written with `==`, and the body of a `fn` goes in `{ .. }`"));
        }
        if !self.at("{") {
            return Err(self.unexpected("the body, in `{ .. }`"));
        }
        self.compared_name = None;
        let start = self.position;
        let body = body(self, unpacked).unwrap_or_else(|diagnostic| {
            self.report(diagnostic);
            self.position = self.after(start);
            FunctionBody::Expression(self.node(start, ExpressionKind::Error))
        });
        Ok(ItemKind::Function(Function { flavour, name, signature, decreases, body }))
    }

    fn function_body(&mut self, unpacked: Vec<Let>) -> Result<FunctionBody> {
        let body = self.body()?;
        if unpacked.is_empty() {
            return Ok(FunctionBody::Expression(body));
        }
        let location = body.location;
        let kind = ExpressionKind::Block { bindings: unpacked, result: Box::new(body) };
        Ok(FunctionBody::Expression(Expression::new(kind, location)))
    }

    fn extern_body(&mut self, unpacked: Vec<Let>) -> Result<FunctionBody> {
        match unpacked.first() {
            Some(first) => Err(syntax_error(first.location, "a parameter of an `extern fn` is a name, not a pattern")),
            None => self.rust_block().map(FunctionBody::Extern),
        }
    }

    fn axiom(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        let implicit = self.header()?;
        let explicit = self.list("(", Self::binder)?;
        self.expect("->")?;
        let signature = Signature { implicit, explicit, result: self.expression_until(Stops::BRACE)? };
        self.expect(";")?;
        let body = FunctionBody::Axiom;
        Ok(ItemKind::Function(Function { flavour: Flavour::Total, name, signature, decreases: None, body }))
    }

    fn constant(&mut self) -> Result<ItemKind> {
        let name = self.optional_name()?;
        if !self.eat(":") {
            return Err(self.unexpected("`:` and the constant's type"));
        }
        let annotation = self.expression()?;
        self.expect("=")?;
        let start = self.position;
        let value = self.terminated_expression().unwrap_or_else(|diagnostic| {
            self.report(diagnostic);
            self.position = self.next_item(start);
            self.node(start, ExpressionKind::Error)
        });
        Ok(ItemKind::Const(Const { name, annotation, value }))
    }

    pub fn terminated_expression(&mut self) -> Result<Expression> {
        let expression = self.expression()?;
        self.expect(";")?;
        Ok(expression)
    }

    fn alias(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        let header = self.header()?;
        self.expect("=")?;
        Ok(ItemKind::Alias(Alias { name, header, value: self.terminated_expression()? }))
    }

    fn extern_type(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        let header = self.header()?;
        self.expect("=")?;
        let rust = self.rust_type()?;
        self.expect(";")?;
        Ok(ItemKind::ExternType(ExternType { name, header, rust }))
    }

    fn module(&mut self) -> Result<ItemKind> {
        let name = self.name()?;
        if self.at(";") {
            return Err(self.error("a module is written in place, as `mod name { .. }`; import another with `use`"));
        }
        let block = self.nested(|parser| parser.group("{", |parser| Ok(parser.items())))?;
        Ok(ItemKind::Module(Module { name, block }))
    }
}
