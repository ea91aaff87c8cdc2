//! Which of a crate's own macros a call in annotated code may mean.

use syn::Path;

use super::macro_scopes::{Sight, sight, squeezed};
use super::{Index, Namespace, Reach, ScopeId, Target};
use crate::known::{LOGGING_MACROS, STANDARD_CRATES, listed};
use crate::syntax::{path_span, segments};

/// Imports that rename imports are followed this far.
const MOST_RENAMINGS: usize = 8;

impl Index {
    /// The rules of each. `None` if the name is that of another crate's macro, imported in disguise.
    pub(crate) fn rules_for(&mut self, scope: ScopeId, path: &Path) -> Option<Vec<String>> {
        let name = segments(path).pop()?;
        let is_bare = path.get_ident().is_some();
        let mut rules = self.macros.get(&name).cloned().unwrap_or_default();
        if is_bare
            && !rules.is_empty()
            && let Some(sight) = self.sight(scope, path)
        {
            if !sight.in_scope.is_empty() {
                return Some(sight.in_scope);
            }
            let is_imported = self
                .imports_named(scope, &name)
                .iter()
                .any(|(own, path)| !self.leads_out(*own, path));
            rules.retain(|text| is_imported || !sight.unexported.contains(&squeezed(text)));
            if self.is_foreign_macro(scope, path) {
                rules.clear();
            }
        } else if !is_bare && self.is_foreign_macro(scope, path) {
            return Some(Vec::new());
        }
        rules.extend(self.renamed_to(scope, &name, MOST_RENAMINGS)?);
        let mut seen = std::collections::HashSet::new();
        rules.retain(|text| seen.insert(squeezed(text)));
        Some(rules)
    }

    /// An included source sees what is in scope at its `include_source!`.
    fn sight(&self, scope: ScopeId, path: &Path) -> Option<Sight> {
        let (file, line) = match self.scopes[scope].included_root {
            Some(_) => {
                (proc_macro::Span::call_site().local_file(), proc_macro::Span::call_site().line())
            }
            None => (path_span(path).local_file(), path_span(path).start().line),
        };
        sight(&segments(path).pop()?, &file?.canonicalize().ok()?, line)
    }

    /// Whether the path, or the import of a bare name, is seen to lead to a crate that is not ours.
    pub(crate) fn is_foreign_macro(&mut self, scope: ScopeId, path: &Path) -> bool {
        let names: Vec<_> =
            path.leading_colon.iter().map(|_| String::new()).chain(segments(path)).collect();
        let [name] = &names[..] else { return self.leads_out(scope, &names) };
        let (around, module) = (self.ancestors(scope), self.module_of(scope));
        let mut imports = self.imports_named(scope, name);
        imports.retain(|(own, _)| around.contains(own) && self.module_of(*own) == module);
        // The standard library has functions and modules that are named like its macros.
        imports
            .iter()
            .any(|(own, path)| self.leads_out(*own, path) && !listed(STANDARD_CRATES, &path[0]))
    }

    fn leads_out(&mut self, scope: ScopeId, path: &[String]) -> bool {
        let [start @ .., _] = path else { return false };
        match self.resolve(scope, start, Namespace::Types).0 {
            Target::Module(module) => !self.scopes[module].uses_qz,
            Target::Unknown => start.first().is_some_and(|root| !listed("crate self super", root)),
            _ => true,
        }
    }

    /// The imports under `name` that `scope` may see, each with its own scope.
    fn imports_named(&self, scope: ScopeId, name: &str) -> Vec<(ScopeId, Vec<String>)> {
        let around = self.ancestors(scope);
        let scopes = self.scopes.iter().enumerate().filter(|(_, own)| own.uses_qz);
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
                rules.extend(self.macros.get(original).cloned().unwrap_or_default());
                rules.extend(self.renamed_to(own, original, depth.checked_sub(1)?)?);
                continue;
            }
            let is_alike = [name, original].iter().all(|name| listed(LOGGING_MACROS, name));
            let is_no_macro = match self.resolve(own, &path, Namespace::Values).0 {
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
