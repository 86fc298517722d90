//! The prelude: datatt modules whose public names are in scope in every block.
//!
//! Each file is a block, which is checked once, when this crate is built. The one below imports them all, and
//! `datatt!` imports that. A name that several modules have is chosen by the type of its first argument, and failing
//! that the earliest module wins.

mod buffer;
mod character;
mod fin;
mod integers;
mod layout;
mod list;
mod logic;
mod nat;
mod option;
mod ordering;
mod printing;
mod sequence;
mod snoc_list;
mod stack;
mod string_like;
mod text;
mod vect;

pub use fin::fin::{Fin, FinView};
pub use list::list::{List, ListView};
pub use logic::logic::{Dec, DecView};
pub use nat::nat::{Nat, NatView};
pub use snoc_list::snoc_list::{SnocList, SnocListView};
pub use stack::stack::Stack;
pub use vect::vect::{Vect, VectView};

datatt_macros::prelude! {
    use self::logic::logic::*;
    use self::nat::nat::*;
    use self::list::list::*;
    use self::vect::vect::*;
    use self::snoc_list::snoc_list::*;
    use self::stack::stack::*;
    use self::integers::casts::nat_casts::*;
    use self::layout::connectives::__connectives::*;
    use self::layout::packed::__packed::*;
    use self::layout::sequences::__end::*;

    pub mod all {}
}
