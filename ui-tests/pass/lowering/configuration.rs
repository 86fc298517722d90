//! `#[cfg]` decides what is checked, and not only what Rust sees.

datatt::datatt! {
    #[cfg(test)]
    pub fn level() -> u8 { 1 }
    #[cfg(not(test))]
    pub fn level() -> u8 { neither_checked_nor_compiled }

    pub data Mode { Plain, #[cfg(any())] Fancy }
    pub struct Setting { mode: Mode, #[cfg(any())] extra: Missing, #[cfg(test)] level: u8 }
    pub fn weight(setting: Setting) -> u8 { match setting.mode { Plain => setting.level + level() } }

    #[cfg(any())]
    use crate::absent::*;
}

#[test]
fn leaves_out_items_constructors_and_fields() {
    assert_eq!(weight(Setting { mode: Mode::Plain, level: 2 }), 3);
}
