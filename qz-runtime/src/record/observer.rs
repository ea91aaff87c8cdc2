//! A way to watch a pass more closely than its record does.

use std::ops::Range;

use super::place::Place;
use crate::form::Symbol;
use crate::path::{Operand, Path};

/// What has made some noise symbols.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Maker {
    /// The rounding or the approximation of an operation.
    Operation,
    Join,
    /// Terms of a loop's earlier steps, condensed.
    Reduction,
}

/// No bound depends on an observer.
pub(crate) trait Observer {
    fn note_input(&mut self, symbol: Symbol, name: &str);

    fn note_symbols(&mut self, symbols: Range<Symbol>, maker: Maker, place: Place);

    /// A value of the observed `name`, or of the result, with so many regions open around it.
    fn note_output(
        &mut self,
        name: Option<&str>,
        value: (&Path, Operand),
        step: Option<usize>,
        depth: usize,
    );
}
