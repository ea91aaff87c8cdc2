//! What a path refers to.

use super::index::Index;
use super::records::{DefId, Kind, Namespace, Reach, ScopeId};
use crate::known::{self, KNOWN_CRATES, PRELUDE, STANDARD_CRATES, listed};
use crate::read::COMPILER;
use crate::syntax::is_capitalised;

#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    Module(ScopeId),
    Item(DefId),
    /// A variant that was imported by name.
    Variant(DefId, String),
    Primitive(String),
    /// A path into a crate whose source is not read, starting with that crate's own name.
    External(Vec<String>),
    /// A macro may have made it.
    Unknown,
}

/// Aliases are followed this far, as they may go round in circles.
const MOST_ALIASES: usize = 4;

/// The look-ups in progress, as imports may go round in circles.
type Trail = Vec<(ScopeId, String)>;

impl Index {
    /// The target of the longest start of `path` that goes through modules only, and its length.
    /// Any rest is an associated item or a variant. A first name that is empty stands for `::`.
    pub(crate) fn resolve(
        &mut self,
        scope: ScopeId,
        path: &[String],
        space: Namespace,
    ) -> (Target, usize) {
        self.walk(scope, path, space, &mut Trail::new())
    }

    /// The item that the whole of `path` names.
    pub(crate) fn type_item(&mut self, scope: ScopeId, path: &[String]) -> Option<DefId> {
        match self.resolve(scope, path, Namespace::Types) {
            (Target::Item(def), length) if length == path.len() => Some(def),
            _ => None,
        }
    }

    /// The primitive type that `path` names, through any aliases.
    pub(crate) fn primitive(&mut self, mut scope: ScopeId, path: &[String]) -> Option<String> {
        let mut path = path.to_vec();
        for _ in 0..MOST_ALIASES {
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

    fn walk(
        &mut self,
        scope: ScopeId,
        path: &[String],
        space: Namespace,
        trail: &mut Trail,
    ) -> (Target, usize) {
        let space_at = |length| if length == path.len() { space } else { Namespace::Types };
        let (mut target, mut length) = match path {
            [] => return (Target::Unknown, 0),
            [colons, name, ..] if colons.is_empty() => (self.external_crate(scope, name), 2),
            [name, rest @ ..] => (self.first(scope, name, rest.first(), space_at(1), trail), 1),
        };
        while let Some(name) = path.get(length) {
            let previous = &path[length - 1];
            target = match target {
                Target::Module(module) if name == "super" => self.parent_module(module),
                Target::Module(module) => {
                    let found = self.member(module, name, space_at(length + 1), module, trail);
                    found.unwrap_or_else(|| self.missing(module, name))
                }
                Target::External(ref names) if names.last().is_some_and(|n| is_capitalised(n)) => {
                    break;
                }
                Target::External(names) => external([names, vec![name.clone()]].concat()),
                // `f32::consts::PI`, after `use core::f32`.
                Target::Primitive(ref float) if name == "consts" => {
                    Target::External(vec!["core".to_owned(), float.clone(), name.clone()])
                }
                Target::Unknown if !is_capitalised(previous) => Target::Unknown,
                _ => break,
            };
            length += 1;
        }
        (target, length)
    }

    fn first(
        &mut self,
        scope: ScopeId,
        name: &str,
        next: Option<&String>,
        space: Namespace,
        trail: &mut Trail,
    ) -> Target {
        let module = self.module_of(scope);
        match name {
            "self" => return Target::Module(module),
            "super" => return self.parent_module(module),
            "crate" => return Target::Module(self.crate_root(scope, next)),
            _ => {}
        }
        let around = self.ancestors(scope);
        let around = &around[..=around.iter().position(|&id| id == module).unwrap_or(0)];
        if let Some(found) =
            around.iter().find_map(|&id| self.member(id, name, space, scope, trail))
        {
            return found;
        }
        if space == Namespace::Types && (known::is_float(name) || known::is_discrete(name)) {
            return Target::Primitive(name.to_owned());
        }
        if listed(PRELUDE, name) {
            return Target::External(vec!["std".to_owned(), name.to_owned()]);
        }
        // `extern crate nalgebra as na;` at the root names it everywhere.
        let root =
            self.scopes[scope].included_root.or(self.ancestors(scope).pop()).unwrap_or(scope);
        let renamed = self.scopes[root].imports.iter().find_map(|import| match &import.path[..] {
            [colons, original] if colons.is_empty() && import.name == name => {
                Some(original.clone())
            }
            _ => None,
        });
        if let Some(original) = renamed.filter(|_| space == Namespace::Types) {
            return self.external_crate(scope, &original);
        }
        let is_crate = COMPILER.externs.contains_key(name) || listed(KNOWN_CRATES, name);
        if space == Namespace::Types && is_crate {
            return self.external_crate(scope, name);
        }
        let guess = around.iter().find_map(|&id| self.guess(id, name, trail));
        match guess {
            Some(guess) => guess,
            None if self.scopes[scope].in_dependency => self.missing(module, name),
            None => Target::Unknown,
        }
    }

    /// What `crate` means. One included file may refer to the crate that includes it.
    pub(super) fn crate_root(&mut self, scope: ScopeId, next: Option<&String>) -> ScopeId {
        let outermost = self.ancestors(scope).pop().unwrap_or(scope);
        let Some(root) = self.scopes[scope].included_root else { return outermost };
        if self.is_in_included_root(root, next.map_or("", String::as_str)) {
            root
        } else {
            outermost
        }
    }

    /// Whether `crate::name`, in an included source, means something of that source.
    pub(crate) fn is_in_included_root(&self, root: ScopeId, name: &str) -> bool {
        let root = &self.scopes[root];
        root.file.is_crate_root()
            || root.defs.iter().any(|&def| self.defs[def].name == name)
            || root.imports.iter().any(|import| import.name == name && import.path[0] != "crate")
    }

    fn parent_module(&self, module: ScopeId) -> Target {
        let parent = self.scopes[module].parent;
        parent.map_or(Target::Unknown, |parent| Target::Module(self.module_of(parent)))
    }

    fn external_crate(&mut self, scope: ScopeId, name: &str) -> Target {
        let true_name = COMPILER.true_name(name);
        if name == "self" {
            return Target::Module(self.crate_root(scope, None));
        }
        let root = (!listed(KNOWN_CRATES, true_name)).then(|| self.dependency(name)).flatten();
        root.map_or_else(|| Target::External(vec![true_name.to_owned()]), Target::Module)
    }

    /// A name that `module` does not declare in plain sight.
    fn missing(&mut self, module: ScopeId, name: &str) -> Target {
        if let Some(guess) = self.guess(module, name, &mut Trail::new()) {
            guess
        } else if self.scopes[module].uses_qz {
            Target::Unknown
        } else {
            Target::External([self.module_path(module), vec![name.to_owned()]].concat())
        }
    }

    /// What `scope` declares or imports under `name`, as seen from `viewer`.
    fn member(
        &mut self,
        scope: ScopeId,
        name: &str,
        space: Namespace,
        viewer: ScopeId,
        trail: &mut Trail,
    ) -> Option<Target> {
        self.read(scope);
        let sees_private = self.ancestors(viewer).contains(&scope);
        if let Some(def) = self.declared(scope, name, space) {
            let visible = sees_private || self.defs[def].visibility != Reach::Private;
            return visible.then(|| match self.defs[def].kind {
                Kind::Module(module) => Target::Module(module),
                _ => Target::Item(def),
            });
        }
        let key = (scope, name.to_owned());
        if trail.contains(&key) {
            return None;
        }
        trail.push(key);
        let imports = |wanted: &str| {
            let imports = self.scopes[scope].imports.iter().filter(|import| import.name == wanted);
            let visible = imports.filter(|i| sees_private || i.visibility != Reach::Private);
            visible.map(|import| import.path.clone()).collect::<Vec<_>>()
        };
        let (named, globs) = (imports(name), imports("*"));
        let found = named.iter().find_map(|path| self.imported(scope, path, space, trail));
        let found = found.or_else(|| {
            globs.iter().find_map(|path| match self.walk(scope, path, Namespace::Types, trail).0 {
                Target::Module(module) => self.member(module, name, space, scope, trail),
                Target::Item(def) => self.variant(def, name),
                _ => None,
            })
        });
        trail.pop();
        found
    }

    fn imported(
        &mut self,
        scope: ScopeId,
        path: &[String],
        space: Namespace,
        trail: &mut Trail,
    ) -> Option<Target> {
        match self.walk(scope, path, space, trail) {
            (Target::Item(def), length) if length < path.len() => self.variant(def, &path[length]),
            (Target::External(names), length) => {
                Some(Target::External([&names, &path[length..]].concat()))
            }
            (Target::Unknown, _) => None,
            (target, _) => Some(target),
        }
    }

    pub(crate) fn variant(&self, def: DefId, name: &str) -> Option<Target> {
        let Kind::Data(data) = &self.defs[def].kind else { return None };
        let declared = data.variants.iter().flatten().any(|variant| variant == name);
        declared.then(|| Target::Variant(def, name.to_owned()))
    }

    /// A name that a glob import of a crate whose source is not read may supply.
    fn guess(&mut self, scope: ScopeId, name: &str, trail: &mut Trail) -> Option<Target> {
        let key = (scope, "*".to_owned());
        if trail.contains(&key) {
            return None;
        }
        trail.push(key);
        let globs = self.scopes[scope].imports.iter().filter(|import| import.name == "*");
        let globs: Vec<_> = globs.map(|import| import.path.clone()).collect();
        let found =
            globs.iter().find_map(|path| match self.walk(scope, path, Namespace::Types, trail).0 {
                Target::Module(module) => self.guess(module, name, trail),
                Target::External(names) if may_supply(&names, name) => {
                    Some(Target::External([names, vec![name.to_owned()]].concat()))
                }
                _ => None,
            });
        trail.pop();
        found
    }
}

fn external(names: Vec<String>) -> Target {
    match &names[..] {
        [root, .., last]
            if listed(STANDARD_CRATES, root)
                && (known::is_float(last) || known::is_integer(last)) =>
        {
            Target::Primitive(last.clone())
        }
        _ => Target::External(names),
    }
}

fn may_supply(module: &[String], name: &str) -> bool {
    let last = module.last().map_or("", String::as_str);
    match module[0].as_str() {
        "qz" => false,
        "libm" => known::is_libm_function(name),
        _ if last == "consts" => listed(known::FLOAT_CONSTANTS, name),
        "nalgebra" | "num_traits" | "num"
            if listed("clamp convert zero one abs signum pow cast", name) =>
        {
            true
        }
        _ => is_capitalised(name) || listed("mem iter array cmp", last),
    }
}
