//! Growing `Bytes` at either end, in any order, for which that type keeps no room of its own.
//!
//! Long results are views of a block that is filled from the middle. Each thread remembers its latest blocks, and knows
//! bytes that reach an end of a block's filled part by their address. New bytes go beyond that point, where no view
//! reaches, so nothing that is shared ever changes.

use bytes::Bytes;
use std::cell::{RefCell, UnsafeCell};
use std::ops::Range;
use std::sync::{Arc, Weak};

/// A result shorter than this is cheaper to copy than to look up.
pub(super) const SHORT: usize = 128;
/// This many buffers can grow in turn on one thread. With more, the one that waited longest is copied again.
const REMEMBERED: usize = 16;

struct Block(Box<[UnsafeCell<u8>]>);

// SAFETY: only the thread that made a block writes to it, and only to bytes that no view covers yet.
unsafe impl Sync for Block {}

impl Block {
    fn base(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.0.as_ptr())
    }
}

/// Filled bytes of a block.
struct View {
    block: Arc<Block>,
    range: Range<usize>,
}

impl AsRef<[u8]> for View {
    fn as_ref(&self) -> &[u8] {
        // SAFETY: the range lies in the filled part of the block, which is never written again.
        unsafe { std::slice::from_raw_parts(self.block.base().add(self.range.start), self.range.len()) }
    }
}

/// The right to fill a block further. There is one for each block, and it does not keep the bytes alive.
struct Writer {
    block: Weak<Block>,
    filled: Range<usize>,
}

impl Writer {
    /// Writes one side next to the other, if that lies at an end of the filled part and there is room.
    fn join(&mut self, front: &[u8], back: &[u8]) -> Option<View> {
        let (block, Range { start, end }) = (self.block.upgrade()?, self.filled.clone());
        let filled = block.0[start..end].as_ptr_range();
        let range = if filled.start.cast() == back.as_ptr() && back.len() <= end - start {
            self.filled.start = start.checked_sub(front.len())?;
            self.write(&block, self.filled.start, front);
            self.filled.start..start + back.len()
        } else if filled.end.cast() == front.as_ptr_range().end && front.len() <= end - start {
            self.filled.end = Some(end + back.len()).filter(|end| *end <= block.0.len())?;
            self.write(&block, end, back);
            end - front.len()..self.filled.end
        } else {
            return None;
        };
        Some(View { block, range })
    }

    /// `at` begins a part of this writer's `block` that no view covers yet.
    fn write(&mut self, block: &Block, at: usize, bytes: &[u8]) {
        let target = &block.0[at..at + bytes.len()];
        // SAFETY: the target is as long as `bytes`, no view covers it yet, and this is the block's only writer.
        unsafe { UnsafeCell::raw_get(target.as_ptr()).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
    }

    /// Copies `front` and `back` to a new block, with half as much room again on each side.
    fn start(front: &[u8], back: &[u8]) -> (Self, View) {
        let len = front.len() + back.len();
        let block = Arc::new(Block((0..2 * len).map(|_| UnsafeCell::new(0)).collect()));
        let range = len / 2..len / 2 + len;
        let mut writer = Self { block: Arc::downgrade(&block), filled: range.clone() };
        writer.write(&block, range.start, front);
        writer.write(&block, range.start + front.len(), back);
        (writer, View { block, range })
    }
}

thread_local! {
    /// The most recently used first.
    static WRITERS: RefCell<Vec<Writer>> = const { RefCell::new(Vec::new()) };
}

/// The bytes of `front` and then of `back`.
pub(super) fn join(front: &[u8], back: &[u8]) -> Bytes {
    if front.len() + back.len() >= SHORT
        && let Ok(view) = WRITERS.try_with(|writers| join_in_block(&mut writers.borrow_mut(), front, back))
    {
        return Bytes::from_owner(view);
    }
    [front, back].concat().into()
}

fn join_in_block(writers: &mut Vec<Writer>, front: &[u8], back: &[u8]) -> View {
    let mut candidates = writers.iter_mut().enumerate();
    if let Some((position, view)) = candidates.find_map(|(at, writer)| Some((at, writer.join(front, back)?))) {
        writers[..=position].rotate_right(1);
        return view;
    }
    let (writer, view) = Writer::start(front, back);
    writers.retain(|writer| writer.block.strong_count() > 0);
    writers.truncate(REMEMBERED - 1);
    writers.insert(0, writer);
    view
}
