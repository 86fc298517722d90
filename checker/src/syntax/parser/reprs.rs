//! Every form of `repr`.

use super::Result;
use super::cursor::{Parser, syntax_error};
use crate::syntax::grammar::Stops;
use crate::syntax::{
    Eliminator, Expression, ExternReprFunction, ItemKind, Name, Operation, Repr, ReprDefinition, ReprFunction,
    RustClause,
};

impl Parser<'_> {
    /// What follows `repr`.
    pub fn repr(&mut self) -> Result<ItemKind> {
        if self.eat("fn") {
            let function = self.path()?;
            self.expect("as")?;
            let replacement = self.expression()?;
            if !self.eat("by") {
                return Err(self.unexpected("`by` and a proof that the two functions agree"));
            }
            let proof = self.terminated_expression()?;
            return Ok(ItemKind::ReprFunction(ReprFunction { function, replacement, proof }));
        }
        self.repr_of_family(|parser| match parser.text() {
            "as" => parser.algebra(),
            "by" => parser.derivation(),
            _ => Err(parser.unexpected("`as` and a carrier, or `by` and a layout")),
        })
    }

    /// What follows `extern repr`.
    pub fn extern_repr(&mut self) -> Result<ItemKind> {
        if !self.eat("fn") {
            return self.repr_of_family(Self::extern_algebra);
        }
        let function = self.path()?;
        let parameters = self.list("(", Self::untyped_name)?;
        self.expect("as")?;
        let body = self.rust_expression(self.statement_end())?;
        self.expect(";")?;
        Ok(ItemKind::ExternReprFunction(ExternReprFunction { function, parameters, body }))
    }

    fn repr_of_family(&mut self, definition: fn(&mut Self) -> Result<ReprDefinition>) -> Result<ItemKind> {
        let family = self.path()?;
        let header = self.turbofish(Self::untyped_name)?;
        Ok(ItemKind::Repr(Repr { family, header, definition: definition(self)? }))
    }

    fn untyped_name(&mut self) -> Result<Name> {
        let name = self.name_or_underscore()?;
        if self.at(":") {
            return Err(self.error("write only the name here: its type comes from the declaration"));
        }
        Ok(name)
    }

    fn derivation(&mut self) -> Result<ReprDefinition> {
        self.advance();
        let definition = if self.eat("refinement") {
            ReprDefinition::Refinement(self.group("(", Self::expression)?)
        } else if self.eat("packed") {
            ReprDefinition::Packed
        } else if self.eat("flat") {
            ReprDefinition::Flat
        } else {
            return Err(self.unexpected("`refinement(..)`, `packed` or `flat`"));
        };
        self.expect(";")?;
        Ok(definition)
    }

    /// `as carrier { clauses }`. Returns the carrier.
    fn carrier_and_clauses(&mut self, mut clause: impl FnMut(&mut Self) -> Result<()>) -> Result<Expression> {
        self.expect("as")?;
        let carrier = self.expression_until(Stops::BRACE)?;
        self.group("{", |parser| {
            while !parser.at_end() {
                parser.skip_documentation()?;
                clause(parser)?;
                parser.separator_unless_braced()?;
            }
            Ok(carrier)
        })
    }

    fn algebra(&mut self) -> Result<ReprDefinition> {
        let mut operations = Vec::new();
        let mut eliminator = None;
        let carrier = self.carrier_and_clauses(|parser| {
            if !parser.at("elim") {
                operations.push(parser.operation()?);
            } else if eliminator.is_some() {
                return Err(parser.error("a `repr` has only one `elim` clause"));
            } else {
                eliminator = Some(parser.eliminator()?);
            }
            Ok(())
        })?;
        Ok(ReprDefinition::Algebra { carrier, operations, eliminator })
    }

    fn operation(&mut self) -> Result<Operation> {
        let constructor = self.path()?.last().clone();
        let implicit = self.turbofish(Self::single_pattern)?;
        let fields = self.optional_list(Self::pattern)?;
        self.expect("as")?;
        Ok(Operation { constructor, implicit, fields, body: self.expression()? })
    }

    fn eliminator(&mut self) -> Result<Eliminator> {
        let location = self.here();
        self.advance();
        let implicit = self.turbofish(Self::single_pattern)?;
        let parameters = if self.at("(") { Some(self.list("(", Self::pattern)?) } else { None };
        self.expect("as")?;
        let body = self.expression()?;
        let mut laws = Vec::new();
        if self.eat("by") {
            laws.push(self.expression()?);
            while self.at(",") && !self.ends_clause(self.position) {
                self.advance();
                laws.push(self.expression()?);
            }
        }
        Ok(Eliminator { location, implicit, parameters, body, laws })
    }

    fn extern_algebra(&mut self) -> Result<ReprDefinition> {
        let mut operations = Vec::new();
        let mut view = None;
        let carrier = self.carrier_and_clauses(|parser| {
            let is_view = parser.at("view");
            let clause = parser.rust_clause()?;
            let location = clause.name.location;
            if !is_view {
                operations.push(clause);
            } else if clause.parameters.len() != 1 {
                return Err(syntax_error(location, "`view` takes one value of the carrier: write `view(x) as ..`"));
            } else if view.replace(clause).is_some() {
                return Err(syntax_error(location, "an `extern repr` has only one `view` clause"));
            }
            Ok(())
        })?;
        Ok(ReprDefinition::Extern { carrier, operations, view })
    }

    fn rust_clause(&mut self) -> Result<RustClause> {
        let name = self.path()?.last().clone();
        let parameters = self.optional_list(Self::untyped_name)?;
        self.expect("as")?;
        let mut end = self.position;
        while end < self.end && !self.ends_clause(end) {
            end = self.after(end);
        }
        Ok(RustClause { name, parameters, body: self.rust_expression(end)? })
    }

    /// Whether `index` is a comma with nothing or `C(..) as` after it. Any other comma is within the clause:
    /// between two laws, in a turbofish, or between a closure's parameters.
    fn ends_clause(&self, index: usize) -> bool {
        if self.token(index).text() != "," {
            return false;
        }
        let mut next = index + 1;
        if next >= self.end || self.token(next).text() == "#" {
            return true;
        }
        while self.token(next).is_name() && self.token(next + 1).text() == "::" && self.token(next + 3).is_name() {
            next += 3;
        }
        if !self.token(next).is_name() {
            return false;
        }
        next += 1;
        if self.token(next).text() == "::" {
            // The names that `C::<m, _>` binds.
            next += 3;
            while self.token(next).is_name() || matches!(self.token(next).text(), "_" | ",") {
                next += 1;
            }
            next += 1;
        }
        if self.token(next).text() == "(" {
            next = self.after(next);
        }
        self.token(next).text() == "as"
    }
}
