//! The code with which a twin offers a call for comparison with its original. The runtime's
//! `twin::oracle` does the comparing.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, FnArg, Ident, Pat, ReturnType, Safety, Signature, Type};

use crate::known::{self, DEFMT_NAMES, PROBE_MACROS};
use crate::read::COMPILER;
use crate::read::attributes::{self, Config};
use crate::resolve::{Kind, Passing, Reached, Resolver, passing, paths_in};
use crate::syntax::{any_token, bare_type, mentions, never_returns, parameter_names};

/// How to call a function and its twin from inside the twin.
pub(super) struct Callees {
    /// As messages name the function.
    pub(super) name: String,
    pub(super) original: TokenStream,
    pub(super) twin: TokenStream,
}

pub(super) struct Comparison<'t, 'a> {
    pub(super) resolver: &'t mut Resolver<'a>,
    pub(super) callees: Callees,
}

impl Comparison<'_, '_> {
    /// Whether the original can be called on the machine that runs the tests, and does there all
    /// that its twin does. Even to mention one that cannot might fail to link.
    fn is_fit_for_host(&self, attrs: &[Attribute], reached: &Reached) -> bool {
        let reaches_any =
            |list: &str| list.split_whitespace().any(|name| reached.names.contains(name));
        let links_defmt = COMPILER.externs.contains_key(COMPILER.name_of("defmt"));
        let logs = reaches_any(PROBE_MACROS)
            || if links_defmt {
                reaches_any(DEFMT_NAMES)
            } else {
                self.resolver.included.is_none() && reaches_any("defmt")
            };
        !(reached.marks.is_unfit
            || logs
            || reaches_any("unsafe")
            || attributes::expects_lint(attrs))
            && attributes::are_plain(attrs, Config::Own)
            && !self.resolver.at.options.stand_ins().iter().any(|name| reached.names.contains(name))
    }

    /// Whether a result names an alias whose lifetime is left out.
    fn hides_a_borrow(&mut self, output: &ReturnType) -> bool {
        paths_in(output).iter().any(|path| {
            self.resolver.index.type_item(self.resolver.at.scope, path).is_some_and(|def| {
                match &self.resolver.index.defs[def].kind {
                    Kind::Alias { parameters, .. } => {
                        parameters.iter().any(|(name, _)| name.starts_with('\''))
                    }
                    _ => false,
                }
            })
        })
    }

    /// The statement that opens the twin `signature`. `None` if no types could make it comparable.
    pub(super) fn offer(
        &mut self,
        attrs: &[Attribute],
        reached: &Reached,
        original: &Signature,
        signature: &mut Signature,
    ) -> Option<TokenStream> {
        if !self.is_fit_for_host(attrs, reached)
            || !is_comparable(original)
            || signature.constness.is_some()
            || self.hides_a_borrow(&original.output)
        {
            return None;
        }
        let runtime = self.resolver.runtime(Span::call_site());
        let local = |role: &str, position: usize| {
            format_ident!("__qz_{role}_{position}", span = Span::mixed_site())
        };
        let [copies, gate, pairing, expected, result, outermost] =
            ["copies", "gate", "pairing", "expected", "result", "outermost"]
                .map(|role| local(role, 0));
        let (mut types, mut wholes, mut arguments, mut passed) = (vec![], vec![], vec![], vec![]);
        let mut given = Vec::new();
        for (position, (input, written)) in
            signature.inputs.iter_mut().zip(&original.inputs).enumerate()
        {
            let (label, mut value) = argument(input, &local("unused", position))?;
            if !matches!(value.clone().into_iter().next(), Some(TokenTree::Ident(_))) {
                let whole = local("whole", position);
                wholes.push(quote!(let #whole = #value;));
                value = whole.into_token_stream();
            }
            let (ty, rest) = (local("type", position), (0..position).map(|_| syn::Index::from(1)));
            let (describe, pass) = match passing(written) {
                Passing::Shared => (quote!(shared(#label, &*#value)), quote!(lend)),
                Passing::Exclusive => (quote!(exclusive(#label, &*#value)), quote!(lend)),
                Passing::Value | Passing::Float => (quote!(owned(#label, &#value)), quote!(take)),
            };
            given.push(quote!(#ty.#describe));
            passed.push(quote!((#copies #(.#rest)*).0.#pass()));
            types.push(ty);
            arguments.push(value);
        }
        let given = given.iter().rfold(quote!(()), |rest, first| quote!((#first, #rest)));
        let (Callees { name, original: function, twin }, generics) =
            (&self.callees, parameter_names(&original.generics));
        let [function, twin] = [function, twin].map(|callee| quote!(#callee::<#(#generics),*>));
        Some(quote! {
            let #outermost = if #runtime::is_comparing() {
                #(#wholes)*
                #(let #types = #runtime::Type::new();)*
                let (#expected, #result) = (#runtime::Type::new(), #runtime::Type::new());
                if false {
                    #runtime::never();
                    #expected.is(#function(#(#types.value()),*));
                    #result.is(#twin(#(#arguments),*));
                }
                let #pairing = #runtime::Pairing::new(#given, #expected, #result);
                let #gate = #pairing.gate();
                #gate.compare(
                    #name,
                    #pairing,
                    |#copies| { #gate.pass(); #function(#(#passed),*) },
                    |#copies| { #gate.pass(); #twin(#(#passed),*) },
                )
            } else {
                ::core::option::Option::None
            };
        })
    }
}

/// Whether the function can be called on copies that live no longer than the call. In a twin, a type
/// parameter stands for a twin, so the original cannot be named for it.
fn is_comparable(signature: &Signature) -> bool {
    let is_borrow = |token: &TokenTree| matches!(token.to_string().as_str(), "&" | "'");
    let output = signature
        .output
        .to_token_stream()
        .to_string()
        .replace("& 'static", "")
        .replace("&'static", "");
    let is_free = |lifetime: &syn::Lifetime| {
        signature.generics.lifetimes().any(|own| own.lifetime == *lifetime)
    };
    let has_own_lifetime = |input: &FnArg| match input {
        FnArg::Typed(input) => {
            !attributes::cfgs(&input.attrs).is_empty()
                || matches!(bare_type(&input.ty), Type::Reference(reference)
                    if reference.lifetime.as_ref().is_some_and(|own| !is_free(own)))
        }
        FnArg::Receiver(receiver) => {
            any_token(receiver.to_token_stream(), &|token| token.to_string() == "'")
        }
    };
    signature.generics.type_params().next().is_none()
        && signature.generics.lifetimes().all(|own| own.bounds.is_empty())
        && signature.generics.where_clause.is_none()
        && matches!(signature.safety, Safety::Default)
        && !never_returns(signature)
        && !mentions(signature, |word| word == "impl" || word == "dyn")
        && !signature.inputs.iter().any(has_own_lifetime)
        && output.parse().is_ok_and(|output| !any_token(output, &is_borrow))
}

/// How messages name a parameter, and an expression for its value. A `_` gets the name `unused`.
fn argument(input: &mut FnArg, unused: &Ident) -> Option<(String, TokenStream)> {
    let input = match input {
        FnArg::Receiver(receiver) => {
            return Some(("self".to_owned(), receiver.self_token.to_token_stream()));
        }
        FnArg::Typed(input) => input,
    };
    let is_copied = !mentions(&input.ty, |word| {
        !known::is_float(word)
            && !known::is_discrete(word)
            && !known::listed("qz __private Quad", word)
    });
    let label = input.pat.to_token_stream().to_string().replace("mut ", "");
    match &*input.pat {
        Pat::Wild(_) => *input.pat = syn::parse_quote!(#unused),
        Pat::Ident(_) => {}
        _ => (is_copied && !input.ty.to_token_stream().to_string().contains('&')).then_some(())?,
    }
    Some((label, rebuilt(&input.pat)?))
}

/// The value that a pattern has taken apart.
fn rebuilt(pattern: &Pat) -> Option<TokenStream> {
    let parts = |parts: &syn::punctuated::Punctuated<Pat, _>| {
        parts.iter().map(rebuilt).collect::<Option<Vec<_>>>()
    };
    match pattern {
        Pat::Ident(syn::PatIdent { ident, by_ref: None, subpat: None, .. }) => {
            Some(ident.to_token_stream())
        }
        Pat::Tuple(tuple) => parts(&tuple.elems).map(|parts| quote!((#(#parts,)*))),
        Pat::Slice(array) => parts(&array.elems).map(|parts| quote!([#(#parts),*])),
        _ => None,
    }
}
