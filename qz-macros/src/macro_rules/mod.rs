//! Expands a `macro_rules` as the compiler does. It knows nothing of scopes.

mod matching;

use proc_macro2::{Span, TokenStream, TokenTree};

use self::matching::Piece;

/// The rules of one macro: a pattern and a body each.
pub(crate) struct MacroRules(Vec<(Vec<Piece>, Vec<Piece>)>);

impl MacroRules {
    /// Reads what stands between the braces of a definition.
    pub(crate) fn parse(rules: TokenStream) -> Option<MacroRules> {
        let groups = rules.into_iter().filter_map(|token| match token {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let groups: Vec<_> = groups.collect();
        let rules = groups.chunks_exact(2).map(|rule| {
            (!matching::is_unsupported(rule[0].clone())).then(|| {
                (matching::pieces(rule[0].clone(), true), matching::pieces(rule[1].clone(), false))
            })
        });
        rules.collect::<Option<_>>().map(MacroRules)
    }

    /// The expansion of a call, with the macro's own tokens at `span`. `None` if no rule matches,
    /// or if it is not sure which does.
    pub(crate) fn expand(&self, arguments: TokenStream, span: Span) -> Option<TokenStream> {
        let mut rules = self.0.iter();
        rules.find_map(|(pattern, body)| matching::apply(pattern, body, arguments.clone(), span))?
    }

    /// The identifiers that the bodies spell out.
    pub(crate) fn own_names(&self) -> Vec<String> {
        self.0.iter().flat_map(|(_, body)| matching::own_names(body)).collect()
    }
}
