//! Remembers which expansion has made a token, through every parse and copy of it.
//!
//! The token gets a span in a text of its own, which holds the number of a mark at the line and
//! column of the call. So errors and alarms still point at the call.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::Macro;

use crate::syntax::any_token;

const MARK: &str = "__qz_mark_";
const UNEXPANDED: &str = "__qz_unexpanded";

/// The latest mark on a token. One that is written in the source has none.
pub(crate) type Context = Option<usize>;

#[derive(Default)]
pub(crate) struct Marks(Vec<Mark>);

struct Mark {
    /// What the token bore in the macro's definition.
    earlier: Context,
    definition: Span,
    /// The outermost call, in the source.
    call: Span,
}

impl Marks {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives the tokens of one expansion their spans.
    pub(super) fn marker(&mut self, definition: Span, call: Span) -> impl FnMut(Span) -> Span {
        let (call, mut spans) = (self.origin(call), HashMap::new());
        move |written| {
            let earlier = mark_of(written);
            *spans.entry(earlier).or_insert_with(|| {
                self.0.push(Mark { earlier, definition, call });
                span_of(&format!("{MARK}{}", self.0.len() - 1), call)
            })
        }
    }

    /// What is left of `context` outside the definition of the macro whose name is at `definition`.
    pub(crate) fn outside(&self, context: Context, definition: Span) -> Context {
        match context.map(|mark| &self.0[mark]) {
            Some(mark) if is_same_place(mark.definition, definition) => mark.earlier,
            _ => context,
        }
    }

    /// The place in the source that a token stands for.
    pub(crate) fn origin(&self, span: Span) -> Span {
        mark_of(span).map_or(span, |mark| self.0[mark].call)
    }
}

pub(crate) fn mark_of(span: Span) -> Context {
    span.source_text()?.strip_prefix(MARK)?.parse().ok()
}

/// Spans can be joined only within one text.
pub(super) fn is_same_place(one: Span, other: Span) -> bool {
    one.start() == other.start() && one.join(other).is_some()
}

/// Notes that the call is of one of the source's own macros, whatever its name.
pub(super) fn set_unexpanded(call: &mut Macro) {
    call.bang_token = syn::Token![!](span_of(UNEXPANDED, call.bang_token.span));
}

pub(crate) fn is_unexpanded(call: &Macro) -> bool {
    is_noted(call.bang_token.span)
}

/// Whether there is such a call among some arguments.
pub(crate) fn holds_unexpanded(arguments: TokenStream) -> bool {
    any_token(arguments, &|token| matches!(token, TokenTree::Punct(bang) if is_noted(bang.span())))
}

fn is_noted(bang: Span) -> bool {
    bang.source_text().is_some_and(|text| text == UNEXPANDED)
}

fn span_of(word: &str, place: Span) -> Span {
    let start = place.start();
    let text = "\n".repeat(start.line.saturating_sub(1)) + &" ".repeat(start.column) + word;
    let tokens = text.parse::<TokenStream>().into_iter().flatten();
    tokens.last().map_or(place, |token| token.span())
}
