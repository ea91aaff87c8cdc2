//! Puts expansions in the place of calls: as items, members, statements, expressions, patterns and
//! types.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, ImplItem, Item, Macro, Pat, Stmt, Token, TraitItem, Type};

use super::{Macros, arguments, bodies, marks};
use crate::attributes::{self, Config};
use crate::include::configuration;
use crate::include::names::Meaning;
use crate::macro_rules::with_all_fragments_written;
use crate::syntax::{any_token, path_span};

/// Macros that call macros are followed this far, as by the compiler.
const MOST_EXPANSIONS: usize = 128;

pub(crate) struct Expander<'a> {
    macros: &'a mut Macros,
    module: &'a [String],
    features: &'a [String],
    /// How many expansions the code is inside.
    depth: usize,
    is_in_body: bool,
    has_changed: bool,
    /// The including crate would expand a call differently: it has other features, or lacks a macro.
    differs_for_host: bool,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(
        macros: &'a mut Macros,
        module: &'a [String],
        features: &'a [String],
        depth: usize,
    ) -> Self {
        Expander {
            macros,
            module,
            features,
            depth,
            is_in_body: false,
            has_changed: false,
            differs_for_host: false,
        }
    }

    /// The items that a call makes, with their own calls not yet expanded.
    pub(crate) fn items(&mut self, call: &mut syn::ItemMacro) -> Option<Vec<Item>> {
        let made = self.expand(&call.attrs, &mut call.mac, all);
        if made.is_none() {
            self.macros.define_unseen(call.mac.tokens.clone());
        }
        made
    }

    /// Expands one call by one step. If that fails for a macro of the source's, the call is marked.
    fn expand<T>(
        &mut self,
        attrs: &[Attribute],
        call: &mut Macro,
        parser: fn(ParseStream) -> syn::Result<T>,
    ) -> Option<T> {
        let definition = match self.macros.resolve(self.module, &call.path)? {
            // What it is skipped for may be in its expansion.
            Meaning::Macro(definition) if definition.is_skipped && self.is_in_body => return None,
            Meaning::Macro(definition) => Some(definition),
            Meaning::Unsure => None,
            _ => return None,
        };
        let is_wanted =
            self.depth < MOST_EXPANSIONS && attributes::enabled(attrs, Config::Own) == Some(true);
        let expansion = definition.filter(|_| is_wanted).and_then(|definition| {
            let mut marker = self.macros.marks.marker(definition.span, path_span(&call.path));
            let tokens =
                definition.rules.as_ref()?.expand_marking(call.tokens.clone(), &mut marker)?;
            let (tokens, has_settled) = configuration::settle_again(tokens, self.features);
            self.differs_for_host |= has_settled || definition.is_skipped;
            parser.parse2(tokens).ok()
        });
        if expansion.is_none() {
            marks::set_unexpanded(call);
        }
        self.has_changed = true;
        expansion
    }

    fn deeper(&mut self, work: impl FnOnce(&mut Self)) {
        self.depth += 1;
        work(self);
        self.depth -= 1;
    }

    /// The expanded copy of code that can keep its calls, if it has any. Other code is expanded.
    fn expand_copy<T: Clone>(&mut self, code: &mut T, visit: fn(&mut Self, &mut T)) -> Option<T> {
        if self.depth > 0 {
            visit(self, code);
            return None;
        }
        let mut copy = code.clone();
        (self.has_changed, self.differs_for_host) = (false, false);
        visit(self, &mut copy);
        if self.differs_for_host {
            *code = copy;
            return None;
        }
        self.has_changed.then_some(copy)
    }

    fn body(&mut self, block: &mut Block) {
        if std::mem::replace(&mut self.is_in_body, true) {
            return self.visit_block_mut(block);
        }
        if let Some(expanded) = self.expand_copy(block, Self::visit_block_mut) {
            bodies::attach(block, expanded);
        }
        self.is_in_body = false;
    }

    /// Expands the calls in a list of items or members. `call` picks them out.
    fn list<T: Parse>(
        &mut self,
        list: &mut Vec<T>,
        call: fn(&mut T) -> Option<(&[Attribute], &mut Macro)>,
        visit: fn(&mut Self, &mut T),
    ) {
        for mut element in std::mem::take(list) {
            match call(&mut element).and_then(|(attrs, call)| self.expand(attrs, call, all)) {
                Some(mut made) => {
                    self.deeper(|this| this.list(&mut made, call, visit));
                    list.append(&mut made);
                }
                None => {
                    visit(self, &mut element);
                    list.push(element);
                }
            }
        }
    }

    fn statements(&mut self, statements: &mut Vec<Stmt>) {
        for statement in statements.iter() {
            if let Stmt::Item(Item::Use(import)) = statement
                && attributes::enabled(&import.attrs, Config::Own) != Some(false)
            {
                self.macros.import_in_block(import);
            }
        }
        for mut statement in std::mem::take(statements) {
            let Stmt::Macro(call) = &mut statement else {
                self.visit_stmt_mut(&mut statement);
                statements.push(statement);
                continue;
            };
            // A call of `panic!` is seen to leave only if it has no condition.
            if configuration::is_settled_to_hold(&call.attrs) {
                call.attrs.retain(|attr| !attr.path().is_ident("cfg"));
            }
            match self.expand(&call.attrs, &mut call.mac, Block::parse_within) {
                Some(mut made) => {
                    end_statements(&mut made, call.semi_token);
                    self.deeper(|this| this.statements(&mut made));
                    statements.append(&mut made);
                }
                None => {
                    self.visit_macro_mut(&mut call.mac);
                    statements.push(statement);
                }
            }
        }
    }
}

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
        let start = self.macros.open_scope();
        self.statements(&mut block.stmts);
        self.macros.close_scope(start);
        block.stmts.iter_mut().rev().skip(1).for_each(close_statement);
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
            arguments::visit(call, self);
        }
        call.tokens = with_all_fragments_written(call.tokens.clone());
    }

    fn visit_meta_list_mut(&mut self, list: &mut syn::MetaList) {
        list.tokens = with_all_fragments_written(list.tokens.clone());
    }
}

fn all<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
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

/// The semicolon of a call goes to the last statement that it makes, which may be another call.
fn end_statements(made: &mut [Stmt], semi_token: Option<Token![;]>) {
    let Some(last) = made.last_mut() else { return };
    match last {
        Stmt::Expr(Expr::Macro(call), None) => {
            let syn::ExprMacro { attrs, mac } = call.clone();
            *last = Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token });
        }
        Stmt::Expr(_, own) | Stmt::Macro(syn::StmtMacro { semi_token: own, .. }) => {
            *own = own.or(semi_token)
        }
        Stmt::Local(_) | Stmt::Item(_) => {}
    }
}

/// A call in braces needs no semicolon before the next statement, but what it has made may. That
/// may yet be the block's value, if a `cfg` removes the rest.
fn close_statement(statement: &mut Stmt) {
    let is_open = match statement {
        Stmt::Expr(
            Expr::Block(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_),
            _,
        ) => false,
        Stmt::Expr(_, semicolon) => semicolon.is_none(),
        Stmt::Macro(call) => {
            call.semi_token.is_none()
                && !matches!(call.mac.delimiter, syn::MacroDelimiter::Brace(_))
        }
        Stmt::Local(_) | Stmt::Item(_) => false,
    };
    if is_open {
        let block = Block { brace_token: Default::default(), stmts: vec![statement.clone()] };
        *statement =
            Stmt::Expr(Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block }), None);
    }
}

fn mentions_call(tokens: &TokenStream) -> bool {
    any_token(
        tokens.clone(),
        &|token| matches!(token, TokenTree::Punct(bang) if bang.as_char() == '!'),
    )
}
