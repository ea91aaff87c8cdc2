//! How far two snapshots lie apart, beyond what their values' slopes explain. Only tightness depends
//! on it.

use super::snapshot::Snapshot;
use super::state::Path;
use crate::form::Substitution;
use crate::interval::Interval;
use crate::zonotope::extrapolated;

/// Two values jump if they differ everywhere by this share of the width that all of them span.
const LEAST_JUMP: f64 = 0.25;

/// Finds the values that jump between snapshots of one entry, as an angle does where it wraps. A join
/// would put the whole jump into a residual. A kink, as at a saturation, is no jump.
pub(crate) struct Jumps<'a> {
    snapshots: Vec<&'a Snapshot>,
    entry: &'a Path,
    /// The values that may jump: the slot, the width of all, and each snapshot's centre.
    suspects: Vec<(usize, f64, Vec<f64>)>,
}

impl<'a> Jumps<'a> {
    pub(crate) fn among(snapshots: Vec<&'a Snapshot>, entry: &'a Path) -> Self {
        let suspect = |at: usize| {
            let first = snapshots[0].outer(at);
            if first.is_some() && snapshots.iter().all(|it| it.outer(at) == first) {
                return None;
            }
            let ranges = snapshots.iter().map(|it| it.floats(at, entry).range);
            let hull = ranges.fold(Interval::EMPTY, Interval::hull);
            if !hull.is_finite() || hull.is_nearly_point() {
                return None;
            }
            let centres: Vec<f64> = snapshots.iter().map(|it| centre(it, at, entry)).collect();
            let is_far =
                |centre: &f64| (centre - centres[0]).abs() > 0.5 * LEAST_JUMP * hull.width();
            centres.iter().any(is_far).then_some((at, hull.width(), centres))
        };
        let suspects = (0..snapshots[0].len()).filter_map(suspect).collect();
        Jumps { snapshots, entry, suspects }
    }

    /// The greatest jump between two of the snapshots, as a share of its value's width; or zero.
    pub(crate) fn between(&self, one: usize, other: usize) -> f64 {
        let jump = |(at, width, centres): &(usize, f64, Vec<f64>)| {
            if (centres[one] - centres[other]).abs() <= LEAST_JUMP * width {
                return None;
            }
            let [a, b] = [one, other].map(|index| {
                let snapshot = self.snapshots[index];
                extrapolated(&snapshot.form(*at, self.entry), &snapshot.frame)
            });
            Some((a - b).termwise_bounds().mignitude() / width).filter(|&it| it > LEAST_JUMP)
        };
        self.suspects.iter().filter_map(jump).fold(0.0, f64::max)
    }
}

/// About what value number `at` would be where all of the entry's symbols are zero.
fn centre(snapshot: &Snapshot, at: usize, entry: &Path) -> f64 {
    let form = snapshot.form(at, entry);
    let inverses = snapshot.frame.iter().copied().filter_map(Substitution::approximate_inverse);
    form.centre + inverses.map(|step| form.linear.get(step.symbol) * step.centre).sum::<f64>()
}
