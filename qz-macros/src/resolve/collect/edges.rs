//! Records which items can lead to which.

use quote::{ToTokens, quote};
use syn::{Attribute, ForeignItem, Generics, ImplItem, Item, ItemImpl, TraitItem};

use super::items::Collector;
use crate::known::{MEASURES, listed};
use crate::read::{Options, attributes};
use crate::resolve::reachability::{Description, Marks};
use crate::syntax::{measures, segments, words};

impl Collector<'_> {
    pub(super) fn add_edges(&mut self, item: &Item) {
        let none = Generics::default();
        let description = match item {
            // No twin calls any other function without a model.
            Item::Fn(item)
                if self.options(&item.attrs).is_some()
                    || !item.sig.generics.params.is_empty()
                    || item.sig.constness.is_some()
                    || !(attributes::is_test(&item.attrs)
                        || attributes::are_plain(&item.attrs, self.config)) =>
            {
                let (sig, block) = (&item.sig, &item.block);
                self.describe(&sig.ident, &item.attrs, &quote!(#sig #block), [&sig.generics, &none])
            }
            Item::Enum(syn::ItemEnum { ident, variants, .. }) => {
                // An imported variant is used without its enum's name.
                for variant in variants {
                    let (name, mentions) = (variant.ident.to_string(), vec![ident.to_string()]);
                    self.index.graph.add(Description { name, mentions, ..Description::default() });
                }
                self.index.graph.add_type(&ident.to_string());
                self.describe(ident, &[], item, [&none; 2])
            }
            Item::Struct(syn::ItemStruct { ident, .. }) => {
                self.index.graph.add_type(&ident.to_string());
                self.describe(ident, &[], item, [&none; 2])
            }
            Item::Const(syn::ItemConst { ident, ty, .. })
            | Item::Static(syn::ItemStatic { ident, ty, .. })
            | Item::Type(syn::ItemType { ident, ty, .. }) => {
                self.describe(ident, &[], ty, [&none; 2])
            }
            Item::Macro(syn::ItemMacro { ident: Some(ident), mac, .. }) => {
                let name = format!("{ident}!");
                Description { name, ..self.describe(ident, &[], &mac.tokens, [&none; 2]) }
            }
            Item::Impl(item) => return self.add_members(item),
            Item::Trait(item) => return self.add_defaults(item),
            Item::ForeignMod(block) => {
                return block.items.iter().for_each(|it| self.add_foreign(it));
            }
            _ => return,
        };
        self.index.graph.add(description);
    }

    fn add_members(&mut self, item: &ItemImpl) {
        let (ty, path) = (&item.self_ty, item.trait_.as_ref().map(|(path, _)| path));
        let (owners, of_trait) =
            (words(quote!(#ty #path)), path.and_then(|path| segments(path).pop()));
        if of_trait.as_ref().is_some_and(|name| listed("Format Serialize Deserialize", name)) {
            return;
        }
        let outer = self.stand_ins.len();
        self.stand_ins.extend(self.options(&item.attrs).iter().flat_map(Options::stand_ins));
        for member in &item.items {
            let described = match member {
                ImplItem::Fn(syn::ImplItemFn { attrs, sig, block, .. }) => {
                    let generics = [&item.generics, &sig.generics];
                    self.describe(&sig.ident, attrs, &quote!(#sig #block), generics)
                }
                ImplItem::Const(syn::ImplItemConst { attrs, ident, ty, expr, .. }) => {
                    self.describe(ident, attrs, &quote!(#ty #expr), [&item.generics; 2])
                }
                ImplItem::Type(alias) => {
                    self.describe(&alias.ident, &[], &alias.ty, [&item.generics; 2])
                }
                _ => continue,
            };
            let (owners, of_trait) = (owners.clone(), of_trait.clone());
            self.index.graph.add(Description { owners, of_trait, ..described });
        }
        self.stand_ins.truncate(outer);
    }

    fn add_defaults(&mut self, item: &syn::ItemTrait) {
        let (name, graph) = (item.ident.to_string(), &mut self.index.graph);
        let (supertraits, clause) = (&item.supertraits, &item.generics.where_clause);
        let mentions = words(quote!(#supertraits #clause));
        graph.add_trait(&name);
        graph.add(Description { name: name.clone(), mentions, ..Description::default() });
        // A trait object links every method, named or not.
        let methods = item.items.iter().filter_map(|member| match member {
            TraitItem::Fn(method) => Some(method.sig.ident.to_string()),
            _ => None,
        });
        let (owners, mentions) = (vec!["dyn".to_owned()], methods.collect());
        graph.add_type("dyn");
        graph.add(Description { name, owners, mentions, ..Description::default() });
        let outer = self.stand_ins.len();
        self.stand_ins.extend(self.options(&item.attrs).iter().flat_map(Options::stand_ins));
        for member in &item.items {
            let described = match member {
                TraitItem::Fn(syn::TraitItemFn { attrs, sig, default, .. }) => {
                    let generics = [&item.generics, &sig.generics];
                    self.describe(&sig.ident, attrs, &quote!(#sig #default), generics)
                }
                TraitItem::Const(constant) => {
                    self.describe(&constant.ident, &constant.attrs, constant, [&item.generics; 2])
                }
                _ => continue,
            };
            self.index.graph.add(described);
        }
        self.stand_ins.truncate(outer);
    }

    fn add_foreign(&mut self, item: &ForeignItem) {
        if let ForeignItem::Fn(function) = item {
            self.add_unfit(function.sig.ident.to_string());
        }
    }

    /// Nothing is known of the functions in a macro's call that is not expanded.
    pub(super) fn add_unseen(&mut self, words: &[String]) {
        let functions = words.windows(2).filter(|two| two[0] == "fn");
        if words.iter().any(|word| listed("model keep unsafe extern", word)) {
            functions.for_each(|two| self.add_unfit(two[1].clone()));
        }
    }

    fn add_unfit(&mut self, name: String) {
        let marks = Marks { is_unfit: true, ..Marks::default() };
        self.index.graph.add(Description { name, marks, ..Description::default() });
    }

    fn describe(
        &self,
        name: &syn::Ident,
        attrs: &[Attribute],
        code: &impl ToTokens,
        generics: [&Generics; 2],
    ) -> Description {
        let (name, code) = (name.to_string(), code.to_token_stream());
        let mut mentions = words(code.clone());
        // Its own name leads to its namesakes only if it also calls them.
        if let Some(at) = mentions.iter().position(|word| *word == name) {
            mentions.remove(at);
        }
        let drops = name == "drop";
        let own = Options::of(attrs, self.config).and_then(Result::ok).unwrap_or_default();
        let stand_ins = [&self.stand_ins[..], &own.stand_ins()].concat();
        let is_unfit = own.skip
            || own.model.is_some()
            || !attributes::are_plain(attrs, self.config)
            || stand_ins.contains(&name)
            || mentions.iter().any(|word| word == "unsafe" || stand_ins.contains(word));
        let is_generic = |word: &str| {
            let mut parameters = generics.iter().flat_map(|generics| generics.type_params());
            word == "Self" || parameters.any(|parameter| parameter.ident == word)
        };
        let measures =
            mentions.iter().any(|word| listed(MEASURES, word)) && measures(code, &is_generic);
        Description {
            name,
            mentions,
            marks: Marks { is_unfit, measures, drops },
            ..Description::default()
        }
    }
}
