//! A crate's own macros that have the names of known ones.
//!
//! Such a macro is accepted if its expansion shows that it only logs, or only passes its arguments
//! on to the macro of that name in another crate. An assertion may also be written out.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote_spanned;
use syn::parse::Parser;
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, Macro, Stmt};

use super::context::{MacroCalls, Parts};
use crate::known::{LOGGING_MACROS, listed};
use crate::macro_rules::{MacroRules, with_all_fragments_written};
use crate::read::attributes::{self, Config};
use crate::syntax::{bare, last_name, path_span, words};

/// Wrappers that call wrappers are followed this far.
pub(super) const MOST_WRAPPERS: usize = 8;

impl MacroCalls<'_, '_> {
    pub(super) fn wrapper(&mut self, call: &Macro, definitions: &[String]) -> Option<TokenStream> {
        if listed(LOGGING_MACROS, &last_name(&call.path)) {
            return self.logger(call, definitions);
        }
        let forwarded: Option<Vec<_>> =
            definitions.iter().map(|rules| self.forwarded(call, rules)).collect();
        let Some(forwarded) = forwarded else { return self.own_assertion(call, definitions) };
        let text = |inner: &Macro| inner.tokens.to_string();
        let first = forwarded
            .first()
            .filter(|first| forwarded.iter().all(|other| text(other) == text(first)))?;
        self.known_macro(first)
    }

    /// The twin of the expansion, if that does not jump and needs no hygiene.
    fn own_assertion(&mut self, call: &Macro, definitions: &[String]) -> Option<TokenStream> {
        let [rules] = definitions else { return None };
        let name = last_name(&call.path);
        let passed = words(with_all_fragments_written(call.tokens.clone()));
        let Parts { resolver, variables, .. } = self.walk.parts();
        let is_in_the_way = |word: &String| {
            listed("break continue return ?", word)
                || passed.contains(word)
                || variables.has_visible(word)
        };
        if !listed("assert assert_eq assert_ne", name.trim_start_matches("debug_"))
            || resolver.at.expansions >= MOST_WRAPPERS
            || own_words(rules.parse().ok()?).iter().any(is_in_the_way)
        {
            return None;
        }
        let stmts = expand(call, rules)?;
        let declares = |statement: &Stmt| matches!(statement, Stmt::Local(_) | Stmt::Item(_));
        stmts.iter().all(|statement| !declares(statement)).then_some(())?;
        let mut block = Block { brace_token: Default::default(), stmts };
        ForeignCalls(self).visit_block_mut(&mut block);
        self.resolver().at.expansions += 1;
        self.walk.block(&mut block);
        self.resolver().at.expansions -= 1;
        Some(quote_spanned!(path_span(&call.path)=> (#block)))
    }

    /// The call that is all of the expansion, if it is of the same name and names the same things.
    fn forwarded(&mut self, call: &Macro, rules: &str) -> Option<Macro> {
        let mut inner = sole_call(&expand(call, rules)?)?;
        inner.tokens = with_all_fragments_written(inner.tokens);
        let is_foreign =
            inner.path.segments.len() > 1 && self.resolver().is_foreign_macro(&inner.path);
        (is_foreign
            && last_name(&inner.path) == last_name(&call.path)
            && words(inner.tokens.clone()) == words(call.tokens.clone()))
        .then_some(inner)
    }
}

/// Makes plain code of the arguments of other crates' macros. Our own match a fragment as one token.
struct ForeignCalls<'b, 't, 'a>(&'b mut MacroCalls<'t, 'a>);

impl VisitMut for ForeignCalls<'_, '_, '_> {
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if self.0.resolver().own_rules(call).is_some_and(|rules| rules.is_empty()) {
            call.tokens = with_all_fragments_written(call.tokens.clone());
        }
    }
}

/// The identifiers and question marks in some rules, but for those of `$name` and `$(..)?`.
fn own_words(rules: TokenStream) -> Vec<String> {
    let trees: Vec<_> = rules.into_iter().collect();
    let follows_dollar = |position: usize, distance: usize| {
        trees.get(position.wrapping_sub(distance)).is_some_and(|sign| sign.to_string() == "$")
    };
    let words = trees.iter().enumerate().flat_map(|(position, tree)| match tree {
        TokenTree::Group(group) => own_words(group.stream()),
        TokenTree::Ident(word) if !follows_dollar(position, 1) => vec![word.to_string()],
        TokenTree::Punct(sign)
            if sign.as_char() == '?'
                && !(follows_dollar(position, 2)
                    && matches!(trees[position - 1], TokenTree::Group(_))) =>
        {
            vec![sign.to_string()]
        }
        _ => Vec::new(),
    });
    words.collect()
}

pub(super) fn expand(call: &Macro, rules: &str) -> Option<Vec<Stmt>> {
    let rules = MacroRules::parse(rules.parse().ok()?)?;
    Block::parse_within.parse2(rules.expand(call.tokens.clone(), path_span(&call.path))?).ok()
}

pub(super) fn is_enabled(statement: &Stmt) -> Option<bool> {
    attributes::enabled(attributes::on_statement(statement), Config::Own)
}

fn sole_call(statements: &[Stmt]) -> Option<Macro> {
    let mut present = statements.iter().filter(|statement| is_enabled(statement) != Some(false));
    match present.next().filter(|only| is_enabled(only).is_some() && present.next().is_none())? {
        Stmt::Macro(call) => Some(call.mac.clone()),
        Stmt::Expr(expr, _) => match bare(expr) {
            Expr::Macro(call) => Some(call.mac.clone()),
            Expr::Block(inner) => sole_call(&inner.block.stmts),
            _ => None,
        },
        _ => None,
    }
}
