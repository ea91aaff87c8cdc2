//! Searching and rewriting tokens.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Ident};

use crate::known::{MEASURES, listed};

pub(crate) fn with_content(old: &Group, content: TokenStream) -> TokenTree {
    let mut group = Group::new(old.delimiter(), content);
    group.set_span(old.span());
    group.into()
}

pub(crate) fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let respan_one = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan_one).collect()
}

/// Puts parentheses round the expressions that a `macro_rules` has pasted in. The compiler forgets
/// their invisible delimiters on the way out of a macro, and would read `x * $sum` as `x * a + b`.
pub(crate) fn show_groups(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let shown = tokens.iter().enumerate().map(|(position, token)| {
        let TokenTree::Group(old) = token else { return token.clone() };
        let has_suffix = match tokens.get(position + 1) {
            Some(TokenTree::Punct(next)) => {
                next.as_char() == '?' || (next.as_char() == '.' && next.spacing() == Spacing::Alone)
            }
            Some(TokenTree::Group(next)) => next.delimiter() != Delimiter::Brace,
            _ => false,
        };
        let needs_parentheses = old.delimiter() == Delimiter::None
            && match syn::parse2(old.stream()) {
                Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Range(_)) => true,
                Ok(Expr::Unary(_) | Expr::Reference(_)) => has_suffix,
                _ => false,
            };
        let delimiter = if needs_parentheses { Delimiter::Parenthesis } else { old.delimiter() };
        let mut group = Group::new(delimiter, show_groups(old.stream()));
        group.set_span(old.span());
        group.into()
    });
    shown.collect()
}

/// Parses text that was printed from a syntax tree, placing it at `span`.
pub(crate) fn reparse<T: syn::parse::Parse>(text: &str, span: Span) -> Option<T> {
    syn::parse2(respan(text.parse().ok()?, span)).ok()
}

pub(crate) fn any_token(tokens: TokenStream, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => test(&token) || any_token(group.stream(), test),
        _ => test(&token),
    })
}

/// Whether an identifier that passes `test` occurs in `node`.
pub(crate) fn mentions(node: &impl ToTokens, test: impl Fn(&str) -> bool) -> bool {
    let matches = |token: &TokenTree| matches!(token, TokenTree::Ident(i) if test(&i.to_string()));
    any_token(node.to_token_stream(), &matches)
}

/// Whether two pieces of syntax are written alike, turbofishes aside.
pub(crate) fn same_text(a: &impl ToTokens, b: &impl ToTokens) -> bool {
    let text =
        |node: &dyn ToTokens| node.to_token_stream().to_string().replace([' ', '\n', ':'], "");
    text(a) == text(b)
}

/// Replaces each identifier for which `replacement` gives tokens.
pub(crate) fn substitute(
    tokens: TokenStream,
    replacement: &impl Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let mut after_tick = false;
    let substitute_one = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        let is_lifetime = std::mem::replace(&mut after_tick, is_tick);
        match &token {
            TokenTree::Ident(name) if !is_lifetime => replacement(name).unwrap_or(token.into()),
            TokenTree::Group(group) => {
                with_content(group, substitute(group.stream(), replacement)).into()
            }
            _ => token.into(),
        }
    };
    tokens.into_iter().map(substitute_one).collect()
}

/// The identifiers in some code. Those of the macros that it calls end in `!`.
pub(crate) fn words(tokens: TokenStream) -> Vec<String> {
    fn add(tokens: TokenStream, words: &mut Vec<String>) {
        let mut is_after_word = false;
        for token in tokens {
            let is_word = matches!(token, TokenTree::Ident(_));
            match token {
                TokenTree::Ident(word) => words.push(word.to_string()),
                TokenTree::Group(group) => add(group.stream(), words),
                TokenTree::Punct(bang) if is_after_word && bang.as_char() == '!' => {
                    words.push(format!("{}!", words[words.len() - 1]));
                }
                _ => {}
            }
            is_after_word = is_word;
        }
    }
    let mut words = Vec::new();
    add(tokens, &mut words);
    words
}

/// Whether some code takes the size of a value, or of a type that `is_generic` names.
pub(crate) fn measures(tokens: TokenStream, is_generic: &dyn Fn(&str) -> bool) -> bool {
    let mut is_in_arguments = false;
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) if listed(MEASURES, &word.to_string()) => {
            is_in_arguments = true;
            word.to_string().ends_with("_val")
        }
        TokenTree::Ident(word) => is_in_arguments && is_generic(&word.to_string()),
        // The call's own parentheses are empty.
        TokenTree::Group(group) if is_in_arguments => {
            is_in_arguments = !group.stream().is_empty();
            words(group.stream()).iter().any(|word| is_generic(word))
        }
        TokenTree::Group(group) => measures(group.stream(), is_generic),
        _ => false,
    })
}
