//! The files in which each of a crate's types has methods.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::tokens::{flattened, is_punct, is_quotation, leading_path, paths_in, segments};
use crate::tree::{Definition, Tree};

/// What an impl with methods is for.
enum Subject {
    Named(Vec<String>),
    /// A metavariable: any type that the macro is given.
    Argument,
}

/// The types with methods in more than `limit` files, other than the `exempt`.
pub fn scattered(tree: &Tree, limit: usize, exempt: &[&str]) -> Vec<String> {
    let files = files_by_type(tree).into_iter();
    files
        .filter(|((_, name), files)| files.len() > limit && !exempt.contains(&name.as_str()))
        .map(|((_, name), files)| {
            format!(
                "{name} has methods in {} files: {}",
                files.len(),
                Vec::from_iter(files).join(", ")
            )
        })
        .collect()
}

fn files_by_type(tree: &Tree) -> BTreeMap<Definition, BTreeSet<&str>> {
    let mut files = BTreeMap::<_, BTreeSet<_>>::new();
    for (id, module) in tree.modules.iter().enumerate() {
        for item in &module.items {
            let mut paths = Vec::new();
            for subject in subjects(item.to_token_stream()) {
                paths.extend(if let Subject::Named(path) = subject { Some(path) } else { None });
            }
            if let Item::Macro(call) = item {
                paths.extend(subjects_of_call(tree, id, &call.mac));
            }
            for ty in paths.iter().filter_map(|path| tree.resolve_type(id, path)) {
                files.entry(ty).or_default().insert(module.file.as_str());
            }
        }
    }
    files
}

fn subjects_of_call(tree: &Tree, module: usize, call: &syn::Macro) -> Vec<Vec<String>> {
    let Some((home, name)) = tree.resolve_macro(module, &segments(&call.path)) else {
        return Vec::new();
    };
    let rules = tree.modules[home].items.iter().filter_map(|item| match item {
        Item::Macro(item) if item.ident.as_ref()? == &name => Some(item.mac.tokens.clone()),
        _ => None,
    });
    let paths = |subject| match subject {
        Subject::Named(path) => vec![path],
        Subject::Argument => paths_in(call.tokens.clone()).into_iter().map(|p| p.0).collect(),
    };
    rules.flat_map(subjects).flat_map(paths).collect()
}

/// Reads tokens and not syntax, so that it sees into `macro_rules!` too.
fn subjects(tokens: TokenStream) -> Vec<Subject> {
    let tokens = Vec::from_iter(tokens);
    let mut found = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let called = position.checked_sub(2).map(|name| tokens[name].to_string());
                if !is_quotation(called.as_slice()) {
                    found.extend(subjects(group.stream()));
                }
            }
            TokenTree::Ident(word) if word == "impl" && starts_item(&tokens[..position]) => {
                found.extend(subject(&tokens[position + 1..]));
            }
            _ => {}
        }
    }
    found
}

/// As against `impl Trait` in a type.
fn starts_item(before: &[TokenTree]) -> bool {
    match before.last() {
        Some(TokenTree::Punct(sign)) => ";*+".contains(sign.as_char()),
        Some(TokenTree::Ident(word)) => word == "unsafe",
        _ => true,
    }
}

/// From the tokens after `impl`.
fn subject(tokens: &[TokenTree]) -> Option<Subject> {
    let (mut depth, mut header) = (0, Vec::new());
    for (position, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(body) if depth == 0 && body.delimiter() == Delimiter::Brace => {
                let is_method = |t: &TokenTree| matches!(&*t.to_string(), "fn" | "!");
                return flattened(body.stream()).iter().any(is_method).then(|| named(&header));
            }
            _ if is_punct(Some(token), '<') => depth += 1,
            _ if is_punct(Some(token), '>') && !is_punct(tokens[..position].last(), '-') => {
                depth -= 1;
            }
            _ if depth == 0 => header.push(token.clone()),
            _ => {}
        }
    }
    None
}

/// From the header of an impl, less all that is in angle brackets.
fn named(header: &[TokenTree]) -> Subject {
    let bounded = header.split(|token| token.to_string() == "where").next().unwrap_or_default();
    let mut ty = bounded.rsplit(|token| token.to_string() == "for").next().unwrap_or_default();
    loop {
        ty = match &Vec::from_iter(ty.iter().take(2).map(ToString::to_string))[..] {
            [sign, name] if sign == "$" && name != "crate" => return Subject::Argument,
            [sign, _] if sign == "'" => &ty[2..],
            [word, _] if ["&", "$", "mut", "dyn"].contains(&word.as_str()) => &ty[1..],
            _ => return Subject::Named(leading_path(ty).0),
        };
    }
}
