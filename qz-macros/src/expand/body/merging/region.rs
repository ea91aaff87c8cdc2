//! Writes a merge point. The runtime's `twin::merge` explains its gates.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, Lifetime};

use super::hazards::Hazards;
use super::plan::{Passage, Plan};
use super::variables::Variables;
use crate::expand::body::generated::{FreshNames, local};
use crate::resolve::Resolver;

/// The code of a region, once.
pub(crate) enum Code {
    Once(TokenStream),
    Iteration(Iteration),
}

/// The code of a loop, once.
pub(crate) struct Iteration {
    pub(crate) body: TokenStream,
    /// Where the body goes, with the loop's value, when the loop is over.
    pub(crate) exit: Lifetime,
    /// What runs then.
    pub(crate) afterwards: TokenStream,
    /// The name by which the body knows the region's gate.
    pub(crate) gate: Ident,
}

pub(crate) struct RegionWriter<'t> {
    pub(crate) variables: &'t Variables,
    pub(crate) names: &'t mut FreshNames,
    pub(crate) hazards: Hazards,
    pub(crate) resolver: &'t Resolver<'t>,
}

impl RegionWriter<'_> {
    /// `span` is the place by which messages refer to the region.
    pub(crate) fn write(&mut self, code: Code, plan: &Plan, span: Span) -> TokenStream {
        let runtime = self.resolver.runtime(span);
        let site = self.names.variable("site");
        let gate = if let Code::Iteration(iteration) = &code {
            iteration.gate.clone()
        } else {
            self.names.variable("gate")
        };
        let (region, run) = (self.names.label("region"), self.names.label("run"));
        let (value, outcome) = (local("__qz_value"), local("__qz_outcome"));
        let gates: Vec<_> = plan.referents.iter().map(|_| self.names.variable("gate")).collect();
        let name = |&variable: &usize| &self.variables[variable].name;
        let referents: Vec<_> = plan.referents.iter().map(name).collect();
        let carried: Vec<_> = plan.carried.iter().map(name).collect();
        let positions = (1..=carried.len()).map(syn::Index::from);
        let places = plan.places.iter().map(|(place, _)| self.variables.tokens_of(place));
        let probes = plan.probes.iter().map(|(place, probe)| {
            let weaker = match *probe {
                _ if !self.hazards.is_sync_enough => None,
                "frozen" => Some(quote!(sync)),
                "copied" | "inert" | "exclusive_or_copied" | "exclusive_or_inert" => {
                    Some(quote!(sync_copy))
                }
                _ => None,
            };
            let (place, probe) = (self.variables.tokens_of(place), Ident::new(probe, span));
            let of = quote!(#runtime::Of::new(&#place));
            let otherwise = weaker.map(|weaker| quote!(.or(#of.#weaker())));
            quote!(.and(#of.#probe() #otherwise))
        });
        let passages = plan.passages.iter().map(|(place, passage)| {
            let place = self.variables.tokens_of(place);
            let of = quote!(#runtime::Of::new(&#place));
            match passage {
                Passage::Read => quote!(.and(#of.frozen().or(#of.peel().peel().derefs().not()))),
                // Siblings are borrowed at once, which no `deref_mut` allows.
                Passage::WrittenField { key, has_sibling } => {
                    let step = if *has_sibling { quote!(unbox) } else { quote!(pierce) };
                    let of = quote!(#of.#step().#step().#step());
                    let is_own = self.resolver.index.has_impl_of("DerefMut").then(|| {
                        quote!(.or(#of.beside(#runtime::Of::new(&#runtime::Member::<#key>)).has()))
                    });
                    quote!(.and(#of.derefs_mut().not() #is_own))
                }
                Passage::WrittenReferent { has_sibling: true } => quote!(.and(#of.built_in())),
                Passage::WrittenReferent { .. } => quote!(.and(#of.transparent())),
            }
        });
        let probes = probes.chain(passages);
        let (code, afterwards, count) = match code {
            Code::Once(code) => (code, None, None),
            Code::Iteration(Iteration { body, exit, afterwards, .. }) => (
                quote!(#exit: { #body; break #run ::core::option::Option::Some(#runtime::Flow::Repeat) }),
                Some(afterwards),
                Some(quote_spanned!(span=> #gate.count_iteration(&mut #site);)),
            ),
        };
        quote_spanned! {span=>
            let mut #site = #runtime::Site::new(|| #runtime::Region::enter());
            let #gate = #runtime::gate();
            #(let #gates = #runtime::gate();)*
            #region: loop {
                if false {
                    #runtime::never();
                    break #region #site.expected();
                }
                let #outcome = #run: {
                    if !#site.started() {
                        break #run ::core::option::Option::None;
                    }
                    let #value = #site.result()(#code);
                    #afterwards
                    if false {
                        #runtime::never();
                        #runtime::gate_is(#gate, #runtime::Of::new(&#value).owned() #(#probes)*);
                        #(#runtime::gate_is(#gates, #runtime::Of::new(&#referents).exclusive());)*
                    }
                    if !#gate.is_open() {
                        break #region #value;
                    }
                    #gate.pass();
                    ::core::option::Option::Some(#runtime::Flow::Leave((#value, #(#carried,)*)))
                };
                #count
                if #gate.is_open() {
                    #gate.pass();
                    if let ::core::option::Option::Some(#value) = #gate.step(
                        &mut #site,
                        &mut [
                            #(&mut #gate.place(&mut #places),)*
                            #(&mut if #gates.is_open() {
                                #gates.pass();
                                ::core::option::Option::Some(#gates.referent(#referents))
                            } else {
                                ::core::option::Option::None
                            },)*
                        ],
                        #outcome,
                    ) {
                        #(#carried = #value.#positions;)*
                        break #region #value.0;
                    }
                }
            }
        }
    }
}
