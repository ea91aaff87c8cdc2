//! Finds the scope that a macro was called in.
//!
//! A place in a file can stand for several scopes: the file may be two modules, or the place be in a
//! `macro_rules` that two modules call. The compiler expands them in order, so each call takes the
//! next. The confirmations in a twin catch it if that was wrong.

use std::path::{Path, PathBuf};

use proc_macro2::extra::DelimSpan;
use quote::ToTokens;
use syn::Item;

use super::{Index, ScopeId};
use crate::compiler::COMPILER;

/// A line, from 1, and a column, from 0.
pub(super) type Position = (usize, usize);

/// A part of a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent(Position, Position);

impl Extent {
    pub(super) const WHOLE: Extent = Extent((0, 0), (usize::MAX, 0));

    pub(super) fn between(delimiters: &DelimSpan) -> Self {
        let (open, close) = (delimiters.open().start(), delimiters.close().start());
        Extent((open.line, open.column), (close.line, close.column))
    }

    fn holds(self, position: Position) -> bool {
        (self.0..=self.1).contains(&position)
    }
}

/// What tells an item from the others that the same macro makes.
pub(crate) fn item_key(item: &Item) -> String {
    let text = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(' ', "");
    match item {
        Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Mod(syn::ItemMod { ident, .. }) => format!("type {ident}"),
        Item::Fn(item) => format!("fn {}", item.sig.ident),
        Item::Impl(item) => {
            let of_trait = item.trait_.as_ref().map(|(path, _)| path);
            format!("impl {} for {}", text(&of_trait), text(&item.self_ty))
        }
        _ => String::new(),
    }
}

impl Index {
    pub(super) fn locate(&mut self, file: Option<PathBuf>, at: Position, key: &str) -> ScopeId {
        if self.scopes.is_empty() {
            self.add_own_root(COMPILER.root.clone().or(file.clone()).unwrap_or_default());
        }
        let file = file.unwrap_or_default();
        let mut candidates = self.innermost(&file, at);
        if candidates.is_empty() {
            let root = self.add_own_root(file.clone());
            candidates = self.innermost(&file, at);
            candidates.extend(candidates.is_empty().then_some(root));
        }
        let is_in_macro =
            self.macro_extents.iter().any(|(path, own)| own.holds(at) && *path == file);
        let made = self.made.iter().filter(|(made, _)| is_in_macro && made == key);
        let made: Vec<_> = made.map(|&(_, scope)| scope).collect();
        if !made.is_empty() {
            candidates = made;
        }
        self.is_place_guessed = is_in_macro || candidates.len() > 1;
        let earlier = self.calls.entry((file, at, key.to_owned())).or_default();
        *earlier += 1;
        candidates[(*earlier - 1) % candidates.len()]
    }

    fn innermost(&self, file: &Path, at: Position) -> Vec<ScopeId> {
        let around = self.scopes.iter().enumerate().filter_map(|(id, scope)| {
            let extent = scope.extent.filter(|extent| extent.holds(at))?;
            (scope.included_root.is_none() && scope.file.path == file).then_some((id, extent.0))
        });
        let around: Vec<_> = around.collect();
        let latest = around.iter().map(|&(_, start)| start).max();
        around.into_iter().filter(|&(_, start)| Some(start) == latest).map(|(id, _)| id).collect()
    }

    /// Whether a name in `scope` may well mean something that the index does not show.
    pub(crate) fn is_in_doubt(&self, scope: ScopeId) -> bool {
        self.is_place_guessed || self.scopes[self.module_of(scope)].has_unseen_items
    }
}
