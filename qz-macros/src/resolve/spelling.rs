//! How to write, in one scope, the path to something declared in another.

use super::index::Index;
use super::lookup::Target;
use super::records::{DefId, Namespace, Reach, ScopeId};
use crate::known::{self, PRELUDE, listed};
use crate::read::COMPILER;
use crate::syntax::twin_name;

/// Re-exports are followed this far, as globs may go round in circles.
const MOST_REEXPORTS: usize = 4;

impl Index {
    /// The path that leads from `from` to the scope `to`, if no private module is in the way.
    pub(crate) fn route(&self, from: ScopeId, to: ScopeId) -> Option<Vec<String>> {
        let (up, down) = (self.ancestors(from), self.ancestors(to));
        let common = down.iter().position(|scope| up.contains(scope));
        let mut route = match common.map(|position| down[position]) {
            None if self.scopes[to].in_dependency => vec![String::new()],
            None => return None,
            Some(common) => {
                let left = up.iter().take_while(|&&scope| scope != common);
                let levels = left.filter(|&&scope| self.scopes[scope].name.is_some()).count();
                match (levels, self.scopes[common].name.is_some()) {
                    (0, false) => Vec::new(),
                    (_, false) => return None,
                    (0, true) => vec!["self".to_owned()],
                    (_, true) => vec!["super".to_owned(); levels],
                }
            }
        };
        let steps = down[..common.unwrap_or(down.len())].iter().rev();
        for (depth, scope) in steps.map(|&id| &self.scopes[id]).enumerate() {
            let reachable = match scope.visibility {
                Reach::Public => true,
                Reach::Crate => common.is_some(),
                Reach::Parent => common.is_some() && depth <= 1,
                Reach::Private => common.is_some() && depth == 0,
            };
            route.push(scope.name.clone().filter(|_| reachable)?);
        }
        Some(route)
    }

    /// The path from `from` to the twin of `def`: in its own module, or in one that re-exports it.
    pub(crate) fn twin_path(&mut self, from: ScopeId, def: DefId) -> Option<Vec<String>> {
        let (home, name) = (self.defs[def].scope, self.defs[def].name.clone());
        let twin = vec![twin_name(&name)];
        if self.module_of(home) == self.module_of(from) && self.ancestors(from).contains(&home) {
            return Some(twin);
        }
        if let Some(route) = self.route(from, home) {
            return Some([route, twin].concat());
        }
        (0..self.scopes.len()).find_map(|scope| {
            let route = self.route(from, scope)?;
            self.exports_twin(scope, def, MOST_REEXPORTS).then(|| [route, twin.clone()].concat())
        })
    }

    /// Whether the module in which `path` ends exports the twin of `def`.
    pub(crate) fn module_exports_twin(
        &mut self,
        scope: ScopeId,
        path: &[String],
        def: DefId,
    ) -> bool {
        matches!(self.resolve(scope, &path[..path.len() - 1], Namespace::Types).0,
            Target::Module(module) if self.exports_twin(module, def, MOST_REEXPORTS))
    }

    /// Globs export twins, and so do annotated `use` items.
    fn exports_twin(&mut self, scope: ScopeId, def: DefId, depth: usize) -> bool {
        if self.defs[def].scope == scope {
            return true;
        }
        let imports = self.scopes[scope].imports.clone();
        let mut public = imports.iter().filter(|import| import.visibility != Reach::Private);
        public.any(|import| {
            let through = match import.path.split_last() {
                _ if depth == 0 || !self.scopes[scope].uses_qz => return false,
                _ if import.name == "*" => &import.path[..],
                Some((last, module)) if import.annotated && *last == self.defs[def].name => module,
                _ => return false,
            };
            matches!(self.resolve(scope, through, Namespace::Types).0,
                Target::Module(module) if self.exports_twin(module, def, depth - 1))
        })
    }

    /// Whether a module, a crate or a type has the name of the function `def`, here or where the parent
    /// module imports it, so that the name cannot also hold `eval`.
    pub(crate) fn name_is_taken(&self, def: DefId) -> bool {
        let (scope, name) = (self.defs[def].scope, &self.defs[def].name);
        let mut imports = self.scopes[scope].imports.iter();
        known::is_float(name)
            || known::is_discrete(name)
            || self.declared(scope, name, Namespace::Types).is_some()
            || self.is_exported_namesake(def)
            || imports.any(|import| {
                (import.path.len() > 1 && import.path[0] == *name) || import.name == *name
            })
    }

    /// As in `mod svpwm; pub use svpwm::svpwm;`.
    pub(crate) fn is_exported_namesake(&self, def: DefId) -> bool {
        let (scope, name) = (&self.scopes[self.defs[def].scope], &self.defs[def].name);
        let mut imports = scope.parent.iter().flat_map(|&parent| &self.scopes[parent].imports);
        scope.name.as_ref() == Some(name)
            && imports.any(|import| match import.name.as_str() {
                "*" => import.path.last() == Some(name),
                imported => imported == name,
            })
    }

    /// What to write in `to` for the first segment of `path`, which is written in `from`.
    pub(crate) fn respell(
        &mut self,
        from: ScopeId,
        to: ScopeId,
        path: &[String],
    ) -> Option<Vec<String>> {
        if path[0] == "crate" {
            let root = self.crate_root(from, path.get(1));
            return self.route(to, root);
        }
        let name = [path[0].clone()];
        let space = [Namespace::Types, Namespace::Values]
            .into_iter()
            .find(|&space| self.resolve(from, &name, space).0 != Target::Unknown);
        let Some(space) = space else { return (from == to).then(|| name.to_vec()) };
        let target = self.resolve(from, &name, space).0;
        if self.resolve(to, &name, space).0 == target {
            return Some(name.to_vec());
        }
        match target {
            Target::Module(module) => self.route(to, module),
            Target::Item(def) => self.original_path(to, def, space),
            Target::Primitive(name) => Some(vec![name]),
            Target::External(names) if listed(PRELUDE, &name[0]) && names.len() == 2 => {
                Some(name.to_vec())
            }
            Target::External(mut names) if listed(known::KNOWN_CRATES, &names[0]) => {
                names[0] = match names[0].as_str() {
                    // Only a crate's own root can declare `alloc`.
                    "alloc" if self.scopes[to].included_root.is_some() => "std",
                    name => COMPILER.name_of(name),
                }
                .to_owned();
                Some([vec![String::new()], names].concat())
            }
            _ => None,
        }
    }

    /// The path from `from` to `def` itself.
    pub(crate) fn original_path(
        &mut self,
        from: ScopeId,
        def: DefId,
        space: Namespace,
    ) -> Option<Vec<String>> {
        let item = &self.defs[def];
        if item.visibility == Reach::Private && !self.ancestors(from).contains(&item.scope) {
            return None;
        }
        let name = vec![item.name.clone()];
        self.ancestors(item.scope).into_iter().find_map(|scope| {
            let path = [self.route(from, scope)?, name.clone()].concat();
            (self.resolve(from, &path, space).0 == Target::Item(def)).then_some(path)
        })
    }
}
