//! Re-exports twins beside their originals, so that they can be named outside a private module.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, ItemUse, UseTree, Visibility};

use crate::expand::lints::twin_attributes;
use crate::resolve::{Kind, Resolver};
use crate::syntax::twin_ident;

pub(super) fn reexports(item: &ItemUse, resolver: &mut Resolver) -> TokenStream {
    let mut paths = Vec::new();
    if !matches!(item.vis, Visibility::Inherited) {
        leaves(&item.tree, &mut Vec::new(), &mut paths);
    }
    let (attrs, vis, colons) = (twin_attributes(&item.attrs), &item.vis, item.leading_colon);
    let exports = paths.into_iter().filter_map(|path| {
        let names: Vec<_> = path.iter().map(ToString::to_string).collect();
        let def = resolver.index.type_item(resolver.at.scope, &names)?;
        let has_twin = match resolver.index.defs[def].kind {
            Kind::Data(_) => resolver.index.defs[def].annotated,
            _ => resolver.index.has_twin_trait(def),
        };
        let (name, module) = path.split_last()?;
        let is_there = resolver.index.module_exports_twin(resolver.at.scope, &names, def);
        let twin = twin_ident(name);
        (has_twin && is_there)
            .then(|| quote!(#attrs #[doc(hidden)] #vis use #colons #(#module::)* #twin;))
    });
    exports.collect()
}

/// The paths that a tree imports under their own names.
fn leaves(tree: &UseTree, prefix: &mut Vec<Ident>, paths: &mut Vec<Vec<Ident>>) {
    match tree {
        UseTree::Path(tree) => {
            prefix.push(tree.ident.clone());
            leaves(&tree.tree, prefix, paths);
            prefix.pop();
        }
        UseTree::Group(group) => group.items.iter().for_each(|tree| leaves(tree, prefix, paths)),
        UseTree::Name(tree) => {
            paths.push([&prefix[..], std::slice::from_ref(&tree.ident)].concat())
        }
        UseTree::Rename(_) | UseTree::Glob(_) => {}
    }
}
