//! `#[abstract_eval]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Item;

use super::indexes::Indexes;
use crate::expand::{Items, Notes};
use crate::read::{COMPILER, Options};
use crate::resolve::{CallSite, Resolver, item_key};
use crate::syntax::{mentions, show_groups, words};
use crate::validate::{Validator, outside_impls};

/// On an error the original is still emitted, so that no other follows.
pub(super) fn annotate(
    arguments: TokenStream,
    tokens: TokenStream,
    call: &CallSite,
    indexes: &mut Indexes,
) -> TokenStream {
    let Ok(mut item) = syn::parse2::<Item>(show_groups(tokens.clone())) else { return tokens };
    let mut notes = Notes::default();
    let mut options = syn::parse2::<Options>(arguments)
        .map_err(|error| notes.errors.push(error))
        .unwrap_or_default();
    if options.skip {
        return tokens;
    }
    options.runtime = options.runtime.or_else(|| call.renamed_runtime());
    notes.models.expect(&options.models);
    if !options.models.is_empty() {
        notes.models.words = words(tokens.clone());
    }

    let (index, scope) = indexes.locate(call, &item_key(&item), &tokens);
    if let Err(error) = outside_impls(&item, index, scope) {
        return [tokens, error.into_compile_error()].into_iter().collect();
    }
    index.ensure(scope, &item, options.model.is_some());
    let mut resolver = Resolver::new(index, scope, options, None);

    Validator::new(&mut resolver, &mut notes.errors).placement(&item);

    let before = notes.errors.mark();
    let twin = Items::new(resolver, &mut notes).twin(&mut item);
    if let Some(idle) = notes.models.idle().filter(|_| notes.errors.first().is_none()) {
        notes.errors.push(idle);
    }
    if COMPILER.is_editor {
        notes.errors.forget_since(before);
    }
    let changes = matches!(item, Item::Mod(_)) || mentions(&tokens, |name| name == "abstract_eval");
    let original = if changes { item.to_token_stream() } else { tokens };
    let errors = notes.errors.into_compile_errors();
    quote!(#original #twin #errors)
}
