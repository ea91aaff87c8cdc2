//! Finding and parsing source files.

use std::fs;
use std::path::{Path, PathBuf};

use syn::ext::IdentExt;
use syn::{Expr, ItemMod, Lit, Meta};

use super::attributes::{self, Config};
use super::compiler::COMPILER;
use crate::known::{KNOWN_CRATES, listed};

/// Where a module's code is, and where its children's files are.
#[derive(Clone, Default)]
pub(crate) struct ModuleFile {
    pub(crate) path: PathBuf,
    children: PathBuf,
    /// What a `#[path]` is relative to.
    base: PathBuf,
    /// Where the code would be taken from, if there were a file.
    alternative: Option<PathBuf>,
}

impl ModuleFile {
    /// A file whose children lie beside it, as those of `lib.rs` and `mod.rs` do.
    pub(crate) fn root(path: PathBuf) -> Self {
        let path = path.canonicalize().unwrap_or(path);
        let base = path.parent().map(Path::to_owned).unwrap_or_default();
        ModuleFile { path, children: base.clone(), base, alternative: None }
    }

    /// A file named by `include_source!`: a crate's root, or any module of one.
    pub(crate) fn included(&self, relative: &str) -> Self {
        let beside = self.path.with_file_name(relative);
        let package = std::env::var_os("CARGO_MANIFEST_DIR");
        let (path, alternative) = match package.map(|package| Path::new(&package).join(relative)) {
            Some(in_package) if !beside.exists() && in_package.exists() => {
                (in_package, Some(beside))
            }
            in_package => (beside, in_package),
        };
        let mut file = ModuleFile { alternative, ..Self::root(path) };
        if !file.is_crate_root() && file.path.with_extension("").is_dir() {
            file.children = file.path.with_extension("");
        }
        file
    }

    /// The path for messages: from the folder that the compiler runs in, if it is inside.
    pub(crate) fn shown(&self) -> String {
        let here = std::env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
        self.path.strip_prefix(here).unwrap_or(&self.path).display().to_string()
    }

    pub(crate) fn is_crate_root(&self) -> bool {
        self.path.ends_with("lib.rs") || self.path.ends_with("main.rs")
    }

    pub(crate) fn child(&self, module: &ItemMod, config: Config) -> Self {
        let explicit = match attributes::find(&module.attrs, "path", config) {
            Some(Meta::NameValue(meta)) => match meta.value {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) => Some(path.value()),
                _ => None,
            },
            _ => None,
        };
        let explicit = explicit.map(|path| self.base.join(path));
        let children = self.children.join(module.ident.unraw().to_string());
        // `include_source!` fills in a module's content, and leaves its semicolon.
        if module.semi.is_none() {
            let children = explicit.unwrap_or(children);
            return ModuleFile { base: children.clone(), children, ..self.clone() };
        }
        match explicit {
            Some(path) => Self::root(path),
            None if children.join("mod.rs").exists() => Self::root(children.join("mod.rs")),
            None => ModuleFile {
                children: children.clone(),
                alternative: Some(children.join("mod.rs")),
                ..Self::root(children.with_extension("rs"))
            },
        }
    }
}

/// The content of each file that has been parsed, or looked for.
#[derive(Clone, Default)]
pub(crate) struct ReadFiles(Vec<(PathBuf, Option<Vec<u8>>)>);

impl ReadFiles {
    pub(crate) fn parse(&mut self, file: &ModuleFile) -> Option<syn::File> {
        let bytes = fs::read(&file.path).ok();
        self.0.push((file.path.clone(), bytes.clone()));
        self.0.extend(file.alternative.iter().map(|path| (path.clone(), fs::read(path).ok())));
        parse_bytes(bytes?, &file.shown()).ok()
    }

    pub(crate) fn contains(&self, file: &Path) -> bool {
        self.0.iter().any(|(path, _)| path == file)
    }

    /// Goes by content, as two edits can share a time stamp.
    pub(crate) fn are_unchanged(&self) -> bool {
        self.0.iter().all(|(path, bytes)| fs::read(path).ok() == *bytes)
    }
}

pub(crate) fn parse_file(file: &ModuleFile) -> Result<syn::File, String> {
    let name = file.shown();
    let bytes = fs::read(&file.path).map_err(|error| format!("cannot read {name}: {error}"))?;
    parse_bytes(bytes, &name)
}

#[cfg(test)]
thread_local!(pub(crate) static PARSES: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// Reads a file as the compiler does: UTF-8, with any byte-order mark and carriage returns dropped.
fn parse_bytes(bytes: Vec<u8>, name: &str) -> Result<syn::File, String> {
    #[cfg(test)]
    PARSES.set(PARSES.get() + 1);
    let text = String::from_utf8(bytes)
        .map_err(|_| format!("{name} is not UTF-8, as Rust source must be: save it as UTF-8"))?;
    syn::parse_file(&text.replace("\r\n", "\n"))
        .map_err(|error| format!("{name}:{}: {error}", error.span().start().line))
}

/// Whether a dependency may hold annotated items.
pub(crate) fn depends_on_qz(name: &str) -> bool {
    let manifest = || {
        let root = COMPILER.root_of(name)?;
        root.ancestors().find_map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok())
    };
    !listed(KNOWN_CRATES, COMPILER.true_name(name))
        && manifest().is_some_and(|text| {
            let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '-');
            words.any(|word| word == "qz" || word == "qz-runtime")
        })
}
