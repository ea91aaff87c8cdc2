//! Matches a call against one pattern.
//!
//! Like the compiler, it reads each token once and follows all the ways through the pattern side by
//! side. A fragment is parsed only where it is the one way left, and there is no going back.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};

use super::kinds::{Edition, Kind, Unsure};
use super::lexemes::{self, Lexeme};
use super::pieces::{self, Count, Piece};

/// A pattern as a program. One that runs past its last step has matched.
pub(super) struct Pattern(Vec<Step>);

enum Step {
    Expect(Lexeme),
    /// `depth` is the number of repetitions around it.
    Bind {
        name: String,
        kind: Kind,
        depth: usize,
    },
    /// Starts a repetition, with no rounds yet for each of its variables.
    Begin {
        names: Vec<String>,
        depth: usize,
    },
    /// Goes on both here and there.
    Fork(usize),
    Jump(usize),
}

pub(super) enum Binding {
    One(Vec<TokenTree>),
    Rounds(Vec<Binding>),
}

pub(super) type Bindings = HashMap<String, Binding>;

/// One way through the pattern.
#[derive(Clone, Copy)]
struct Way {
    step: usize,
    last_event: Option<usize>,
}

/// A `Begin` or a `Bind` that a way has passed. Ways share their common past.
struct Event {
    way: Way,
    matched: Vec<TokenTree>,
}

/// More ways than this come only of a pattern that is ambiguous.
const MOST_WAYS: usize = 4096;

impl Pattern {
    pub(super) fn new(pieces: &[Piece]) -> Option<Self> {
        let mut pattern = Pattern(Vec::new());
        pattern.add(pieces, 0)?;
        pattern.0.push(Step::Expect(Lexeme::End));
        Some(pattern)
    }

    fn add(&mut self, pieces: &[Piece], depth: usize) -> Option<()> {
        for piece in pieces {
            match piece {
                Piece::Token(trees) => match lexemes::first(trees).0 {
                    Lexeme::Fragment(_) => return None,
                    lexeme => self.0.push(Step::Expect(lexeme)),
                },
                Piece::Group(group, inner) => {
                    self.0.push(Step::Expect(Lexeme::Open(group.delimiter())));
                    self.add(inner, depth)?;
                    self.0.push(Step::Expect(Lexeme::End));
                }
                Piece::Variable(name, kind) => {
                    self.0.push(Step::Bind { name: name.to_string(), kind: (*kind)?, depth });
                }
                Piece::Repetition { pieces, separator, count } => {
                    self.0.push(Step::Begin { names: pieces::variables(pieces), depth });
                    let mut exits = Vec::new();
                    if *count != Count::AtLeastOne {
                        exits.push(self.reserve());
                    }
                    let start = self.0.len();
                    self.add(pieces, depth + 1)?;
                    if *count != Count::AtMostOne {
                        exits.push(self.reserve());
                        if !separator.is_empty() {
                            self.0.push(Step::Expect(lexemes::first(separator).0));
                        }
                        self.0.push(Step::Jump(start));
                    }
                    let end = self.0.len();
                    exits.into_iter().for_each(|exit| self.0[exit] = Step::Fork(end));
                }
            }
        }
        Some(())
    }

    /// Makes room for a step whose target is not yet known.
    fn reserve(&mut self) -> usize {
        self.0.push(Step::Jump(0));
        self.0.len() - 1
    }

    /// What the variables stand for, or `None` if the next rule is to be tried.
    pub(super) fn bind(
        &self,
        arguments: TokenStream,
        edition: Option<Edition>,
    ) -> Result<Option<Bindings>, Unsure> {
        // The groups that are open, and how far each has been read.
        let mut open: Vec<(Vec<TokenTree>, usize)> = vec![(lexemes::separated(arguments), 0)];
        let (mut ways, mut events) = (vec![Way { step: 0, last_event: None }], Vec::new());
        while let Some((trees, position)) = open.last_mut() {
            let rest = &trees[*position..];
            let (lexeme, length) = lexemes::first(rest);
            let mut fragments = Vec::new();
            for way in self.waiting(std::mem::take(&mut ways), &mut events)? {
                match &self.0[way.step] {
                    Step::Expect(wanted) if *wanted == lexeme => ways.push(way.next()),
                    Step::Bind { kind, .. } if kind.may_start(rest, edition)? => {
                        fragments.push((way, *kind));
                    }
                    _ => {}
                }
            }
            match (&fragments[..], ways.is_empty()) {
                ([], true) => return Ok(None),
                ([], false) => match (&lexeme, rest.first().cloned()) {
                    (Lexeme::Open(_), Some(TokenTree::Group(group))) => {
                        *position += 1;
                        open.push((lexemes::separated(group.stream()), 0));
                    }
                    (Lexeme::End, _) => _ = open.pop(),
                    _ => *position += length,
                },
                (&[(way, kind)], true) => {
                    let (matched, length) = kind.take(rest, edition)?;
                    ways.push(way.after(matched, &mut events));
                    *position += length;
                }
                _ => return Err(Unsure),
            }
        }
        let [way] = ways[..] else { return Err(Unsure) };
        self.replay(way, events).map(Some).ok_or(Unsure)
    }

    /// Takes each way on to the steps that need a token.
    fn waiting(&self, mut ways: Vec<Way>, events: &mut Vec<Event>) -> Result<Vec<Way>, Unsure> {
        let mut waiting = Vec::new();
        for _ in 0..MOST_WAYS {
            let Some(way) = ways.pop() else { return Ok(waiting) };
            match self.0[way.step] {
                Step::Begin { .. } => ways.push(way.after(Vec::new(), events)),
                Step::Fork(step) => ways.extend([way.next(), Way { step, ..way }]),
                Step::Jump(step) => ways.push(Way { step, ..way }),
                Step::Expect(_) | Step::Bind { .. } => waiting.push(way),
            }
        }
        Err(Unsure)
    }

    fn replay(&self, way: Way, mut events: Vec<Event>) -> Option<Bindings> {
        let past: Vec<_> =
            std::iter::successors(way.last_event, |&id| events[id].way.last_event).collect();
        let mut bindings = Bindings::new();
        for id in past.into_iter().rev() {
            let Event { way, matched } = &mut events[id];
            match &self.0[way.step] {
                Step::Bind { name, depth, .. } => {
                    append(&mut bindings, name, *depth, Binding::One(std::mem::take(matched)))?;
                }
                Step::Begin { names, depth } => {
                    for name in names {
                        append(&mut bindings, name, *depth, Binding::Rounds(Vec::new()))?;
                    }
                }
                _ => {}
            }
        }
        Some(bindings)
    }
}

impl Way {
    fn next(self) -> Way {
        Way { step: self.step + 1, ..self }
    }

    fn after(self, matched: Vec<TokenTree>, events: &mut Vec<Event>) -> Way {
        events.push(Event { way: self, matched });
        Way { step: self.step + 1, last_event: Some(events.len() - 1) }
    }
}

/// Adds a round to the latest repetition at `depth`. `None` if two variables have one name.
fn append(bindings: &mut Bindings, name: &str, depth: usize, new: Binding) -> Option<()> {
    if depth == 0 {
        return bindings.insert(name.to_owned(), new).is_none().then_some(());
    }
    let mut binding = bindings.get_mut(name)?;
    for _ in 1..depth {
        let Binding::Rounds(rounds) = binding else { return None };
        binding = rounds.last_mut()?;
    }
    let Binding::Rounds(rounds) = binding else { return None };
    rounds.push(new);
    Some(())
}
