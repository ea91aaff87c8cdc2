//! What `x.sqrt()` means in code that has no `std`: the method of some trait in scope.

use super::{DefId, Index, Kind, Namespace, Reach, ScopeId, Target};
use crate::known::{self, KNOWN_CRATES, LIBM_CRATES, listed};

/// Globs are followed this far, as they may go round in circles.
const MOST_GLOBS: usize = 4;

/// Where the floats get a method from.
pub(crate) enum Supplier {
    /// A trait whose source is at hand, and the floats that it is seen to be implemented for.
    Trait(DefId, Vec<String>),
    /// A trait that calls `libm`.
    Libm,
    /// Nothing in sight, but this import cannot be looked into.
    Hidden(String),
    Nothing,
}

impl Index {
    /// Whether the code in `scope` is built without `std`, other than for its tests.
    pub(crate) fn is_no_std(&self, scope: ScopeId) -> bool {
        let around = self.ancestors(scope);
        around.last().is_some_and(|&root| self.scopes[root].is_no_std)
            && !around.iter().any(|&id| self.scopes[id].is_for_tests)
    }

    pub(crate) fn suppliers(&mut self, scope: ScopeId, method: &str) -> Vec<Supplier> {
        let (module, mut targets) = (self.module_of(scope), Vec::new());
        let blocks = self.ancestors(scope).into_iter().take_while(|&id| id != module);
        blocks.chain([module]).for_each(|id| self.list(id, scope, MOST_GLOBS, &mut targets));
        let (mut traits, mut other) = (Vec::new(), Supplier::Nothing);
        for target in targets {
            match target {
                Target::Item(def) => traits.extend(self.as_supplier(def, method)),
                Target::External(names) if is_libm_trait(&names) => other = Supplier::Libm,
                Target::External(names)
                    if !listed(KNOWN_CRATES, &names[0]) && matches!(other, Supplier::Nothing) =>
                {
                    other = Supplier::Hidden(names.join("::"));
                }
                _ => {}
            }
        }
        if traits.is_empty() { vec![other] } else { traits }
    }

    fn as_supplier(&mut self, def: DefId, method: &str) -> Option<Supplier> {
        self.as_trait(def)?.methods.iter().find(|(name, _)| name == method)?;
        let impls = self.impls_of_trait(def);
        let is_open =
            impls.is_empty() || impls.iter().any(|record| record.blanket_bounds.is_some());
        let mut floats = self.primitives_of(def);
        floats.retain(|name| known::is_float(name));
        (is_open || !floats.is_empty()).then_some(Supplier::Trait(def, floats))
    }

    /// The primitive type that `path` names, through any aliases.
    pub(crate) fn primitive(&mut self, mut scope: ScopeId, path: &[String]) -> Option<String> {
        let mut path = path.to_vec();
        for _ in 0..MOST_GLOBS {
            match self.resolve(scope, &path, Namespace::Types).0 {
                Target::Primitive(name) => return Some(name),
                Target::Item(def) => {
                    let Kind::Alias { paths, .. } = &self.defs[def].kind else { return None };
                    (scope, path) = (self.defs[def].scope, paths.first()?.clone());
                }
                _ => return None,
            }
        }
        None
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

fn is_libm_trait(names: &[String]) -> bool {
    listed(LIBM_CRATES, &names[0])
        && listed("* Float Real RealField ComplexField F32Ext F64Ext", &names[names.len() - 1])
}
