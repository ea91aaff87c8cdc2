//! Reads a tree of files into one list of items that a host crate can hold.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{AttrStyle, Attribute, ImplItem, Item, ItemExternCrate, ItemMod};

use super::macros::Macros;
use super::skipping::Skipped;
use super::{configuration, logging};
use crate::attributes::{self, Config};
use crate::known::listed;
use crate::options::Options;
use crate::source::{ModuleFile, parse_file};
use crate::syntax::with_content;

/// Attributes that belong to a program of its own, or that would fail in another's module.
const DROPPED_ATTRIBUTES: &str = "doc no_std no_main feature deny forbid warn expect crate_type
    crate_name recursion_limit type_length_limit no_builtins test_runner reexport_test_harness_main
    no_mangle export_name link_section used unsafe";

/// Attributes of items that only the firmware's own build can have.
const ENTRY_POINTS: &str = "panic_handler global_allocator entry interrupt exception pre_init";

/// Macros that call macros are followed this far, as by the compiler.
const MOST_EXPANSIONS: usize = 128;

pub(super) struct Reader {
    skipped: Skipped,
    pub(super) features: Vec<String>,
    pub(super) macros: Macros,
    pub(super) files: Vec<PathBuf>,
    /// The files being read, one inside the other.
    open: Vec<PathBuf>,
}

impl Reader {
    pub(super) fn new(options: &Options) -> Self {
        Reader {
            skipped: Skipped::new(&options.skipped),
            features: options.features.iter().map(syn::LitStr::value).collect(),
            macros: Macros::default(),
            files: Vec::new(),
            open: Vec::new(),
        }
    }

    pub(super) fn read(&mut self, root: &ModuleFile) -> Result<Vec<Item>, String> {
        let mut file = self.file(root, &[])?;
        Cleaner.visit_file_mut(&mut file);
        let crates = file.items.iter_mut().filter_map(|item| match item {
            Item::ExternCrate(declaration) => {
                attributes::remove(&mut declaration.attrs, |name| name == "macro_use");
                Some(declaration.clone())
            }
            _ => None,
        });
        for declaration in crates.collect::<Vec<_>>() {
            declare_in_modules(&mut file.items, &declaration);
        }
        match self.skipped.never_met() {
            Some(path) => Err(format!("there is no item `{path}` to skip")),
            None => Ok(file.items),
        }
    }

    fn file(&mut self, file: &ModuleFile, module: &[String]) -> Result<syn::File, String> {
        if self.open.contains(&file.path) {
            return Err(format!("{} is a module of itself", file.shown()));
        }
        let written = syn::File { shebang: None, ..parse_file(file)? };
        let settled = configuration::settle(written.into_token_stream(), &self.features);
        let settled = with_absolute_paths(settled, &file.path);
        let mut parsed = syn::parse2::<syn::File>(settled).map_err(|error| error.to_string())?;
        self.files.push(file.path.clone());
        self.open.push(file.path.clone());
        let items = if is_for_host(&parsed.attrs) { parsed.items } else { Vec::new() };
        parsed.items = self.items(items, file, module, 0)?;
        self.open.pop();
        Ok(parsed)
    }

    fn items(
        &mut self,
        items: Vec<Item>,
        file: &ModuleFile,
        module: &[String],
        depth: usize,
    ) -> Result<Vec<Item>, String> {
        let mut kept = Vec::new();
        for mut item in items {
            if let Item::Impl(block) = &mut item {
                block.items = std::mem::take(&mut block.items)
                    .into_iter()
                    .flat_map(|m| self.members(m))
                    .collect();
            }
            if !self.skipped.prune(&mut item, module)
                || !attributes::of_item(&mut item).is_none_or(|attrs| is_for_host(attrs))
            {
                continue;
            }
            match &mut item {
                Item::Mod(child) => self.module(child, file, module)?,
                Item::Macro(call) if call.mac.path.is_ident("include") => {
                    if let Ok(path) = call.mac.parse_body::<syn::LitStr>() {
                        kept.extend(
                            self.file(&ModuleFile::root(path.value().into()), module)?.items,
                        );
                        continue;
                    }
                }
                Item::Macro(definition) if definition.ident.is_some() => {
                    self.macros.define(definition)
                }
                Item::Macro(call)
                    if depth < MOST_EXPANSIONS
                        && attributes::enabled(&call.attrs, Config::Own) == Some(true) =>
                {
                    if let Some(made) = self.macros.items(&call.mac) {
                        kept.extend(self.items(made, file, module, depth + 1)?);
                        continue;
                    }
                }
                // Edition 2024 asks for it, and the earlier ones allow it.
                Item::ForeignMod(block) => {
                    block.unsafety = Some(syn::Token![unsafe](block.abi.extern_token.span))
                }
                _ => {}
            }
            kept.push(item);
        }
        Ok(kept)
    }

    fn members(&self, member: ImplItem) -> Vec<ImplItem> {
        let made = match &member {
            ImplItem::Macro(call)
                if attributes::enabled(&call.attrs, Config::Own) == Some(true) =>
            {
                self.macros.members(&call.mac)
            }
            _ => None,
        };
        made.unwrap_or_else(|| vec![member])
    }

    fn module(
        &mut self,
        child: &mut ItemMod,
        file: &ModuleFile,
        module: &[String],
    ) -> Result<(), String> {
        let (file, module) =
            (file.child(child, Config::Own), [module, &[child.ident.to_string()]].concat());
        if let Some((_, items)) = &mut child.content {
            *items = self.items(std::mem::take(items), &file, &module, 0)?;
        } else {
            let parsed = self.file(&file, &module)?;
            child.attrs.extend(
                parsed.attrs.into_iter().map(|attr| Attribute { style: AttrStyle::Outer, ..attr }),
            );
            child.content = Some((Default::default(), parsed.items));
        }
        Ok(())
    }
}

/// `include!` and its like are relative to the file that they are written in.
fn with_absolute_paths(tokens: TokenStream, file: &Path) -> TokenStream {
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
                Item::Use(import) => import
                    .to_token_stream()
                    .to_string()
                    .ends_with(&format!(" {} ;", name(declaration))),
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

fn is_for_host(attrs: &[Attribute]) -> bool {
    let is_entry_point = |(meta, _): &(syn::Meta, _)| {
        listed(ENTRY_POINTS, &attributes::name(meta))
            || listed("main task app", &attributes::name(meta)) && meta.path().segments.len() > 1
    };
    !attributes::is_test(attrs)
        && attributes::enabled(attrs, Config::Own) != Some(false)
        && !attributes::flatten(attrs, Config::Own).iter().any(is_entry_point)
}

struct Cleaner;

impl VisitMut for Cleaner {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        attributes::remove(attrs, |name| {
            listed(DROPPED_ATTRIBUTES, name) || logging::is_missing(name)
        });
        for attr in attrs {
            if let syn::Meta::List(list) = &mut attr.meta
                && list.path.is_ident("derive")
            {
                let mut derives = attributes::arguments(&syn::Meta::List(list.clone()));
                derives.retain(|derive| !logging::is_missing_trait(&attributes::name(derive)));
                list.tokens = derives.iter().map(|derive| quote::quote!(#derive,)).collect();
            }
        }
    }
}
