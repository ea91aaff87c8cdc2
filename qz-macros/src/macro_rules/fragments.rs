//! Which tokens start each kind of fragment, and where it ends.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Pat, Token};

use super::kinds::{Edition, Kind, Unsure};
use super::lexemes::{self, Lexeme, is_keyword, is_punct};
use super::opaque;
use super::plain_code::{is_block_like, is_macro_name, with_fragments_written};
use crate::known::listed;

const PATH_KEYWORDS: &str = "crate self Self super";
const EXPRESSION_KEYWORDS: &str = "async box break continue do false for if loop match move return
    static true try unsafe while yield";
const TYPE_KEYWORDS: &str = "_ dyn extern fn for impl typeof unsafe";

impl Kind {
    /// Whether the compiler would commit to this fragment on seeing the first of `trees`.
    pub(super) fn may_start(
        self,
        trees: &[TokenTree],
        edition: Option<Edition>,
    ) -> Result<bool, Unsure> {
        let since = |year: Edition| edition.map(|edition| edition >= year).ok_or(Unsure);
        Ok(match (self, &lexemes::first(trees).0) {
            (_, Lexeme::End) => false,
            // The compiler's own fragment, which does not tell its kind.
            (_, Lexeme::Open(Delimiter::None)) if self != Kind::Tt => return Err(Unsure),
            (Kind::Tt | Kind::Item | Kind::Stmt, _) => true,
            (Kind::Literal, Lexeme::Fragment(Kind::Expr)) => {
                let content = opaque::open(&trees[0]).map(|(_, content)| content);
                is_literal(&content.unwrap_or_default())
            }
            (_, Lexeme::Fragment(passed)) => self.may_start_with_fragment(*passed),
            (Kind::Expr, Lexeme::Word(word)) if listed("_ const", word) => since(2024)?,
            (Kind::Pat, Lexeme::Operator(operator)) if operator == "|" => since(2021)?,
            // Alone it is an error, or else it has been passed on, and then starts no type.
            (Kind::Ty, Lexeme::Lifetime(_)) if is_punct(trees.get(2), '+') => return Err(Unsure),
            (_, lexeme) => self.may_start_with(lexeme),
        })
    }

    fn may_start_with_fragment(self, passed: Kind) -> bool {
        let kinds = match self {
            Kind::Block => "block expr literal stmt",
            Kind::Expr | Kind::Expr2021 => "block expr literal path",
            Kind::Literal => "literal",
            Kind::Meta | Kind::Path => "expr literal meta pat path stmt ty",
            Kind::Pat | Kind::PatParam => "expr literal meta pat path ty",
            Kind::Ty => "path ty",
            Kind::Ident | Kind::Lifetime => "",
            Kind::Item | Kind::Stmt | Kind::Tt | Kind::Vis => return true,
        };
        listed(kinds, passed.name())
    }

    fn may_start_with(self, lexeme: &Lexeme) -> bool {
        let is_name_or = |keywords: &str, word: &str| {
            !is_keyword(word) || listed(PATH_KEYWORDS, word) || listed(keywords, word)
        };
        match (self, lexeme) {
            (Kind::Block, Lexeme::Open(delimiter)) => *delimiter == Delimiter::Brace,
            (Kind::Expr | Kind::Expr2021, _) => match lexeme {
                Lexeme::Word(word) => is_name_or(EXPRESSION_KEYWORDS, word),
                Lexeme::Operator(sign) => listed("! - * | || & && .. ... ..= < << :: #", sign),
                _ => true,
            },
            (Kind::Ident, Lexeme::Word(word)) => word != "_",
            (Kind::Lifetime | Kind::Vis, Lexeme::Lifetime(_)) => true,
            (Kind::Literal, Lexeme::Word(word)) => listed("true false", word),
            (Kind::Literal, Lexeme::Operator(sign)) => sign == "-",
            (Kind::Literal | Kind::Pat | Kind::PatParam, Lexeme::Literal(_)) => true,
            (Kind::Meta | Kind::Path, Lexeme::Operator(sign)) => sign == "::",
            (Kind::Meta | Kind::Path | Kind::Pat | Kind::PatParam | Kind::Vis, Lexeme::Word(_)) => {
                true
            }
            (Kind::Pat | Kind::PatParam, Lexeme::Operator(sign)) => {
                listed("& && - .. ... :: < <<", sign)
            }
            (Kind::Pat | Kind::PatParam | Kind::Ty, Lexeme::Open(delimiter)) => {
                *delimiter != Delimiter::Brace
            }
            (Kind::Ty, Lexeme::Word(word)) => is_name_or(TYPE_KEYWORDS, word),
            (Kind::Ty, Lexeme::Operator(sign)) => listed("! * & && ? < << ::", sign),
            (Kind::Vis, Lexeme::Operator(sign)) if sign == "," => true,
            (Kind::Vis, _) => Kind::Ty.may_start_with(lexeme),
            _ => false,
        }
    }

    /// What the fragment at the start of `trees` stands for, and how many of them it takes.
    pub(super) fn take(
        self,
        trees: &[TokenTree],
        edition: Option<Edition>,
    ) -> Result<(Vec<TokenTree>, usize), Unsure> {
        let (lexeme, length) = lexemes::first(trees);
        let length = match (self, lexeme) {
            (Kind::Ident | Kind::Lifetime | Kind::Tt, _) => {
                return Ok((lexemes::detached(&trees[..length]), length));
            }
            (Kind::Item | Kind::Meta | Kind::Stmt | Kind::Vis, Lexeme::Fragment(passed))
                if passed == self =>
            {
                1
            }
            (Kind::Stmt, Lexeme::Fragment(Kind::Item)) => 1,
            (Kind::Vis, Lexeme::Fragment(_)) => 0,
            (Kind::Pat, _) => {
                let single = Kind::PatParam.length(trees);
                match edition {
                    Some(2021..) => self.length(trees)?,
                    None if single.as_ref().is_ok_and(|&end| is_punct(trees.get(end), '|')) => {
                        return Err(Unsure);
                    }
                    _ => single?,
                }
            }
            _ => self.length(trees)?,
        };
        let kind = match self {
            Kind::Expr2021 => Kind::Expr,
            Kind::PatParam => Kind::Pat,
            other => other,
        };
        Ok((vec![opaque::close(kind, lexemes::detached(&trees[..length]))], length))
    }

    /// Tries ever longer starts of `trees`, so that a long list is not copied for each element.
    fn length(self, trees: &[TokenTree]) -> Result<usize, Unsure> {
        // Plain code for `trees`, and how much of it there is before each of them.
        let (mut code, mut starts) = (Vec::new(), vec![0]);
        for (position, tree) in trees.iter().enumerate() {
            code.extend(self.stand_in(trees, position));
            starts.push(code.len());
            // No fragment reaches past `=>`, which the parser might take for `=`.
            let next = lexemes::first(&trees[position + 1..]).0;
            let is_last = next == Lexeme::End || next == Lexeme::Operator("=>".to_owned());
            let ends_item = self == Kind::Item
                && matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
            if !(is_last || ends_item || is_punct(Some(tree), ',') || is_punct(Some(tree), ';')) {
                continue;
            }
            let parser = |input: ParseStream| {
                self.skip(input)?;
                Ok(input.parse::<TokenStream>()?.into_iter().count())
            };
            match parser.parse2(code.iter().cloned().collect()) {
                Ok(left) if left > 0 || is_last || self == Kind::Item => {
                    let taken = code.len().checked_sub(left);
                    return starts.iter().position(|&start| Some(start) == taken).ok_or(Unsure);
                }
                _ if is_last => break,
                _ => {}
            }
        }
        Err(Unsure)
    }

    fn skip(self, input: ParseStream) -> syn::Result<()> {
        match self {
            Kind::Block => input.parse::<syn::Block>().map(drop),
            Kind::Expr | Kind::Expr2021 => input.parse::<Expr>().map(drop),
            Kind::Item => input.parse::<syn::Item>().map(drop),
            Kind::Literal => input.parse::<syn::Lit>().map(drop),
            Kind::Meta => input.parse::<syn::Meta>().map(drop),
            Kind::Pat => Pat::parse_multi_with_leading_vert(input).map(drop),
            Kind::PatParam => Pat::parse_single(input).map(drop),
            Kind::Path => skip_parameters(&input.parse::<syn::Path>()?, input),
            Kind::Stmt => skip_statement(input),
            Kind::Ty => skip_parameters(&input.parse::<syn::Type>()?, input),
            Kind::Vis => input.parse::<syn::Visibility>().map(drop),
            Kind::Ident | Kind::Lifetime | Kind::Tt => input.parse::<TokenTree>().map(drop),
        }
    }

    /// Plain code that the parser reads as it would the tree at `position`.
    fn stand_in(self, trees: &[TokenTree], position: usize) -> TokenStream {
        let tree = &trees[position];
        match opaque::open(tree) {
            Some((Kind::Expr, content)) if self == Kind::Stmt && is_block_like(&content) => {
                quote!({})
            }
            Some((Kind::Expr | Kind::Literal, _)) => quote!(0),
            Some((Kind::Pat, _)) => quote!(_),
            Some((Kind::Path | Kind::Ty, _)) => quote!(name),
            None if is_macro_name(&trees[..position]) => tree.clone().into(),
            _ => with_fragments_written(tree.clone().into()),
        }
    }
}

fn is_literal(trees: &[TokenTree]) -> bool {
    let unsigned = if is_punct(trees.first(), '-') { &trees[1..] } else { trees };
    let [only] = unsigned else { return false };
    match opaque::open(only) {
        Some((_, content)) => is_literal(&content),
        None => syn::parse2::<syn::Lit>(only.clone().into()).is_ok(),
    }
}

/// To the compiler `Fn(f32) -> f32` is a path, and so a type.
fn skip_parameters(start: &impl ToTokens, input: ParseStream) -> syn::Result<()> {
    let last = start.to_token_stream().into_iter().last();
    if matches!(last, Some(TokenTree::Ident(name)) if name != "_") && input.peek(syn::token::Paren)
    {
        input.parse::<syn::ParenthesizedGenericArguments>()?;
    }
    Ok(())
}

/// A statement without its semicolon, unless it is an item that needs one.
fn skip_statement(input: ParseStream) -> syn::Result<()> {
    let ahead = input.fork();
    let is_item = ahead.parse().is_ok_and(|item: syn::Item| match item {
        syn::Item::Macro(call) => call.ident.is_some(),
        _ => true,
    });
    if is_item {
        input.advance_to(&ahead);
        return Ok(());
    }
    input.call(syn::Attribute::parse_outer)?;
    if input.parse::<Option<Token![;]>>()?.is_some() {
        return Ok(());
    }
    if input.parse::<Option<Token![let]>>()?.is_none() {
        return Expr::parse_with_earlier_boundary_rule(input).map(drop);
    }
    Pat::parse_single(input)?;
    if input.parse::<Option<Token![:]>>()?.is_some() {
        input.parse::<syn::Type>()?;
    }
    if input.parse::<Option<Token![=]>>()?.is_some() {
        input.parse::<Expr>()?;
    }
    if input.parse::<Option<Token![else]>>()?.is_some() {
        input.parse::<syn::Block>()?;
    }
    Ok(())
}
