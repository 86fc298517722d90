//! Matches.

use proc_macro2::TokenStream;
use quote::quote;

use super::control::Body;
use crate::ir::flat::{Block, Branch, Exit, Operation, Statement, Variable};
use crate::ir::{Constructor, Head};

/// The two branches of a test of a number.
fn zero_or_more(branches: &[Branch]) -> Option<(&Block, &Block)> {
    let [zero, more] = branches else { return None };
    (zero.constructor == Some(Constructor::Zero)).then_some((&zero.body, &more.body))
}

/// A branch as Rust has it.
struct Arm<'a> {
    pattern: TokenStream,
    body: &'a Block,
}

/// The position of an arm that is at least half as large as any other, found without measuring all of it.
fn largest(arms: &[Arm]) -> Option<usize> {
    let (mut left, mut limit): (Vec<_>, _) = ((0..arms.len()).collect(), 1);
    loop {
        let fallback = left.last().copied();
        left.retain(|&position| arms[position].body.size_up_to(limit) >= limit);
        if left.len() <= 1 {
            return left.pop().or(fallback);
        }
        limit *= 2;
    }
}

impl<'a> Body<'a> {
    /// If the match `is_deep`, its largest arm is left empty, and falls through to the block that is returned.
    pub(super) fn branches(
        &mut self,
        scrutinee: Variable,
        branches: &'a [Branch],
        is_deep: bool,
    ) -> (TokenStream, Option<&'a Block>) {
        let switch = self.switch(scrutinee, branches);
        let beyond = switch.is_some().then(|| quote!(_ => __datatt::impossible()));
        let (test, arms) = switch.unwrap_or_else(|| self.arms(scrutinee, branches));
        let after = if is_deep { largest(&arms) } else { None };
        let next = after.map(|position| arms[position].body);
        let arms = arms.into_iter().enumerate().map(|(position, Arm { pattern, body })| {
            let body = (after != Some(position)).then(|| self.block(body));
            quote!(#pattern => { #body })
        });
        (quote!(match #test { #(#arms)* #beyond }), next)
    }

    /// What Rust matches on, and the arms.
    fn arms(&self, scrutinee: Variable, branches: &'a [Branch]) -> (TokenStream, Vec<Arm<'a>>) {
        let value = self.value(scrutinee);
        let lent = value.lent();
        let test = match value.ty.head {
            Head::Nat => quote!(__datatt::nat::is_zero(#lent)),
            _ if value.ty.is_sequence() => quote!(__datatt::View::is_empty(#lent)),
            _ => value.place(),
        };
        let arm = |branch: &'a Branch| {
            let pattern = match branch.constructor {
                Some(Constructor::Variant(id, variant)) => self.types.test(id, variant),
                Some(Constructor::Zero | Constructor::Empty) => quote!(true),
                Some(Constructor::Succ | Constructor::Cons) => quote!(false),
                _ => quote!(_),
            };
            Arm { pattern, body: &branch.body }
        };
        (test, branches.iter().map(arm).collect())
    }

    /// The same for tests of a number and its predecessors, which become one. With every case listed, the Rust
    /// compiler sees that a tag is its own enum.
    fn switch(&self, number: Variable, branches: &'a [Branch]) -> Option<(TokenStream, Vec<Arm<'a>>)> {
        let (first, mut rest) = zero_or_more(branches)?;
        let (mut bodies, mut current) = (vec![first], number);
        while let Some((predecessor, zero, more)) = self.next_test(current, rest) {
            bodies.push(zero);
            (current, rest) = (predecessor, more);
        }
        // The last arm must not need a predecessor that is no longer computed.
        (bodies.len() > 1 && self.uses[current.0] == 1).then_some(())?;
        let (last, lent) = (bodies.len(), self.value(number).lent());
        let arms =
            bodies.into_iter().chain([rest]).enumerate().map(|(case, body)| Arm { pattern: quote!(#case), body });
        Some((quote!(::core::cmp::min(__datatt::nat::position(#lent), #last)), arms.collect()))
    }

    /// The predecessor of `number` and the branches of its test, if a block is no more than that test.
    fn next_test(&self, number: Variable, block: &'a Block) -> Option<(Variable, &'a Block, &'a Block)> {
        let ([Statement::Step(step)], Exit::Match(tested, branches)) = (&block.statements[..], &block.exit) else {
            return None;
        };
        let is_predecessor = step.operation == Operation::Unpack(Constructor::Succ) && step.operands == [number];
        // One use is its test, and another can only be the next such step.
        (is_predecessor && step.results == [*tested] && self.uses[tested.0] <= 2).then_some(())?;
        zero_or_more(branches).map(|(zero, more)| (*tested, zero, more))
    }
}
