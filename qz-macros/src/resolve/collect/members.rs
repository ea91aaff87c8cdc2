//! Records the fields of types, and the members of traits and impls.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Attribute, Generics, ImplItem, ItemImpl, ItemTrait, TraitItem, Type};

use super::items::Collector;
use super::summaries::{PathList, bound_paths, bounds_on, parameters, summary, text, witness};
use crate::known::{self, STANDARD_DERIVES, listed};
use crate::read::{Options, attributes};
use crate::resolve::records::{Data, Impl, Trait};
use crate::syntax::{bare_type, measures, parameter_names, segments, type_path};

impl Collector<'_> {
    pub(super) fn data<'a>(
        &self,
        attrs: &[Attribute],
        generics: &Generics,
        fields: impl Iterator<Item = &'a syn::Field>,
    ) -> Data {
        let fields = fields.enumerate().map(|(position, field)| {
            let name = field.ident.as_ref().map_or(position.to_string(), ToString::to_string);
            (name, PathList::of(|paths| paths.visit_type(&field.ty)))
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
        let mentions = PathList::of(|paths| {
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
        let member_bounds = PathList::of(|paths| {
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
