//! Paths, imports, and the names of twins.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Ident, ItemUse, Path, PathArguments, UseTree};

pub(crate) fn segments(path: &Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

/// The names of a path, after an empty one if it starts with `::`.
pub(crate) fn rooted_segments(path: &Path) -> Vec<String> {
    path.leading_colon.iter().map(|_| String::new()).chain(segments(path)).collect()
}

pub(crate) fn last_name(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

pub(crate) fn arguments(path: &Path) -> &PathArguments {
    &path.segments[path.segments.len() - 1].arguments
}

/// Sets the last segment's arguments, as a turbofish, which is right in every position.
pub(crate) fn with_arguments(mut path: Path, mut arguments: PathArguments) -> Path {
    if let PathArguments::AngleBracketed(arguments) = &mut arguments {
        arguments.colon2_token = Some(syn::Token![::](path_span(&path)));
    }
    path.segments.last_mut().expect("a path has a segment").arguments = arguments;
    path
}

/// The first `length` segments, and the others.
pub(crate) fn split(path: &Path, length: usize) -> (Path, Vec<syn::PathSegment>) {
    let head = path.segments.iter().take(length).cloned().collect();
    let rest = path.segments.iter().skip(length).cloned().collect();
    (Path { leading_colon: path.leading_colon, segments: head }, rest)
}

/// An identifier from its printed form, raw or not.
pub(crate) fn ident(name: &str, span: Span) -> Ident {
    name.strip_prefix("r#").map_or_else(|| Ident::new(name, span), |raw| Ident::new_raw(raw, span))
}

pub(crate) fn path_of(names: &[String], span: Span) -> Path {
    let segments = names.iter().map(|name| syn::PathSegment::from(ident(name, span))).collect();
    Path { leading_colon: None, segments }
}

/// A path from the index, where an empty first name stands for `::`.
pub(crate) fn spelled(names: &[String], span: Span) -> Path {
    match names.split_first() {
        Some((first, rest)) if first.is_empty() => {
            Path { leading_colon: Some(syn::Token![::](span)), ..path_of(rest, span) }
        }
        _ => path_of(names, span),
    }
}

/// The span of the first token. `Spanned::span` would print the whole tree, at every level of it.
pub(crate) fn path_span(path: &Path) -> Span {
    path.segments.first().map_or_else(Span::call_site, |first| first.ident.span())
}

/// The name of the twin of a type or trait, or of a renamed method.
pub(crate) fn twin_name(name: &str) -> String {
    format!("__Qz{}", name.trim_start_matches("r#"))
}

pub(crate) fn twin_ident(name: &Ident) -> Ident {
    Ident::new(&twin_name(&name.unraw().to_string()), name.span())
}

/// The twin that lies beside whatever `path` names.
pub(crate) fn sibling_twin(path: &Path) -> Path {
    let mut twin = path.clone();
    let last = twin.segments.last_mut().expect("a path has a segment");
    last.ident = syn::Ident::new(&twin_name(&last.ident.to_string()), last.ident.span());
    twin
}

/// Each name that a `use` brings in, or `*`, and its path.
pub(crate) fn imports(item: &ItemUse) -> Vec<(String, Vec<String>)> {
    fn leaves(tree: &UseTree, mut path: Vec<String>) -> Vec<(String, Vec<String>)> {
        let (last, name) = match tree {
            UseTree::Path(tree) => {
                path.push(tree.ident.to_string());
                return leaves(&tree.tree, path);
            }
            UseTree::Group(group) => {
                return group.items.iter().flat_map(|tree| leaves(tree, path.clone())).collect();
            }
            UseTree::Name(tree) => (Some(&tree.ident), None),
            UseTree::Rename(tree) => (Some(&tree.ident), Some(tree.rename.to_string())),
            UseTree::Glob(_) => (None, Some("*".to_owned())),
        };
        path.extend(last.filter(|last| *last != "self").map(ToString::to_string));
        vec![(name.or(path.last().cloned()).unwrap_or_default(), path)]
    }
    leaves(&item.tree, item.leading_colon.iter().map(|_| String::new()).collect())
}
