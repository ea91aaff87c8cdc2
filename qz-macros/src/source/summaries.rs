//! What the index keeps of types, traits and impls.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    Attribute, FnArg, GenericParam, Generics, ImplItem, ItemImpl, ItemTrait, ReceiverKind,
    Signature, TraitItem, Type, Visibility, WherePredicate,
};

use super::collect::Collector;
use super::graph::measures;
use super::{Data, Impl, Method, Passing, Reach, Trait};
use crate::attributes;
use crate::known::{self, STANDARD_DERIVES, listed};
use crate::options::Options;
use crate::syntax::{bare_type, mentions, parameter_names, segments, type_is, type_path};

impl Collector<'_> {
    pub(super) fn data<'a>(
        &self,
        attrs: &[Attribute],
        generics: &Generics,
        fields: impl Iterator<Item = &'a syn::Field>,
    ) -> Data {
        let fields = fields.enumerate().map(|(position, field)| {
            let name = field.ident.as_ref().map_or(position.to_string(), ToString::to_string);
            (name, Paths::of(|paths| paths.visit_type(&field.ty)))
        });
        let is_foreign = |(meta, _): &(syn::Meta, _)| match attributes::name(meta).as_str() {
            "derive" => {
                let derives = attributes::arguments(meta);
                derives.iter().any(|derive| !listed(STANDARD_DERIVES, &attributes::name(derive)))
            }
            name => !listed(known::PLAIN_ATTRIBUTES, name) && !listed("repr non_exhaustive", name),
        };
        Data {
            has_foreign_macros: attributes::flatten(attrs, self.config).iter().any(is_foreign),
            witness: witness(generics),
            arity: parameter_names(generics).len(),
            variants: None,
            constructor: false,
            fields: fields.collect(),
            derives: attributes::derives(attrs, self.config),
        }
    }

    pub(super) fn of_trait(&mut self, item: &ItemTrait) -> Trait {
        let (mut methods, mut receivers) = (Vec::new(), Vec::new());
        let mentions = Paths::of(|paths| {
            paths.visit_generics(&item.generics);
            item.supertraits.iter().for_each(|bound| paths.visit_type_param_bound(bound));
            for member in &item.items {
                match member {
                    TraitItem::Fn(method) => {
                        paths.visit_signature(&method.sig);
                        self.index.add_signature(self.scope, &method.sig, &item.generics);
                        let default = method.default.as_ref().map(|_| text(&method.sig));
                        if !self.is_absent(&method.attrs) {
                            methods.push((method.sig.ident.to_string(), default));
                            receivers.push(summary(&method.sig));
                        }
                    }
                    TraitItem::Const(constant) => {
                        self.index.constants.insert(constant.ident.to_string());
                        paths.visit_type(&constant.ty);
                    }
                    other => paths.visit_trait_item(other),
                }
            }
        });
        let supertraits = bound_paths(&item.supertraits);
        let member_bounds = Paths::of(|paths| {
            for member in &item.items {
                match member {
                    TraitItem::Fn(method) => paths.visit_generics(&method.sig.generics),
                    TraitItem::Type(alias) => paths.0.extend(bound_paths(&alias.bounds)),
                    _ => {}
                }
            }
        });
        let constants = item.items.iter().filter_map(|member| match member {
            TraitItem::Const(constant) => {
                let own = Options::of(&constant.attrs, self.config).and_then(Result::ok);
                own.is_none_or(|own| !own.skip).then_some(constant)
            }
            _ => None,
        });
        Trait {
            parameters: parameters(&item.generics),
            has_default_constant: constants.clone().any(|constant| constant.default.is_some()),
            constants: constants.map(|constant| constant.ident.to_string()).collect(),
            measures_self: measures(item.to_token_stream(), &|word| word == "Self"),
            is_simple: item.generics.params.is_empty() && item.generics.where_clause.is_none(),
            member_bounds,
            supertraits,
            mentions,
            methods,
            receivers,
        }
    }

    pub(super) fn implementation(&mut self, item: &ItemImpl) {
        self.index.add_signatures(self.scope, item);
        let referent = match bare_type(&item.self_ty) {
            Type::Reference(reference) => &reference.elem,
            other => other,
        };
        let self_type = type_path(referent).map(segments).unwrap_or_default();
        let parameter = item.generics.type_params().find(|p| self_type == [p.ident.to_string()]);
        let methods = item.items.iter().filter_map(|member| match member {
            ImplItem::Fn(method) if !self.is_absent(&method.attrs) => Some(summary(&method.sig)),
            _ => None,
        });
        let constants = item.items.iter().filter_map(|member| match member {
            ImplItem::Const(constant) if !self.is_absent(&constant.attrs) => {
                Some(constant.ident.to_string())
            }
            _ => None,
        });
        let attrs = attributes::flatten(&item.attrs, self.config);
        let record = Impl {
            scope: self.scope,
            of_trait: item.trait_.as_ref().map(|(path, _)| segments(path)),
            blanket_bounds: parameter.map(|parameter| bounds_on(&parameter.ident, &item.generics)),
            self_type,
            methods: methods.collect(),
            constants: constants.collect(),
            annotated: self.options(&item.attrs).is_some(),
            attributes: attrs.iter().map(|(meta, _)| attributes::name(meta)).collect(),
        };
        if item.items.iter().any(|member| matches!(member, ImplItem::Macro(_))) {
            self.index.unseen_words.extend(record.self_type.last().cloned());
        }
        self.index.impls.push(record);
        visit::visit_item_impl(self, item);
    }
}

fn summary(signature: &Signature) -> Method {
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

/// See [`Data::witness`]. The compiler checks no bound on a type that names a bound lifetime, but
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
    Paths::of(|paths| paths.visit_return_type(output))
}

#[derive(Default)]
pub(super) struct Paths(pub(super) Vec<Vec<String>>);

impl Paths {
    pub(super) fn of(walk: impl FnOnce(&mut Paths)) -> Vec<Vec<String>> {
        let mut paths = Paths::default();
        walk(&mut paths);
        paths.0
    }
}

impl<'ast> Visit<'ast> for Paths {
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
