//! The constructors, the getters and the view of a data type that is not an ordinary enum or struct.

use datatt_checker::derivation::Derivation;
use datatt_checker::kernel::{
    Binder, Binders, Builder, DataType, Frames, GlobalId, Mode, Origin, Term, TermKind, Value,
};
use datatt_checker::syntax::{self, ItemKind};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::cases::implicit;
use super::checks::{Knowledge, Planner, Policy, Scope, type_of};
use super::code;
use super::context::Context;
use super::entries::{Callee, Entry, Role};
use super::results::Results;
use super::wrappers::Named;
use crate::ir::{self, Constructor, DataId, Expression, FunctionId, Head, Type};
use crate::lower::parameter_names;
use crate::source::{Item, foreign_attributes, written};

/// A constructor as the user wrote it.
#[derive(Clone, Copy)]
pub struct Written<'s> {
    pub name: &'s syntax::Name,
    pub attributes: &'s [syn::Attribute],
    pub fields: &'s syntax::Fields,
}

/// The enum of one layer, and the function from the representation to it.
pub struct View {
    pub data: DataId,
    pub function: FunctionId,
}

pub fn constructors<'s>(item: &Item<'s>) -> Vec<Written<'s>> {
    match &item.syntax.kind {
        ItemKind::Struct(it) => vec![Written { name: &it.name, attributes: &[], fields: &it.fields }],
        ItemKind::Data(data) => data
            .constructors
            .iter()
            .map(|it| Written { name: &it.name, attributes: &it.attributes, fields: &it.fields })
            .collect(),
        _ => Vec::new(),
    }
}

impl<'s> Written<'s> {
    /// The field at `position` among `count`. Those that were written come after the implicit ones.
    pub fn field(&self, position: usize, count: usize) -> Option<&'s syntax::Field> {
        self.fields.list.iter().nth_back(count - 1 - position)
    }
}

impl Context<'_, '_> {
    /// `None` if the constructor has a condition that cannot be checked.
    pub fn constructor(&mut self, id: GlobalId, index: usize) -> Option<Entry> {
        let machine = self.lowering.machine();
        let declaration = machine.declaration(id)?;
        let (data, mut builder) = (declaration.data()?, Builder::new(&machine, &Frames::default()));
        let constructor = data.constructors.get(index)?;
        let mut header = Binders::new(data.header.clone(), Frames::default());
        let arguments = builder.bind_next(&mut header, data.parameters, implicit)?;
        let mut binders = Binders::new(constructor.fields.clone(), header.frames);
        let by_value = |binder: Binder| Binder { borrowed: false, ..binder };
        let fields = builder.bind_next(&mut binders, constructor.fields.len(), by_value)?;
        let indices = machine.evaluate_all(&constructor.indices, &binders.frames);
        let ty = Value::global(id).family([&arguments[..], &indices].concat());
        let body = builder.quote(&machine.data_type(&ty)?.construct(index, &fields))?;
        let callee = Callee::of_term(self.lowering, builder, &ty, &body)?;
        self.entry(&callee, Role::Method).ok()
    }

    /// `None` if the field is erased, or is something that Rust must not get.
    pub fn getter(&mut self, id: GlobalId, field: usize) -> Option<Entry> {
        let callee = self.projection(id, field)?;
        let derivation = self.lowering.library.notes(id).and_then(|notes| notes.derivation.clone());
        let is_laid_out = matches!(derivation, Some(Derivation::Layout(_)));
        // Reading a layout allocates nothing, and a value whose type is computed would come in a box.
        let is_boxed = |entry: &Entry| is_laid_out && entry.result.mentions(&mut |head| head == Head::Dynamic);
        self.entry(&callee, Role::Method).ok().filter(|entry| !is_boxed(entry))
    }

    /// A new function from a borrowed struct to its field, unless that is erased.
    pub(super) fn projection(&mut self, id: GlobalId, field: usize) -> Option<Callee> {
        let machine = self.lowering.machine();
        let header = machine.declaration(id)?.data()?.header.clone();
        let mut builder = Builder::new(&machine, &Frames::default());
        let arguments =
            builder.bind_next(&mut Binders::new(header.clone(), Frames::default()), header.len(), implicit)?;
        let ty = Value::global(id).family(arguments);
        let whole = builder.bind_like(
            &Binder { borrowed: true, ..Binder::new("self".into(), Mode::Runtime, Term::universe()) },
            ty.clone(),
        )?;
        let binders = machine.component(&whole, &ty, field)?;
        let result = binders.next_type(&machine).filter(|result| !machine.is_irrelevant(result))?;
        if binders.binder()?.mode.is_ghost() {
            return None;
        }
        let body = Term::new(TermKind::Project(Term::variable(0), field, Origin::NONE));
        Callee::of_term(self.lowering, builder, &result, &body)
    }

    /// `None` if a field is something that Rust must not get. `keeps` picks the attributes that carry over.
    pub fn view(
        &mut self,
        item: &Item,
        named: &Named,
        name: Ident,
        keeps: fn(&syn::Attribute) -> bool,
    ) -> Option<View> {
        let (id, library) = (item.id?, self.lowering.library);
        let path = self.lowering.site.item_path(library.home(id)?, &name);
        let (parameters, threads) = (parameter_names(&named.identity.signature.generics), self.source.options.threads);
        let data = DataId(self.lowering.program.data.len());
        self.lowering.program.data.push(ir::Data {
            name,
            path,
            parameters,
            variants: Vec::new(),
            is_struct: false,
            threads,
        });
        let result = Type::new(Head::Data(data), Type::parameters(named.generics.len()));

        let mut planner = Planner::new(self);
        let mut header = Binders::new(planner.machine.declaration(id)?.data()?.header.clone(), Frames::default());
        while let Some((variable, _)) = planner.open_next(&mut header) {
            if named.generics.contains(&(header.position - 1)) {
                planner.bind_generic(&variable);
            }
        }
        let ty = planner.machine.data_type(&Value::global(id).family(header.frames.values()))?;
        let analysis = planner.analyse(&ty, &result)?;
        let (mut arms, mut variants) = (Vec::new(), Vec::new());
        for (index, (locals, source)) in analysis.fields.iter().zip(constructors(item)).enumerate() {
            let (fields, values) = planner.view_fields(&ty, index, locals, source, keeps)?;
            arms.push(code::construct(Constructor::Variant(data, index), &result, values));
            variants.push(ir::Variant {
                name: written(source.name),
                attributes: kept(source.attributes, keeps),
                fields,
            });
        }
        let is_used = |index| {
            let mut fields = variants.iter().flat_map(|variant| &variant.fields);
            fields.any(|field| field.ty.mentions(&mut |head| head == Head::Parameter(index)))
        };
        if !(0..named.generics.len()).all(is_used) {
            return None;
        }
        let whole = planner.locals.fresh();
        let (parameters, body) =
            (vec![code::parameter(whole, named.bare.clone())], analysis.finish(Expression::Local(whole), arms));
        self.lowering.program.data[data.0].variants = variants;
        let function =
            self.lowering.add_function(code::function("view", named.generics.len(), parameters, result, body));
        Some(View { data, function })
    }
}

fn kept(attributes: &[syn::Attribute], keeps: fn(&syn::Attribute) -> bool) -> TokenStream {
    let attributes = foreign_attributes(attributes).filter(|attribute| keeps(attribute));
    quote!(#(#attributes)*)
}

impl Planner<'_, '_, '_> {
    /// The fields of a variant of the view, and their values.
    fn view_fields(
        &mut self,
        ty: &DataType,
        index: usize,
        locals: &[Option<(ir::Local, Type)>],
        source: Written,
        keeps: fn(&syn::Attribute) -> bool,
    ) -> Option<(Vec<ir::Field>, Vec<Expression>)> {
        let (mut binders, mut scope) = (ty.fields(index), Scope::outermost(Policy::Strict));
        let (mut fields, mut values) = (Vec::new(), Vec::new());
        for (position, local) in locals.iter().enumerate() {
            let (variable, _) = self.open_next(&mut binders)?;
            let Some((local, _)) = local else { continue };
            scope.learn(&variable, Knowledge::Known(*local));
            let (value, ty) = self.outgoing(&mut scope, (*local, &type_of(&variable)), Results::Proved, 0).ok()?;
            let own = source.field(position, locals.len())?;
            let name = own.binder.name.as_ref().filter(|_| source.fields.braced).map(written);
            fields.push(ir::Field { name, attributes: kept(&own.attributes, keeps), ty });
            values.push(value);
        }
        Some((fields, values))
    }
}
