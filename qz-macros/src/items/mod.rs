//! The twins of items.

mod clauses;
mod comparison;
mod constants;
mod conversions;
mod data;
mod forwarders;
mod functions;
mod impls;
mod mirror;
mod state;
mod traits;
mod unseen;
mod uses;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Item, ItemMod};

use crate::attributes;
use crate::known::listed;
use crate::options::Options;
use crate::source::{Namespace, item_key, with_index_for, words};
use crate::syntax::{mentions, show_groups};
use crate::translator::{Surroundings, Translator};

/// Expands `#[abstract_eval]`. On an error the original is still emitted, so that no other follows.
pub(crate) fn annotate(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let Ok(mut item) = syn::parse2::<Item>(show_groups(tokens.clone())) else { return tokens };
    let (options, bad_argument) = match syn::parse2::<Options>(arguments) {
        Ok(options) => (options, None),
        Err(error) => (Options::default(), Some(error)),
    };
    if options.skip {
        return tokens;
    }
    with_index_for(&item_key(&item), |index, scope| {
        if let Item::Fn(function) = &item
            && let name = &function.sig.ident
            && (function.sig.receiver().is_some()
                || index.is_associated(scope, &name.to_string(), name.span().start().line))
        {
            let message = "put `#[abstract_eval]` on the `impl` around this function";
            return [tokens, Error::new_spanned(name, message).into_compile_error()]
                .into_iter()
                .collect();
        }
        index.ensure(scope, &item, options.model.is_some());
        let mut translator = Translator::new(index, scope, options);
        translator.errors.extend(bad_argument);
        translator.check_placement(&item);
        if !translator.models.is_empty() {
            translator.words = words(tokens.clone());
        }
        let twin = translator.twin(&mut item);
        let idle = translator.idle_model().filter(|_| translator.errors.is_empty());
        translator.errors.extend(idle);
        let changes =
            matches!(item, Item::Mod(_)) || mentions(&tokens, |name| name == "abstract_eval");
        let original = if changes { item.to_token_stream() } else { tokens };
        let errors = distinct(translator.errors).map(Error::into_compile_error);
        quote!(#original #twin #(#errors)*)
    })
}

/// One error for each cause.
fn distinct(errors: Vec<Error>) -> impl Iterator<Item = Error> {
    let mut seen = std::collections::HashSet::new();
    errors.into_iter().filter(move |error| seen.insert(error.to_string()))
}

impl Translator<'_> {
    fn check_placement(&mut self, item: &Item) {
        if let Some(skipped) = self.at.options.skipped.first().cloned() {
            let advice = "here, put `#[abstract_eval(skip)]` on the item itself";
            self.error(
                skipped,
                format!("a list of items to skip is for `include_source!`: {advice}"),
            );
        }
        if let Some(feature) = self.at.options.features.first().cloned() {
            self.error(feature, "features are for `include_source!`: here the crate's own apply");
        }
        if let Some(model) = self.at.options.model.clone().filter(|_| !matches!(item, Item::Fn(_)))
        {
            self.error(model, "only a function has a model: put this argument on the function");
        }
        match item {
            Item::Union(item) => {
                self.error(item.union_token, "qz does not support unions: use an enum")
            }
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::Mut(_)) => self
                .error(
                    &item.mutability,
                    "qz does not support `static mut`: keep the state in a struct, and pass it in",
                ),
            Item::Macro(item) => self.error(
                &item.mac.path,
                "qz cannot see what a macro expands to: annotate the items inside its definition",
            ),
            Item::Verbatim(tokens) => self.error(
                tokens.clone().into_iter().next(),
                "put `#[abstract_eval]` on the `impl` or `trait` around this item",
            ),

            _ => {}
        }
    }

    /// Adds twins to the items of the current scope.
    pub(crate) fn expand_all(&mut self, items: &mut Vec<Item>) {
        let twins = items.iter_mut().map(|item| self.inner_twin(item)).collect();
        items.push(self.placed(twins));
    }

    /// The twin of an item that is annotated because the one around it is.
    pub(crate) fn inner_twin(&mut self, item: &mut Item) -> TokenStream {
        self.nested(|this| {
            let Surroundings { scope, options, expansions, .. } = std::mem::take(&mut this.at);
            this.at = Surroundings { scope, options, expansions, ..Surroundings::default() };
            // Tests get no twin, nor do their modules and the models that they supply.
            let is_harness = attributes::of_item(item)
                .is_some_and(|attrs| attributes::is_for_tests(attrs))
                && (matches!(item, Item::Mod(_))
                    || mentions(item, |word| listed("Quad Twin analyze choose", word)));
            let (is_absent, absence) =
                this.confirming(|this| this.is_absent(attributes::on_item(item), item));
            let wanted = attributes::of_item(item).is_some_and(|attrs| {
                !is_harness
                    && !attributes::is_test(attrs)
                    && !is_absent
                    && this.adopt_options(attrs)
            });
            if wanted {
                return this.twin(item);
            }
            if this.at.options.skip {
                this.excuse_models(item);
            }
            absence
        })
    }

    /// The twin of `item`. The twins of a module's items go inside it.
    fn twin(&mut self, item: &mut Item) -> TokenStream {
        let (twin, confirmations) = self.confirming(|this| this.unconfirmed(item));
        let cfgs = attributes::cfgs(attributes::on_item(item));
        if confirmations.is_empty() { twin } else { quote!(#twin #(#cfgs)* #confirmations) }
    }

    fn unconfirmed(&mut self, item: &mut Item) -> TokenStream {
        match item {
            Item::Fn(item) => self.free_function(item),
            Item::ForeignMod(block) => self.foreign_functions(block),
            Item::Struct(item) => self.data(item.clone().into()),
            Item::Enum(item) => self.data(item.clone().into()),
            Item::Impl(item) => self.implementation(item),
            Item::Trait(item) => self.trait_definition(item),
            Item::Use(item) => self.reexports(item),
            Item::Mod(item) => {
                self.module(item);
                TokenStream::new()
            }
            // Constants, statics and aliases are translated where they are used.
            _ => TokenStream::new(),
        }
    }

    fn module(&mut self, module: &mut ItemMod) {
        let name = module.ident.to_string();
        let Some((_, items)) = &mut module.content else {
            let advice = format!("write `qz::include_source!(mod {name} = \"{name}.rs\");`");
            return self.error(&module.ident, format!("qz cannot see into this module: {advice}"));
        };
        let declared = self.index.declared(self.at.scope, &name, Namespace::Types);
        self.at.scope = match declared.map(|def| &self.index.defs[def].kind) {
            Some(&crate::source::Kind::Module(scope)) if self.index.scopes[scope].annotated => {
                scope
            }
            _ => self.index.graft(self.at.scope, Some(name), items),
        };
        self.at.options.enter_module();
        self.expand_all(items);
    }
}
