//! The machine integers, which are Rust's own.

pub mod casts;
mod word;

use word::{signed, unsigned, with_bytes};

pub mod byte {
    super::unsigned! { u8, 8 bits, modulo 0x100; use crate::prelude::printing::nat_text; }
}

with_bytes!(2 bytes, unsigned! { u16, 16 bits, modulo 0x1_0000 });
with_bytes!(4 bytes, unsigned! { u32, 32 bits, modulo 0x1_0000_0000 });
with_bytes!(8 bytes, unsigned! { u64, 64 bits, modulo 0x1_0000_0000_0000_0000 });
with_bytes!(1 bytes, signed! { i8 as u8, 8 bits, modulo 0x100, 0x80 });
with_bytes!(2 bytes, signed! { i16 as u16, 16 bits, modulo 0x1_0000, 0x8000 });
with_bytes!(4 bytes, signed! { i32 as u32, 32 bits, modulo 0x1_0000_0000, 0x8000_0000 });
with_bytes!(8 bytes, signed! { i64 as u64, 64 bits, modulo 0x1_0000_0000_0000_0000, 0x8000_0000_0000_0000 });
