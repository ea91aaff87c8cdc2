//! Settles the `cfg`s of an included source that are not the including crate's business.
//!
//! It is read as the firmware is built: not under test, and with the features that the user lists.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::Attribute;

use crate::known::listed;
use crate::macro_rules::with_all_fragments_written;
use crate::read::attributes::{self, Config};
use crate::read::compiler::COMPILER;
use crate::syntax::{mentions, with_content};

/// The names with no value that the compiler sets by itself.
const BUILT_IN: &str = "true false debug_assertions unix windows doc miri clippy";

/// Writes `all()` for what holds, and `any()` for what does not.
pub(super) fn settle(tokens: TokenStream, features: &[String]) -> TokenStream {
    settle_again(tokens, features).0
}

/// Also returns whether there was anything to settle, as when a macro has put a `cfg` together.
pub(super) fn settle_again(tokens: TokenStream, features: &[String]) -> (TokenStream, bool) {
    let mut settler = Settler { features, has_settled: false };
    (settler.code(tokens), settler.has_settled)
}

/// Whether the `cfg`s among `attrs` hold, and ask nothing of the compiler.
pub(super) fn is_settled_to_hold(attrs: &[Attribute]) -> bool {
    !mentions(&attributes::condition(attrs), |word| !listed("all any not", word))
        && attributes::enabled(attrs, Config::Own) == Some(true)
}

struct Settler<'a> {
    features: &'a [String],
    has_settled: bool,
}

impl Settler<'_> {
    fn code(&mut self, tokens: TokenStream) -> TokenStream {
        let trees: Vec<_> = tokens.into_iter().collect();
        let settled = trees.iter().enumerate().map(|(position, tree)| {
            let TokenTree::Group(group) = tree else { return tree.clone() };
            let is_square = group.delimiter() == Delimiter::Bracket;
            let content = match &trees[..position] {
                [.., hash] if is_square && is(hash, "#") => self.attribute(&plain(group)),
                [.., hash, bang] if is_square && is(hash, "#") && is(bang, "!") => {
                    self.attribute(&plain(group))
                }
                [.., name, bang] if is(name, "cfg") && is(bang, "!") => {
                    self.list(&plain(group), Self::predicate)
                }
                [.., name, bang] if is(name, "cfg_select") && is(bang, "!") => {
                    self.arms(&plain(group))
                }
                _ => self.code(group.stream()),
            };
            with_content(group, content)
        });
        settled.collect()
    }

    fn attribute(&mut self, trees: &[TokenTree]) -> TokenStream {
        let (name, group, content) = match trees {
            [name, TokenTree::Group(group)] if is(name, "cfg") => {
                (name, group, self.list(&plain(group), Self::predicate))
            }
            [name, TokenTree::Group(group)] if is(name, "cfg_attr") => {
                let trees = plain(group);
                let end = trees.iter().position(|tree| is(tree, ",")).unwrap_or(trees.len());
                let mut content = self.predicate(&trees[..end]);
                content.extend(self.list(&trees[end..], Self::attribute));
                (name, group, content)
            }
            _ => return self.code(trees.iter().cloned().collect()),
        };
        [name.clone(), with_content(group, content)].into_iter().collect()
    }

    /// Settles each of the elements between commas.
    fn list(
        &mut self,
        trees: &[TokenTree],
        settle: fn(&mut Self, &[TokenTree]) -> TokenStream,
    ) -> TokenStream {
        let mut settled = TokenStream::new();
        for element in trees.split_inclusive(|tree| is(tree, ",")) {
            let comma = element.last().filter(|last| is(last, ","));
            settled.extend(settle(self, &element[..element.len() - comma.iter().len()]));
            settled.extend(comma.cloned());
        }
        settled
    }

    /// `predicate => { .. }` or `predicate => value,`.
    fn arms(&mut self, mut trees: &[TokenTree]) -> TokenStream {
        let mut settled = TokenStream::new();
        while let Some(arrow) =
            trees.windows(2).position(|pair| is(&pair[0], "=") && is(&pair[1], ">"))
        {
            let ends_arm = |tree: &TokenTree| {
                is(tree, ",")
                    || matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
            };
            let start = trees[..arrow].iter().rposition(ends_arm).map_or(0, |end| end + 1);
            settled.extend(self.code(trees[..start].iter().cloned().collect()));
            settled.extend(self.predicate(&trees[start..arrow]));
            settled.extend(trees[arrow..arrow + 2].iter().cloned());
            trees = &trees[arrow + 2..];
        }
        settled.extend(self.code(trees.iter().cloned().collect()));
        settled
    }

    /// One with a macro's variable in it is left for when that macro is expanded.
    fn predicate(&mut self, trees: &[TokenTree]) -> TokenStream {
        let holds = match trees {
            [name, TokenTree::Group(group)] if listed("all any not", &name.to_string()) => {
                let operands = with_content(group, self.list(&plain(group), Self::predicate));
                return [name.clone(), operands].into_iter().collect();
            }
            [name, equals, value @ TokenTree::Literal(_)]
                if is(name, "feature") && is(equals, "=") =>
            {
                let value = syn::parse2::<syn::LitStr>(value.clone().into());
                value.is_ok_and(|value| self.features.contains(&value.value()))
            }
            [TokenTree::Ident(name)] if name != "_" && !listed(BUILT_IN, &name.to_string()) => {
                name != "test" && COMPILER.cfgs.contains(&name.to_string())
            }
            _ => return trees.iter().cloned().collect(),
        };
        self.has_settled = true;
        let span = trees[0].span();
        if holds { quote_spanned!(span=> all()) } else { quote_spanned!(span=> any()) }
    }
}

fn is(tree: &TokenTree, text: &str) -> bool {
    match tree {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(sign) => text.chars().eq([sign.as_char()]),
        _ => false,
    }
}

fn plain(group: &Group) -> Vec<TokenTree> {
    with_all_fragments_written(group.stream()).into_iter().collect()
}
