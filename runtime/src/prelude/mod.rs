//! The prelude: datatt modules whose public names are in scope in every block.
//!
//! Each file is a block, which is checked once, when this crate is built. The one below imports them all, and
//! `datatt!` imports that. Where two modules have a name, the earlier one wins.

mod logic;
mod nat;

datatt_macros::prelude! {
    use self::logic::logic::*;
    use self::nat::nat::*;

    pub mod all {}
}
