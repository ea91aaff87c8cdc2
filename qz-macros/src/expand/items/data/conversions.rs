//! The impls that come with a twin type: `Lift` and casts, and `State`, which has its own file.
//!
//! Each depends on the fields' types through a `where` clause, so that a field which cannot be
//! lifted or merged costs that ability only.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Data, DeriveInput, Field, Fields, Ident, Member};

use super::clauses::{conditions, full_name, parameters, predicates};
use crate::known::listed;
use crate::read::attributes::{self, Config};
use crate::syntax::{mentions, same_text, substitute};

pub(super) struct Pair<'a> {
    pub(super) original: &'a DeriveInput,
    pub(super) twin: &'a DeriveInput,
    pub(super) runtime: TokenStream,
    /// Set if an error already says that the twin lacks the original's destructor.
    pub(super) lacks_destructor: bool,
}

/// The parts of an impl that relates a type, over its parameters, to its twin over theirs.
pub(super) struct Sides<'a> {
    pub(super) parameters: TokenStream,
    pub(super) name: TokenStream,
    pub(super) lifted: TokenStream,
    pub(super) bounds: TokenStream,
    pub(super) types: Vec<&'a Ident>,
    pub(super) twins: Vec<Ident>,
    /// The two types of each field that a `where` clause can be about.
    pub(super) fields: Vec<(&'a syn::Type, TokenStream)>,
}

/// A struct, or one variant of an enum.
pub(super) struct Shape<'a> {
    pub(super) cfgs: Vec<syn::Attribute>,
    pub(super) variant: Option<&'a Ident>,
    pub(super) fields: &'a Fields,
}

pub(super) fn shapes(data: &Data) -> Vec<Shape<'_>> {
    match data {
        Data::Struct(data) => vec![Shape { cfgs: Vec::new(), variant: None, fields: &data.fields }],
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| Shape {
                cfgs: attributes::cfgs(&variant.attrs),
                variant: Some(&variant.ident),
                fields: &variant.fields,
            });
            variants.collect()
        }
        Data::Union(_) => Vec::new(),
    }
}

impl Shape<'_> {
    /// `Name::Variant { field: <value>, .. }`, where `value` gets the field's position and binding.
    pub(super) fn literal(
        &self,
        name: &impl ToTokens,
        value: impl Fn(usize, &Ident) -> TokenStream,
    ) -> TokenStream {
        let variant = self.variant.into_iter();
        let fields = self.each(|position, member, binding| {
            let value = value(position, binding);
            quote!(#member: #value,)
        });
        quote!(#name #(::#variant)* { #fields })
    }

    pub(super) fn each(&self, code: impl Fn(usize, &Member, &Ident) -> TokenStream) -> TokenStream {
        let fields = self.fields.members().zip(self.fields).enumerate();
        let each = fields.map(|(position, (member, field))| {
            let cfgs = attributes::cfgs(&field.attrs);
            let code = code(position, &member, &format_ident!("__qz_field_{position}"));
            quote!(#(#cfgs)* #code)
        });
        each.collect()
    }

    /// A match arm on a reference to `Self`.
    pub(super) fn arm(&self, guard: TokenStream, body: TokenStream) -> TokenStream {
        let (cfgs, pattern) =
            (&self.cfgs, self.literal(&quote!(Self), |_, binding| quote!(#binding)));
        quote!(#(#cfgs)* #pattern #guard => { #body })
    }
}

/// The fields that a `where` clause can be about: not those of a recursive type, nor absent ones.
pub(super) fn bounded_fields<'a>(input: &'a DeriveInput, name: &Ident) -> Vec<Option<&'a Field>> {
    let fields = shapes(&input.data).into_iter().flat_map(|shape| {
        shape.fields.iter().map(move |field| {
            let is_there =
                attributes::enabled(&[&shape.cfgs[..], &field.attrs].concat(), Config::Own);
            let is_recursive = mentions(&field.ty, |word| word == "Self" || name == word);
            (is_there == Some(true) && !is_recursive).then_some(field)
        })
    });
    fields.collect()
}

/// Such a field is cloned, which also serves for a type that the user has said to keep.
fn is_own_twin(original: &syn::Type, twin: &TokenStream) -> bool {
    same_text(original, twin) && !mentions(original, |word| word == "Self" || word == "PhantomData")
}

impl Pair<'_> {
    /// A `where` clause cannot go round a cycle of types, so those are neither lifted nor merged.
    pub(super) fn conversions(&self, is_in_cycle: bool) -> TokenStream {
        let DeriveInput { ident: name, data, generics, .. } = self.original;
        let is_own = |word: &str| word == "Self" || name == word;
        let is_known = |word: &str| {
            is_own(word)
                || listed("Box Option Vec", word)
                || generics.type_params().any(|p| p.ident == word)
        };
        let mut fields = shapes(data).into_iter().flat_map(|shape| shape.fields);
        let is_finite = !is_in_cycle
            && fields.all(|field| {
                !mentions(&field.ty, is_own) || !mentions(&field.ty, |word| !is_known(word))
            });
        let is_packed =
            self.original.attrs.iter().any(|attr| mentions(attr, |word| word == "packed"));
        let is_generic = self.original.generics.type_params().next().is_some();
        // `Filter<Quad<f32>>`, the original over the scalar, can be simulated too.
        let original_state =
            (is_finite && is_generic && !is_packed).then(|| self.state(self.original));
        let (lift, state, cast) = (
            self.lift(is_packed, is_finite),
            is_finite.then(|| self.state(self.twin)),
            self.cast(),
        );
        let keep_alive = self.keep_alive();
        quote!(#lift #state #original_state #cast #keep_alive)
    }

    fn lift(&self, is_packed: bool, lifts_values: bool) -> TokenStream {
        let Pair { original, twin, runtime, .. } = self;
        let types: Vec<_> = original.generics.type_params().map(|p| &p.ident).collect();
        let twins: Vec<_> = types.iter().map(|name| format_ident!("__Qz{}Twin", name)).collect();
        let over_twins = |tokens: TokenStream| {
            let position = |name: &Ident| types.iter().position(|&other| other == name);
            substitute(tokens, &|name| position(name).map(|at| twins[at].to_token_stream()))
        };
        let (parameters, name, twin_name) =
            (parameters(&original.generics), full_name(original), full_name(twin));
        let (bounds, same_bounds) = (predicates(&original.generics), predicates(&twin.generics));
        let (lifted, mut twin_bounds) =
            (over_twins(twin_name.clone()), over_twins(same_bounds.clone()));
        for lifetime in original.generics.lifetimes().map(|parameter| &parameter.lifetime) {
            twin_bounds.extend(quote!(#(#twins: #lifetime,)*));
        }
        let pairs = bounded_fields(original, &original.ident)
            .into_iter()
            .zip(bounded_fields(twin, &twin.ident));
        let fields =
            pairs.filter_map(|(from, to)| Some((&from?.ty, over_twins(to?.ty.to_token_stream()))));
        let fields: Vec<_> = fields.collect();
        let liftable = fields.iter().map(|(from, to)| {
            if is_own_twin(from, to) {
                quote!(#from: ::core::clone::Clone)
            } else {
                quote!(#from: #runtime::ToTwin<#to>)
            }
        });
        let liftable = conditions(liftable, &original.generics);
        let (twin_shapes, shapes) = (shapes(&twin.data), shapes(&original.data));
        let convert = |position: usize| {
            let twin_fields: Vec<_> = twin_shapes[position].fields.iter().collect();
            let fields: Vec<_> = shapes[position].fields.iter().collect();
            shapes[position].literal(&twin.ident, |at, binding| {
                if is_own_twin(&fields[at].ty, &over_twins(twin_fields[at].ty.to_token_stream())) {
                    quote!(::core::clone::Clone::clone(#binding))
                } else {
                    quote!(#runtime::ToTwin::to_twin(#binding))
                }
            })
        };
        // With the bounds of both, `T::State` could be a trait's or its twin's.
        let is_clear = same_text(&bounds, &same_bounds)
            || !types.iter().any(|name| bounds.to_string().contains(&format!("{name} ::")));
        let head = is_clear.then(|| {
            quote! {
                impl<#parameters> #runtime::Head for #name where #bounds #same_bounds {
                    type Twin = #twin_name;
                }
            }
        });
        let body = if is_packed {
            let copies =
                shapes[0].each(|_, member, binding| quote!(let #binding = &{ self.#member };));
            let converted = convert(0);
            quote!(#copies #converted)
        } else {
            let arms = shapes
                .iter()
                .enumerate()
                .map(|(position, shape)| shape.arm(quote!(), convert(position)));
            quote!(match self { #(#arms)* _ => #runtime::never() })
        };
        let to_twin = lifts_values.then(|| {
            quote! {
                impl<#parameters #(#twins),*> #runtime::ToTwin<#lifted> for #name
                where #bounds #twin_bounds #(#types: #runtime::ToTwin<#twins>,)* #liftable
                {
                    fn to_twin(&self) -> #lifted { #body }
                }
            }
        });
        let (parameters, bounds) = (quote!(#parameters #(#twins),*), quote!(#bounds #twin_bounds));
        let lift = quote! {
            impl<#parameters> #runtime::Lift for #name
            where #bounds #(#types: #runtime::Lift<Twin = #twins>,)*
            {
                type Twin = #lifted;
            }
        };
        let sides = Sides { parameters, name, lifted, bounds, types, twins, fields };
        let mirror = (lifts_values && !is_packed).then(|| self.mirror(&sides));
        let destructor = (!self.lacks_destructor).then(|| self.same_destructor(&sides));
        quote!(#lift #to_twin #head #mirror #destructor)
    }

    /// `as`, for an enum with no fields.
    fn cast(&self) -> Option<TokenStream> {
        let Data::Enum(data) = &self.twin.data else { return None };
        let (runtime, name) = (&self.runtime, &self.twin.ident);
        let is_plain = data.variants.iter().all(|variant| matches!(variant.fields, Fields::Unit));
        (is_plain && !data.variants.is_empty() && self.twin.generics.params.is_empty()).then(|| {
            let (cfgs, variants): (Vec<_>, Vec<_>) =
                data.variants.iter().map(|v| (attributes::cfgs(&v.attrs), &v.ident)).unzip();
            quote! {
                impl<__QzTo> #runtime::Cast<__QzTo> for #name where i128: #runtime::Cast<__QzTo> {
                    fn cast(self) -> __QzTo {
                        #runtime::cast::<__QzTo, i128>(match self {
                            #(#(#cfgs)* Self::#variants => Self::#variants as i128,)*
                        })
                    }
                }
            }
        })
    }

    /// A type whose twin is tested is not dead code.
    fn keep_alive(&self) -> Option<TokenStream> {
        let Pair { original, runtime, .. } = self;
        let (parameters, name, bounds) =
            (parameters(&original.generics), full_name(original), predicates(&original.generics));
        let shapes = shapes(&original.data);
        let constructions = shapes.iter().map(|shape| {
            let (cfgs, built) =
                (&shape.cfgs, shape.literal(&original.ident, |_, _| quote!(#runtime::never())));
            quote!(#(#cfgs)* let _: #name = #built;)
        });
        let is_usable =
            !attributes::expects_lint(&original.attrs) && !mentions(&bounds, |word| word == "Self");
        is_usable.then(
            || quote!(fn keep_alive<#parameters>(_: &#name) where #bounds { #(#constructions)* }),
        )
    }
}
