//! Validating a tree of uneven shape, and summing its leaves.

use binrw::BinRead;
use datatt::{Bytes, datatt};
use rkyv::rancor::{Failure, Source};
use rkyv::ser::{Allocator, Writer};
use rkyv::validation::ArchiveContext;

use crate::{Workload, borrowing, lending, numbers};

const LEAVES: usize = 20_000;

datatt! {
    pub data Tree { Leaf(u32), Fork(Tree, Tree) }
    repr Tree by flat;

    pub fn sum(tree: &Tree) -> u64 {
        match tree { Leaf(value) => value as u64, Fork(left, right) => sum(left) + sum(right) }
    }
}

fn halves(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u32::from_le_bytes(*length) as usize)
}

fn is_valid(bytes: &[u8]) -> bool {
    match bytes {
        [0, _, _, _, _] => true,
        [1, rest @ ..] => halves(rest).is_some_and(|(left, right)| is_valid(left) && is_valid(right)),
        _ => false,
    }
}

fn sum_by_hand(bytes: &[u8]) -> u64 {
    match *bytes {
        [0, a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        _ => {
            let (left, right) = halves(&bytes[1..]).expect("a valid tree");
            sum_by_hand(left) + sum_by_hand(right)
        }
    }
}

#[binrw::binread]
#[derive(rkyv::Archive, rkyv::Serialize)]
#[br(little)]
#[rkyv(serialize_bounds(__S: Writer + Allocator), bytecheck(bounds(__C: ArchiveContext, __C::Error: Source)))]
enum Owned {
    #[br(magic = 0u8)]
    Leaf(u32),
    #[br(magic = 1u8)]
    Fork(
        #[br(pad_before = 4)]
        #[rkyv(omit_bounds)]
        Box<Owned>,
        #[rkyv(omit_bounds)] Box<Owned>,
    ),
}

fn parsed(bytes: &[u8]) -> Option<Owned> {
    Owned::read(&mut std::io::Cursor::new(bytes)).ok()
}

fn sum_owned(tree: &Owned) -> u64 {
    match tree {
        Owned::Leaf(value) => (*value).into(),
        Owned::Fork(left, right) => sum_owned(left) + sum_owned(right),
    }
}

fn sum_archived(tree: &ArchivedOwned) -> u64 {
    match tree {
        ArchivedOwned::Leaf(value) => value.to_native().into(),
        ArchivedOwned::Fork(left, right) => sum_archived(left) + sum_archived(right),
    }
}

fn grow(leaves: usize, next: &mut impl FnMut() -> u64) -> Vec<u8> {
    if leaves == 1 {
        return [&[0][..], &(next() as u32).to_le_bytes()].concat();
    }
    let on_the_left = 1 + next() as usize % (leaves - 1);
    let (left, right) = (grow(on_the_left, next), grow(leaves - on_the_left, next));
    [&[1][..], &(left.len() as u32).to_le_bytes(), &left, &right].concat()
}

fn derived(buffer: Bytes) -> (u64, Bytes) {
    let tree = Tree::try_from(buffer).expect("a valid buffer");
    (sum(&tree), tree.into_repr())
}

pub fn workload() -> Workload {
    let buffers = vec![Bytes::from(grow(LEAVES, &mut numbers()))];
    let archive = rkyv::to_bytes::<Failure>(&parsed(&buffers[0]).expect("a tree")).expect("an archive");
    let contenders = [
        borrowing(buffers.clone(), |bytes| is_valid(bytes).then(|| sum_by_hand(bytes))),
        lending(buffers.clone(), derived),
        None,
        borrowing(vec![archive], |bytes| rkyv::access::<ArchivedOwned, Failure>(bytes).ok().map(sum_archived)),
        borrowing(buffers, |bytes| parsed(bytes).as_ref().map(sum_owned)),
    ];
    Workload { items: LEAVES, contenders }
}
