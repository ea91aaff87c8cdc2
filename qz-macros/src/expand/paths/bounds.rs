//! The twins of traits' names, of generics and of signatures.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{FnArg, Generics, Path, Safety, Signature, WherePredicate, parse_quote};

use super::context::Paths;
use crate::known::{READING_METHODS, listed};
use crate::resolve::{Namespace, Target};
use crate::syntax::{segments, spelled};

impl Paths<'_, '_> {
    pub(crate) fn trait_path(&mut self, path: &mut Path) {
        self.visit_path_mut(path);
        match self.resolver.resolve(path, Namespace::Types).0 {
            _ if self.resolver.at.options.keeps(&segments(path)) => {}
            Target::Item(def) if self.resolver.index.has_twin_trait(def) => {
                match self.resolver.twin_path(def, path) {
                    Some(twin) => {
                        self.confirmer().of_trait(path, def);
                        *path = twin;
                    }
                    None => self.validator().refuse_out_of_reach(path),
                }
            }
            Target::Item(def) => self.validator().shared_trait(path, def),
            _ => {}
        }
    }

    /// Translates generics that are already declared. A parameter that is a float is also required
    /// to be a state, which a `Quad` is, so that generic code can have merge points.
    pub(crate) fn twin_generics(&mut self, generics: &Generics) -> Generics {
        let mut twin = generics.clone();
        let floats =
            twin.type_params().filter(|parameter| self.resolver.has_float_bound(&parameter.bounds));
        let mut floats: Vec<TokenStream> =
            floats.map(|p| &p.ident).map(|name| quote!(#name)).collect();
        for predicate in twin.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(predicate) = predicate
                && self.resolver.has_float_bound(&predicate.bounds)
                && predicate.lifetimes.is_none()
            {
                let name = &predicate.bounded_ty;
                floats.push(quote!(#name));
            }
        }
        self.visit_generics_mut(&mut twin);
        let runtime = self.resolver.runtime(Span::call_site());
        for float in floats {
            twin.make_where_clause().predicates.push(parse_quote!(#float: #runtime::Owned));
        }
        twin
    }

    /// Declares the function's generics, and translates all but its parameters' patterns.
    /// `is_fixed` is set if a trait that twins share allows it no further bounds.
    pub(crate) fn signature(&mut self, original: &Signature, is_fixed: bool) -> Signature {
        self.resolver.declare(&original.generics);
        let mut twin = Signature { constness: None, abi: None, ..original.clone() };
        twin.safety = Safety::Default;
        if is_fixed {
            twin.safety = original.safety.clone();
            self.visit_generics_mut(&mut twin.generics);
        } else {
            twin.generics = self.twin_generics(&original.generics);
        }
        for input in &mut twin.inputs {
            match input {
                FnArg::Typed(input) => self.visit_type_mut(&mut input.ty),
                FnArg::Receiver(receiver) => self.visit_receiver_mut(receiver),
            }
        }
        self.visit_return_type_mut(&mut twin.output);
        twin
    }

    /// Brings the twins of the traits that are in scope into scope. Also returns the names of the
    /// methods that their twins rename.
    pub(crate) fn trait_imports(&mut self) -> (TokenStream, Vec<String>) {
        let (mut imports, mut renamed) = (TokenStream::new(), Vec::new());
        for def in self.resolver.traits_in_scope() {
            if let Some(names) = self
                .resolver
                .index
                .twin_path(self.resolver.at.scope, def)
                .filter(|path| path.len() > 1)
            {
                let path = spelled(&names, Span::call_site());
                imports.extend(quote!(use #path as _;));
            }
            if self.resolver.index.overlaps_twin(def) {
                let methods =
                    self.resolver.index.as_trait(def).into_iter().flat_map(|t| &t.methods);
                // A call by a float's method name more likely means the float's.
                let own = methods.filter(|(name, _)| {
                    !listed(READING_METHODS, name) && !listed("min max log", name)
                });
                renamed.extend(own.map(|(name, _)| name.clone()));
            }
        }
        (imports, renamed)
    }
}
