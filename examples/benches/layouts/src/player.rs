//! Validating a record that ends in a counted list of tagged items, and summing some of the items.

use datatt::{Bytes, datatt};

use crate::{Workload, borrowing, lending, numbers};

const BUFFERS: usize = 4_000;

datatt! {
    pub data Direction { North, East, South, West }
    pub data Item { Sword, Potion(u8), Coins(u32) }

    pub data Inventory<n: Nat> { Bare -> Inventory<0>, Add(Item, Inventory<n>) -> Inventory<n + 1> }
    repr Inventory<n> by flat;

    pub struct Player { x: u16, y: u16, direction: Direction, items: Fin<32>, inventory: Inventory<items as Nat> }
    repr Player by flat;

    fn worth<n: Nat>(inventory: Inventory<n>) -> u64 {
        match inventory {
            Bare => 0,
            Add(Sword, rest) => worth(rest),
            Add(Potion(strength), rest) => strength as u64 + worth(rest),
            Add(Coins(count), rest) => count as u64 + worth(rest),
        }
    }

    pub fn digest(player: &Player) -> u64 { (player.x ^ player.y) as u64 + worth(player.inventory) }
}

fn is_valid(bytes: &[u8]) -> bool {
    let [_, _, _, _, 0..4, count @ 0..32, ref items @ ..] = *bytes else { return false };
    let rest = (0..count).try_fold(items, |items, _| match items {
        [0, rest @ ..] | [1, _, rest @ ..] | [2, _, _, _, _, rest @ ..] => Some(rest),
        _ => None,
    });
    rest.is_some_and(<[u8]>::is_empty)
}

fn digest_by_hand(bytes: &[u8]) -> u64 {
    let [a, b, c, d, _, _, ref items @ ..] = *bytes else { panic!("a valid player") };
    let (mut total, mut items) = (u64::from(u16::from_le_bytes([a, b]) ^ u16::from_le_bytes([c, d])), items);
    loop {
        let (worth, rest) = match *items {
            [0, ref rest @ ..] => (0, rest),
            [1, strength, ref rest @ ..] => (strength.into(), rest),
            [2, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return total,
        };
        (total, items) = (total + u64::from(worth), rest);
    }
}

fn buffers() -> Vec<Bytes> {
    let mut next = numbers();
    let buffer = |_| {
        let count = next() % 32;
        let mut bytes = [&(next() as u32).to_le_bytes()[..], &[next() as u8 % 4, count as u8]].concat();
        for _ in 0..count {
            let tag = next() as usize % 3;
            bytes.push(tag as u8);
            bytes.extend_from_slice(&next().to_le_bytes()[..[0, 1, 4][tag]]);
        }
        bytes.into()
    };
    (0..BUFFERS).map(buffer).collect()
}

fn derived(buffer: Bytes) -> (u64, Bytes) {
    let player = Player::try_from(buffer).expect("a valid buffer");
    (digest(&player), player.into_repr())
}

pub fn workload() -> Workload {
    let by_hand = borrowing(buffers(), |bytes| is_valid(bytes).then(|| digest_by_hand(bytes)));
    Workload { items: BUFFERS, contenders: [by_hand, lending(buffers(), derived), None, None, None] }
}
