//! Holds what qz says of a program against native runs of it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use qz::{
    Alarm, AlarmKind, Analysis, Domain, Interval, Limit, Projection, Quad, Report, Semantics,
};

use crate::interpret::{self, Machine, State, Variables, output_name};
use crate::machines::{Abstract, Fault, Native, Observation};
use crate::program::{Expr, Program, has_forever};
use crate::{places, print};

mod splits;

const SAMPLES: u64 = 40;

/// A function of the program's variables, and its twin.
pub type Compiled =
    (fn(Variables<f32, f64>) -> Variables<f32, f64>, fn(State<Abstract>) -> State<Abstract>);

/// What was wrong; or whether the check had anything to bite on.
pub type Outcome = Result<bool, String>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    /// One pass covers every run's values and faults.
    Bounds,
    /// The same after the first inputs have been assumed, at the very end, to be those of one run.
    /// The bounds then come from the forms at one point, which their ranges would hide.
    Pointwise,
    /// No claim that a run breaks is proved, no true one is refuted, and `tighten` loses no run.
    Verdicts,
    /// Under `Real`, the bounds meet those that plain intervals give for one run's inputs.
    Exact,
    /// `Bounds`, and then a short search, on a loop that observes a value at each step.
    Steps,
    /// Searches of hundreds of boxes lose no run.
    Deep,
    /// Searches that end at single floats agree with all runs of the program.
    Exhaustive,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub domain: Domain,
    pub projection: Projection,
    /// Small caps on symbols and on the quadratic block, which force reductions.
    pub caps: Option<(usize, usize)>,
}

impl Options {
    pub fn draw(rng: &mut Rng, domain: Domain) -> Self {
        let projection = match rng.u8(..8) {
            0 => Projection::Sdp,
            1 => Projection::MessineTouhami,
            _ => Projection::Fast,
        };
        let caps = (rng.u8(..3) == 0).then(|| (rng.usize(1..8), rng.usize(..4)));
        Options { domain, projection, caps }
    }
}

pub struct Subject<'a> {
    pub program: &'a Program,
    /// Stands in for the program's body, which begins on this line of `compiled.rs`.
    pub compiled: Option<(Compiled, usize)>,
    pub options: Options,
}

impl Subject<'_> {
    /// A panic in qz is a failure too.
    pub fn check(&self, check: Check) -> Outcome {
        let run = || {
            let samples = self.samples();
            match check {
                Check::Bounds => self.covers(&self.analysis(None).bounds(), &samples),
                Check::Pointwise => samples.iter().take(2).try_fold(false, |has_bitten, sample| {
                    let report = self.analysis(Some(&sample.draws)).bounds();
                    Ok(has_bitten | self.covers(&report, std::slice::from_ref(sample))?)
                }),
                Check::Verdicts => self.check_verdicts(&samples),
                Check::Exact => samples.first().map_or(Ok(false), |run| self.check_exact(run)),
                Check::Steps => {
                    let analysis = self.analysis(None);
                    let whole = analysis.bounds();
                    Ok(self.covers(&whole, &samples)?
                        && self.covers(&analysis.tighten(0.0), &samples)?
                        && samples
                            .iter()
                            .flat_map(|run| &run.observed)
                            .any(|seen| seen.step > Some(0)))
                }
                Check::Deep => splits::check_deep(self, &samples),
                Check::Exhaustive => splits::check_exhaustive(self),
            }
        };
        catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|payload| {
            let message = payload.downcast_ref::<String>().map(String::as_str);
            Err(format!("qz panicked: {:?}", message.or(payload.downcast_ref::<&str>().copied())))
        })
    }

    fn samples(&self) -> Vec<Native<'_>> {
        let run = |seed: u64| {
            let mut machine = Native::new(seed, &self.program.thresholds);
            let mut state = interpret::start(&mut machine, &self.program.start);
            let first = state;
            let _ = interpret::execute(&mut machine, &mut state, &self.program.body);
            if let Some(((original, _), _)) = self.compiled
                && !machine.has_panicked
                && !machine.is_dropped
            {
                state = original(first);
            }
            interpret::finish(&mut machine, &state, self.program);
            machine
        };
        let first = self.program.thresholds.iter().fold(0, |seed, value| seed ^ value.to_bits());
        (0..SAMPLES).map(|i| run(first.wrapping_add(i))).filter(|run| !run.is_dropped).collect()
    }

    /// With `pins`, the first inputs are assumed to have these values once the body has run.
    pub fn analysis<'a>(&'a self, pins: Option<&'a [f64]>) -> Analysis<'a> {
        let Options { domain, projection, caps } = self.options;
        let analysis = qz::analyze(move || {
            let first = interpret::start(&mut Abstract, &self.program.start);
            let mut state = first;
            match self.compiled {
                Some(((_, twin), _)) => state = twin(first),
                None => drop(interpret::execute(&mut Abstract, &mut state, &self.program.body)),
            }
            let mut pins = pins.unwrap_or_default().iter();
            let values = first.0.map(Abstract::widen).into_iter().chain(first.1);
            for (value, start) in values.zip(&self.program.start) {
                if let Expr::Input(..) = start
                    && let Some(&pin) = pins.next()
                {
                    qz::assume(value >= Quad::constant(pin) && value <= Quad::constant(pin));
                }
            }
            interpret::finish(&mut Abstract, &state, self.program)
        });
        let analysis = analysis
            .domain(domain)
            .projection(projection)
            .limit(Limit::Operations, 10_000)
            .limit(Limit::Iterations, 500)
            .limit(Limit::UndecidedIterations, 24)
            .max_boxes(12);
        match caps {
            Some((symbols, block)) => analysis.max_symbols(symbols).max_quadratic_symbols(block),
            None => analysis,
        }
    }

    fn check_verdicts(&self, samples: &[Native]) -> Outcome {
        let analysis = self.analysis(None);
        let whole = analysis.bounds();
        if !whole.is_complete() {
            return Ok(false);
        }
        let safety = analysis.check_safe();
        if safety.is_proved() && samples.iter().any(|run| !run.faults.is_empty()) {
            return Err("safety is proved, but a run has a fault".to_owned());
        }
        if safety.is_refuted() && whole.alarms().is_empty() {
            return Err(format!("one pass has no alarm, but {safety}"));
        }
        self.covers(&analysis.tighten(0.01), samples)?;

        let results = samples.iter().filter_map(Native::result);
        let (lo, hi) =
            (results.clone().fold(f64::NAN, f64::min), results.clone().fold(f64::NAN, f64::max));
        let mut false_claims = Vec::new();
        if lo < f64::INFINITY {
            false_claims.push(lo.next_up()..=f64::INFINITY);
        }
        if hi > f64::NEG_INFINITY {
            false_claims.push(f64::NEG_INFINITY..=hi.next_down());
        }
        if results.clone().any(f64::is_nan) || samples.iter().any(|run| run.has_panicked) {
            false_claims.push(f64::NEG_INFINITY..=f64::INFINITY);
        }
        if let Some(claim) =
            false_claims.iter().find(|&claim| analysis.check(claim.clone()).is_proved())
        {
            return Err(format!("{claim:?} is proved, but runs give {lo:?} to {hi:?}"));
        }
        let range = whole.range();
        if whole.alarms().is_empty() && !whole.may_be_nan() && !range.is_empty() {
            let verdict = analysis.check(range.lo()..=range.hi());
            if verdict.is_refuted() {
                return Err(format!("one pass gives {range:?}, but {verdict}"));
            }
        }
        Ok(!false_claims.is_empty())
    }

    /// For a program without effects, whose inputs are all drawn at the start.
    fn check_exact(&self, run: &Native) -> Outcome {
        let (mut program, mut draws) = (self.program.clone(), run.draws.iter());
        for start in program.start.iter_mut().filter(|start| matches!(start, Expr::Input(..))) {
            *start = Expr::Constant(*draws.next().expect("each input was drawn"));
        }
        let options = Options { domain: Domain::Interval, ..self.options };
        let at_point = Subject { program: &program, options, ..*self };
        let point = at_point.analysis(None).semantics(Semantics::Real).bounds();
        if !point.is_complete() || point.may_be_nan() || !point.alarms().is_empty() {
            return Ok(false);
        }
        for pins in [None, Some(&run.draws[..])] {
            let report = self.analysis(pins).semantics(Semantics::Real).bounds();
            for name in (0..program.outputs.len()).map(output_name) {
                let (exact, bounds) = (point.range_of(&name), report.range_of(&name));
                if exact.hi() < bounds.lo() || bounds.hi() < exact.lo() {
                    let draws = &run.draws;
                    return Err(format!(
                        "{name} is {exact:?} for {draws:?}, outside {bounds:?} (pins: {pins:?})"
                    ));
                }
            }
        }
        Ok(true)
    }

    /// The report holds each run's values, at their steps, and its faults, at their places.
    pub fn covers(&self, report: &Report, samples: &[Native]) -> Outcome {
        if !report.is_complete() {
            return Ok(false);
        }
        let may_stop_listing = has_forever(&self.program.body);
        let mut has_bitten = false;
        for Native { draws, observed, faults, .. } in samples {
            for fault in faults {
                let (file, line) = self.place_of(fault);
                let is_for_it = |alarm: &Alarm| {
                    class_of(alarm.kind()) == fault.kind
                        && alarm.file().ends_with(file)
                        && alarm.line() == line
                };
                if !report.alarms().iter().any(is_for_it) {
                    return Err(format!(
                        "no alarm of the class {:?} at {file}:{line}, for the inputs {draws:?}, in {report}",
                        fault.kind
                    ));
                }
            }
            for &Observation { ref name, value, step } in observed {
                let range: Interval = report.range_of(name);
                if !(if value.is_nan() { report.may_be_nan() } else { range.contains(value) }) {
                    return Err(format!("{name} is {value:?} for {draws:?}, outside {range:?}"));
                }
                has_bitten |= range.width() > 0.0 && range.width().is_finite();
                let Some(step) = step.filter(|_| !value.is_nan()) else { continue };
                let range = report.steps_of(name).get(step);
                if !range.map_or(may_stop_listing, |range| range.contains(value)) {
                    return Err(format!(
                        "{name} is {value:?} at step {step} for {draws:?}, outside {range:?}"
                    ));
                }
            }
        }
        Ok(has_bitten)
    }

    fn place_of(&self, fault: &Fault) -> (&'static str, u32) {
        match self.compiled.zip(fault.statement) {
            Some(((_, first_line), statement)) => {
                let before = print::lines_before(&self.program.body, statement);
                ("compiled.rs", (first_line + before.expect("it is in the body")) as u32)
            }
            None => (places::FILE, places::line_of(fault.site)),
        }
    }
}

/// An operation that can fail in several ways names only one of them.
fn class_of(kind: AlarmKind) -> AlarmKind {
    match kind {
        AlarmKind::DivisionByZero | AlarmKind::Domain => AlarmKind::Overflow,
        other => other,
    }
}
