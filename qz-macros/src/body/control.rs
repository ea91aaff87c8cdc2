//! Branches, jumps and closures.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, ExprClosure, ExprIf, ExprMatch, Label, Lifetime};

use super::access::{Place, Usage};
use super::merging::Start;
use super::region::Code;
use super::{Body, block_of, flow, local};

/// Where a jump can go.
pub(super) struct Target {
    pub(super) jump: Jump,
    /// The user's label.
    pub(super) name: Option<Lifetime>,
    /// The block that the jump leaves in the twin; none where `return` stays as it is.
    pub(super) label: Option<Lifetime>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Jump {
    Return,
    Break,
    /// A `break` from a labelled block.
    Leave,
    Continue,
}

impl Body<'_, '_> {
    pub(super) fn push_target(&mut self, jump: Jump, name: Option<&Label>) -> Lifetime {
        let label = self.fresh_label("to");
        let name = name.map(|label| label.name.clone());
        self.targets.push(Target { jump, name, label: Some(label.clone()) });
        label
    }

    /// Notes a jump, and returns the label that it goes to.
    pub(super) fn jump(&mut self, jump: Jump, name: Option<&Lifetime>) -> Option<Lifetime> {
        let position = self.targets.iter().rposition(|target| match name {
            Some(name) => {
                target.name.as_ref().is_some_and(|own| own.ident == name.ident)
                    && (target.jump == Jump::Continue) == (jump == Jump::Continue)
            }
            None => target.jump == jump,
        })?;
        self.jumps.push(position);
        self.targets[position].label.clone()
    }

    pub(super) fn function(
        &mut self,
        mut block: Block,
        span: Span,
        may_merge: bool,
    ) -> TokenStream {
        let start = self.start();
        if !may_merge {
            self.targets.push(Target { jump: Jump::Return, name: None, label: None });
            self.block(&mut block, false);
            return block.into_token_stream();
        }
        let label = self.push_target(Jump::Return, None);
        self.block(&mut block, true);
        self.once(quote!(#label: #block), start, &[], span)
    }

    pub(super) fn once(
        &mut self,
        code: TokenStream,
        start: Start,
        assigned: &[usize],
        span: Span,
    ) -> TokenStream {
        match self.plan(start, assigned) {
            Some(plan) => self.region(Code::Once(code), &plan, span),
            None => code,
        }
    }

    /// An expression that is a whole statement. If it assigns a branch that is no region for the sake
    /// of its temporaries, it is one itself.
    pub(super) fn whole_statement(&mut self, expr: &mut Expr) {
        let right = match &*expr {
            Expr::Assign(assignment) => Some(&assignment.right),
            Expr::Binary(binary) if flow::is_compound(binary.op) => Some(&binary.right),
            _ => None,
        };
        let is_region = self.translator.at.reaches_destructor
            && flow::attributes(expr).is_empty()
            && right.is_some_and(|right| flow::has_temporaries(right) && !flow::diverges(right));
        if !is_region {
            return self.value(expr);
        }
        let assigned =
            self.deferred(|name| flow::always(expr, &|inner| flow::assigns(inner, name)));
        let (start, span) = (self.start(), syn::spanned::Spanned::span(expr));
        self.value(expr);
        if let Some(plan) = self.plan(start, &assigned) {
            *expr = block_of(self.region(Code::Once(expr.to_token_stream()), &plan, span), span);
        }
    }

    /// An `if` or a `match`. In the tail of a region, that region merges its paths.
    pub(super) fn branch(&mut self, expr: &mut Expr, is_tail: bool) {
        let is_statement = self.statement == Some(std::ptr::from_ref(expr));
        // A `let` extends the life of a borrowed temporary only through the plain syntax.
        let yields_borrow = flow::yields(expr, &|part| matches!(part, Expr::Reference(_)));
        // A region would drop the temporaries of a scrutinee before the end of their statement.
        let keeps_temporaries =
            self.translator.at.reaches_destructor && !is_statement && flow::has_temporaries(expr);
        let is_region = !is_tail && !flow::diverges(expr) && !yields_borrow && !keeps_temporaries;
        let assigned =
            self.deferred(|name| flow::always(expr, &|inner| flow::assigns(inner, name)));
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

    /// Notes that the code since `start` always ends in a jump.
    pub(super) fn confine(&mut self, start: Start) {
        let outward = self.jumps[start.jumps..].iter().filter(|&&target| target < start.targets);
        let reach = outward.max().map_or(0, |innermost| innermost + 1);
        for access in &mut self.accesses[start.accesses..] {
            access.reach = access.reach.min(reach);
        }
    }

    pub(super) fn labelled(&mut self, block: &mut syn::ExprBlock) {
        let label = self.push_target(Jump::Leave, block.label.as_ref());
        self.block(&mut block.block, false);
        self.targets.pop();
        block.label.iter_mut().for_each(|own| own.name = label.clone());
    }

    pub(super) fn closure(&mut self, closure: &mut ExprClosure) {
        if let Some(token) = closure.asyncness {
            self.refuse_async(token);
        }
        let start = self.start();
        self.targets.push(Target { jump: Jump::Return, name: None, label: None });
        self.while_borrowed(|this| {
            this.scoped(|this| {
                let is_unsettled = std::mem::take(&mut this.has_unsettled_inputs);
                for input in &mut closure.inputs {
                    let first = this.variables.len();
                    this.bind(input, None, &[]);
                    let is_doubtful = is_unsettled && !matches!(input, syn::Pat::Type(_));
                    this.variables[first..]
                        .iter_mut()
                        .for_each(|bound| bound.is_doubtful = is_doubtful);
                }
                this.translator.visit_return_type_mut(&mut closure.output);
                this.value(&mut closure.body);
            });
        });
        self.targets.pop();
        self.jumps.truncate(start.jumps);
        let mut captured = Vec::new();
        for access in &mut self.accesses[start.accesses..] {
            (access.reach, access.may_lend) = (usize::MAX, access.place.variable < start.variables);
            captured.extend(
                (access.may_lend && closure.capture.is_some()).then_some(access.place.variable),
            );
            access.is_captured = access.may_lend;
        }
        captured.into_iter().for_each(|variable| self.record(Place::whole(variable), Usage::Value));
    }

    pub(super) fn refuse_async(&mut self, tokens: impl ToTokens) {
        let advice = "move the computation into a plain function, and annotate that";
        self.translator.error(tokens, format!("qz does not support `async`: {advice}"));
    }

    /// `?` leaves the function's region through its end, as `return` does.
    pub(super) fn question_mark(&mut self, node: &mut syn::ExprTry) -> Option<Expr> {
        self.value(&mut node.expr);
        let (label, span) = (self.jump(Jump::Return, None)?, node.question_token.span);
        let (runtime, operand, value) = (self.runtime(span), &node.expr, local("__qz_value"));
        Some(Expr::Verbatim(quote_spanned! {span=>
            (match #runtime::Try::branch(#operand) {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => break #label #runtime::from_residual(#value),
            })
        }))
    }
}
