//! A crate's own logging macros, such as a `println!` that writes to a serial port.
//!
//! Their own code can change only statics, which no twin reads. So a twin leaves it out, provided
//! that it gets nothing of the caller's but the values to print, and is not seen to panic or jump.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Item, Macro, Pat, Stmt, Token};

use super::context::{MacroCalls, Parts};
use super::messages::{Message, Times, is_text};
use super::wrappers::{MOST_WRAPPERS, expand, is_enabled};
use crate::expand::body::merging::Variables;
use crate::known::{LITERAL_MACROS, LOGGING_MACROS, listed};
use crate::macro_rules::with_all_fragments_written;
use crate::resolve::Resolver;
use crate::syntax::{any_token, bare, last_name, mentions, path_span, words};

const EXITS: &str =
    "abort exit panic! todo! unimplemented! unreachable! assert! assert_eq! assert_ne!";

/// The macros whose first argument is where the text goes.
const WRITING_MACROS: &str = "write writeln uwrite uwriteln iprint iprintln";

impl MacroCalls<'_, '_> {
    /// The twin of a call, if each of the `definitions` that it may mean only logs.
    pub(super) fn logger(&mut self, call: &Macro, definitions: &[String]) -> Option<TokenStream> {
        let mut passed = words(call.tokens.clone());
        passed.retain(|word| !listed("as mut ref", word));
        let Parts { resolver, variables, .. } = self.walk.parts();
        let mut log = Log {
            resolver,
            variables,
            passed,
            locals: Vec::new(),
            messages: Vec::new(),
            times: Times::Once,
            depth: 0,
        };
        // The twin is `()`, so a use of any other value is a type error.
        log.expansions(call, definitions, Value::Discarded)?;
        let span = path_span(&call.path);
        let twins = log.messages.into_iter().map(|message| self.message(message, span));
        let twins = twins.collect::<Option<Vec<_>>>()?;
        Some(quote_spanned!(span=> ({ #(#twins;)* })))
    }
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Used,
    Discarded,
}

/// Reads the expansion of a logging macro. Each step is `None` if it finds anything but logging.
struct Log<'t, 'a> {
    resolver: &'t mut Resolver<'a>,
    variables: &'t Variables,
    /// The words in the call, but for those that name nothing and do nothing.
    passed: Vec<String>,
    /// The words in the macro's own patterns that are in scope.
    locals: Vec<String>,
    /// With only the values that the caller has a part in.
    messages: Vec<Message>,
    times: Times,
    depth: usize,
}

impl Log<'_, '_> {
    fn expansions(&mut self, call: &Macro, definitions: &[String], value: Value) -> Option<()> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MOST_WRAPPERS)?;
        let times = if definitions.len() > 1 { Times::AtMostOnce } else { Times::Once };
        for rules in definitions {
            self.scoped(times, |this| this.statements(&expand(call, rules)?, value))?;
        }
        self.depth -= 1;
        Some(())
    }

    fn scoped(&mut self, times: Times, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let (outer, locals) = (self.times, self.locals.len());
        self.times = outer.max(times);
        read(self)?;
        self.times = outer;
        self.locals.truncate(locals);
        Some(())
    }

    fn statements(&mut self, statements: &[Stmt], value: Value) -> Option<()> {
        let present = statements.iter().filter(|statement| is_enabled(statement) != Some(false));
        for statement in present {
            let times =
                if is_enabled(statement).is_none() { Times::AtMostOnce } else { Times::Once };
            self.scoped(times, |this| match statement {
                Stmt::Item(Item::Const(_) | Item::Static(_) | Item::Use(_)) => Some(()),
                Stmt::Item(_) => None,
                Stmt::Macro(call) if call.semi_token.is_none() => this.inner_call(&call.mac, value),
                Stmt::Macro(call) => this.inner_call(&call.mac, Value::Discarded),
                Stmt::Expr(expr, None) => this.code(expr, value),
                Stmt::Expr(expr, Some(_)) => this.code(expr, Value::Discarded),
                Stmt::Local(local) => {
                    let init = local.init.as_ref().filter(|init| init.diverge.is_none())?;
                    match local.pat {
                        Pat::Wild(_) => this.ignored(&init.expr),
                        _ => this.code(&init.expr, Value::Used),
                    }
                }
            })?;
            if let Stmt::Local(local) = statement {
                self.bind(&local.pat)?;
            }
        }
        Some(())
    }

    fn bind(&mut self, pattern: &Pat) -> Option<()> {
        let names = words(pattern.to_token_stream());
        let is_own = !matches!(pattern, Pat::Guard(_))
            && !names.iter().any(|name| self.passed.contains(name));
        is_own.then(|| self.locals.extend(names))
    }

    fn code(&mut self, expr: &Expr, value: Value) -> Option<()> {
        match bare(expr) {
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
                self.scoped(Times::Once, |this| this.statements(&block.stmts, value))
            }
            Expr::If(branch) => {
                self.scoped(Times::Once, |this| {
                    this.condition(&branch.cond)?;
                    let statements = &branch.then_branch.stmts;
                    this.scoped(Times::AtMostOnce, |this| this.statements(statements, value))
                })?;
                let Some((_, other)) = &branch.else_branch else { return Some(()) };
                self.scoped(Times::AtMostOnce, |this| this.code(other, value))
            }
            Expr::Match(choice) => {
                self.code(&choice.expr, Value::Used)?;
                choice.arms.iter().try_for_each(|arm| {
                    self.scoped(Times::AtMostOnce, |this| {
                        this.bind(&arm.pat)?;
                        this.code(&arm.body, value)
                    })
                })
            }
            Expr::Closure(closure) => self.scoped(Times::Any, |this| {
                closure.inputs.iter().try_for_each(|input| this.bind(input))?;
                this.code(&closure.body, Value::Used)
            }),
            Expr::Macro(call) => self.inner_call(&call.mac, value),
            Expr::Tuple(tuple) => tuple.elems.iter().try_for_each(|part| self.code(part, value)),
            Expr::Reference(borrow) if borrow.mutability.is_none() && value == Value::Discarded => {
                self.values(vec![Expr::clone(&borrow.expr)], Times::Once)
            }
            Expr::Lit(_) => Some(()),
            Expr::Path(_) if value == Value::Discarded => Some(()),
            Expr::Path(name) => {
                let variable = name.path.get_ident().map(ToString::to_string);
                let is_own = !variable.is_some_and(|name| self.is_the_callers_variable(&name));
                (is_own && !self.may_leave(name)).then_some(())
            }
            Expr::ForLoop(each) => self.scoped(Times::Any, |this| {
                this.code(&each.expr, Value::Used)?;
                this.bind(&each.pat)?;
                this.statements(&each.body.stmts, Value::Discarded)
            }),
            Expr::MethodCall(call) if !self.may_leave(&call.method) => self.operands(expr),
            Expr::Call(call) if !self.is_the_callers(&call.func) => {
                let before = self.messages.len();
                self.operands(expr)?;
                let gets_text = self.messages.len() > before
                    || any_token(call.args.to_token_stream(), &|token| {
                        is_text(token) || self.locals.contains(&token.to_string())
                    });
                // One that is called only for its effect, with nothing to print, is no logging.
                (value == Value::Used || gets_text).then_some(())
            }
            // The right side of `&&` may not run.
            Expr::Binary(_) => self.scoped(Times::AtMostOnce, |this| this.operands(expr)),
            Expr::Array(_)
            | Expr::Assign(_)
            | Expr::Cast(_)
            | Expr::Field(_)
            | Expr::Index(_)
            | Expr::Range(_)
            | Expr::RawAddr(_)
            | Expr::Reference(_)
            | Expr::Repeat(_)
            | Expr::Struct(_)
            | Expr::Unary(_) => self.operands(expr),
            _ => None,
        }
    }

    fn operands(&mut self, expr: &Expr) -> Option<()> {
        struct Operands<'e>(Vec<&'e Expr>);
        impl<'e> Visit<'e> for Operands<'e> {
            fn visit_expr(&mut self, operand: &'e Expr) {
                self.0.push(operand);
            }
        }
        let mut operands = Operands(Vec::new());
        visit::visit_expr(&mut operands, bare(expr));
        operands.0.into_iter().try_for_each(|operand| self.code(operand, Value::Used))
    }

    /// With logging off, `let _ = (a, b);` keeps the arguments in use.
    fn ignored(&mut self, expr: &Expr) -> Option<()> {
        let has_macro = words(expr.to_token_stream()).iter().any(|word| word.ends_with('!'));
        match bare(expr) {
            Expr::Tuple(tuple) => tuple.elems.iter().try_for_each(|part| self.ignored(part)),
            _ if !has_macro && self.is_the_callers(expr) => {
                self.values(vec![expr.clone()], Times::Once)
            }
            _ => self.code(expr, Value::Discarded),
        }
    }

    fn condition(&mut self, condition: &Expr) -> Option<()> {
        let Expr::Let(test) = condition else {
            return self.values(vec![condition.clone()], Times::Once);
        };
        self.code(&test.expr, Value::Used)?;
        self.bind(&test.pat)
    }

    fn inner_call(&mut self, call: &Macro, value: Value) -> Option<()> {
        let definitions = self.resolver.own_rules(call)?;
        if !definitions.is_empty() {
            return self.expansions(call, &definitions, value);
        }
        let name = last_name(&call.path);
        let mut call =
            Macro { tokens: with_all_fragments_written(call.tokens.clone()), ..call.clone() };
        if listed("addr_of addr_of_mut", &name) {
            return self.code(&call.parse_body().ok()?, Value::Used);
        } else if listed(WRITING_MACROS, &name) {
            let mut arguments = call
                .parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
                .ok()?
                .into_iter();
            arguments.next().filter(|sink| !self.is_the_callers(sink))?;
            call.tokens = quote!(#(#arguments),*);
        } else if !listed(LOGGING_MACROS, &name) && !listed("format format_args", &name) {
            return listed(LITERAL_MACROS, &name).then_some(());
        }
        let message = Message::of(&call)?;
        self.values(message.values, message.times)
    }

    /// A value that is the macro's own, such as a time stamp, is not evaluated.
    fn values(&mut self, values: Vec<Expr>, times: Times) -> Option<()> {
        let (values, own): (Vec<_>, Vec<_>) =
            values.into_iter().partition(|value| self.is_the_callers(value));
        self.messages.push(Message { values, times: times.max(self.times) });
        let may_jump = |token: &TokenTree| listed("? break continue return", &token.to_string());
        own.iter()
            .all(|value| !any_token(value.to_token_stream(), &may_jump) && !self.may_leave(value))
            .then_some(())
    }

    /// Whether the macro's own code is seen to lead to a panic, or to a function that does not return.
    fn may_leave(&mut self, code: &impl ToTokens) -> bool {
        let index = &mut *self.resolver.index;
        let reached = index.graph.reached(&words(code.to_token_stream())).names;
        reached.iter().any(|name| {
            listed(EXITS, name) || index.methods.get(name).is_some_and(|own| !own.returns)
        })
    }

    /// Whether `code` may come from the call, or use a variable of the function that it is in.
    fn is_the_callers(&self, code: &Expr) -> bool {
        mentions(code, |word| {
            self.passed.iter().any(|passed| passed == word) || self.is_the_callers_variable(word)
        })
    }

    fn is_the_callers_variable(&self, name: &str) -> bool {
        self.variables.has_visible(name) && !self.locals.iter().any(|local| local == name)
    }
}
