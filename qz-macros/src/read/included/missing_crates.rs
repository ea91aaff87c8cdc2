//! Firmware logs through `defmt` or `log`, and stores with `serde`. The crate that tests it need not
//! depend on them.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Ident, Item, Path, UseTree};

use super::names::{Meaning, Names, Space};
use crate::known::listed;
use crate::read::compiler::COMPILER;
use crate::syntax::{rooted_segments, segments};

/// What the stand-in for a logging crate has.
const MACROS: &str = "debug error info println trace warn assert assert_eq assert_ne debug_assert
    debug_assert_eq debug_assert_ne panic todo unimplemented unreachable";

pub(super) fn is_missing(name: &str) -> bool {
    matches!(name, "defmt" | "log" | "serde") && COMPILER.lacks(name)
}

pub(super) fn is_missing_derive(path: &Path) -> bool {
    match &segments(path)[..] {
        [name] if name == "Format" => is_missing("defmt"),
        [name] => listed("Serialize Deserialize", name) && is_missing("serde"),
        [root, ..] => is_missing(root),
        [] => false,
    }
}

/// Drops the impls of a missing crate's traits, and the imports of all that its stand-in lacks.
pub(super) fn drop_uses_of_missing_crates(items: &mut Vec<Item>, module: &[String], names: &Names) {
    let is_lacking = |path: &[String]| match names.resolve(module, path, Space::Types) {
        Some(Meaning::Foreign(path)) => match &path[..] {
            [root, inner @ ..] if is_missing(root) => {
                root == "serde" || inner.iter().any(|name| !listed(MACROS, name))
            }
            _ => false,
        },
        _ => false,
    };
    items.retain_mut(|item| match item {
        Item::Impl(block) => {
            !block.trait_.as_ref().is_some_and(|(path, _)| is_lacking(&rooted_segments(path)))
        }
        Item::Use(import) => {
            let start: Vec<_> = import.leading_colon.iter().map(|_| String::new()).collect();
            retain_imports(&mut import.tree, &start, &|path| !is_lacking(path))
        }
        _ => true,
    });
}

/// Returns whether any is left.
fn retain_imports(
    tree: &mut UseTree,
    prefix: &[String],
    is_wanted: &impl Fn(&[String]) -> bool,
) -> bool {
    let with = |name: &Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => retain_imports(&mut path.tree, &with(&path.ident), is_wanted),
        UseTree::Group(group) => {
            let trees = std::mem::take(&mut group.items).into_iter();
            group.items = trees
                .filter_map(|mut tree| retain_imports(&mut tree, prefix, is_wanted).then_some(tree))
                .collect();
            !group.items.is_empty()
        }
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            is_wanted(&with(ident))
        }
        UseTree::Glob(_) => is_wanted(prefix),
    }
}

/// Gives each module that names a missing logging crate a silent stand-in.
pub(crate) fn supply_missing_crates(items: &mut Vec<Item>) {
    if import_stand_ins(items, 0) {
        let stand_in = quote! {
            mod __qz_logging {
                macro_rules! silent {
                    ($($arguments:tt)*) => { () };
                }
                pub(crate) use {
                    silent as debug, silent as error, silent as info, silent as println,
                    silent as trace, silent as warn,
                };
                pub(crate) use ::core::{
                    assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne,
                    panic, todo, unimplemented, unreachable,
                };
            }
        };
        items.insert(0, Item::Verbatim(stand_in));
    }
}

/// Returns whether any was needed.
fn import_stand_ins(items: &mut Vec<Item>, depth: usize) -> bool {
    let mut is_needed = false;
    for name in ["defmt", "log"].into_iter().filter(|name| is_missing(name)) {
        let starts_path = |item: &Item| {
            !matches!(item, Item::Mod(_)) && has_path_from(name, item.to_token_stream())
        };
        let is_own = |item: &Item| matches!(item, Item::Mod(module) if module.ident == name);
        if items.iter().any(starts_path) && !items.iter().any(is_own) {
            let (name, outward) =
                (Ident::new(name, Span::call_site()), (0..depth).map(|_| quote!(super::)));
            items.push(Item::Verbatim(quote!(use #(#outward)* __qz_logging as #name;)));
            is_needed = true;
        }
    }
    for item in items {
        if let Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) = item {
            is_needed |= import_stand_ins(items, depth + 1);
        }
    }
    is_needed
}

/// Whether `name::` occurs in `tokens`.
fn has_path_from(name: &str, tokens: TokenStream) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    (0..trees.len()).any(|position| match &trees[position..] {
        [TokenTree::Group(group), ..] => has_path_from(name, group.stream()),
        [TokenTree::Ident(word), TokenTree::Punct(first), TokenTree::Punct(second), ..] => {
            word == name && first.as_char() == ':' && second.as_char() == ':'
        }
        _ => false,
    })
}
