//! The twins of functions and methods.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{
    Attribute, Block, Error, FnArg, ForeignItem, Ident, ItemFn, ItemForeignMod, Path, Safety,
    Signature, Visibility, parse_quote,
};

use super::comparison::Callees;
use crate::attributes;
use crate::body::{Body, is_construction};
use crate::known::{INERT_ATTRIBUTES, listed};
use crate::source::{Namespace, words};
use crate::syntax::{mentions, parameter_names, segments, twin_ident};
use crate::translator::Translator;

impl Translator<'_> {
    pub(super) fn free_function(&mut self, item: &ItemFn) -> TokenStream {
        let (name, generics) = (&item.sig.ident, parameter_names(&item.sig.generics));
        let mut caller = Signature { constness: None, abi: None, ..item.sig.clone() };
        let arguments = name_arguments(&mut caller);
        (caller.ident, caller.output) = (format_ident!("original"), syn::ReturnType::Default);
        caller.safety = Safety::Default;
        let call = match item.sig.safety {
            Safety::Default if !expects_lint(&item.attrs) => {
                quote!(#name::<#(#generics),*>(#(#arguments),*);)
            }
            _ => TokenStream::new(),
        };
        // A function whose twin is tested is not dead code.
        let keep_alive = quote!(#[inline] #caller { #call });
        self.holder(&item.attrs, &item.vis, &item.sig, Some(&item.block), keep_alive)
    }

    pub(super) fn foreign_functions(&mut self, block: &mut ItemForeignMod) -> TokenStream {
        let mut twins = TokenStream::new();
        for item in &mut block.items {
            if let ForeignItem::Fn(item) = item {
                self.nested(|this| {
                    this.model(&item.sig.ident);
                    if this.adopt_options(&mut item.attrs) && this.at.options.model.is_some() {
                        let attrs = [&block.attrs[..], &item.attrs].concat();
                        twins.extend(this.holder(&attrs, &item.vis, &item.sig, None, quote!()));
                    }
                });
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
        let (name, quiet) = (&signature.ident, Self::twin_attributes(attrs));
        let def = self.index.declared(self.at.scope, &name.to_string(), Namespace::Values);
        // A parameter of the same name would hide the function.
        let is_hidden = mentions(&signature.inputs, |word| name == word);
        let is_in_module = self.index.scopes[self.at.scope].name.is_some()
            && !self.index.is_in_doubt(self.at.scope);
        let original =
            if is_hidden { is_in_module.then(|| quote!(self::#name)) } else { Some(quote!(#name)) };
        let callees = |twin| Some(Callees { name: name.to_string(), original: original?, twin });
        if let Some(def) = def.filter(|&def| self.index.name_is_taken(def)) {
            let twin_name = twin_ident(name);
            let callees = callees(quote!(#twin_name));
            let twin = self.function(attrs, vis, signature, block, &twin_name, callees);
            let in_namesake = self.index.is_exported_namesake(def);
            let eval =
                in_namesake.then(|| quote!(#quiet #[doc(hidden)] #vis use #twin_name as eval;));
            return quote!(#quiet #[doc(hidden)] #twin #eval);
        }
        let (eval, callees) = (Ident::new("eval", name.span()), callees(quote!(Self::eval)));
        let twin = self.function(attrs, vis, signature, block, &eval, callees);
        quote! {
            #quiet #[doc(hidden)] #[derive(Clone, Copy, Debug)] #vis struct #name {}
            #quiet impl #name { #[doc(hidden)] #twin #keep_alive }
        }
    }

    /// The twin of a function, under the name `name`. With no block and no model it has no body.
    pub(super) fn function(
        &mut self,
        attrs: &[Attribute],
        vis: &Visibility,
        original: &Signature,
        block: Option<&Block>,
        name: &Ident,
        callees: Option<Callees>,
    ) -> TokenStream {
        let before = self.errors.len();
        // `ToPrimitive` and `FromPrimitive` ask for plain floats.
        let is_plain = self.at.fixed_signatures
            && listed("to_f32 to_f64 from_f32 from_f64", &original.ident.to_string())
            && mentions(original, |word| word == "Option");
        let is_lenient = self.included.is_some() || self.at.options.skip || is_plain;
        if self.at.options.skip {
            self.error(&original.ident, "it is marked `skip`");
        } else if is_plain {
            self.error(&original.ident, "its trait asks for a plain float");
        } else if self.model(&original.ident).is_none() {
            self.check_attributes(attrs);
        }
        let (mut signature, body) = self.nested(|this| {
            let mut signature = this.signature(original);
            let body = match (this.model(&original.ident), block) {
                (Some((path, model)), _) => Some(this.modelled(&mut signature, &path, &model)),
                (None, Some(block)) => {
                    Some(this.body(attrs, original, &mut signature, block, callees))
                }
                (None, None) => None,
            };
            (signature, body)
        });
        if is_plain {
            signature = original.clone();
        }
        signature.ident = name.clone();
        let body = match self.errors.get(before).cloned() {
            Some(error) if body.is_some() => {
                self.excuse_models(&block);
                Some(self.failed(&mut signature, original, &error, is_lenient))
            }
            _ => body,
        };
        if is_lenient {
            self.errors.truncate(before);
        }
        let attrs = attributes::for_twin(attrs).into_iter().map(|mut attr| {
            attr.style = syn::AttrStyle::Outer;
            attr
        });
        // An inline function is compiled only if it is used, which is when `no_twin` fails.
        let inline = (is_lenient && body.is_some()).then(|| quote!(#[inline]));
        let runtime = self.runtime(Span::call_site());
        let body = match body {
            Some(body) if self.at.is_in_destructor => {
                quote!({ #runtime::destructor(|| { #body }) })
            }
            Some(body) => quote!({ #body }),
            None => quote!(;),
        };
        quote!(#(#attrs)* #inline #vis #signature #body)
    }

    /// An attribute macro may rewrite the original, which the twin would not follow.
    fn check_attributes(&mut self, attrs: &[Attribute]) {
        for (meta, _) in attributes::flatten(attrs, attributes::Config::Own) {
            let path = segments(meta.path());
            if !path.iter().any(|name| listed(INERT_ATTRIBUTES, name))
                && !self.at.options.keeps(&path)
            {
                let name = path.join("::");
                let advice =
                    format!("if it does not change the result, add the argument `keep({name})`");
                self.error(meta.path(), format!("qz cannot see what `#[{name}]` does: {advice}"));
            }
        }
    }

    /// Declares the function's generics, and translates all but its parameters' patterns.
    pub(super) fn signature(&mut self, original: &Signature) -> Signature {
        self.declare(&original.generics);
        let mut twin = Signature { constness: None, abi: None, ..original.clone() };
        twin.safety = Safety::Default;
        if self.at.fixed_signatures {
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

    fn body(
        &mut self,
        attrs: &[Attribute],
        original: &Signature,
        signature: &mut Signature,
        block: &Block,
        callees: Option<Callees>,
    ) -> TokenStream {
        if let Some(token) = original.asyncness {
            let advice = "move the computation into a plain function, and annotate that";
            self.error(token, format!("qz does not support `async`: {advice}"));
        } else if let Safety::Unsafe(token) = original.safety {
            self.refuse_unsafe(token);
        }
        if original.constness.is_some() && is_construction(block) {
            signature.constness = original.constness;
        }
        let (Signature { generics, inputs, output, .. }, owner) = (original, &self.at.self_type);
        let clause = &generics.where_clause;
        let mut start = words(quote!(#owner #generics #inputs #output #clause #block));
        start.extend(self.at.bounds.iter().cloned());
        let reached = self.index.graph.reached(&start);
        self.at.reaches_lock = self.index.may_hold_lock(&reached.names);
        self.at.is_sync_enough = reached.names.contains("Sync") && self.index.is_free_of_locks();
        self.at.reaches_destructor = reached.marks.drops || reached.names.contains("RefCell");
        let body = Body::translate(self, original, signature, block.clone());
        let callees = callees.filter(|_| self.is_fit_for_host(attrs, &reached));
        let comparison = callees.and_then(|callees| self.comparison(original, signature, &callees));
        quote!(#comparison #body)
    }

    pub(crate) fn refuse_unsafe(&mut self, token: syn::Token![unsafe]) {
        self.error(
            token,
            "qz does not support `unsafe`: move it into a function of its own, and give that a \
             model with `#[abstract_eval(model = ..)]`",
        );
    }

    /// The name by which reports refer to the function, and its model, if it has one.
    fn model(&mut self, name: &Ident) -> Option<(String, Path)> {
        let owner = self.at.self_type.as_ref().and_then(crate::syntax::type_path);
        let mut path: Vec<_> = owner.map(crate::paths::last_name).into_iter().collect();
        path.push(name.to_string());
        let full = [self.index.module_path(self.at.scope), path.clone()].concat();
        let listed = self.listed_model(&full).map(|(_, model)| model);
        Some((path.join("::"), self.at.options.model.clone().or(listed)?))
    }

    fn modelled(&self, signature: &mut Signature, name: &str, model: &Path) -> TokenStream {
        let span = crate::syntax::path_span(model);
        let (arguments, runtime) = (name_arguments(signature), self.runtime(span));
        quote_spanned!(span=> #runtime::model(#name); #model(#(#arguments),*))
    }

    /// The body of a function that has no twin.
    pub(super) fn failed(
        &self,
        signature: &mut Signature,
        original: &Signature,
        error: &Error,
        is_lenient: bool,
    ) -> TokenStream {
        name_arguments(signature);
        (signature.constness, signature.asyncness) = (None, None);
        let runtime = self.runtime(Span::call_site());
        if mentions(&signature.output, |word| word == "impl") {
            signature.output = stand_in(&signature.output);
        }
        if !is_lenient {
            return quote!(#runtime::never());
        }
        let lead = format!("`{}` is used, but has no twin: ", original.ident);
        let reason = self.reason(&lead, error, error.span());
        quote!(#reason #runtime::no_twin::<NoTwin>())
    }
}

/// A return type for a body that returns nothing, which `impl Trait` cannot be inferred from.
fn stand_in(output: &syn::ReturnType) -> syn::ReturnType {
    match output {
        syn::ReturnType::Type(_, ty) => match &**ty {
            syn::Type::ImplTrait(opaque) => {
                let main = opaque.bounds.first();
                parse_quote!(-> ::std::boxed::Box<dyn #main>)
            }
            _ => output.clone(),
        },
        syn::ReturnType::Default => output.clone(),
    }
}

/// Replaces the parameters' patterns by plain names, and returns the arguments that pass them on.
pub(super) fn name_arguments(signature: &mut Signature) -> Vec<TokenStream> {
    let inputs = signature.inputs.iter_mut().enumerate();
    let arguments = inputs.map(|(position, input)| match input {
        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
        FnArg::Typed(input) => {
            let name = format_ident!("__qz_argument_{position}");
            let cfgs = attributes::cfgs(&input.attrs);
            (input.pat, input.attrs) = (parse_quote!(#name), cfgs.clone());
            quote!(#(#cfgs)* #name)
        }
    });
    arguments.collect()
}

/// Using an item under `#[expect(dead_code)]` would add a warning.
pub(super) fn expects_lint(attrs: &[Attribute]) -> bool {
    attributes::find(attrs, "expect", attributes::Config::Own).is_some()
}
