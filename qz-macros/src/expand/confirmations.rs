//! Has the compiler confirm what the index took a name or a `cfg` for.
//!
//! Each confirmation is a statement that never runs, with the user's own spelling in it. They are
//! gathered, and written out at the end of the item or block in whose scope they hold.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, ItemImpl, Path, PathArguments, Type};

use super::lints::twin_attributes;
use crate::known::{PRELUDE_METHODS, STANDARD_CRATES, listed};
use crate::read::{COMPILER, attributes};
use crate::resolve::{DefId, Kind, Namespace, Position, Resolver, Target};
use crate::syntax::{
    mentions, parameter_names, path_span, reparse, same_text, spelled, with_arguments,
};

/// Those of the current item or block.
#[derive(Default)]
pub(super) struct Confirmations(Vec<TokenStream>);

impl Confirmations {
    /// Starts those of an inner scope, and returns those of the scope around.
    pub(super) fn open(&mut self) -> Self {
        std::mem::take(self)
    }

    /// The item for the confirmations so far. Goes on with those of the scope around.
    pub(super) fn close(&mut self, outer: Self) -> TokenStream {
        let (mut statements, mut seen) = (std::mem::replace(self, outer).0, HashSet::new());
        statements.retain(|statement| seen.insert(statement.to_string()));
        // Without the arguments of a compiler, the index is only a rough one.
        if statements.is_empty() || !COMPILER.is_present {
            return TokenStream::new();
        }
        let quiet = twin_attributes(&[]);
        quote!(#quiet const _: fn() = || { #(#statements)* };)
    }

    /// The `cfg`s among `attrs` do not hold.
    pub(super) fn absence(&mut self, attrs: &[Attribute]) {
        let condition = attributes::condition(attrs);
        self.0.push(quote!(#[cfg(#condition)] ::core::compile_error!("qz misjudged this `cfg`");));
    }
}

/// Writes the confirmations of names.
pub(super) struct Confirmer<'t, 'a> {
    pub(super) resolver: &'t mut Resolver<'a>,
    pub(super) confirmations: &'t mut Confirmations,
}

impl Confirmer<'_, '_> {
    /// Whether `written` is the bare name of an item of this very scope, which nothing can hide.
    fn is_at_hand(&self, written: &Path, def: DefId) -> bool {
        let item = &self.resolver.index.defs[def];
        item.scope == self.resolver.at.scope
            && written.is_ident(&item.name)
            && !self.resolver.index.is_in_doubt(item.scope)
    }

    fn same(&mut self, written: &dyn ToTokens, taken: &dyn ToTokens, span: Span) {
        let runtime = self.resolver.runtime(span);
        self.confirmations
            .0
            .push(quote_spanned!(span=> #runtime::same_type::<#written, #taken>();));
    }

    /// The same for two types that need the arguments of a witness.
    fn same_generic(&mut self, written: &dyn ToTokens, taken: &dyn ToTokens, span: Span) {
        let [written, taken] =
            [written, taken].map(|ty| quote_spanned!(span=> for<'__qz> fn(*const #ty)));
        self.same(&written, &taken, span);
    }

    /// `written` is the struct or enum `def`, whose twin is at `twin`.
    pub(super) fn data(&mut self, written: &Path, def: DefId, twin: &Path) {
        let (span, written) = (path_span(written), bare(written));
        let Kind::Data(data) = &self.resolver.index.defs[def].kind else { return };
        if self.is_at_hand(&written, def) {
            return;
        }
        if data.arity == 0 {
            let runtime = self.resolver.runtime(span);
            return self.same(&quote_spanned!(span=> #runtime::Twin<#written>), &bare(twin), span);
        }
        if let Some(arguments) = data.witness.as_deref().and_then(|text| witness(text, span))
            && let Some(taken) =
                self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Types)
        {
            let [written, taken] = [written, spelled(&taken, span)]
                .map(|path| with_arguments(path, arguments.clone()));
            self.same_generic(&written, &taken, span);
        }
    }

    /// The alias `def`, named by `written`, was written out as `target`.
    pub(super) fn alias(&mut self, written: &Path, def: DefId, target: &Type) {
        let span = path_span(written);
        let Kind::Alias { parameters, witness: text, .. } = &self.resolver.index.defs[def].kind
        else {
            return;
        };
        if parameters.is_empty() {
            return self.same(written, target, span);
        }
        if let Some(arguments) = text.as_deref().and_then(|text| witness(text, span))
            && parameters.iter().all(|(name, _)| !name.starts_with('\''))
            && self.resolver.index.is_in_doubt(self.resolver.at.scope)
            && !self.may_project(def)
            && let written = with_arguments(written.clone(), arguments)
            && let Some(target) = self.resolver.write_out(&written, def, Position::Type)
        {
            self.same_generic(&written, &target, span);
        }
    }

    /// Whether the alias `def` may take an associated type of a parameter, which a witness lacks.
    fn may_project(&mut self, def: DefId) -> bool {
        let (item, index) = (self.resolver.index.defs[def].clone(), &mut *self.resolver.index);
        let Kind::Alias { parameters, paths, target, .. } = item.kind else { return true };
        target.contains(" as ")
            || paths.iter().any(|path| match index.resolve(item.scope, path, Namespace::Types).0 {
                _ if parameters.iter().any(|(name, _)| *name == path[0]) => path.len() > 1,
                Target::Item(inner) => matches!(index.defs[inner].kind, Kind::Alias { .. }),
                Target::External(names) => !listed(STANDARD_CRATES, &names[0]),
                _ => false,
            })
    }

    /// `written` is the function `def`. Its `eval` is looked up among types, apart from the function.
    pub(super) fn function(&mut self, written: &Path, def: DefId) {
        let (span, written) = (path_span(written), bare(written));
        if matches!(
            self.resolver.index.defs[def].kind,
            Kind::Function { has_parameters: false, .. }
        ) && !self.is_at_hand(&written, def)
            && let Some(taken) =
                self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Values)
            && let taken = spelled(&taken, span)
            && !same_text(&written, &taken)
        {
            let runtime = self.resolver.runtime(span);
            self.confirmations
                .0
                .push(quote_spanned!(span=> #runtime::same_item((#written, #taken));));
        }
    }

    /// `written` is an imported variant of the enum `def`.
    pub(super) fn variant(&mut self, written: &Path, def: DefId) {
        if matches!(&self.resolver.index.defs[def].kind, Kind::Data(data) if data.arity == 0)
            && let Some(taken) =
                self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Types)
        {
            let (span, written) = (path_span(written), bare(written));
            let (runtime, taken) = (self.resolver.runtime(span), spelled(&taken, span));
            self.confirmations.0.push(quote_spanned! {span=> {
                let __qz_value = #runtime::Type::new().value();
                if let #written { .. } = __qz_value {}
                #runtime::same_item((__qz_value, #runtime::Type::<#taken>::new().value()));
            }});
        }
    }

    /// `written` is the trait `def`. Only one with no parameter and no clause can be a bound anywhere.
    pub(super) fn of_trait(&mut self, written: &Path, def: DefId) {
        let (span, written) = (path_span(written), bare(written));
        if self.resolver.index.as_trait(def).is_some_and(|definition| definition.is_simple)
            && !self.is_at_hand(&written, def)
            && let Some(taken) =
                self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Types)
        {
            let taken = spelled(&taken, span);
            self.confirmations.0.push(quote_spanned! {span=> {
                fn __qz_taken<__Qz: #taken>() {}
                fn __qz_written<qz_misread_this_trait: #written>() { __qz_taken::<qz_misread_this_trait>() }
            }});
        }
    }
    /// No unseen inherent method hides one of the trait's.
    pub(super) fn not_hidden(&mut self, item: &ItemImpl) -> Option<()> {
        let own = self
            .resolver
            .at
            .self_def
            .filter(|&own| self.resolver.index.may_have_unseen_methods(own))?;
        let (def, (written, _)) = (self.resolver.implemented_trait(item)?, item.trait_.as_ref()?);
        let (generics, clause) = (&item.generics, &item.generics.where_clause);
        let is_nameable = self.resolver.index.as_trait(def)?.is_simple
            && !mentions(&quote!(#generics #clause), |word| word == "Self")
            && !mentions(&item.self_ty, |word| word == "_");
        let (names, ty) =
            (is_nameable.then(|| self.resolver.index.method_names(own))?, &item.self_ty);
        for signature in self.resolver.impl_signatures(item, written, def) {
            let (method, span) = (&signature.ident, path_span(written));
            let name = method.to_string();
            // With any other of that name in sight, the bare name might be ambiguous.
            let is_sole = names.iter().filter(|other| **other == name).count() == 1
                && self.resolver.index.traits_with(&name).len() == 1
                && !listed(PRELUDE_METHODS, &name);
            if is_sole
                && parameter_names(&signature.generics).is_empty()
                && !mentions(&signature, |word| word == "impl" || word == "where")
            {
                let runtime = self.resolver.runtime(span);
                self.confirmations.0.push(quote_spanned! {span=> {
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

fn bare(path: &Path) -> Path {
    with_arguments(path.clone(), PathArguments::None)
}

fn witness(text: &str, span: Span) -> Option<PathArguments> {
    reparse(text, span).map(PathArguments::AngleBracketed)
}
