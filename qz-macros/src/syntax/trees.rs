//! Questions about expressions, types and signatures.

use syn::{Expr, GenericParam, Generics, Ident, Path, Type};

/// The names of the type and const parameters.
pub(crate) fn parameter_names(generics: &Generics) -> Vec<&Ident> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
        GenericParam::Lifetime(_) => None,
    });
    names.collect()
}

pub(crate) fn never_returns(signature: &syn::Signature) -> bool {
    matches!(&signature.output, syn::ReturnType::Type(_, ty) if matches!(**ty, Type::Never(_)))
}

/// The expression inside any parentheses.
pub(crate) fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}

pub(crate) fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Paren(inner) => bare_type(&inner.elem),
        Type::Group(inner) => bare_type(&inner.elem),
        _ => ty,
    }
}

pub(crate) fn type_path(ty: &Type) -> Option<&Path> {
    match bare_type(ty) {
        Type::Path(ty) if ty.qself.is_none() => Some(&ty.path),
        _ => None,
    }
}

/// Whether the type is a single name that passes `test`.
pub(crate) fn type_is(ty: &Type, test: impl Fn(&str) -> bool) -> bool {
    type_path(ty).and_then(Path::get_ident).is_some_and(|name| test(&name.to_string()))
}
