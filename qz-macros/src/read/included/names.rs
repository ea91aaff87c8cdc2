//! What the paths of an included source mean, as far as reading it needs: macros, modules and types.
//!
//! The index cannot serve, as it is filled from the items that reading yields.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Span;
use syn::{Ident, Item, Visibility};

use crate::macro_rules::MacroRules;
use crate::syntax::{rooted_segments, type_path};

/// One `macro_rules`.
pub(super) struct Definition {
    /// `None` if they are not understood, or if it is not known that they are in force.
    pub(super) rules: Option<MacroRules>,
    pub(super) text: String,
    /// That of its name.
    pub(super) span: Span,
    pub(super) is_skipped: bool,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Macro(Rc<Definition>),
    /// A path from the source's root.
    Module(Vec<String>),
    /// That of a struct, an enum, a union or a trait.
    Type(Vec<String>),
    /// A path into another crate, which may name anything.
    Foreign(Vec<String>),
    /// Another crate's name, or else one of the source's.
    Unsure,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Macros,
    Types,
}

#[derive(Clone)]
pub(super) enum Target {
    Declared(Meaning),
    /// Starts with an empty name if it starts with `::`.
    Imported(Vec<String>),
}

struct Entry {
    /// `*` for a glob.
    name: String,
    target: Target,
    is_private: bool,
}

#[derive(Default)]
pub(crate) struct Names(HashMap<Vec<String>, Vec<Entry>>);

/// The look-ups in progress, as imports may go round in circles.
type Trail = Vec<(Vec<String>, String)>;

impl Names {
    pub(super) fn add(
        &mut self,
        module: &[String],
        name: String,
        vis: &Visibility,
        target: Target,
    ) {
        let is_private = matches!(vis, Visibility::Inherited);
        self.0.entry(module.to_vec()).or_default().push(Entry { name, target, is_private });
    }

    /// Notes an item that names a type or a module.
    pub(super) fn declare(&mut self, module: &[String], item: &Item) {
        let inside = |name: &Ident| [module, &[name.to_string()]].concat();
        let (name, vis, target) = match item {
            Item::Mod(syn::ItemMod { ident, vis, .. }) => {
                (ident, vis, Target::Declared(Meaning::Module(inside(ident))))
            }
            Item::Enum(syn::ItemEnum { ident, vis, .. })
            | Item::Struct(syn::ItemStruct { ident, vis, .. })
            | Item::Trait(syn::ItemTrait { ident, vis, .. })
            | Item::Union(syn::ItemUnion { ident, vis, .. }) => {
                (ident, vis, Target::Declared(Meaning::Type(inside(ident))))
            }
            Item::Type(alias) => match type_path(&alias.ty) {
                Some(path) => (&alias.ident, &alias.vis, Target::Imported(rooted_segments(path))),
                None => return,
            },
            _ => return,
        };
        self.add(module, name.to_string(), vis, target);
    }

    pub(super) fn resolve(
        &self,
        module: &[String],
        path: &[String],
        space: Space,
    ) -> Option<Meaning> {
        self.walk(module, path, space, &mut Trail::new())
    }

    /// Whether `module` declares or imports the type or trait at `path`, by any name or by none.
    pub(super) fn may_see(&self, module: &[String], path: &[String]) -> bool {
        // Each module whose names come in, with the one whose glob brings them.
        let mut sources = vec![(module.to_vec(), module.to_vec())];
        let mut position = 0;
        while let Some((source, viewer)) = sources.get(position).cloned() {
            let entries = self.0.get(&source).into_iter().flatten();
            for entry in entries.filter(|entry| !entry.is_private || viewer.starts_with(&source)) {
                let meaning = match &entry.target {
                    Target::Declared(meaning) => Some(meaning.clone()),
                    Target::Imported(import) => self.resolve(&source, import, Space::Types),
                };
                match meaning {
                    Some(Meaning::Type(own)) if own == path => return true,
                    Some(Meaning::Module(inner)) if entry.name == "*" => {
                        let glob = (inner, source.clone());
                        sources.extend((!sources.contains(&glob)).then_some(glob));
                    }
                    _ => {}
                }
            }
            position += 1;
        }
        false
    }

    fn walk(
        &self,
        from: &[String],
        path: &[String],
        space: Space,
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let mut meaning = Meaning::Module(from.to_vec());
        for (position, name) in path.iter().enumerate() {
            let is_last = position + 1 == path.len();
            let space = if is_last { space } else { Space::Types };
            meaning = match (meaning, name.as_str()) {
                (_, "") => Meaning::Foreign(Vec::new()),
                (_, "crate") => Meaning::Module(Vec::new()),
                (same, "self") => same,
                (Meaning::Module(inner), "super") => {
                    Meaning::Module(inner.split_last()?.1.to_vec())
                }
                (Meaning::Module(module), _) => {
                    let is_crate = position == 0 && space == Space::Types;
                    let found = self.member(&module, name, space, from, trail);
                    found.or_else(|| is_crate.then(|| Meaning::Foreign(vec![name.clone()])))?
                }
                (Meaning::Foreign(start), _) => {
                    Meaning::Foreign([start, vec![name.clone()]].concat())
                }
                _ => return None,
            };
        }
        Some(meaning)
    }

    fn member(
        &self,
        module: &[String],
        name: &str,
        space: Space,
        viewer: &[String],
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let key = (module.to_vec(), name.to_owned());
        if trail.contains(&key) {
            return None;
        }
        let entries = self.0.get(module)?;
        let visible =
            || entries.iter().filter(|entry| !entry.is_private || viewer.starts_with(module));
        trail.push(key);
        let named =
            visible().filter(|entry| entry.name == name).filter_map(|entry| match &entry.target {
                Target::Declared(meaning) => Some(meaning.clone()),
                Target::Imported(path) => self.walk(module, path, space, trail),
            });
        let named = own_first(named.filter(|meaning| space.holds(meaning)));
        let globs = visible().filter(|entry| entry.name == "*");
        let globs = globs.filter(|_| matches!(named, None | Some(Meaning::Foreign(_))));
        let globbed = own_first(globs.filter_map(|entry| {
            let Target::Imported(path) = &entry.target else { return None };
            // Each glob would otherwise be tried for the start of each other, in every order.
            let key = (module.to_vec(), "*".to_owned());
            if trail.contains(&key) {
                return None;
            }
            trail.push(key);
            let source = self.walk(module, path, Space::Types, trail);
            trail.pop();
            let Meaning::Module(source) = source? else { return None };
            self.member(&source, name, space, module, trail)
        }));
        trail.pop();
        match (named, globbed) {
            (Some(Meaning::Foreign(_)), Some(Meaning::Macro(_))) => Some(Meaning::Unsure),
            (named, globbed) => named.or(globbed),
        }
    }
}

/// What is imported from another crate beside one of the source's own is in another namespace.
fn own_first(meanings: impl Iterator<Item = Meaning>) -> Option<Meaning> {
    meanings.min_by_key(|meaning| matches!(meaning, Meaning::Foreign(_)))
}

impl Space {
    fn holds(self, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Macro(_) => self == Space::Macros,
            Meaning::Module(_) | Meaning::Type(_) => self == Space::Types,
            Meaning::Foreign(_) | Meaning::Unsure => true,
        }
    }
}
