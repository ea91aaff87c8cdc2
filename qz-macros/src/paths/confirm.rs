//! Has the compiler confirm what the index took a name or a `cfg` for.
//!
//! Each confirmation is a statement that never runs, with the user's own spelling in it. They are
//! gathered, and written out at the end of the item or block in whose scope they hold.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Path, PathArguments, Type};

use super::{Position, spelled, with_arguments};
use crate::attributes::{self, Config};
use crate::compiler::COMPILER;
use crate::known::{STANDARD_CRATES, listed};
use crate::source::{DefId, Kind, Namespace, Target};
use crate::syntax::{path_span, reparse, same_text};
use crate::translator::Translator;

impl Translator<'_> {
    /// Runs `work`, and returns an item with the confirmations that it asked for.
    pub(crate) fn confirming<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> (R, TokenStream) {
        let outer = std::mem::take(&mut self.confirmations);
        let result = work(self);
        (result, self.end_confirmations(outer))
    }

    /// The item for the confirmations so far. Goes on with those of the scope around.
    pub(crate) fn end_confirmations(&mut self, outer: Vec<TokenStream>) -> TokenStream {
        let mut statements = std::mem::replace(&mut self.confirmations, outer);
        let mut seen = std::collections::HashSet::new();
        statements.retain(|statement| seen.insert(statement.to_string()));
        // An editor's index is only a rough one, and it makes no proofs.
        if statements.is_empty() || !COMPILER.is_present {
            return TokenStream::new();
        }
        let quiet = Self::twin_attributes(&[]);
        quote!(#quiet const _: fn() = || { #(#statements)* };)
    }

    /// Whether the `cfg`s among `attrs` leave out `code`.
    pub(crate) fn is_absent(&mut self, attrs: &[Attribute], code: &impl ToTokens) -> bool {
        let is_absent = !attrs.is_empty() && attributes::enabled(attrs, Config::Own) == Some(false);
        if is_absent {
            let condition = attributes::condition(attrs);
            let error =
                quote!(#[cfg(#condition)] ::core::compile_error!("qz misjudged this `cfg`"););
            self.confirmations.push(error);
            self.excuse_models(code);
        }
        is_absent
    }

    /// Whether `written` is the bare name of an item of this very scope, which nothing can hide.
    fn is_at_hand(&self, written: &Path, def: DefId) -> bool {
        let item = &self.index.defs[def];
        item.scope == self.at.scope
            && written.is_ident(&item.name)
            && !self.index.is_in_doubt(item.scope)
    }

    fn confirm_same(&mut self, written: &dyn ToTokens, taken: &dyn ToTokens, span: Span) {
        let runtime = self.runtime(span);
        self.confirmations.push(quote_spanned!(span=> #runtime::same_type::<#written, #taken>();));
    }

    /// The same for two types that need the arguments of a witness.
    fn confirm_same_generic(&mut self, written: &dyn ToTokens, taken: &dyn ToTokens, span: Span) {
        let [written, taken] =
            [written, taken].map(|ty| quote_spanned!(span=> for<'__qz> fn(*const #ty)));
        self.confirm_same(&written, &taken, span);
    }

    /// `written` is the struct or enum `def`, whose twin is at `twin`.
    pub(super) fn confirm_data(&mut self, written: &Path, def: DefId, twin: &Path) {
        let (span, written) = (path_span(written), bare(written));
        let Kind::Data(data) = &self.index.defs[def].kind else { return };
        if self.is_at_hand(&written, def) {
            return;
        }
        if data.arity == 0 {
            let runtime = self.runtime(span);
            return self.confirm_same(
                &quote_spanned!(span=> #runtime::Twin<#written>),
                &bare(twin),
                span,
            );
        }
        if let Some(arguments) = data.witness.as_deref().and_then(|text| witness(text, span))
            && let Some(taken) = self.index.original_path(self.at.scope, def, Namespace::Types)
        {
            let [written, taken] = [written, spelled(&taken, span)]
                .map(|path| with_arguments(path, arguments.clone()));
            self.confirm_same_generic(&written, &taken, span);
        }
    }

    /// The alias `def`, named by `written`, was written out as `target`.
    pub(super) fn confirm_alias(&mut self, written: &Path, def: DefId, target: &Type) {
        let span = path_span(written);
        let Kind::Alias { parameters, witness: text, .. } = &self.index.defs[def].kind else {
            return;
        };
        if parameters.is_empty() {
            return self.confirm_same(written, target, span);
        }
        if let Some(arguments) = text.as_deref().and_then(|text| witness(text, span))
            && parameters.iter().all(|(name, _)| !name.starts_with('\''))
            && self.index.is_in_doubt(self.at.scope)
            && !self.may_project(def)
            && let written = with_arguments(written.clone(), arguments)
            && let Some(target) = self.write_out(&written, def, Position::Type)
        {
            self.confirm_same_generic(&written, &target, span);
        }
    }

    /// Whether the alias `def` may take an associated type of a parameter, which a witness lacks.
    fn may_project(&mut self, def: DefId) -> bool {
        let (item, index) = (self.index.defs[def].clone(), &mut *self.index);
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
    pub(super) fn confirm_function(&mut self, written: &Path, def: DefId) {
        let (span, written) = (path_span(written), bare(written));
        if matches!(self.index.defs[def].kind, Kind::Function { has_parameters: false, .. })
            && !self.is_at_hand(&written, def)
            && let Some(taken) = self.index.original_path(self.at.scope, def, Namespace::Values)
            && let taken = spelled(&taken, span)
            && !same_text(&written, &taken)
        {
            let runtime = self.runtime(span);
            self.confirmations
                .push(quote_spanned!(span=> #runtime::same_item((#written, #taken));));
        }
    }

    /// `written` is an imported variant of the enum `def`.
    pub(super) fn confirm_variant(&mut self, written: &Path, def: DefId) {
        if matches!(&self.index.defs[def].kind, Kind::Data(data) if data.arity == 0)
            && let Some(taken) = self.index.original_path(self.at.scope, def, Namespace::Types)
        {
            let (span, written) = (path_span(written), bare(written));
            let (runtime, taken) = (self.runtime(span), spelled(&taken, span));
            self.confirmations.push(quote_spanned! {span=> {
                let __qz_value = #runtime::Type::new().value();
                if let #written { .. } = __qz_value {}
                #runtime::same_item((__qz_value, #runtime::Type::<#taken>::new().value()));
            }});
        }
    }

    /// `written` is the trait `def`. Only one with no parameter and no clause can be a bound anywhere.
    pub(super) fn confirm_trait(&mut self, written: &Path, def: DefId) {
        let (span, written) = (path_span(written), bare(written));
        if self.index.as_trait(def).is_some_and(|definition| definition.is_simple)
            && !self.is_at_hand(&written, def)
            && let Some(taken) = self.index.original_path(self.at.scope, def, Namespace::Types)
        {
            let taken = spelled(&taken, span);
            self.confirmations.push(quote_spanned! {span=> {
                fn __qz_taken<__Qz: #taken>() {}
                fn __qz_written<qz_misread_this_trait: #written>() { __qz_taken::<qz_misread_this_trait>() }
            }});
        }
    }
}

fn bare(path: &Path) -> Path {
    with_arguments(path.clone(), PathArguments::None)
}

fn witness(text: &str, span: Span) -> Option<PathArguments> {
    reparse(text, span).map(PathArguments::AngleBracketed)
}
