//! The twins of items.

mod comparison;
mod constants;
mod data;
mod forwarders;
mod free_functions;
mod functions;
mod impls;
mod members;
mod reexports;
mod traits;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemMod};

use self::data::DataType;
use self::functions::{Function, Role};
use self::impls::ImplBlock;
use self::reexports::reexports;
use self::traits::TraitDefinition;
use super::notes::Notes;
use super::spill::spill_twins;
use crate::known::listed;
use crate::read::attributes;
use crate::resolve::{Kind, Namespace, Resolver};
use crate::syntax::mentions;
use crate::validate::Validator;

/// Hands each item to the job for its kind.
pub(crate) struct Items<'a> {
    resolver: Resolver<'a>,
    notes: &'a mut Notes,
}

impl<'a> Items<'a> {
    pub(crate) fn new(resolver: Resolver<'a>, notes: &'a mut Notes) -> Self {
        Items { resolver, notes }
    }

    /// Adds twins to the items of the current scope.
    pub(crate) fn expand_all(&mut self, items: &mut Vec<Item>) {
        let twins = items.iter_mut().map(|item| inner_twin(&mut self.resolver, self.notes, item));
        let twins = twins.collect();
        items.push(Item::Verbatim(match self.resolver.included {
            // These go at the lines of their originals.
            Some(included) => {
                let module = self.resolver.index.file_of(self.resolver.at.scope);
                spill_twins(twins, module, &|span| included.file_at(span))
            }
            None => twins,
        }));
    }

    /// The twin of `item`. The twins of a module's items go inside it.
    pub(crate) fn twin(&mut self, item: &mut Item) -> TokenStream {
        let outer = self.notes.confirmations.open();
        let twin = self.unconfirmed(item);
        let confirmations = self.notes.confirmations.close(outer);
        let cfgs = attributes::cfgs(attributes::on_item(item));
        if confirmations.is_empty() { twin } else { quote!(#twin #(#cfgs)* #confirmations) }
    }

    fn unconfirmed(&mut self, item: &mut Item) -> TokenStream {
        let (mut resolver, notes) = (self.resolver.inner(), &mut *self.notes);
        let role = Role::default();
        match item {
            Item::Fn(item) => Function { resolver, notes, inner_twin, role }.free(item),
            Item::ForeignMod(block) => {
                Function { resolver, notes, inner_twin, role }.foreign(block)
            }
            Item::Struct(item) => DataType { resolver, notes }.twin(item.clone().into()),
            Item::Enum(item) => DataType { resolver, notes }.twin(item.clone().into()),
            Item::Impl(item) => ImplBlock { resolver, notes, inner_twin }.twin(item),
            Item::Trait(item) => TraitDefinition { resolver, notes, inner_twin }.twin(item),
            Item::Use(item) => reexports(item, &mut resolver),
            Item::Mod(item) => {
                Items { resolver, notes }.module(item);
                TokenStream::new()
            }
            // Constants, statics and aliases are translated where they are used.
            _ => TokenStream::new(),
        }
    }

    fn module(&mut self, module: &mut ItemMod) {
        let Some((_, items)) = &mut module.content else {
            let mut validator = Validator::new(&mut self.resolver, &mut self.notes.errors);
            return validator.refuse_module_in_a_file(&module.ident);
        };
        let (name, Resolver { index, at, .. }) = (module.ident.to_string(), &mut self.resolver);
        let declared = index.declared(at.scope, &name, Namespace::Types);
        at.scope = match declared.map(|def| &index.defs[def].kind) {
            Some(&Kind::Module(scope)) if index.scopes[scope].annotated => scope,
            _ => index.graft(at.scope, Some(name), items),
        };
        at.options.enter_module();
        self.expand_all(items);
    }
}

/// The twin of an item that is annotated because the one around it is.
fn inner_twin(around: &mut Resolver, notes: &mut Notes, item: &mut Item) -> TokenStream {
    let mut resolver = around.for_item();
    // Tests get no twin, nor do their modules and the models that they supply.
    let is_harness = attributes::is_for_tests(attributes::on_item(item))
        && (matches!(item, Item::Mod(_))
            || mentions(item, |word| listed("Quad Twin analyze choose", word)));
    let outer = notes.confirmations.open();
    let is_absent = notes.is_absent(attributes::on_item(item), item);
    let absence = notes.confirmations.close(outer);
    let is_wanted = attributes::of_item(item).is_some_and(|attrs| {
        !is_harness
            && !attributes::is_test(attrs)
            && !is_absent
            && notes.adopt_options(attrs, &mut resolver.at.options)
    });
    if is_wanted {
        return Items { resolver, notes }.twin(item);
    }
    if resolver.at.options.skip {
        notes.models.excuse(item);
    }
    absence
}
