//! Validating an IPv4 header, whose fields constrain one another and give the sizes of others, and reading it.

use datatt::{Bytes, datatt};

use crate::{Workload, borrowing, lending, numbers};

const BUFFERS: usize = 2_000;

datatt! {
    pub struct Start { words: Fin<16>, version: Fin<16> }
    repr Start by packed;

    pub struct Fragment { offset: Fin<8192>, more_follow: bool, forbidden: bool }
    repr Fragment by packed;

    fn header_length(start: Start) -> Nat { 4 * (start.words as Nat) }

    pub struct Ipv4 {
        start: Start,
        ghost version: start.version as Nat == 4,
        service: u8,
        total_length: u16,
        ghost lengths: 20 <= header_length(start) && header_length(start) <= total_length as Nat,
        identification: u16,
        fragment: Fragment,
        time_to_live: u8,
        protocol: u8,
        checksum: u16,
        source: u32,
        destination: u32,
        options: { b: Bytes | b.len() == header_length(start) - 20 },
        payload: { b: Bytes | b.len() == total_length as Nat - header_length(start) },
    }
    #[datatt(big_endian)]
    repr Ipv4 by flat;

    pub fn digest(packet: &Ipv4) -> u64 {
        let first: u64 = match packet.payload.0 { Nil => 0, Cons(byte, _) => byte as u64 };
        (packet.source ^ packet.destination) as u64 + packet.protocol as u64 + packet.fragment.offset as u64 + first
    }
}

#[inline(always)]
fn by_hand(bytes: &[u8]) -> Option<u64> {
    let header: &[u8; 20] = bytes.first_chunk()?;
    let half = |at: usize| u16::from_be_bytes([header[at], header[at + 1]]);
    let word = |at: usize| Some(u32::from_be_bytes(*header[at..].first_chunk()?));
    let header_length = 4 * usize::from(header[0] & 15);
    (header[0] >> 4 == 4 && header_length >= 20 && usize::from(half(2)) == bytes.len() && half(6) >> 15 == 0)
        .then_some(())?;
    let first = bytes.get(header_length..)?.first().map_or(0, |byte| u64::from(*byte));
    Some(u64::from(word(12)? ^ word(16)?) + u64::from(header[9]) + u64::from(half(6) & 0x1FFF) + first)
}

fn buffers() -> Vec<Bytes> {
    let mut next = numbers();
    let buffer = |_| {
        let (words, payload) = (5 + next() % 3, 8 + next() % 24);
        let mut bytes: Vec<u8> = (0..4 * words + payload).map(|_| next() as u8).collect();
        (bytes[0], bytes[2], bytes[3], bytes[6]) = (0x40 | words as u8, 0, bytes.len() as u8, bytes[6] & 0x7F);
        bytes.into()
    };
    (0..BUFFERS).map(buffer).collect()
}

#[inline(always)]
fn derived(buffer: Bytes) -> (u64, Bytes) {
    let packet = Ipv4::try_from(buffer).expect("a valid buffer");
    (digest(&packet), packet.into_repr())
}

pub fn workload() -> Workload {
    let contenders = [borrowing(buffers(), by_hand), lending(buffers(), derived), None, None, None];
    Workload { items: BUFFERS, contenders }
}
