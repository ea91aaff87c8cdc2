//! A `Quad` cannot be matched against a literal, so a float in a pattern becomes a comparison.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Pat, RangeLimits};

use super::Body;
use super::literals::is_float_literal;
use crate::known;
use crate::source::{Kind, Namespace, Target};
use crate::syntax::bare;

impl Body<'_, '_> {
    pub(super) fn is_float(&mut self, pattern: &Pat) -> bool {
        match pattern {
            Pat::Lit(literal) => is_float_literal(&literal.lit),
            Pat::Range(range) => range.start.iter().chain(&range.end).any(|end| match bare(end) {
                Expr::Lit(literal) => is_float_literal(&literal.lit),
                Expr::Unary(negated) => {
                    matches!(&*negated.expr, Expr::Lit(l) if is_float_literal(&l.lit))
                }
                Expr::Path(constant) => self.is_float_constant(&constant.path),
                _ => false,
            }),
            Pat::Path(constant) => self.is_float_constant(&constant.path),
            Pat::Ident(name) if name.by_ref.is_none() && name.mutability.is_none() => {
                self.is_float_constant(&name.ident.clone().into())
            }
            Pat::Or(cases) => cases.cases.iter().all(|case| self.is_float(case)),
            Pat::Paren(inner) => self.is_float(&inner.pat),
            _ => false,
        }
    }

    fn is_float_constant(&mut self, path: &syn::Path) -> bool {
        match self.translator.resolve(path, Namespace::Values).0 {
            Target::Primitive(name) => known::is_float(&name),
            Target::External(names) => {
                names.iter().any(|name| known::is_float(name))
                    && known::is_screaming(&names[names.len() - 1])
            }
            Target::Item(def) => {
                matches!(&self.translator.index.defs[def].kind, Kind::Const { ty } if known::is_float(ty))
            }
            _ => false,
        }
    }

    /// Whether the float `name`, which may have been bound by reference, matches `pattern`.
    pub(super) fn float_test(&mut self, pattern: &Pat, name: &syn::Ident) -> TokenStream {
        let span = syn::spanned::Spanned::span(pattern);
        let mut twin = |bound: &dyn ToTokens| {
            let mut bound: Expr = syn::parse_quote_spanned!(span=> #bound);
            self.value(&mut bound);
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
                    cases.cases.iter().map(|case| self.float_test(case, name)).collect();
                quote!((#(#tests)||*))
            }
            Pat::Paren(inner) => self.float_test(&inner.pat, name),
            single => {
                let value = twin(single);
                quote_spanned!(span=> #value == #float)
            }
        }
    }
}
