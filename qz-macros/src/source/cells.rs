//! Which types can change through a shared borrow.

use std::collections::HashSet;

use super::{DefId, Index, Kind, Namespace, ScopeId, Target};
use crate::known;

impl Index {
    /// Whether a static can change.
    pub(crate) fn is_changing(&mut self, def: DefId) -> bool {
        let Kind::Static { is_mutable, paths } = self.defs[def].kind.clone() else { return false };
        is_mutable || self.holds(self.defs[def].scope, &paths, known::is_cell, &mut Vec::new())
    }

    /// Whether one of `names` may be a lock or an atomic of the standard library, or hold one.
    pub(crate) fn may_hold_lock(&mut self, names: &HashSet<String>) -> bool {
        // A type parameter with this bound passes the probes, whatever it holds.
        names.iter().any(|name| known::is_lock(name) || name == "RefUnwindSafe")
            || (0..self.defs.len()).any(|def| {
                let item = &self.defs[def];
                matches!(item.kind, Kind::Data(_) | Kind::Alias { .. })
                    && !self.scopes[item.scope].uses_qz
                    && names.contains(&item.name)
                    && self.item_holds(def, known::is_lock, &mut Vec::new())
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
