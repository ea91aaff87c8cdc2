//! Calls of functions and methods.

use proc_macro2::TokenTree;
use quote::{quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprCall, ExprMethodCall, Path, PathArguments, Stmt, Token};

use super::Body;
use super::access::{Place, Step, Usage};
use super::redirects::Written;
use super::variables::Shape;
use crate::known::{
    READING_METHODS, RETURNS_FLOAT, STORING_METHODS, TAKES_FLOAT, VALUE_METHODS, WRITING_METHODS,
    listed,
};
use crate::paths::{Meaning, last_name};
use crate::source::{Kind, Namespace, Signatures, Target};
use crate::syntax::{any_token, bare, mentions, path_span, segments, twin_ident};

impl Body<'_, '_> {
    pub(super) fn call(&mut self, call: &mut ExprCall) -> Option<Expr> {
        let callee = match &mut *call.func {
            Expr::Path(callee)
                if callee.path.get_ident().is_none_or(|name| self.variable(name).is_none()) =>
            {
                callee
            }
            other => {
                if let Some(place) = self.place(other) {
                    self.record(place, Usage::MayWrite { may_move: true });
                }
                self.arguments("", &mut call.args);
                return None;
            }
        };
        let (written, span) = (segments(&callee.path), path_span(&callee.path));
        let (name, runtime) = (last_name(&callee.path), self.runtime(span));
        // nalgebra's way to write a constant in generic code takes a plain float.
        let operands = &call.args;
        if name == "convert"
            && let (Target::External(_), _) =
                self.translator.resolve(&callee.path, Namespace::Values)
            && !any_token(quote!(#operands), &|token| matches!(token, TokenTree::Group(_)))
            && !mentions(operands, |word| {
                word == "Self" || self.visible.iter().any(|&id| self.variables[id].name == word)
            })
        {
            if let Some(PathArguments::AngleBracketed(types)) =
                callee.path.segments.last_mut().map(|last| &mut last.arguments)
            {
                types
                    .args
                    .iter_mut()
                    .skip(1)
                    .for_each(|to| self.translator.visit_generic_argument_mut(to));
            }
            return None;
        }
        let meaning = self.translator.value_path(callee, true);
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

    fn signatures(&self, name: &str) -> Option<Signatures> {
        self.translator.index.methods.get(name).copied()
    }

    fn arguments(&mut self, callee: &str, arguments: &mut Punctuated<Expr, Token![,]>) {
        let reborrows = match self.signatures(callee) {
            Some(signatures) => !signatures.generic_parameter,
            None => listed("swap replace take copy_from_slice", callee),
        };
        let (count, mut others) = (arguments.len(), Vec::new());
        for argument in arguments.iter_mut() {
            let name = match bare(argument) {
                Expr::Path(path) => path.path.get_ident(),
                _ => None,
            };
            match name.and_then(|name| self.variable(name)) {
                Some(id) if reborrows && self.variables[id].shape == Shape::Exclusive => {
                    self.record(Place::whole(id), Usage::MayWrite { may_move: false });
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
            let runtime = self.runtime(span);
            *last = Expr::Verbatim(quote_spanned!(span=> #runtime::adapt(#last)));
        }
    }

    pub(super) fn method_call(&mut self, call: &mut ExprMethodCall) -> Option<Expr> {
        let (name, span) = (call.method.to_string(), call.method.span());
        if name == "to_bits" && self.signatures(&name).is_none() {
            self.translator.refuse_bits(&call.method);
        }
        let written = Written::of(call);
        let start = self.accesses.len();
        let place = match listed("iter get first last len windows chunks", &name) {
            true => self.table(&mut call.receiver),
            false => self.place(&mut call.receiver),
        };
        if let Some(place) = place.clone() {
            self.receiver(&mut call.receiver, place, &name, call.args.len());
        }
        let after_receiver = self.accesses.len();
        if self.accesses[start..].iter().any(|access| access.may_lend) {
            self.while_borrowed(|this| this.arguments(&name, &mut call.args));
        } else {
            self.arguments(&name, &mut call.args);
        }
        if let Some(place) = place.filter(|_| listed(STORING_METHODS, &name))
            && self.variables[place.variable].is_mutable
        {
            self.store(place.variable, after_receiver);
        }
        call.turbofish
            .iter_mut()
            .for_each(|types| self.translator.visit_angle_bracketed_generic_arguments_mut(types));
        if self.renamed.contains(&name) {
            call.method = twin_ident(&call.method);
        }
        let (runtime, routes) = (self.runtime(span), self.routes(&name, &written, span));
        let returns_float = listed(RETURNS_FLOAT, &name);
        let finish = |call: &ExprMethodCall| match returns_float {
            true => quote_spanned!(span=> #runtime::Constant::new(#call).twin()),
            false => quote!(#call),
        };
        if !routes.redirects.is_empty() || !routes.refusals.is_empty() {
            return Some(Expr::Verbatim(self.routed(&routes, call.clone(), &written, finish)));
        }
        let sort =
            self.signatures(&name).is_none().then(|| self.unstable_sort(call, &written)).flatten();
        sort.or_else(|| returns_float.then(|| finish(call))).map(Expr::Verbatim)
    }

    /// A method's name suggests what it does to its receiver. Where it is taken to leave it
    /// unchanged, the compiler checks that.
    fn receiver(&mut self, expr: &mut Expr, place: Place, name: &str, arguments: usize) {
        let own = self.signatures(name).unwrap_or_default();
        let is_numeric = matches!(name, "min" | "max") && arguments == 1;
        let reads = own.reads_self || is_numeric || listed(READING_METHODS, name);
        let writes = own.writes_self || listed(WRITING_METHODS, name);
        let takes = own.takes_self || listed(VALUE_METHODS, name);
        // On another crate's type, a name of this crate's may mean anything.
        let is_twin = self.is_twin(&place);
        let is_sure =
            is_twin || is_numeric || listed(READING_METHODS, name) || listed(VALUE_METHODS, name);
        let variable = &self.variables[place.variable];
        let is_borrowed_field = variable.shape == Shape::Exclusive && !place.is_whole();
        if is_sure
            && !writes
            && (!takes || place.is_indexed || is_borrowed_field)
            && (reads || takes)
        {
            self.read_only(expr, place);
        } else if own.writes_self
            && !reads
            && !takes
            && (variable.is_mutable || is_borrowed_field)
            && place.variable < self.borrowed_below
        {
            // Only the original's own borrow is sure to be allowed here.
            self.record(place, Usage::Write);
        } else {
            self.record(place, Usage::MayWrite { may_move: takes || !(writes || reads) });
        }
    }

    /// Whether a place is `self`, or a field of it whose type is annotated.
    fn is_twin(&mut self, place: &Place) -> bool {
        let is_self = self.variables[place.variable].name == "self";
        let Some(def) = self.translator.at.self_def.filter(|_| is_self) else { return false };
        match &place.steps[..] {
            [] | [Step::Deref] => true,
            [Step::Field(field)] => {
                self.translator.index.is_twin_field(def, &quote!(#field).to_string())
            }
            _ => false,
        }
    }

    fn has_model(&mut self, callee: &syn::ExprPath) -> bool {
        self.translator.model_of_callee(callee).is_some()
            || matches!(self.translator.resolve(&callee.path, Namespace::Values).0, Target::Item(def)
                if matches!(self.translator.index.defs[def].kind, Kind::Function { modelled: true, .. }))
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
        let before = self.translator.errors.len();
        self.block(&mut block.block, false);
        // An error inside, such as `transmute`, says more than that it is unsafe.
        if !is_modelled && self.translator.errors.len() == before {
            self.translator.refuse_unsafe(block.unsafe_token);
        }
        let statements = &block.block;
        Some(super::block_of(quote!(#statements), block.unsafe_token.span))
    }
}
