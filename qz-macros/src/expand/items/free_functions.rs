//! Where the twin of a free function goes, so that it is `f::eval`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    Attribute, Block, ForeignItem, Ident, ItemFn, ItemForeignMod, Safety, Signature, Visibility,
};

use super::comparison::Callees;
use super::functions::Function;
use crate::expand::lints::twin_attributes;
use crate::read::attributes;
use crate::resolve::{Namespace, name_arguments};
use crate::syntax::{mentions, parameter_names, twin_ident};

impl Function<'_> {
    pub(super) fn free(&mut self, item: &ItemFn) -> TokenStream {
        let (name, generics) = (&item.sig.ident, parameter_names(&item.sig.generics));
        let mut caller = Signature { constness: None, abi: None, ..item.sig.clone() };
        let arguments = name_arguments(&mut caller);
        (caller.ident, caller.output) = (format_ident!("original"), syn::ReturnType::Default);
        caller.safety = Safety::Default;
        let call = match item.sig.safety {
            Safety::Default if !attributes::expects_lint(&item.attrs) => {
                quote!(#name::<#(#generics),*>(#(#arguments),*);)
            }
            _ => TokenStream::new(),
        };
        // A function whose twin is tested is not dead code.
        let keep_alive = quote!(#[inline] #caller { #call });
        self.holder(&item.attrs, &item.vis, &item.sig, Some(&item.block), keep_alive)
    }

    /// Only those with a model get a twin.
    pub(super) fn foreign(&mut self, block: &mut ItemForeignMod) -> TokenStream {
        let mut twins = TokenStream::new();
        for item in &mut block.items {
            let ForeignItem::Fn(item) = item else { continue };
            let mut one = Function { resolver: self.resolver.inner(), notes: self.notes, ..*self };
            one.model(&item.sig.ident);
            let options = &mut one.resolver.at.options;
            if one.notes.adopt_options(&mut item.attrs, options) && options.model.is_some() {
                let attrs = [&block.attrs[..], &item.attrs].concat();
                twins.extend(one.holder(&attrs, &item.vis, &item.sig, None, quote!()));
            }
        }
        twins
    }

    /// A type with the function's name, which is imported along with it, holds `eval`.
    fn holder(
        &mut self,
        attrs: &[Attribute],
        vis: &Visibility,
        signature: &Signature,
        block: Option<&Block>,
        keep_alive: TokenStream,
    ) -> TokenStream {
        let (name, quiet) = (&signature.ident, twin_attributes(attrs));
        let def = self.resolver.declared(name, Namespace::Values);
        // A parameter of the same name would hide the function.
        let is_hidden = mentions(&signature.inputs, |word| name == word);
        let is_in_module = self.resolver.index.scopes[self.resolver.at.scope].name.is_some()
            && !self.resolver.index.is_in_doubt(self.resolver.at.scope);
        let original =
            if is_hidden { is_in_module.then(|| quote!(self::#name)) } else { Some(quote!(#name)) };
        let callees = |twin| Some(Callees { name: name.to_string(), original: original?, twin });
        if let Some(def) = def.filter(|&def| self.resolver.index.name_is_taken(def)) {
            let twin_name = twin_ident(name);
            let callees = callees(quote!(#twin_name));
            let twin = self.twin(attrs, vis, signature, block, &twin_name, callees);
            let in_namesake = self.resolver.index.is_exported_namesake(def);
            let eval =
                in_namesake.then(|| quote!(#quiet #[doc(hidden)] #vis use #twin_name as eval;));
            return quote!(#quiet #[doc(hidden)] #twin #eval);
        }
        let (eval, callees) = (Ident::new("eval", name.span()), callees(quote!(Self::eval)));
        let twin = self.twin(attrs, vis, signature, block, &eval, callees);
        quote! {
            #quiet #[doc(hidden)] #[derive(Clone, Copy, Debug)] #vis struct #name {}
            #quiet impl #name { #[doc(hidden)] #twin #keep_alive }
        }
    }
}
