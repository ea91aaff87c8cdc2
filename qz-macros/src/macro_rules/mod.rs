//! Expands a `macro_rules` as the compiler does. It knows nothing of scopes.
//!
//! It follows the chapter "Macros by example" of the Rust Reference. A call that the compiler would
//! reject has no expansion here, or any.

mod comments;
mod fragments;
mod kinds;
mod lexemes;
mod matching;
mod opaque;
mod pieces;
mod plain_code;
mod transcription;

use proc_macro2::{Span, TokenStream, TokenTree};

pub(crate) use self::comments::without_ignored_comments;
pub(crate) use self::kinds::Edition;
use self::matching::Pattern;
use self::pieces::Piece;
pub(crate) use self::plain_code::{with_all_fragments_written, with_fragments_written};

/// The rules of one macro.
pub(crate) struct MacroRules {
    rules: Vec<(Pattern, Vec<Piece>)>,
    edition: Option<Edition>,
}

impl MacroRules {
    /// Reads what stands between the braces of a definition.
    pub(crate) fn parse(rules: TokenStream) -> Option<MacroRules> {
        let tokens: Vec<_> = rules.into_iter().collect();
        let rules = tokens.split(|token| lexemes::is_punct(Some(token), ';'));
        let rules = rules.filter(|rule| !rule.is_empty()).map(|rule| match rule {
            [TokenTree::Group(pattern), _, _, TokenTree::Group(body)] => Some((
                Pattern::new(&pieces::parse(pattern.stream(), true)?)?,
                pieces::parse(body.stream(), false)?,
            )),
            _ => None,
        });
        Some(MacroRules { rules: rules.collect::<Option<_>>()?, edition: None })
    }

    /// Without the edition of its definition, a call that the editions read differently is unsure.
    pub(crate) fn in_edition(self, edition: Option<Edition>) -> Self {
        MacroRules { edition, ..self }
    }

    /// The expansion of a call, with the macro's own tokens at `span`, and `crate` for `$crate`.
    /// `None` if no rule matches, or if it is not sure which does.
    ///
    /// In the arguments of the calls that it holds, fragments stay opaque for the next expansion.
    /// [`with_fragments_written`] makes plain code of such arguments.
    pub(crate) fn expand(&self, arguments: TokenStream, span: Span) -> Option<TokenStream> {
        self.expand_marking(arguments, &mut |_| span)
    }

    /// As [`MacroRules::expand`], with each of the macro's own tokens where `mark` moves it.
    pub(crate) fn expand_marking(
        &self,
        arguments: TokenStream,
        mark: &mut dyn FnMut(Span) -> Span,
    ) -> Option<TokenStream> {
        for (pattern, body) in &self.rules {
            if let Some(bindings) = pattern.bind(arguments.clone(), self.edition).ok()? {
                return transcription::transcribe(body, &bindings, mark)
                    .map(with_fragments_written);
            }
        }
        None
    }
}
