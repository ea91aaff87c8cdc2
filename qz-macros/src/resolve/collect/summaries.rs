//! Reduces syntax to what the index keeps of it.

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    Attribute, FnArg, GenericParam, Generics, Item, ReceiverKind, Signature, Type, Visibility,
    WherePredicate,
};

use crate::known::{self, listed};
use crate::read::Inclusion;
use crate::resolve::records::{Method, Passing, Reach};
use crate::syntax::{bare_type, mentions, segments, type_is, type_path, words};

pub(super) fn summary(signature: &Signature) -> Method {
    Method {
        name: signature.ident.to_string(),
        receiver: signature.inputs.first().filter(|_| signature.receiver().is_some()).map(passing),
        inputs: signature.inputs.len(),
        line: signature.ident.span().start().line,
    }
}

pub(crate) fn passing(input: &FnArg) -> Passing {
    let ty = match input {
        FnArg::Typed(input) => &input.ty,
        FnArg::Receiver(receiver) => match &receiver.kind {
            ReceiverKind::Reference(_, _, None) => return Passing::Shared,
            ReceiverKind::Reference(..) => return Passing::Exclusive,
            ReceiverKind::Typed(_, ty) => ty,
            _ => return Passing::Value,
        },
    };
    match bare_type(ty) {
        Type::Reference(reference) if reference.mutability.is_some() => Passing::Exclusive,
        Type::Reference(_) => Passing::Shared,
        ty if !mentions(ty, |word| !listed("qz Quad Twin f32 f64", word)) => Passing::Float,
        _ => Passing::Value,
    }
}

/// The `witness` of a type. The compiler checks no bound on a type that names a bound lifetime, but
/// a clause on const parameters alone might fail.
pub(super) fn witness(generics: &Generics) -> Option<String> {
    let arguments = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(_) => Some(Some("&'__qz ()")),
        GenericParam::Const(parameter) => {
            let is_free =
                generics.where_clause.is_none() && type_is(&parameter.ty, known::is_integer);
            Some(is_free.then_some("1"))
        }
    });
    Some(format!("<{}>", arguments.collect::<Option<Vec<_>>>()?.join(",")))
}

pub(crate) fn paths_in(output: &syn::ReturnType) -> Vec<Vec<String>> {
    PathList::of(|paths| paths.visit_return_type(output))
}

#[derive(Default)]
pub(super) struct PathList(pub(super) Vec<Vec<String>>);

impl PathList {
    pub(super) fn of(walk: impl FnOnce(&mut PathList)) -> Vec<Vec<String>> {
        let mut paths = PathList::default();
        walk(&mut paths);
        paths.0
    }
}

impl<'ast> Visit<'ast> for PathList {
    fn visit_attribute(&mut self, _: &'ast Attribute) {}

    fn visit_expr(&mut self, _: &'ast syn::Expr) {}

    fn visit_path(&mut self, path: &'ast syn::Path) {
        self.0.push(segments(path));
        visit::visit_path(self, path);
    }
}

pub(super) fn text(node: &impl ToTokens) -> String {
    node.to_token_stream().to_string()
}

pub(super) fn reach(vis: &Visibility) -> Reach {
    match vis {
        Visibility::Public(_) => Reach::Public,
        Visibility::Restricted(vis) if vis.path.is_ident("crate") => Reach::Crate,
        Visibility::Restricted(vis) if !vis.path.is_ident("self") => Reach::Parent,
        _ => Reach::Private,
    }
}

/// The name and the default of each parameter. A lifetime's name starts with its tick.
pub(super) fn parameters(generics: &Generics) -> Vec<(String, Option<String>)> {
    let parameters = generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(p) => (p.lifetime.to_string(), None),
        GenericParam::Type(p) => (p.ident.to_string(), p.default.as_ref().map(|(_, ty)| text(ty))),
        GenericParam::Const(p) => (p.ident.to_string(), p.default.as_ref().map(|(_, n)| text(n))),
    });
    parameters.collect()
}

pub(super) fn bound_paths<'a>(
    bounds: impl IntoIterator<Item = &'a syn::TypeParamBound>,
) -> Vec<Vec<String>> {
    let paths = bounds.into_iter().filter_map(|bound| match bound {
        syn::TypeParamBound::Trait(bound) => Some(segments(&bound.path)),
        _ => None,
    });
    paths.collect()
}

pub(super) fn bounds_on(name: &syn::Ident, generics: &Generics) -> Vec<Vec<String>> {
    let inline = generics.type_params().filter(|p| p.ident == *name).flat_map(|p| &p.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(p) if type_is(&p.bounded_ty, |ty| name == ty) => Some(&p.bounds),
        _ => None,
    });
    bound_paths(inline.chain(later.flatten()))
}

pub(super) fn takes_any_first(signature: &syn::Signature) -> bool {
    let Some(syn::FnArg::Typed(first)) = signature.inputs.first() else { return false };
    let mut ty = &*first.ty;
    while let Type::Reference(syn::TypeReference { elem, .. })
    | Type::Paren(syn::TypeParen { elem, .. }) = ty
    {
        ty = elem;
    }
    let mut parameters = signature.generics.type_params();
    matches!(ty, Type::ImplTrait(_))
        || type_path(ty).is_some_and(|path| parameters.any(|own| path.is_ident(&own.ident)))
}

/// What tells an item from the others that the same macro makes.
pub(crate) fn item_key(item: &Item) -> String {
    let text = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(' ', "");
    match item {
        Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Mod(syn::ItemMod { ident, .. }) => format!("type {ident}"),
        Item::Fn(item) => format!("fn {}", item.sig.ident),
        Item::Impl(item) => {
            let of_trait = item.trait_.as_ref().map(|(path, _)| path);
            format!("impl {} for {}", text(&of_trait), text(&item.self_ty))
        }
        _ => String::new(),
    }
}

/// The same for a call of `include_source!`.
pub(crate) fn inclusion_key(inclusion: &Inclusion) -> String {
    format!("mod {} = {}", inclusion.name, inclusion.path.value())
}

/// The words of an item, but for those of its attributes, which a macro does not see all of.
pub(crate) fn words_after_attributes(item: TokenStream) -> HashSet<String> {
    let is_attribute = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Bracket,
        _ => matches!(token, TokenTree::Punct(_)),
    };
    words(item.into_iter().skip_while(is_attribute).collect()).into_iter().collect()
}
