//! Walks the modules of a source.

use syn::Item;

/// The names of the modules from the source's root.
pub(super) type ModulePath = Vec<String>;

pub(super) fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(syn::ItemConst { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::ExternCrate(syn::ItemExternCrate { ident, .. })
        | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
        | Item::Macro(syn::ItemMacro { ident: Some(ident), .. })
        | Item::Mod(syn::ItemMod { ident, .. })
        | Item::Static(syn::ItemStatic { ident, .. })
        | Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Type(syn::ItemType { ident, .. })
        | Item::Union(syn::ItemUnion { ident, .. }) => Some(ident),
        _ => None,
    }
}

pub(super) fn for_each_module(
    items: &mut Vec<Item>,
    module: &mut ModulePath,
    work: &mut impl FnMut(&[String], &mut Vec<Item>),
) {
    work(module, items);
    for item in items {
        if let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item {
            module.push(ident.to_string());
            for_each_module(items, module, work);
            module.pop();
        }
    }
}

/// The items at any depth inside an item of `module`, itself among them, each with its module.
pub(super) fn flattened<'a>(module: &[String], item: &'a Item) -> Vec<(ModulePath, &'a Item)> {
    struct Collector<'a>(ModulePath, Vec<(ModulePath, &'a Item)>);
    impl<'a> syn::visit::Visit<'a> for Collector<'a> {
        fn visit_item(&mut self, item: &'a Item) {
            self.1.push((self.0.clone(), item));
            syn::visit::visit_item(self, item);
        }

        fn visit_item_mod(&mut self, module: &'a syn::ItemMod) {
            self.0.push(module.ident.to_string());
            syn::visit::visit_item_mod(self, module);
            self.0.pop();
        }
    }
    let mut collector = Collector(module.to_vec(), Vec::new());
    syn::visit::Visit::visit_item(&mut collector, item);
    collector.1
}
