//! Blocks and statements.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Block, Expr, Ident, Item, Local, Pat, Stmt};

use super::access::{Place, Usage};
use super::variables::Shape;
use super::{Body, flow};
use crate::attributes::{self, Config};
use crate::syntax::bare;

impl Body<'_, '_> {
    /// `is_tail` is whether a region ends where the block does.
    pub(super) fn block(&mut self, block: &mut Block, is_tail: bool) {
        let outer_scope = self.translator.at.scope;
        self.strip_absent(block);
        let has_items = block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_)));
        let outer_confirmations =
            has_items.then(|| std::mem::take(&mut self.translator.confirmations));
        let twins = self.local_items(block);
        let (start, diverges) = (self.start(), flow::block_diverges(block));
        let (count, mut initialised) = (block.stmts.len(), Vec::new());
        self.scoped(|this| {
            for (position, statement) in block.stmts.iter_mut().enumerate() {
                let assigned = this.deferred(|name| {
                    flow::statement_always(statement, &|e| flow::assigns(e, name))
                });
                let before = this.accesses.len();
                this.statement(statement, is_tail && position + 1 == count);
                assigned.iter().for_each(|&id| this.variables[id].is_deferred = false);
                this.doubt_partly_assigned(before);
                initialised.extend(assigned);
            }
        });
        initialised.into_iter().for_each(|id| self.variables[id].is_deferred = true);
        if diverges {
            self.confine(start);
        }
        if let Some(outer) = outer_confirmations {
            let confirmations = self.translator.end_confirmations(outer);
            block.stmts.insert(0, Stmt::Item(Item::Verbatim(quote!(#confirmations #twins))));
        }
        self.translator.at.scope = outer_scope;
    }

    /// Removes the statements whose `cfg` is known not to hold.
    fn strip_absent(&mut self, block: &mut Block) {
        block.stmts.retain(|statement| {
            let attrs = match statement {
                Stmt::Local(local) => &local.attrs[..],
                Stmt::Macro(call) => &call.attrs,
                Stmt::Expr(expr, _) => flow::attributes(expr),
                Stmt::Item(_) => &[],
            };
            !self.translator.is_absent(attrs, statement)
        });
    }

    /// The variables in scope that have no value yet, and whose name passes `test`.
    pub(super) fn deferred(&self, test: impl Fn(&Ident) -> bool) -> Vec<usize> {
        let visible = self.visible.iter().copied();
        visible
            .filter(|&id| self.variables[id].is_deferred && test(&self.variables[id].name))
            .collect()
    }

    /// The compiler may know that such a variable has a value, which a region would have to save.
    fn doubt_partly_assigned(&mut self, since: usize) {
        for access in &self.accesses[since..] {
            let variable = &mut self.variables[access.place.variable];
            variable.is_doubtful |=
                access.usage == Usage::Write && variable.is_deferred && variable.is_mutable;
        }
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
        let translator = &mut *self.translator;
        translator.at.scope = translator.index.graft(translator.at.scope, None, &copies);
        let (imports, renamed) = translator.trait_imports();
        self.renamed.extend(renamed);
        items.into_iter().map(|item| translator.inner_twin(item)).chain([imports]).collect()
    }

    fn statement(&mut self, statement: &mut Stmt, is_tail: bool) {
        self.statement = match &*statement {
            Stmt::Local(local) => local.init.as_ref().map(|init| std::ptr::from_ref(&*init.expr)),
            Stmt::Expr(expr, _) => Some(std::ptr::from_ref(expr)),
            _ => None,
        };
        match statement {
            Stmt::Local(local) => {
                let first = self.variables.len();
                self.is_present(&mut local.attrs);
                self.local(local);
                let is_conditional = attributes::enabled(&local.attrs, Config::Own).is_none();
                self.variables[first..]
                    .iter_mut()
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
                let expr = super::block_of(
                    expr.into_token_stream(),
                    crate::syntax::path_span(&call.mac.path),
                );
                *statement = Stmt::Expr(expr, call.semi_token);
            }
            Stmt::Item(_) => {}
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
            for id in self.visible.clone() {
                self.record(Place::whole(id), Usage::Unrepeatable);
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
        let holds_closure = flow::yields(&init.expr, &|part| match part {
            Expr::Path(path) => {
                self.visible.iter().map(|&id| &self.variables[id]).any(|variable| {
                    path.path.is_ident(&variable.name)
                        && (variable.captures.is_some() || variable.is_doubtful)
                })
            }
            _ => matches!(part, Expr::Closure(_)),
        });
        // A probe passes a type that is not yet known, and fails later if it turns out to be generic.
        let is_generic = !self.translator.at.parameters.is_empty();
        let is_unsettled = is_generic
            && !matches!(local.pat, Pat::Type(_))
            && flow::yields(&init.expr, &flow::is_inferred);
        let outer = std::mem::replace(&mut self.has_unsettled_inputs, is_generic && holds_closure);
        let start = self.start();
        let origins = self.scrutinee(&mut init.expr, [&local.pat]);
        let captures =
            is_closure.then(|| self.captures_since(start.accesses, start.variables)).flatten();
        self.has_unsettled_inputs = outer;
        if let Some((_, otherwise)) = &mut init.diverge {
            self.value(otherwise);
        }
        let first = self.variables.len();
        self.bind_as(&mut local.pat, shape, &origins);
        for variable in &mut self.variables[first..] {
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
        let first = self.variables.len();
        self.bind(pattern, None, &[]);
        for variable in &mut self.variables[first..] {
            variable.is_deferred = true;
            if variable.shape != Shape::Primitive {
                variable.shape = Shape::Unknown;
            }
        }
        syn::visit_mut::VisitMut::visit_pat_mut(&mut Mutable, pattern);
    }
}
