//! Lists, vectors and plain trees in a flat value are read where they lie.

use datatt::{Array, BigUint, Bytes, Str, Vect, datatt};
use fastrand::Rng;

use crate::counting::allocations;
use crate::samples::text;

datatt! {
    #![datatt(__check_passes)]

    pub data Item { Sword, Potion(u8), Scroll(Str) }
    pub data Plain { Leaf(u8), Node(Plain, Plain) }
    pub struct Pouch { coins: List<u16>, tied: bool }

    #[datatt(iterators)]
    pub struct Save {
        words: List<u32>,
        width: u8,
        height: u8,
        items: Vect<Item, height as Nat>,
        pixels: Vect<Vect<u8, width as Nat>, height as Nat>,
        rows: List<List<u16>>,
        pouch: Option<Pouch>,
        tree: Plain,
        ghost small: words.all(|word| word < 1000),
        ghost few: rows.len() < 9,
    }
    repr Save by flat;

    pub fn save(words: List<u32>, items: List<Item>, rows: List<List<u16>>, pouch: Option<Pouch>, tree: Plain)
        -> Option<Save>
    {
        let (width, height) = (rows.len() as u8, items.len() as u8);
        let pixels = Vect::from_fn(height as Nat, |y| Vect::from_fn(width as Nat, |x| (y as u8) * 16 + x as u8));
        if small: words.all(|word| word < 1000) {
            if few: rows.len() < 9 {
                Vect::try_from_list(height as Nat, items)
                    .map(|items| Save(words, width, height, items, pixels, rows, pouch, tree, small, few))
            } else {
                None
            }
        } else {
            None
        }
    }

    fn worth(item: Item) -> u32 { match item { Sword => 1, Potion(strength) => strength as u32, Scroll(_) => 7 } }

    fn total(tree: Plain) -> u32 {
        match tree { Leaf(byte) => byte as u32, Node(left, right) => total(left) * 3 + total(right) }
    }

    fn dot(a: List<u32>, b: List<Item>) -> u32 {
        match (a, b) { (Cons(x, xs), Cons(y, ys)) => x * worth(y) + dot(xs, ys), _ => 0 }
    }

    /// Its arguments change places, so each is encoded in some calls and not in others.
    fn alternate(a: List<u32>, b: List<u32>, fuel: Nat) -> u32 {
        match (a, fuel) { (Cons(x, xs), less + 1) => x + 2 * alternate(b, xs, less), _ => 0 }
    }

    fn by_position(words: List<u32>, count: Nat) -> u32 {
        match count { 0 => 0, last + 1 => words.get(last).unwrap_or(5) + 3 * by_position(words, last) }
    }

    fn sum(row: List<u16>) -> u32 { row.fold(0, |sum: u32, cell| sum * 3 + cell as u32) }

    fn digest(words: List<u32>, items: List<Item>, rows: List<List<u16>>, pouch: Option<Pouch>, tree: Plain, at: Nat)
        -> (u32, u32, u32, u32, u32)
    {
        (
            words.fold(0, |sum: u32, word| sum + word) + by_position(words, words.len() + 1) + dot(words, items),
            alternate(words.take(at), words.drop(at), 9) + alternate(words, [], 9),
            items.get(at).map_or(9, worth) + items.take(at).fold(0, |sum: u32, item| sum + worth(item))
                + items.len() as u32,
            rows.fold(0, |all: u32, row| all * 5 + sum(row) + row.len() as u32) + rows.last().map_or(1, sum),
            total(tree) + match pouch { None => 0, Some(pouch) => sum(pouch.coins) + pouch.tied as u32 },
        )
    }

    pub fn digest_of_parts(
        words: List<u32>, items: List<Item>, rows: List<List<u16>>, pouch: Option<Pouch>, tree: Plain, at: u8,
    ) -> (u32, u32, u32, u32, u32) {
        digest(words, items, rows, pouch, tree, at as Nat)
    }

    pub fn digest_in_place(save: &Save, at: u8) -> (u32, u32, u32, u32, u32) {
        digest(save.words, save.items.to_list(), save.rows, save.pouch, save.tree, at as Nat)
    }

    pub fn pixel(save: &Save, x: u8, y: u8) -> Option<u8> {
        if inside: x < save.width && y < save.height { Some(save.pixels[y as Nat][x as Nat]) } else { None }
    }

    pub fn from_large(save: &Save) -> List<u32> { from_first_large(save.words) }

    fn from_first_large(words: List<u32>) -> List<u32> {
        match words { Cons(word, rest) => if word < 500 { from_first_large(rest) } else { words }, Nil => Nil }
    }

    #[datatt(iterators)]
    pub struct Names { names: List<Str> }
    repr Names by flat;

    extern fn opaque_length(names: List<Str>) -> Nat { names.len().into() }

    /// Decoding each suffix, or walking to each position, would take quadratic time.
    fn suffix_lengths(names: List<Str>) -> Nat {
        match names { Nil => 0, Cons(_, rest) => opaque_length(rest) + suffix_lengths(rest) }
    }

    fn lengths_by_position(names: List<Str>, count: Nat) -> Nat {
        match count { 0 => 0, last + 1 => names.get(last).map_or(0, |it| it.len()) + lengths_by_position(names, last) }
    }

    pub fn repeated_work(it: &Names) -> (Nat, Nat) {
        (suffix_lengths(it.names), lengths_by_position(it.names, it.names.len()))
    }
}

fn item(random: &mut Rng) -> Item {
    match random.u8(..3) {
        0 => Item::Sword,
        1 => Item::Potion(random.u8(..)),
        _ => Item::Scroll(text(random)),
    }
}

fn tree(random: &mut Rng, depth: u8) -> Plain {
    match random.u8(..3).min(depth) {
        0 => Plain::Leaf(random.u8(..)),
        _ => Plain::Node(tree(random, depth - 1).into(), tree(random, depth - 1).into()),
    }
}

fn list<T>(random: &mut Rng, element: fn(&mut Rng) -> T) -> Array<T> {
    (0..random.u8(..6)).map(|_| element(random)).collect()
}

fn cells(random: &mut Rng) -> Array<u16> {
    list(random, |random| random.u16(..))
}

/// A buffer whose slices allocate nothing.
fn leaked(bytes: &[u8]) -> Bytes {
    Bytes::from_static(bytes.to_vec().leak())
}

#[test]
fn reading_allocates_nothing_and_agrees_with_the_decoded_parts() {
    let mut random = Rng::with_seed(11);
    for _ in 0..300 {
        let (words, items) = (list(&mut random, |random| random.u32(..1000)), list(&mut random, item));
        let (rows, tree, at) = (list(&mut random, cells), tree(&mut random, 4), random.u8(..7));
        let pouch = random.bool().then(|| Pouch { coins: cells(&mut random), tied: random.bool() });
        let built = save(words.clone(), items.clone(), rows.clone(), pouch.clone(), tree.clone()).unwrap();
        let (wire, x) = (leaked(built.as_repr()), random.u8(..7));
        let inside = usize::from(x) < rows.len() && usize::from(at) < items.len();
        let expected = (digest_of_parts(words.clone(), items, rows, pouch, tree, at), inside.then_some(at * 16 + x));

        let read = |save: Save| (digest_in_place(&save, at), pixel(&save, x, at));
        assert_eq!(allocations(|| read(Save::try_from(wire).unwrap())), (expected, 0));
        assert!(from_large(&built).iter().eq(words.iter().skip_while(|word| **word < 500)));
    }
}

#[test]
fn an_iterator_gives_the_elements_and_allocates_nothing() {
    let mut random = Rng::with_seed(12);
    for _ in 0..100 {
        let (words, items) = (list(&mut random, |random| random.u32(..1000)), list(&mut random, item));
        let rows = list(&mut random, cells);
        let built = save(words.clone(), items.clone(), rows.clone(), None, Plain::Leaf(0)).unwrap();
        let (save, pixels) = (Save::try_from(leaked(built.as_repr())).unwrap(), built.pixels());
        let agree = || {
            save.iter_words().eq(words.iter().copied())
                && save.iter_items().eq(items.iter().cloned())
                && save.iter_pixels().map(Vect::into_repr).eq(pixels.iter().cloned())
        };
        assert_eq!(allocations(agree), (true, 0));
        assert!(save.iter_rows().eq(rows));
    }
}

/// Either half would take a billion steps if it were read in place.
#[test]
fn a_list_is_decoded_once_where_reading_in_place_would_repeat_work() {
    let count = 50_000_u64;
    let names = Names::new((0..count).map(|_| Str::from("ab")).collect());
    let (found, allocated) = allocations(|| repeated_work(&names));
    assert_eq!(found, (BigUint::from(count * (count - 1) / 2), BigUint::from(2 * count)));
    assert!(allocated < 100, "{allocated} allocations");
}

datatt! {
    pub struct Notes { notes: List<Str> }
    repr Notes by flat;

    fn first_again(notes: List<Str>, turns: Nat) -> Nat {
        match (turns, notes) {
            (less + 1, [first, ..]) => first.is_empty() as Nat + first_again(notes, less) + 1,
            _ => 0,
        }
    }

    fn cut_again(notes: List<Str>, turns: Nat) -> Nat {
        match (turns, notes) { (less + 1, [_, ..rest]) => 1 + cut_again(rest.take(less), less), _ => 0 }
    }

    pub fn read_again(it: &Notes, turns: Nat) -> (Nat, Nat) {
        (first_again(it.notes, turns), cut_again(it.notes, turns))
    }
}

/// In place, each turn would check a megabyte of UTF-8, or walk the rest of the list.
#[test]
fn a_list_is_decoded_once_where_each_turn_would_read_a_text_or_cut_it() {
    let count = 200_000_usize;
    let first = Str::from("é".repeat(500_000));
    let notes = Notes::new([first].into_iter().chain((1..count).map(|_| Str::from("ab"))).collect());
    assert_eq!(read_again(&notes, count.into()), (count.into(), count.into()));
}

datatt! {
    pub struct Frame { length: u32, wide: List<i32>, payload: Vect<u8, length as Nat>, odd: List<u16> }
    repr Frame by flat;

    pub struct Swapped { wide: List<i32> }
    #[datatt(big_endian)]
    repr Swapped by flat;
}

#[test]
fn an_array_of_bytes_shares_the_buffer_and_outlives_it() {
    let frame = Frame::new(3, [-1, 2].into(), Array::from([7, 8, 9]).into(), [0x0102].into()).unwrap();
    let wire = Bytes::from_owner(frame.as_repr().to_vec());
    let frame = Frame::try_from(wire.clone()).unwrap();
    let (payload, count) = allocations(|| frame.payload().into_repr());
    assert_eq!((payload.as_ptr(), count), (wire[16..].as_ptr(), 0));
    assert_eq!(allocations(|| Bytes::from(payload.slice(1..)).as_ptr()), (wire[17..].as_ptr(), 0));
    assert_eq!((&frame.wide()[..], &frame.odd()[..]), (&[-1, 2][..], &[0x0102][..]));
    assert_eq!(Swapped::new([-2, 0x0102].into()).wide()[..], [-2, 0x0102]);

    let mut changed = payload.clone();
    changed.make_mut()[0] = 1;
    changed.push_back(2);
    assert_eq!((&changed[..], &wire[16..19]), (&[1, 8, 9, 2][..], &[7, 8, 9][..]));
    drop((frame, wire));
    assert_eq!(payload[..], [7, 8, 9]);
}
