//! Holds a twin against its natively compiled original. Each generated program links to this file.

use qz::{Analysis, Limit, Quad, Verdict, analyze, assume, input, observe};

pub type Original<'a> = &'a dyn Fn(f32, f32) -> Vec<f32>;
pub type Twin<'a> = &'a (dyn Fn(Quad<f32>, Quad<f32>) -> Vec<Quad<f32>> + Sync);
type Point = [f32; 2];

/// The inputs lie within this of zero.
const REACH: f32 = 2.0;
const SAMPLES: usize = 64;
/// The words with which qz says that it ran out of something, which is no fault.
const EXCUSES: [&str; 3] = ["Limit::", "max_boxes", "max_time"];

/// How many analyses were held against native runs, and how many reached a limit instead.
#[derive(Debug, Default)]
pub struct Tally {
    pub checked: u32,
    pub limited: u32,
}

/// The `main` of a generated program. A failure begins with its kind and a colon.
pub fn report(seed: u64, original: Original<'_>, twin: Twin<'_>) {
    match judge(seed, original, twin) {
        Ok(Tally { checked, limited }) => println!("{checked} {limited}"),
        Err(failure) => println!("{failure}"),
    }
}

pub fn judge(seed: u64, original: Original<'_>, twin: Twin<'_>) -> Result<Tally, String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    // Branches change at multiples of a quarter.
    let mut coordinate = || match rng.bool() {
        true => REACH * (2.0 * rng.f32() - 1.0),
        false => REACH * f32::from(rng.i8(-8..=8)) / 8.0,
    };
    let points: Vec<Point> = (0..SAMPLES).map(|_| [coordinate(), coordinate()]).collect();
    let mut judge = Judge { original, twin, tally: Tally::default() };
    points.iter().try_for_each(|&point| judge.compare_on_constants(point))?;

    let whole = [[-REACH; 2], [REACH; 2]];
    if judge.check_box(whole, None, &points)? {
        // Wide ranges hide much. These passes merge the same paths, and then keep a single run.
        for &point in &points[..2] {
            judge.check_box(whole, Some(point), &[point])?;
        }
    }
    for (&point, radius) in points.iter().zip([0.5, 0.1, 0.01, 0.0]) {
        let [lo, hi] = [-radius, radius].map(|offset| point.map(|middle| middle + offset));
        judge.check_box([lo, hi], None, &[lo, hi, [lo[0], hi[1]], [hi[0], lo[1]]])?;
    }
    Ok(judge.tally)
}

struct Judge<'a> {
    original: Original<'a>,
    twin: Twin<'a>,
    tally: Tally,
}

impl<'a> Judge<'a> {
    fn compare_on_constants(&self, [x, y]: Point) -> Result<(), String> {
        let expected: Vec<_> = (self.original)(x, y).into_iter().map(Some).collect();
        let found = (self.twin)(Quad::constant(x), Quad::constant(y));
        let found: Vec<_> = found.into_iter().map(|value| value.as_constant()).collect();
        // Every NaN prints the same, and no two other floats do.
        if format!("{found:?}") == format!("{expected:?}") {
            return Ok(());
        }
        Err(format!("differs on constants: {found:?} for {expected:?} at {x:?}, {y:?}"))
    }

    fn analysis(&self, [lo, hi]: [Point; 2], pin: Option<Point>) -> Analysis<'a> {
        let twin = self.twin;
        let analysis = analyze(move || {
            let inputs = [input("x", lo[0]..=hi[0]), input("y", lo[1]..=hi[1])];
            let results = twin(inputs[0], inputs[1]);
            for (value, pin) in inputs.into_iter().zip(pin.into_iter().flatten()) {
                assume(value >= Quad::constant(pin) && value <= Quad::constant(pin));
            }
            for (at, result) in results.into_iter().enumerate() {
                observe(at.to_string(), result);
            }
        });
        analysis.limit(Limit::Paths, 2000).limit(Limit::Operations, 100_000).max_boxes(3)
    }

    /// False if the pass reached a limit.
    fn check_box(
        &mut self,
        ends: [Point; 2],
        pin: Option<Point>,
        points: &[Point],
    ) -> Result<bool, String> {
        let analysis = self.analysis(ends, pin);
        let (report, place) = (analysis.bounds(), format!("over {ends:?}, pinned to {pin:?}"));
        if !report.is_complete() {
            self.excuse(&report.to_string(), &place)?;
            return Ok(false);
        }
        let runs: Vec<_> = points.iter().map(|&[x, y]| (self.original)(x, y)).collect();
        for (run, point) in runs.iter().zip(points) {
            for (at, &value) in run.iter().enumerate() {
                let range = report.range_of(&at.to_string());
                if !(range.contains(value.into()) || value.is_nan() && report.may_be_nan()) {
                    return Err(format!(
                        "range misses a run: result {at} is {value:?} at {point:?}, outside {range:?} {place}"
                    ));
                }
            }
        }
        self.tally.checked += 1;
        if pin.is_none() {
            let at = self.tally.checked as usize % runs[0].len();
            let highest = runs.iter().map(|run| f64::from(run[at])).fold(f64::MIN, f64::max);
            self.check_claims(&analysis, &at.to_string(), highest, &place)?;
        }
        Ok(true)
    }

    /// Some run gives `reached`, and none panics or gives NaN.
    fn check_claims(
        &mut self,
        analysis: &Analysis<'_>,
        name: &str,
        reached: f64,
        place: &str,
    ) -> Result<(), String> {
        if analysis.check_observed(name, f64::NEG_INFINITY..=reached.next_down()).is_proved() {
            return Err(format!("false claim proved: result {name} reaches {reached:?} {place}"));
        }
        match analysis.check_observed(name, f64::NEG_INFINITY..=f64::INFINITY) {
            Verdict::Proved(_) => self.tally.checked += 1,
            Verdict::Unknown(undecided) => self.excuse(&undecided.to_string(), place)?,
            verdict => return Err(format!("true claim refuted: {place}, {verdict}")),
        }
        Ok(())
    }

    /// These programs are all supported, so any other cause is a wrong twin that qz itself noticed.
    fn excuse(&mut self, reason: &str, place: &str) -> Result<(), String> {
        self.tally.limited += 1;
        let is_excused = EXCUSES.iter().any(|excuse| reason.contains(excuse));
        if is_excused { Ok(()) } else { Err(format!("unknown: {place}, {reason}")) }
    }
}
