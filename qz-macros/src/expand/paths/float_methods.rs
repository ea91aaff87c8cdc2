//! The float methods of code that has no `std`.
//!
//! There `x.sqrt()` is the method of whichever trait is in scope. A test links `std`, so its compiler
//! would take the inherent method, in the original too, and neither would be what the firmware runs.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, Path};

use super::context::Paths;
use crate::known::{self, LIBM_CRATES, listed};
use crate::resolve::{DefId, Namespace, Passing, Supplier};
use crate::syntax::{ident, last_name, path_span, segments, spelled, twin_ident};
use crate::validate::float_method_message;

/// What a twin does for one float's method.
pub(crate) enum Maths {
    /// It calls the twin of a trait's method.
    Follow { callee: TokenStream, passing: Passing },
    /// It needs a model, for this reason.
    Refuse(String),
}

impl Paths<'_, '_> {
    /// For each float whose `method` is not that of `std` or `libm`, what to do.
    pub(crate) fn maths(&mut self, method: &str, span: Span) -> Vec<(&'static str, Maths)> {
        let (is_no_std, may_be_no_std) = match &self.resolver.included {
            Some(included) => (included.is_no_std, !included.has_known_root),
            None => (self.resolver.is_no_std(), false),
        };
        if !(is_no_std || may_be_no_std) || !known::is_std_float_method(method) {
            return Vec::new();
        }
        let suppliers = self.resolver.suppliers(method);
        let for_float = |float: &'static str| {
            let maths = suppliers.iter().find_map(|supplier| match supplier {
                Supplier::Trait(def, floats) => {
                    let is_foreign = self.resolver.index.scopes
                        [self.resolver.index.defs[*def].scope]
                        .in_dependency;
                    let is_implemented = floats.iter().any(|own| own == float);
                    // Only code without `std` has a use for another crate's `sqrt`.
                    let applies =
                        (is_implemented || floats.is_empty()) && (is_no_std || is_foreign);
                    let followed =
                        self.follow(*def, float, method, span).filter(|_| is_implemented);
                    let name = format!("the trait `{}`", self.resolver.index.defs[*def].name);
                    applies.then(|| followed.unwrap_or_else(|| refusal(float, method, &name)))
                }
                Supplier::Hidden(import) if is_no_std => {
                    Some(refusal(float, method, &format!("a trait, perhaps through `{import}`")))
                }
                Supplier::Absent if is_no_std => {
                    Some(refusal(float, method, "a trait that a `cfg` or a macro hides"))
                }
                Supplier::Nothing if is_no_std => {
                    let is_unknown = |path: &&Path| !listed(LIBM_CRATES, &segments(path)[0]);
                    let skipped = self.resolver.included.map_or(&[][..], |source| &source.skipped);
                    let may_hide_it =
                        !skipped.is_empty() && skipped.iter().all(|path| is_unknown(&path));
                    may_hide_it.then(|| refusal(float, method, "a trait that `skip` leaves out"))
                }
                _ => None,
            });
            Some((float, maths?))
        };
        ["f32", "f64"].into_iter().filter_map(for_float).collect()
    }

    fn follow(&mut self, def: DefId, float: &str, method: &str, span: Span) -> Option<Maths> {
        let definition = self
            .resolver
            .index
            .as_trait(def)
            .filter(|definition| definition.parameters.is_empty())?;
        let passing = match definition.receivers.iter().find(|own| own.name == method)?.receiver? {
            Passing::Value => Passing::Float,
            borrowed => borrowed,
        };
        Some(Maths::Follow { callee: self.trait_method(def, float, method, span)?, passing })
    }

    /// The path to the method that the twin of `float` has from the annotated trait `def`.
    pub(crate) fn trait_method(
        &mut self,
        def: DefId,
        float: &str,
        method: &str,
        span: Span,
    ) -> Option<TokenStream> {
        let (mut name, float) = (ident(method, span), ident(float, span));
        let path = if self.resolver.index.has_twin_trait(def) {
            if self.resolver.index.overlaps_twin(def) {
                name = twin_ident(&name);
            }
            self.resolver.index.twin_path(self.resolver.at.scope, def)?
        } else {
            self.resolver.index.defs[def].annotated.then_some(())?;
            self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Types)?
        };
        let (runtime, path) = (self.resolver.runtime(span), spelled(&path, span));
        Some(quote_spanned!(span=> <#runtime::Quad<#float> as #path>::#name))
    }

    /// What stands for a path such as `f32::sqrt`, whose first `length` segments are the type.
    pub(super) fn float_function(&mut self, path: &Path, length: usize) -> Option<Expr> {
        let mut all = self.maths(&last_name(path), path_span(path)).into_iter().peekable();
        all.peek()?;
        let own =
            self.resolver.index.primitive(self.resolver.at.scope, &segments(path)[..length])?;
        match all.find(|(float, _)| *float == own)?.1 {
            Maths::Follow { callee, .. } => {
                let runtime = self.resolver.runtime(path_span(path));
                Some(Expr::Verbatim(quote!(({ #runtime::unlike_original(); #callee }))))
            }
            Maths::Refuse(message) => {
                self.validator().refuse_float_method(path, message);
                None
            }
        }
    }
}

fn refusal(float: &str, method: &str, supplier: &str) -> Maths {
    Maths::Refuse(float_method_message(float, method, supplier))
}
