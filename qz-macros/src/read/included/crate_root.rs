//! Finds the crate that an included file belongs to, and whether that crate has `std`.

use std::fs;
use std::path::{Path, PathBuf};

use quote::ToTokens;
use syn::{Attribute, Item, Meta, parse_quote};

use super::configuration;
use crate::known::listed;
use crate::macro_rules::Edition;
use crate::read::attributes::{self, Config};
use crate::read::files::{ModuleFile, parse_file};
use crate::syntax::mentions;

/// What a `cfg` can ask about the machine, where the firmware's answer need not be the host's.
const TARGET_KEYS: &str = "target_os target_arch target_family target_env target_vendor target_abi
    target_pointer_width unix windows";

/// A tree of modules, as the firmware's build sees it.
#[derive(Default)]
struct Tree {
    files: Vec<PathBuf>,
    says_no_std: bool,
    links_std: bool,
}

/// Whether the crate of `file` is built without `std`, if that crate can be found.
pub(crate) fn is_built_without_std(file: &ModuleFile, features: &[String]) -> Option<bool> {
    let own = Tree::read(file, features);
    if own.says_no_std || file.is_crate_root() {
        return Some(own.is_no_std());
    }
    let trees = roots_around(&file.path).into_iter();
    let trees = trees.map(|root| Tree::read(&ModuleFile::root(root), features));
    let owners = trees.filter(|tree| tree.files.contains(&file.path));
    owners.map(|tree| tree.is_no_std()).reduce(|one, other| one || other)
}

/// The edition of the package around `file`.
pub(super) fn edition(file: &Path) -> Option<Edition> {
    let folders = file.ancestors().skip(1);
    for manifest in folders.filter_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok())
    {
        let keys = manifest.lines().filter_map(|line| line.split_once('='));
        let editions =
            keys.filter(|(key, _)| listed("edition edition.workspace package.edition", key.trim()));
        let years: Vec<_> = editions.map(|(_, value)| value.split(['"', '\'']).nth(1)).collect();
        // A key with no year refers to the workspace.
        if years.is_empty() || years.iter().any(Option::is_some) {
            return years.into_iter().flatten().next()?.parse().ok();
        }
    }
    None
}

/// The files that may be the root of a library or a program in the package around `file`.
fn roots_around(file: &Path) -> Vec<PathBuf> {
    let mut roots = Vec::new();
    for folder in file.ancestors().skip(1) {
        roots.extend(["lib.rs", "main.rs"].map(|name| folder.join(name)));
        if let Ok(manifest) = fs::read_to_string(folder.join("Cargo.toml")) {
            roots.extend(["src/lib.rs", "src/main.rs"].map(|name| folder.join(name)));
            let programs = fs::read_dir(folder.join("src/bin")).into_iter().flatten().flatten();
            roots.extend(programs.map(|entry| entry.path()));
            roots.extend(manifest.split(['"', '\'']).map(|quoted| folder.join(quoted)));
            break;
        }
    }
    roots.retain(|root| root.extension().is_some_and(|ending| ending == "rs") && root.is_file());
    roots.sort();
    roots.dedup();
    roots
}

impl Tree {
    fn read(root: &ModuleFile, features: &[String]) -> Self {
        let mut tree = Tree::default();
        let attrs = tree.file(root, features);
        tree.says_no_std = attrs.iter().any(|attr| says_no_std(&attr.meta));
        tree
    }

    fn is_no_std(&self) -> bool {
        self.says_no_std && !self.links_std
    }

    /// Returns the file's inner attributes.
    fn file(&mut self, file: &ModuleFile, features: &[String]) -> Vec<Attribute> {
        if self.files.contains(&file.path) {
            return Vec::new();
        }
        self.files.push(file.path.clone());
        let settled = parse_file(file).ok().and_then(|written| {
            let tokens = syn::File { shebang: None, ..written }.into_token_stream();
            syn::parse2::<syn::File>(configuration::settle(tokens, features)).ok()
        });
        let Some(settled) = settled else { return Vec::new() };
        if attributes::enabled(&settled.attrs, Config::Own) != Some(false) {
            self.items(&settled.items, file, features);
        }
        settled.attrs
    }

    fn items(&mut self, items: &[Item], file: &ModuleFile, features: &[String]) {
        for item in items {
            match item {
                Item::ExternCrate(declaration) if declaration.ident == "std" => {
                    self.links_std |= holds(&declaration.attrs) == Some(true);
                }
                Item::Mod(module) if holds(&module.attrs) != Some(false) => {
                    let (child, linked) = (file.child(module, Config::Own), self.links_std);
                    match &module.content {
                        Some((_, items)) => self.items(items, &child, features),
                        None => _ = self.file(&child, features),
                    }
                    self.links_std &= linked || holds(&module.attrs) == Some(true);
                }
                _ => {}
            }
        }
    }
}

/// Whether the `cfg`s among `attrs` hold in the firmware's build, if that is known.
fn holds(attrs: &[Attribute]) -> Option<bool> {
    let asks_target = mentions(&attributes::condition(attrs), |word| listed(TARGET_KEYS, word));
    attributes::enabled(attrs, Config::Own).filter(|_| !asks_target)
}

fn says_no_std(meta: &Meta) -> bool {
    match attributes::arguments(meta).split_first() {
        Some((predicate, metas)) if meta.path().is_ident("cfg_attr") => {
            holds(&[parse_quote!(#[cfg(#predicate)])]) != Some(false)
                && metas.iter().any(says_no_std)
        }
        _ => meta.path().is_ident("no_std"),
    }
}
