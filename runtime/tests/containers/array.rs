//! `Array` against `Vec`, and its promises about copying.

use crate::probe::{ALIVE, CLONES, FUSE, Probe};
use datatt::Array;
use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};

trait Element: Clone + 'static {
    fn make(value: u32) -> Self;
    fn value(&self) -> u32;
}

impl Element for u32 {
    fn make(value: u32) -> Self {
        value
    }
    fn value(&self) -> u32 {
        *self
    }
}

impl Element for () {
    fn make(_: u32) -> Self {}
    fn value(&self) -> u32 {
        0
    }
}

impl Element for Probe {
    fn make(value: u32) -> Self {
        Self::new(value)
    }
    fn value(&self) -> u32 {
        *self.0
    }
}

/// An array, with the values that it should hold.
#[derive(Clone)]
struct Modelled<T>(Array<T>, Vec<u32>);

fn values<T: Element>(items: &[T]) -> Vec<u32> {
    items.iter().map(T::value).collect()
}

/// Applies a random operation to one of the arrays, which come to share their elements in many ways.
fn step<T: Element>(pool: &mut [Modelled<T>], random: &mut Rng) {
    let (target, source) = (random.usize(..pool.len()), random.usize(..pool.len()));
    let item = T::make(random.u32(..));
    let value = item.value();
    let operation = random.u8(..16);
    let other = match operation {
        0 | 1 => Some(pool[source].clone()),
        2 => Some(std::mem::replace(&mut pool[source], Modelled(Array::new(), Vec::new()))),
        _ => None,
    };
    let Modelled(array, model) = &mut pool[target];
    let cut = random.usize(..=model.len());
    match (operation, other) {
        (0, Some(other)) => Modelled(*array, *model) = other,
        (_, Some(other)) if model.len() < 100 => {
            *array = std::mem::take(array).append(other.0);
            model.extend(other.1);
        }
        (3..=5, _) => {
            array.push_front(item);
            model.insert(0, value);
        }
        (6..=8, _) => {
            array.push_back(item);
            model.push(value);
        }
        (9, _) => assert_eq!(array.pop_front().map(|x| x.value()), (!model.is_empty()).then(|| model.remove(0))),
        (10, _) => assert_eq!(array.pop_back().map(|x| x.value()), model.pop()),
        (11, _) => {
            *array = array.slice(cut / 4..cut);
            *model = model[cut / 4..cut].to_vec();
        }
        (12, _) if cut < model.len() => (array.make_mut()[cut], model[cut]) = (item, value),
        (13, _) => *array = std::mem::take(array).into_vec().into(),
        (14, _) => *array = std::mem::take(array).map(|x| x.value()).map(T::make),
        _ => {
            let inner = array.borrowed().split_first().and_then(|(_, rest)| rest.split_last());
            if let Some((middle, _)) = inner {
                *array = middle.to_array();
                *model = model[1..model.len() - 1].to_vec();
            }
        }
    }
}

fn agrees_with_vec<T: Element>() {
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let mut pool = vec![Modelled(Array::<T>::new(), Vec::new()); 3];
        for _ in 0..300 {
            step(&mut pool, &mut random);
            pool.iter().for_each(|Modelled(array, model)| assert_eq!(&values(array), model, "seed {seed}"));
        }
    }
}

#[test]
fn behaves_as_a_vec_and_never_changes_what_is_shared() {
    agrees_with_vec::<u32>();
    agrees_with_vec::<()>();
    agrees_with_vec::<Probe>();
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_panic_in_clone_or_drop_neither_leaks_nor_drops_twice() {
    let mut random = Rng::with_seed(1);
    let mut pool = vec![Modelled(Array::<Probe>::new(), Vec::new()); 3];
    let mut panics = 0;
    for _ in 0..10_000 {
        FUSE.set(random.bool().then(|| random.usize(..8)));
        let outcome = catch_unwind(AssertUnwindSafe(|| step(&mut pool, &mut random)));
        FUSE.set(None);
        if let Err(payload) = outcome {
            assert_eq!(payload.downcast_ref(), Some(&"the fuse burnt down"));
            panics += 1;
            pool.iter_mut().for_each(|Modelled(array, model)| *model = values(array));
        }
    }
    drop(pool);
    assert!(panics > 100);
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_unique_array_clones_nothing() {
    let mut array: Array<_> = (0..10).map(Probe::new).collect();
    array.push_front(Probe::new(10));
    array.pop_back();
    array.advance(2);
    array.make_mut().reverse();
    let array = array.append([Probe::new(11)].into()).map(|probe| probe);
    assert_eq!(array.into_iter().map(|probe| *probe.0).collect::<Vec<_>>(), [8, 7, 6, 5, 4, 3, 2, 1, 11]);
    assert_eq!((CLONES.get(), ALIVE.get()), (0, 0));
}

#[test]
fn a_vec_goes_in_and_out_in_the_same_allocation() {
    let items = vec![1, 2, 3];
    let address = items.as_ptr();
    let array = Array::from(items);
    assert_eq!(array.slice(1..).as_ptr(), address.wrapping_add(1));
    let items = Vec::from(array.map(|x| x + 1));
    assert_eq!((items.as_ptr(), &items[..]), (address, &[2, 3, 4][..]));
}

#[test]
fn growing_at_both_ends_in_turn_moves_the_elements_rarely() {
    let (mut array, mut moves) = (Array::from([0]), 0);
    for item in 0..20_000 {
        let first = array.as_ptr();
        array.push_back(item);
        array.push_front(item);
        moves += usize::from(array[1..].as_ptr() != first);
    }
    assert!(moves < 40, "{moves} moves");
}

#[test]
fn a_static_array_is_copied_before_it_changes() {
    static ITEMS: [u8; 2] = [1, 2];
    let mut array = Array::from_static(&ITEMS);
    assert_eq!(array.as_ptr(), ITEMS.as_ptr());
    array.make_mut()[0] = 3;
    assert_eq!((&array[..], ITEMS), (&[3, 2][..], [1, 2]));
}

#[test]
fn threads_take_one_array_apart_independently() {
    let array: Array<String> = (0..100).map(|n| n.to_string()).collect();
    let workers = [array.clone(), array.clone(), array].map(|array| std::thread::spawn(|| String::from_iter(array)));
    let expected: String = (0..100).map(|n| n.to_string()).collect();
    assert!(workers.into_iter().all(|worker| worker.join().unwrap() == expected));
}

#[test]
fn serde_sees_only_the_contents() {
    type Nested = Array<datatt::Shared<datatt::Str>>;
    let nested: Nested = serde_json::from_str(r#"["a","é"]"#).unwrap();
    assert_eq!(*nested[1], "é");
    assert_eq!(serde_json::to_string(&nested.slice(1..)).unwrap(), r#"["é"]"#);
}
