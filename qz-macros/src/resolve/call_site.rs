//! Finds the scope that a macro was called in.
//!
//! A place in a file can stand for several scopes: the file may be two modules, or the place be in a
//! `macro_rules` that two modules call. The compiler expands them in order, so each call takes the
//! next. The confirmations in a twin catch it if that was wrong.

use std::collections::HashMap;
use std::path::PathBuf;

use super::index::Index;
use super::records::{LineAndColumn, ScopeId};
use crate::read::{COMPILER, Package};

/// Where a macro is called.
pub(crate) struct CallSite {
    pub(crate) file: Option<PathBuf>,
    pub(crate) position: LineAndColumn,
    /// Set in an editor.
    pub(crate) package: Option<Package>,
}

impl CallSite {
    /// The path of the runtime, where only the manifest tells it.
    pub(crate) fn renamed_runtime(&self) -> Option<syn::Path> {
        syn::parse_str(&format!("::{}", self.package.as_ref()?.name_of_qz()?)).ok()
    }
}

/// The index of the crate that is being compiled, and the calls that it has made so far.
#[derive(Default)]
pub(crate) struct Compilation {
    index: Index,
    /// How often each place has called us for an item of each key.
    calls: HashMap<(PathBuf, LineAndColumn, String), usize>,
}

impl Compilation {
    /// The scope of a call on the item with this [`item_key`](super::item_key).
    pub(crate) fn locate(&mut self, call: &CallSite, key: &str) -> (&mut Index, ScopeId) {
        // With no root, each file is read as a crate of its own.
        if !COMPILER.is_present && COMPILER.root.is_none() {
            *self = Compilation::default();
        }
        let (file, at) = (call.file.clone(), call.position);
        self.index.call = file.clone().map(|file| (file, at.0));
        if self.index.scopes.is_empty() {
            self.index.add_own_root(COMPILER.root.clone().or(file.clone()).unwrap_or_default());
        }
        let file = file.unwrap_or_default();
        let mut candidates = self.index.innermost(&file, at);
        if candidates.is_empty() {
            let root = self.index.add_own_root(file.clone());
            candidates = self.index.innermost(&file, at);
            candidates.extend(candidates.is_empty().then_some(root));
        }
        let is_in_macro =
            self.index.macro_extents.iter().any(|(path, own)| own.holds(at) && *path == file);
        let made = self.index.made.iter().filter(|(made, _)| is_in_macro && made == key);
        let made: Vec<_> = made.map(|&(_, scope)| scope).collect();
        if !made.is_empty() {
            candidates = made;
        }
        self.index.is_place_guessed = is_in_macro || candidates.len() > 1;
        let earlier = self.calls.entry((file, at, key.to_owned())).or_default();
        *earlier += 1;
        (&mut self.index, candidates[(*earlier - 1) % candidates.len()])
    }
}
