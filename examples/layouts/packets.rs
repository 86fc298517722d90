//! A reader of IPv4 (RFC 791) and UDP (RFC 768) packets that is nothing but their layouts.
//!
//! The RFCs draw bits from the most significant down, and `packed` lists them from the least significant up.

use datatt::{Bytes, Violation, datatt};

datatt! {
    #![datatt(deny_postulates)]

    /// `words` is the length of the header, in units of 4 bytes.
    pub struct Start { words: Fin<16>, version: Fin<16> }
    repr Start by packed;

    /// The top bit is reserved, and an unused bit must be 0.
    pub struct Fragment { offset: Fin<8192>, more_follow: bool, forbidden: bool }
    repr Fragment by packed;

    pub struct Address { a: u8, b: u8, c: u8, d: u8 }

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
        source: Address,
        destination: Address,
        options: { b: Bytes | b.len() == header_length(start) - 20 },
        payload: { b: Bytes | b.len() == total_length as Nat - header_length(start) },
    }
    #[datatt(big_endian)]
    repr Ipv4 by flat;

    pub struct Udp {
        source_port: u16,
        destination_port: u16,
        length: u16,
        ghost has_header: 8 <= length,
        checksum: u16,
        data: { b: Bytes | b.len() == length as Nat - 8 },
    }
    #[datatt(big_endian)]
    repr Udp by flat;

    fn sum_of_words(b: Bytes) -> Nat {
        match b {
            [high, low, ..rest] => 256 * (high as Nat) + low as Nat + sum_of_words(rest),
            _ => 0,
        }
    }

    /// In ones' complement, the words of an undamaged header add up to 0.
    pub fn is_intact(packet: &Ipv4) -> bool {
        sum_of_words(repr(packet).0.take(header_length(packet.start))) % 0xFFFF == 0
    }

    pub fn is_whole_datagram(packet: &Ipv4) -> bool {
        packet.protocol == 17 && !packet.fragment.more_follow && packet.fragment.offset as Nat == 0
    }
}

#[rustfmt::skip]
const WIRE: [u8; 33] = [
    0x45, 0, 0, 33,   0x12, 0x34, 0x40, 0,   64, 17, 0x3C, 0x5C,   192, 0, 2, 1,   198, 51, 100, 7,
    0xC0, 0x00, 0, 7,   0, 13, 0, 0,   b'h', b'e', b'l', b'l', b'o',
];

fn read(wire: Bytes) -> Result<Option<Udp>, Violation> {
    let packet = Ipv4::try_from(wire)?;
    println!("from {:?} to {:?}", packet.source(), packet.destination());
    (is_intact(&packet) && is_whole_datagram(&packet)).then(|| Udp::try_from(packet.payload())).transpose()
}

fn with(offset: usize, byte: u8) -> Bytes {
    let mut wire = WIRE;
    wire[offset] = byte;
    Bytes::copy_from_slice(&wire)
}

fn main() -> Result<(), Violation> {
    let wire = Bytes::from_static(&WIRE);
    let datagram = read(wire.clone())?.expect("an undamaged datagram");
    println!("port {}: {:?}", datagram.destination_port(), datagram.data());
    assert_eq!((datagram.source_port(), datagram.destination_port()), (49_152, 7));
    assert_eq!(datagram.data().as_ptr_range(), wire[28..].as_ptr_range(), "the data was never copied");

    assert!(read(with(8, 63))?.is_none(), "the checksum does not match");
    for (wire, path) in [(with(0, 0x65), "version"), (with(6, 0xC0), "fragment"), (with(25, 99), "data")] {
        let violation = read(wire).expect_err("the packet is malformed");
        println!("{violation}");
        assert_eq!(violation.path(), path);
    }
    Ok(())
}
