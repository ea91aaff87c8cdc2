//! Tokens as the compiler counts them: an operator such as `<<=`, or a lifetime, is one.

use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

use super::kinds::Kind;
use super::opaque;
use crate::known::listed;

const OPERATORS: &str =
    ":: -> <- => == != <= >= && || += -= *= /= %= ^= &= |= << >> <<= >>= .. ..= ...";

const KEYWORDS: &str = "_ as async await break const continue crate dyn else enum extern false fn
    for if impl in let loop match mod move mut pub ref return self Self static struct super trait
    true type unsafe use where while abstract become box do final macro override priv try typeof
    unsized virtual yield";

#[derive(Clone, PartialEq)]
pub(super) enum Lexeme {
    /// An identifier or a keyword.
    Word(String),
    Lifetime(String),
    Literal(String),
    Operator(String),
    Open(Delimiter),
    /// What an earlier macro has matched, and passed on.
    Fragment(Kind),
    /// Of a group, or of all the input.
    End,
}

pub(super) fn is_keyword(word: &str) -> bool {
    listed(KEYWORDS, word)
}

pub(super) fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// The first lexeme of `trees`, and how many of them it takes.
pub(super) fn first(trees: &[TokenTree]) -> (Lexeme, usize) {
    match trees {
        [] => (Lexeme::End, 0),
        [TokenTree::Ident(word), ..] => (Lexeme::Word(word.to_string()), 1),
        [TokenTree::Literal(literal), ..] => (Lexeme::Literal(literal.to_string()), 1),
        [tree @ TokenTree::Group(group), ..] => match opaque::open(tree) {
            Some((kind, _)) => (Lexeme::Fragment(kind), 1),
            None => (Lexeme::Open(group.delimiter()), 1),
        },
        [TokenTree::Punct(tick), TokenTree::Ident(name), ..] if tick.as_char() == '\'' => {
            (Lexeme::Lifetime(name.to_string()), 2)
        }
        [TokenTree::Punct(start), ..] => {
            let mut text = start.to_string();
            while let [TokenTree::Punct(last), TokenTree::Punct(next), ..] =
                &trees[text.len() - 1..]
                && last.spacing() == Spacing::Joint
                && listed(OPERATORS, &format!("{text}{next}"))
            {
                text.push(next.as_char());
            }
            let length = text.len();
            (Lexeme::Operator(text), length)
        }
    }
}

/// A copy of `trees` that cannot form an operator with what is put after it.
pub(super) fn detached(trees: &[TokenTree]) -> Vec<TokenTree> {
    let mut trees = trees.to_vec();
    if let Some(TokenTree::Punct(last)) = trees.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    trees
}

/// The trees of `tokens`, joined only within lexemes. When a type takes `>>` from `>>=>`, what is
/// left is not `=>`.
pub(super) fn separated(tokens: TokenStream) -> Vec<TokenTree> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut separated = Vec::new();
    while separated.len() < trees.len() {
        let rest = &trees[separated.len()..];
        separated.extend(detached(&rest[..first(rest).1]));
    }
    separated
}
