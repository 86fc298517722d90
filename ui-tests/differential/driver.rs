// The `main` of a compiled batch. It runs one variant of one program, prints each result, and looks for leaks.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use datatt::{BigUint, Bytes};

/// The checker is lazy and Rust is not, so a program that was cheap to evaluate may still be too costly to run.
const MOST_BYTES: usize = 1 << 28;
const MOST_ALLOCATIONS: usize = 3_000_000;

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system's allocator unchanged, or is refused.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let live = LIVE_BYTES.fetch_add(layout.size(), Relaxed) + layout.size();
        if live > MOST_BYTES || ALLOCATIONS.fetch_add(1, Relaxed) == MOST_ALLOCATIONS {
            return std::ptr::null_mut();
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        // Whatever still reads this memory gets a wrong value.
        unsafe { pointer.write_bytes(0xA5, layout.size()) };
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The result of a function that may check its argument. What datatt gave out, it must take back.
trait Outcome<T> {
    fn accepted(self) -> T;
}

impl<T> Outcome<T> for T {
    fn accepted(self) -> T {
        self
    }
}

impl<T> Outcome<T> for Result<T, datatt::Violation> {
    fn accepted(self) -> T {
        self.unwrap_or_else(|violation| panic!("{violation}"))
    }
}

/// The digest of valid bytes. With any damage they must be refused, or be the one encoding of another value.
fn damaged(valid: Bytes, read: fn(Bytes) -> Result<(BigUint, Bytes), datatt::Violation>) -> BigUint {
    for position in (0..=valid.len()).step_by(valid.len() / 32 + 1) {
        let (front, back) = valid.split_at(position);
        let (byte, rest) = back.split_first().unwrap_or((&0, &[]));
        let changed = [byte ^ 1, byte.wrapping_add(2), byte ^ 0x80].map(|byte| [front, &[byte], rest].concat());
        let resized = [front.to_vec(), [front, rest].concat(), [front, &[0xFF; 4], back].concat()];
        for bytes in changed.into_iter().chain(resized).map(Bytes::from) {
            match read(bytes.clone()) {
                Ok((_, rebuilt)) => assert_eq!(rebuilt, bytes),
                Err(violation) => assert!(violation.offset().is_some_and(|at| at <= bytes.len()), "{violation}"),
            }
        }
    }
    read(valid).unwrap().0
}

type Entry = fn(BigUint, BigUint) -> BigUint;

/// The arguments are the variant's name, and then an entry's position and two numbers for each call.
fn run(variants: &[(&str, &[Entry])]) {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (_, entries) = variants.iter().find(|(name, _)| *name == arguments[0]).unwrap();
    for call in arguments[1..].chunks(3) {
        let entry = entries[call[0].parse::<usize>().unwrap()];
        let result = || entry(call[1].parse().unwrap(), call[2].parse().unwrap());
        // The first call may fill a cache.
        println!("{}", result());
        let before = LIVE_BYTES.load(Relaxed);
        drop(result());
        assert_eq!(LIVE_BYTES.load(Relaxed), before, "memory leaked");
    }
}
