//! What stands for code inside an editor, which needs only signatures. Were a compiler taken for
//! an editor, none of it could be run.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Block, Item, Signature, parse_quote};

use super::deferred_errors::reason_items;
use crate::resolve::Resolver;
use crate::syntax::mentions;

const TAKEN_FOR_AN_EDITOR: &str =
    "qz sees no arguments of this compiler, and took it for an editor";

/// The body of a twin.
pub(super) fn outline(resolver: &Resolver) -> TokenStream {
    let runtime = resolver.runtime(Span::call_site());
    let reason = reason_items(TAKEN_FOR_AN_EDITOR, &runtime);
    quote!(#reason #runtime::no_twin::<NoTwin>())
}

/// An editor would show what it makes of an included source's own code at the macro's call.
pub(crate) fn outline_originals(items: &mut [Item]) {
    items.iter_mut().for_each(|item| Outliner.visit_item_mut(item));
}

struct Outliner;

/// A body that gives a constant its value, or a result its type, stays.
fn empty(signature: &Signature, body: &mut Block) {
    if signature.constness.is_none() && !mentions(&signature.output, |word| word == "impl") {
        *body = parse_quote!({ ::core::panic!(#TAKEN_FOR_AN_EDITOR) });
    }
}

impl VisitMut for Outliner {
    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        empty(&function.sig, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        empty(&method.sig, &mut method.block);
    }

    fn visit_trait_item_fn_mut(&mut self, method: &mut syn::TraitItemFn) {
        method.default.iter_mut().for_each(|body| empty(&method.sig, body));
    }
}
