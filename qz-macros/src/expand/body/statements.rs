//! Whole bodies, blocks and statements.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Block, Expr, FnArg, Item, Local, Pat, Signature, Stmt};

use super::context::Body;
use super::generated::{block_of, local};
use super::merging::{Code, Jump, JumpTarget, Place, Shape, Usage};
use super::{flow, guesses};
use crate::read::attributes::{self, Config};
use crate::syntax::{bare, mentions, never_returns, path_span};

impl Body<'_> {
    /// The statements of the twin of a function. Also translates the parameters' patterns.
    pub(crate) fn function(
        mut self,
        original: &Signature,
        twin: &mut Signature,
        mut block: Block,
    ) -> TokenStream {
        self.is_const = twin.constness.is_some();
        let imports = self.import_traits();
        for (input, written) in twin.inputs.iter_mut().zip(&original.inputs) {
            match (input, written) {
                (FnArg::Typed(input), FnArg::Typed(written)) => {
                    self.patterns(&[]).bind(&mut input.pat, Shape::of(&written.ty));
                }
                (_, FnArg::Receiver(receiver)) => self.variables.declare_receiver(receiver),
                _ => {}
            }
        }
        self.resolver.included.inspect(|source| source.expand_macros(&mut block));
        self.validator().nothing_left_out(&block);
        guesses::show_divergence(&mut block, self.resolver.index);
        if self.is_const || !guesses::may_fork(&block) {
            self.block(&mut block, false);
            let sorting = self.sorts.imports(&self.resolver);
            return quote!(#imports #sorting #block);
        }
        let span = original.ident.span();
        let code = if mentions(&original.output, |word| word == "impl") || never_returns(original) {
            self.jumps.targets.push(JumpTarget { jump: Jump::Return, name: None, label: None });
            self.block(&mut block, false);
            block.into_token_stream()
        } else {
            let (start, label) = (self.start(), self.push_target(Jump::Return, None));
            self.block(&mut block, true);
            self.once(quote!(#label: #block), start, &[], span)
        };
        let (runtime, call) = (self.resolver.runtime(span), local("__qz_call"));
        let sorting = self.sorts.imports(&self.resolver);
        quote_spanned!(span=> #imports #sorting let #call = #runtime::Call::enter(); #code)
    }

    /// The twin of a constant's value.
    pub(crate) fn constant(mut self, mut expr: Expr, is_const: bool) -> TokenStream {
        self.is_const = is_const;
        let imports = self.import_traits();
        self.value(&mut expr);
        let sorting = self.sorts.imports(&self.resolver);
        quote!({ #imports #sorting #expr })
    }

    fn import_traits(&mut self) -> TokenStream {
        let (imports, renamed) = self.paths().trait_imports();
        self.renamed.extend(renamed);
        imports
    }

    /// `is_tail` is whether a region ends where the block does.
    pub(super) fn block(&mut self, block: &mut Block, is_tail: bool) {
        let outer_scope = self.resolver.at.scope;
        self.strip_absent(block);
        let has_items = block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_)));
        let outer_confirmations = has_items.then(|| self.notes.confirmations.open());
        let twins = self.local_items(block);
        let (start, diverges) = (self.start(), flow::block_diverges(block));
        let (count, mut initialised) = (block.stmts.len(), Vec::new());
        self.scoped(|this| {
            for (position, statement) in block.stmts.iter_mut().enumerate() {
                let assigned = this.variables.deferred(|name| {
                    flow::statement_always(statement, &|e| flow::assigns(e, name))
                });
                let before = this.variables.accesses.len();
                this.statement(statement, is_tail && position + 1 == count);
                assigned.iter().for_each(|&id| this.variables[id].is_deferred = false);
                this.variables.doubt_partly_assigned(before);
                initialised.extend(assigned);
            }
        });
        initialised.into_iter().for_each(|id| self.variables[id].is_deferred = true);
        if diverges {
            self.confine(start);
        }
        if let Some(outer) = outer_confirmations {
            let confirmations = self.notes.confirmations.close(outer);
            block.stmts.insert(0, Stmt::Item(Item::Verbatim(quote!(#confirmations #twins))));
        }
        self.resolver.at.scope = outer_scope;
    }

    /// Removes the statements whose `cfg` is known not to hold.
    fn strip_absent(&mut self, block: &mut Block) {
        block.stmts.retain(|statement| {
            !self.notes.is_absent(attributes::on_statement(statement), statement)
        });
    }

    /// Enters the scope of the block's items, and returns their twins.
    fn local_items(&mut self, block: &mut Block) -> TokenStream {
        let items = block.stmts.iter_mut().filter_map(|statement| match statement {
            Stmt::Item(item) => Some(item),
            _ => None,
        });
        let items: Vec<_> = items.collect();
        if items.is_empty() {
            return TokenStream::new();
        }
        let copies: Vec<Item> = items.iter().map(|item| Item::clone(item)).collect();
        self.resolver.at.scope = self.resolver.index.graft(self.resolver.at.scope, None, &copies);
        let imports = self.import_traits();
        let twins =
            items.into_iter().map(|item| (self.inner_twin)(&mut self.resolver, self.notes, item));
        twins.chain([imports]).collect()
    }

    fn statement(&mut self, statement: &mut Stmt, is_tail: bool) {
        self.statement = match &*statement {
            Stmt::Local(local) => local.init.as_ref().map(|init| std::ptr::from_ref(&*init.expr)),
            Stmt::Expr(expr, _) => Some(std::ptr::from_ref(expr)),
            _ => None,
        };
        match statement {
            Stmt::Local(local) => {
                let first = self.variables.count();
                self.is_present(&mut local.attrs);
                self.local(local);
                let is_conditional = attributes::enabled(&local.attrs, Config::Own).is_none();
                self.variables
                    .declared_since(first)
                    .for_each(|variable| variable.is_doubtful |= is_conditional);
            }
            Stmt::Expr(expr, None) if is_tail => self.tail(expr),
            Stmt::Expr(expr, _) => self.whole_statement(expr),
            Stmt::Macro(call) => {
                let mut expr = Expr::Macro(syn::ExprMacro {
                    attrs: call.attrs.clone(),
                    mac: call.mac.clone(),
                });
                self.value(&mut expr);
                let expr = block_of(expr.into_token_stream(), path_span(&call.mac.path));
                *statement = Stmt::Expr(expr, call.semi_token);
            }
            Stmt::Item(_) => {}
        }
    }

    /// An expression that is a whole statement. If it assigns a branch that is no region for the sake
    /// of its temporaries, it is one itself.
    fn whole_statement(&mut self, expr: &mut Expr) {
        let right = match &*expr {
            Expr::Assign(assignment) => Some(&assignment.right),
            Expr::Binary(binary) if flow::is_compound(binary.op) => Some(&binary.right),
            _ => None,
        };
        let is_region = self.hazards.reaches_destructor
            && attributes::on_expr(expr).is_empty()
            && right.is_some_and(|right| flow::has_temporaries(right) && !flow::diverges(right));
        if !is_region {
            return self.value(expr);
        }
        let assigned =
            self.variables.deferred(|name| flow::always(expr, &|inner| flow::assigns(inner, name)));
        let (start, span) = (self.start(), syn::spanned::Spanned::span(expr));
        self.value(expr);
        if let Some(plan) = self.plan(start, &assigned) {
            *expr = block_of(self.region(Code::Once(expr.to_token_stream()), &plan, span), span);
        }
    }

    /// Drops all attributes but `cfg`, and returns whether what they are on may exist. If that is
    /// not known, neither is what the code around it uses, and none of that is run twice.
    pub(super) fn is_present(&mut self, attrs: &mut Vec<Attribute>) -> bool {
        if attrs.is_empty() {
            return true;
        }
        *attrs = attributes::cfgs(attrs);
        let enabled = attributes::enabled(attrs, Config::Own);
        if enabled.is_none() {
            for id in self.variables.visible.clone() {
                self.variables.record(Place::whole(id), Usage::Unrepeatable);
            }
        }
        enabled != Some(false)
    }

    fn local(&mut self, local: &mut Local) {
        let Some(init) = &mut local.init else { return self.declare_deferred(&mut local.pat) };
        let shape = match bare(&init.expr) {
            Expr::Reference(borrow) if borrow.mutability.is_some() => Shape::Exclusive,
            Expr::Reference(_) => Shape::Shared,
            Expr::Lit(literal)
                if !matches!(literal.lit, syn::Lit::Str(_) | syn::Lit::ByteStr(_)) =>
            {
                Shape::Primitive
            }
            Expr::Cast(cast) => Shape::of(&cast.ty),
            Expr::Binary(_) => Shape::Computed,
            _ => Shape::Unknown,
        };
        let is_closure = matches!(bare(&init.expr), Expr::Closure(_))
            && matches!(&local.pat, Pat::Ident(name) if name.mutability.is_none());
        let holds_closure = guesses::yields(&init.expr, &|part| match part {
            Expr::Path(path) => {
                self.variables.visible.iter().map(|&id| &self.variables[id]).any(|variable| {
                    path.path.is_ident(&variable.name)
                        && (variable.captures.is_some() || variable.is_doubtful)
                })
            }
            _ => matches!(part, Expr::Closure(_)),
        });
        // A probe passes a type that is not yet known, and fails later if it turns out to be generic.
        let is_generic = !self.resolver.at.parameters.is_empty();
        let is_unsettled = is_generic
            && !matches!(local.pat, Pat::Type(_))
            && guesses::yields(&init.expr, &guesses::is_inferred);
        let outer = std::mem::replace(&mut self.has_unsettled_inputs, is_generic && holds_closure);
        let start = self.start();
        let origins = self.scrutinee(&mut init.expr, [&local.pat]);
        let captures = is_closure
            .then(|| self.variables.captures_since(start.accesses, start.variables))
            .flatten();
        self.has_unsettled_inputs = outer;
        if let Some((_, otherwise)) = &mut init.diverge {
            self.value(otherwise);
        }
        let first = self.variables.count();
        self.patterns(&origins).bind(&mut local.pat, shape);
        for variable in self.variables.declared_since(first) {
            variable.is_doubtful = is_unsettled || (holds_closure && captures.is_none());
            variable.captures = captures.clone();
        }
    }

    /// A merge point assigns such a variable more than once.
    fn declare_deferred(&mut self, pattern: &mut Pat) {
        struct Mutable;
        impl syn::visit_mut::VisitMut for Mutable {
            fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
                binding.mutability = Some(syn::Token![mut](binding.ident.span()));
            }
        }
        let first = self.variables.count();
        self.patterns(&[]).bind(pattern, Shape::Unknown);
        for variable in self.variables.declared_since(first) {
            variable.is_deferred = true;
            if variable.shape != Shape::Primitive {
                variable.shape = Shape::Unknown;
            }
        }
        syn::visit_mut::VisitMut::visit_pat_mut(&mut Mutable, pattern);
    }
}
