//! The twins of structs and enums.

mod clauses;
mod conversions;
mod mirror;
mod state;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Data, DeriveInput, Fields};

use self::conversions::Pair;
use crate::expand::lints::twin_attributes;
use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::read::attributes::{self, Config};
use crate::resolve::{Kind, Namespace, Passing, Resolver};
use crate::syntax::{ident, reparse, twin_ident};

pub(super) struct DataType<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
}

impl<'a> DataType<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn twin(&mut self, original: DeriveInput) -> TokenStream {
        let before = self.notes.errors.mark();
        self.resolver.declare(&original.generics);
        let mut twin = original.clone();
        twin.ident = twin_ident(&original.ident);
        twin.generics = self.paths().twin_generics(&original.generics);
        twin.attrs = self.derives(&original);
        match &mut twin.data {
            Data::Struct(data) => self.fields(&mut data.fields),
            Data::Enum(data) => {
                for variant in &mut data.variants {
                    variant.attrs = attributes::for_twin(&variant.attrs);
                    self.fields(&mut variant.fields);
                }
            }
            Data::Union(_) => {}
        }
        // In an included source, a field with no twin is kept as it is: only its use is an error.
        if self.resolver.included.is_some() {
            self.notes.errors.forget_since(before);
        }
        let quiet = twin_attributes(&original.attrs);
        let runtime = self.resolver.runtime(Span::call_site());
        let def = self.resolver.declared(&original.ident, Namespace::Types);
        let is_in_cycle = def.is_some_and(|def| self.resolver.index.is_in_cycle(def));
        let lacks_destructor =
            def.is_some_and(|def| self.paths().validator().lacks_destructor(&original.ident, def));
        let pair = Pair { original: &original, twin: &twin, runtime, lacks_destructor };
        let conversions = pair.conversions(is_in_cycle);
        let stubs = self.stubs(&original, &twin);
        quote! {
            #quiet #[doc(hidden)] #twin
            #quiet const _: () = { #conversions #stubs };
        }
    }

    /// Calling a method whose `impl` is not annotated then gives an error that says so.
    fn stubs(&mut self, original: &DeriveInput, twin: &DeriveInput) -> Option<TokenStream> {
        let def = self.resolver.declared(&original.ident, Namespace::Types)?;
        let runtime = self.resolver.runtime(Span::call_site());
        let stubs = self.resolver.index.methods_with_no_twin(def).into_iter().map(|method| {
            // It must be found at the same step of method resolution as the original.
            let receiver = method.receiver.map(|passing| match passing {
                Passing::Shared => quote!(&self,),
                Passing::Exclusive => quote!(&mut self,),
                Passing::Value | Passing::Float => quote!(self,),
            });
            let (name, first) =
                (ident(&method.name, Span::call_site()), usize::from(receiver.is_some()));
            let inputs = (first..method.inputs).map(|_| quote!(_: impl Sized));
            quote! {
                pub fn #name<__QzResult>(#receiver #(#inputs),*) -> __QzResult
                where
                    for<'__qz> Self: #runtime::AnnotatedImpl,
                {
                    #runtime::never()
                }
            }
        });
        let (name, (parameters, arguments, bounds)) = (&twin.ident, twin.generics.split_for_impl());
        Some(quote!(#[doc(hidden)] impl #parameters #name #arguments #bounds { #(#stubs)* }))
    }

    fn fields(&mut self, fields: &mut Fields) {
        for field in fields {
            field.attrs = attributes::for_twin(&field.attrs);
            field.default = None;
            if !self.notes.is_absent(&field.attrs, &field.ident) {
                self.paths().visit_type_mut(&mut field.ty);
            }
        }
    }

    fn derives(&self, original: &DeriveInput) -> Vec<Attribute> {
        let def = self.resolver.declared(&original.ident, Namespace::Types);
        let text = match def.map(|def| &self.resolver.index.defs[def].kind) {
            Some(Kind::Data(data)) => data.derives.clone(),
            _ => attributes::derives(&original.attrs, Config::Own),
        };
        let holder = reparse::<DeriveInput>(&format!("{text} struct S;"), original.ident.span());
        let mut attrs = holder.map(|holder| holder.attrs).unwrap_or_default();
        attrs.extend(
            attributes::find(&original.attrs, "non_exhaustive", Config::Own)
                .map(|meta| syn::parse_quote!(#[#meta])),
        );
        attrs
    }
}
