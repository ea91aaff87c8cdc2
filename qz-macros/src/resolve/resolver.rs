//! Asks the index from one place in the code.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{Generics, Ident, ItemImpl, Path, Token, Type, TypeParamBound};

use super::index::Index;
use super::lookup::Target;
use super::records::{DefId, Kind, Namespace, ScopeId};
use crate::known::{OUTPUT_CRATES, STANDARD_CRATES, listed};
use crate::read::{COMPILER, Included, Options};
use crate::syntax::{
    arguments, ident, last_name, parameter_names, path_span, respan, rooted_segments, segments,
    spelled, type_path, with_arguments, words,
};

pub(crate) struct Resolver<'a> {
    pub(crate) index: &'a mut Index,
    pub(crate) at: Surroundings,
    /// Set inside `include_source!`, where an error waits until the twin is used.
    pub(crate) included: Option<&'a Included>,
}

/// A place in the code, as far as the meaning of names depends on it.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub(crate) scope: ScopeId,
    pub(crate) options: Options,
    /// The type and const parameters. In a twin they stand for twins already.
    pub(crate) parameters: Vec<String>,
    /// What `Self` is in the original.
    pub(crate) self_type: Option<Type>,
    pub(crate) self_def: Option<DefId>,
    /// Set in an inherent impl with no type parameters, where the original's constants serve.
    pub(crate) has_own_constants: bool,

    /// The types among the parameters.
    pub(crate) type_parameters: Vec<String>,
    /// The words in their bounds.
    pub(crate) bounds: Vec<String>,

    /// The trait that is being defined or implemented.
    pub(crate) trait_def: Option<DefId>,

    /// How many aliases or macros are being written out, one inside the other.
    pub(crate) expansions: usize,
}

/// Where a type's name stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    Type,
    /// In an expression or a pattern, where its arguments may be left to inference.
    Value,
    /// After `impl`, where only the twin's own name will do.
    Impl,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(
        index: &'a mut Index,
        scope: ScopeId,
        options: Options,
        included: Option<&'a Included>,
    ) -> Self {
        Resolver { index, at: Surroundings { scope, options, ..Surroundings::default() }, included }
    }

    /// One for the code inside, whose declarations end with it.
    pub(crate) fn inner(&mut self) -> Resolver<'_> {
        Resolver { index: self.index, at: self.at.clone(), included: self.included }
    }

    /// One for an item inside, which sees neither the generics around it nor their `Self`.
    pub(crate) fn for_item(&mut self) -> Resolver<'_> {
        let mut inner =
            Resolver::new(self.index, self.at.scope, self.at.options.clone(), self.included);
        inner.at.expansions = self.at.expansions;
        inner
    }

    pub(crate) fn declare(&mut self, generics: &Generics) {
        self.at.parameters.extend(parameter_names(generics).into_iter().map(ToString::to_string));
        self.at.type_parameters.extend(generics.type_params().map(|own| own.ident.to_string()));
        let clause = &generics.where_clause;
        self.at.bounds.extend(words(quote!(#generics #clause)));
    }

    pub(crate) fn is_parameter(&self, name: &str) -> bool {
        self.at.parameters.iter().any(|parameter| parameter == name)
    }

    /// The path of the runtime's hidden module. It takes the user's span, so that the locations
    /// that `#[track_caller]` reports, and those of errors, are the user's own.
    pub(crate) fn runtime(&self, span: Span) -> TokenStream {
        let name = ident(COMPILER.name_of("qz"), span);
        let library = self.at.options.runtime.as_ref().map(ToTokens::to_token_stream);
        let library = library.map_or(quote_spanned!(span=> ::#name), |path| respan(path, span));
        quote_spanned!(span=> #library::__private)
    }

    /// What the start of `path` names, and how many of its segments that takes.
    pub(crate) fn resolve(&mut self, path: &Path, space: Namespace) -> (Target, usize) {
        let names = rooted_segments(path);
        let (target, length) = self.index.resolve(self.at.scope, &names, space);
        (target, length - (names.len() - path.segments.len()))
    }

    /// The item of this name that the current scope itself declares.
    pub(crate) fn declared(&self, name: &Ident, space: Namespace) -> Option<DefId> {
        self.index.declared(self.at.scope, &name.to_string(), space)
    }

    /// Whether the path starts with `Self` or a generic parameter, which mean twins already.
    pub(crate) fn is_relative(&self, path: &Path) -> bool {
        let first = path.segments[0].ident.to_string();
        path.leading_colon.is_none() && (first == "Self" || self.is_parameter(&first))
    }

    /// The path to the twin of `def`, which the user wrote as `written`, if it can be named here.
    pub(crate) fn twin_path(&mut self, def: DefId, written: &Path) -> Option<Path> {
        let names = self.index.twin_path(self.at.scope, def)?;
        Some(with_arguments(spelled(&names, path_span(written)), arguments(written).clone()))
    }

    pub(crate) fn is_unknown(&mut self, path: &Path) -> bool {
        !self.is_relative(path) && self.resolve(path, Namespace::Types).0 == Target::Unknown
    }

    /// The struct or enum that a type names, through any alias.
    pub(crate) fn data_named(&mut self, ty: &Type) -> Option<DefId> {
        let path = type_path(ty).filter(|path| !self.is_relative(path))?;
        let Target::Item(def) = self.resolve(path, Namespace::Types).0 else { return None };
        match self.index.defs[def].kind {
            Kind::Alias { .. } => {
                let target = self.write_out(path, def, Position::Type)?;
                let Target::Item(def) = self.resolve(type_path(&target)?, Namespace::Types).0
                else {
                    return None;
                };
                Some(def)
            }
            _ => Some(def),
        }
    }

    /// The name of the trait, if it is the standard library's.
    pub(crate) fn standard_trait(&mut self, path: &Path) -> Option<String> {
        match self.resolve(path, Namespace::Types).0 {
            Target::External(mut names) if listed(STANDARD_CRATES, &names[0]) => names.pop(),
            _ => None,
        }
    }

    /// Whether the trait is one of serde's or defmt's kind, which stay on the original.
    pub(crate) fn is_for_output(&mut self, path: &Path) -> bool {
        let root = match self.resolve(path, Namespace::Types).0 {
            Target::Item(def) => self.index.module_path(self.index.defs[def].scope).remove(0),
            Target::External(mut names) => names.remove(0),
            _ => segments(path).remove(0),
        };
        listed(OUTPUT_CRATES, &root) || listed("Serialize Deserialize", &last_name(path))
    }

    pub(crate) fn implemented_trait(&mut self, item: &ItemImpl) -> Option<DefId> {
        match self.resolve(&item.trait_.as_ref()?.0, Namespace::Types).0 {
            Target::Item(def) => Some(def),
            _ => None,
        }
    }

    /// The trait that `path` names, if twins implement a trait of their own in its place.
    pub(crate) fn twin_trait(&mut self, path: &Path) -> Option<DefId> {
        match self.resolve(path, Namespace::Types).0 {
            Target::Item(def) if self.index.has_twin_trait(def) => Some(def),
            _ => None,
        }
    }

    pub(crate) fn has_float_bound(
        &mut self,
        bounds: &Punctuated<TypeParamBound, Token![+]>,
    ) -> bool {
        bounds.iter().any(|bound| match bound {
            TypeParamBound::Trait(bound) => {
                self.index.is_float_bound(self.at.scope, &segments(&bound.path))
            }
            _ => false,
        })
    }
}
