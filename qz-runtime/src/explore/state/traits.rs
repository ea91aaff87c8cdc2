//! Taking a value of the program apart, and putting it together again.

use super::saver::{Names, Saver};
use crate::explore::entry_points::refuse;
use crate::explore::unwinding::without_destructors;
use crate::path::Value;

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

impl Saver {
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

    /// Puts `state` back as it was saved.
    pub(crate) fn restore(&self, state: &mut dyn State) {
        without_destructors(|| state.restore(&mut Loader::new(self)));
    }

    /// The path to each float of `state`, such as `state.filter.0`.
    pub(crate) fn float_names(state: &dyn State) -> Vec<String> {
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
    pub(crate) fn new(saved: &'a Saver) -> Self {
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
        refuse("moving a reference within a merged state")
    }

    #[inline]
    pub(crate) fn float(&mut self) -> Value {
        *self.floats.next().expect("a state is read as it was saved")
    }
}
