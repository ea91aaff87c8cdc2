//! All that is in scope at some place, with or without a name. A trait's methods need no more.

use super::{DefId, Index, Namespace, Reach, ScopeId, Target};
use crate::known::listed;

/// Globs are followed this far, as they may go round in circles.
const MOST_GLOBS: usize = 4;

impl Index {
    pub(super) fn all_in_sight(&mut self, scope: ScopeId) -> Vec<Target> {
        let (module, mut targets) = (self.module_of(scope), Vec::new());
        let blocks = self.ancestors(scope).into_iter().take_while(|&id| id != module);
        blocks.chain([module]).for_each(|id| self.list(id, scope, MOST_GLOBS, &mut targets));
        targets
    }

    /// Whether the trait `def` is in scope, or a macro that names it may have imported it.
    pub(crate) fn may_be_in_sight(&mut self, scope: ScopeId, def: DefId) -> bool {
        (self.is_in_doubt(scope) && self.unseen_words.contains(&self.defs[def].name))
            || self.all_in_sight(scope).contains(&Target::Item(def))
    }

    /// Adds all that `scope` declares or imports, in the firmware's build, as seen from `viewer`.
    fn list(&mut self, scope: ScopeId, viewer: ScopeId, depth: usize, targets: &mut Vec<Target>) {
        self.read(scope);
        let sees_private = self.ancestors(viewer).contains(&scope);
        let is_visible = |visibility| sees_private || visibility != Reach::Private;
        let own = &self.scopes[scope];
        let defs = own.defs.iter().filter(|&&def| is_visible(self.defs[def].visibility));
        let mut found: Vec<_> = defs.map(|&def| Target::Item(def)).collect();
        let imports = own.imports.iter().chain(&own.firmware_imports);
        let imports: Vec<_> =
            imports.filter(|import| is_visible(import.visibility)).cloned().collect();
        for import in imports {
            match self.resolve(scope, &import.path, Namespace::Types).0 {
                Target::Module(module) if import.name == "*" && depth > 0 => {
                    self.list(module, viewer, depth - 1, targets);
                }
                Target::External(names) if import.name == "*" => {
                    found.push(Target::External([names, vec![import.name]].concat()));
                }
                // A crate that only the firmware's own build depends on.
                Target::Unknown if !listed("crate self super", &import.path[0]) => {
                    found.push(Target::External(import.path));
                }
                target => found.push(target),
            }
        }
        found.retain(|target| !targets.contains(target));
        targets.extend(found);
    }
}
