//! `Shared` and `Dynamic`.

use crate::probe::{ALIVE, CLONES, Probe};
use datatt::__private::{Constant, Immortal};
use datatt::{Dynamic, Shared};

#[test]
fn a_unique_box_is_reused() {
    let first = Shared::new(Probe::new(1));
    let address = &raw const *first;
    let (old, slot) = Shared::take(first);
    let second = slot.fill(Probe::new(*old.0 + 1));
    assert_eq!((&raw const *second, *second.0, CLONES.get()), (address, 2, 0));
    drop((old, Shared::take(second)));
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_box_with_two_owners_is_left_alone() {
    let first = Shared::new(Probe::new(1));
    let (_, slot) = Shared::take(first.clone());
    let second = slot.fill(Probe::new(2));
    assert_eq!((*first.0, *second.0, CLONES.get()), (1, 2, 1));
    assert!(Shared::is_unique(&first));
}

#[test]
fn a_constant_of_a_generic_type_is_shared_and_never_changes() {
    fn none<T: 'static>() -> Shared<Option<T>> {
        Shared::constant(const { &Constant(Immortal::Count, None) })
    }
    let constant = none::<String>();
    let mut changed = constant.clone();
    assert!(Shared::ptr_eq(&constant, &changed) && Shared::get_mut(&mut changed).is_none());
    *Shared::make_mut(&mut changed) = Some("text".to_owned());
    assert_eq!((constant.as_deref(), changed.as_deref()), (None, Some("text")));
}

#[test]
fn a_dynamic_value_is_moved_out_and_never_boxed_twice() {
    let value = Dynamic::new(Dynamic::new(Probe::new(7))).take::<Dynamic>();
    assert_eq!(*value.get::<Dynamic>().get::<Probe>().0, 7);
    assert_eq!((*value.take::<Probe>().0, CLONES.get()), (7, 0));
}

#[test]
#[should_panic = "not of the expected type `bool`"]
fn a_dynamic_value_is_checked() {
    Dynamic::new(1u8).take::<bool>();
}
