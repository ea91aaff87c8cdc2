//! Methods that a macro may have made where the index cannot see. A twin must not do without them.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, ImplItem, ItemImpl};

use crate::known::{PRELUDE_METHODS, listed};
use crate::source::{DefId, Namespace, Target};
use crate::syntax::{mentions, parameter_names, path_span, twin_ident};
use crate::translator::Translator;

impl Translator<'_> {
    fn implemented_trait(&mut self, item: &ItemImpl) -> Option<DefId> {
        match self.resolve(&item.trait_.as_ref()?.0, Namespace::Types).0 {
            Target::Item(def) => Some(def),
            _ => None,
        }
    }

    /// In an included source, a macro among the members of a trait's impl may override any default.
    /// Each of those then fails to compile where it is used.
    pub(super) fn unseen_overrides(&mut self, item: &ItemImpl, renames: bool) -> TokenStream {
        let call = item.items.iter().find_map(|member| match member {
            ImplItem::Macro(call) if self.included.is_some() => {
                (!self.is_absent(&call.attrs, call)).then_some(call)
            }
            _ => None,
        });
        let (Some(call), Some((written, _))) = (call, &item.trait_) else {
            return TokenStream::new();
        };
        let error = Error::new_spanned(&call.mac.path, "qz cannot see the items that this makes");
        let is_written = |name: &syn::Ident| {
            item.items
                .iter()
                .any(|member| matches!(member, ImplItem::Fn(own) if own.sig.ident == *name))
        };
        let def = self.implemented_trait(item);
        let mut defaults = def.map(|def| self.signatures(item, written, def)).unwrap_or_default();
        defaults.retain(|signature| !is_written(&signature.ident));
        let is_covered = def.and_then(|def| self.index.as_trait(def)).is_some_and(|definition| {
            let mut methods = definition.methods.iter().filter(|(_, default)| default.is_some());
            !definition.has_default_constant
                && methods.all(|(name, _)| {
                    defaults.iter().any(|own| own.ident == name)
                        || mentions(item, |word| word == name)
                })
        });
        if !is_covered {
            return error.into_compile_error();
        }
        let refusals = defaults.iter().map(|original| {
            let mut signature = self.nested(|this| this.signature(original));
            if renames {
                signature.ident = twin_ident(&original.ident);
            }
            let body = self.failed(&mut signature, original, &error, true);
            quote!(#[inline] #signature { #body })
        });
        refusals.collect()
    }

    /// Has the compiler confirm that no unseen inherent method hides one of the trait's.
    pub(super) fn confirm_not_hidden(&mut self, item: &ItemImpl) -> Option<()> {
        let own = self.at.self_def.filter(|&own| self.index.may_have_unseen_methods(own))?;
        let (def, (written, _)) = (self.implemented_trait(item)?, item.trait_.as_ref()?);
        let (generics, clause) = (&item.generics, &item.generics.where_clause);
        let is_nameable = self.index.as_trait(def)?.is_simple
            && !mentions(&quote!(#generics #clause), |word| word == "Self")
            && !mentions(&item.self_ty, |word| word == "_");
        let (names, ty) = (is_nameable.then(|| self.index.method_names(own))?, &item.self_ty);
        for signature in self.signatures(item, written, def) {
            let (method, span) = (&signature.ident, path_span(written));
            let name = method.to_string();
            // With any other of that name in sight, the bare name might be ambiguous.
            let is_sole = names.iter().filter(|other| **other == name).count() == 1
                && self.index.traits_with(&name).len() == 1
                && !listed(PRELUDE_METHODS, &name);
            if is_sole
                && parameter_names(&signature.generics).is_empty()
                && !mentions(&signature, |word| word == "impl" || word == "where")
            {
                let runtime = self.runtime(span);
                self.confirmations.push(quote_spanned! {span=> {
                    use #written as _;
                    fn __qz_confirm #generics (_: &#ty) #clause {
                        #runtime::same_method((<#ty>::#method, <#ty as #written>::#method));
                    }
                }});
            }
        }
        Some(())
    }
}
