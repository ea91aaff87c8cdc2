//! Joins, guards and reductions lose no point, as exact arithmetic sees it.

mod folding;
mod kernels;
mod together;
mod vector;
