//! What generated code costs: its allocations, its calls, its clones and its stack. Every block here has its IR
//! checked after each pass.

mod arithmetic;
mod calls;
mod counting;
mod depth;
mod identity;
mod sequences;
mod threads;
mod trees;
mod unfolding;

fn nat(value: u64) -> datatt::BigUint {
    value.into()
}
