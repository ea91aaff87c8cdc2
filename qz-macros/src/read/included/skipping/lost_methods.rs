//! Methods that are gone, and whose types can be given no stand-in. A use of such a name is refused.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Block, Ident};

use super::modules::ModulePath;
use crate::syntax::mentions;

#[derive(Default)]
pub(crate) struct LostMethod {
    pub(super) name: String,
    /// With `std`, a float's own method of that name comes first.
    pub(crate) is_of_float: bool,
    /// The modules in which its trait is not in scope.
    pub(super) out_of_sight: Vec<ModulePath>,
}

/// Where `body`, which stands in `module`, may use one of the methods.
pub(crate) fn first_use<'a>(
    body: &Block,
    module: &[String],
    lost: impl Iterator<Item = &'a LostMethod>,
) -> Option<Ident> {
    let mut lost: Vec<_> = lost.collect();
    if !lost.is_empty() && !mentions(body, |word| word == "use") {
        lost.retain(|method| method.out_of_sight.iter().all(|other| other != module));
    }
    (!lost.is_empty()).then(|| search(body.to_token_stream(), &lost))?
}

fn search(tokens: TokenStream, lost: &[&LostMethod]) -> Option<Ident> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let sign = |position: usize| match trees.get(position) {
        Some(TokenTree::Punct(sign)) => sign.as_char(),
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis => '(',
        _ => ' ',
    };
    trees.iter().enumerate().find_map(|(position, tree)| match tree {
        TokenTree::Group(group) => search(group.stream(), lost),
        TokenTree::Ident(name) if lost.iter().any(|method| *name == method.name) => {
            let around = [-2, -1, 1].map(|step| sign(position.wrapping_add_signed(step)));
            matches!(around, [':', ':', _] | [_, '.', '(' | ':']).then(|| name.clone())
        }
        _ => None,
    })
}
