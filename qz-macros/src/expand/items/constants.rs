//! The twins of associated constants.
//!
//! Integers stay constants, for array lengths and patterns. Others become `Thunk`s, as a twin's
//! arithmetic cannot run at compile time, unless a trait that twins share fixes their type.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, ImplItemConst, Path, Type};

use crate::expand::body::{Body, Hazards, InnerTwin};
use crate::expand::notes::Notes;
use crate::expand::outlines::outline;
use crate::expand::paths::Paths;
use crate::known;
use crate::read::{COMPILER, attributes, is_left_out};
use crate::resolve::Resolver;
use crate::syntax::{bare_type, last_name, measures, mentions, type_is, type_path, words};

/// What an `impl` block implements.
pub(super) enum Owner {
    Inherent,
    TwinTrait(Path),
    SameTrait(Path),
}

pub(super) struct AssociatedConstant<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
}

impl<'a> AssociatedConstant<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn of_impl(
        &mut self,
        constant: &ImplItemConst,
        owner: &Owner,
        is_concrete: bool,
    ) -> TokenStream {
        let ImplItemConst { vis, ident: name, expr, .. } = constant;
        let (self_type, runtime) =
            (self.resolver.at.self_type.clone(), self.resolver.runtime(Span::call_site()));
        let original = is_concrete.then(|| match owner {
            Owner::Inherent => quote!(<#self_type>::#name),
            Owner::TwinTrait(path) | Owner::SameTrait(path) => quote!(<#self_type as #path>::#name),
        });
        let before = self.notes.errors.mark();
        let ty = self.paths().twin_type(&constant.ty);
        let is_float = |ty: &Type| type_path(ty).is_some_and(|path| last_name(path) == "Quad");
        let is_float = is_float(&ty)
            || type_is(&ty, |name| name == "Self")
                && self_type.is_some_and(|own| is_float(&self.paths().twin_type(&own)));
        let (ty, value) = match (owner, original) {
            (_, original) if is_discrete(&ty) => {
                (quote!(#ty), original.unwrap_or_else(|| self.discrete(expr)))
            }
            (Owner::Inherent | Owner::SameTrait(_), Some(original)) if is_float => {
                (quote!(#ty), quote!(#runtime::lit(#original)))
            }
            (Owner::SameTrait(_), _) => (quote!(#ty), self.value(expr, true)),
            (_, Some(original)) => {
                let lifted = quote!(#runtime::Constant::new(#original).twin());
                (quote!(#runtime::Thunk<#ty>), quote!(#runtime::Thunk(|| #lifted)))
            }
            (_, None) => self.thunk(&ty, Some(expr)),
        };
        if self.notes.errors.any_since(before) && matches!(owner, Owner::Inherent) {
            return TokenStream::new();
        }
        // Naming the original would evaluate it, whether or not the twin is used.
        let value = if is_left_out(expr) { quote!(#expr) } else { value };
        let cfgs = attributes::cfgs(&constant.attrs);
        quote!(#(#cfgs)* #vis const #name: #ty = #value;)
    }

    pub(super) fn of_trait(&mut self, constant: &syn::TraitItemConst) -> TokenStream {
        let (name, default) = (&constant.ident, constant.default.as_ref().map(|(_, expr)| expr));
        let ty = self.paths().twin_type(&constant.ty);
        let (ty, value) = if is_discrete(&ty) {
            (quote!(#ty), default.map(|expr| self.discrete(expr)).unwrap_or_default())
        } else {
            self.thunk(&ty, default)
        };
        let (cfgs, equals) = (attributes::cfgs(&constant.attrs), default.map(|_| quote!(= #value)));
        quote!(#(#cfgs)* const #name: #ty #equals;)
    }

    /// The value of an integer constant, in which a type parameter stands for a twin. If it takes
    /// sizes, it compiles only for types that hold no float.
    fn discrete(&mut self, expr: &Expr) -> TokenStream {
        let is_generic = |word: &str| {
            word == "Self" || self.resolver.at.type_parameters.iter().any(|name| name == word)
        };
        let (tokens, mut passed) = (expr.to_token_stream(), Vec::new());
        whole_types(tokens.clone(), &is_generic, &mut passed);
        let is_direct = measures(tokens.clone(), &is_generic);
        if passed.is_empty()
            || !(is_direct
                || self.resolver.index.graph.reached(&words(tokens.clone())).marks.measures)
        {
            return tokens;
        }
        let runtime = self.resolver.runtime(expr.span());
        quote_spanned!(expr.span()=> { #(#runtime::same_size::<#passed>();)* #tokens })
    }

    fn value(&mut self, expr: &Expr, is_const: bool) -> TokenStream {
        if COMPILER.is_editor {
            let outline = outline(&self.resolver);
            return quote!({ #outline });
        }
        Body::new(self.resolver.inner(), self.notes, self.inner_twin, Hazards::default())
            .constant(expr.clone(), is_const)
    }

    fn thunk(&mut self, ty: &Type, expr: Option<&Expr>) -> (TokenStream, TokenStream) {
        let runtime = self.resolver.runtime(Span::call_site());
        let value = expr.map(|expr| self.value(expr, false));
        (quote!(#runtime::Thunk<#ty>), quote!(#runtime::Thunk(|| #value)))
    }
}

/// Whether a type is made of integers, `bool`s and text only.
fn is_discrete(ty: &Type) -> bool {
    match bare_type(ty) {
        Type::Array(array) => is_discrete(&array.elem),
        _ => !mentions(ty, |word| !known::is_discrete(word) && word != "static"),
    }
}

/// Finds the generic types that stand whole, and not as the start of a path such as `T::BITS`.
fn whole_types(tokens: TokenStream, is_generic: &dyn Fn(&str) -> bool, found: &mut Vec<Ident>) {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let starts_path = tokens.peek().is_some_and(|next| next.to_string() == ":");
        match token {
            TokenTree::Ident(name) if !starts_path && is_generic(&name.to_string()) => {
                found.push(name)
            }
            TokenTree::Group(group) => whole_types(group.stream(), is_generic, found),
            _ => {}
        }
    }
}
