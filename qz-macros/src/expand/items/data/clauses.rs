//! The generics and `where` clauses of the impls that come with a twin type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{DeriveInput, GenericParam, Generics, Lifetime, TypeParamBound, WherePredicate};

use crate::syntax::same_text;

/// The parameters, with no defaults, and with the bounds on types left to [`predicates`].
pub(super) fn parameters(generics: &Generics) -> TokenStream {
    let parameters = generics.params.iter().map(|parameter| match parameter {
        GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
        GenericParam::Lifetime(lifetime) => lifetime.to_token_stream(),
    });
    quote!(#(#parameters,)*)
}

/// The bounds, other than `?Sized`: a value that is lifted or merged has a size.
pub(super) fn predicates(generics: &Generics) -> TokenStream {
    let is_required = |bound: &&TypeParamBound| !matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some());
    let inline = generics.type_params().map(|parameter| {
        let (name, bounds) = (&parameter.ident, parameter.bounds.iter().filter(is_required));
        quote!(#name: #(#bounds)+*,)
    });
    let later = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = later.map(|predicate| match predicate {
        WherePredicate::Type(syn::PredicateType { lifetimes, bounded_ty, bounds, .. }) => {
            let bounds = bounds.iter().filter(is_required);
            quote!(#lifetimes #bounded_ty: #(#bounds)+*,)
        }
        other => quote!(#other,),
    });
    inline.chain(later).collect()
}

pub(super) fn full_name(input: &DeriveInput) -> TokenStream {
    let (name, arguments) = (&input.ident, input.generics.split_for_impl().1);
    quote!(#name #arguments)
}

/// Each of `clauses`, such as `&'a f32: State`, once and for all lifetimes. The compiler refuses a
/// false clause that has no binder and no parameter, and cannot choose between two that differ in
/// their lifetimes only.
pub(super) fn conditions(
    clauses: impl Iterator<Item = TokenStream>,
    generics: &Generics,
) -> TokenStream {
    let mut distinct: Vec<TokenStream> = Vec::new();
    for clause in clauses {
        let Ok(mut clause) = syn::parse2::<WherePredicate>(quote!(for<> #clause)) else { continue };
        let mut binder = Binder { generics, bound: Vec::new() };
        binder.visit_where_predicate_mut(&mut clause);
        if let WherePredicate::Type(clause) = &mut clause {
            let bound = (0..binder.bound.len().max(1)).map(bound_lifetime);
            clause.lifetimes = Some(syn::parse_quote!(for<#(#bound),*>));
        }
        if !distinct.iter().any(|earlier| same_text(earlier, &clause)) {
            distinct.push(clause.into_token_stream());
        }
    }
    quote!(#(#distinct,)*)
}

fn bound_lifetime(position: usize) -> Lifetime {
    Lifetime::new(&format!("'__qz{position}"), Span::call_site())
}

/// Renames the type's own lifetimes, and `'static`, in the order of their appearance.
struct Binder<'a> {
    generics: &'a Generics,
    bound: Vec<Lifetime>,
}

impl VisitMut for Binder<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "static"
            || self.generics.lifetimes().any(|own| own.lifetime == *lifetime)
        {
            let position = self.bound.iter().position(|bound| bound == lifetime);
            let renamed = bound_lifetime(position.unwrap_or(self.bound.len()));
            self.bound.extend(position.is_none().then(|| lifetime.clone()));
            *lifetime = renamed;
        }
    }
}
