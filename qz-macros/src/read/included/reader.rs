//! Reads a tree of files into one list of items that a host crate can hold.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{AttrStyle, Attribute, Item, ItemMod};

use super::hosting::{Cleaner, declare_crates, is_entry_point, with_absolute_paths};
use super::macros::{Expander, Macros, is_unexpanded};
use super::skipping::{LostMethod, Skipped};
use super::{configuration, crate_root, missing_crates};
use crate::known::listed;
use crate::read::attributes::{self, Config};
use crate::read::files::{ModuleFile, parse_file};
use crate::read::options::Options;
use crate::syntax::segments;

/// A reading may find macros that make further macros, for which it must start again.
const MOST_READINGS: usize = 8;

/// A source that has been read.
pub(crate) struct Source {
    pub(crate) items: Vec<Item>,
    pub(crate) macros: Macros,
    pub(crate) files: Vec<SourceFile>,
    pub(crate) lost_methods: Vec<LostMethod>,
}

/// One reading of a file of the source.
pub(crate) struct SourceFile {
    pub(crate) file: ModuleFile,
    /// Spans can be joined only within one reading.
    first_token: Option<Span>,
}

impl SourceFile {
    pub(super) fn new(file: &ModuleFile, tokens: &TokenStream) -> Self {
        let first_token = tokens.clone().into_iter().next().map(|token| token.span());
        SourceFile { file: file.clone(), first_token }
    }

    pub(super) fn holds(&self, span: Span) -> bool {
        self.first_token.is_some_and(|first| first.join(span).is_some())
    }
}

pub(crate) fn read_source(
    root: &ModuleFile,
    options: &Options,
    features: &[String],
) -> Result<Source, String> {
    let mut macros = Macros::new(crate_root::edition(&root.path));
    for _ in 0..MOST_READINGS {
        let skipped = Skipped::new(&options.skipped);
        let mut reader = Reader { skipped, features, macros, files: Vec::new(), open: Vec::new() };
        let mut file = reader.file(root, &[])?;
        macros = reader.macros;
        if macros.has_misread() {
            macros.start_again();
            continue;
        }
        Cleaner.visit_file_mut(&mut file);
        let lost_methods = reader.skipped.finish(&mut file.items, &macros.names)?;
        declare_crates(&mut file.items);
        return Ok(Source { items: file.items, macros, files: reader.files, lost_methods });
    }
    Err(format!("it is not clear which macros the paths in {} lead to", root.shown()))
}

struct Reader<'a> {
    skipped: Skipped,
    features: &'a [String],
    macros: Macros,
    files: Vec<SourceFile>,
    /// The files being read, one inside the other.
    open: Vec<PathBuf>,
}

/// Where some items stand.
#[derive(Clone, Copy)]
struct Place<'a> {
    file: &'a ModuleFile,
    module: &'a [String],
    /// How many expansions they are inside.
    depth: usize,
}

impl Reader<'_> {
    fn file(&mut self, file: &ModuleFile, module: &[String]) -> Result<syn::File, String> {
        if self.open.contains(&file.path) {
            return Err(format!("{} is a module of itself", file.shown()));
        }
        let written = syn::File { shebang: None, ..parse_file(file)? };
        let settled = configuration::settle(written.into_token_stream(), self.features);
        let settled = with_absolute_paths(settled, &file.path);
        self.files.push(SourceFile::new(file, &settled));
        let mut parsed = syn::parse2::<syn::File>(settled).map_err(|error| error.to_string())?;
        if attributes::enabled(&parsed.attrs, Config::Own) == Some(false) {
            parsed.items.clear();
        }
        self.open.push(file.path.clone());
        let items = self.items(parsed.items, Place { file, module, depth: 0 });
        self.open.pop();
        Ok(syn::File { items: items?, ..parsed })
    }

    fn items(&mut self, items: Vec<Item>, place: Place) -> Result<Vec<Item>, String> {
        let mut kept = Vec::new();
        for mut item in items {
            let attrs = attributes::of_item(&mut item).cloned().unwrap_or_default();
            let is_enabled = attributes::enabled(&attrs, Config::Own);
            let (was_skipping, was_doubtful) = (self.macros.is_skipping, self.macros.is_doubtful);
            let is_listed = !was_skipping && self.skipped.names(&item, place.module);
            if is_enabled == Some(false)
                || (matches!(item, Item::Fn(_)) && attributes::is_test(&attrs))
            {
                continue;
            }
            let is_lost = is_listed || (!was_skipping && is_entry_point(&attrs));
            self.macros.is_skipping |= is_lost;
            self.macros.is_doubtful |= is_enabled.is_none();
            let read = self.item(item, place);
            (self.macros.is_skipping, self.macros.is_doubtful) = (was_skipping, was_doubtful);
            if is_lost {
                self.skipped.lose(place.module, read?);
            } else {
                kept.extend(read?);
            }
        }
        Ok(kept)
    }

    /// What stands in the place of `item`.
    fn item(&mut self, mut item: Item, place: Place) -> Result<Vec<Item>, String> {
        self.macros.names.declare(place.module, &item);
        let mut expander =
            Expander::new(&mut self.macros, place.module, self.features, place.depth);
        match &mut item {
            Item::Mod(child) => {
                expander.visit_attributes_mut(&mut child.attrs);
                let read = self.module(child, place);
                self.unless_skipped(read)?;
                if attributes::enabled(&child.attrs, Config::Own) == Some(false) {
                    return Ok(Vec::new());
                }
            }
            Item::Macro(call) if call.ident.is_none() => {
                if let Some(made) = expander.items(call) {
                    return self.items(made, Place { depth: place.depth + 1, ..place });
                }
                expander.visit_item_macro_mut(call);
                if let Some(path) = pasted_path(call) {
                    let read = self.file(&ModuleFile::root(path), place.module);
                    return self.unless_skipped(read.map(|file| file.items));
                }
            }
            Item::Use(import) => {
                self.macros.import(place.module, import);
                if !self.macros.is_skipping && !self.skipped.prune_import(import, place.module) {
                    return Ok(Vec::new());
                }
            }
            Item::ExternCrate(declaration)
                if missing_crates::is_missing(&declaration.ident.to_string()) =>
            {
                return Ok(Vec::new());
            }
            // Edition 2024 asks for it, and the earlier ones allow it.
            Item::ForeignMod(block) => {
                block.unsafety = Some(syn::Token![unsafe](block.abi.extern_token.span));
                expander.visit_item_foreign_mod_mut(block);
            }
            _ => expander.visit_item_mut(&mut item),
        }
        Ok(vec![item])
    }

    /// A file that is skipped need not be there: the firmware's build may write it.
    fn unless_skipped<T: Default>(&self, read: Result<T, String>) -> Result<T, String> {
        if self.macros.is_skipping { Ok(read.unwrap_or_default()) } else { read }
    }

    fn module(&mut self, child: &mut ItemMod, place: Place) -> Result<(), String> {
        let file = &place.file.child(child, Config::Own);
        let module = &[place.module, &[child.ident.to_string()]].concat();
        let start = self.macros.open_scope();
        if let Some((_, items)) = &mut child.content {
            *items = self.items(std::mem::take(items), Place { file, module, ..place })?;
        } else {
            let parsed = self.file(file, module)?;
            child.attrs.extend(
                parsed.attrs.into_iter().map(|attr| Attribute { style: AttrStyle::Outer, ..attr }),
            );
            child.content = Some((Default::default(), parsed.items));
        }
        if attributes::find(&child.attrs, "macro_use", Config::Own).is_none() {
            self.macros.close_scope(start);
        }
        Ok(())
    }
}

fn pasted_path(call: &syn::ItemMacro) -> Option<PathBuf> {
    let is_paste = match &segments(&call.mac.path)[..] {
        [name] => name == "include" && !is_unexpanded(&call.mac),
        [root, name] => name == "include" && listed("core std", root),
        _ => false,
    };
    let path = call.mac.parse_body::<syn::LitStr>().ok().filter(|_| is_paste)?;
    Some(path.value().into())
}
