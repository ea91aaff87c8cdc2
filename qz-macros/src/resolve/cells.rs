//! Which types can change through a shared borrow.

use std::collections::HashSet;
use std::fs;

use super::index::Index;
use super::lookup::Target;
use super::records::{DefId, Kind, Namespace, ScopeId};
use crate::known::{self, KNOWN_CRATES, OUTPUT_CRATES, listed};
use crate::read::COMPILER;

impl Index {
    /// Whether a static can change.
    pub(crate) fn is_changing(&mut self, def: DefId) -> bool {
        let Kind::Static { is_mutable, paths } = self.defs[def].kind.clone() else { return false };
        is_mutable || self.holds(self.defs[def].scope, &paths, known::is_cell, &mut Vec::new())
    }

    /// Whether one of `names` may be a lock or an atomic of the standard library, or hold one.
    pub(crate) fn may_hold_lock(&mut self, names: &HashSet<String>) -> bool {
        let mut locks = names.iter().filter(|name| known::is_lock(name)).peekable();
        let names_one = locks.peek().is_some();
        // A type parameter with this bound passes the probes, whatever it holds.
        names.contains("RefUnwindSafe")
            || locks.any(|name| !self.declares(name))
            || (names_one && names.contains("sync"))
            || (0..self.defs.len()).any(|def| {
                let item = &self.defs[def];
                matches!(item.kind, Kind::Data(_) | Kind::Alias { .. })
                    && (names_one || !self.scopes[item.scope].uses_qz)
                    && names.contains(&item.name)
                    && self.item_holds(def, known::is_lock, &mut Vec::new())
            })
    }

    /// Whether a crate that uses qz has an item or a variant of its own with this name.
    fn declares(&self, name: &str) -> bool {
        (0..self.defs.len()).any(|def| {
            self.scopes[self.defs[def].scope].uses_qz
                && (self.defs[def].name == name || self.variant(def, name).is_some())
        })
    }

    /// Whether all types that the twins will ever be given are made of this crate's own, and of those
    /// of known crates, with no lock among them. Only a test is sure to have no users.
    pub(crate) fn is_free_of_locks(&mut self) -> bool {
        *self.is_free_of_locks.get_or_insert_with(|| {
            let own = self.scopes.iter().filter(|scope| scope.uses_qz);
            let files: HashSet<_> = own.map(|scope| &scope.file.path).collect();
            let texts = files.iter().map(|path| fs::read_to_string(path).ok());
            let Some(texts) = texts.collect::<Option<Vec<_>>>() else { return false };
            let words = texts
                .iter()
                .flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
            let words: HashSet<_> = words.collect();
            let is_foreign = |word: &str| {
                COMPILER.externs.contains_key(word)
                    && ![KNOWN_CRATES, OUTPUT_CRATES, "log"].iter().any(|of| listed(of, word))
            };
            // The modules with locks in the standard library and in heapless, and a file out of sight.
            let may_bring_one = |word: &&str| {
                listed("sync mpmc pool include", word)
                    || (known::is_cell(word) && words.contains("unsafe"))
                    || is_foreign(word)
            };
            COMPILER.cfgs.contains("test") && !words.iter().any(may_bring_one)
        })
    }

    fn holds(
        &mut self,
        scope: ScopeId,
        paths: &[Vec<String>],
        test: fn(&str) -> bool,
        seen: &mut Vec<DefId>,
    ) -> bool {
        paths.iter().any(|path| match self.resolve(scope, path, Namespace::Types).0 {
            Target::External(names) => names.last().is_some_and(|name| test(name)),
            Target::Item(def) => self.item_holds(def, test, seen),
            _ => false,
        })
    }

    fn item_holds(&mut self, def: DefId, test: fn(&str) -> bool, seen: &mut Vec<DefId>) -> bool {
        let paths = match &self.defs[def].kind {
            _ if seen.contains(&def) => return false,
            Kind::Data(data) => data.fields.iter().flat_map(|(_, paths)| paths.clone()).collect(),
            Kind::Alias { paths, .. } => paths.clone(),
            _ => return false,
        };
        seen.push(def);
        self.holds(self.defs[def].scope, &paths, test, seen)
    }
}
