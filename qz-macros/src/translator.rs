//! What is known at the place where a twin is being written.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Error, Generics, Type};

use crate::attributes::{self, Config};
use crate::compiler::COMPILER;
use crate::include::Included;
use crate::options::Options;
use crate::paths::Listed;
use crate::source::{DefId, Index, ScopeId, words};
use crate::syntax::{ident, parameter_names, respan};

/// `warnings` covers only the lints that the user has left at `warn`.
const LINTS: &str = "warnings unused nonstandard_style rust_2018_idioms let_underscore deprecated
    dead_code private_bounds private_interfaces unreachable_pub unnameable_types unused_qualifications
    unused_results unused_lifetimes single_use_lifetimes trivial_casts trivial_numeric_casts
    missing_copy_implementations missing_debug_implementations variant_size_differences
    clippy::all clippy::pedantic clippy::nursery clippy::restriction";

pub(crate) struct Translator<'a> {
    pub(crate) index: &'a mut Index,
    pub(crate) at: Surroundings,
    /// Set inside `include_source!`, where an error waits until the twin is used.
    pub(crate) included: Option<Included>,
    pub(crate) errors: Vec<Error>,
    /// For the current item or block: see `paths::confirm`.
    pub(crate) confirmations: Vec<TokenStream>,
    pub(crate) models: Vec<Listed>,
    /// What `include_source!` was told to leave out.
    pub(crate) skipped: Vec<syn::Path>,
    /// The words of the annotated item, if it lists models.
    pub(crate) words: Vec<String>,
    /// For a scope, and an index with so many items and impls.
    pub(crate) last_traits: Option<((ScopeId, usize, usize), Vec<DefId>)>,
}

/// The part that changes from one item to the next.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    pub(crate) scope: ScopeId,
    pub(crate) options: Options,
    /// The type and const parameters. In a twin they stand for twins already.
    pub(crate) parameters: Vec<String>,
    /// What `Self` is in the original.
    pub(crate) self_type: Option<Type>,
    pub(crate) self_def: Option<DefId>,
    /// Set in an inherent impl with no type parameters, where the original's constants serve.
    pub(crate) has_own_constants: bool,
    /// Set in an impl of a trait that has no twin, whose methods can take no further bounds.
    pub(crate) fixed_signatures: bool,
    /// The types among them.
    pub(crate) type_parameters: Vec<String>,
    /// The words in their bounds.
    pub(crate) bounds: Vec<String>,
    pub(crate) is_in_destructor: bool,
    /// The trait that is being defined or implemented.
    pub(crate) trait_def: Option<DefId>,
    /// Set in a function that may reach a lock or an atomic of the standard library.
    pub(crate) reaches_lock: bool,
    /// Set in one that has a bound `Sync`, if no type that could meet it holds a lock.
    pub(crate) is_sync_enough: bool,
    /// Set in one that may make a value whose dropping can be noticed.
    pub(crate) reaches_destructor: bool,
    /// How many aliases or macros are being written out, one inside the other.
    pub(crate) expansions: usize,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(index: &'a mut Index, scope: ScopeId, options: Options) -> Self {
        let (models, skipped) = (options.models.clone(), options.skipped.clone());
        let at = Surroundings { scope, options, ..Surroundings::default() };
        let (errors, confirmations, words) = Default::default();
        let mut translator = Translator {
            index,
            at,
            included: None,
            errors,
            confirmations,
            models: Vec::new(),
            skipped,
            words,
            last_traits: None,
        };
        translator.expect_models(&models);
        translator
    }

    /// Runs `work`, then undoes what it changed in the surroundings.
    pub(crate) fn nested<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.at.clone();
        let result = work(self);
        self.at = outer;
        result
    }

    pub(crate) fn declare(&mut self, generics: &Generics) {
        self.at.parameters.extend(parameter_names(generics).into_iter().map(ToString::to_string));
        self.at.type_parameters.extend(generics.type_params().map(|own| own.ident.to_string()));
        let clause = &generics.where_clause;
        self.at.bounds.extend(words(quote!(#generics #clause)));
    }

    pub(crate) fn is_parameter(&self, name: &str) -> bool {
        self.at.parameters.iter().any(|parameter| parameter == name)
    }

    /// The path of the runtime's hidden module. It takes the user's span, so that the locations
    /// that `#[track_caller]` reports, and those of errors, are the user's own.
    pub(crate) fn runtime(&self, span: Span) -> TokenStream {
        let name = ident(COMPILER.name_of("qz"), span);
        let library = self.at.options.runtime.as_ref().map(ToTokens::to_token_stream);
        let library = library.map_or(quote_spanned!(span=> ::#name), |path| respan(path, span));
        quote_spanned!(span=> #library::__private)
    }

    pub(crate) fn error(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.errors.push(Error::new_spanned(tokens, message));
    }

    /// Items that make `NoTwin` a `Reason`, which fails to compile with `message` where it is used.
    pub(crate) fn reason(
        &self,
        lead: &str,
        message: &dyn std::fmt::Display,
        at: Span,
    ) -> TokenStream {
        let pasted = self.included.as_ref().and_then(|included| included.file_at(at));
        let (file, line) =
            (pasted.unwrap_or(self.index.file_of(self.at.scope)).shown(), at.start().line);
        let (text, runtime) =
            (format!("{lead}{file}:{line}: {message}"), self.runtime(Span::call_site()));
        quote! {
            struct NoTwin;
            impl #runtime::Reason for NoTwin {
                const TEXT: &'static str = #text;
            }
        }
    }

    /// Takes the options of an inner item off its attributes. Returns whether it gets a twin.
    pub(crate) fn adopt_options(&mut self, attrs: &mut Vec<Attribute>) -> bool {
        let own = Options::of(attrs, Config::Own).unwrap_or_else(|| Ok(Options::default()));
        let own = own.map_err(|error| self.errors.push(error)).unwrap_or_default();
        attributes::remove(attrs, |name| name == "abstract_eval");
        self.expect_models(&own.models);
        self.at.options = own.inside(&self.at.options);
        !self.at.options.skip
    }

    /// The `cfg`s of an original, and silence: its twin would only repeat its warnings.
    pub(crate) fn twin_attributes(attrs: &[Attribute]) -> TokenStream {
        let cfgs = attributes::cfgs(attrs);
        let lints = LINTS.split_whitespace().filter(|&lint| !COMPILER.forbidden.contains(lint));
        let lints = lints.filter_map(|lint| lint.parse::<TokenStream>().ok());
        quote!(#(#cfgs)* #[allow(#(#lints),*)])
    }
}
