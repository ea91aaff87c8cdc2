//! Points the `crate::` paths of an included source at its own root.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Item;

use crate::read::Macros;
use crate::resolve::index::Index;
use crate::resolve::records::ScopeId;
use crate::syntax::{ident, mentions, with_content};

pub(crate) struct Rerooter<'a> {
    pub(crate) index: &'a Index,
    pub(crate) root: ScopeId,
    pub(crate) macros: &'a Macros,
}

impl Rerooter<'_> {
    /// `depth` is how many modules inside the root the items are.
    pub(crate) fn items(&self, items: &mut [Item], depth: usize) {
        for item in items {
            if let Item::Mod(syn::ItemMod { vis, content: Some((_, items)), .. }) = item {
                *vis =
                    syn::parse2(self.relative(vis.to_token_stream(), depth)).unwrap_or(vis.clone());
                self.items(items, depth + 1);
            } else if mentions(item, |word| word == "crate") {
                let tokens = match item {
                    // It may be called at any depth.
                    Item::Macro(definition) if definition.ident.is_some() => {
                        self.tokens(item.to_token_stream(), &self.index.module_path(self.root))
                    }
                    _ => self.relative(item.to_token_stream(), depth),
                };
                *item = syn::parse2(tokens.clone()).unwrap_or(Item::Verbatim(tokens));
            }
        }
    }

    fn relative(&self, tokens: TokenStream, depth: usize) -> TokenStream {
        let root =
            if depth == 0 { vec!["self".to_owned()] } else { vec!["super".to_owned(); depth] };
        self.tokens(tokens, &root)
    }

    fn tokens(&self, tokens: TokenStream, root: &[String]) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rerooted: Vec<TokenTree> = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            match (token, &tokens[position + 1..]) {
                (TokenTree::Group(group), _) => {
                    rerooted.push(with_content(group, self.tokens(group.stream(), root)))
                }
                (TokenTree::Ident(word), [TokenTree::Punct(colon), _, next, ..])
                    if word == "crate"
                        && colon.as_char() == ':'
                        && self.is_inside(&next.to_string()) =>
                {
                    rerooted.pop_if(|last| last.to_string() == "$");
                    rerooted.extend(path(root, word.span()));
                }
                _ => rerooted.push(token.clone()),
            }
        }
        rerooted.into_iter().collect()
    }

    /// An exported macro lies at the root of the crate that includes it.
    fn is_inside(&self, name: &str) -> bool {
        self.index.is_in_included_root(self.root, name) && !self.macros.is_exported(name)
    }
}

fn path(names: &[String], span: Span) -> TokenStream {
    let names = names.iter().map(|name| ident(name, span));
    quote_spanned!(span=> #(#names)::*)
}
