//! Calls of functions and methods.

use proc_macro2::TokenTree;
use quote::{quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprCall, ExprMethodCall, Path, PathArguments, Stmt, Token};

use super::context::Body;
use super::generated::block_of;
use super::guesses;
use super::merging::{Place, Shape, Usage};
use super::methods::{Gates, Router, Written};
use crate::expand::paths::Meaning;
use crate::known::{RETURNS_FLOAT, STORING_METHODS, TAKES_FLOAT, listed};
use crate::resolve::{Kind, Namespace, Target};
use crate::syntax::{any_token, bare, last_name, mentions, path_span, segments, twin_ident};

impl Body<'_> {
    pub(super) fn call(&mut self, call: &mut ExprCall) -> Option<Expr> {
        let callee = match &mut *call.func {
            Expr::Path(callee)
                if callee
                    .path
                    .get_ident()
                    .is_none_or(|name| self.variables.named(name).is_none()) =>
            {
                callee
            }
            other => {
                if let Some(place) = self.place(other) {
                    self.variables.record(place, Usage::MayWrite { may_move: true });
                }
                self.arguments("", &mut call.args);
                return None;
            }
        };
        let (written, span) = (segments(&callee.path), path_span(&callee.path));
        let (name, runtime) = (last_name(&callee.path), self.resolver.runtime(span));
        // nalgebra's way to write a constant in generic code takes a plain float.
        let operands = &call.args;
        if name == "convert"
            && let (Target::External(_), _) = self.resolver.resolve(&callee.path, Namespace::Values)
            && !any_token(quote!(#operands), &|token| matches!(token, TokenTree::Group(_)))
            && !mentions(operands, |word| word == "Self" || self.variables.has_visible(word))
        {
            if let Some(PathArguments::AngleBracketed(types)) =
                callee.path.segments.last_mut().map(|last| &mut last.arguments)
            {
                types
                    .args
                    .iter_mut()
                    .skip(1)
                    .for_each(|to| self.paths().visit_generic_argument_mut(to));
            }
            return None;
        }
        let meaning = self.paths().value_path(callee, true);
        self.rename(&mut callee.path);
        self.arguments(&name, &mut call.args);
        let arguments = &call.args;
        let twin = match meaning {
            Meaning::Braced => {
                let (positions, arguments) = ((0..).map(syn::Index::from), arguments.iter());
                quote_spanned!(span=> (#callee { #(#positions: #arguments),* }))
            }
            Meaning::Model(model) => {
                let name = written.join("::");
                quote_spanned!(span=> ({ #runtime::model(#name); #model(#arguments) }))
            }
            Meaning::Expression(function) => quote_spanned!(span=> #function(#arguments)),
            Meaning::Constant | Meaning::Static => quote_spanned!(span=> #callee(#arguments)),
            Meaning::Twin if listed(RETURNS_FLOAT, &name) => {
                quote_spanned!(span=> #runtime::Constant::new(#call).twin())
            }
            Meaning::Twin => return None,
        };
        Some(Expr::Verbatim(twin))
    }

    /// Gives a method of a trait whose twin renames it the twin's name.
    pub(super) fn rename(&self, path: &mut Path) {
        if path.segments.len() > 1
            && let Some(last) = path.segments.last_mut()
            && self.renamed.iter().any(|name| last.ident == name)
        {
            last.ident = twin_ident(&last.ident);
        }
    }

    fn arguments(&mut self, callee: &str, arguments: &mut Punctuated<Expr, Token![,]>) {
        let reborrows = guesses::reborrows(callee, self.resolver.index);
        let (count, mut others) = (arguments.len(), Vec::new());
        for argument in arguments.iter_mut() {
            let name = match bare(argument) {
                Expr::Path(path) => path.path.get_ident(),
                _ => None,
            };
            match name.and_then(|name| self.variables.named(name)) {
                Some(id) if reborrows && self.variables[id].shape == Shape::Exclusive => {
                    self.variables.record(Place::whole(id), Usage::MayWrite { may_move: false });
                }
                _ => others.push(argument),
            }
        }
        if others.len() < count {
            self.while_borrowed(|this| this.operands(others.into_iter()));
        } else {
            self.operands(others.into_iter());
        }
        if listed(TAKES_FLOAT, callee)
            && let Some(last) = arguments.last_mut()
        {
            let span = syn::spanned::Spanned::span(last);
            let runtime = self.resolver.runtime(span);
            *last = Expr::Verbatim(quote_spanned!(span=> #runtime::adapt(#last)));
        }
    }

    pub(super) fn method_call(&mut self, call: &mut ExprMethodCall) -> Option<Expr> {
        let (name, span) = (call.method.to_string(), call.method.span());
        self.validator().method(&call.method);
        let written = Written::of(call);
        let start = self.variables.accesses.len();
        let place = match guesses::reads_table(&name) {
            true => self.table(&mut call.receiver),
            false => self.place(&mut call.receiver),
        };
        if let Some(place) = place.clone() {
            match guesses::receiver_usage(call, &place, &self.variables, &mut self.resolver) {
                Usage::Read => self.variables.read_only(&mut call.receiver, place),
                usage => self.variables.record(place, usage),
            }
        }
        let after_receiver = self.variables.accesses.len();
        if self.variables.accesses[start..].iter().any(|access| access.may_lend) {
            self.while_borrowed(|this| this.arguments(&name, &mut call.args));
        } else {
            self.arguments(&name, &mut call.args);
        }
        if let Some(place) = place.filter(|_| listed(STORING_METHODS, &name))
            && self.variables[place.variable].is_mutable
        {
            self.variables.store(place.variable, after_receiver);
        }
        call.turbofish
            .iter_mut()
            .for_each(|types| self.paths().visit_angle_bracketed_generic_arguments_mut(types));
        if self.renamed.contains(&name) {
            call.method = twin_ident(&call.method);
        }
        let mut router =
            Router { resolver: &mut self.resolver, notes: self.notes, renamed: &self.renamed };
        let (routes, runtime) = (router.routes(&name, &written, span), self.resolver.runtime(span));
        let returns_float = listed(RETURNS_FLOAT, &name);
        let finish = |call: &ExprMethodCall| match returns_float {
            true => quote_spanned!(span=> #runtime::Constant::new(#call).twin()),
            false => quote!(#call),
        };
        if !routes.redirects.is_empty() || !routes.refusals.is_empty() {
            let Body { resolver, variables, names, .. } = self;
            let mut gates = Gates { resolver, variables, names };
            return Some(Expr::Verbatim(gates.routed(&routes, call.clone(), &written, finish)));
        }
        let sort = (!self.resolver.index.methods.contains_key(&name))
            .then(|| self.sorts.unstable_sort(call, &written))
            .flatten();
        sort.or_else(|| returns_float.then(|| finish(call))).map(Expr::Verbatim)
    }

    fn has_model(&mut self, callee: &syn::ExprPath) -> bool {
        self.paths().model_of_callee(callee).is_some()
            || matches!(self.resolver.resolve(&callee.path, Namespace::Values).0, Target::Item(def)
                if matches!(self.resolver.index.defs[def].kind, Kind::Function { modelled: true, .. }))
    }

    /// `unsafe` is accepted only round the call of a function that has a model.
    pub(super) fn unsafe_block(&mut self, block: &mut syn::ExprUnsafe) -> Option<Expr> {
        let is_modelled = match &block.block.stmts[..] {
            [Stmt::Expr(Expr::Call(call), _)] => match &*call.func {
                Expr::Path(callee) => self.has_model(callee),
                _ => false,
            },
            _ => false,
        };
        let before = self.notes.errors.mark();
        self.block(&mut block.block, false);
        // An error inside, such as `transmute`, says more than that it is unsafe.
        if !is_modelled && !self.notes.errors.any_since(before) {
            self.validator().refuse_unsafe(block.unsafe_token);
        }
        let statements = &block.block;
        Some(block_of(quote!(#statements), block.unsafe_token.span))
    }
}
