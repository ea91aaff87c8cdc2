//! A range from how a value was computed, for feedback such as `y + a·(u - y)`.
//!
//! Interval arithmetic counts `y` twice. A form forgets that `u` was saturated, and bounds the
//! product poorly once `y` has many symbols. But the expression is affine in `y`, so its extremes are
//! at the ends of `y`; and with `y` fixed, interval arithmetic is exact. The same holds for an
//! expression that is monotone in `y`, such as the slew limiter `y + (u - y).clamp(..)`.
//!
//! So the last few operations are evaluated again, at the corners of the values that they share. Each
//! operation's rounding counts as one more operand.

use super::arena::Arena;
use super::knowledge::Origin;
use super::value::Operand;
use crate::interval::{Interval, Quick};
use crate::semantics::Operation;

const MOST_NODES: usize = 16;
const MOST_PIVOTS: usize = 3;

/// Bounds a node, NaN aside.
pub(super) fn corner_range(arena: &Arena, node: u32) -> Interval {
    let plain = Expansion::of(arena, node, false);
    let range = plain.range();
    // Looking into a saturation loses its range if the whole turns out not to be monotone.
    if plain.has_kink { range.intersect(Expansion::of(arena, node, true).range()) } else { range }
}

#[derive(Clone, Copy)]
struct Step<'a> {
    node: u32,
    is_shared: bool,
    /// Absent for a leaf.
    origin: Option<&'a Origin>,
}

/// The operations behind a node, the newest first.
struct Expansion<'a> {
    arena: &'a Arena,
    steps: [Step<'a>; MOST_NODES],
    len: usize,
    has_kink: bool,
}

/// How a step depends on one pivot.
#[derive(Clone, Copy)]
struct Dependence {
    value: Quick,
    slope: Quick,
}

impl<'a> Expansion<'a> {
    /// Unfolds the newest node first, so that all uses of a node are known when its turn comes.
    fn of(arena: &'a Arena, root: u32, opens_kinks: bool) -> Self {
        let leaf = |node: u32| Step { node, is_shared: false, origin: None };
        let mut this =
            Expansion { arena, steps: [leaf(root); MOST_NODES], len: 1, has_kink: false };
        let is_number = |&operand: &Operand| {
            let floats = arena.floats(operand);
            !floats.nan && floats.range.is_finite()
        };
        for at in 0..MOST_NODES {
            if at == this.len || this.len + 2 > MOST_NODES {
                break;
            }
            let Step { node, is_shared, .. } = this.steps[at];
            let Some(origin) = arena.origin(node) else { continue };
            let (variables, parameters) = origin.operands[..origin.arity].split_at(varying(origin));
            let is_kink = match origin.operation {
                Operation::Add | Operation::Sub | Operation::Mul | Operation::Div => false,
                Operation::Neg | Operation::Convert => false,
                Operation::Min | Operation::Max | Operation::Clamp => true,
                _ => continue,
            };
            if !parameters.iter().all(|&operand| arena.floats(operand).range.is_nearly_point()) {
                continue;
            }
            // What a guard has said of a node would be lost by computing it again.
            let is_leaf = is_shared || (at > 0 && arena.knowledge(node).is_guarded);
            if is_leaf || !origin.error.is_finite() || !origin.operands.iter().all(is_number) {
                continue;
            }
            this.has_kink |= is_kink;
            if opens_kinks || !is_kink {
                this.steps[at].origin = Some(origin);
                for &operand in variables {
                    match operand {
                        Operand::Node(node) => this.add_use(leaf(node)),
                        Operand::Constant(_) => {}
                    }
                }
            }
        }
        this
    }

    fn add_use(&mut self, step: Step<'a>) {
        match self.find(step.node) {
            Ok(at) => self.steps[at].is_shared = true,
            Err(at) => {
                self.steps.copy_within(at..self.len, at + 1);
                self.steps[at] = step;
                self.len += 1;
            }
        }
    }

    fn find(&self, node: u32) -> Result<usize, usize> {
        let at = self.steps[..self.len].iter().take_while(|step| step.node > node).count();
        if at < self.len && self.steps[at].node == node { Ok(at) } else { Err(at) }
    }

    fn known(&self, at: usize) -> Quick {
        Quick(self.arena.knowledge(self.steps[at].node).floats.range)
    }

    /// The operands of a step, given what has been found for each older step.
    fn operands<T: Copy>(
        &self,
        origin: &Origin,
        found: &[T],
        fixed: impl Fn(Quick) -> T,
    ) -> [T; 3] {
        let get = |at: usize| match origin.operands[at] {
            Operand::Node(node) if at < varying(origin) => {
                found[self.find(node).expect("every variable is a step")]
            }
            operand => fixed(Quick(self.arena.floats(operand).range)),
        };
        let second = get(1);
        [get(0), second, if origin.arity > 2 { get(2) } else { second }]
    }

    fn range(&self) -> Interval {
        let mut shared = (0..self.len).filter(|&at| self.steps[at].is_shared);
        let (mut pivots, mut count) = ([0; MOST_PIVOTS], 0);
        while count < MOST_PIVOTS
            && let Some(pivot) = shared.find(|&at| self.has_extremes_at_ends(at))
        {
            pivots[count] = pivot;
            count += 1;
        }
        if count == 0 {
            return Interval::ENTIRE;
        }
        let corners = (0..1 << count).map(|corner| self.at_corner(&pivots[..count], corner));
        corners.fold(Interval::EMPTY, Interval::hull)
    }

    fn is_affine_in(&self, pivot: usize) -> bool {
        let mut degrees = [0_u8; MOST_NODES];
        degrees[pivot] = 1;
        for at in (0..pivot).rev() {
            let Some(origin) = self.steps[at].origin else { continue };
            let [x, y, _] = self.operands(origin, &degrees, |_| 0);
            degrees[at] = match origin.operation {
                Operation::Mul => (x + y).min(2),
                Operation::Min | Operation::Max | Operation::Clamp => 2 * x.max(y).min(1),
                _ => x.max(y),
            };
        }
        degrees[0] <= 1
    }

    /// Whether the root is affine or monotone in a leaf, wherever the other leaves are.
    fn has_extremes_at_ends(&self, pivot: usize) -> bool {
        // Forms do well on smooth terms, so monotonicity is worth testing only across a kink.
        self.is_affine_in(pivot) || (self.has_kink && self.is_monotone_in(pivot))
    }

    fn is_monotone_in(&self, pivot: usize) -> bool {
        let fixed = |value: Quick| Dependence { value, slope: Quick::point(0.0) };
        let mut found = [fixed(Quick::point(0.0)); MOST_NODES];
        for at in (0..self.len).rev() {
            found[at] = match self.steps[at].origin {
                None if at == pivot => {
                    Dependence { value: self.known(at), slope: Quick::point(1.0) }
                }
                None => fixed(self.known(at)),
                Some(origin) => differentiate(origin, self.operands(origin, &found, fixed)),
            };
        }
        let Dependence { slope: Quick(slope), value } = found[0];
        value.0.is_finite() && (slope.lo() >= 0.0 || slope.hi() <= 0.0)
    }

    /// The root, with each pivot at the end that its bit of `corner` names. A step that depends on
    /// no pivot keeps the range that it is known to have.
    fn at_corner(&self, pivots: &[usize], corner: usize) -> Interval {
        let mut found = [(Quick::point(0.0), false); MOST_NODES];
        for at in (0..self.len).rev() {
            let known = self.known(at);
            found[at] = (known, false);
            if let Some(bit) = pivots.iter().position(|&pivot| pivot == at) {
                let end = if corner >> bit & 1 == 1 { known.0.hi() } else { known.0.lo() };
                found[at] = (Quick::point(end), true);
            } else if let Some(origin) = self.steps[at].origin {
                let operands = self.operands(origin, &found, |value| (value, false));
                if operands.iter().any(|&(_, is_moved)| is_moved) {
                    found[at] = (evaluate(origin, operands.map(|(value, _)| value)), true);
                }
            }
        }
        found[0].0.0
    }
}

/// How many of the operands are followed. A divisor and a clamp's limits are parameters: any fixed
/// numbers in their ranges.
fn varying(origin: &Origin) -> usize {
    if matches!(origin.operation, Operation::Div | Operation::Clamp) { 1 } else { origin.arity }
}

fn evaluate(origin: &Origin, [x, y, z]: [Quick; 3]) -> Quick {
    let pick = |select: fn(f64, f64) -> f64, a: Quick, b: Quick| {
        Quick(Interval::new(select(a.0.lo(), b.0.lo()), select(a.0.hi(), b.0.hi())))
    };
    let exact = match origin.operation {
        Operation::Add => x + y,
        Operation::Sub => x - y,
        Operation::Mul => x * y,
        Operation::Div => x / y,
        Operation::Neg => -x,
        Operation::Convert => x,
        Operation::Min => pick(f64::min, x, y),
        Operation::Max => pick(f64::max, x, y),
        Operation::Clamp => pick(f64::min, pick(f64::max, x, y), z),
        _ => Quick(Interval::ENTIRE),
    };
    exact + Quick(Interval::symmetric(origin.error))
}

fn differentiate(origin: &Origin, [x, y, z]: [Dependence; 3]) -> Dependence {
    let slope = match origin.operation {
        Operation::Add => x.slope + y.slope,
        Operation::Sub => x.slope - y.slope,
        Operation::Mul => x.slope * y.value + x.value * y.slope,
        Operation::Div => x.slope / y.value,
        Operation::Neg => -x.slope,
        Operation::Convert => x.slope,
        // A selection has the slope of one operand or another, and a clamp's limits have none.
        _ => Quick(x.slope.0.hull(y.slope.0)),
    };
    Dependence { value: evaluate(origin, [x.value, y.value, z.value]), slope }
}
