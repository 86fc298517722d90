//! The shared box that holds a recursive field.

use crate::loan::{self, LENT};
use crate::stack;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicUsize, fence};

/// A reference-counted box, like an `Arc` with no weak references, that can be nested to any depth.
///
/// Dropping, comparing, hashing and printing never overflow the stack. Only cloning a box and dropping one that has
/// other owners pay for an atomic operation.
///
/// ```
/// use datatt::Shared;
///
/// let mut first = Shared::new(1);
/// let second = first.clone();
/// *Shared::make_mut(&mut first) += 1;
/// assert_eq!((*first, *second), (2, 1));
/// ```
pub struct Shared<T> {
    /// Points to a `Box<Node<T>>` with one count for this owner, to a `&'static Constant<T>`, or to a loan.
    node: NonNull<Node<T>>,
    owns: PhantomData<T>,
}

#[repr(C)]
struct Node<T> {
    count: AtomicUsize,
    value: T,
}

/// A node in static memory, with the layout of one on the heap.
///
/// It is written as a plain aggregate so that `const { &Constant(..) }` is accepted for a generic type too.
#[repr(C)]
pub struct Constant<T>(pub Immortal, pub T);

/// The count of a [`Constant`], which no node on the heap can have while it is owned.
#[repr(usize)]
pub enum Immortal {
    /// The only value.
    Count = 0,
}

// SAFETY: as for `Arc`: the count is atomic, any owner may read the value, and the last one may take it.
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: a reference can be cloned into an owner, so it needs the same bounds.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

impl<T> Shared<T> {
    /// Boxes a value.
    #[inline]
    pub fn new(value: T) -> Self {
        Self::from_box(Box::new(Node { count: AtomicUsize::new(1), value }))
    }

    /// A box that needs no allocation and no counting, and is never unique.
    #[doc(hidden)]
    #[inline]
    pub const fn constant(constant: &'static Constant<T>) -> Self {
        Self { node: NonNull::from_ref(constant).cast(), owns: PhantomData }
    }

    /// A box with no value, which keeps some bytes alive and is never unique.
    ///
    /// # Safety
    /// Its value must not be asked for, except by [`Shared::get_mut`].
    pub(crate) unsafe fn holding(bytes: bytes::Bytes) -> Self {
        Self { node: loan::open(bytes).cast(), owns: PhantomData }
    }

    /// The bytes of a box that [`Shared::holding`] made.
    pub(crate) fn held(this: &Self) -> Option<&bytes::Bytes> {
        // SAFETY: only a loan has that bit, and this is one of its owners.
        (this.count().load(Relaxed) & LENT != 0).then(|| unsafe { loan::bytes(this.node.cast()) })?
    }

    #[inline]
    fn from_box(node: Box<Node<T>>) -> Self {
        Self { node: NonNull::from(Box::leak(node)), owns: PhantomData }
    }

    #[inline]
    fn count(&self) -> &AtomicUsize {
        // SAFETY: the node outlives its owners. A constant may lie in read-only memory, where a relaxed load is
        // allowed, and every other operation comes after such a load has ruled a constant out.
        unsafe { &(*self.node.as_ptr()).count }
    }

    /// Whether this is the only owner.
    #[inline]
    pub fn is_unique(this: &Self) -> bool {
        let unique = this.count().load(Relaxed) == 1;
        if unique {
            // Pairs with the release in `drop`: all that former owners did with the value is over.
            fence(Acquire);
        }
        unique
    }

    /// Asks the processor to start loading the node, where it has a way to be asked.
    #[doc(hidden)]
    #[inline(always)]
    pub fn prefetch(this: &Self) {
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        for offset in [0, size_of::<Node<T>>().min(64) - 1] {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: every x86-64 processor has the instruction, and it is only a hint.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(this.node.as_ptr().cast::<i8>().wrapping_add(offset)) };
        }
        #[cfg(not(all(target_arch = "x86_64", not(miri))))]
        let _ = this;
    }

    /// Whether two boxes are the same allocation.
    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.node == other.node
    }

    /// The value to change in place, if this is the only owner.
    #[inline]
    pub fn get_mut(this: &mut Self) -> Option<&mut T> {
        // SAFETY: the only owner is borrowed exclusively, so nothing else can reach the value.
        Self::is_unique(this).then(|| unsafe { &mut (*this.node.as_ptr()).value })
    }
}

impl<T: Clone> Shared<T> {
    /// The value to change in place. It is cloned first if it has other owners.
    #[inline]
    pub fn make_mut(this: &mut Self) -> &mut T {
        if !Self::is_unique(this) {
            *this = Self::new(T::clone(this));
        }
        // SAFETY: as in `get_mut`, since a new box is unique.
        unsafe { &mut (*this.node.as_ptr()).value }
    }

    /// The value: moved out if this is the only owner, and cloned otherwise.
    #[inline]
    pub fn into_inner(this: Self) -> T {
        Self::take(this).0
    }

    /// Like [`Shared::into_inner`], but keeps an allocation that falls free for another value.
    #[doc(hidden)]
    #[inline]
    pub fn take(this: Self) -> (T, Slot<T>) {
        if !Self::is_unique(&this) {
            return (T::clone(&this), Slot::empty());
        }
        let node = ManuallyDrop::new(this).node.as_ptr();
        // SAFETY: a unique node is a box, and its owner is forgotten. The slot never reads or drops the old value.
        unsafe { ((&raw const (*node).value).read(), Slot(Some(Box::from_raw(node.cast())))) }
    }
}

/// The allocation of a box whose value was moved out, or nothing.
pub struct Slot<T>(Option<Box<MaybeUninit<Node<T>>>>);

impl<T> Slot<T> {
    /// A slot with no allocation.
    #[inline]
    pub const fn empty() -> Self {
        Self(None)
    }

    /// Boxes a value, allocating only if the slot is empty.
    #[inline]
    pub fn fill(self, value: T) -> Shared<T> {
        self.fill_or(value, Shared::new)
    }

    /// Boxes a value here, or by `share` if the slot is empty.
    #[inline]
    pub fn fill_or(self, value: T, share: impl FnOnce(T) -> Shared<T>) -> Shared<T> {
        match self.0 {
            Some(memory) => Shared::from_box(Box::write(memory, Node { count: AtomicUsize::new(1), value })),
            None => share(value),
        }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the node outlives its owners, and is changed only through an exclusive borrow of its only owner.
        unsafe { &(*self.node.as_ptr()).value }
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        let is_counted = self.count().load(Relaxed) != Immortal::Count as usize;
        // Only leaked owners can bring the count this far, and carrying further would free a node in use.
        if is_counted && self.count().fetch_add(1, Relaxed) & (LENT >> 1) != 0 {
            std::process::abort();
        }
        Self { node: self.node, owns: PhantomData }
    }
}

impl<T> Drop for Shared<T> {
    /// This is small enough to be inlined everywhere, so what holds a box need never be in memory to be dropped.
    #[inline(always)]
    fn drop(&mut self) {
        if self.count().load(Relaxed) != Immortal::Count as usize {
            release(ManuallyDrop::new(Self { node: self.node, owns: PhantomData }));
        }
    }
}

/// Gives up a count of a node on the heap, or of a loan.
#[inline(never)]
fn release<T>(owner: ManuallyDrop<Shared<T>>) {
    let count = if owner.count().load(Relaxed) == 1 { 1 } else { owner.count().fetch_sub(1, Release) };
    if count == 1 {
        fence(Acquire);
        // SAFETY: this was the last owner of a node on the heap.
        let node = unsafe { Box::from_raw(owner.node.as_ptr()) };
        stack::guard(move || drop(node));
    } else if count == LENT + 1 {
        fence(Acquire);
        // SAFETY: this was the last owner of a loan.
        unsafe { loan::close(owner.node.cast()) };
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> AsRef<T> for Shared<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        stack::guard(|| **self == **other)
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: PartialOrd> PartialOrd for Shared<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        stack::guard(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Shared<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        stack::guard(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        stack::guard(|| T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::pretty::nested(&**self, formatter)
    }
}

impl<T: fmt::Display> fmt::Display for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        stack::guard(|| T::fmt(self, formatter))
    }
}
