//! All that is in scope at some place, with or without a name. A trait's methods need no more.

use super::lookup::Target;
use super::records::{DefId, Namespace, Reach, ScopeId};
use super::resolver::Resolver;
use crate::known::listed;

/// Globs are followed this far, as they may go round in circles.
const MOST_GLOBS: usize = 4;

impl Resolver<'_> {
    /// The traits with twins that are in scope. Every function asks, so the last answer is kept.
    pub(crate) fn traits_in_scope(&mut self) -> Vec<DefId> {
        let key = |this: &Self| (this.at.scope, this.index.defs.len(), this.index.impls.len());
        match &self.index.last_traits {
            Some((last, traits)) if *last == key(self) => traits.clone(),
            _ => {
                let traits = self.index.twin_traits_in(self.at.scope);
                self.index.last_traits = Some((key(self), traits.clone()));
                traits
            }
        }
    }

    pub(super) fn all_in_sight(&mut self) -> Vec<Target> {
        let scope = self.at.scope;
        let (module, mut targets) = (self.index.module_of(scope), Vec::new());
        let blocks = self.index.ancestors(scope).into_iter().take_while(|&id| id != module);
        blocks.chain([module]).for_each(|id| self.list(id, scope, MOST_GLOBS, &mut targets));
        targets
    }

    /// Whether the trait `def` is in scope, or a macro that names it may have imported it.
    pub(crate) fn may_be_in_sight(&mut self, def: DefId) -> bool {
        (self.index.is_in_doubt(self.at.scope)
            && self.index.unseen_words.contains(&self.index.defs[def].name))
            || self.all_in_sight().contains(&Target::Item(def))
    }

    /// Adds all that `scope` declares or imports, in the firmware's build, as seen from `viewer`.
    fn list(&mut self, scope: ScopeId, viewer: ScopeId, depth: usize, targets: &mut Vec<Target>) {
        self.index.read(scope);
        let sees_private = self.index.ancestors(viewer).contains(&scope);
        let is_visible = |visibility| sees_private || visibility != Reach::Private;
        let own = &self.index.scopes[scope];
        let defs = own.defs.iter().filter(|&&def| is_visible(self.index.defs[def].visibility));
        let mut found: Vec<_> = defs.map(|&def| Target::Item(def)).collect();
        let imports = own.imports.iter().chain(&own.firmware_imports);
        let imports: Vec<_> =
            imports.filter(|import| is_visible(import.visibility)).cloned().collect();
        for import in imports {
            match self.index.resolve(scope, &import.path, Namespace::Types).0 {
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
