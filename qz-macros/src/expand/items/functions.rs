//! The twins of functions and methods.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Attribute, Block, Ident, Path, Signature, Visibility};

use super::comparison::{Callees, Comparison};
use crate::expand::body::{Body, Hazards, InnerTwin, is_construction};
use crate::expand::deferred_errors::failed_body;
use crate::expand::notes::Notes;
use crate::expand::outlines::outline;
use crate::expand::paths::Paths;
use crate::known::listed;
use crate::read::{COMPILER, attributes};
use crate::resolve::{Resolver, name_arguments};
use crate::syntax::{last_name, mentions, path_span, type_path, words};
use crate::validate::Validator;

pub(super) struct Function<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
    pub(super) role: Role,
}

/// What the impl around a function asks of its twin.
#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// Its trait has no twin, so it can take no further bounds.
    pub(super) has_fixed_signature: bool,
    pub(super) is_destructor: bool,
}

impl<'a> Function<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    fn validator(&mut self) -> Validator<'_, 'a> {
        Validator::new(&mut self.resolver, &mut self.notes.errors)
    }

    /// The twin of a function, under the name `name`. With no block and no model it has no body.
    pub(super) fn twin(
        &mut self,
        attrs: &[Attribute],
        vis: &Visibility,
        original: &Signature,
        block: Option<&Block>,
        name: &Ident,
        callees: Option<Callees>,
    ) -> TokenStream {
        let before = self.notes.errors.mark();
        // `ToPrimitive` and `FromPrimitive` ask for plain floats.
        let is_plain = self.role.has_fixed_signature
            && listed("to_f32 to_f64 from_f32 from_f64", &original.ident.to_string())
            && mentions(original, |word| word == "Option");
        let is_lenient =
            self.resolver.included.is_some() || self.resolver.at.options.skip || is_plain;
        let model = self.model(&original.ident);
        self.validator().function(attrs, &original.ident, is_plain, model.is_some());
        let is_fixed = self.role.has_fixed_signature;
        let mut signature = self.paths().signature(original, is_fixed);
        let body = match (model, block) {
            (Some((path, model)), _) => Some(self.modelled(&mut signature, &path, &model)),
            (None, Some(block)) => Some(self.body(attrs, original, &mut signature, block, callees)),
            (None, None) => None,
        };
        if is_plain {
            signature = original.clone();
        }
        signature.ident = name.clone();
        let body = match self.notes.errors.first_since(before).cloned() {
            Some(error) if body.is_some() => {
                self.notes.models.excuse(&block);
                Some(failed_body(&self.resolver, &mut signature, original, &error, is_lenient))
            }
            _ => body,
        };
        if is_lenient {
            self.notes.errors.forget_since(before);
        }
        let attrs = attributes::for_twin(attrs).into_iter().map(|mut attr| {
            attr.style = syn::AttrStyle::Outer;
            attr
        });
        // An inline function is compiled only if it is used, which is when `no_twin` fails.
        let inline = (is_lenient && body.is_some()).then(|| quote!(#[inline]));
        let runtime = self.resolver.runtime(Span::call_site());
        let body = match body {
            Some(body) if self.role.is_destructor => {
                quote!({ #runtime::destructor(|| { #body }) })
            }
            Some(body) => quote!({ #body }),
            None => quote!(;),
        };
        quote!(#(#attrs)* #inline #vis #signature #body)
    }

    fn body(
        &mut self,
        attrs: &[Attribute],
        original: &Signature,
        signature: &mut Signature,
        block: &Block,
        callees: Option<Callees>,
    ) -> TokenStream {
        self.validator().qualifiers(original);
        if original.constness.is_some() && is_construction(block) {
            signature.constness = original.constness;
        }
        if COMPILER.is_editor {
            name_arguments(signature);
            return outline(&self.resolver);
        }
        let (Signature { generics, inputs, output, .. }, owner) =
            (original, &self.resolver.at.self_type);
        let clause = &generics.where_clause;
        let mut start = words(quote!(#owner #generics #inputs #output #clause #block));
        start.extend(self.resolver.at.bounds.iter().cloned());
        let reached = self.resolver.index.graph.reached(&start);
        let hazards = Hazards::new(self.resolver.index, &reached, original);
        let body = Body::new(self.resolver.inner(), self.notes, self.inner_twin, hazards);
        let body = body.function(original, signature, block.clone());
        let comparison = callees.and_then(|callees| {
            Comparison { resolver: &mut self.resolver, callees }
                .offer(attrs, &reached, original, signature)
        });
        quote!(#comparison #body)
    }

    /// The name by which reports refer to the function, and its model, if it has one.
    pub(super) fn model(&mut self, name: &Ident) -> Option<(String, Path)> {
        let owner = self.resolver.at.self_type.as_ref().and_then(type_path);
        let mut path: Vec<_> = owner.map(last_name).into_iter().collect();
        path.push(name.to_string());
        let full = [self.resolver.index.module_path(self.resolver.at.scope), path.clone()].concat();
        let listed = self.resolver.at.options.model_of(&full).map(|(listed, model)| {
            self.notes.models.meet(listed);
            model.clone()
        });
        Some((path.join("::"), self.resolver.at.options.model.clone().or(listed)?))
    }

    fn modelled(&self, signature: &mut Signature, name: &str, model: &Path) -> TokenStream {
        let span = path_span(model);
        let (arguments, runtime) = (name_arguments(signature), self.resolver.runtime(span));
        quote_spanned!(span=> #runtime::model(#name); #model(#(#arguments),*))
    }
}
