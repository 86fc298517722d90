//! The paper's section 2.4: a record that is its own bytes on the wire, with the representation written by hand.
//!
//! ```text
//! x | y | direction | items | kind, charges | kind, charges | ..
//! ```
//!
//! Each cell is a byte. A buffer is validated once; after that a field is a read, and the inventory is a slice.

use datatt::{Bytes, datatt};

datatt! {
    #![datatt(deny_postulates)]

    pub struct Position { x: u8, y: u8 }
    pub struct Item { kind: u8, charges: u8 }

    pub data Direction { North, East, South, West }

    repr Direction as { b: u8 | b < 4 } {
        North as 0,
        East as 1,
        South as 2,
        West as 3,
        elim(P, north, east, south, west, b) as match b {
            (0, _) => north(),
            (1, _) => east(),
            (2, _) => south(),
            (3, _) => west(),
        },
    }

    pub data Inventory<n: Nat> {
        Bare -> Inventory<0>,
        Add(Item, Inventory<n>) -> Inventory<n + 1>,
    }

    // `n` is erased, and may still be matched where the length leaves it only one case.
    repr Inventory<n> as { b: Bytes | b.len() == 2 * n } {
        Bare as ([], refl),
        Add(item, (rest, refl)) as ([item.kind, item.charges, ..rest], refl),
        elim(P, bare, add, v) as match v {
            ([], refl) => match n { 0 => bare() },
            ([kind, charges, ..rest], refl) => match n {
                _ + 1 => add(Item { kind, charges }, (rest, refl), || elim(P, bare, add, (rest, refl))),
            },
        },
    }

    const MAX_INVENTORY: Nat = 8;

    pub struct Player {
        position: Position,
        direction: Direction,
        items: Fin<MAX_INVENTORY>,
        inventory: Inventory<items.to_nat()>,
    }

    fn IsPlayer(b: Bytes) -> bool {
        match b {
            [_, _, direction, items, ..rest] =>
                direction < 4 && (items as Nat) < MAX_INVENTORY && rest.len() == 2 * (items as Nat),
            _ => false,
        }
    }

    repr Player as { b: Bytes | IsPlayer(b) } {
        Player(position, direction, items, inventory) as {
            let ((facing, _), (rest, _)) = (repr(direction), repr(inventory));
            ([position.x, position.y, facing, items as u8, ..rest], arith)
        },
        // Matching a proof against `refl` rewrites with it. Both proofs say that the count survives a conversion.
        elim(P, player, v) as match v {
            ([x, y, facing, count, ..rest], refl) => {
                let items: Fin<MAX_INVENTORY> = Fin::from_nat(count as Nat, arith);
                let refl: items as u8 == count = arith;
                player(Position { x, y }, unrepr((facing, arith)), items, unrepr((rest, arith)))
            }
        } by |P, player, position, direction, items, inventory| {
            let refl = to_nat_injective(Fin::from_nat(items as u8 as Nat, arith), items, arith);
            refl
        },
    }

    pub fn parse(b: Bytes) -> Option<Player> { if valid: IsPlayer(b) { Some(unrepr((b, valid))) } else { None } }

    fn charges<n: Nat>(inventory: Inventory<n>) -> Nat {
        match inventory {
            Bare => 0,
            Add(item, rest) => item.charges as Nat + charges(rest),
        }
    }

    pub fn total_charges(player: &Player) -> Nat { charges(player.inventory) }

    pub fn newcomer() -> Player { Player(Position(3, 4), South, 2, [Item(1, 5), Item(2, 30)]) }
}

fn main() {
    let wire = Bytes::from_static(&[3, 4, 2, 2, 1, 5, 2, 30]);
    assert_eq!(newcomer().into_repr(), wire);

    let player = parse(wire.clone()).expect("the bytes are a player");
    println!("at {:?} with {} charges", player.position(), total_charges(&player));
    assert_eq!(total_charges(&player), 35u32.into());
    assert!(matches!(DirectionView::from(player.direction()), DirectionView::South));
    assert_eq!(player.inventory().as_repr().as_ptr(), wire[4..].as_ptr(), "the inventory is a slice of the buffer");

    assert!(parse(wire.slice(..7)).is_none(), "an item is cut short");
    assert!(parse(Bytes::from_static(&[3, 4, 9, 0])).is_none(), "there is no ninth direction");
}
