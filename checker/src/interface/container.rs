//! Numbered records in one text, any of which can be found without reading the others.
//!
//! ```text
//! datatt <version> <checksum> <count> <width> <where each record ends><the records>
//! ```
//!
//! The numbers are hexadecimal, and each end takes `width` digits. The checksum covers all that follows it.
//! The first two words never change their form, so that any version can name the one that wrote a text.

use super::Error;

const MAGIC: &str = "datatt";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The records hold only printable ASCII.
pub fn seal(records: &[Vec<u8>]) -> String {
    let contents = records.concat();
    let width = format!("{:x}", contents.len()).len();
    let mut body = format!("{:x} {width:x} ", records.len());
    let mut end = 0;
    for record in records {
        end += record.len();
        body += &format!("{end:0width$x}");
    }
    body += str::from_utf8(&contents).expect("a writer writes only ASCII");
    format!("{MAGIC} {VERSION} {:x} {body}", checksum(body.as_bytes()))
}

/// It guards against accidents, not forgery: an import is trusted, like any other code of a dependency.
/// Each step is a bijection of the state, so a change within one word always shows.
fn checksum(bytes: &[u8]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |state: u64, word: u64| (state ^ word).wrapping_mul(ODD).rotate_left(29);
    let (words, rest) = bytes.as_chunks();
    let mut state = bytes.len() as u64;
    for word in words {
        state = mix(state, u64::from_le_bytes(*word));
    }
    rest.iter().fold(state, |state, byte| mix(state, u64::from(*byte)))
}

pub struct Container {
    pub text: String,
    pub checksum: u64,
    pub count: usize,
    width: usize,
    /// Where the table of ends starts.
    table: usize,
    /// Where the first record starts.
    contents: usize,
}

impl Container {
    pub fn open(text: String) -> Result<Container, Error> {
        let is_version = |word: &str| word.len() <= 64 && word.starts_with(|first: char| first.is_ascii_digit());
        let mut words = text.splitn(3, ' ');
        match (words.next(), words.next(), words.next()) {
            (Some(MAGIC), Some(VERSION), Some(_)) => Container::verify(text).ok_or(Error::Damaged),
            (Some(MAGIC), Some(other), Some(_)) if is_version(other) => Err(Error::Version(other.to_owned())),
            _ => Err(Error::Damaged),
        }
    }

    fn verify(text: String) -> Option<Container> {
        let (claimed, body) = text[MAGIC.len() + VERSION.len() + 2..].split_once(' ')?;
        let checksum = checksum(body.as_bytes());
        if claimed != format!("{checksum:x}") {
            return None;
        }
        let (count, rest) = body.split_once(' ')?;
        let (width, rest) = rest.split_once(' ')?;
        let (count, width) = (hexadecimal(count)?, hexadecimal(width).filter(|width| *width > 0)?);
        let table = text.len() - rest.len();
        let contents = table + count.checked_mul(width).filter(|length| *length <= rest.len())?;
        Some(Container { text, checksum, count, width, table, contents })
    }

    pub fn record(&self, index: usize) -> Option<&[u8]> {
        if index >= self.count {
            return None;
        }
        let end_of = |index: usize| hexadecimal(self.text.get(self.table + index * self.width..)?.get(..self.width)?);
        let start = if index == 0 { 0 } else { end_of(index - 1)? };
        self.text.as_bytes()[self.contents..].get(start..end_of(index)?)
    }
}

fn hexadecimal(digits: &str) -> Option<usize> {
    usize::from_str_radix(digits, 16).ok()
}
