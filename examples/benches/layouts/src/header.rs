//! Validating a record of 24 bytes with two enums, a flag and a bounded number, and reading all of it.

use binrw::BinRead;
use datatt::{Bytes, datatt};
use zerocopy::{Immutable, KnownLayout, TryFromBytes, little_endian};

use crate::{Workload, borrowing, lending, numbers};

const BUFFERS: usize = 2_000;

datatt! {
    pub data Side { Buy, Sell }
    pub data Kind { Limit, Market, Stop }

    pub struct Order {
        id: u64, price: u32, quantity: u32, venue: u16, port: u16,
        side: Side, kind: Kind, firm: bool, lane: Fin<12>,
    }
    repr Order by flat;

    pub fn digest(order: &Order) -> u64 {
        let side: u64 = match order.side { Buy => 0, Sell => 1 };
        let kind: u64 = match order.kind { Limit => 0, Market => 1, Stop => 2 };
        order.id + order.price as u64 * order.quantity as u64 + (order.venue ^ order.port) as u64
            + side + kind + order.firm as u64 + order.lane as u64
    }
}

fn mix(id: u64, [price, quantity]: [u32; 2], [venue, port]: [u16; 2], small: [u8; 4]) -> u64 {
    let rest = u64::from(venue ^ port) + small.map(u64::from).iter().sum::<u64>();
    id.wrapping_add(u64::from(price) * u64::from(quantity)).wrapping_add(rest)
}

#[inline(always)]
fn by_hand(bytes: &[u8]) -> Option<u64> {
    let bytes: &[u8; 24] = bytes.try_into().ok()?;
    let [.., side, kind, firm, lane] = *bytes;
    (side < 2 && kind < 3 && firm < 2 && lane < 12).then_some(())?;
    let word = |at: usize| Some(u32::from_le_bytes(*bytes[at..].first_chunk()?));
    let half = |at: usize| Some(u16::from_le_bytes(*bytes[at..].first_chunk()?));
    Some(mix(
        u64::from_le_bytes(*bytes.first_chunk()?),
        [word(8)?, word(12)?],
        [half(16)?, half(18)?],
        [side, kind, firm, lane],
    ))
}

#[derive(Clone, Copy, TryFromBytes, KnownLayout, Immutable, BinRead, rkyv::Archive, rkyv::Serialize)]
#[br(repr = u8)]
#[repr(u8)]
enum PeerSide {
    Buy,
    Sell,
}

#[derive(Clone, Copy, TryFromBytes, KnownLayout, Immutable, BinRead, rkyv::Archive, rkyv::Serialize)]
#[br(repr = u8)]
#[repr(u8)]
enum PeerKind {
    Limit,
    Market,
    Stop,
}

#[derive(TryFromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct InPlace {
    id: little_endian::U64,
    words: [little_endian::U32; 2],
    halves: [little_endian::U16; 2],
    side: PeerSide,
    kind: PeerKind,
    firm: bool,
    lane: u8,
}

fn with_zerocopy(bytes: &[u8]) -> Option<u64> {
    let it = InPlace::try_ref_from_bytes(bytes).ok().filter(|it| it.lane < 12)?;
    let small = [it.side as u8, it.kind as u8, it.firm.into(), it.lane];
    Some(mix(it.id.get(), it.words.map(Into::into), it.halves.map(Into::into), small))
}

#[derive(BinRead, rkyv::Archive, rkyv::Serialize)]
#[br(little, assert(lane < 12))]
struct Owned {
    id: u64,
    words: [u32; 2],
    halves: [u16; 2],
    side: PeerSide,
    kind: PeerKind,
    #[br(try_map = |byte: u8| if byte < 2 { Ok(byte == 1) } else { Err("not a bool") })]
    firm: bool,
    lane: u8,
}

fn parsed(bytes: &[u8]) -> Option<Owned> {
    Owned::read(&mut std::io::Cursor::new(bytes)).ok()
}

fn with_binrw(bytes: &[u8]) -> Option<u64> {
    parsed(bytes).map(|it| mix(it.id, it.words, it.halves, [it.side as u8, it.kind as u8, it.firm.into(), it.lane]))
}

fn with_rkyv(bytes: &[u8]) -> Option<u64> {
    let it = rkyv::access::<ArchivedOwned, rkyv::rancor::Failure>(bytes).ok().filter(|it| it.lane < 12)?;
    let side = matches!(it.side, ArchivedPeerSide::Sell).into();
    let kind = match it.kind {
        ArchivedPeerKind::Limit => 0,
        ArchivedPeerKind::Market => 1,
        ArchivedPeerKind::Stop => 2,
    };
    Some(mix(it.id.into(), it.words.map(Into::into), it.halves.map(Into::into), [side, kind, it.firm.into(), it.lane]))
}

fn buffers() -> Vec<Bytes> {
    let mut next = numbers();
    let buffer = |_| {
        let wide: Vec<u8> = (0..20).map(|_| next() as u8).collect();
        wide.into_iter().chain([2, 3, 2, 12].map(|limit| (next() % limit) as u8)).collect()
    };
    (0..BUFFERS).map(buffer).collect()
}

#[inline(always)]
fn derived(buffer: Bytes) -> (u64, Bytes) {
    let order = Order::try_from(buffer).expect("a valid buffer");
    (digest(&order), order.into_repr())
}

pub fn workload() -> Workload {
    let archive =
        |bytes: &Bytes| rkyv::to_bytes::<rkyv::rancor::Failure>(&parsed(bytes).expect("an order")).expect("an archive");
    let contenders = [
        borrowing(buffers(), by_hand),
        lending(buffers(), derived),
        borrowing(buffers(), with_zerocopy),
        borrowing(buffers().iter().map(archive).collect(), with_rkyv),
        borrowing(buffers(), with_binrw),
    ];
    Workload { items: BUFFERS, contenders }
}

/// For a caller that keeps its buffer, and so pays for a count that slices do not have.
pub fn cloned() -> Workload {
    let derived = lending(buffers(), |buffer| (derived(buffer.clone()).0, buffer));
    Workload { items: BUFFERS, contenders: [borrowing(buffers(), by_hand), derived, None, None, None] }
}
