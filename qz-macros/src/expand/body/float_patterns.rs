//! A `Quad` cannot be matched against a literal, so a float in a pattern becomes a comparison.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Ident, Pat, RangeLimits};

/// A pattern of floats, and the variable that has taken its place.
pub(super) struct FloatPattern {
    pub(super) pattern: Pat,
    pub(super) name: Ident,
}

impl FloatPattern {
    /// Whether the variable matches. `translate` turns a literal or a constant into its twin.
    pub(super) fn test(&self, translate: &mut dyn FnMut(&mut Expr)) -> TokenStream {
        float_test(&self.pattern, &self.name, translate)
    }
}

/// Whether the float `name`, which may have been bound by reference, matches `pattern`.
fn float_test(pattern: &Pat, name: &Ident, translate: &mut dyn FnMut(&mut Expr)) -> TokenStream {
    let span = syn::spanned::Spanned::span(pattern);
    let mut twin = |bound: &dyn ToTokens| {
        let mut bound: Expr = syn::parse_quote_spanned!(span=> #bound);
        translate(&mut bound);
        bound
    };
    let float = quote_spanned!(span=> #name.clone());
    match pattern {
        Pat::Range(range) => {
            let start = range.start.iter().map(|start| twin(start)).collect::<Vec<_>>();
            let end = range.end.iter().map(|end| twin(end));
            let below = match range.limits {
                RangeLimits::Closed(_) => quote_spanned!(span=> <=),
                RangeLimits::HalfOpen(_) => quote_spanned!(span=> <),
            };
            quote_spanned!(span=> (true #(&& #start <= #float)* #(&& #float #below #end)*))
        }
        Pat::Or(cases) => {
            let tests: Vec<_> =
                cases.cases.iter().map(|case| float_test(case, name, translate)).collect();
            quote!((#(#tests)||*))
        }
        Pat::Paren(inner) => float_test(&inner.pat, name, translate),
        single => {
            let value = twin(single);
            quote_spanned!(span=> #value == #float)
        }
    }
}
