//! What `by packed` and `by flat` are built from: each hard fact about a layout is proved here, once.
//!
//! The checker finds these items by name. A module whose name starts with `__` is in no user's scope.

pub mod connectives;
pub mod faults;
pub mod flat;
pub mod numbers;
pub mod packed;
pub mod sequences;
pub mod utf8;
