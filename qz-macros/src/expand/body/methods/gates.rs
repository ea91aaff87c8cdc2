//! Method calls that must go elsewhere, or be refused, for some types of receiver.
//!
//! A macro does not know the receiver's type, so each such type gets a gate, and the compiler opens at
//! most one. The runtime's `twin::choice` explains how both sides of a gate compile.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprMethodCall, Ident, UnOp};

use crate::expand::body::generated::{FreshNames, local};
use crate::expand::body::merging::{Shape, Variables};
use crate::expand::body::{flow, guesses};
use crate::expand::deferred_errors::reason;
use crate::resolve::{Passing, Resolver};
use crate::syntax::{any_token, bare, mentions};

/// The receivers that a gate is open for.
#[derive(Clone)]
pub(crate) enum Receivers {
    /// This type, also behind references and boxes.
    Any(TokenStream),
    /// This very type.
    Exactly(TokenStream),
    /// As `Any`, for the type that this function of so many arguments takes first.
    Of(TokenStream, usize),
    /// Those whose `Deref`, of the user's own, leads to one of these.
    Behind(Box<Receivers>),
    /// Those with a forwarder of this key.
    Forwarding(u64),
}

pub(crate) struct Redirect {
    pub(super) receivers: Receivers,
    pub(super) callee: TokenStream,
    pub(super) passing: Passing,
    /// Statements to run before the call.
    pub(super) note: TokenStream,
    /// The function whose model this is, and whether a trait object may lead to it.
    pub(super) modelled: Option<(String, bool)>,
}

/// What may happen to one call. Of the redirects, the first that applies does.
#[derive(Default)]
pub(crate) struct Routes {
    pub(crate) redirects: Vec<Redirect>,
    /// Errors, for receivers that no redirect takes. `None` stands for all of those.
    pub(crate) refusals: Vec<(Option<Receivers>, String)>,
    /// Set if the call as it is written would compile for no receiver.
    pub(super) has_no_fallback: bool,
}

/// What the original's syntax tells of a call.
pub(crate) struct Written {
    /// Whether the receiver is a place.
    is_place: bool,
    /// Whether it is one that nothing could tell was borrowed only after the arguments had run.
    pub(super) may_go_last: bool,
    /// For each argument, whether it takes its type from its use.
    pub(super) is_inferred: Vec<bool>,
    /// A closure gets its parameters' types from the method, so it can go to no other.
    pub(super) has_closure: bool,
}

impl Written {
    pub(crate) fn of(call: &ExprMethodCall) -> Self {
        let is_place = match bare(&call.receiver) {
            Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)),
            other => matches!(other, Expr::Path(_) | Expr::Field(_) | Expr::Index(_)),
        };
        let is_open = |part: &Expr| {
            guesses::is_inferred(part)
                || matches!(part, Expr::Path(path) if path.path.is_ident("None"))
        };
        let is_inferred =
            call.args.iter().map(|argument| guesses::yields(argument, &is_open)).collect();
        let has_closure =
            call.args.iter().any(|argument| matches!(bare(argument), Expr::Closure(_)));
        let is_variable_index = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket && mentions(&group.stream(), |_| true));
        let is_indexed = any_token(call.receiver.to_token_stream(), &is_variable_index);
        let is_disturbed = is_indexed && call.args.iter().any(flow::may_act);
        let may_go_last = is_place && !is_disturbed && !flow::may_act(&call.receiver);
        Written { is_place, may_go_last, is_inferred, has_closure }
    }
}

pub(crate) struct Gates<'t> {
    pub(crate) resolver: &'t Resolver<'t>,
    pub(crate) variables: &'t mut Variables,
    pub(crate) names: &'t mut FreshNames,
}

impl Gates<'_> {
    /// `finish` completes the call as it is written.
    pub(crate) fn routed(
        &mut self,
        routes: &Routes,
        mut call: ExprMethodCall,
        written: &Written,
        finish: impl FnOnce(&ExprMethodCall) -> TokenStream,
    ) -> TokenStream {
        let span = call.method.span();
        let bindings = self.bind_once(&mut call, written, !routes.redirects.is_empty());
        let (runtime, receiver) = (self.resolver.runtime(span), &call.receiver);
        let receiver = quote_spanned!(span=> (#receiver));
        let (mut setup, mut is_left) = (TokenStream::new(), quote!(#runtime::Yes));
        let (mut branches, mut misses) = (Vec::new(), TokenStream::new());
        for redirect in &routes.redirects {
            let (gate, owner) =
                self.gate(Some(&redirect.receivers), &receiver, &is_left, &mut setup, span);
            is_left.extend(quote!(.and(#gate.not())));
            misses.extend(self.miss(redirect, &call, &receiver, &owner));
            branches.push((self.redirected(redirect, &call, written, &gate, &owner), gate));
        }
        for (receivers, message) in &routes.refusals {
            let (gate, _) = self.gate(receivers.as_ref(), &receiver, &is_left, &mut setup, span);
            let reason = reason(self.resolver, "", message, span);
            setup.extend(quote_spanned!(span=> { #reason #gate.refuse::<NoTwin>(); }));
        }
        for (_, gate) in &branches {
            for value in &mut call.args {
                let passed = self.reborrowed(value);
                *value = Expr::Verbatim(quote!(#gate.untaken(#passed)));
            }
        }
        if branches.is_empty() {
            // Unlike a block, these keep the call's temporaries alive.
            if let [(name, value)] = &bindings[..] {
                let checked = quote_spanned!(span=> (match (#value) { #name => { #setup #name } }));
                *call.receiver = Expr::Verbatim(checked);
                return finish(&call);
            }
            let call = finish(&call);
            return quote_spanned!(span=> ({ #setup }, #call).1);
        }
        let fallback =
            if routes.has_no_fallback { quote!(#runtime::nothing()) } else { finish(&call) };
        let fallback = quote_spanned!(span=> ({ #misses }, #fallback).1);
        let choice = branches.iter().rfold(fallback, |rest, (taken, gate)| {
            quote_spanned! {span=>
                if #gate.is_open() { #gate.pass(); #taken } else { #gate.fail(); #gate.untaken(#rest) }
            }
        });
        let code = quote_spanned!(span=> { use #runtime::Receiver as _; #setup #choice });
        let bound = bindings.iter().rfold(
            code,
            |code, (name, value)| quote_spanned!(span=> match (#value) { mut #name => #code }),
        );
        quote_spanned!(span=> (#bound))
    }

    /// Takes out of a call what cannot stand on both sides of a gate: a receiver that is computed,
    /// lest a chain of calls double at each, and arguments that only one side gives a type.
    fn bind_once(
        &mut self,
        call: &mut ExprMethodCall,
        written: &Written,
        has_sides: bool,
    ) -> Vec<(Ident, Expr)> {
        let receiver = (!written.is_place).then_some(&mut *call.receiver);
        let inferred =
            call.args.iter_mut().zip(&written.is_inferred).filter(|(_, is)| has_sides && **is);
        let values = receiver.into_iter().chain(inferred.map(|(argument, _)| argument));
        let bindings = values.map(|value| {
            let name = self.names.variable("operand");
            (name.clone(), std::mem::replace(value, Expr::Verbatim(quote!(#name))))
        });
        bindings.collect()
    }

    /// A gate stays shut for a type parameter or a trait object, whatever it stands for. So a call that
    /// goes past a model looks at its receiver's type once more, when it runs.
    fn miss(
        &mut self,
        redirect: &Redirect,
        call: &ExprMethodCall,
        receiver: &TokenStream,
        owner: &Ident,
    ) -> Option<TokenStream> {
        let ((function, of_trait), span) = (redirect.modelled.as_ref()?, call.method.span());
        let (passed, runtime) = (self.names.variable("passed"), self.resolver.runtime(span));
        Some(quote_spanned! {span=>
            let #passed = #runtime::Passed::new();
            if false {
                #runtime::never();
                #passed.is(#runtime::Of::new(&#receiver).peel().peel().peel());
            }
            #passed.must_not_be(&#owner, #function, #of_trait);
        })
    }

    /// Declares a gate that is open for `receivers` if `is_left` is, and the type that it asks for.
    fn gate(
        &mut self,
        receivers: Option<&Receivers>,
        receiver: &TokenStream,
        is_left: &TokenStream,
        setup: &mut TokenStream,
        span: Span,
    ) -> (Ident, Ident) {
        let (gate, owner, runtime) = (
            self.names.variable("gate"),
            self.names.variable("owner"),
            self.resolver.runtime(span),
        );
        let mut found = quote_spanned!(span=> #runtime::Of::new(&#receiver));
        let mut wanted = quote!(#runtime::Of::new(&#owner.value()));
        if !matches!(receivers, Some(Receivers::Exactly(_))) {
            found.extend(quote!(.peel().peel().peel()));
        }
        let (mut receivers, mut inference, mut test) = (receivers, None, quote!(same));
        if let Some(Receivers::Behind(inner)) = receivers {
            found.extend(quote!(.follow().peel().follow().peel()));
            receivers = Some(inner);
        }
        let ty = match receivers {
            Some(Receivers::Any(ty) | Receivers::Exactly(ty)) => ty.clone(),
            Some(Receivers::Of(function, count)) => {
                let others = (1..*count).map(|_| quote!(#runtime::Type::new().value()));
                inference = Some(quote!(#function(#owner.value(), #(#others),*);));
                wanted.extend(quote!(.peel()));
                quote!(_)
            }
            Some(Receivers::Forwarding(key)) => {
                test = quote!(has);
                quote!(#runtime::Member<#key>)
            }
            Some(Receivers::Behind(_)) | None => quote!(()),
        };
        let probe = receivers.map(|_| quote!(.and(#found.beside(#wanted).#test())));
        setup.extend(quote_spanned! {span=>
            let (#gate, #owner) = (#runtime::gate(), #runtime::Type::<#ty>::new());
            if false {
                #runtime::never();
                #inference
                #runtime::gate_is(#gate, #is_left #probe);
            }
        });
        (gate, owner)
    }

    fn redirected(
        &mut self,
        redirect: &Redirect,
        call: &ExprMethodCall,
        written: &Written,
        gate: &Ident,
        owner: &Ident,
    ) -> TokenStream {
        let (span, Redirect { callee, note, .. }) = (call.method.span(), redirect);
        let (runtime, receiver) = (self.resolver.runtime(span), &call.receiver);
        let receiver = quote_spanned!(span=> (#receiver));
        let first = match redirect.passing {
            Passing::Float if matches!(redirect.receivers, Receivers::Exactly(_)) => {
                quote!(#gate.taken(#receiver))
            }
            Passing::Float => quote!(#runtime::copied(&#owner, #gate.taken(&#receiver))),
            Passing::Value => quote!(#gate.by_value(&#owner, #receiver)),
            Passing::Shared => quote!(#gate.taken(&#receiver)),
            Passing::Exclusive => quote!(#gate.taken(#receiver.__qz_exclusive())),
        };
        let others = call.args.iter().map(|argument| self.reborrowed(argument));
        let others: Vec<_> = others.map(|argument| quote!(#gate.taken(#argument))).collect();
        if redirect.passing != Passing::Exclusive || !written.may_go_last {
            return quote_spanned!(span=> #note #gate.taken(#callee(#first, #(#others),*)));
        }
        // A method's arguments may read a receiver that it then borrows exclusively.
        let names: Vec<_> =
            (0..others.len()).map(|at| local(&format!("__qz_passed_{at}"))).collect();
        quote_spanned! {span=>
            #note match (#(#others,)*) { (#(#names,)*) => #gate.taken(#callee(#first, #(#names),*)) }
        }
    }

    /// A gate takes its value, where a method would borrow anew from a variable that is a `&mut`.
    fn reborrowed(&mut self, argument: &Expr) -> TokenStream {
        let name = match bare(argument) {
            Expr::Path(path) => path.path.get_ident(),
            _ => None,
        };
        match name.and_then(|name| self.variables.named(name)) {
            Some(id) if self.variables[id].shape == Shape::Exclusive => quote!(&mut *#argument),
            _ => argument.to_token_stream(),
        }
    }
}
