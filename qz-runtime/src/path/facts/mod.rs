//! The exact part of a value: what holds bit for bit, where forms know it only up to rounding.

mod identities;
mod orders;

pub(super) use identities::{Identity, identity, selected};
pub(super) use orders::{Order, Orders, common_orders};
