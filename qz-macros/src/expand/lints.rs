//! Keeps twins quiet.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use crate::read::{COMPILER, attributes};

/// `warnings` covers only the lints that the user has left at `warn`.
const LINTS: &str = "warnings unused nonstandard_style rust_2018_idioms let_underscore deprecated
    dead_code private_bounds private_interfaces unreachable_pub unnameable_types unused_qualifications
    unused_results unused_lifetimes single_use_lifetimes trivial_casts trivial_numeric_casts
    missing_copy_implementations missing_debug_implementations variant_size_differences
    clippy::all clippy::pedantic clippy::nursery clippy::restriction";

/// The `cfg`s of an original, and silence: its twin would only repeat its warnings.
pub(crate) fn twin_attributes(attrs: &[Attribute]) -> TokenStream {
    let cfgs = attributes::cfgs(attrs);
    let lints = LINTS.split_whitespace().filter(|&lint| !COMPILER.forbidden.contains(lint));
    let lints = lints.filter_map(|lint| lint.parse::<TokenStream>().ok());
    quote!(#(#cfgs)* #[allow(#(#lints),*)])
}
