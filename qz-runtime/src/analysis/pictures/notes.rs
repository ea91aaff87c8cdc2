//! What a pass notes for the pictures of a report. No bound depends on it.

use std::ops::Range;
use std::sync::Arc;

use crate::form::{QuadForm, Symbol};
use crate::interval::Interval;
use crate::path::{Operand, Path, Value};
use crate::record::{Focus, Maker, Observer, Place};

/// Later symbols are not traced to their source.
const MOST_SYMBOLS: usize = 1 << 21;
/// With more pairs than this, their set is not drawn.
const MOST_PAIRS: usize = 256;

/// Where a noise symbol comes from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    Input(Arc<str>),
    /// The rounding or the approximation of an operation.
    Operation(Place),
    Join(Place),
    /// Terms of a loop's earlier steps, condensed.
    Reduction(Place),
    Other,
}

/// An output's value on one path.
#[derive(Clone, Debug)]
pub(crate) struct Enclosure {
    pub(crate) form: QuadForm,
    pub(crate) range: Interval,
}

/// The widest value of an output.
#[derive(Debug)]
pub(crate) struct Widest {
    pub(crate) output: Focus,
    width: f64,
    /// What each term of its form adds to the width.
    pub(crate) terms: Vec<(Source, f64)>,
}

#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// The outputs whose joint values are wanted, in the order in which the closure gives them.
    pair: Option<[Focus; 2]>,
    /// By symbol. Branches that merge reuse symbols, and the last to run names them.
    sources: Vec<Source>,
    pub(crate) widest: Vec<Widest>,
    /// The pair's first value, with its step and the number of regions open around it.
    first: Option<(Value, Option<usize>, usize)>,
    /// The pairs of the latest step.
    pairs: Vec<[Enclosure; 2]>,
    pub(crate) pairs_step: Option<usize>,
    misses_a_pair: bool,
}

impl Notes {
    pub(super) fn about(pair: Option<[Focus; 2]>) -> Self {
        Notes { pair, ..Notes::default() }
    }

    /// The requested pair on every path of the last step that gave it; or none, if one is missing.
    pub(crate) fn pairs(&self) -> &[[Enclosure; 2]] {
        if self.misses_a_pair { &[] } else { &self.pairs }
    }

    fn terms_of(&self, form: &QuadForm) -> Vec<(Source, f64)> {
        let source = |symbol: Symbol| self.sources.get(symbol as usize).unwrap_or(&Source::Other);
        let [both, above, below] = form.error_terms();
        let mut terms = vec![(Source::Other, 2.0 * both + above + below)];
        terms.extend(form.linear_terms().map(|(i, b)| (source(i).clone(), 2.0 * b.abs())));
        for (i, j, a) in form.quadratic_terms() {
            // A square spans 1 and a product 2. Each factor answers for half.
            let half = if i == j { a.abs() / 2.0 } else { a.abs() };
            terms.extend([i, j].map(|symbol| (source(symbol).clone(), half)));
        }
        terms
    }

    fn name_symbols(&mut self, symbols: Range<Symbol>, source: Source) {
        let symbols = symbols.start as usize..symbols.end as usize;
        if !symbols.is_empty() && symbols.end <= MOST_SYMBOLS {
            self.sources.resize(self.sources.len().max(symbols.end), Source::Other);
            self.sources[symbols].fill(source);
        }
    }

    fn note_width(&mut self, output: Focus, path: &Path, operand: Operand) {
        let Some(form) = path.form(operand).filter(QuadForm::is_finite) else { return };
        let width = path.floats(operand).range.width();
        if !self.widest.iter().any(|known| known.output == output && known.width >= width) {
            let terms = self.terms_of(&form);
            self.widest.retain(|known| known.output != output);
            self.widest.push(Widest { output, width, terms });
        }
    }

    fn note_pair(&mut self, path: &Path, second: Operand, step: Option<usize>, depth: usize) {
        let first = self.first.filter(|&(_, own, around)| own == step && around <= depth);
        let first = first.and_then(|(value, ..)| path.operand(value));
        let pair =
            first.and_then(|first| Some([enclosure(path, first)?, enclosure(path, second)?]));
        if step > self.pairs_step {
            (self.pairs, self.pairs_step, self.misses_a_pair) = (vec![], step, false);
        }
        if step == self.pairs_step {
            match pair.filter(|_| self.pairs.len() < MOST_PAIRS) {
                Some(pair) => self.pairs.push(pair),
                None => self.misses_a_pair = true,
            }
        }
    }
}

impl Observer for Notes {
    fn note_input(&mut self, symbol: Symbol, name: &str) {
        self.name_symbols(symbol..symbol + 1, Source::Input(name.into()));
    }

    fn note_symbols(&mut self, symbols: Range<Symbol>, maker: Maker, place: Place) {
        let source = match maker {
            Maker::Operation => Source::Operation(place),
            Maker::Join => Source::Join(place),
            Maker::Reduction => Source::Reduction(place),
        };
        self.name_symbols(symbols, source);
    }

    fn note_output(
        &mut self,
        name: Option<&str>,
        (path, operand): (&Path, Operand),
        step: Option<usize>,
        depth: usize,
    ) {
        let output = name.map_or(Focus::Result, |name| Focus::Observed(name.to_owned()));
        match self.pair.iter().flatten().position(|member| *member == output) {
            Some(0) => self.first = Some((path.value(operand), step, depth)),
            Some(_) => self.note_pair(path, operand, step, depth),
            None => {}
        }
        self.note_width(output, path, operand);
    }
}

fn enclosure(path: &Path, operand: Operand) -> Option<Enclosure> {
    let range = Some(path.floats(operand).range).filter(|range| range.is_finite())?;
    let unrelated = || QuadForm::made_by(|form| form.set_unrelated(range));
    let form = path.form(operand).filter(QuadForm::is_finite).unwrap_or_else(unrelated);
    Some(Enclosure { form, range })
}
