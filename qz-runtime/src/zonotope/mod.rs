//! Vectors of forms over shared symbols: their join, their guards and their order reduction.

mod covering;
mod dense;
mod expression;
mod folding;
mod generators;
mod guard;
mod inclusion;
mod join;
mod narrowing;
mod neighbours;
mod overlay;
mod reduction;
mod response;
#[cfg(test)]
mod tests;
mod thinning;
mod together;
mod union;
mod vector;

pub(crate) use covering::{sizes_to_cover, sizes_to_cover_forms};
pub use expression::Expression;
pub(crate) use folding::{fold_symbols, linearise_products};
pub(crate) use generators::{Generators, Term, dot, length};
pub(crate) use join::{Branch, argmin_join, closest_join, extrapolated};
pub(crate) use narrowing::narrow_symbols;
#[cfg(test)]
use reduction::reduce_order;
pub(crate) use response::{Response, vanishing_powers};
pub(crate) use together::{MOST_BRANCHES, Room, has_residual, join_together};
pub use vector::QuadZonotope;
