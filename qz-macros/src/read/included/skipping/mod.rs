//! Leaves out the items that the user lists, with their imports and impls.
//!
//! Where something else could take the place of what is left out, a stand-in keeps that place, and
//! fails to compile if a twin uses it.

mod lost_methods;
mod members;
mod modules;
mod placeholders;
mod stand_ins;

use syn::{Item, ItemUse, Path, UseTree};

pub(crate) use self::lost_methods::{LostMethod, first_use};
use self::members::Member;
use self::modules::{ModulePath, for_each_module, name_of};
pub(crate) use self::stand_ins::{LEFT_OUT, is_left_out, is_stand_in};
use super::missing_crates;
use super::names::Names;
use crate::syntax::{imports, last_name, segments, type_path};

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

    /// `for_members` tells for each wish whether it may mean a member.
    fn prune_impls(&mut self, items: &mut Vec<Item>, module: &[String], for_members: &[bool]) {
        items.retain_mut(|item| {
            let Item::Impl(block) = item else { return true };
            let owner = type_path(&block.self_ty).map(last_name).unwrap_or_default();
            for member in &mut block.items {
                let Some((_, named)) = Member::of(member) else { continue };
                let path = [module, &[owner.clone(), named.name().to_string()]].concat();
                let wishes = self.wishes.iter_mut().zip(for_members);
                let wishes =
                    wishes.filter(|(wish, applies)| **applies && path.ends_with(&wish.path));
                if wishes.map(|(wish, _)| wish.was_met = true).count() > 0 {
                    members::replace(member, block.trait_.is_some());
                }
            }
            let of_trait =
                block.trait_.as_ref().map(|(path, _)| segments(path)).unwrap_or_default();
            let is_lost = self.has(module, &[owner])
                || (1..=of_trait.len()).any(|length| self.has(&[], &of_trait[..length]));
            self.lose(module, is_lost.then(|| item.clone()));
            !is_lost
        });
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
            missing_crates::drop_uses_of_missing_crates(items, module, names);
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
