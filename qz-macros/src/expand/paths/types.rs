//! The twins of types.

use quote::quote_spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, GenericArgument, Path, PathSegment, QSelf, Type, TypePath, parse_quote_spanned};

use super::context::Paths;
use crate::known::{self, listed};
use crate::resolve::{DefId, Kind, Namespace, Position, Target};
use crate::syntax::{
    arguments, bare_type, is_screaming, last_name, path_span, segments, sibling_twin, split,
    with_arguments,
};

/// A chain of aliases longer than this goes round in a circle.
const MOST_ALIASES: usize = 16;

impl Paths<'_, '_> {
    pub(crate) fn twin_type(&mut self, ty: &Type) -> Type {
        let mut twin = ty.clone();
        self.visit_type_mut(&mut twin);
        twin
    }

    /// The type after `impl`.
    pub(crate) fn impl_type(&mut self, ty: &Type) -> Type {
        match bare_type(ty).clone() {
            Type::Path(mut named)
                if self.resolver.at.self_def.is_some() || self.resolver.is_unknown(&named.path) =>
            {
                self.qualified(&mut named.qself, &mut named.path, Position::Impl);
                Type::Path(named)
            }
            _ => self.twin_type(ty),
        }
    }

    /// Translates a path that starts with a type or a trait, and may go on to what belongs to it.
    pub(crate) fn qualified(&mut self, qself: &mut Option<QSelf>, path: &mut Path, at: Position) {
        if let Some(qself) = qself {
            self.visit_type_mut(&mut qself.ty);
            let (mut head, mut rest) = split(path, qself.position);
            if qself.position > 0 {
                self.trait_path(&mut head);
                qself.position = head.segments.len();
            }
            rest.iter_mut().for_each(|segment| self.visit_path_segment_mut(segment));
            head.segments.extend(rest);
            return *path = head;
        }
        if self.resolver.is_relative(path) {
            return self.visit_path_mut(path);
        }
        let (target, length) = self.resolver.resolve(path, Namespace::Types);
        let (head, mut rest) = split(path, length);
        rest.iter_mut().for_each(|segment| self.visit_path_segment_mut(segment));
        let twin = self.named_type(head, target, at);
        let TypePath { qself: new_qself, path: new_path, .. } = extend(twin, rest, path_span(path));
        (*qself, *path) = (new_qself, new_path);
    }

    /// The twin of the type, or trait, that `path` names.
    pub(crate) fn named_type(&mut self, mut path: Path, target: Target, at: Position) -> Type {
        let span = path_span(&path);
        let runtime = self.resolver.runtime(span);
        if self.resolver.at.options.keeps(&segments(&path)) {
            return plain(path);
        }
        match target {
            Target::Primitive(name) if known::is_float(&name) => {
                let float = syn::Ident::new(&name, span);
                parse_quote_spanned!(span=> #runtime::Quad::<#float>)
            }
            Target::Item(def) => self.declared_type(path, def, at),
            Target::External(names) => {
                self.validator().purity(&path, &names);
                self.visit_path_mut(&mut path);
                let last = path.segments.last();
                match names[0].as_str() {
                    "libm" => parse_quote_spanned!(span=> #runtime::libm::#last),
                    _ if listed("Complex32 Complex64", &last_name(&path)) => self.projected(&path),
                    _ => plain(path),
                }
            }
            // All the items that an included source's own macros make are known.
            Target::Unknown if self.resolver.included.is_some() => {
                self.validator().refuse_unknown_type(&path);
                plain(path)
            }
            Target::Unknown => {
                self.visit_path_mut(&mut path);
                if at == Position::Impl {
                    plain(sibling_twin(&path))
                } else {
                    self.projected(&path)
                }
            }
            _ => plain(path),
        }
    }

    fn declared_type(&mut self, mut path: Path, def: DefId, at: Position) -> Type {
        let annotated = self.resolver.index.defs[def].annotated;
        match self.resolver.index.defs[def].kind.clone() {
            Kind::Alias { .. } => return self.alias(path, def, at),
            Kind::Trait(_) => self.trait_path(&mut path),
            Kind::Data(data) if annotated => {
                self.visit_path_mut(&mut path);
                if let Some(twin) = self.resolver.twin_path(def, &path) {
                    self.confirmer().data(&path, def, &twin);
                    return plain(twin);
                }
                if data.arity > 0 && arguments(&path).is_none() && at == Position::Value {
                    let holes = (0..data.arity).map(|_| syn::Token![_](path_span(&path)));
                    let holes =
                        syn::PathArguments::AngleBracketed(syn::parse_quote!(<#(#holes),*>));
                    path = with_arguments(path, holes);
                }
                if at == Position::Impl {
                    self.validator().refuse_out_of_reach(&path);
                }
                return self.projected(&path);
            }
            _ if self.resolver.index.is_opaque(def) => self.validator().refuse_type(&path, def),
            _ => self.visit_path_mut(&mut path),
        }
        plain(path)
    }

    /// An alias is written out, since what it stands for may be generic code with no `Lift`.
    fn alias(&mut self, mut path: Path, def: DefId, at: Position) -> Type {
        let is_generic = !arguments(&path).is_none();
        let uses_qz = self.resolver.index.scopes[self.resolver.index.defs[def].scope].uses_qz;
        let written_out = (self.resolver.at.expansions < MOST_ALIASES && (uses_qz || !is_generic))
            .then(|| self.resolver.write_out(&path, def, at))
            .flatten();
        written_out.iter().for_each(|target| self.confirmer().alias(&path, def, target));
        match written_out {
            Some(target) => {
                self.resolver.at.expansions += 1;
                let twin = match bare_type(&target).clone() {
                    Type::Path(mut named) if at != Position::Type => {
                        self.qualified(&mut named.qself, &mut named.path, at);
                        Type::Path(named)
                    }
                    _ => self.twin_type(&target),
                };
                self.resolver.at.expansions -= 1;
                twin
            }
            None if uses_qz => {
                let (span, runtime) = (path_span(&path), self.resolver.runtime(path_span(&path)));
                syn::parse_quote_spanned!(span=> #runtime::Twin::<#path>)
            }
            None => {
                self.visit_path_mut(&mut path);
                plain(path)
            }
        }
    }

    /// The twin as the compiler finds it. The arguments of `path` are twins already.
    pub(super) fn projected(&self, path: &Path) -> Type {
        let span = path_span(path);
        let runtime = self.resolver.runtime(span);
        let is_lifetime = |argument| matches!(argument, &GenericArgument::Lifetime(_));
        match arguments(path) {
            syn::PathArguments::AngleBracketed(list) if !list.args.iter().all(is_lifetime) => {
                parse_quote_spanned!(span=> #runtime::HeadOf::<#path>)
            }
            _ => parse_quote_spanned!(span=> #runtime::Twin::<#path>),
        }
    }
}

pub(super) fn plain(path: Path) -> Type {
    let arguments = arguments(&path).clone();
    Type::Path(TypePath { attrs: Vec::new(), qself: None, path: with_arguments(path, arguments) })
}

/// `ty::rest`. With no rest, a type that is not a path is left in `qself`.
fn extend(ty: Type, rest: Vec<PathSegment>, span: proc_macro2::Span) -> TypePath {
    match ty {
        Type::Path(mut ty) => {
            ty.path.segments.extend(rest);
            ty
        }
        _ if rest.is_empty() => {
            let (ty, lt_token, gt_token) =
                (Box::new(ty), syn::Token![<](span), syn::Token![>](span));
            let qself = Some(QSelf { lt_token, ty, position: 0, as_token: None, gt_token });
            let path = Path { leading_colon: None, segments: Default::default() };
            TypePath { attrs: Vec::new(), qself, path }
        }
        _ => syn::parse2(quote_spanned!(span=> <#ty> #(::#rest)*)).expect("a qualified path"),
    }
}

impl VisitMut for Paths<'_, '_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Path(named) => {
                self.qualified(&mut named.qself, &mut named.path, Position::Type);
                if named.path.segments.is_empty() {
                    *ty = *named.qself.take().expect("`extend` left it there").ty;
                }
            }
            _ if self.validator().kind_of_type(ty) => visit_mut::visit_type_mut(self, ty),
            _ => {}
        }
    }

    /// In `Fir<TAPS>` the parser takes the constant for a type.
    fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
        if let GenericArgument::Type(Type::Path(TypePath { qself: None, path, .. })) = argument
            && let Some(name) = path.get_ident().map(ToString::to_string)
            && self.resolver.resolve(path, Namespace::Types).0 == Target::Unknown
            // A macro may have made it. Taken for a constant, a type stays the original.
            && (is_screaming(&name) || self.resolver.resolve(path, Namespace::Values).0 != Target::Unknown)
        {
            return;
        }
        visit_mut::visit_generic_argument_mut(self, argument);
    }

    fn visit_trait_bound_mut(&mut self, bound: &mut syn::TraitBound) {
        self.trait_path(&mut bound.path);
    }

    /// An expression in a type is an array's length or a const argument: the same for the twin.
    fn visit_expr_mut(&mut self, length: &mut Expr) {
        self.validator().length(length);
    }

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}
