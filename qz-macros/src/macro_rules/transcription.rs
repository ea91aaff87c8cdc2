//! Fills in the body of a rule.

use proc_macro2::{Group, Punct, Spacing, Span, TokenStream, TokenTree};

use super::matching::{Binding, Bindings};
use super::pieces::{self, Piece};

pub(super) fn transcribe(
    body: &[Piece],
    bindings: &Bindings,
    mark: &mut dyn FnMut(Span) -> Span,
) -> Option<TokenStream> {
    Transcriber { bindings, mark, rounds: Vec::new() }.pieces(body)
}

struct Transcriber<'a> {
    bindings: &'a Bindings,
    mark: &'a mut dyn FnMut(Span) -> Span,
    /// The round that each repetition around is in.
    rounds: Vec<usize>,
}

impl<'a> Transcriber<'a> {
    fn pieces(&mut self, pieces: &[Piece]) -> Option<TokenStream> {
        let mut tokens = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Token(trees) => tokens.extend(self.own(trees)),
                Piece::Group(old, inner) => {
                    let mut group = Group::new(old.delimiter(), self.pieces(inner)?);
                    group.set_span((self.mark)(old.span()));
                    tokens.push(group.into());
                }
                Piece::Variable(name, _) => match self.binding(&name.to_string()) {
                    Some(Binding::One(trees)) => tokens.extend(trees.iter().cloned()),
                    Some(Binding::Rounds(_)) => return None,
                    // It belongs to a macro that this one defines.
                    None => {
                        let dollar = Punct::new('$', Spacing::Alone);
                        tokens.extend(self.own(&[dollar.into(), name.clone().into()]));
                    }
                },
                Piece::Repetition { pieces, separator, .. } => {
                    for round in 0..self.count(pieces)? {
                        if round > 0 {
                            tokens.extend(self.own(separator));
                        }
                        self.rounds.push(round);
                        tokens.extend(self.pieces(pieces)?);
                        self.rounds.pop();
                    }
                }
            }
        }
        Some(tokens.into_iter().collect())
    }

    /// A fragment in a definition is marked through and through.
    fn own(&mut self, trees: &[TokenTree]) -> Vec<TokenTree> {
        let marked = trees.iter().map(|tree| {
            let mut copy = match tree {
                TokenTree::Group(group) => {
                    let content = self.own(&group.stream().into_iter().collect::<Vec<_>>());
                    Group::new(group.delimiter(), content.into_iter().collect()).into()
                }
                other => other.clone(),
            };
            copy.set_span((self.mark)(tree.span()));
            copy
        });
        marked.collect()
    }

    /// What a variable stands for in the current rounds.
    fn binding(&self, name: &str) -> Option<&'a Binding> {
        self.rounds.iter().try_fold(self.bindings.get(name)?, |binding, &round| match binding {
            Binding::Rounds(rounds) => rounds.get(round),
            Binding::One(_) => Some(binding),
        })
    }

    /// The number of rounds, on which the variables that still repeat must agree.
    fn count(&self, pieces: &[Piece]) -> Option<usize> {
        let names = pieces::variables(pieces);
        let mut counts = names.iter().filter_map(|name| match self.binding(name)? {
            Binding::Rounds(rounds) => Some(rounds.len()),
            Binding::One(_) => None,
        });
        counts.next().filter(|&first| counts.all(|count| count == first))
    }
}
