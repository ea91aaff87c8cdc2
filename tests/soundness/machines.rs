//! The native machine, which records what happens, and the one that calls qz.

use std::ops::ControlFlow;

use fastrand::Rng;
use num_traits::AsPrimitive;
use qz::__private::{Flow, Region};
use qz::{AlarmKind, Quad};

use crate::interpret::{Machine, State, Step, output_name};
use crate::number::{Format, Number, Op};
use crate::program::Statement;

/// A native run that needs more turns of its loops than this is dropped.
const MOST_ITERATIONS: u32 = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    /// `Overflow` stands for any NaN or infinity made from finite operands.
    pub kind: AlarmKind,
    pub site: usize,
    /// Absent in the outputs.
    pub statement: Option<*const Statement>,
}

pub struct Observation {
    pub name: String,
    pub value: f64,
    /// Of the outermost `simulate` or `forever`.
    pub step: Option<usize>,
}

/// One native run, on inputs drawn at random.
pub struct Native<'a> {
    rng: Rng,
    thresholds: &'a [f64],
    iterations: u32,
    step: Option<usize>,
    site: usize,
    statement: Option<*const Statement>,
    /// The inputs and the choices, in order.
    pub draws: Vec<f64>,
    pub observed: Vec<Observation>,
    pub faults: Vec<Fault>,
    pub has_panicked: bool,
    pub is_dropped: bool,
}

impl<'a> Native<'a> {
    pub fn new(seed: u64, thresholds: &'a [f64]) -> Self {
        Native {
            rng: Rng::with_seed(seed),
            thresholds,
            iterations: 0,
            step: None,
            site: 0,
            statement: None,
            draws: Vec::new(),
            observed: Vec::new(),
            faults: Vec::new(),
            has_panicked: false,
            is_dropped: false,
        }
    }

    fn draw(&mut self, format: Format, lo: f64, hi: f64) -> f64 {
        let share = self.rng.f64();
        let inside = lo.max(f64::MIN) * (1.0 - share) + hi.min(f64::MAX) * share;
        let special = match self.rng.u8(..12) {
            0 | 1 => lo,
            2 | 3 => hi,
            4 => self.rng.choice([0.0, 1.0, -1.0, inside.round(), inside * 1e-9]).unwrap(),
            5 => self.rng.choice(self.thresholds).map_or(inside, |&threshold| threshold),
            _ => inside,
        };
        let ulps = if self.rng.u8(..4) == 0 { self.rng.i32(-2..=2) } else { 0 };
        let wanted = format.step(format.nearest(special), ulps);
        let value = if wanted.is_nan() { lo } else { wanted.clamp(lo, hi) };
        // In an input's range, -0 lies below +0.
        let zero: f64 = if self.rng.bool() { 0.0 } else { -0.0 };
        let is_zero_inside = lo.total_cmp(&zero).is_le() && zero.total_cmp(&hi).is_le();
        let value = match value {
            0.0 if is_zero_inside => zero,
            0.0 => -zero,
            _ => value,
        };
        self.draws.push(value);
        value
    }

    /// After a panic the interpreter runs on, but nothing counts.
    fn fault(&mut self, kind: AlarmKind) {
        let fault = Fault { kind, site: self.site, statement: self.statement };
        if !self.has_panicked && !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }

    /// Absent after a panic.
    pub fn result(&self) -> Option<f64> {
        let name = output_name(0);
        self.observed.iter().find(|seen| seen.name == name).map(|seen| seen.value)
    }
}

impl Machine for Native<'_> {
    type Single = f32;
    type Double = f64;

    fn widen(value: f32) -> f64 {
        value.into()
    }

    fn narrow(value: f64) -> f32 {
        value as f32
    }

    fn single_input(&mut self, lo: f64, hi: f64) -> f32 {
        self.draw(Format::F32, lo, hi) as f32
    }

    fn double_input(&mut self, lo: f64, hi: f64) -> f64 {
        self.draw(Format::F64, lo, hi)
    }

    fn choose(&mut self) -> bool {
        self.rng.bool()
    }

    fn assume(&mut self, condition: bool) {
        self.is_dropped |= !condition && !self.has_panicked;
    }

    fn assert(&mut self, condition: bool) {
        if !condition {
            self.fault(AlarmKind::Panic);
            self.has_panicked = true;
        }
    }

    fn observe(&mut self, name: &str, value: f64) {
        if !self.has_panicked {
            self.observed.push(Observation { name: name.to_owned(), value, step: self.step });
        }
    }

    fn note_statement(&mut self, statement: Option<&Statement>) {
        self.statement = statement.map(std::ptr::from_ref);
    }

    fn note_site(&mut self, site: usize) {
        self.site = site;
    }

    fn note_operation<N: Number>(&mut self, operands: &[N], result: impl Number) {
        let is_finite = |value: Option<f64>| value.is_some_and(f64::is_finite);
        if !is_finite(result.native()) && operands.iter().all(|operand| is_finite(operand.native()))
        {
            self.fault(AlarmKind::Overflow);
        }
    }

    fn note_cast(&mut self, value: impl Number) {
        if !value.native().is_some_and(|value| (-128.0..=127.0).contains(&value.trunc())) {
            self.fault(AlarmKind::SaturatingCast);
        }
    }

    fn note_logarithm(&mut self, operand: impl Number) {
        self.note_operation(&[operand], Number::apply(Op::Ln, [operand; 3]));
    }

    fn admits_limits<N: Number>(&mut self, min: N, max: N) -> bool {
        self.assert(min <= max);
        min <= max
    }

    fn region(
        &mut self,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>) -> ControlFlow<(), bool>,
    ) -> Step {
        while body(self, state)? {
            self.iterations += 1;
            if self.iterations > MOST_ITERATIONS {
                self.assume(false);
                break;
            }
        }
        Step::Continue(())
    }

    fn steps(
        &mut self,
        count: Option<usize>,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>),
    ) {
        let most = self.rng.choice([2, 5, 20, 300]).unwrap();
        let outer = self.step;
        for step in 0..count.unwrap_or_else(|| self.rng.usize(..most)) {
            self.step = outer.or(Some(step));
            body(self, state);
        }
        self.step = outer;
    }
}

/// Runs inside an analysis.
pub struct Abstract;

impl Machine for Abstract {
    type Single = Quad<f32>;
    type Double = Quad<f64>;

    fn widen(value: Quad<f32>) -> Quad<f64> {
        value.into()
    }

    fn narrow(value: Quad<f64>) -> Quad<f32> {
        value.as_()
    }

    fn single_input(&mut self, lo: f64, hi: f64) -> Quad<f32> {
        qz::input("single", lo as f32..=hi as f32)
    }

    fn double_input(&mut self, lo: f64, hi: f64) -> Quad<f64> {
        qz::input("double", lo..=hi)
    }

    fn choose(&mut self) -> bool {
        qz::choose([false, true])
    }

    fn assume(&mut self, condition: bool) {
        qz::assume(condition);
    }

    fn assert(&mut self, condition: bool) {
        assert!(condition, "the program's own assertion");
    }

    fn observe(&mut self, name: &str, value: Quad<f64>) {
        qz::observe(name, value);
    }

    fn region(
        &mut self,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>) -> ControlFlow<(), bool>,
    ) -> Step {
        let mut region = Region::enter();
        while region.next::<()>(&mut [state]).is_none() {
            let flow = if body(self, state)? { Flow::Repeat } else { Flow::Leave(()) };
            if region.arrive(&mut [state], flow).is_some() {
                break;
            }
        }
        Step::Continue(())
    }

    fn steps(
        &mut self,
        count: Option<usize>,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>),
    ) {
        let step = |state: &mut State<Self>| body(&mut Abstract, state);
        *state = match count {
            Some(count) => qz::simulate(count, *state, step),
            None => qz::forever(*state, step),
        };
    }
}
