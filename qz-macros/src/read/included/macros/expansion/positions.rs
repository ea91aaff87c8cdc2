//! Finds the calls in an item, and fits each expansion to the position of its call.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ImplItem, Item, Macro, Pat, Token, TraitItem, Type};

use super::Expander;
use crate::macro_rules::{with_all_fragments_written, without_ignored_comments};
use crate::read::attributes::{self, Config};
use crate::read::included::macros::arguments::visit_arguments;
use crate::read::included::macros::marks;
use crate::syntax::{any_token, path_span};

impl VisitMut for Expander<'_> {
    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.visit_attributes_mut(&mut function.attrs);
        self.visit_signature_mut(&mut function.sig);
        self.body(&mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        self.visit_attributes_mut(&mut method.attrs);
        self.visit_signature_mut(&mut method.sig);
        self.body(&mut method.block);
    }

    fn visit_trait_item_fn_mut(&mut self, method: &mut syn::TraitItemFn) {
        self.visit_attributes_mut(&mut method.attrs);
        self.visit_signature_mut(&mut method.sig);
        method.default.iter_mut().for_each(|block| self.body(block));
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            // Twins take their values from the originals.
            Item::Const(syn::ItemConst { ty, expr, .. })
            | Item::Static(syn::ItemStatic { ty, expr, .. })
                if !self.is_in_body && self.depth == 0 =>
            {
                self.visit_type_mut(ty);
                self.expand_copy(&mut **expr, Self::visit_expr_mut);
            }
            Item::Macro(definition) if definition.ident.is_some() => {
                definition.mac.tokens = without_ignored_comments(definition.mac.tokens.clone());
                self.macros.define(definition);
                definition.mac.tokens = with_all_fragments_written(definition.mac.tokens.clone());
            }
            _ => visit_mut::visit_item_mut(self, item),
        }
    }

    /// One in a block. The reader sees to the others.
    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        let Some((_, items)) = &mut module.content else { return };
        let start = self.macros.open_scope();
        self.list(
            items,
            |item| match item {
                Item::Macro(call) if call.ident.is_none() => Some((&call.attrs, &mut call.mac)),
                _ => None,
            },
            Self::visit_item_mut,
        );
        if attributes::find(&module.attrs, "macro_use", Config::Own).is_none() {
            self.macros.close_scope(start);
        }
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        let mut members = std::mem::take(&mut block.items);
        visit_mut::visit_item_impl_mut(self, block);
        self.list(
            &mut members,
            |member| match member {
                ImplItem::Macro(call) => Some((&call.attrs, &mut call.mac)),
                _ => None,
            },
            Self::visit_impl_item_mut,
        );
        block.items = members;
    }

    fn visit_item_trait_mut(&mut self, block: &mut syn::ItemTrait) {
        let mut members = std::mem::take(&mut block.items);
        visit_mut::visit_item_trait_mut(self, block);
        self.list(
            &mut members,
            |member| match member {
                TraitItem::Macro(call) => Some((&call.attrs, &mut call.mac)),
                _ => None,
            },
            Self::visit_trait_item_mut,
        );
        block.items = members;
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.block(block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::Macro(call) = expr
            && let Some(mut made) = self.expand(&[], &mut call.mac, expression)
        {
            self.deeper(|this| this.visit_expr_mut(&mut made));
            let is_whole = matches!(
                made,
                Expr::Lit(_) | Expr::Macro(_) | Expr::Paren(_) | Expr::Path(_) | Expr::Block(_)
            );
            let (attrs, span) = (std::mem::take(&mut call.attrs), path_span(&call.mac.path));
            *expr = if is_whole && attrs.is_empty() {
                made
            } else {
                Expr::Paren(syn::ExprParen {
                    attrs,
                    paren_token: syn::token::Paren(span),
                    expr: Box::new(made),
                })
            };
        } else {
            visit_mut::visit_expr_mut(self, expr);
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        if let Pat::Macro(call) = pattern
            && let Some(mut made) =
                self.expand(&[], &mut call.mac, Pat::parse_multi_with_leading_vert)
        {
            self.deeper(|this| this.visit_pat_mut(&mut made));
            let (attrs, paren_token) = (Vec::new(), syn::token::Paren(path_span(&call.mac.path)));
            *pattern = match made {
                Pat::Or(_)
                | Pat::Range(_)
                | Pat::Ident(syn::PatIdent { mutability: Some(_), .. }) => {
                    Pat::Paren(syn::PatParen { attrs, paren_token, pat: Box::new(made) })
                }
                _ => made,
            };
        } else {
            visit_mut::visit_pat_mut(self, pattern);
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Macro(call) = ty
            && let Some(mut made) = self.expand(&[], &mut call.mac, Type::parse)
        {
            self.deeper(|this| this.visit_type_mut(&mut made));
            let (attrs, paren_token) = (Vec::new(), syn::token::Paren(path_span(&call.mac.path)));
            *ty = match &made {
                Type::TraitObject(syn::TypeTraitObject { bounds, .. })
                | Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
                    if bounds.len() > 1 =>
                {
                    Type::Paren(syn::TypeParen { attrs, paren_token, elem: Box::new(made) })
                }
                _ => made,
            };
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    /// A call that stays.
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if !marks::is_unexpanded(call) && mentions_call(&call.tokens) {
            visit_arguments(call, self);
        }
        call.tokens = with_all_fragments_written(call.tokens.clone());
    }

    fn visit_meta_list_mut(&mut self, list: &mut syn::MetaList) {
        list.tokens = with_all_fragments_written(list.tokens.clone());
    }
}

/// The compiler ignores a semicolon after it.
fn expression(input: ParseStream) -> syn::Result<Expr> {
    let expr = input.parse()?;
    input.parse::<Option<Token![;]>>()?;
    Ok(match expr {
        Expr::Paren(inner) if matches!(*inner.expr, Expr::Macro(_)) => *inner.expr,
        other => other,
    })
}

fn mentions_call(tokens: &TokenStream) -> bool {
    any_token(
        tokens.clone(),
        &|token| matches!(token, TokenTree::Punct(bang) if bang.as_char() == '!'),
    )
}
