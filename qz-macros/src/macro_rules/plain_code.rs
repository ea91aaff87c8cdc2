//! Makes plain code of an opaque fragment, with whatever brackets keep it whole where it stands.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parser;
use syn::{Expr, Pat, PathArguments, Type};

use super::kinds::Kind;
use super::lexemes::{self, Lexeme, is_keyword, is_punct};
use super::opaque::open;
use crate::known::listed;
use crate::syntax::with_content;

/// Makes plain code of the fragments, except for those that are passed on to a macro.
pub(crate) fn with_fragments_written(tokens: TokenStream) -> TokenStream {
    write(tokens, Delimiter::None, false)
}

/// Makes plain code of all the fragments in the arguments of a macro that is not expanded here.
pub(crate) fn with_all_fragments_written(arguments: TokenStream) -> TokenStream {
    write(arguments, Delimiter::Parenthesis, true)
}

/// Whether a group after `before` holds the arguments or the rules of a macro.
pub(super) fn is_macro_name(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Ident(keyword), bang, TokenTree::Ident(_)] => {
            keyword == "macro_rules" && is_punct(Some(bang), '!')
        }
        [.., TokenTree::Ident(name), bang] => {
            is_punct(Some(bang), '!') && !is_keyword(&name.to_string())
        }
        [.., name, bang] => {
            is_punct(Some(bang), '!') && matches!(open(name), Some((Kind::Path, _)))
        }
        _ => false,
    }
}

pub(super) fn is_block_like(content: &[TokenTree]) -> bool {
    let code = with_fragments_written(content.iter().cloned().collect());
    syn::parse2(code).is_ok_and(|expr| ends_statement(&expr))
}

fn ends_statement(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Block(_)
            | Expr::Const(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_)
    )
}

fn write(tokens: TokenStream, around: Delimiter, in_macros_too: bool) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut code = TokenStream::new();
    for (position, tree) in trees.iter().enumerate() {
        let (before, after) = (&trees[..position], &trees[position + 1..]);
        match (open(tree), tree) {
            (Some((kind, content)), _) => {
                let next = lexemes::first(after).0;
                let place = Place { around, previous: before.last(), next, span: tree.span() };
                let content = content.into_iter().collect();
                code.extend(place.fit(kind, write(content, Delimiter::Bracket, in_macros_too)));
            }
            (None, TokenTree::Group(group)) if in_macros_too || !is_macro_name(before) => {
                let content = write(group.stream(), group.delimiter(), in_macros_too);
                code.extend([with_content(group, content)]);
            }
            _ => code.extend([tree.clone()]),
        }
    }
    code
}

/// Where a fragment stands.
struct Place<'a> {
    around: Delimiter,
    previous: Option<&'a TokenTree>,
    next: Lexeme,
    span: Span,
}

impl Place<'_> {
    fn fit(&self, kind: Kind, code: TokenStream) -> TokenStream {
        let is_alone = self.previous.is_none() && self.next == Lexeme::End;
        if is_alone
            && matches!(self.around, Delimiter::Parenthesis | Delimiter::Bracket)
            && kind != Kind::Path
        {
            return code;
        }
        let fitted = match kind {
            Kind::Expr | Kind::Literal => self.expression(&code),
            Kind::Ty => self.ty(&code),
            Kind::Path => syn::parse2(code.clone()).ok().map(with_turbofish),
            Kind::Pat => self.pattern(&code),
            Kind::Stmt => self.statement(&code),
            _ => None,
        };
        fitted.unwrap_or(code)
    }

    fn precedes(&self, operators: &str) -> bool {
        matches!(&self.next, Lexeme::Operator(operator) if listed(operators, operator))
    }

    fn follows(&self, sign: char) -> bool {
        is_punct(self.previous, sign)
    }

    fn in_parentheses(&self, code: &TokenStream) -> TokenStream {
        quote_spanned!(self.span=> (#code))
    }

    fn expression(&self, code: &TokenStream) -> Option<TokenStream> {
        let has_suffix = self.precedes(". ?")
            || matches!(self.next, Lexeme::Open(Delimiter::Parenthesis | Delimiter::Bracket));
        let is_whole = match syn::parse2(code.clone()) {
            // These are also patterns, which take no parentheses at the end of a range.
            Ok(Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. })) => {
                matches!(*expr, Expr::Lit(_)) && !has_suffix
            }
            Ok(Expr::Lit(_) | Expr::Path(_) | Expr::Paren(_) | Expr::Tuple(_) | Expr::Array(_)) => {
                true
            }
            // At the end of an expansion it would be read as a statement.
            Ok(Expr::Macro(call)) => {
                !matches!(call.mac.delimiter, syn::MacroDelimiter::Brace(_))
                    && (self.around != Delimiter::None || self.next != Lexeme::End)
            }
            Ok(other) => {
                ends_statement(&other)
                    && !self.follows('.')
                    && self.next != Lexeme::Word("else".to_owned())
            }
            Err(_) => false,
        };
        (!is_whole).then(|| self.in_parentheses(code))
    }

    fn ty(&self, code: &TokenStream) -> Option<TokenStream> {
        match syn::parse2(code.clone()).ok()? {
            _ if self.precedes("< <<") => Some(self.in_parentheses(code)),
            Type::Path(ty) if ty.qself.is_none() => {
                let may_be_value = self.precedes("::") || matches!(self.next, Lexeme::Open(_));
                may_be_value.then(|| with_turbofish(ty.path))
            }
            _ if self.precedes("::") => Some(quote_spanned!(self.span=> <#code>)),
            Type::TraitObject(syn::TypeTraitObject { bounds, .. })
            | Type::ImplTrait(syn::TypeImplTrait { bounds, .. }) => {
                (bounds.len() > 1).then(|| self.in_parentheses(code))
            }
            _ => None,
        }
    }

    fn pattern(&self, code: &TokenStream) -> Option<TokenStream> {
        let is_whole = match Pat::parse_multi_with_leading_vert.parse2(code.clone()).ok()? {
            Pat::Or(_) => false,
            Pat::Ident(_) | Pat::Range(_) => !self.follows('&'),
            _ => true,
        };
        (!is_whole).then(|| self.in_parentheses(code))
    }

    /// A statement needs no semicolon after it, once it is a fragment.
    fn statement(&self, code: &TokenStream) -> Option<TokenStream> {
        let is_value = self.next == Lexeme::End
            && !matches!(syn::parse2(quote!(#code;)), Ok(syn::Stmt::Local(_)));
        let is_complete = self.precedes("; ,") || syn::parse2::<syn::Stmt>(code.clone()).is_ok();
        (!is_value && !is_complete).then(|| quote!(#code;))
    }
}

/// The spelling of a path that serves in an expression as well as in a type.
fn with_turbofish(mut path: syn::Path) -> TokenStream {
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token = Some(syn::Token![::](arguments.lt_token.span));
        }
    }
    path.into_token_stream()
}
