//! The first stage: the compiler's arguments, the macro's own, `cfg`s and files.

pub(crate) mod attributes;
mod compiler;
mod files;
mod included;
mod options;
mod package;
mod spans;

pub(crate) use self::compiler::COMPILER;
#[cfg(test)]
pub(crate) use self::files::PARSES;
pub(crate) use self::files::{ModuleFile, ReadFiles, depends_on_qz, parse_file};
pub(crate) use self::included::{
    Bodies, Context, Included, LEFT_OUT, Macros, Marks, Source, attached_body, holds_unexpanded,
    is_built_without_std, is_left_out, is_stand_in, is_unexpanded, mark_of, read_source,
    rename_captures, supply_missing_crates, visit_arguments,
};
pub(crate) use self::options::{Inclusion, Options};
pub(crate) use self::package::Package;
pub(crate) use self::spans::{have_same_hygiene, with_own_spans};
