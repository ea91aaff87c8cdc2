//! Reading attributes: `cfg`, `cfg_attr`, and our own.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{AttrStyle, Attribute, Expr, Item, LitBool, Meta, Stmt, Token};

use super::compiler::COMPILER;
use crate::known::{self, BUILT_IN_CFGS, PLAIN_ATTRIBUTES, STANDARD_DERIVES, TOOL_CFGS, listed};

/// Whose `cfg`s apply.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Config {
    #[default]
    Own,
    /// The same crate outside its tests, for a target that is not known.
    Firmware,
    /// With its features, if they are known.
    Dependency(Option<&'static [String]>),
}

pub(crate) fn arguments(meta: &Meta) -> Vec<Meta> {
    let Meta::List(list) = meta else { return Vec::new() };
    let argument = |input: ParseStream| match input.parse::<Option<LitBool>>()? {
        Some(flag) => Ok(Meta::Path(flag.token().into())),
        None => input.parse(),
    };
    let parser =
        |input: ParseStream| Punctuated::<_, Token![,]>::parse_terminated_with(input, argument);
    list.parse_args_with(parser).map(|metas| metas.into_iter().collect()).unwrap_or_default()
}

pub(crate) fn name(meta: &Meta) -> String {
    meta.path().segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

/// The value of a `cfg` predicate, if it is known.
fn evaluate(predicate: &Meta, config: Config) -> Option<bool> {
    let operands = || arguments(predicate).into_iter().map(|operand| evaluate(&operand, config));
    let decided_by = |decisive: bool| {
        let values: Vec<_> = operands().collect();
        let all_known = values.iter().all(Option::is_some);
        if values.contains(&Some(decisive)) {
            Some(decisive)
        } else {
            all_known.then_some(!decisive)
        }
    };
    let text = predicate.to_token_stream().to_string().replace(' ', "");
    let key = name(predicate);
    match (key.as_str(), config) {
        ("all", _) => decided_by(false),
        ("any", _) => decided_by(true),
        ("not", _) => operands().next()?.map(|value| !value),
        ("true" | "false", _) => Some(key == "true"),
        ("test", Config::Firmware | Config::Dependency(_)) => Some(false),
        ("feature", Config::Dependency(features)) => {
            Some(features?.iter().any(|feature| text == format!("feature={feature:?}")))
        }
        (_, Config::Firmware) if listed(BUILT_IN_CFGS, &key) => None,
        _ if listed(BUILT_IN_CFGS, &key) => Some(COMPILER.built_in_cfgs()?.contains(&text)),
        _ if COMPILER.cfgs.contains(&text) && !matches!(config, Config::Dependency(_)) => {
            Some(true)
        }
        _ if listed(TOOL_CFGS, &key) => COMPILER.is_rustc.then_some(false),
        // A dependency's build script may set any.
        (_, Config::Dependency(_)) => None,
        _ => COMPILER.is_present.then_some(false),
    }
}

/// Whether the `cfg`s among `attrs` hold, if that is known.
pub(crate) fn enabled(attrs: &[Attribute], config: Config) -> Option<bool> {
    evaluate(&syn::parse2(condition(attrs)).ok()?, config)
}

/// The conjunction of the `cfg`s among `attrs`.
pub(crate) fn condition(attrs: &[Attribute]) -> TokenStream {
    let predicates = cfgs(attrs).into_iter().filter_map(|attr| match attr.meta {
        Meta::List(list) => Some(list.tokens),
        _ => None,
    });
    quote!(all(#(#predicates),*))
}

/// The `cfg`s among `attrs`, those inside a `cfg_attr` too, as outer attributes.
pub(crate) fn cfgs(attrs: &[Attribute]) -> Vec<Attribute> {
    fn condition(meta: &Meta) -> Option<TokenStream> {
        let Meta::List(list) = meta else { return None };
        if list.path.is_ident("cfg") {
            return Some(list.tokens.clone());
        }
        let arguments = list.path.is_ident("cfg_attr").then(|| arguments(meta))?;
        let (predicate, metas) = arguments.split_first()?;
        let inner: Vec<_> = metas.iter().filter_map(condition).collect();
        (!inner.is_empty()).then(|| quote!(any(not(#predicate), all(#(#inner),*))))
    }
    let outer = |attr: &Attribute| match condition(&attr.meta)? {
        _ if attr.path().is_ident("cfg") => {
            Some(Attribute { style: AttrStyle::Outer, ..attr.clone() })
        }
        condition => Some(syn::parse_quote!(#[cfg(#condition)])),
    };
    attrs.iter().filter_map(outer).collect()
}

/// The attributes that may apply, with `cfg_attr` unwrapped, each with the predicates it is under.
pub(crate) fn flatten(attrs: &[Attribute], config: Config) -> Vec<(Meta, Vec<Meta>)> {
    fn unwrap(meta: &Meta, under: &[Meta], config: Config, flat: &mut Vec<(Meta, Vec<Meta>)>) {
        if !meta.path().is_ident("cfg_attr") {
            return flat.push((meta.clone(), under.to_vec()));
        }
        if let Some((predicate, metas)) = arguments(meta).split_first()
            && evaluate(predicate, config) != Some(false)
        {
            let under = [under, std::slice::from_ref(predicate)].concat();
            metas.iter().for_each(|meta| unwrap(meta, &under, config, flat));
        }
    }
    let mut flat = Vec::new();
    let undocumented = attrs.iter().filter(|attr| !attr.path().is_ident("doc"));
    undocumented.for_each(|attr| unwrap(&attr.meta, &[], config, &mut flat));
    flat
}

pub(crate) fn find(attrs: &[Attribute], wanted: &str, config: Config) -> Option<Meta> {
    flatten(attrs, config).into_iter().map(|(meta, _)| meta).find(|meta| name(meta) == wanted)
}

/// Removes the attributes that `unwanted` picks, also from inside `cfg_attr`.
pub(crate) fn remove(attrs: &mut Vec<Attribute>, unwanted: impl Fn(&str) -> bool) {
    attrs.retain_mut(|attr| {
        let operands = arguments(&attr.meta);
        if let Meta::List(list) = &mut attr.meta
            && list.path.is_ident("cfg_attr")
            && let Some((predicate, metas)) = operands.split_first()
            && metas.iter().any(|meta| unwanted(&name(meta)))
        {
            let kept: Vec<_> = metas.iter().filter(|meta| !unwanted(&name(meta))).collect();
            list.tokens = quote!(#predicate, #(#kept),*);
            return !kept.is_empty();
        }
        !unwanted(&name(&attr.meta))
    });
}

pub(crate) fn is_test(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| matches!(name(&attr.meta).as_str(), "test" | "bench"))
}

/// Whether the attributes say `cfg(test)`, or `cfg(all(test, ..))`.
pub(crate) fn is_for_tests(attrs: &[Attribute]) -> bool {
    let is_test = |meta: &Meta| meta.path().is_ident("test");
    cfgs(attrs).iter().flat_map(|attr| arguments(&attr.meta)).any(|predicate| {
        is_test(&predicate)
            || (name(&predicate) == "all" && arguments(&predicate).iter().any(is_test))
    })
}

macro_rules! attributes_of {
    ($node:expr, $Node:ident: $($Variant:ident)*) => {
        match $node {
            $($Node::$Variant(node) => Some(&mut node.attrs),)*
            _ => None,
        }
    };
}
pub(crate) use attributes_of;

pub(crate) fn of_item(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    attributes_of!(item, Item: Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct
        Trait TraitAlias Type Union Use)
}

pub(crate) fn on_item(item: &Item) -> &[Attribute] {
    macro_rules! of {
        ($($Variant:ident)*) => {
            match item {
                $(Item::$Variant(item) => &item.attrs,)*
                _ => &[],
            }
        };
    }
    of!(Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct Trait TraitAlias Type Union Use)
}

/// Whether the attributes of a function are all the language's own, and leave it callable.
pub(crate) fn are_plain(attrs: &[Attribute], config: Config) -> bool {
    fn is_plain(meta: &Meta) -> bool {
        let mut parts = meta.path().segments.iter();
        parts.any(|part| listed(PLAIN_ATTRIBUTES, &part.ident.to_string()))
            || (name(meta) == "unsafe" && arguments(meta).iter().all(is_plain))
    }
    flatten(attrs, config).iter().all(|(meta, _)| is_plain(meta))
}

/// The attributes of a twin's field or variant: foreign derives' helpers stay on the original.
pub(crate) fn for_twin(attrs: &[Attribute]) -> Vec<Attribute> {
    let mut attrs = attrs.to_vec();
    remove(&mut attrs, |name| !matches!(name, "cfg" | "cfg_attr" | "default" | "track_caller"));
    attrs
}

/// The derives of the standard library, and an integer `repr`, as attributes for a twin type.
pub(crate) fn derives(attrs: &[Attribute], config: Config) -> String {
    let mut tokens = TokenStream::new();
    for (meta, under) in flatten(attrs, config) {
        let attribute = meta.path();
        for argument in arguments(&meta) {
            let kept = match (name(&meta).as_str(), name(&argument).as_str()) {
                ("derive", derive) => listed(STANDARD_DERIVES, derive),
                ("repr", repr) => known::is_integer(repr),
                _ => false,
            };
            if kept {
                tokens.extend(quote!(#[cfg_attr(all(#(#under),*), #attribute(#argument))]));
            }
        }
    }
    tokens.to_string()
}

macro_rules! expression_attributes {
    ($($Variant:ident)*) => {
        /// The parser gives the attributes of `#[cfg(..)] a = b;` to `a`.
        pub(crate) fn on_expr(expr: &Expr) -> &[Attribute] {
            match expr {
                Expr::Assign(node) if node.attrs.is_empty() => on_expr(&node.left),
                Expr::Binary(node) if node.attrs.is_empty() => on_expr(&node.left),
                $(Expr::$Variant(expr) => &expr.attrs,)*
                _ => &[],
            }
        }

        fn of_expr(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
            attributes_of!(expr, Expr: $($Variant)*)
        }
    };
}

expression_attributes!(Array Assign Binary Block Break Call Cast Closure Const Continue Field ForLoop
    If Index Lit Loop Macro Match MethodCall Paren Path Range Reference Repeat Return Struct Try Tuple
    Unary Unsafe While);

pub(crate) fn take_from_expr(expr: &mut Expr) -> Vec<Attribute> {
    match expr {
        Expr::Assign(node) if node.attrs.is_empty() => take_from_expr(&mut node.left),
        Expr::Binary(node) if node.attrs.is_empty() => take_from_expr(&mut node.left),
        _ => of_expr(expr).map(std::mem::take).unwrap_or_default(),
    }
}

pub(crate) fn on_statement(statement: &Stmt) -> &[Attribute] {
    match statement {
        Stmt::Local(syn::Local { attrs, .. }) | Stmt::Macro(syn::StmtMacro { attrs, .. }) => attrs,
        Stmt::Expr(expr, _) => on_expr(expr),
        Stmt::Item(_) => &[],
    }
}

/// Using an item under `#[expect(dead_code)]` would add a warning.
pub(crate) fn expects_lint(attrs: &[Attribute]) -> bool {
    find(attrs, "expect", Config::Own).is_some()
}
