//! Matches a call against one rule of a `macro_rules`, and fills in that rule's body.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, Result};

use crate::syntax::any_token;

/// One piece of a rule's pattern or body.
pub(super) enum Piece {
    Token(TokenTree),
    Group(Delimiter, Vec<Piece>),
    /// `$name`, with its kind in a pattern.
    Variable(String, String),
    Repetition {
        pieces: Vec<Piece>,
        separator: Vec<TokenTree>,
        operator: char,
    },
}

#[derive(Clone)]
enum Binding {
    One(TokenStream),
    Many(Vec<Bindings>),
}

type Bindings = HashMap<String, Binding>;

pub(super) fn pieces(tokens: TokenStream, is_pattern: bool) -> Vec<Piece> {
    let (mut tokens, mut parsed) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        let after_dollar = tokens.next_if(|_| token.to_string() == "$");
        parsed.push(match (token, after_dollar) {
            (_, Some(TokenTree::Ident(name))) if name == "crate" => Piece::Token(name.into()),
            (_, Some(TokenTree::Ident(name))) => {
                let kind = is_pattern.then(|| tokens.nth(1)).flatten();
                Piece::Variable(
                    name.to_string(),
                    kind.map(|kind| kind.to_string()).unwrap_or_default(),
                )
            }
            (_, Some(TokenTree::Group(group))) => {
                let is_operator =
                    |token: &TokenTree| matches!(token.to_string().as_str(), "*" | "+" | "?");
                let mut separator: Vec<_> =
                    std::iter::from_fn(|| tokens.next_if(|t| !is_operator(t))).collect();
                let mut operator = tokens.next();
                // In `$(..)+*` the first is the separator.
                if let Some(second) =
                    tokens.next_if(|next| separator.is_empty() && is_operator(next))
                {
                    separator.extend(operator.replace(second));
                }
                let operator = operator.and_then(|token| token.to_string().pop()).unwrap_or('*');
                Piece::Repetition {
                    pieces: pieces(group.stream(), is_pattern),
                    separator,
                    operator,
                }
            }
            (TokenTree::Group(group), _) => {
                Piece::Group(group.delimiter(), pieces(group.stream(), is_pattern))
            }
            (token, _) => Piece::Token(token),
        });
    }
    parsed
}

/// The body for `arguments`, with its own tokens at `span`; `None` if the pattern does not match.
pub(super) fn apply(
    pattern: &[Piece],
    body: &[Piece],
    arguments: TokenStream,
    span: Span,
) -> Option<Option<TokenStream>> {
    let mut bindings = Bindings::new();
    (|input: ParseStream| sequence(pattern, input, &mut bindings)).parse2(arguments).ok()?;
    Some(transcribe(body, &bindings, span))
}

fn expect(token: &TokenTree, input: ParseStream) -> Result<()> {
    let is_same = input.parse::<TokenTree>()?.to_string() == token.to_string();
    if is_same { Ok(()) } else { Err(input.error("no match")) }
}

fn sequence(pattern: &[Piece], input: ParseStream, bindings: &mut Bindings) -> Result<()> {
    for piece in pattern {
        match piece {
            Piece::Token(token) => expect(token, input)?,
            Piece::Group(delimiter, inner) => match input.parse()? {
                TokenTree::Group(group) if group.delimiter() == *delimiter => {
                    (|content: ParseStream| sequence(inner, content, bindings))
                        .parse2(group.stream())?;
                }
                _ => return Err(input.error("no match")),
            },
            Piece::Variable(name, kind) => {
                _ = bindings.insert(name.clone(), Binding::One(fragment(kind, input)?))
            }
            Piece::Repetition { pieces, separator, operator } => {
                let rounds = repetition(pieces, separator, *operator, input);
                if *operator == '+' && rounds.is_empty() {
                    return Err(input.error("no match"));
                }
                for name in variables(pieces) {
                    bindings.insert(name.to_owned(), Binding::Many(rounds.clone()));
                }
            }
        }
    }
    Ok(())
}

fn repetition(
    pieces: &[Piece],
    separator: &[TokenTree],
    operator: char,
    input: ParseStream,
) -> Vec<Bindings> {
    let mut rounds = Vec::new();
    while !input.is_empty() && (operator != '?' || rounds.is_empty()) {
        let (ahead, mut round) = (input.fork(), Bindings::new());
        let is_separated =
            rounds.is_empty() || separator.iter().all(|token| expect(token, &ahead).is_ok());
        if !is_separated
            || sequence(pieces, &ahead, &mut round).is_err()
            || ahead.cursor() == input.cursor()
        {
            break;
        }
        input.advance_to(&ahead);
        rounds.push(round);
    }
    rounds
}

fn fragment(kind: &str, input: ParseStream) -> Result<TokenStream> {
    fn parsed<T: Parse + ToTokens>(input: ParseStream) -> Result<TokenStream> {
        input.parse::<T>().map(T::into_token_stream)
    }
    match kind {
        "ident" => input.call(syn::Ident::parse_any).map(|name| quote!(#name)),
        "expr" | "expr_2021" => input.parse().map(|expr| match expr {
            syn::Expr::Lit(_) | syn::Expr::Path(_) | syn::Expr::Paren(_) | syn::Expr::Macro(_) => {
                quote!(#expr)
            }
            _ => quote!((#expr)),
        }),
        "literal" if input.peek(syn::Token![-]) => {
            parsed::<syn::Lit>(input).map(|negative| quote!((#negative)))
        }
        "literal" => parsed::<syn::Lit>(input),
        "pat" => syn::Pat::parse_multi(input).map(|pattern| quote!(#pattern)),
        "pat_param" => syn::Pat::parse_single(input).map(|pattern| quote!(#pattern)),
        "ty" => parsed::<syn::Type>(input),
        "path" => parsed::<syn::Path>(input),
        "block" => parsed::<syn::Block>(input),
        "item" => parsed::<syn::Item>(input),
        "meta" => parsed::<syn::Meta>(input),
        "vis" => parsed::<syn::Visibility>(input),
        "lifetime" => parsed::<syn::Lifetime>(input),
        "tt" if input.peek(syn::Lifetime) => parsed::<syn::Lifetime>(input),
        "tt" => operator_or_tree(input),
        _ => Err(Error::new(input.span(), "no match")),
    }
}

/// The compiler takes an operator such as `+=` for one token.
fn operator_or_tree(input: ParseStream) -> Result<TokenStream> {
    const OPERATORS: &str =
        ":: -> => == != <= >= && || += -= *= /= %= ^= &= |= << >> <<= >>= .. ..= ...";
    let mut tokens = vec![input.parse::<TokenTree>()?];
    while let (Some(TokenTree::Punct(last)), Some((next, _))) =
        (tokens.last(), input.cursor().punct())
    {
        let joined: String =
            tokens.iter().map(ToString::to_string).chain([next.to_string()]).collect();
        if last.spacing() == proc_macro2::Spacing::Alone
            || !crate::known::listed(OPERATORS, &joined)
        {
            break;
        }
        tokens.push(input.parse()?);
    }
    Ok(tokens.into_iter().collect())
}

fn variables(pieces: &[Piece]) -> Vec<&str> {
    let names = pieces.iter().flat_map(|piece| match piece {
        Piece::Token(_) => Vec::new(),
        Piece::Variable(name, _) => vec![name.as_str()],
        Piece::Group(_, pieces) | Piece::Repetition { pieces, .. } => variables(pieces),
    });
    names.collect()
}

/// Whether a pattern has a fragment that is not matched here.
pub(super) fn is_unsupported(pattern: TokenStream) -> bool {
    any_token(pattern, &|token| token.to_string() == "stmt")
}

fn transcribe(body: &[Piece], bindings: &Bindings, span: Span) -> Option<TokenStream> {
    let placed = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    let mut tokens = TokenStream::new();
    for piece in body {
        match piece {
            Piece::Token(token) => tokens.extend([placed(token.clone())]),
            Piece::Group(delimiter, inner) => {
                tokens.extend([placed(
                    Group::new(*delimiter, transcribe(inner, bindings, span)?).into(),
                )]);
            }
            Piece::Variable(name, _) => match bindings.get(name)? {
                Binding::One(fragment) => tokens.extend(fragment.clone()),
                Binding::Many(_) => return None,
            },
            Piece::Repetition { pieces, separator, .. } => {
                let repeated =
                    variables(pieces).into_iter().filter_map(|name| match bindings.get(name) {
                        Some(Binding::Many(rounds)) => Some((name, rounds)),
                        _ => None,
                    });
                let repeated: Vec<_> = repeated.collect();
                for round in 0..repeated.first()?.1.len() {
                    let mut inner = bindings.clone();
                    for (name, rounds) in &repeated {
                        inner.insert((*name).to_owned(), rounds.get(round)?.get(*name)?.clone());
                    }
                    tokens.extend(separator.iter().filter(|_| round > 0).cloned().map(placed));
                    tokens.extend(transcribe(pieces, &inner, span)?);
                }
            }
        }
    }
    Some(tokens)
}

/// The identifiers that a body spells out.
pub(super) fn own_names(body: &[Piece]) -> Vec<String> {
    let names = body.iter().flat_map(|piece| match piece {
        Piece::Token(TokenTree::Ident(name)) => vec![name.to_string()],
        Piece::Group(_, pieces) | Piece::Repetition { pieces, .. } => own_names(pieces),
        _ => Vec::new(),
    });
    names.collect()
}
