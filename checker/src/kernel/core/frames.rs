//! The values of the variables in scope, shared among the closures that capture them.

use super::{Index, Levels, Value};
use std::rc::Rc;

/// A value for each variable, and the levels of the definition being evaluated.
///
/// A typing context is the special case in which every value is the variable itself.
#[derive(Clone, Default)]
pub struct Frames {
    top: Option<Rc<Frame>>,
    size: usize,
    levels: Levels,
}

/// Values bound together, such as the arguments of one call.
struct Frame {
    values: Rc<[Value]>,
    /// The number of variables outside this frame.
    start: usize,
    outer: Option<Rc<Frame>>,
}

impl Frames {
    pub fn with_levels(levels: Levels) -> Frames {
        Frames { top: None, size: 0, levels }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    pub fn extend(&self, values: Rc<[Value]>) -> Frames {
        if values.is_empty() {
            return self.clone();
        }
        let size = self.size + values.len();
        let frame = Frame { values, start: self.size, outer: self.top.clone() };
        Frames { top: Some(Rc::new(frame)), size, levels: self.levels.clone() }
    }

    pub fn push(&self, value: Value) -> Frames {
        self.extend(Rc::new([value]))
    }

    pub fn get(&self, index: Index) -> Option<&Value> {
        if index.0 < self.size { self.at_depth(self.size - 1 - index.0) } else { None }
    }

    /// The variable that has `depth` others outside it.
    pub fn at_depth(&self, depth: usize) -> Option<&Value> {
        let frame = self.frame_at(depth)?;
        Some(&frame.values[depth - frame.start])
    }

    fn frame_at(&self, depth: usize) -> Option<&Rc<Frame>> {
        if depth >= self.size {
            return None;
        }
        let mut next = &self.top;
        while let Some(frame) = next {
            if frame.start <= depth {
                return Some(frame);
            }
            next = &frame.outer;
        }
        None
    }

    /// The outermost `size` variables.
    pub fn truncate(&self, size: usize) -> Frames {
        let size = size.min(self.size);
        let top = size.checked_sub(1).and_then(|last| self.frame_at(last)).cloned();
        Frames { top, size, levels: self.levels.clone() }
    }

    /// Whether `longer` starts with the very same values.
    pub fn is_prefix_of(&self, longer: &Frames) -> bool {
        let prefix = longer.truncate(self.size);
        match (&self.top, &prefix.top) {
            _ if prefix.size != self.size => false,
            (Some(mine), Some(theirs)) if Rc::ptr_eq(mine, theirs) => true,
            _ => self.values().iter().zip(prefix.values()).all(|(mine, theirs)| mine.is(&theirs)),
        }
    }

    /// From the outermost to the innermost.
    pub fn values(&self) -> Vec<Value> {
        let mut values = Vec::with_capacity(self.size);
        let (mut next, mut end) = (&self.top, self.size);
        while let Some(frame) = next {
            values.extend(frame.values[..end - frame.start].iter().rev().cloned());
            (next, end) = (&frame.outer, frame.start);
        }
        values.reverse();
        values
    }
}
