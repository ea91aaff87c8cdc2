//! The index inside an editor's language server.
//!
//! One process serves every crate, while their files change. It expands items in any order, from
//! text that may not be saved, and need not say where they are.

use std::collections::HashMap;
use std::path::PathBuf;

use proc_macro2::TokenStream;

use super::call_site::CallSite;
use super::collect::words_after_attributes;
use super::index::Index;
use super::records::{Annotated, ScopeId};
use crate::read::{Package, ReadFiles};

#[derive(Default)]
pub(crate) struct Editor {
    /// By the files that may be its root.
    crates: HashMap<Vec<PathBuf>, SavedCrate>,
    /// A copy for the current call, so that what the call adds to it does not last.
    current: Index,
}

struct SavedCrate {
    index: Index,
    files: ReadFiles,
}

impl Editor {
    /// The scope of a call on `code`, which has this `key`.
    pub(crate) fn locate(
        &mut self,
        call: &CallSite,
        key: &str,
        code: &TokenStream,
    ) -> (&mut Index, ScopeId) {
        let mut saved = self.saved(call.package.iter().flat_map(Package::roots).collect());
        if let Some(file) = call.file.as_ref().filter(|file| !saved.files.contains(file)) {
            saved = self.saved(vec![file.clone()]);
        }
        self.current = saved.index.clone();
        let index = &mut self.current;
        // In an empty crate every name is left to the editor's own resolution.
        let scope =
            scope_of(index, call, key, code).unwrap_or_else(|| index.add_own_root(PathBuf::new()));
        (index, scope)
    }

    /// Reads the crate again only if a file of it has changed.
    fn saved(&mut self, roots: Vec<PathBuf>) -> &SavedCrate {
        if self.crates.get(&roots).is_none_or(|saved| !saved.files.are_unchanged()) {
            let mut index = Index::default();
            roots.iter().for_each(|root| _ = index.add_own_root(root.clone()));
            let files = std::mem::take(&mut index.files);
            self.crates.insert(roots.clone(), SavedCrate { index, files });
        }
        &self.crates[&roots]
    }
}

/// That of the saved item which is most like `code`, or else the one at the call's place.
fn scope_of(index: &Index, call: &CallSite, key: &str, code: &TokenStream) -> Option<ScopeId> {
    let at_place = call.file.iter().flat_map(|file| index.innermost(file, call.position));
    let (at_place, words) = (Vec::from_iter(at_place), words_after_attributes(code.clone()));
    let likeness = |item: &Annotated| {
        let is_in_file = call.file.as_ref() == Some(&index.file_of(item.scope).path);
        let differences = words.symmetric_difference(&item.words).count();
        (is_in_file, std::cmp::Reverse(differences), at_place.contains(&item.scope))
    };
    let namesakes = index.annotated.iter().filter(|item| item.key == key);
    let Some(best) = namesakes.clone().map(likeness).max() else {
        return at_place.first().copied();
    };
    let mut scopes = namesakes.filter(|item| likeness(item) == best).map(|item| item.scope);
    let first = scopes.next()?;
    scopes.all(|other| other == first).then_some(first)
}
