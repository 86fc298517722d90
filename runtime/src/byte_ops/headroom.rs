//! Growing `Bytes` at the front, for which that type keeps no room of its own.
//!
//! Long results are views of a block that is filled from the back. Each thread remembers its latest blocks, and knows
//! bytes that begin where a block's filled part begins by their address. New bytes go before that point, where no
//! view reaches, so nothing that is shared ever changes.

use bytes::Bytes;
use std::cell::{RefCell, UnsafeCell};
use std::ops::Range;
use std::sync::{Arc, Weak};

/// A result shorter than this is cheaper to copy than to look up.
const SHORT: usize = 128;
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
    /// The number of bytes before the filled part.
    room: usize,
}

impl Writer {
    /// Writes `front` before the filled part, if there is room and the filled part begins with the very bytes `back`.
    fn prepend(&mut self, front: &[u8], back: &[u8]) -> Option<View> {
        let block = self.block.upgrade()?;
        let filled = block.0[self.room..].as_ptr().cast::<u8>();
        let (start, end) = (self.room.checked_sub(front.len())?, self.room + back.len());
        (filled == back.as_ptr() && end <= block.0.len()).then(|| self.fill(block, front, start..end))
    }

    /// Writes `bytes` just before the filled part of this writer's `block`, and views `range` of the result.
    fn fill(&mut self, block: Arc<Block>, bytes: &[u8], range: Range<usize>) -> View {
        let target = &block.0[self.room - bytes.len()..self.room];
        // SAFETY: the target is as long as `bytes`, no view covers it yet, and this is the block's only writer.
        unsafe { UnsafeCell::raw_get(target.as_ptr()).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        self.room -= bytes.len();
        View { block, range }
    }

    /// Copies `front` and `back` to a new block, with as much room again before them.
    fn start(front: &[u8], back: &[u8]) -> (Self, View) {
        let len = front.len() + back.len();
        let block = Arc::new(Block((0..2 * len).map(|_| UnsafeCell::new(0)).collect()));
        let mut writer = Self { block: Arc::downgrade(&block), room: 2 * len };
        let view = writer.fill(block, back, len + front.len()..2 * len);
        let view = writer.fill(view.block, front, len..2 * len);
        (writer, view)
    }
}

thread_local! {
    /// The most recently used first.
    static WRITERS: RefCell<Vec<Writer>> = const { RefCell::new(Vec::new()) };
}

/// The bytes of `front` and then of `back`.
pub(super) fn prepend(front: &[u8], back: &[u8]) -> Bytes {
    if front.len() + back.len() >= SHORT
        && let Ok(view) = WRITERS.try_with(|writers| prepend_in_block(&mut writers.borrow_mut(), front, back))
    {
        return Bytes::from_owner(view);
    }
    [front, back].concat().into()
}

fn prepend_in_block(writers: &mut Vec<Writer>, front: &[u8], back: &[u8]) -> View {
    let mut candidates = writers.iter_mut().enumerate();
    if let Some((position, view)) = candidates.find_map(|(at, writer)| Some((at, writer.prepend(front, back)?))) {
        writers[..=position].rotate_right(1);
        return view;
    }
    let (writer, view) = Writer::start(front, back);
    writers.retain(|writer| writer.block.strong_count() > 0);
    writers.truncate(REMEMBERED - 1);
    writers.insert(0, writer);
    view
}
