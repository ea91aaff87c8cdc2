//! Translates the names of types, traits and values to those of their twins.

mod aliases;
mod bounds;
mod confirm;
mod maths;
mod models;
mod types;
mod values;

pub(crate) use aliases::Mover;
pub(crate) use maths::Maths;
pub(crate) use models::{Listed, idle_message};
pub(crate) use types::Position;
pub(crate) use values::Meaning;

use proc_macro2::Span;
use syn::{Path, PathArguments};

use crate::source::{DefId, Namespace, Target};
use crate::syntax::{path_of, path_span, segments, twin_name};
use crate::translator::Translator;

impl Translator<'_> {
    /// What the start of `path` names, and how many of its segments that takes.
    pub(crate) fn resolve(&mut self, path: &Path, space: Namespace) -> (Target, usize) {
        let colons = path.leading_colon.iter().map(|_| String::new());
        let names: Vec<_> = colons.chain(segments(path)).collect();
        let (target, length) = self.index.resolve(self.at.scope, &names, space);
        (target, length - (names.len() - path.segments.len()))
    }

    /// Whether the path starts with `Self` or a generic parameter, which mean twins already.
    pub(crate) fn is_relative(&self, path: &Path) -> bool {
        let first = path.segments[0].ident.to_string();
        path.leading_colon.is_none() && (first == "Self" || self.is_parameter(&first))
    }

    /// The path to the twin of `def`, which the user wrote as `written`, if it can be named here.
    pub(crate) fn twin_path(&mut self, def: DefId, written: &Path) -> Option<Path> {
        let names = self.index.twin_path(self.at.scope, def)?;
        Some(with_arguments(spelled(&names, path_span(written)), arguments(written).clone()))
    }

    pub(crate) fn out_of_reach(&mut self, written: &Path) {
        let name = last_name(written);
        let message = format!(
            "the twin of `{name}` is in a private module: \
             put `#[abstract_eval]` on the `pub use` that exports `{name}`"
        );
        self.error(written, message);
    }
}

/// A path from the index, where an empty first name stands for `::`.
fn spelled(names: &[String], span: Span) -> Path {
    match names.split_first() {
        Some((first, rest)) if first.is_empty() => {
            Path { leading_colon: Some(syn::Token![::](span)), ..path_of(rest, span) }
        }
        _ => path_of(names, span),
    }
}

pub(crate) fn last_name(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

pub(crate) fn arguments(path: &Path) -> &PathArguments {
    &path.segments[path.segments.len() - 1].arguments
}

/// Sets the last segment's arguments, as a turbofish, which is right in every position.
fn with_arguments(mut path: Path, mut arguments: PathArguments) -> Path {
    if let PathArguments::AngleBracketed(arguments) = &mut arguments {
        arguments.colon2_token = Some(syn::Token![::](path_span(&path)));
    }
    path.segments.last_mut().expect("a path has a segment").arguments = arguments;
    path
}

/// The twin that lies beside whatever `path` names.
fn sibling_twin(path: &Path) -> Path {
    let mut twin = path.clone();
    let last = twin.segments.last_mut().expect("a path has a segment");
    last.ident = syn::Ident::new(&twin_name(&last.ident.to_string()), last.ident.span());
    twin
}

/// The first `length` segments, and the others.
fn split(path: &Path, length: usize) -> (Path, Vec<syn::PathSegment>) {
    let head = path.segments.iter().take(length).cloned().collect();
    let rest = path.segments.iter().skip(length).cloned().collect();
    (Path { leading_colon: path.leading_colon, segments: head }, rest)
}
