//! Moves what an alias stands for, or the signature of a trait's default, to the current scope.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    FnArg, GenericArgument, ImplItem, ItemImpl, Path, PathArguments, Signature, Type, parse_quote,
};

use super::records::{DefId, Kind, ScopeId};
use super::resolver::{Position, Resolver};
use crate::read::attributes::{self, Config};
use crate::syntax::{
    arguments, parameter_names, path_span, reparse, segments, spelled, with_arguments,
};

impl Resolver<'_> {
    /// What the alias stands for, in the original's terms, spelled for the current scope.
    pub(crate) fn write_out(&mut self, path: &Path, def: DefId, at: Position) -> Option<Type> {
        let Kind::Alias { parameters, target, .. } = self.index.defs[def].kind.clone() else {
            return None;
        };
        let span = path_span(path);
        let mut mover = Mover::new(self, def, &parameters, path, at)?;
        let mut target = reparse(&target, span)?;
        mover.visit_type_mut(&mut target);
        mover.succeeded.then_some(target)
    }

    /// The methods of the impl, and the trait's default methods that can be spelled here.
    pub(crate) fn impl_signatures(
        &mut self,
        item: &ItemImpl,
        written: &Path,
        def: DefId,
    ) -> Vec<Signature> {
        let own = item.items.iter().filter_map(|member| match member {
            ImplItem::Fn(method) => Some(method),
            _ => None,
        });
        let present = own
            .clone()
            .filter(|method| attributes::enabled(&method.attrs, Config::Own) == Some(true));
        let mut signatures: Vec<_> = present.map(|method| method.sig.clone()).collect();
        let Some(definition) = self.index.as_trait(def).cloned() else { return signatures };
        for (name, default) in &definition.methods {
            if own.clone().all(|method| method.sig.ident != name)
                && let Some(text) = default
                && let Some(mut signature) = reparse::<Signature>(text, path_span(written))
                && let Some(mut mover) =
                    Mover::new(self, def, &definition.parameters, written, Position::Type)
            {
                name_arguments(&mut signature);
                mover
                    .local
                    .extend(parameter_names(&signature.generics).iter().map(ToString::to_string));
                mover.visit_signature_mut(&mut signature);
                signatures.extend(mover.succeeded.then_some(signature));
            }
        }
        signatures
    }
}

/// Moves syntax from the scope of a generic item to the current one, and fills in its parameters.
struct Mover<'t, 'a> {
    resolver: &'t mut Resolver<'a>,
    from: ScopeId,
    span: Span,
    arguments: Vec<(String, GenericArgument)>,
    /// Names that are declared in the moved syntax itself.
    local: Vec<String>,
    succeeded: bool,
}

impl<'t, 'a> Mover<'t, 'a> {
    /// `path` names the item `def`, which has `parameters`, in the current scope.
    fn new(
        resolver: &'t mut Resolver<'a>,
        def: DefId,
        parameters: &[(String, Option<String>)],
        path: &Path,
        at: Position,
    ) -> Option<Self> {
        let given = match arguments(path) {
            PathArguments::AngleBracketed(list) => list.args.iter().cloned().collect(),
            _ => Vec::new(),
        };
        let is_inferred = given.is_empty() && at == Position::Value;
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|given| matches!(given, GenericArgument::Lifetime(_)));
        let (mut lifetimes, mut others) = (lifetimes.into_iter(), others.into_iter());
        let (from, span) = (resolver.index.defs[def].scope, path_span(path));
        let local = vec!["Self".to_owned()];
        let mut mover =
            Mover { resolver, from, span, arguments: Vec::new(), local, succeeded: true };
        for (name, default) in parameters {
            let argument = if name.starts_with('\'') {
                lifetimes.next().or_else(|| reparse("'_", span))?
            } else if is_inferred {
                reparse("_", span)?
            } else if let Some(given) = others.next() {
                given
            } else {
                let mut default = reparse(default.as_ref()?, span)?;
                mover.visit_generic_argument_mut(&mut default);
                default
            };
            mover.arguments.push((name.clone(), argument));
        }
        Some(mover)
    }

    fn argument<T: syn::parse::Parse>(&self, name: &impl ToTokens) -> Option<T> {
        let name = name.to_token_stream().to_string();
        let (_, argument) = self.arguments.iter().find(|(parameter, _)| *parameter == name)?;
        syn::parse2(argument.to_token_stream()).ok()
    }
}

impl VisitMut for Mover<'_, '_> {
    fn visit_generic_argument_mut(&mut self, node: &mut GenericArgument) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_generic_argument_mut(self, node),
        }
    }

    fn visit_type_mut(&mut self, node: &mut Type) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_type_mut(self, node),
        }
    }

    fn visit_expr_mut(&mut self, node: &mut syn::Expr) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_expr_mut(self, node),
        }
    }

    fn visit_lifetime_mut(&mut self, node: &mut syn::Lifetime) {
        if let Some(argument) = self.argument(node) {
            *node = argument;
        }
    }

    fn visit_qself_mut(&mut self, _: &mut syn::QSelf) {
        self.succeeded = false;
    }

    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        let first = path.segments[0].clone();
        if path.leading_colon.is_some() || self.local.iter().any(|name| first.ident == name) {
            return;
        }
        let to = self.resolver.at.scope;
        let Some(names) = self.resolver.index.respell(self.from, to, &segments(path)) else {
            return self.succeeded = false;
        };
        if !names.is_empty() {
            let mut moved = with_arguments(spelled(&names, self.span), first.arguments);
            moved.segments.extend(path.segments.iter().skip(1).cloned());
            *path = moved;
        }
    }
}

/// Replaces the parameters' patterns by plain names, and returns the arguments that pass them on.
pub(crate) fn name_arguments(signature: &mut Signature) -> Vec<TokenStream> {
    let inputs = signature.inputs.iter_mut().enumerate();
    let arguments = inputs.map(|(position, input)| match input {
        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
        FnArg::Typed(input) => {
            let name = format_ident!("__qz_argument_{position}");
            let cfgs = attributes::cfgs(&input.attrs);
            (input.pat, input.attrs) = (parse_quote!(#name), cfgs.clone());
            quote!(#(#cfgs)* #name)
        }
    });
    arguments.collect()
}
