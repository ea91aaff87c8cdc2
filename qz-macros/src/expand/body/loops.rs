//! Loops.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, ExprForLoop, Label};

use super::context::Body;
use super::generated::block_of;
use super::merging::{Code, Iteration, Jump, Place, Plan, Shape, Usage};
use crate::syntax::{any_token, bare};

impl Body<'_> {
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
                this.jumps.taken.push(start.targets);
                let (body, condition) =
                    (this.iteration(label, body, false), as_condition(condition));
                quote!(if #condition { #body } else { break #exit })
            }
            None => this.iteration(label, body, false),
        });
        self.jumps.targets.pop();
        let is_endless = !self.jumps.taken[start.jumps..].contains(&start.targets);
        let iteration =
            Iteration { body, exit, gate: self.names.variable("gate"), afterwards: quote!() };
        let code = self.looped(iteration, self.plan(start, &[]), span);
        let runtime = self.resolver.runtime(span);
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
        self.jumps.targets.pop();
        quote!(#next: #body)
    }

    fn counter(&mut self, span: Span) -> (TokenStream, TokenStream) {
        let (count, runtime) = (self.names.variable("count"), self.resolver.runtime(span));
        (
            quote!(let mut #count = 0;),
            quote_spanned!(span=> #runtime::count_iteration(&mut #count);),
        )
    }

    pub(super) fn for_loop(&mut self, node: &mut ExprForLoop) -> Expr {
        let span = node.for_token.span;
        let is_range = matches!(bare(&node.expr), Expr::Range(_));
        let may_rewind = (is_range || !self.hazards.reaches_lock)
            && !any_token(
                node.expr.to_token_stream(),
                &|token| matches!(token.to_string().as_str(), word if word == "|" || word.ends_with("mut")),
            );
        let before = self.variables.accesses.len();
        self.value(&mut node.expr);
        let (origins, outer) =
            (self.variables.origins_since(before), self.variables.iterated.len());
        self.variables.iterated.extend(origins.clone());
        let shape = if is_range { Shape::Primitive } else { Shape::Unknown };
        let code = self.scoped(|this| {
            if may_rewind {
                this.whole_loop(node, shape, origins)
            } else {
                this.loop_of_regions(node, &origins)
            }
        });
        self.variables.iterated.truncate(outer);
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
        let (items, position, gate) = (
            self.names.variable("items"),
            self.names.variable("position"),
            self.names.variable("gate"),
        );
        let (iterator, counter) = (self.variables.count(), self.variables.count() + 1);
        self.variables.declare(&items, Shape::Unknown, true, &[]);
        self.variables.declare(&position, Shape::Primitive, true, &[]);
        let start = self.start();
        self.variables.record(Place::whole(counter), Usage::Write);
        let exit = self.push_target(Jump::Break, node.label.as_ref());
        let body = self.scoped(|this| {
            this.patterns(&origins).bind(&mut node.pat, shape);
            this.iteration(node.label.as_ref(), &mut node.body, shape == Shape::Primitive)
        });
        self.jumps.targets.pop();
        // Like a closure that changes nothing, it only holds borrows.
        (self.variables[iterator].origins, self.variables[iterator].captures) =
            (origins, Some(Vec::new()));
        self.variables.record(Place::whole(iterator), Usage::Read);
        let mut plan = self.plan(start, &[]);
        plan.iter_mut().for_each(|plan| plan.probes.push((Place::whole(iterator), "rewinds")));
        let (runtime, pattern, iterable) = (self.resolver.runtime(span), &node.pat, &node.expr);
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
        self.patterns(origins).bind(&mut node.pat, Shape::Unknown);
        let exit = self.push_target(Jump::Break, node.label.as_ref());
        let start = self.start();
        let body = self.iteration(node.label.as_ref(), &mut node.body, true);
        let body = self.once(body, start, &[], span);
        self.jumps.targets.pop();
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
