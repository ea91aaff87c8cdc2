//! Program state, flattened so that paths can be compared, joined and restored.

use super::Value;
use super::unwinding::without_destructors;

/// A value that merge points can take apart and put together again.
///
/// `save` must write everything that can differ between two values of the type, so a type with
/// interior mutability is never a `State`. `restore` and `build` read what `save` wrote, in order.
#[diagnostic::on_unimplemented(
    message = "qz cannot merge paths over `{Self}`",
    label = "not a twin, nor a tuple, array, `Vec` or `Option` of twins",
    note = "put `#[abstract_eval]` on the type and pass its twin; \
            step a type of another crate with a plain `for` loop"
)]
pub trait State {
    /// Writes the discrete part and the floats.
    fn save(&self, to: &mut Saver);

    /// Overwrites `self` in place, keeping its references.
    fn restore(&mut self, from: &mut Loader<'_>);

    /// Makes a new value.
    fn build(from: &mut Loader<'_>) -> Self
    where
        Self: Sized;
}

/// A flattened state.
#[derive(Clone, Debug, Default)]
pub struct Saver {
    pub(super) words: Vec<u64>,
    pub(super) floats: Vec<Value>,
    pub(super) pins: Vec<usize>,
    /// Where each layout begins among the words.
    pub(super) layouts: Vec<usize>,
    /// Present only while a message needs the floats' names.
    names: Option<Names>,
}

#[derive(Clone, Debug, Default)]
struct Names {
    current: String,
    of_floats: Vec<String>,
}

impl Saver {
    /// Writes part of the discrete state. Paths merge only where all words agree.
    #[inline]
    pub fn word(&mut self, word: u64) {
        self.words.push(word);
    }

    /// Writes something that cannot be rebuilt, such as an address. A path that changes it stays
    /// apart.
    #[inline]
    pub fn pin(&mut self, pin: usize) {
        self.pins.push(pin);
    }

    /// Writes a field or an element, under the name by which messages refer to it.
    #[inline]
    pub fn part<T: State + ?Sized>(&mut self, name: impl std::fmt::Display, part: &T) {
        let Some(names) = &mut self.names else { return part.save(self) };
        let outer = names.current.len();
        names.current += &format!(".{name}");
        part.save(self);
        if let Some(names) = &mut self.names {
            names.current.truncate(outer);
        }
    }

    #[inline]
    pub(crate) fn float(&mut self, value: Value) {
        self.floats.push(value);
        if let Some(names) = &mut self.names {
            names.of_floats.push(names.current.clone());
        }
    }

    /// Puts `state` back as it was saved.
    pub(super) fn restore(&self, state: &mut dyn State) {
        without_destructors(|| state.restore(&mut Loader::new(self)));
    }

    pub(super) fn clear(&mut self) {
        self.words.clear();
        self.floats.clear();
        self.pins.clear();
        self.layouts.clear();
    }

    /// The path to each float of `state`, such as `state.filter.0`.
    pub(super) fn float_names(state: &dyn State) -> Vec<String> {
        let names = Names { current: "state".to_owned(), of_floats: Vec::new() };
        let mut saver = Saver { names: Some(names), ..Saver::default() };
        state.save(&mut saver);
        saver.names.map(|names| names.of_floats).unwrap_or_default()
    }
}

/// Reads a flattened state back. Pins are not read.
#[derive(Debug)]
pub struct Loader<'a> {
    words: std::slice::Iter<'a, u64>,
    floats: std::slice::Iter<'a, Value>,
}

impl<'a> Loader<'a> {
    pub(super) fn new(saved: &'a Saver) -> Self {
        Loader { words: saved.words.iter(), floats: saved.floats.iter() }
    }

    /// The next word.
    #[inline]
    pub fn word(&mut self) -> u64 {
        *self.words.next().expect("a state is read as it was saved")
    }

    /// For `build` of a pinned value: ends the analysis as `Unknown`.
    #[track_caller]
    pub fn pinned(&mut self) -> ! {
        super::refuse("moving a reference within a merged state")
    }

    #[inline]
    pub(crate) fn float(&mut self) -> Value {
        *self.floats.next().expect("a state is read as it was saved")
    }
}
