//! The arguments of `#[abstract_eval(..)]` and of `include_source!`.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, LitStr, Meta, Path, Result, Token, Visibility, parenthesized};

use super::attributes::{self, Config};
use crate::syntax::segments;

#[derive(Clone, Default)]
pub(crate) struct Options {
    /// `skip`: this item has no twin.
    pub(crate) skip: bool,
    /// `skip(a, b::C)`: items to leave out of an included source.
    pub(crate) skipped: Vec<Path>,
    /// `features("std")`: the features of an included source that are on.
    pub(crate) features: Vec<LitStr>,
    /// `model = f`: the twin of this function is `f`.
    pub(crate) model: Option<Path>,
    /// `model(hal::read = f)`: calls of `hal::read` run `f`.
    pub(crate) models: Vec<(Path, Path)>,
    /// `keep(PinState)`: types and functions that twins use as they are.
    pub(crate) kept: Vec<Path>,
    /// `crate = path`: where the runtime is.
    pub(crate) runtime: Option<Path>,
}

const EXPECTED: &str = "expected `model = f`, `model(path = f)`, `keep(Type)`, `skip` or \
                        `crate = path`";

fn list<T>(input: ParseStream, parse: fn(ParseStream) -> Result<T>) -> Result<Vec<T>> {
    let content;
    parenthesized!(content in input);
    Ok(Punctuated::<T, Token![,]>::parse_terminated_with(&content, parse)?.into_iter().collect())
}

fn assigned(input: ParseStream) -> Result<Path> {
    input.parse::<Token![=]>()?;
    input.parse().map_err(|error| Error::new(error.span(), "expected a path, with no quotes"))
}

impl Parse for Options {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut options = Options::default();
        while !input.is_empty() {
            let key = input.call(<Ident as syn::ext::IdentExt>::parse_any);
            let key = key.map_err(|error| Error::new(error.span(), EXPECTED))?;
            match (key.to_string().as_str(), input.peek(syn::token::Paren)) {
                ("skip", false) => options.skip = true,
                ("skip", true) => options.skipped.extend(list(input, Path::parse)?),
                ("features", true) => {
                    options.features.extend(list(input, <LitStr as Parse>::parse)?)
                }
                ("keep", true) => options.kept.extend(list(input, Path::parse)?),
                ("model", false) => options.model = Some(assigned(input)?),
                ("model", true) => {
                    options
                        .models
                        .extend(list(input, |pair| Ok((pair.parse()?, assigned(pair)?)))?);
                }
                ("crate", false) => options.runtime = Some(assigned(input)?),
                _ => return Err(Error::new(key.span(), format!("unknown argument: {EXPECTED}"))),
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(options)
    }
}

impl Options {
    /// The arguments of the `#[abstract_eval]` among `attrs`, if there is one.
    pub(crate) fn of(attrs: &[Attribute], config: Config) -> Option<Result<Self>> {
        attributes::find(attrs, "abstract_eval", config).map(|meta| match meta {
            Meta::List(list) => list.parse_args(),
            _ => Ok(Options::default()),
        })
    }

    /// The options of an item inside the one that `outer` belongs to.
    pub(crate) fn inside(mut self, outer: &Options) -> Self {
        self.models.extend(outer.models.iter().cloned());
        self.kept.extend(outer.kept.iter().cloned());
        self.runtime = self.runtime.or_else(|| outer.runtime.clone());
        self
    }

    /// Keeps the paths of models pointing at the same functions from one module further in.
    pub(crate) fn enter_module(&mut self) {
        for (_, model) in &mut self.models {
            let first = &mut model.segments[0].ident;
            let outward = Ident::new("super", first.span());
            if first == "self" {
                *first = outward;
            } else if first != "crate" && model.leading_colon.is_none() {
                model.segments.insert(0, outward.into());
            }
        }
    }

    pub(crate) fn model_of(&self, path: &[String]) -> Option<&(Path, Path)> {
        self.models.iter().find(|(name, _)| path.ends_with(&segments(name)))
    }

    /// The last names of all that has a model or is kept.
    pub(crate) fn stand_ins(&self) -> Vec<String> {
        let paths = self.models.iter().map(|(path, _)| path).chain(&self.kept);
        paths.filter_map(|path| segments(path).pop()).collect()
    }

    pub(crate) fn keeps(&self, path: &[String]) -> bool {
        self.kept
            .iter()
            .any(|kept| path.ends_with(&segments(kept)) || segments(kept).ends_with(path))
    }
}

/// `pub mod name = "path.rs", options`.
pub(crate) struct Inclusion {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) vis: Visibility,
    pub(crate) name: Ident,
    pub(crate) path: LitStr,
    pub(crate) options: Options,
}

impl Inclusion {
    pub(crate) fn new(tokens: TokenStream) -> Result<Self> {
        let parser = |input: ParseStream| {
            let (attrs, vis) = (input.call(Attribute::parse_outer)?, input.parse()?);
            let usage =
                |error: Error| Error::new(error.span(), "expected `mod name = \"path.rs\"`");
            input.parse::<Token![mod]>().map_err(usage)?;
            let name = input.parse().map_err(usage)?;
            input.parse::<Token![=]>().map_err(usage)?;
            let path = input.parse().map_err(usage)?;
            if !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
                input.parse::<Token![,]>()?;
            }
            Ok(Inclusion { attrs, vis, name, path, options: input.parse()? })
        };
        syn::parse::Parser::parse2(parser, tokens)
    }
}
