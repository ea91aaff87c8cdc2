//! Casts from floats to integers.

use super::range::{Impossible, possible};
use super::state::Path;
use super::value::Operand;
use crate::interval::Interval;
use crate::semantics::{Floats, Format};

/// The cast of a value to an integer type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cast {
    operand: Operand,
    format: Format,
    pub(crate) floats: Floats,
    /// The range of the type.
    min: i128,
    max: i128,
}

impl Cast {
    pub(crate) fn of(
        path: &mut Path,
        format: Format,
        operand: Operand,
        [min, max]: [i128; 2],
    ) -> Result<Self, Impossible> {
        Ok(Cast { operand, format, floats: possible(path.sharpen(operand))?, min, max })
    }

    fn truncated(&self) -> [i128; 2] {
        [self.floats.range.lo() as i128, self.floats.range.hi() as i128]
    }

    /// The least and the greatest result for a number.
    pub(crate) fn results(&self) -> [i128; 2] {
        self.truncated().map(|end| end.clamp(self.min, self.max))
    }

    pub(crate) fn may_saturate(&self) -> bool {
        // `as i128` itself saturates from 2¹²⁷ on.
        let is_huge = self.floats.range.magnitude() >= i128::MAX as f64;
        self.floats.nan || self.truncated() != self.results() || is_huge
    }

    /// Whether some of several integer parts fit the type.
    pub(crate) fn partly_fits(&self) -> bool {
        let [lowest, highest] = self.truncated();
        lowest <= self.max && highest >= self.min && lowest != highest
    }

    /// Narrows the path to the numbers that give `integer`, and returns their range.
    pub(crate) fn learn(&self, path: &mut Path, integer: i128) -> Result<Interval, Impossible> {
        let is_real = path.rules().is_real();
        let edge = |integer: i128| upper_edge(self.format, is_real, integer);
        let lo = if integer == self.min { f64::NEG_INFINITY } else { -edge(-integer) };
        let hi = if integer == self.max { f64::INFINITY } else { edge(integer) };
        let mut preimage = Interval::new(lo, hi);
        if !is_real {
            preimage = self.format.inward(preimage);
        }
        path.constrain(self.operand, preimage)?;
        Ok(preimage.intersect(self.floats.range))
    }
}

/// No value above this truncates to `integer`.
fn upper_edge(format: Format, is_real: bool, integer: i128) -> f64 {
    let edge = if integer < 0 { integer } else { integer.saturating_add(1) };
    if edge.unsigned_abs() > 1 << f64::MANTISSA_DIGITS {
        (edge as f64).next_up()
    } else if integer < 0 || is_real {
        edge as f64
    } else {
        format.next_down(edge as f64)
    }
}
