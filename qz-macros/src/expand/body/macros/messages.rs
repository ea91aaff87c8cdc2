//! Calls that print or log. A twin prints nothing, but their arguments may panic or change something.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Macro, Token};

use super::context::MacroCalls;
use crate::expand::body::merging::Usage;
use crate::known::{READING_METHODS, VALUE_METHODS, listed};
use crate::resolve::Kind;
use crate::syntax::{last_name, words};

/// The macros that evaluate their arguments only if their level is on.
const LEVELS: &str = "trace debug info warn error log";

/// The methods that change a cell through a shared borrow.
const CELL_WRITERS: &str =
    "set replace replace_with take swap update borrow_mut try_borrow_mut get_or_init
    store compare_exchange compare_exchange_weak";

pub(super) struct Message {
    pub(super) values: Vec<Expr>,
    pub(super) times: Times,
}

/// How often the values of a message are evaluated, from the best known to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Times {
    Once,
    /// It may be switched off, as its build or its logger decides.
    AtMostOnce,
    /// It stands in a closure or a loop.
    Any,
}

impl Message {
    pub(super) fn of(call: &Macro) -> Option<Self> {
        let trees: Vec<_> = call.tokens.clone().into_iter().collect();
        let is_concat =
            |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name == "concat");
        let parts: Vec<_> = trees.split_inclusive(|token| is_sign(token, ",;")).collect();
        let start = parts.iter().position(|part| is_text(&part[0]) || is_concat(&part[0]));
        let (fields, message) = parts.split_at(start.or(parts.is_empty().then_some(0))?);
        let mut values = Vec::new();
        for field in fields {
            values.extend(field_value(&field[..field.len() - 1])?);
        }
        let arguments = Punctuated::<Expr, Token![,]>::parse_terminated
            .parse2(message.concat().into_iter().collect());
        values.extend(arguments.ok()?.into_iter().map(|argument| match argument {
            Expr::Assign(named) if matches!(*named.left, Expr::Path(_)) => *named.right,
            other => other,
        }));
        let is_optional = listed(LEVELS, &last_name(&call.path));
        Some(Message { values, times: if is_optional { Times::AtMostOnce } else { Times::Once } })
    }
}

pub(super) fn is_text(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Literal(text) if text.to_string().ends_with(['"', '#']))
}

fn is_sign(token: &TokenTree, signs: &str) -> bool {
    matches!(token, TokenTree::Punct(sign) if signs.contains(sign.as_char()))
}

/// What comes before the text is a target, a level or a field such as `ratio = %a / b`. Returns the
/// value, if it is more than a name. `None` if it holds code that is not understood.
fn field_value(field: &[TokenTree]) -> Option<Option<Expr>> {
    let Some(equals) = field.iter().position(|token| is_sign(token, "=")) else {
        return field.iter().all(|token| !matches!(token, TokenTree::Group(_))).then_some(None);
    };
    let value = field[equals + 1..].iter().skip_while(|token| is_sign(token, "%?"));
    let value = syn::parse2(value.cloned().collect()).ok()?;
    Some((!matches!(value, Expr::Path(_))).then_some(value))
}

impl MacroCalls<'_, '_> {
    /// Where it matters whether the arguments are evaluated, the analysis covers both cases. `None`
    /// if it matters how often.
    pub(super) fn message(&mut self, message: Message, span: Span) -> Option<TokenStream> {
        let Message { mut values, times } = message;
        let is_optional = times != Times::Once;
        let mut calls = Calls::default();
        values.iter().for_each(|value| calls.visit_expr(value));
        let has_calls = !(calls.functions.is_empty() && calls.methods.is_empty());
        let changes_cell = is_optional && has_calls && self.may_change_cell(&values);
        let (accesses, jumps) = (self.variables().accesses.len(), self.walk.jumps_so_far());
        self.lending_nothing(|this| values.iter_mut().for_each(|value| this.walk.borrowed(value)));
        let only_reads =
            calls.functions.is_empty() && calls.methods.iter().all(|name| self.only_reads(name));
        let writes =
            self.variables().accesses[accesses..].iter().any(|access| match access.usage {
                Usage::Read | Usage::Value => false,
                Usage::MayWrite { .. } => !only_reads,
                Usage::Write | Usage::Unrepeatable => true,
            });
        let evaluation = quote_spanned!(span=> #(let _ = &(#values);)*);
        let acts = writes || changes_cell || calls.may_jump || self.walk.jumps_so_far() > jumps;
        let runtime = self.resolver().runtime(span);
        Some(match times {
            Times::Any if acts => return None,
            Times::AtMostOnce if acts => {
                quote_spanned!(span=> (if #runtime::is_logged() { #runtime::unlike_original(); #evaluation }))
            }
            _ if is_optional && (has_calls || calls.has_operators) => {
                // In our edition a closure borrows only the fields that it uses.
                let closure =
                    quote_spanned!(Span::mixed_site().located_at(span)=> || { #evaluation });
                quote_spanned!(span=> #runtime::evaluate_message(#closure, #runtime::unlike_original))
            }
            _ => quote_spanned!(span=> ({ #evaluation })),
        })
    }

    /// The types of `values` are not known, so they may be any of the crate's.
    fn may_change_cell(&mut self, values: &[Expr]) -> bool {
        let index = &mut *self.resolver().index;
        let own = index
            .defs
            .iter()
            .filter(|def| matches!(def.kind, Kind::Data(_)) && index.scopes[def.scope].uses_qz);
        let mut start: Vec<_> = own.map(|def| def.name.clone()).collect();
        start.extend(words(quote!(#(#values)*)));
        let reached = index.graph.reached(&start).names;
        reached.iter().any(|name| listed(CELL_WRITERS, name) || name.starts_with("fetch_"))
    }

    fn only_reads(&mut self, method: &str) -> bool {
        match self.resolver().index.methods.get(method) {
            Some(own) => !own.writes_self && own.reads_self,
            None => listed(READING_METHODS, method) || listed(VALUE_METHODS, method),
        }
    }
}

/// What some expressions call.
#[derive(Default)]
struct Calls {
    functions: Vec<String>,
    methods: Vec<String>,
    has_operators: bool,
    may_jump: bool,
}

impl Visit<'_> for Calls {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Call(call) => self.functions.push(match &*call.func {
                Expr::Path(callee) => last_name(&callee.path),
                _ => String::new(),
            }),
            Expr::Macro(call) => self.functions.push(last_name(&call.mac.path)),
            Expr::MethodCall(call) => self.methods.push(call.method.to_string()),
            Expr::Binary(_) | Expr::Index(_) | Expr::Unary(_) => self.has_operators = true,
            Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) | Expr::Try(_) => {
                self.may_jump = true
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }
}
