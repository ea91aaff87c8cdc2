//! A fragment that has been matched is one token from then on, and keeps its kind.
//!
//! It is held as `(__qz_fragment kind ..)`, which survives being printed.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};

use super::kinds::Kind;

const TAG: &str = "__qz_fragment";

pub(super) fn close(kind: Kind, content: Vec<TokenTree>) -> TokenTree {
    if let [only] = &content[..]
        && open(only).is_some_and(|(inner, _)| inner == kind)
    {
        return only.clone();
    }
    let span = content.first().map_or_else(Span::call_site, TokenTree::span);
    let tag = [TAG, kind.name()].map(|word| TokenTree::from(Ident::new(word, span)));
    let mut group = Group::new(Delimiter::Parenthesis, tag.into_iter().chain(content).collect());
    group.set_span(span);
    group.into()
}

pub(super) fn open(tree: &TokenTree) -> Option<(Kind, Vec<TokenTree>)> {
    let TokenTree::Group(group) = tree else { return None };
    if group.delimiter() != Delimiter::Parenthesis {
        return None;
    }
    let mut trees = group.stream().into_iter();
    trees.next().filter(|first| matches!(first, TokenTree::Ident(tag) if tag == TAG))?;
    Some((Kind::named(&trees.next()?.to_string())?, trees.collect()))
}
