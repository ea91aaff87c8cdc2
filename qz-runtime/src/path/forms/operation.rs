//! The forms' rule for an operation.

use super::recipe::{Recipe, Shape};
use super::symbols::{Forms, Scratch};
use super::worth::NEGLIGIBLE;
use crate::form::Bounded;
use crate::interval::{Degree, Interval, Parabola, Quick};
use crate::path::arena::Arena;
use crate::path::knowledge::Knowledge;
use crate::path::value::Operand;
use crate::semantics::{Floats, Format, Operation};

impl Forms {
    /// Drafts the form of an exact result, from refreshed operands. False if there is none.
    #[inline]
    pub(in crate::path) fn build(&mut self, arena: &Arena, recipe: Recipe) -> bool {
        let is_built = match recipe.shape {
            Shape::Arithmetic(operation, x, y) => self.build_arithmetic(arena, operation, x, y),
            Shape::Magnitude(x) => self.build_magnitude(arena, x),
            Shape::Saturation { x, range, min, max } => {
                let (slope, gap) = line_through_saturation(range, min, max);
                let is_built =
                    self.build_arithmetic(arena, Operation::Mul, Operand::Constant(slope), x);
                self.draft.shift_by_range(gap);
                is_built
            }
        };
        if let Some(offset) = recipe.offset {
            self.draft.shift_by_range(offset);
        }
        is_built && self.draft.is_finite()
    }

    fn build_arithmetic(
        &mut self,
        arena: &Arena,
        operation: Operation,
        x: Operand,
        y: Operand,
    ) -> bool {
        let (result, Scratch { constants, space, .. }) = (&mut self.draft, &mut self.scratch);
        let [for_x, for_y] = constants;
        let [Some(a), Some(b)] = [(x, for_x), (y, for_y)].map(|(operand, spare)| match operand {
            Operand::Constant(value) => {
                spare.set_constant(value);
                value.is_finite().then_some(Bounded { form: spare, range: Interval::point(value) })
            }
            Operand::Node(index) => {
                let range = arena.knowledge(index).floats.range;
                arena.form(index).filter(|_| range.is_finite()).map(|form| Bounded { form, range })
            }
        }) else {
            return false;
        };
        let block = self.rules.block(a.form.linear.len().max(b.form.linear.len()));
        match (operation, x, y) {
            (Operation::Add, ..) => result.set_combination(1.0, a.form, 1.0, b.form),
            (Operation::Sub, ..) => result.set_combination(1.0, a.form, -1.0, b.form),
            (Operation::Midpoint, ..) => result.set_combination(0.5, a.form, 0.5, b.form),
            (Operation::Neg, ..) => result.set_scaled(-1.0, a.form),
            (Operation::Convert, ..) => result.clone_from(a.form),
            (Operation::Mul, Operand::Constant(factor), _) => result.set_scaled(factor, b.form),
            (Operation::Mul, _, Operand::Constant(factor)) => result.set_scaled(factor, a.form),
            (Operation::Mul, ..) => {
                result.set_bounded_product(a, (x != y).then_some(b), block, space);
            }
            (Operation::Div, _, Operand::Constant(divisor)) => {
                // x/d = x·r + x·(1/d - r), where r is the rounded reciprocal.
                let reciprocal = (Quick::point(1.0) / Quick(b.range)).0;
                if divisor == 0.0 || !reciprocal.is_finite() {
                    return false;
                }
                result.set_scaled(reciprocal.mid(), a.form);
                result.error.widen(crate::form::inflate(a.range.magnitude() * reciprocal.radius()));
            }
            (Operation::Div, ..) => return result.set_quotient(a, b, block, space),
            (Operation::Function(function), ..) => {
                return result.set_function(function, a, block, space);
            }
            _ => return false,
        }
        true
    }

    fn build_magnitude(&mut self, arena: &Arena, x: Operand) -> bool {
        let range = arena.floats(x).range;
        let (Operand::Node(index), true) = (x, range.lo() < 0.0 && range.hi() > 0.0) else {
            let sign = Operand::Constant(if range.lo() < 0.0 { -1.0 } else { 1.0 });
            return self.build_arithmetic(arena, Operation::Mul, sign, x);
        };
        let Some(form) = arena.form(index) else { return false };
        // The square of a form in many symbols is bounded worse than the chord that it replaces.
        let block = self.rules.block(form.linear.len());
        let is_simple = form.linear.iter().any(|(_, slope)| slope.abs() > 0.9 * form.mass());
        let degree = if is_simple && block.size > 0 { Degree::Quadratic } else { Degree::Linear };
        let parabola = Parabola::of_abs(range, degree);
        self.draft.set_image(&parabola, form, block, &mut self.scratch.space);
        true
    }

    /// Stores the draft, within the caps on its size.
    ///
    /// An error becomes a symbol once it outgrows a few roundings. Until then it may be counted
    /// twice or fail to cancel, which costs no more than those few roundings.
    #[inline]
    pub(in crate::path) fn keep(
        &mut self,
        arena: &mut Arena,
        floats: Floats,
        format: Format,
    ) -> Knowledge {
        let form = &mut self.draft;
        self.rules.limit_terms(form, &mut self.scratch.magnitudes);

        let (error, magnitude) = (form.error.both, floats.range.magnitude());
        let is_coarse = format == Format::F32 && !self.rules.is_real();
        let few_roundings = if is_coarse { 2.0 * f64::from(f32::EPSILON) } else { NEGLIGIBLE };
        let is_telling = error > few_roundings * magnitude || error > form.mass() / 64.0;
        if is_telling && error > NEGLIGIBLE * magnitude {
            // A dropped term can no longer cancel, and a loop's feedback works by cancelling. So all
            // that is dropped stays a small share of the remainder, however many terms there are.
            if !self.rules.keeps_small_terms {
                form.drop_linear_terms(error / (32 * form.linear.len().max(1)) as f64);
            }
            form.drop_quadratic_terms(error / (16 * form.quadratic.len() + 4) as f64);
            let symbol = self.fresh_symbol();
            self.draft.name_error(symbol);
        }
        self.store(arena, floats)
    }
}

/// The slope of the best line through a saturation over `range`, and the gap between the two. That
/// is piecewise linear, so its extremes are at the ends and the kinks.
fn line_through_saturation(range: Interval, min: f64, max: f64) -> (f64, Interval) {
    let within = |t: f64| t.clamp(range.lo(), range.hi());
    let corners = [range.lo(), within(min), within(max), range.hi()];
    let saturate = |t: f64| t.max(min).min(max);
    let gap = |slope: f64| {
        corners.iter().fold(Interval::EMPTY, |gap, &t| {
            let line = Quick::point(slope) * Quick::point(t);
            gap.hull((Quick::point(saturate(t)) - line).0)
        })
    };
    let rise = saturate(range.hi()) - saturate(range.lo());
    [(0, 2), (1, 3), (0, 3)]
        .map(|(from, to)| rise / (corners[to] - corners[from]).max(f64::MIN_POSITIVE))
        .map(|slope| (slope.min(1.0), gap(slope.min(1.0))))
        .into_iter()
        .fold((0.0, Interval::ENTIRE), |a, b| if b.1.width() < a.1.width() { b } else { a })
}
