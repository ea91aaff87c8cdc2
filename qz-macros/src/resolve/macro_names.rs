//! Which of a crate's own macros a call in annotated code may mean.

use syn::{Macro, Path};

use super::lookup::Target;
use super::macro_order::{MacroOrder, Sight, squeezed};
use super::records::{Namespace, Reach, ScopeId};
use super::resolver::Resolver;
use crate::known::{LITERAL_MACROS, LOGGING_MACROS, STANDARD_CRATES, listed};
use crate::read::{holds_unexpanded, is_unexpanded};
use crate::syntax::{last_name, path_span, rooted_segments, segments};

/// Imports that rename imports are followed this far.
const MOST_RENAMINGS: usize = 8;

impl Resolver<'_> {
    /// The rules of each of the crate's own macros that the call may mean. `None` if it is not
    /// even known to be another crate's macro of that name.
    pub(crate) fn own_rules(&mut self, call: &Macro) -> Option<Vec<String>> {
        if let Some(included) = self.included {
            let is_literal = listed(LITERAL_MACROS, &last_name(&call.path));
            if is_unexpanded(call) || (is_literal && holds_unexpanded(call.tokens.clone())) {
                return None;
            }
            if let Some(rules) = included.own_rules(&last_name(&call.path)) {
                let is_foreign = self.is_foreign_macro(&call.path);
                // A path that leads to none of the source's macros may lead to one of the host's.
                if is_foreign || call.path.get_ident().is_some() || !rules.is_empty() {
                    return Some(if is_foreign { Vec::new() } else { rules });
                }
            }
        }
        self.rules_for(&call.path)
    }

    /// The rules of each. `None` if the name is that of another crate's macro, imported in disguise.
    fn rules_for(&mut self, path: &Path) -> Option<Vec<String>> {
        let scope = self.at.scope;
        let name = segments(path).pop()?;
        let is_bare = path.get_ident().is_some();
        let mut rules = self.index.macros.get(&name).cloned().unwrap_or_default();
        if is_bare
            && !rules.is_empty()
            && let Some(sight) = self.sight(path)
        {
            if !sight.in_scope.is_empty() {
                return Some(sight.in_scope);
            }
            let is_imported = self
                .imports_named(scope, &name)
                .iter()
                .any(|(own, path)| !self.leads_out(*own, path));
            rules.retain(|text| is_imported || !sight.unexported.contains(&squeezed(text)));
            if self.is_foreign_macro(path) {
                rules.clear();
            }
        } else if !is_bare && self.is_foreign_macro(path) {
            return Some(Vec::new());
        }
        rules.extend(self.renamed_to(scope, &name, MOST_RENAMINGS)?);
        let mut seen = std::collections::HashSet::new();
        rules.retain(|text| seen.insert(squeezed(text)));
        Some(rules)
    }

    /// An included source sees what is in scope at its `include_source!`.
    fn sight(&mut self, path: &Path) -> Option<Sight> {
        let span = path_span(path);
        let (file, line) = match self.index.scopes[self.at.scope].included_root {
            Some(_) => self.index.call.clone()?,
            None => (span.local_file()?.canonicalize().ok()?, span.start().line),
        };
        let order = self.index.macro_order.get_or_insert_with(MacroOrder::read);
        order.sight(&last_name(path), &file, line)
    }

    /// Whether the path, or the import of a bare name, is seen to lead to a crate that is not ours.
    pub(crate) fn is_foreign_macro(&mut self, path: &Path) -> bool {
        let (scope, names) = (self.at.scope, rooted_segments(path));
        let [name] = &names[..] else { return self.leads_out(scope, &names) };
        let (around, module) = (self.index.ancestors(scope), self.index.module_of(scope));
        let mut imports = self.imports_named(scope, name);
        imports.retain(|(own, _)| around.contains(own) && self.index.module_of(*own) == module);
        // The standard library has functions and modules that are named like its macros.
        imports
            .iter()
            .any(|(own, path)| self.leads_out(*own, path) && !listed(STANDARD_CRATES, &path[0]))
    }

    fn leads_out(&mut self, scope: ScopeId, path: &[String]) -> bool {
        let [start @ .., _] = path else { return false };
        match self.index.resolve(scope, start, Namespace::Types).0 {
            Target::Module(module) => !self.index.scopes[module].uses_qz,
            Target::Unknown => start.first().is_some_and(|root| !listed("crate self super", root)),
            _ => true,
        }
    }

    /// The imports under `name` that `scope` may see, each with its own scope.
    fn imports_named(&self, scope: ScopeId, name: &str) -> Vec<(ScopeId, Vec<String>)> {
        let around = self.index.ancestors(scope);
        let scopes = self.index.scopes.iter().enumerate().filter(|(_, own)| own.uses_qz);
        let imports =
            scopes.flat_map(|(id, own)| own.imports.iter().map(move |import| (id, import)));
        let visible = imports.filter(|(id, import)| {
            import.name == name && (import.visibility != Reach::Private || around.contains(id))
        });
        visible.map(|(id, import)| (id, import.path.clone())).collect()
    }

    fn renamed_to(&mut self, scope: ScopeId, name: &str, depth: usize) -> Option<Vec<String>> {
        let mut rules = Vec::new();
        for (own, path) in self.imports_named(scope, name) {
            let Some(original) = path.last().filter(|&original| original != name) else { continue };
            if !self.leads_out(own, &path) {
                rules.extend(self.index.macros.get(original).cloned().unwrap_or_default());
                rules.extend(self.renamed_to(own, original, depth.checked_sub(1)?)?);
                continue;
            }
            let is_alike = [name, original].iter().all(|name| listed(LOGGING_MACROS, name));
            let is_no_macro = match self.index.resolve(own, &path, Namespace::Values).0 {
                // The standard library's macros lie at its root.
                Target::External(names) => {
                    names[0] == "libm" || (names.len() > 2 && listed(STANDARD_CRATES, &names[0]))
                }
                Target::Unknown => false,
                _ => true,
            };
            (is_alike || is_no_macro).then_some(())?;
        }
        Some(rules)
    }
}
