//! A crate's own macros that have the names of known ones.
//!
//! Such a macro is accepted if its expansion shows that it only logs, or only passes its arguments
//! on to the macro of that name in another crate.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Block, Expr, Item, Macro, Pat, Stmt, Token};

use super::macros::LITERAL_MACROS;
use super::messages::Message;
use super::{Body, flow};
use crate::attributes::{self, Config};
use crate::include::{holds_unexpanded, is_unexpanded};
use crate::known::{LOGGING_MACROS, listed};
use crate::macro_rules::{MacroRules, with_all_fragments_written};
use crate::paths::last_name;
use crate::source::words;
use crate::syntax::{any_token, bare, mentions, path_span};

/// Wrappers that call wrappers are followed this far.
const MOST_WRAPPERS: usize = 8;

const EXITS: &str =
    "abort exit panic! todo! unimplemented! unreachable! assert! assert_eq! assert_ne!";

impl Body<'_, '_> {
    /// The rules of each of the crate's own macros that the call may mean. `None` if it is not
    /// even known to be another crate's macro of that name.
    pub(super) fn own_rules(&mut self, call: &Macro) -> Option<Vec<String>> {
        let translator = &mut *self.translator;
        if let Some(included) = &translator.included {
            let is_literal = listed(LITERAL_MACROS, &last_name(&call.path));
            if is_unexpanded(call) || (is_literal && holds_unexpanded(call.tokens.clone())) {
                return None;
            }
            if let Some(rules) = included.own_rules(&last_name(&call.path)) {
                let is_foreign = translator.index.is_foreign_macro(translator.at.scope, &call.path);
                // A path that leads to none of the source's macros may lead to one of the host's.
                if is_foreign || call.path.get_ident().is_some() || !rules.is_empty() {
                    return Some(if is_foreign { Vec::new() } else { rules });
                }
            }
        }
        translator.index.rules_for(translator.at.scope, &call.path)
    }

    pub(super) fn wrapper(&mut self, call: &Macro, definitions: &[String]) -> Option<TokenStream> {
        let (name, span) = (last_name(&call.path), path_span(&call.path));
        if !listed(LOGGING_MACROS, &name) {
            let forwarded: Option<Vec<_>> =
                definitions.iter().map(|rules| self.forwarded(call, rules)).collect();
            let forwarded = forwarded?;
            let text = |inner: &Macro| inner.tokens.to_string();
            let first = forwarded
                .first()
                .filter(|first| forwarded.iter().all(|other| text(other) == text(first)))?;
            return self.known_macro(first);
        }
        let mut log = Log { body: self, call, messages: Vec::new(), is_optional: false, depth: 0 };
        log.expansions(call, definitions)?;
        let twins: Vec<_> =
            log.messages.into_iter().map(|message| self.message(message, span)).collect();
        Some(quote_spanned!(span=> ({ #(#twins;)* })))
    }

    /// The call that is all of the expansion, if it is of the same name and names the same things.
    fn forwarded(&mut self, call: &Macro, rules: &str) -> Option<Macro> {
        let mut inner = sole_call(&expand(call, rules)?)?;
        inner.tokens = with_all_fragments_written(inner.tokens);
        let is_foreign = inner.path.segments.len() > 1
            && self.translator.index.is_foreign_macro(self.translator.at.scope, &inner.path);
        (is_foreign
            && last_name(&inner.path) == last_name(&call.path)
            && words(inner.tokens.clone()) == words(call.tokens.clone()))
        .then_some(inner)
    }
}

fn expand(call: &Macro, rules: &str) -> Option<Vec<Stmt>> {
    let rules = MacroRules::parse(rules.parse().ok()?)?;
    Block::parse_within.parse2(rules.expand(call.tokens.clone(), path_span(&call.path))?).ok()
}

fn attributes_of(statement: &Stmt) -> &[Attribute] {
    match statement {
        Stmt::Local(syn::Local { attrs, .. }) | Stmt::Macro(syn::StmtMacro { attrs, .. }) => attrs,
        Stmt::Expr(expr, _) => flow::attributes(expr),
        Stmt::Item(_) => &[],
    }
}

fn is_enabled(statement: &Stmt) -> Option<bool> {
    attributes::enabled(attributes_of(statement), Config::Own)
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

/// Reads the expansion of a logging macro. Each step is `None` if it finds anything but logging.
struct Log<'l, 't, 'a> {
    body: &'l mut Body<'t, 'a>,
    call: &'l Macro,
    /// With only the values that the caller has a part in.
    messages: Vec<Message>,
    is_optional: bool,
    depth: usize,
}

impl Log<'_, '_, '_> {
    fn expansions(&mut self, call: &Macro, definitions: &[String]) -> Option<()> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MOST_WRAPPERS)?;
        for rules in definitions {
            self.statements(&expand(call, rules)?, definitions.len() > 1)?;
        }
        self.depth -= 1;
        Some(())
    }

    fn statements(&mut self, statements: &[Stmt], is_optional: bool) -> Option<()> {
        let outer = self.is_optional;
        for statement in statements.iter().filter(|statement| is_enabled(statement) != Some(false))
        {
            self.is_optional = outer || is_optional || is_enabled(statement).is_none();
            match statement {
                Stmt::Item(Item::Use(_)) => {}
                Stmt::Macro(call) => self.inner_call(&call.mac)?,
                Stmt::Expr(expr, _) => self.output(expr)?,
                Stmt::Local(syn::Local { pat: Pat::Wild(_), init: Some(init), .. }) => {
                    self.output(&init.expr)?
                }
                _ => return None,
            }
        }
        self.is_optional = outer;
        Some(())
    }

    fn output(&mut self, expr: &Expr) -> Option<()> {
        match bare(expr) {
            Expr::Block(inner) => self.statements(&inner.block.stmts, false),
            Expr::If(branch) => {
                self.values(vec![Expr::clone(&branch.cond)], false)?;
                self.statements(&branch.then_branch.stmts, true)?;
                let other = branch
                    .else_branch
                    .iter()
                    .map(|(_, other)| Stmt::Expr(Expr::clone(other), None));
                self.statements(&other.collect::<Vec<_>>(), true)
            }
            Expr::Macro(call) => self.inner_call(&call.mac),
            Expr::Tuple(tuple) => tuple.elems.iter().try_for_each(|part| self.output(part)),
            Expr::Reference(borrow) if borrow.mutability.is_none() => {
                self.values(vec![Expr::clone(&borrow.expr)], false)
            }
            Expr::Lit(_) | Expr::Path(_) => Some(()),
            // What becomes of the result of `write!`.
            Expr::MethodCall(call)
                if listed("ok unwrap", &call.method.to_string())
                    && matches!(bare(&call.receiver), Expr::Macro(_)) =>
            {
                self.output(&call.receiver)
            }
            // The usual `println!` of a program without `std`: `print(format_args!(..))`.
            Expr::Call(call) if !self.is_the_callers(&call.func) && !self.may_leave(&call.func) => {
                match call.args.first() {
                    Some(Expr::Macro(text))
                        if call.args.len() == 1 && last_name(&text.mac.path) == "format_args" =>
                    {
                        self.inner_call(&text.mac)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn inner_call(&mut self, call: &Macro) -> Option<()> {
        let definitions = self.body.own_rules(call)?;
        if !definitions.is_empty() {
            return self.expansions(call, &definitions);
        }
        let name = last_name(&call.path);
        let mut call =
            Macro { tokens: with_all_fragments_written(call.tokens.clone()), ..call.clone() };
        if listed("write writeln", &name) {
            let mut arguments = call
                .parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
                .ok()?
                .into_iter();
            arguments.next().filter(|sink| !self.is_the_callers(sink))?;
            call.tokens = quote::quote!(#(#arguments),*);
        } else if !listed(LOGGING_MACROS, &name) && !listed("format format_args", &name) {
            return listed(LITERAL_MACROS, &name).then_some(());
        }
        let message = Message::of(&call)?;
        self.values(message.values, message.is_optional)
    }

    /// A value that is the macro's own, such as a time stamp, is not evaluated.
    fn values(&mut self, values: Vec<Expr>, is_optional: bool) -> Option<()> {
        let (values, own): (Vec<_>, Vec<_>) =
            values.into_iter().partition(|value| self.is_the_callers(value));
        self.messages.push(Message { values, is_optional: is_optional || self.is_optional });
        let may_jump = |token: &TokenTree| listed("? break continue return", &token.to_string());
        own.iter()
            .all(|value| !any_token(value.to_token_stream(), &may_jump) && !self.may_leave(value))
            .then_some(())
    }

    /// Whether the macro's own code is seen to lead to a panic, or to a function that does not return.
    fn may_leave(&mut self, code: &Expr) -> bool {
        let index = &mut *self.body.translator.index;
        let reached = index.graph.reached(&words(code.to_token_stream())).names;
        reached.iter().any(|name| {
            listed(EXITS, name) || index.methods.get(name).is_some_and(|own| !own.returns)
        })
    }

    /// Whether `code` may come from the call, or use a variable of the function that it is in.
    fn is_the_callers(&self, code: &Expr) -> bool {
        let (passed, body) = (words(self.call.tokens.clone()), &self.body);
        mentions(code, |word| {
            passed.iter().any(|passed| passed == word)
                || body.visible.iter().any(|&id| body.variables[id].name == word)
        })
    }
}
