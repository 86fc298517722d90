//! Representations of data types, and replacements of functions.

use super::variance::rigid_levels;
use super::{Algebra, Kernel};
use crate::kernel::check::{Checked, Checker, Error, Obligation, Problem, implies, levels_forced_equal};
use crate::kernel::compute::Machine;
use crate::kernel::core::*;
use std::collections::HashMap;
use std::rc::Rc;

pub struct RepresentationSource {
    pub data: GlobalId,
    pub carrier: GlobalId,
    pub operations: Vec<GlobalId>,
    /// `None` postulates that the algebra is inductive.
    pub induction: Option<Induction>,
    /// Reserved names, one for each constructor, under which the kernel declares `repr_ctor`.
    pub constructor_laws: Vec<GlobalId>,
}

impl<'a> Kernel<'a> {
    /// Fails if the data type is beyond the signatures of the paper's figure 2.
    pub fn require_representable(&self, id: GlobalId) -> Result<(), Error> {
        let declaration = self.own(id)?;
        let data =
            declaration.data().ok_or_else(|| Error::new(id, Problem::Malformed("a representation of no data")))?;
        let mut fields = data.constructors.iter().flat_map(|constructor| &constructor.recursion).copied();
        let beyond = fields.find(|recursion| !matches!(recursion, Recursion::None | Recursion::Direct));
        match beyond.or((data.group.len() > 1).then_some(Recursion::Mutual)) {
            Some(recursion) => Err(Error::new(id, Problem::Unrepresentable(recursion))),
            None => Ok(()),
        }
    }

    pub fn admit_representation(&self, source: RepresentationSource) -> Result<(), Error> {
        let RepresentationSource { data, carrier, operations, induction, constructor_laws } = source;
        self.require_representable(data)?;
        let plain = self.own(data)?;
        let mut representation =
            Representation { carrier, carrier_levels: Vec::new(), operations, induction, constructor_laws };
        let count = plain.data().map_or(0, |data| data.constructors.len());
        let laws = representation.induction.as_ref().map_or(count, |induction| induction.coherence.len());
        if plain.representation.is_some()
            || [representation.operations.len(), representation.constructor_laws.len(), laws] != [count; 3]
        {
            return Err(Error::new(data, Problem::Malformed("a second representation, or one with parts missing")));
        }
        let with = |representation: &Representation| Declaration {
            representation: Some(representation.clone()),
            ..(*plain).clone()
        };
        self.require_independent(data, with(&representation).attachments(), |next| {
            [next.mentions.clone(), next.attachments()].concat()
        })?;
        let universes;
        (representation.carrier_levels, universes) = self.check_algebra(data, &plain, &representation)?;
        self.environment.set(data, Some(Declaration { universes, ..with(&representation) }));
        let laws =
            self.transaction(&representation.constructor_laws, || self.declare_constructor_laws(data, &representation));
        laws.inspect_err(|_| self.environment.set(data, Some((*plain).clone())))
    }

    /// Checks each part against the type that the signature gives it. Returns the carrier's levels, and the
    /// data type's from now on.
    fn check_algebra(
        &self,
        id: GlobalId,
        data: &Declaration,
        parts: &Representation,
    ) -> Checked<(Vec<u32>, Universes)> {
        let mut checker = self.checker_for(id, data);
        let carrier = checker.instance(parts.carrier)?;
        let operations =
            parts.operations.iter().map(|operation| checker.instance(*operation)).collect::<Checked<Vec<_>>>()?;
        let machine = Machine::new(self.environment, self.limits);
        let mut algebra = Algebra::over(&machine, id, carrier.clone()).ok_or_else(|| checker.malformed("no data"))?;
        algebra.operations = operations.clone();
        checker.meet(&carrier, Some(algebra.carrier_type()), Obligation::Carrier)?;
        for (index, operation) in operations.iter().enumerate() {
            checker.meet(operation, algebra.operation_type(index), Obligation::Operation(index))?;
        }
        if let Some(induction) = &parts.induction {
            // The motive may be any type up to the data's own size, which is what makes the two isomorphic.
            let level = sort(&data.ty).ok_or_else(|| checker.malformed("data in no universe"))?;
            let eliminator = checker.instance(induction.eliminator)?;
            checker.meet(&eliminator, algebra.eliminator_type(level), Obligation::Eliminator)?;
            for (index, law) in induction.coherence.iter().enumerate() {
                let law = checker.instance(*law)?;
                checker.meet(&law, algebra.coherence_type(index, &eliminator, level), Obligation::Coherence(index))?;
            }
        }
        // A carrier may tie together levels that the data type kept apart, as long as nothing has used that freedom.
        let universes = match checker.require_as_general(&data.universes) {
            Ok(()) => data.universes.clone(),
            Err(error) if self.is_mentioned(id) => return Err(error),
            Err(_) => checker.generalise(data.universes.parameters, data.universes.relevant)?,
        };
        let constraints = checker.machine.constraints.borrow();
        let own_level = |level: &Level| {
            let is_it = |own: &u32| {
                levels_forced_equal(&constraints, *level, Level::Parameter(*own), data.universes.parameters)
            };
            (0..data.universes.relevant).find(is_it).ok_or_else(|| checker.error(Problem::Universe))
        };
        let carried = carrier.as_call().map_or(&[][..], |(_, levels, _)| levels.as_slice());
        Ok((carried.iter().map(own_level).collect::<Checked<_>>()?, universes))
    }

    /// Whether another declaration names this one of the block's own.
    fn is_mentioned(&self, id: GlobalId) -> bool {
        let others = (0..self.environment.reserved()).filter(|index| *index != id.index);
        others.filter_map(|index| self.environment.get(GlobalId { index, ..id })).any(|it| it.mentions.contains(&id))
    }

    fn declare_constructor_laws(&self, data: GlobalId, parts: &Representation) -> Checked<()> {
        let machine = Machine::new(self.environment, self.limits);
        let failed = || Error::new(data, Problem::Malformed("a constructor without a law"));
        let mut algebra = Algebra::over(&machine, data, Value::global(parts.carrier)).ok_or_else(failed)?;
        algebra.operations = parts.operations.iter().copied().map(Value::global).collect();
        for (index, law) in parts.constructor_laws.iter().enumerate() {
            self.admit_opaque(
                *law,
                "repr_ctor".into(),
                &algebra.constructor_law_type(index).ok_or_else(failed)?,
                Opaque::Law,
            )?;
        }
        Ok(())
    }

    /// Has generated code call `replacement.function` wherever `id` is named.
    pub fn admit_replacement(&self, id: GlobalId, replacement: Replacement) -> Result<(), Error> {
        let original = self.own(id)?;
        let is_function = original.parameters().is_some() && original.definition().is_none_or(|it| it.is_function);
        if original.replacement.is_some() || original.availability != Availability::Runtime || !is_function {
            return Err(Error::new(id, Problem::Unmet(Obligation::Replacement)));
        }
        self.require_independent(id, vec![replacement.function], |next| {
            match (&next.replacement, &next.representation) {
                (Some(replacement), _) => vec![replacement.function],
                (_, Some(parts)) => {
                    parts.operations.iter().copied().chain(parts.induction.iter().map(|it| it.eliminator)).collect()
                }
                _ => next.runtime_uses.clone(),
            }
        })?;
        let mut checker = self.checker_for(id, &original);
        let function = checker.instance(replacement.function)?;
        checker.meet(&function, Some(original.ty.clone()), Obligation::Replacement)?;
        if let Some(proof) = replacement.proof {
            let levels = Levels::new((0..original.universes.relevant).map(Level::Parameter).collect());
            let itself = Value::new(ValueKind::Global(id, levels));
            let agreement = Algebra::agreement_type(&checker.machine, &original.ty, &itself, &function);
            let proof = checker.instance(proof)?;
            checker.meet(&proof, agreement, Obligation::Agreement)?;
        }
        checker.require_as_general(&original.universes)?;
        self.environment.set(id, Some(Declaration { replacement: Some(replacement), ..(*original).clone() }));
        Ok(())
    }

    fn own(&self, id: GlobalId) -> Checked<Rc<Declaration>> {
        let declaration = self.environment.get(id).filter(|_| id.unit == UnitId::LOCAL);
        declaration.ok_or_else(|| Error::new(id, Problem::Malformed("a declaration of another block")))
    }

    /// A checker in which the declaration's own levels are the parameters.
    ///
    /// Its parts must exist at every choice of those, or else what is absurd at one choice would prove laws that are
    /// used at another. They may be taken higher where that loses no argument. The levels in a function's body may be
    /// any, since they make no difference to what it computes.
    fn checker_for(&self, id: GlobalId, declaration: &Declaration) -> Checker<'a> {
        let (universes, mut rigid) = (&declaration.universes, Vec::new());
        let mut checker = Checker::new(self.environment, self.limits, id, 0);
        checker.machine.constraints.borrow_mut().extend(&universes.constraints);
        let mut look = |ty: &Term| rigid_levels(self.environment, ty, true, &mut rigid);
        match declaration.ty.kind() {
            TermKind::FunctionType(..) => declaration.ty.visit(&mut |ty, _| look(ty)),
            _ => look(&declaration.ty),
        }
        let level = |index| {
            let (own, is_carried) = (Level::Parameter(index), index < universes.relevant);
            if rigid.contains(&own) || is_carried && declaration.data().is_some() {
                return own;
            }
            let other = checker.fresh_level();
            if !is_carried {
                checker.machine.constrain(own, 0, other);
            }
            other
        };
        let levels = Levels::new((0..universes.parameters).map(level).collect());
        checker.levels = checker.instantiate(id, universes, &levels);
        checker
    }

    /// Fails if `target` can be reached from `roots`. An import cannot lead back to this block.
    fn require_independent(
        &self,
        target: GlobalId,
        roots: Vec<GlobalId>,
        edges: impl Fn(&Declaration) -> Vec<GlobalId>,
    ) -> Checked<()> {
        let mut reached_from: HashMap<GlobalId, Option<GlobalId>> = roots.iter().map(|root| (*root, None)).collect();
        let mut pending = roots;
        while let Some(id) = pending.pop() {
            if id == target {
                let mut path: Vec<GlobalId> = std::iter::successors(Some(id), |step| reached_from[step]).collect();
                path.reverse();
                return Err(Error::new(target, Problem::Circular(path)));
            }
            let declaration = if id.unit == UnitId::LOCAL { self.environment.get(id) } else { None };
            for next in declaration.map(|declaration| edges(&declaration)).unwrap_or_default() {
                reached_from.entry(next).or_insert_with(|| {
                    pending.push(next);
                    Some(id)
                });
            }
        }
        Ok(())
    }
}

fn sort(family: &Term) -> Option<Level> {
    match family.kind() {
        TermKind::FunctionType(_, result) => sort(result),
        TermKind::Universe(level) => Some(*level),
        _ => None,
    }
}

impl Checker<'_> {
    /// A declaration at fresh levels.
    fn instance(&mut self, id: GlobalId) -> Checked<Value> {
        let levels = (0..self.declaration(id)?.universes.relevant).map(|_| self.fresh_level()).collect();
        Ok(Value::new(ValueKind::Global(id, Levels::new(levels))))
    }

    /// Checks that a part has the type that it must, and can run unless that type is erased.
    fn meet(&mut self, part: &Value, ty: Option<Term>, obligation: Obligation) -> Checked<()> {
        let (Some((id, levels, _)), Some(ty)) = (part.as_call(), ty) else {
            return Err(self.error(Problem::Unmet(obligation)));
        };
        let found = self.global_type(id, levels, Origin::NONE)?;
        let expected = self.machine.evaluate(&ty, &Frames::with_levels(self.levels.clone()));
        let can_run = match self.declaration(id)?.availability {
            Availability::Runtime => true,
            Availability::Ghost => self.machine.is_irrelevant(&expected),
            Availability::Partial => false,
        };
        if can_run && self.machine.subtype(&found, &expected) {
            Ok(())
        } else {
            Err(self.error(Problem::Unmet(obligation)))
        }
    }

    /// Fails if the parts ask more of the declaration's levels than it does itself.
    fn require_as_general(&self, own: &Universes) -> Checked<()> {
        let demands = self.generalise(own.parameters, own.relevant)?.constraints;
        let is_as_general = demands.iter().all(|demand| implies(&own.constraints, *demand, own.parameters));
        if is_as_general { Ok(()) } else { Err(self.error(Problem::Universe)) }
    }
}
