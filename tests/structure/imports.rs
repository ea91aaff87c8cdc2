//! Which file uses which: cycles, and the order of layers.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use syn::visit::{self, Visit};

use crate::tokens::{is_quotation, is_test_only, paths_in, segments};
use crate::tree::{Definition, Tree};

/// For a file, the other files whose names it uses, with those names.
pub struct Imports(BTreeMap<String, BTreeMap<String, BTreeSet<String>>>);

impl Imports {
    /// Without what parent modules only re-export.
    pub fn used(tree: &Tree) -> Self {
        Self::new(tree, false)
    }

    pub fn used_or_exported(tree: &Tree) -> Self {
        Self::new(tree, true)
    }

    fn new(tree: &Tree, counts_exports: bool) -> Self {
        let mut imports = Imports(BTreeMap::new());
        for (id, module) in tree.modules.iter().enumerate() {
            let mut uses = Uses { tree, module: id, variables: BTreeSet::new(), found: Vec::new() };
            module.items.iter().for_each(|item| uses.visit_item(item));
            for import in &module.imports {
                if counts_exports || !import.is_export || !tree.is_parent(&module.file) {
                    uses.found.extend(tree.resolve(id, &import.path));
                }
            }
            let edges = imports.0.entry(module.file.clone()).or_default();
            for used in uses.found.into_iter().filter(|used| tree.file_of(used) != module.file) {
                edges.entry(tree.file_of(&used).to_owned()).or_default().insert(used.1);
            }
        }
        imports
    }

    fn describe(&self, from: &str, to: &str) -> String {
        let names = Vec::from_iter(self.0[from][to].iter().map(String::as_str));
        format!("{from} -> {to} ({})", names.join(", "))
    }

    /// A shortest cycle through each import that lies on one, shortest first.
    pub fn cycles(&self) -> Vec<String> {
        let mut cycles = BTreeSet::new();
        for (from, to) in self.edges() {
            if let Some(mut files) = self.route(to, from) {
                let first = (0..files.len()).min_by_key(|&i| files[i]).unwrap();
                files.rotate_left(first);
                cycles.insert((files.len(), files));
            }
        }
        let describe = |(length, files): (usize, Vec<&str>)| {
            let steps = (0..length).map(|i| self.describe(files[i], files[(i + 1) % length]));
            Vec::from_iter(steps).join("; ")
        };
        cycles.into_iter().map(describe).collect()
    }

    fn edges(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(from, edges)| edges.keys().map(|to| (from.as_str(), to.as_str())))
    }

    fn route<'a>(&'a self, from: &'a str, to: &str) -> Option<Vec<&'a str>> {
        let (mut routes, mut seen) = (VecDeque::from([vec![from]]), BTreeSet::from([from]));
        while let Some(route) = routes.pop_front() {
            let last = route[route.len() - 1];
            if last == to {
                return Some(route);
            }
            let next = self.0[last].keys().filter(|next| seen.insert(next.as_str()));
            routes.extend(next.map(|next| [&route[..], &[next.as_str()]].concat()));
        }
        None
    }

    /// The imports from a later layer, and the files in none. `lib.rs` comes after them all.
    pub fn against_order(&self, layers: &[&str]) -> Vec<String> {
        let rank = |file: &str| {
            let top = file.split(['/', '.']).next();
            layers.iter().chain(&["lib"]).position(|layer| Some(*layer) == top)
        };
        let unlisted = self.0.keys().filter(|file| rank(file).is_none());
        let upward =
            self.edges().filter(|(from, to)| rank(from).is_some() && rank(from) < rank(to));
        let unlisted = unlisted.map(|file| format!("{file} is in no listed layer"));
        unlisted.chain(upward.map(|(from, to)| self.describe(from, to))).collect()
    }
}

/// Finds the items that a module's code names.
struct Uses<'a> {
    tree: &'a Tree,
    module: usize,
    /// Bound so far in the current function, where they hide items.
    variables: BTreeSet<String>,
    found: Vec<Definition>,
}

impl Uses<'_> {
    fn note(&mut self, path: &[String], is_macro: bool) {
        if is_macro {
            self.found.extend(self.tree.resolve_macro(self.module, path));
        } else if path.len() > 1 || !self.variables.contains(&path[0]) {
            self.found.extend(self.tree.resolve(self.module, path));
        }
    }
}

impl Visit<'_> for Uses<'_> {
    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        if !is_test_only(item) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.variables.clear();
        visit::visit_signature(self, signature);
    }

    /// The value comes first: `let sum = sum(x)` calls the function.
    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|value| self.visit_local_init(value));
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        // A constant or a unit struct looks the same, and the compiler's lints tell them by case.
        let name = pattern.ident.to_string();
        if name.starts_with(char::is_uppercase) {
            self.note(&[name], false);
        } else {
            self.variables.insert(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.note(&segments(path), false);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let name = segments(&call.path);
        self.note(&name, true);
        if !is_quotation(&name) {
            for (path, is_macro) in paths_in(call.tokens.clone()) {
                self.note(&path, is_macro);
            }
        }
    }
}
