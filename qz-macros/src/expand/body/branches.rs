//! Branches, jumps and closures.

use proc_macro2::Span;
use quote::{ToTokens, quote, quote_spanned};
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprClosure, ExprIf, ExprMatch, Pat, PatIdent};

use super::context::Body;
use super::generated::{block_of, local};
use super::merging::{Code, Jump, JumpTarget, Place, Shape, Usage};
use super::{flow, guesses};
use crate::validate::PatternPlace;

impl Body<'_> {
    /// An `if` or a `match`. In the tail of a region, that region merges its paths.
    pub(super) fn branch(&mut self, expr: &mut Expr, is_tail: bool) {
        let is_statement = self.statement == Some(std::ptr::from_ref(expr));
        // A `let` extends the life of a borrowed temporary only through the plain syntax.
        let yields_borrow = guesses::yields(expr, &|part| matches!(part, Expr::Reference(_)));
        // A region would drop the temporaries of a scrutinee before the end of their statement.
        let keeps_temporaries =
            self.hazards.reaches_destructor && !is_statement && flow::has_temporaries(expr);
        let is_region = !is_tail && !flow::diverges(expr) && !yields_borrow && !keeps_temporaries;
        let assigned =
            self.variables.deferred(|name| flow::always(expr, &|inner| flow::assigns(inner, name)));
        let start = self.start();
        let span = match expr {
            Expr::If(branch) => self.conditional(branch),
            Expr::Match(choice) => self.choice(choice),
            _ => return,
        };
        if is_region && let Some(plan) = self.plan(start, &assigned) {
            *expr = block_of(self.region(Code::Once(expr.to_token_stream()), &plan, span), span);
        }
    }

    fn conditional(&mut self, branch: &mut ExprIf) -> Span {
        self.scoped(|this| {
            this.condition(&mut branch.cond);
            this.block(&mut branch.then_branch, true);
        });
        if let Some((_, other)) = &mut branch.else_branch {
            self.tail(other);
        }
        branch.if_token.span
    }

    pub(super) fn condition(&mut self, condition: &mut Expr) {
        self.lending_nothing(|this| this.value(condition));
    }

    pub(super) fn choice(&mut self, choice: &mut ExprMatch) -> Span {
        let origins = self.scrutinee(&mut choice.expr, choice.arms.iter().map(|arm| &arm.pat));
        for arm in &mut choice.arms {
            if !self.is_present(&mut arm.attrs) {
                continue;
            }
            self.scoped(|this| {
                this.guarded(&mut arm.pat, &origins);
                let (start, diverges) = (this.start(), flow::diverges(&arm.body));
                this.tail(&mut arm.body);
                if diverges {
                    this.confine(start);
                }
            });
            arm.comma = Some(syn::Token![,](choice.match_token.span));
        }
        choice.match_token.span
    }

    /// Translates a value that is matched against `patterns`. Returns what their bindings may borrow.
    pub(super) fn scrutinee<'p>(
        &mut self,
        expr: &mut Expr,
        patterns: impl IntoIterator<Item = &'p Pat>,
    ) -> Vec<Place> {
        let (mut names, mut binds_whole) = (PatternNames(Vec::new()), false);
        for pattern in patterns {
            names.visit_pat(pattern);
            let inner = if let Pat::Guard(guarded) = pattern { &guarded.pat } else { pattern };
            binds_whole |= match inner {
                Pat::Ident(whole) => whole.by_ref.is_none() && !self.resolver.names_an_item(whole),
                _ => matches!(inner, Pat::Type(_)),
            };
        }
        let binds_any =
            binds_whole || names.0.iter().any(|name| !self.resolver.names_an_item(name));
        let is_exclusive =
            names.0.iter().any(|name| name.by_ref.is_some() && name.mutability.is_some());
        let start = self.variables.accesses.len();
        if let Some(place) = self.place(expr) {
            let is_reborrow = place.is_whole()
                && !binds_whole
                && self.variables[place.variable].shape == Shape::Exclusive;
            match () {
                _ if is_exclusive => self.variables.record(place, Usage::Write),
                _ if !binds_any => self.variables.record(place, Usage::Read),
                _ if is_reborrow => {
                    self.variables.record(place, Usage::MayWrite { may_move: false })
                }
                _ if place.is_indexed => self.variables.read_only(expr, place),
                _ => self.variables.record(place, Usage::Value),
            }
        }
        self.variables.origins_since(start)
    }

    /// The pattern of an arm, whose guard takes on the tests of its floats.
    fn guarded(&mut self, pattern: &mut Pat, origins: &[Place]) {
        let (inner, guard) = match &mut *pattern {
            Pat::Guard(guarded) => (&mut *guarded.pat, Some(&mut *guarded.guard)),
            other => (other, None),
        };
        let floats = self.patterns(origins).refutable(inner);
        let tests = floats.iter().map(|float| float.test(&mut |bound| self.value(bound)));
        let mut tests: Vec<_> = tests.collect();
        if let Some(guard) = guard {
            self.while_borrowed(|this| this.condition(guard));
            let is_or =
                matches!(guard, Expr::Binary(binary) if matches!(binary.op, syn::BinOp::Or(_)));
            tests.push(if is_or { quote!((#guard)) } else { guard.to_token_stream() });
        }
        if !tests.is_empty() {
            *pattern = Pat::Verbatim(quote!(#inner if #(#tests)&&*));
        }
    }

    /// `let` in a condition.
    pub(super) fn let_condition(&mut self, node: &mut syn::ExprLet) {
        let (origins, original) = (self.scrutinee(&mut node.expr, [&*node.pat]), node.pat.clone());
        if !self.patterns(&origins).refutable(&mut node.pat).is_empty() {
            self.validator().refuse_float_pattern(original, PatternPlace::Condition);
        }
    }

    pub(super) fn leave(
        &mut self,
        jump: Jump,
        name: Option<&syn::Lifetime>,
        value: &mut Option<Box<Expr>>,
        span: Span,
    ) -> Option<Expr> {
        let start = self.start();
        value.iter_mut().for_each(|value| self.value(value));
        let label = self.jumps.take(jump, name);
        self.confine(start);
        let label = label?;
        let expr =
            value.take().map(|value| Box::new(Expr::Verbatim(quote_spanned!(span=> (#value)))));
        Some(Expr::Break(syn::ExprBreak {
            attrs: Vec::new(),
            break_token: syn::Token![break](span),
            label: Some(label),
            expr,
        }))
    }

    pub(super) fn labelled(&mut self, block: &mut syn::ExprBlock) {
        let label = self.push_target(Jump::Leave, block.label.as_ref());
        self.block(&mut block.block, false);
        self.jumps.targets.pop();
        block.label.iter_mut().for_each(|own| own.name = label.clone());
    }

    pub(super) fn closure(&mut self, closure: &mut ExprClosure) {
        self.validator().closure(closure);
        let start = self.start();
        self.jumps.targets.push(JumpTarget { jump: Jump::Return, name: None, label: None });
        self.while_borrowed(|this| {
            this.scoped(|this| {
                let is_unsettled = std::mem::take(&mut this.has_unsettled_inputs);
                for input in &mut closure.inputs {
                    let first = this.variables.count();
                    this.patterns(&[]).bind(input, Shape::Unknown);
                    let is_doubtful = is_unsettled && !matches!(input, syn::Pat::Type(_));
                    this.variables
                        .declared_since(first)
                        .for_each(|bound| bound.is_doubtful = is_doubtful);
                }
                this.paths().visit_return_type_mut(&mut closure.output);
                this.value(&mut closure.body);
            });
        });
        self.jumps.targets.pop();
        self.jumps.taken.truncate(start.jumps);
        let mut captured = Vec::new();
        for access in &mut self.variables.accesses[start.accesses..] {
            (access.reach, access.may_lend) = (usize::MAX, access.place.variable < start.variables);
            captured.extend(
                (access.may_lend && closure.capture.is_some()).then_some(access.place.variable),
            );
            access.is_captured = access.may_lend;
        }
        captured
            .into_iter()
            .for_each(|variable| self.variables.record(Place::whole(variable), Usage::Value));
    }

    /// `?` leaves the function's region through its end, as `return` does.
    pub(super) fn question_mark(&mut self, node: &mut syn::ExprTry) -> Option<Expr> {
        self.value(&mut node.expr);
        let (label, span) = (self.jumps.take(Jump::Return, None)?, node.question_token.span);
        let (runtime, operand, value) =
            (self.resolver.runtime(span), &node.expr, local("__qz_value"));
        Some(Expr::Verbatim(quote_spanned! {span=>
            (match #runtime::Try::branch(#operand) {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => break #label #runtime::from_residual(#value),
            })
        }))
    }
}

/// The names in a pattern, each of which is a variable unless it is a constant or a variant.
struct PatternNames<'p>(Vec<&'p PatIdent>);

impl<'p> Visit<'p> for PatternNames<'p> {
    fn visit_pat_ident(&mut self, name: &'p PatIdent) {
        self.0.push(name);
        syn::visit::visit_pat_ident(self, name);
    }

    fn visit_expr(&mut self, _: &'p Expr) {}
}
