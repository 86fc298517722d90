//! The paper's section 2.4 with no proof to write. `paper/player.rs` has the same bytes, represented by hand.

use datatt::{Bytes, datatt};

datatt! {
    #![datatt(deny_postulates)]

    pub struct Position { x: u8, y: u8 }
    pub struct Item { kind: u8, charges: u8 }
    pub data Direction { North, East, South, West }

    pub data Inventory<n: Nat> {
        Bare -> Inventory<0>,
        Add(Item, Inventory<n>) -> Inventory<n + 1>,
    }
    // With a layout of its own, an inventory is a slice. Without one, reading it would decode it.
    repr Inventory<n> by flat;

    const MAX_INVENTORY: Nat = 8;

    pub struct Player {
        position: Position,
        direction: Direction,
        items: Fin<MAX_INVENTORY>,
        inventory: Inventory<items.to_nat()>,
    }
    repr Player by flat;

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

    let player = Player::try_from(wire.clone()).expect("the bytes are a player");
    println!("at {:?} with {} charges", player.position(), total_charges(&player));
    assert_eq!((total_charges(&player), player.direction()), (35u32.into(), Direction::South));
    assert_eq!(player.inventory().as_repr().as_ptr(), wire[4..].as_ptr(), "the inventory is a slice of the buffer");

    for (wire, path) in [(wire.slice(..7), "inventory"), (Bytes::from_static(&[3, 4, 9, 0]), "direction")] {
        let violation = Player::try_from(wire).expect_err("the bytes are no player");
        println!("{violation}");
        assert_eq!(violation.path(), path);
    }
}
