//! Walks an original value and its twin side by side.

use std::fmt::{Debug, Display, Write};

use crate::scalar::{Precision, Quad};

/// A longer list of arguments ends in a count of the rest.
const MOST_LISTED: usize = 16;

/// An original type that can be made from its twin, and compared with it.
pub trait Mirror<Twin>: Sized {
    /// The original of a twin whose floats are all constants. Unwinds, with no message, if a part
    /// of it is lent out.
    fn from_twin(twin: &Twin) -> Self;

    /// Visits all that both hold.
    fn pair(&self, twin: &Twin, pairs: &mut Pairs);
}

/// The first part in which two values differ.
pub(super) struct Difference {
    pub(super) part: String,
    pub(super) original: String,
    pub(super) twin: String,
}

enum Step {
    Field(&'static str),
    Element(usize),
}

/// What a walk over pairs of values has found.
#[derive(Default)]
pub struct Pairs {
    path: Vec<Step>,
    /// The first values of the original, as `name = value`, if they are wanted.
    listed: Option<Vec<String>>,
    pub(super) count: u64,
    pub(super) difference: Option<Difference>,
    pub(super) has_destructor: bool,
    /// The room in the original's growable sequences.
    pub(super) bytes: usize,
}

impl Pairs {
    pub(super) fn listing() -> Self {
        Pairs { listed: Some(Vec::new()), ..Pairs::default() }
    }

    pub(super) fn into_list(self) -> String {
        let listed = self.listed.unwrap_or_default();
        match self.count - listed.len() as u64 {
            0 => listed.join(", "),
            more => format!("{}, and {more} more", listed.join(", ")),
        }
    }

    /// Visits a field of both values.
    pub fn field<O: Mirror<T>, T>(&mut self, name: &'static str, original: &O, twin: &T) {
        self.within(name, |pairs| original.pair(twin, pairs));
    }

    pub(super) fn within(&mut self, name: &'static str, visit: impl FnOnce(&mut Self)) {
        self.path.push(Step::Field(name));
        visit(self);
        self.path.pop();
    }

    pub(crate) fn elements<'a, O: Mirror<T> + 'a, T: 'a>(
        &mut self,
        originals: impl ExactSizeIterator<Item = &'a O>,
        twins: impl ExactSizeIterator<Item = &'a T>,
    ) {
        if originals.len() != twins.len() {
            let lengths = [originals.len(), twins.len()].map(|count| format!("{count} elements"));
            return self.differ(&lengths[0], &lengths[1]);
        }
        for (index, (original, twin)) in originals.zip(twins).enumerate() {
            self.path.push(Step::Element(index));
            original.pair(twin, self);
            self.path.pop();
        }
    }

    pub(super) fn buffer<O>(&mut self, capacity: usize) {
        self.bytes += capacity * size_of::<O>();
    }

    /// Visits the variants of two enums, by name.
    pub fn variants(&mut self, original: &str, twin: &str) {
        self.leaf(original == twin, &original, &twin);
    }

    /// Notes whether dropping the original would run code of the user's.
    pub fn destructor(&mut self, has_one: bool) {
        self.has_destructor |= has_one;
    }

    pub(super) fn discrete<T: PartialEq + Debug + ?Sized>(&mut self, original: &T, twin: &T) {
        self.leaf(original == twin, &format_args!("{original:?}"), &format_args!("{twin:?}"));
    }

    /// Rust leaves open the bits of a NaN, and which zero `min` and `max` return. A twin that is a
    /// range forks here, and agrees on the path where it has the original's value.
    pub(super) fn float<F: Precision>(&mut self, original: F, twin: Quad<F>) {
        let agrees = self.difference.is_some()
            || if original.is_nan() { twin.is_nan() } else { twin == Quad::constant(original) };
        self.leaf(agrees, &format_args!("{original:?}"), &format_args!("{twin:?}"));
    }

    fn leaf(&mut self, agrees: bool, original: &dyn Display, twin: &dyn Display) {
        self.count += 1;
        if self.listed.as_ref().is_some_and(|listed| listed.len() < MOST_LISTED) {
            let line = format!("{} = {original}", self.name());
            self.listed.get_or_insert_default().push(line);
        }
        if !agrees {
            self.differ(original, twin);
        }
    }

    fn differ(&mut self, original: &dyn Display, twin: &dyn Display) {
        if self.difference.is_none() {
            let (original, twin) = (original.to_string(), twin.to_string());
            self.difference = Some(Difference { part: self.name(), original, twin });
        }
    }

    fn name(&self) -> String {
        let mut name = String::new();
        for step in &self.path {
            _ = match step {
                Step::Field(field) if name.is_empty() => write!(name, "{field}"),
                Step::Field(field) => write!(name, ".{field}"),
                Step::Element(index) => write!(name, "[{index}]"),
            };
        }
        name
    }
}
