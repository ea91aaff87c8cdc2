//! The errors of one call of a macro.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use syn::Error;

#[derive(Default)]
pub(crate) struct Errors(Vec<Error>);

/// A moment, after which an error belongs to some piece of code.
#[derive(Clone, Copy)]
pub(crate) struct ErrorMark(usize);

impl Errors {
    pub(crate) fn push(&mut self, error: Error) {
        self.0.push(error);
    }

    pub(crate) fn first(&self) -> Option<&Error> {
        self.0.first()
    }

    pub(crate) fn mark(&self) -> ErrorMark {
        ErrorMark(self.0.len())
    }

    pub(crate) fn first_since(&self, mark: ErrorMark) -> Option<&Error> {
        self.0.get(mark.0)
    }

    pub(crate) fn any_since(&self, mark: ErrorMark) -> bool {
        self.0.len() > mark.0
    }

    /// For code that gets no twin, or one that fails to compile where it is used.
    pub(crate) fn forget_since(&mut self, mark: ErrorMark) {
        self.0.truncate(mark.0);
    }

    /// One for each cause.
    pub(crate) fn into_compile_errors(self) -> TokenStream {
        let mut seen = HashSet::new();
        let distinct = self.0.into_iter().filter(|error| seen.insert(error.to_string()));
        distinct.map(Error::into_compile_error).collect()
    }
}
