//! A state as words and floats.

use crate::path::Value;

/// A flattened state.
#[derive(Clone, Debug, Default)]
pub struct Saver {
    pub(crate) words: Vec<u64>,
    pub(crate) floats: Vec<Value>,
    pub(crate) pins: Vec<usize>,
    /// Where each layout begins among the words.
    pub(super) layouts: Vec<usize>,
    /// Present only while a message needs the floats' names.
    pub(super) names: Option<Names>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    pub(super) current: String,
    pub(super) of_floats: Vec<String>,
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

    #[inline]
    pub(crate) fn float(&mut self, value: Value) {
        self.floats.push(value);
        if let Some(names) = &mut self.names {
            names.of_floats.push(names.current.clone());
        }
    }

    pub(crate) fn clear(&mut self) {
        self.words.clear();
        self.floats.clear();
        self.pins.clear();
        self.layouts.clear();
    }
}
