//! Validating a name, a count and that many numbers, and summing the numbers.

use binrw::BinRead;
use datatt::{Bytes, datatt};
use zerocopy::{FromBytes, little_endian::U16, little_endian::U32};

use crate::{Workload, borrowing, lending, numbers};

const BUFFERS: usize = 200;

datatt! {
    pub data Samples<n: Nat> { End -> Samples<0>, More(u32, Samples<n>) -> Samples<n + 1> }
    repr Samples<n> by flat;

    pub struct Series { name: Str, count: u16, samples: Samples<count as Nat> }
    repr Series by flat;

    fn sum<n: Nat>(samples: Samples<n>, total: u64) -> u64 {
        match samples { End => total, More(sample, rest) => sum(rest, total + sample as u64) }
    }

    pub fn digest(series: &Series) -> u64 { sum(series.samples, 0) }
}

fn by_hand(bytes: &[u8]) -> Option<u64> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (name, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    str::from_utf8(name).ok()?;
    let (count, rest) = rest.split_first_chunk()?;
    (rest.len() == 4 * usize::from(u16::from_le_bytes(*count))).then_some(())?;
    Some(rest.as_chunks().0.iter().map(|sample| u64::from(u32::from_le_bytes(*sample))).sum())
}

fn with_zerocopy(bytes: &[u8]) -> Option<u64> {
    let (length, rest) = U32::ref_from_prefix(bytes).ok()?;
    let (name, rest) = rest.split_at_checked(length.get() as usize)?;
    str::from_utf8(name).ok()?;
    let (count, rest) = U16::ref_from_prefix(rest).ok()?;
    let samples = <[U32]>::ref_from_bytes_with_elems(rest, count.get().into()).ok()?;
    Some(samples.iter().map(|sample| u64::from(sample.get())).sum())
}

#[binrw::binread]
#[derive(rkyv::Archive, rkyv::Serialize)]
#[br(little)]
struct Owned {
    #[br(temp)]
    length: u32,
    #[br(count = length, try_map = String::from_utf8)]
    name: String,
    #[br(temp)]
    count: u16,
    #[br(count = count)]
    samples: Vec<u32>,
}

fn parsed(bytes: &[u8]) -> Option<Owned> {
    Owned::read(&mut std::io::Cursor::new(bytes)).ok()
}

fn with_rkyv(bytes: &[u8]) -> Option<u64> {
    let series = rkyv::access::<ArchivedOwned, rkyv::rancor::Failure>(bytes).ok()?;
    Some(series.samples.iter().map(|sample| u64::from(sample.to_native())).sum())
}

fn buffers() -> Vec<Bytes> {
    let mut next = numbers();
    let buffer = |number| {
        let (name, count) = (format!("sensor number {number}"), 16 + next() as u16 % 96);
        let samples: Vec<u8> = (0..4 * count).map(|_| next() as u8).collect();
        [&(name.len() as u32).to_le_bytes()[..], name.as_bytes(), &count.to_le_bytes(), &samples].concat().into()
    };
    (0..BUFFERS).map(buffer).collect()
}

fn derived(buffer: Bytes) -> (u64, Bytes) {
    let series = Series::try_from(buffer).expect("a valid buffer");
    (digest(&series), series.into_repr())
}

pub fn workload() -> Workload {
    let archive =
        |bytes: &Bytes| rkyv::to_bytes::<rkyv::rancor::Failure>(&parsed(bytes).expect("a series")).expect("an archive");
    let contenders = [
        borrowing(buffers(), by_hand),
        lending(buffers(), derived),
        borrowing(buffers(), with_zerocopy),
        borrowing(buffers().iter().map(archive).collect(), with_rkyv),
        borrowing(buffers(), |bytes| Some(parsed(bytes)?.samples.into_iter().map(u64::from).sum())),
    ];
    Workload { items: BUFFERS, contenders }
}
