//! `x as T`, which is the method `to_T` of `x`. Each source has a module of its own, since the methods share names.

/// For each source, the casts that keep the low bits of a number. That number extends a sign to 64 bits.
macro_rules! casts {
    ($(mod $module:ident: $(<$n:ident>)? |$x:ident: $Source:ty| $bits:tt $(with { $($items:tt)* })?;)*) => {
        datatt_macros::prelude! {
            use crate::prelude::integers::{i8::*, i16::*, i32::*, i64::*, u16::*, u32::*, u64::*};

            $(
                #[doc = concat!("Casts from `", stringify!($Source), "`.")]
                pub mod $module {
                    pub fn to_u8$(<$n: Nat>)?($x: $Source) -> u8 { u8::from_nat $bits }
                    pub fn to_u16$(<$n: Nat>)?($x: $Source) -> u16 { u16::from_nat $bits }
                    pub fn to_u32$(<$n: Nat>)?($x: $Source) -> u32 { u32::from_nat $bits }
                    pub fn to_u64$(<$n: Nat>)?($x: $Source) -> u64 { u64::from_nat $bits }
                    pub fn to_i8$(<$n: Nat>)?($x: $Source) -> i8 { i8::from_nat $bits }
                    pub fn to_i16$(<$n: Nat>)?($x: $Source) -> i16 { i16::from_nat $bits }
                    pub fn to_i32$(<$n: Nat>)?($x: $Source) -> i32 { i32::from_nat $bits }
                    pub fn to_i64$(<$n: Nat>)?($x: $Source) -> i64 { i64::from_nat $bits }
                    $($($items)*)?
                }
            )*
        }
    };
}

casts! {
    mod nat_casts: |n: Nat| (n);
    mod fin_casts: <n> |i: Fin<n>| (i.to_nat());
    mod bool_casts: |b: bool| (to_nat(b)) with { pub fn to_nat(b: bool) -> Nat { if b { 1 } else { 0 } } };
    mod char_casts: |c: char| (c.value);
    mod u8_casts: |a: u8| (a.value) with { pub fn to_char(a: u8) -> char { char::from_latin1(a.value) } };
    mod u16_casts: |a: u16| (a.value);
    mod u32_casts: |a: u32| (a.value);
    mod u64_casts: |a: u64| (a.value);
    mod i8_casts: |a: i8| (if a < 0 { 0xFFFF_FFFF_FFFF_FF00 + a.value } else { a.value });
    mod i16_casts: |a: i16| (if a < 0 { 0xFFFF_FFFF_FFFF_0000 + a.value } else { a.value });
    mod i32_casts: |a: i32| (if a < 0 { 0xFFFF_FFFF_0000_0000 + a.value } else { a.value });
    mod i64_casts: |a: i64| (a.value);
}
