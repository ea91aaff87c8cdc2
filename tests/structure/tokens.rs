//! Reading what is only tokens: attributes, and the bodies and arguments of macros.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta};

pub fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

pub fn is_test_only(item: &impl ToTokens) -> bool {
    let attributes = |input: ParseStream| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    attributes.parse2(item.to_token_stream()).unwrap().iter().any(|attribute| {
        let Meta::List(list) = &attribute.meta else { return false };
        let condition = list.tokens.to_string().replace(' ', "");
        list.path.is_ident("cfg") && (condition == "test" || condition.starts_with("all(test,"))
    })
}

/// The tokens without their brackets.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) => flattened(group.stream()),
        token => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}

pub fn is_punct(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

fn is_separator(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(p)) if p.as_char() == ':' && p.spacing() == Spacing::Joint)
}

/// The path that the tokens start with, and the tokens after it.
pub fn leading_path(mut tokens: &[TokenTree]) -> (Vec<String>, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(name), rest @ ..] = tokens {
        path.push(name.to_string());
        if !is_separator(rest.first()) {
            return (path, rest);
        }
        tokens = &rest[2..];
    }
    (path, tokens)
}

/// Whether the macro's argument is code to be generated, whose names are not this crate's.
pub fn is_quotation(path: &[String]) -> bool {
    let quotations = ["quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];
    path.last().is_some_and(|name| quotations.contains(&name.as_str()))
}

/// The paths among the tokens, each with whether it calls a macro.
pub fn paths_in(tokens: TokenStream) -> Vec<(Vec<String>, bool)> {
    let all = Vec::from_iter(tokens);
    let (mut paths, mut tokens) = (Vec::new(), &all[..]);
    while let Some(first) = tokens.first() {
        let (path, rest) = leading_path(tokens);
        if path.is_empty() {
            if let TokenTree::Group(group) = first {
                paths.extend(paths_in(group.stream()));
            }
            tokens = &tokens[1..];
            continue;
        }
        let before = all[..all.len() - tokens.len()].last();
        let is_member = path.len() == 1
            && (is_punct(before, '.')
                || is_punct(rest.first(), ':')
                || before.is_some_and(|word| word.to_string() == "fn"));
        let is_variable = is_punct(before, '$') && path[0] != "crate";
        let is_call =
            is_punct(rest.first(), '!') && matches!(rest.get(1), Some(TokenTree::Group(_)));
        tokens = if is_call && is_quotation(&path) { &rest[2..] } else { rest };
        if !is_member && !is_variable {
            paths.push((path, is_call));
        }
    }
    paths
}
