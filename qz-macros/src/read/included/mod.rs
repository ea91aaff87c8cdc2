//! Reads the source of an `include_source!`: a file and its child modules, as one list of items.

mod configuration;
mod crate_root;
mod hosting;
mod macros;
mod missing_crates;
mod names;
mod reader;
mod skipping;

use proc_macro2::Span;
use syn::{Block, Ident};

pub(crate) use self::crate_root::is_built_without_std;
pub(crate) use self::macros::{
    Bodies, Context, Macros, Marks, attached_body, holds_unexpanded, is_unexpanded, mark_of,
    rename_captures, visit_arguments,
};
pub(crate) use self::missing_crates::supply_missing_crates;
use self::reader::SourceFile;
pub(crate) use self::reader::{Source, read_source};
pub(crate) use self::skipping::{LEFT_OUT, is_left_out, is_stand_in};
use self::skipping::{LostMethod, first_use};
use super::files::ModuleFile;

/// What translating an included source needs beside the index.
pub(crate) struct Included {
    pub(crate) macros: Macros,
    pub(crate) bodies: Bodies,
    pub(crate) files: Vec<SourceFile>,
    pub(crate) lost_methods: Vec<LostMethod>,
    /// How many modules of the including crate its root is inside, itself among them.
    pub(crate) depth: usize,
    /// What it was told to leave out.
    pub(crate) skipped: Vec<syn::Path>,
    /// The source, or the crate that it belongs to, is built without `std`.
    pub(crate) is_no_std: bool,
    /// That crate's root was found. If not, `is_no_std` is false for want of knowledge.
    pub(crate) has_known_root: bool,
}

impl Included {
    /// The file of the source in which a token, or the call that has made it, is written.
    pub(crate) fn file_at(&self, span: Span) -> Option<&ModuleFile> {
        let origin = self.macros.marks.origin(span);
        self.files.iter().find(|file| file.holds(origin)).map(|found| &found.file)
    }

    /// Writes out the calls of the source's own macros in the body of a twin.
    pub(crate) fn expand_macros(&self, block: &mut Block) {
        if let Some(expanded) = self.bodies.expanded(block) {
            *block = expanded.clone();
        }
    }

    /// Where `body` may use a method that is left out. `module` is its path in the including crate.
    pub(crate) fn lost_method_in(&self, body: &Block, module: &[String]) -> Option<Ident> {
        let lost = self.lost_methods.iter().filter(|lost| self.is_no_std || !lost.is_of_float);
        first_use(body, &module[self.depth..], lost)
    }

    /// If the source has a macro of this name, the rules of those that a call which is neither
    /// expanded nor [`is_unexpanded`] may still mean.
    pub(crate) fn own_rules(&self, name: &str) -> Option<Vec<String>> {
        self.macros.skipped_rules(name)
    }
}
