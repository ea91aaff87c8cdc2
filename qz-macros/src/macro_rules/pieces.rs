//! The syntax of a rule's pattern and of its body.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::kinds::Kind;
use super::lexemes::{self, Lexeme, is_punct};

pub(super) enum Piece {
    /// One lexeme.
    Token(Vec<TokenTree>),
    Group(Group, Vec<Piece>),
    /// `$name`, with its kind in a pattern.
    Variable(Ident, Option<Kind>),
    Repetition {
        pieces: Vec<Piece>,
        separator: Vec<TokenTree>,
        count: Count,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Count {
    Any,
    AtLeastOne,
    AtMostOne,
}

pub(super) fn parse(tokens: TokenStream, is_pattern: bool) -> Option<Vec<Piece>> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let (mut rest, mut pieces) = (&trees[..], Vec::new());
    while !rest.is_empty() {
        let (piece, length) = piece(rest, is_pattern)?;
        pieces.push(piece);
        rest = &rest[length..];
    }
    Some(pieces)
}

fn piece(trees: &[TokenTree], is_pattern: bool) -> Option<(Piece, usize)> {
    let after_dollar = trees.get(1).filter(|_| is_punct(trees.first(), '$'));
    Some(match (after_dollar, lexemes::first(trees), &trees[0]) {
        (Some(TokenTree::Ident(name)), ..) if name == "crate" => {
            (Piece::Token(vec![name.clone().into()]), 2)
        }
        (Some(TokenTree::Ident(name)), ..) if is_pattern => {
            let kind = trees.get(3).filter(|_| is_punct(trees.get(2), ':'))?;
            (Piece::Variable(name.clone(), Some(Kind::named(&kind.to_string())?)), 4)
        }
        (Some(TokenTree::Ident(name)), ..) => (Piece::Variable(name.clone(), None), 2),
        (Some(TokenTree::Group(group)), ..) if group.delimiter() == Delimiter::Parenthesis => {
            let (pieces, after) = (parse(group.stream(), is_pattern)?, &trees[2..]);
            let length = if count(after).is_some() { 0 } else { lexemes::first(after).1 };
            let (separator, count) =
                (lexemes::detached(&after[..length]), count(&after[length..])?);
            (Piece::Repetition { pieces, separator, count }, length + 3)
        }
        (_, (Lexeme::Open(_), _), TokenTree::Group(group)) => {
            (Piece::Group(group.clone(), parse(group.stream(), is_pattern)?), 1)
        }
        (_, (_, length), _) => (Piece::Token(lexemes::detached(&trees[..length])), length),
    })
}

fn count(trees: &[TokenTree]) -> Option<Count> {
    let Lexeme::Operator(operator) = lexemes::first(trees).0 else { return None };
    match operator.as_str() {
        "*" => Some(Count::Any),
        "+" => Some(Count::AtLeastOne),
        "?" => Some(Count::AtMostOne),
        _ => None,
    }
}

/// The variables among `pieces`, at any depth.
pub(super) fn variables(pieces: &[Piece]) -> Vec<String> {
    let names = pieces.iter().flat_map(|piece| match piece {
        Piece::Token(_) => Vec::new(),
        Piece::Variable(name, _) => vec![name.to_string()],
        Piece::Group(_, pieces) | Piece::Repetition { pieces, .. } => variables(pieces),
    });
    names.collect()
}
