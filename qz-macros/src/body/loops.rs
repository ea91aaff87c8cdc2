//! Loops.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, ExprForLoop, Label};

use super::access::{Place, Usage};
use super::control::Jump;
use super::merging::Plan;
use super::region::{Code, Iteration};
use super::variables::Shape;
use super::{Body, block_of};
use crate::syntax::{any_token, bare};

impl Body<'_, '_> {
    /// `loop` and `while`.
    pub(super) fn repeat(
        &mut self,
        label: Option<&Label>,
        condition: Option<&mut Expr>,
        body: &mut Block,
        span: Span,
    ) -> Expr {
        let start = self.start();
        let exit = self.push_target(Jump::Break, label);
        let body = self.scoped(|this| match condition {
            Some(condition) => {
                this.condition(condition);
                this.jumps.push(start.targets);
                let (body, condition) =
                    (this.iteration(label, body, false), as_condition(condition));
                quote!(if #condition { #body } else { break #exit })
            }
            None => this.iteration(label, body, false),
        });
        self.targets.pop();
        let is_endless = !self.jumps[start.jumps..].contains(&start.targets);
        let iteration = Iteration { body, exit, gate: self.fresh("gate"), afterwards: quote!() };
        let code = self.looped(iteration, self.plan(start, &[]), span);
        let runtime = self.runtime(span);
        block_of(
            if is_endless { quote!(let (): () = { #code }; #runtime::never()) } else { code },
            span,
        )
    }

    /// `is_region` is whether the loop merges wherever a lone `if` in it could.
    fn iteration(
        &mut self,
        label: Option<&Label>,
        body: &mut Block,
        is_region: bool,
    ) -> TokenStream {
        let next = self.push_target(Jump::Continue, label);
        self.block(body, is_region && body.stmts.len() == 1);
        self.targets.pop();
        quote!(#next: #body)
    }

    fn counter(&mut self, span: Span) -> (TokenStream, TokenStream) {
        let (count, runtime) = (self.fresh("count"), self.runtime(span));
        (
            quote!(let mut #count = 0;),
            quote_spanned!(span=> #runtime::count_iteration(&mut #count);),
        )
    }

    pub(super) fn for_loop(&mut self, node: &mut ExprForLoop) -> Expr {
        let span = node.for_token.span;
        let is_range = matches!(bare(&node.expr), Expr::Range(_));
        let may_rewind = (is_range || !self.translator.at.reaches_lock)
            && !any_token(
                node.expr.to_token_stream(),
                &|token| matches!(token.to_string().as_str(), word if word == "|" || word.ends_with("mut")),
            );
        let before = self.accesses.len();
        self.value(&mut node.expr);
        let (origins, outer) = (self.origins_since(before), self.iterated.len());
        self.iterated.extend(origins.clone());
        let shape = if is_range { Shape::Primitive } else { Shape::Unknown };
        let code = self.scoped(|this| {
            if may_rewind {
                this.whole_loop(node, shape, origins)
            } else {
                this.loop_of_regions(node, &origins)
            }
        });
        self.iterated.truncate(outer);
        block_of(code, span)
    }

    /// The loop is one region, with its position among the places.
    fn whole_loop(
        &mut self,
        node: &mut ExprForLoop,
        shape: Shape,
        origins: Vec<Place>,
    ) -> TokenStream {
        let span = node.for_token.span;
        let (items, position, gate) =
            (self.fresh("items"), self.fresh("position"), self.fresh("gate"));
        let (iterator, counter) = (self.variables.len(), self.variables.len() + 1);
        self.declare(&items, Shape::Unknown, true, &[]);
        self.declare(&position, Shape::Primitive, true, &[]);
        let start = self.start();
        self.record(Place::whole(counter), Usage::Write);
        let exit = self.push_target(Jump::Break, node.label.as_ref());
        let body = self.scoped(|this| {
            this.bind_as(&mut node.pat, shape, &origins);
            this.iteration(node.label.as_ref(), &mut node.body, shape == Shape::Primitive)
        });
        self.targets.pop();
        // Like a closure that changes nothing, it only holds borrows.
        (self.variables[iterator].origins, self.variables[iterator].captures) =
            (origins, Some(Vec::new()));
        self.record(Place::whole(iterator), Usage::Read);
        let mut plan = self.plan(start, &[]);
        plan.iter_mut().for_each(|plan| plan.probes.push((Place::whole(iterator), "rewinds")));
        let (runtime, pattern, iterable) = (self.runtime(span), &node.pat, &node.expr);
        let seeker = if plan.is_some() { quote!(#gate) } else { quote!(#runtime::No) };
        let body = quote! {
            match #items.next(#seeker, &mut #position) {
                ::core::option::Option::Some(#pattern) => #body,
                _ => break #exit,
            }
        };
        // Paths that leave at different iterations can then be merged.
        let iteration = Iteration { body, exit, gate, afterwards: quote!(#position = 0;) };
        let code = self.looped(iteration, plan, span);
        quote_spanned!(span=> match (#runtime::Items::new(#iterable), 0_usize) { (mut #items, mut #position) => { #code } })
    }

    fn looped(&mut self, iteration: Iteration, plan: Option<Plan>, span: Span) -> TokenStream {
        if let Some(plan) = plan {
            return self.region(Code::Iteration(iteration), &plan, span);
        }
        let ((declaration, count), Iteration { body, exit, .. }) = (self.counter(span), iteration);
        quote!(#declaration #exit: loop { #count #body; })
    }

    /// The iterator cannot be rewound, so each iteration is a region.
    fn loop_of_regions(&mut self, node: &mut ExprForLoop, origins: &[Place]) -> TokenStream {
        let span = node.for_token.span;
        self.bind(&mut node.pat, None, origins);
        let exit = self.push_target(Jump::Break, node.label.as_ref());
        let start = self.start();
        let body = self.iteration(node.label.as_ref(), &mut node.body, true);
        let body = self.once(body, start, &[], span);
        self.targets.pop();
        let (pattern, items, (declaration, count)) =
            (&node.pat, as_condition(&node.expr), self.counter(span));
        quote_spanned!(span=> #declaration #exit: for #pattern in #items { #count #body })
    }
}

/// An expression as it must be printed before a block, where a struct literal needs parentheses.
fn as_condition(expr: &Expr) -> TokenStream {
    let (cond, body) =
        (Box::new(expr.clone()), Block { brace_token: Default::default(), stmts: Vec::new() });
    let whole = syn::ExprWhile {
        attrs: Vec::new(),
        label: None,
        while_token: Default::default(),
        cond,
        body,
    };
    let mut tokens: Vec<_> = whole.into_token_stream().into_iter().skip(1).collect();
    tokens.pop();
    tokens.into_iter().collect()
}
