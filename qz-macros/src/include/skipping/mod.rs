//! Leaves out the items that the user lists, with their imports and impls.
//!
//! Where something else could take the place of what is left out, a stand-in keeps that place, and
//! fails to compile if a twin uses it.

mod lost_methods;
mod members;
mod placeholders;
mod stand_ins;

use syn::{Item, ItemUse, Path, UseTree};

pub(super) use self::lost_methods::{LostMethod, first_use};
pub(crate) use self::stand_ins::is_left_out;
pub(super) use self::stand_ins::{LEFT_OUT, is_stand_in};
use super::logging;
use super::names::{Names, imports};
use crate::paths::last_name;
use crate::syntax::segments;

/// The names of the modules from the source's root.
type ModulePath = Vec<String>;

#[derive(Default)]
pub(super) struct Skipped {
    wishes: Vec<Wish>,
    /// What is left out, and where it was.
    lost: Vec<(ModulePath, Item)>,
}

/// It stands for every item whose own path ends with it.
struct Wish {
    path: Vec<String>,
    was_met: bool,
}

impl Skipped {
    pub(super) fn new(paths: &[Path]) -> Self {
        let wishes = paths.iter().map(|path| Wish { path: segments(path), was_met: false });
        Skipped { wishes: wishes.collect(), lost: Vec::new() }
    }

    fn has(&mut self, module: &[String], names: &[String]) -> bool {
        let path = [module, names].concat();
        let matching = self.wishes.iter_mut().filter(|wish| path.ends_with(&wish.path));
        matching.map(|wish| wish.was_met = true).count() > 0
    }

    /// Whether the user has listed this item of `module`. A macro's name also stands for its calls.
    pub(super) fn names(&mut self, item: &Item, module: &[String]) -> bool {
        let name = match item {
            Item::Macro(call) if call.ident.is_none() => Some(last_name(&call.mac.path)),
            _ => name_of(item).map(ToString::to_string),
        };
        name.is_some_and(|name| self.has(module, &[name]))
    }

    pub(super) fn lose(&mut self, module: &[String], items: impl IntoIterator<Item = Item>) {
        self.lost.extend(items.into_iter().map(|item| (module.to_vec(), item)));
    }

    /// Removes what is skipped from an import. Returns whether anything is left.
    pub(super) fn prune_import(&mut self, import: &mut ItemUse, module: &[String]) -> bool {
        let written = import.clone();
        let is_left = self.prune_tree(&mut import.tree, &mut Vec::new());
        // The names that are still there need no placeholder, and get none.
        let has_lost = !is_left || imports(import).len() < imports(&written).len();
        self.lose(module, has_lost.then_some(Item::Use(written)));
        is_left
    }

    fn prune_tree(&mut self, tree: &mut UseTree, prefix: &mut Vec<String>) -> bool {
        match tree {
            UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                let is_left = !self.has(prefix, &[]) && self.prune_tree(&mut path.tree, prefix);
                prefix.pop();
                is_left
            }
            UseTree::Group(group) => {
                let trees = std::mem::take(&mut group.items).into_iter();
                group.items = trees
                    .filter_map(|mut tree| self.prune_tree(&mut tree, prefix).then_some(tree))
                    .collect();
                !group.items.is_empty()
            }
            UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { ident, .. }) => {
                !self.has(prefix, &[ident.to_string()])
            }
            UseTree::Glob(_) => true,
        }
    }

    /// Sees to impls and their members, once all else is read. Returns the methods that are gone
    /// with no stand-in.
    pub(super) fn finish(
        mut self,
        items: &mut Vec<Item>,
        names: &Names,
    ) -> Result<Vec<LostMethod>, String> {
        let for_members =
            self.wishes.iter().map(|wish| wish.path.len() > 1 || !wish.was_met).collect::<Vec<_>>();
        for_each_module(items, &mut Vec::new(), &mut |module, items| {
            logging::drop_uses_of_missing_crates(items, module, names);
            self.prune_impls(items, module, &for_members);
        });
        if let Some(wish) = self.wishes.iter().find(|wish| !wish.was_met) {
            return Err(format!("there is no item `{}` to skip", wish.path.join("::")));
        }
        if self.lost.is_empty() {
            return Ok(Vec::new());
        }
        let lost_methods = members::keep_places(items, &self.lost, names);
        placeholders::keep_names(items, &self.lost, names);
        Ok(lost_methods)
    }
}

fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(syn::ItemConst { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::ExternCrate(syn::ItemExternCrate { ident, .. })
        | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
        | Item::Macro(syn::ItemMacro { ident: Some(ident), .. })
        | Item::Mod(syn::ItemMod { ident, .. })
        | Item::Static(syn::ItemStatic { ident, .. })
        | Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Type(syn::ItemType { ident, .. })
        | Item::Union(syn::ItemUnion { ident, .. }) => Some(ident),
        _ => None,
    }
}

fn for_each_module(
    items: &mut Vec<Item>,
    module: &mut ModulePath,
    work: &mut impl FnMut(&[String], &mut Vec<Item>),
) {
    work(module, items);
    for item in items {
        if let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item {
            module.push(ident.to_string());
            for_each_module(items, module, work);
            module.pop();
        }
    }
}

/// The items at any depth inside an item of `module`, itself among them, each with its module.
fn flattened<'a>(module: &[String], item: &'a Item) -> Vec<(ModulePath, &'a Item)> {
    struct Collector<'a>(ModulePath, Vec<(ModulePath, &'a Item)>);
    impl<'a> syn::visit::Visit<'a> for Collector<'a> {
        fn visit_item(&mut self, item: &'a Item) {
            self.1.push((self.0.clone(), item));
            syn::visit::visit_item(self, item);
        }

        fn visit_item_mod(&mut self, module: &'a syn::ItemMod) {
            self.0.push(module.ident.to_string());
            syn::visit::visit_item_mod(self, module);
            self.0.pop();
        }
    }
    let mut collector = Collector(module.to_vec(), Vec::new());
    syn::visit::Visit::visit_item(&mut collector, item);
    collector.1
}
