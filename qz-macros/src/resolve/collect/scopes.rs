//! Adds scopes to the index.

use std::path::PathBuf;

use syn::Item;

use super::items::Collector;
use crate::read::attributes::{self, Config};
use crate::read::{COMPILER, ModuleFile, depends_on_qz, with_own_spans};
use crate::resolve::index::Index;
use crate::resolve::records::{Extent, Kind, Reach, Scope, ScopeId};

impl Index {
    pub(crate) fn add_own_root(&mut self, file: PathBuf) -> ScopeId {
        let root = self.add_root("crate", file, false, true);
        let dependencies = COMPILER.externs.keys();
        let mut using_qz: Vec<_> = dependencies.filter(|name| depends_on_qz(name)).collect();
        using_qz.sort();
        using_qz.into_iter().for_each(|name| _ = self.dependency(name));
        root
    }

    fn add_root(&mut self, name: &str, file: PathBuf, dependency: bool, uses_qz: bool) -> ScopeId {
        // The index lives as long as the compiler does.
        let features = || COMPILER.features_of(name).map(|features| &*features.leak());
        let root = Scope {
            config: if dependency { Config::Dependency(features()) } else { Config::Own },
            name: Some(name.to_owned()),
            in_dependency: dependency,
            uses_qz,
            visibility: Reach::Public,
            file: ModuleFile::root(file),
            ..Scope::default()
        };
        let outer = std::mem::take(&mut self.macros_in_scope);
        let root = self.add_file(root);
        self.macros_in_scope = outer;
        root
    }

    /// The root of a dependency whose source is at hand.
    pub(crate) fn dependency(&mut self, name: &str) -> Option<ScopeId> {
        if let Some(root) = self.dependencies.get(name) {
            return *root;
        }
        let file = COMPILER.root_of(name);
        let root = file.map(|file| self.add_root(name, file, true, depends_on_qz(name)));
        self.dependencies.insert(name.to_owned(), root);
        root
    }

    /// Adds a module that has a file of its own. Crates that do not use qz are read on demand.
    pub(super) fn add_file(&mut self, scope: Scope) -> ScopeId {
        let is_cycle = scope.parent.is_some_and(|parent| {
            let around = self.ancestors(parent);
            around.iter().any(|&outer| self.scopes[outer].file.path == scope.file.path)
        });
        self.scopes.push(Scope { unread: !is_cycle, extent: Some(Extent::WHOLE), ..scope });
        let id = self.scopes.len() - 1;
        if self.scopes[id].uses_qz {
            self.read(id);
        }
        id
    }

    pub(crate) fn read(&mut self, scope: ScopeId) {
        if std::mem::take(&mut self.scopes[scope].unread) {
            with_own_spans(|| {
                if let Some(file) = self.files.parse(&self.scopes[scope].file) {
                    self.scopes[scope].is_no_std = is_no_std(&file);
                    if attributes::enabled(&file.attrs, self.scopes[scope].config) != Some(false) {
                        self.add_items(scope, &file.items);
                    }
                }
            });
        }
    }

    /// Adds a scope for items that are being expanded, all of which get twins.
    pub(crate) fn graft(
        &mut self,
        parent: ScopeId,
        name: Option<String>,
        items: &[Item],
    ) -> ScopeId {
        self.scopes.push(Scope { annotated: true, ..self.child(parent, name) });
        let id = self.scopes.len() - 1;
        self.add_items(id, items);
        id
    }

    /// As [`Index::graft`], for the root of an included source.
    pub(crate) fn graft_included(
        &mut self,
        parent: ScopeId,
        name: String,
        file: ModuleFile,
        items: &[Item],
    ) -> ScopeId {
        let id = self.scopes.len();
        let child = Scope { file, ..self.child(parent, Some(name)) };
        self.scopes.push(Scope { annotated: true, included_root: Some(id), ..child });
        self.add_items(id, items);
        id
    }

    /// Adds an item that is being expanded, unless its source has been seen: a macro made it.
    pub(crate) fn ensure(&mut self, scope: ScopeId, item: &Item, is_modelled: bool) {
        let name = match item {
            Item::Struct(item) => &item.ident,
            Item::Enum(item) => &item.ident,
            Item::Trait(item) => &item.ident,
            Item::Mod(item) => &item.ident,
            Item::Fn(item) => &item.sig.ident,
            Item::Impl(item) => return self.add_signatures(scope, item),
            _ => return,
        };
        let known = self.scopes[scope].defs.iter().map(|&def| &self.defs[def]);
        if !known.into_iter().any(|def| def.annotated && *name == def.name) {
            let (outer, before) = (self.scopes[scope].annotated, self.scopes[scope].defs.len());
            self.scopes[scope].annotated = true;
            self.add_items(scope, std::slice::from_ref(item));
            self.scopes[scope].annotated = outer;
            self.scopes[scope].defs.rotate_left(before);
            if let Some(&def) = self.scopes[scope].defs.first()
                && let Kind::Function { modelled, .. } = &mut self.defs[def].kind
            {
                *modelled = is_modelled;
            }
        }
    }

    pub(super) fn add_items<'a>(
        &mut self,
        scope: ScopeId,
        items: impl IntoIterator<Item = &'a Item>,
    ) {
        let mut collector = Collector::new(self, scope);
        items.into_iter().for_each(|item| collector.item(item));
    }
}

/// Whether a crate's root says `no_std` outside its tests, and does not take it back.
fn is_no_std(root: &syn::File) -> bool {
    let is_std = |item: &Item| {
        matches!(item, Item::ExternCrate(declared) if declared.ident == "std"
            && attributes::enabled(&declared.attrs, Config::Firmware) == Some(true))
    };
    attributes::find(&root.attrs, "no_std", Config::Firmware).is_some()
        && !root.items.iter().any(is_std)
}
