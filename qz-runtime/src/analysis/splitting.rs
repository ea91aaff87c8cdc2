//! Which input to split, and where.

use crate::explore::Restrictions;
use crate::interval::Interval;
use crate::record::{Draw, DrawKey, DrawKind, Lead};

/// A part of the inputs, and what cutting each draw has been worth on the way to it.
#[derive(Clone, Debug, Default)]
pub(super) struct Part {
    pub(super) restrictions: Restrictions,
    /// For each restriction, the share of the excess that its latest cut removed.
    gains: Vec<f64>,
}

impl Part {
    /// Notes what the latest cut, which was `split`, has gained.
    pub(super) fn credit(&mut self, split: &Split, gain: f64) {
        if let Some(at) = self.position(&split.key) {
            self.gains[at] = gain;
        }
    }

    fn position(&self, key: &DrawKey) -> Option<usize> {
        self.restrictions.iter().position(|(known, _)| known == key)
    }
}

/// The gain that is expected of a draw until it has been cut, and the least that is ever expected.
pub(super) const UNTRIED_GAIN: f64 = 0.5;
const LEAST_GAIN: f64 = 0.1;

/// A draw, and the two ranges into which it is cut. Together they cover every value.
#[derive(Clone, Debug)]
pub(super) struct Split {
    key: DrawKey,
    halves: [Interval; 2],
}

impl Split {
    /// Cuts the draw that the lead's form depends on most, allowing for how often it has been cut.
    /// The part of the form that no input accounts for is blamed on the widest draws whose cuts
    /// have helped before.
    pub(super) fn choose(
        part: &Part,
        draws: &[Draw],
        lead: Option<&Lead>,
        is_real: bool,
    ) -> Option<Split> {
        let hints = lead.map_or(&[][..], |lead| &lead.hints);
        let explained: f64 = hints.iter().map(|hint| hint.slope + hint.bend).sum();
        let mut hints = hints.iter().peekable();
        let mut best: Option<(f64, &Draw, [Interval; 2])> = None;
        for (at, draw) in draws.iter().enumerate() {
            let share = match hints.next_if(|hint| hint.draw == at) {
                Some(hint) if hint.range == draw.range => hint.slope + hint.bend,
                // A guard cuts through its range.
                Some(hint) => hint.slope + hint.bend + 0.25,
                None => 0.0,
            };
            let width = relative_width(draw).max(relative_magnitudes(draw));
            let gain = part.position(&draw.key).map_or(UNTRIED_GAIN, |at| part.gains[at]);
            let blame = (1.05 - explained).max(0.05) * gain.max(LEAST_GAIN) / UNTRIED_GAIN;
            let score = share * width.sqrt().sqrt() + blame * width;
            if draw.can_split
                && best.as_ref().is_none_or(|(best, ..)| score > *best)
                && let Some(halves) = halves(draw, is_real)
            {
                best = Some((score, draw, halves));
            }
        }
        best.map(|(_, draw, halves)| Split { key: draw.key.clone(), halves })
    }

    pub(super) fn apply(&self, whole: &Part) -> [Part; 2] {
        self.halves.map(|half| {
            let mut part = whole.clone();
            if let Some(at) = part.position(&self.key) {
                part.restrictions[at].1 = part.restrictions[at].1.intersect(half);
            } else {
                part.restrictions.push((self.key.clone(), half));
                part.gains.push(UNTRIED_GAIN);
            }
            part
        })
    }
}

/// The share of the declared orders of magnitude that is left, if the declared range avoids zero.
/// A divisor that is narrow beside its declared range may still be wide in this sense.
fn relative_magnitudes(draw: &Draw) -> f64 {
    let orders = |range: Interval| (range.magnitude() / range.mignitude()).ln();
    let is_wide = draw.declared.magnitude() > WIDE_RATIO * draw.declared.mignitude();
    let declared = if is_wide { orders(draw.declared) } else { f64::INFINITY };
    if declared.is_finite() { orders(draw.range) / declared } else { 0.0 }
}

const WIDE_RATIO: f64 = 8.0;

/// Whether a range spans so many magnitudes that halving it would take hundreds of cuts.
fn is_vast(range: Interval) -> bool {
    range.magnitude() > 1e15 * range.mignitude().max(1.0)
}

fn relative_width(draw: &Draw) -> f64 {
    let half_width = |range: Interval| 0.5 * range.hi() - 0.5 * range.lo();
    if is_vast(draw.range) {
        1.0
    } else if is_vast(draw.declared) {
        half_width(draw.range) / draw.range.magnitude().max(1.0)
    } else {
        half_width(draw.range) / half_width(draw.declared).max(f64::MIN_POSITIVE)
    }
}

fn halves(draw: &Draw, is_real: bool) -> Option<[Interval; 2]> {
    let (lo, hi) = (draw.range.lo(), draw.range.hi());
    // Near zero the floats are ever denser, so a range that has shrunk towards it is cut by count.
    let by_count = is_vast(draw.range) || (draw.range.contains(0.0) && relative_width(draw) < 1e-6);
    let by_count = by_count || relative_magnitudes(draw) > 2.0 * relative_width(draw);
    let middle = if by_count { middle_float(lo, hi) } else { draw.range.mid() };
    let cut = match draw.kind {
        DrawKind::Input(_) if is_real => {
            let halves =
                [Interval::new(f64::NEG_INFINITY, middle), Interval::new(middle, f64::INFINITY)];
            return (lo < middle && middle < hi).then_some(halves);
        }
        DrawKind::Input(format) => format.round_down(middle).min(format.next_down(hi)),
        DrawKind::Choice => draw.range.mid().floor(),
    };
    (lo <= cut && cut < hi).then(|| {
        [Interval::new(f64::NEG_INFINITY, cut), Interval::new(cut.next_up(), f64::INFINITY)]
    })
}

/// Zero if the range straddles it; else the float with as many floats of the range on either side.
fn middle_float(lo: f64, hi: f64) -> f64 {
    if lo < 0.0 && 0.0 < hi {
        return 0.0;
    }
    let magnitude = f64::from_bits(lo.abs().to_bits().midpoint(hi.abs().to_bits()));
    if lo < 0.0 { -magnitude } else { magnitude }
}
