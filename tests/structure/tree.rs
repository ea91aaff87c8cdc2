//! A crate's modules without their tests, and the file that defines what a path names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Item, ItemUse, UseTree, Visibility};

use crate::tokens::{flattened, is_test_only, segments};

/// The text of each file, by its path below `src`.
pub type Sources = BTreeMap<String, String>;

pub fn read_sources(folder: &Path) -> Sources {
    let mut sources = Sources::new();
    let entries = fs::read_dir(folder).unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    for path in entries.map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        if path.is_dir() {
            let inner = read_sources(&path).into_iter();
            sources.extend(inner.map(|(file, text)| (format!("{name}/{file}"), text)));
        } else if name.ends_with(".rs") {
            sources.insert(name, fs::read_to_string(&path).unwrap());
        }
    }
    sources
}

/// A leaf of a `use`. The name of a glob is `*`.
pub struct Import {
    pub name: String,
    pub path: Vec<String>,
    pub is_export: bool,
}

#[derive(Default)]
pub struct Module {
    pub file: String,
    /// All but its modules and tests.
    pub items: Vec<Item>,
    /// Those inside its functions too.
    pub imports: Vec<Import>,
    parent: usize,
    children: BTreeMap<String, usize>,
    defined: BTreeSet<String>,
    macros: BTreeSet<String>,
    aliases: BTreeMap<String, Vec<String>>,
}

/// An item, by its module and its name there.
pub type Definition = (usize, String);

enum Meaning {
    Module(usize),
    Item(Definition),
}

/// The names whose lookup is under way, since globs may import each other.
type Pending = Vec<Definition>;

pub struct Tree {
    pub modules: Vec<Module>,
}

impl Tree {
    pub fn new(sources: &Sources) -> Self {
        let mut tree = Tree { modules: Vec::new() };
        tree.add(sources, 0, "lib.rs", "", parse(sources, "lib.rs"));
        tree
    }

    fn add(&mut self, sources: &Sources, parent: usize, file: &str, dir: &str, items: Vec<Item>) {
        let id = self.modules.len();
        self.modules.push(Module { file: file.to_owned(), parent, ..Module::default() });
        for item in items.into_iter().filter(|item| !is_test_only(item)) {
            let Item::Mod(child) = item else {
                self.modules[id].declare(item);
                continue;
            };
            let (stem, next) = (format!("{dir}{}", child.ident), self.modules.len());
            self.modules[id].children.insert(child.ident.to_string(), next);
            let (file, items) = match child.content {
                Some((_, items)) => (file.to_owned(), items),
                None => {
                    let flat = Some(format!("{stem}.rs")).filter(|f| sources.contains_key(f));
                    let file = flat.unwrap_or(format!("{stem}/mod.rs"));
                    let items = parse(sources, &file);
                    (file, items)
                }
            };
            self.add(sources, id, &file, &format!("{stem}/"), items);
        }
    }

    pub fn file_of(&self, definition: &Definition) -> &str {
        &self.modules[definition.0].file
    }

    /// Whether the file declares a module that lies in another.
    pub fn is_parent(&self, file: &str) -> bool {
        self.modules.iter().any(|m| m.file != file && self.modules[m.parent].file == file)
    }

    /// The crate's items that `path` names, or names a member of.
    pub fn resolve(&self, module: usize, path: &[String]) -> Vec<Definition> {
        let meanings = self.follow(module, path, &mut Pending::new()).into_iter();
        meanings
            .filter_map(|m| if let Meaning::Item(item) = m { Some(item) } else { None })
            .collect()
    }

    /// As `resolve`, and through aliases of types.
    pub fn resolve_type(&self, module: usize, path: &[String]) -> Option<Definition> {
        let (module, name) = self.resolve(module, path).pop()?;
        match self.modules[module].aliases.get(&name) {
            Some(aliased) => self.resolve_type(module, aliased),
            None => Some((module, name)),
        }
    }

    /// As `resolve`. A macro that no `use` brings in is in scope by its place in the text.
    pub fn resolve_macro(&self, module: usize, path: &[String]) -> Option<Definition> {
        let is_macro = |(module, name): &Definition| self.modules[*module].macros.contains(name);
        let anywhere = (0..self.modules.len()).map(|module| (module, path[0].clone()));
        self.resolve(module, path).into_iter().chain(anywhere).find(is_macro)
    }

    fn follow(&self, module: usize, path: &[String], pending: &mut Pending) -> Vec<Meaning> {
        let mut meanings = vec![Meaning::Module(module)];
        for (position, name) in path.iter().enumerate() {
            let is_module =
                |m: &Meaning| if let Meaning::Module(id) = m { Some(*id) } else { None };
            let Some(current) = meanings.iter().find_map(is_module) else { break };
            meanings = match name.as_str() {
                "crate" => vec![Meaning::Module(0)],
                "self" => vec![Meaning::Module(current)],
                "super" => vec![Meaning::Module(self.modules[current].parent)],
                _ => self.look_up(current, name, pending),
            };
            let own = &self.modules[current];
            let is_imported = own.imports.iter().any(|import| import.name == *name);
            if meanings.is_empty() && position > 0 && !is_imported {
                // The crate compiles, so a macro has made it.
                meanings.push(Meaning::Item((current, name.clone())));
            }
        }
        meanings
    }

    fn look_up(&self, module: usize, name: &str, pending: &mut Pending) -> Vec<Meaning> {
        let (own, key) = (&self.modules[module], (module, name.to_owned()));
        let mut meanings = Vec::from_iter(own.children.get(name).copied().map(Meaning::Module));
        if own.defined.contains(name) || own.macros.contains(name) {
            meanings.push(Meaning::Item(key.clone()));
        }
        if pending.contains(&key) {
            return meanings;
        }
        pending.push(key);
        for import in own.imports.iter().filter(|import| import.name == name) {
            meanings.extend(self.follow(module, &import.path, pending));
        }
        if meanings.is_empty() {
            for glob in own.imports.iter().filter(|import| import.name == "*") {
                for source in self.follow(module, &glob.path, pending) {
                    if let Meaning::Module(source) = source {
                        meanings.extend(self.look_up(source, name, pending));
                    }
                }
            }
        }
        pending.pop();
        meanings
    }
}

fn parse(sources: &Sources, file: &str) -> Vec<Item> {
    let text = sources.get(file).unwrap_or_else(|| panic!("there is no {file}"));
    syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}")).items
}

impl Module {
    fn declare(&mut self, item: Item) {
        let name = match &item {
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Union(item) => Some(&item.ident),
            Item::Type(item) => {
                if let syn::Type::Path(aliased) = &*item.ty {
                    self.aliases.insert(item.ident.to_string(), segments(&aliased.path));
                }
                Some(&item.ident)
            }
            Item::Macro(item) => {
                self.macros.extend(item.ident.iter().map(ToString::to_string));
                self.declare_made(&flattened(item.mac.tokens.to_token_stream()));
                None
            }
            _ => None,
        };
        self.defined.extend(name.map(ToString::to_string));
        self.visit_item(&item);
        self.items.push(item);
    }

    /// The visible items that a macro spells out.
    fn declare_made(&mut self, tokens: &[TokenTree]) {
        const KINDS: [&str; 7] = ["fn", "struct", "enum", "const", "static", "trait", "type"];
        let words: Vec<_> = tokens.iter().map(ToString::to_string).collect();
        for window in words.windows(3) {
            if ["pub", "crate", "super"].contains(&&*window[0]) && KINDS.contains(&&*window[1]) {
                self.defined.insert(window[2].clone());
            }
        }
    }

    fn import(&mut self, mut path: Vec<String>, tree: &UseTree, is_export: bool) {
        let name = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.import(path, &inner.tree, is_export);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|t| self.import(path.clone(), t, is_export));
            }
            UseTree::Glob(_) => "*".to_owned(),
            UseTree::Name(leaf) => {
                path.extend((leaf.ident != "self").then(|| leaf.ident.to_string()));
                path[path.len() - 1].clone()
            }
            UseTree::Rename(leaf) => {
                path.push(leaf.ident.to_string());
                leaf.rename.to_string()
            }
        };
        self.imports.push(Import { name, path, is_export });
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(Vec::new(), &item.tree, !matches!(item.vis, Visibility::Inherited));
    }
}
