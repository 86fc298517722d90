//! The enum or struct of a data type in the default representation.
//!
//! The outcome depends on the declarations alone, so a block that imports a type lays it out as its home block did.

use std::rc::Rc;

use datatt_checker::kernel::{self, Binders, Declaration, Frames, GlobalId, Name, TermKind, UnitId};
use datatt_checker::module::Form;
use datatt_checker::syntax::{self, ItemKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Generics, Lowering, is_sort};
use crate::ir::{Data, DataId, Field, Head, Type, Variant};
use crate::source::{foreign_attributes, identifier, written};

pub struct DataLayout {
    pub id: DataId,
    /// The positions in the header that are the Rust type's parameters.
    pub generics: Vec<usize>,
    /// For each field of each constructor, its position in the variant if it exists at run time.
    pub fields: Vec<Vec<Option<usize>>>,
}

/// A constructor as the user wrote it.
struct Written<'s> {
    name: &'s syntax::Name,
    attributes: &'s [syn::Attribute],
    fields: &'s [syntax::Field],
}

impl<'a> Lowering<'a> {
    /// For a represented type, this is the enum that the `view` of an `extern repr` returns.
    pub fn data(&mut self, id: GlobalId) -> Rc<DataLayout> {
        if !self.data.contains_key(&id) {
            let declaration = self.declaration(id);
            match self.standard(id, &declaration) {
                Some(layout) => drop(self.data.insert(id, Rc::new(layout))),
                None => self.declare_group(&shape(&declaration).group),
            }
        }
        self.data[&id].clone()
    }

    /// The data types of this block that need a definition.
    pub fn local_data(&self) -> &[(GlobalId, DataId)] {
        &self.local_data
    }

    /// The prelude's types that are Rust's own.
    fn standard(&self, id: GlobalId, declaration: &Declaration) -> Option<DataLayout> {
        let in_prelude = if id.unit == UnitId::LOCAL { self.source.prelude } else { self.site.is_prelude(id.unit) };
        let standard = match &*declaration.name {
            _ if !in_prelude || declaration.representation.is_some() => return None,
            "bool" => DataId::BOOL,
            "Option" => DataId::OPTION,
            "Result" => DataId::RESULT,
            "Empty" => DataId::INFALLIBLE,
            _ => return None,
        };
        let data = &self.program.data[standard.0];
        let fields = data.variants.iter().map(|variant| (0..variant.fields.len()).map(Some).collect()).collect();
        Some(DataLayout { id: standard, generics: (0..data.parameters.len()).collect(), fields })
    }

    /// Lays the members out with every parameter that they might need, and then drops those that no field uses.
    fn declare_group(&mut self, group: &[GlobalId]) {
        let first = self.program.data.len();
        for member in group {
            self.reserve_data(*member);
        }
        let mut fields = Vec::new();
        for (offset, member) in group.iter().enumerate() {
            let (declaration, generics) = (self.declaration(*member), self.data[member].generics.clone());
            let count = shape(&declaration).constructors.len();
            let (variants, positions) = (0..count).map(|it| self.variant(*member, &declaration, it, &generics)).unzip();
            self.program.data[first + offset].variants = variants;
            fields.push(positions);
        }
        let mut members = Group { first, data: &mut self.program.data[first..first + group.len()] };
        let used = members.prune();
        for (offset, ((member, fields), used)) in group.iter().zip(fields).zip(used).enumerate() {
            let generics = kept(&self.data[member].generics, &used);
            self.data.insert(*member, Rc::new(DataLayout { id: DataId(first + offset), generics, fields }));
        }
    }

    fn reserve_data(&mut self, id: GlobalId) {
        let declaration = self.declaration(id);
        let data = shape(&declaration);
        let generics = self.candidate_generics(data);
        let is_view = declaration.representation.is_some();
        let mut place = self.site.data(self.library, id, &declaration.name);
        if let (true, Some(name)) = (self.site.nested, self.source.item(id).and_then(|item| item.syntax.name())) {
            place.name.set_span(name.location.first);
        }
        // Rustdoc shows a type by the path that a signature names it by.
        if let (Some(public), Some(home)) = (self.site.public_names.get(&id), self.library.home(id)) {
            place.path = self.site.item_path(home, public);
        }
        let layout = DataLayout { id: DataId(self.program.data.len()), generics, fields: Vec::new() };
        self.program.data.push(Data {
            name: place.name,
            path: place.path,
            parameters: parameter_names(layout.generics.iter().map(|position| &data.header[*position].name)),
            variants: Vec::new(),
            is_struct: !is_view && self.library.notes(id).is_some_and(|notes| notes.form == Form::Struct),
            threads: self.site.import(id.unit).map_or(self.source.options.threads, |import| import.threads),
        });
        if id.unit == UnitId::LOCAL {
            self.local_data.push((id, layout.id));
        }
        self.data.insert(id, Rc::new(layout));
    }

    /// The parameters that are types, and the indices that are types and that no constructor says anything about.
    fn candidate_generics(&self, data: &kernel::Data) -> Vec<usize> {
        let machine = self.machine();
        let header = Binders::new(data.header.clone(), Frames::default()).open_anywhere(&machine);
        let is_type = |position: &usize| header[*position].as_variable().is_some_and(|it| is_sort(&machine, &it.ty));
        let is_free = |position: &usize| match position.checked_sub(data.parameters) {
            Some(index) => data.constructors.iter().all(|constructor| field_at_index(constructor, index).is_some()),
            None => true,
        };
        (0..header.len()).filter(is_type).filter(is_free).collect()
    }

    fn variant(
        &mut self,
        id: GlobalId,
        declaration: &Declaration,
        position: usize,
        candidates: &[usize],
    ) -> (Variant, Vec<Option<usize>>) {
        let (machine, data) = (self.machine(), shape(declaration));
        let constructor = &data.constructors[position];
        let header = Binders::new(data.header.clone(), Frames::default()).open_anywhere(&machine);
        let parameters = Frames::default().extend(header[..data.parameters].into());
        let variables = Binders::new(constructor.fields.clone(), parameters).open_anywhere(&machine);
        let mut generics = Generics::default();
        for candidate in candidates {
            let field = candidate.checked_sub(data.parameters).and_then(|index| field_at_index(constructor, index));
            generics.bind(field.map_or(&header[*candidate], |field| &variables[field]).clone());
        }

        let is_view = declaration.representation.is_some();
        let braced = !is_view && self.library.notes(id).is_some_and(|notes| notes.braced.get(position) == Some(&true));
        let source = self.written_constructor(id, position).filter(|_| !is_view);
        let (mut fields, mut positions) = (Vec::new(), Vec::new());
        for (index, variable) in variables.iter().filter_map(kernel::Value::as_variable).enumerate() {
            let is_kept = !variable.mode.is_ghost() && !machine.is_irrelevant(&variable.ty);
            positions.push(is_kept.then_some(fields.len()));
            if is_kept {
                // The fields that were written come after the implicit ones.
                let own = source.as_ref().and_then(|it| it.fields.iter().nth_back(variables.len() - 1 - index));
                let span =
                    own.and_then(|own| own.binder.name.as_ref()).map_or_else(Span::call_site, |it| it.location.first);
                fields.push(Field {
                    name: braced.then(|| identifier(&variable.name, span)),
                    attributes: own.map(|own| passed_on(&own.attributes)).unwrap_or_default(),
                    ty: self.layout(&machine, &variable.ty, &generics),
                });
            }
        }
        let variant = match source {
            Some(source) => Variant { name: written(source.name), attributes: passed_on(source.attributes), fields },
            None => Variant { name: identifier(&constructor.name, Span::call_site()), attributes: quote!(), fields },
        };
        (variant, positions)
    }

    fn written_constructor(&self, id: GlobalId, position: usize) -> Option<Written<'a>> {
        match &self.source.item(id)?.syntax.kind {
            ItemKind::Struct(it) => Some(Written { name: &it.name, attributes: &[], fields: &it.fields.list }),
            ItemKind::Data(data) => {
                let it = data.constructors.get(position)?;
                Some(Written { name: &it.name, attributes: &it.attributes, fields: &it.fields.list })
            }
            _ => None,
        }
    }
}

pub(super) fn shape(declaration: &Declaration) -> &kernel::Data {
    declaration.data().expect("only a data type has constructors")
}

fn passed_on(attributes: &[syn::Attribute]) -> TokenStream {
    let attributes = foreign_attributes(attributes);
    quote!(#(#attributes)*)
}

/// The field that a constructor gives, as it is, for one of its type's indices and for no earlier one.
fn field_at_index(constructor: &kernel::Constructor, index: usize) -> Option<usize> {
    let field = |index: usize| match constructor.indices[index].kind() {
        TermKind::Variable(variable, _) => constructor.fields.len().checked_sub(variable.0 + 1),
        _ => None,
    };
    field(index).filter(|own| (0..index).all(|earlier| field(earlier) != Some(*own)))
}

/// Distinct identifiers for type parameters, as they were written where that is possible.
pub fn parameter_names<'n>(names: impl IntoIterator<Item = &'n Name>) -> Vec<Ident> {
    let mut chosen: Vec<Ident> = Vec::new();
    for name in names {
        let own = identifier(name, Span::call_site());
        chosen.push(if &**name == "_" || chosen.contains(&own) { format_ident!("T{}_", chosen.len()) } else { own });
    }
    chosen
}

fn kept<T: Clone>(all: &[T], used: &[bool]) -> Vec<T> {
    all.iter().zip(used).filter(|(_, used)| **used).map(|(it, _)| it.clone()).collect()
}

/// Data types that may mention one another, whose ids run from `first`.
struct Group<'g> {
    first: usize,
    data: &'g mut [Data],
}

impl Group<'_> {
    /// Leaves each member the parameters that it needs, and says which those were.
    fn prune(&mut self) -> Vec<Vec<bool>> {
        let (first, count) = (self.first, self.data.len());
        let member = |ty: &Type| match ty.head {
            Head::Data(id) => id.0.checked_sub(first).filter(|offset| *offset < count),
            _ => None,
        };
        for field in self.data.iter_mut().flat_map(fields_of) {
            field.ty = regular(&field.ty, &member);
        }
        let mut used: Vec<Vec<bool>> = self.data.iter().map(|data| vec![false; data.parameters.len()]).collect();
        loop {
            let before = used.clone();
            for (data, own) in self.data.iter_mut().zip(&mut used) {
                fields_of(data).for_each(|field| mark_used(&field.ty, &member, &before, own));
            }
            if before == used {
                break;
            }
        }
        for (data, own) in self.data.iter_mut().zip(&used) {
            data.parameters = kept(&data.parameters, own);
            fields_of(data).for_each(|field| field.ty = without_unused(&field.ty, &member, &used, own));
        }
        used
    }
}

type Member<'m> = dyn Fn(&Type) -> Option<usize> + 'm;

fn fields_of(data: &mut Data) -> impl Iterator<Item = &mut Field> {
    data.variants.iter_mut().flat_map(|variant| &mut variant.fields)
}

/// Rust cannot define a type whose recursive occurrences have ever larger arguments, so those are dynamic.
fn regular(ty: &Type, member: &Member) -> Type {
    let is_parameter = |head| matches!(head, Head::Parameter(_));
    ty.map(|argument| {
        let grows = !is_parameter(argument.head) && argument.mentions(&mut |head| is_parameter(head));
        if grows && member(ty).is_some() { Type::DYNAMIC } else { regular(argument, member) }
    })
}

fn mark_used(ty: &Type, member: &Member, used: &[Vec<bool>], own: &mut [bool]) {
    if let Head::Parameter(index) = ty.head {
        own[index] = true;
    }
    for (position, argument) in ty.arguments().iter().enumerate() {
        if member(ty).is_none_or(|member| used[member][position]) {
            mark_used(argument, member, used, own);
        }
    }
}

fn without_unused(ty: &Type, member: &Member, used: &[Vec<bool>], own: &[bool]) -> Type {
    if let Head::Parameter(index) = ty.head {
        return Type::simple(Head::Parameter(own[..index].iter().filter(|used| **used).count()));
    }
    let arguments = member(ty).map_or_else(|| ty.arguments().to_vec(), |member| kept(ty.arguments(), &used[member]));
    Type::new(ty.head, arguments.iter().map(|argument| without_unused(argument, member, used, own)).collect())
}
