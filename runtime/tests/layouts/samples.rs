//! Flat types that between them use every rule, and random values of them.

use datatt::{Str, datatt};
use fastrand::Rng;

use crate::{bytes, fin};

datatt! {
    #![datatt(deny_postulates, __check_passes)]

    pub data Colour { Red, Green, Blue }
    pub data Shape { Dot, Circle { radius: u16 }, Label(Str, bool) }

    pub struct Flags { urgent: bool, level: Fin<5>, colour: Colour, lane: u8 }
    repr Flags by packed;

    pub struct Scalars { a: u8, b: i16, c: u32, d: i64, yes: bool, small: Fin<300>, letter: char, flags: Flags }
    repr Scalars by flat;

    pub struct Header { kind: Colour, length: u16 }
    #[datatt(big_endian)]
    repr Header by flat;

    pub data Tree { Leaf(u8), Node(Tree, Str, Tree), Wrap(Tree, bool) }
    repr Tree by flat;

    pub data Body<colour: Colour> { Stop -> Body<Red>, Go(u8) -> Body<Green>, Swim(Shape) -> Body<Blue> }

    pub struct Message {
        header: Header,
        colour: Colour,
        body: Body<colour>,
        count: u8,
        ghost few: count < 4,
        shapes: Vect<Shape, count as Nat>,
        blob: { b: Bytes | b.len() == count as Nat },
        tree: Tree,
        names: List<Str>,
        extra: Option<(bool, Bytes)>,
    }
    repr Message by flat;

    pub struct Envelope { first: Message, last: u8 }
    repr Envelope by flat;

    /// Decodes every part, and encodes it again.
    pub fn rebuild(envelope: Envelope) -> Envelope {
        let Message { header, colour, body, count, few, shapes, blob, tree, names, extra } = envelope.first;
        let header = Header(header.kind, header.length);
        Envelope(Message(header, colour, body, count, few, shapes, blob, regrow(tree), names, extra), envelope.last)
    }

    pub fn regrow(tree: Tree) -> Tree {
        match tree {
            Leaf(byte) => Leaf(byte),
            Node(left, name, right) => Node(regrow(left), name, regrow(right)),
            Wrap(inner, flag) => Wrap(regrow(inner), flag),
        }
    }

    pub fn leaves(tree: &Tree) -> u64 {
        match tree {
            Leaf(_) => 1,
            Node(left, _, right) => leaves(left) + leaves(right),
            Wrap(inner, _) => leaves(inner),
        }
    }

    pub fn message(
        header: Header, shape: Shape, shapes: List<Shape>, tree: Tree, names: List<Str>,
        extra: Option<(bool, Bytes)>,
    ) -> Option<Message> {
        let count = shapes.len() as u8;
        if few: count < 4 {
            if same: shapes.len() == count as Nat {
                let (shapes, blob) = (Vect::from_list(shapes, same), Bytes::repeat(count, count as Nat));
                Some(match shape {
                    Dot => Message(header, Red, Stop, count, few, shapes, blob, tree, names, extra),
                    Circle { radius } => {
                        Message(header, Green, Go(radius as u8), count, few, shapes, blob, tree, names, extra)
                    }
                    _ => Message(header, Blue, Swim(shape), count, few, shapes, blob, tree, names, extra),
                })
            } else {
                None
            }
        } else {
            None
        }
    }
}

pub fn text(random: &mut Rng) -> Str {
    let character = |_| random.choice(['a', 'é', '€', '𝄞', '\0']).expect("a choice");
    (0..3).map(character).take_while(|character| *character != '\0').collect()
}

pub fn colour(random: &mut Rng) -> Colour {
    random.choice([Colour::Red, Colour::Green, Colour::Blue]).expect("a choice")
}

pub fn shape(random: &mut Rng) -> Shape {
    match random.u8(..3) {
        0 => Shape::Dot,
        1 => Shape::Circle { radius: random.u16(..) },
        _ => Shape::Label(text(random), random.bool()),
    }
}

pub fn tree(random: &mut Rng, depth: u8) -> Tree {
    match random.u8(..3).min(depth) {
        0 => Tree::Leaf(random.u8(..)),
        1 => Tree::Wrap(tree(random, depth - 1), random.bool()),
        _ => Tree::Node(tree(random, depth - 1), text(random), tree(random, depth - 1)),
    }
}

pub fn flags(random: &mut Rng) -> Flags {
    Flags::new(random.bool(), fin(random.u64(..5)), colour(random), random.u8(..)).expect("a level below 5")
}

pub fn envelope(random: &mut Rng) -> Envelope {
    let header = Header::new(colour(random), random.u16(..));
    let shapes = (0..random.u8(..4)).map(|_| shape(random)).collect();
    let names = (0..random.u8(..3)).map(|_| text(random)).collect();
    let extra = random.bool().then(|| (random.bool(), bytes(text(random).as_bytes())));
    let first = message(header, shape(random), shapes, tree(random, 3), names, extra);
    Envelope::new(first.expect("fewer than 4 shapes"), random.u8(..))
}
