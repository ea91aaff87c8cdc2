//! What must change in a crate of its own before it can be a module of another.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Item, ItemExternCrate, ItemMod};

use super::missing_crates;
use crate::known::listed;
use crate::read::attributes::{self, Config};
use crate::syntax::{imports, with_content};

/// Attributes that belong to a program of its own, or that would fail in another's module.
const DROPPED_ATTRIBUTES: &str = "doc no_std no_main feature deny forbid warn expect crate_type
    crate_name recursion_limit type_length_limit no_builtins test_runner reexport_test_harness_main
    no_mangle export_name link_section used unsafe";

/// Attributes of items that only the firmware's own build can have.
const ENTRY_POINTS: &str = "panic_handler global_allocator entry interrupt exception pre_init";

/// `include!` and its like are relative to the file that they are written in.
pub(super) fn with_absolute_paths(tokens: TokenStream, file: &Path) -> TokenStream {
    let mut recent = [String::new(), String::new()];
    let rewritten = tokens.into_iter().map(|token| {
        let TokenTree::Group(group) = &token else {
            recent = [std::mem::take(&mut recent[1]), token.to_string()];
            return token;
        };
        let [name, bang] = std::mem::take(&mut recent);
        let includes = bang == "!" && listed("include include_bytes include_str", &name);
        match includes.then(|| syn::parse2::<syn::LitStr>(group.stream())) {
            Some(Ok(path)) => with_content(
                group,
                file.with_file_name(path.value()).to_string_lossy().to_token_stream(),
            ),
            _ => with_content(group, with_absolute_paths(group.stream(), file)),
        }
    });
    rewritten.collect()
}

/// Only at a crate's root does `extern crate` reach the modules inside.
pub(super) fn declare_crates(items: &mut [Item]) {
    let crates = items.iter_mut().filter_map(|item| match item {
        Item::ExternCrate(declaration) => {
            attributes::remove(&mut declaration.attrs, |name| name == "macro_use");
            Some(declaration.clone())
        }
        _ => None,
    });
    for declaration in crates.collect::<Vec<_>>() {
        declare_in_modules(items, &declaration);
    }
}

fn declare_in_modules(items: &mut [Item], declaration: &ItemExternCrate) {
    let name = |declared: &ItemExternCrate| {
        declared.rename.as_ref().map_or(&declared.ident, |(_, name)| name).clone()
    };
    for item in items {
        if let Item::Mod(ItemMod { content: Some((_, items)), .. }) = item {
            declare_in_modules(items, declaration);
            let is_declared = |item: &Item| match item {
                Item::ExternCrate(other) => name(other) == name(declaration),
                Item::Mod(module) => module.ident == name(declaration),
                Item::Use(import) => {
                    imports(import).iter().any(|(own, _)| name(declaration) == own)
                }
                _ => false,
            };
            if !items.iter().any(is_declared) {
                items.push(Item::ExternCrate(ItemExternCrate {
                    vis: syn::Visibility::Inherited,
                    ..declaration.clone()
                }));
            }
        }
    }
}

pub(super) fn is_entry_point(attrs: &[Attribute]) -> bool {
    attributes::flatten(attrs, Config::Own).iter().any(|(meta, _)| {
        listed(ENTRY_POINTS, &attributes::name(meta))
            || listed("main task app", &attributes::name(meta)) && meta.path().segments.len() > 1
    })
}

/// Drops the attributes that a host cannot have.
pub(super) struct Cleaner;

impl VisitMut for Cleaner {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        attributes::remove(attrs, |name| {
            listed(DROPPED_ATTRIBUTES, name) || missing_crates::is_missing(name)
        });
        for attr in attrs {
            if let syn::Meta::List(list) = &mut attr.meta
                && list.path.is_ident("derive")
            {
                let mut derives = attributes::arguments(&syn::Meta::List(list.clone()));
                derives.retain(|derive| !missing_crates::is_missing_derive(derive.path()));
                list.tokens = derives.iter().map(|derive| quote::quote!(#derive,)).collect();
            }
        }
    }
}
