//! Why there is no answer, and what to try.

use super::DrawnValue;
use crate::record::{Escape, Limit, Obstacle, Stop, Unrepeated, locate};
use crate::twin::Mismatch;

/// Longer lists of inputs end in a count of the rest.
const MOST_DRAWS: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Explanation {
    pub(crate) reason: String,
    pub(crate) advice: String,
}

impl Explanation {
    pub(super) fn new(reason: impl Into<String>, advice: impl Into<String>) -> Self {
        Explanation { reason: reason.into(), advice: advice.into() }
    }

    pub(super) fn of_stop(stop: &Stop) -> Self {
        match stop {
            Stop::Limit { limit, value, place } => {
                let (excess, remedy) = describe(*limit, *value);
                Explanation::new(
                    format!("a limit was hit at {}: {excess}", locate(place)),
                    format!("{remedy}, or raise the limit with `.limit(Limit::{limit:?}, ..)`"),
                )
            }
            Stop::OutOfTime => Self::out_of("time", "max_time"),
            Stop::Refused { what, place } => Explanation::new(
                format!("{what} needs a single float but was given a range, at {}", locate(place)),
                "give the function that does this a model, or keep it out of the analysis",
            ),
            Stop::Ties(place) => Explanation::new(
                format!(
                    "the unstable sort at {} may order ties otherwise in the twin, whose elements \
                     have another size",
                    locate(place)
                ),
                "use a stable sort, break the ties, or give the function a model",
            ),
            Stop::LayoutRead(place) => Explanation::new(
                format!(
                    "the call at {} reads how a sequence lies in memory, which makes too many states",
                    locate(place)
                ),
                "use `len` or `iter` in its place, or keep the elements in an array",
            ),
            Stop::ModelMissed { function, place } => Explanation::new(
                format!(
                    "the model of `{function}` cannot be applied at {}, where the receiver is a \
                     type parameter or a trait object",
                    locate(place)
                ),
                "put `#[abstract_eval(model = ..)]` on the method itself, or list the model only on \
                 the functions that name the type",
            ),
            Stop::NoInvariant { obstacle, place } => Self::no_invariant(obstacle, &locate(place)),
            Stop::Misuse(message) => Explanation::new(message, "correct the test"),
        }
    }

    fn no_invariant(obstacle: &Obstacle, place: &str) -> Self {
        const OWN: &str = "give the invariant that you know with `forever_keeping`";
        let none = |cause: &str| format!("`forever` at {place} found no invariant: {cause}");
        let given = format!("the invariant of `forever_keeping` at {place}");
        match obstacle {
            Obstacle::Growth(name) => Explanation::new(
                none(&format!("`{name}` keeps growing")),
                format!(
                    "limit that state if it is unbounded; if it is not, {OWN}, or bound a number of \
                     steps with `simulate`"
                ),
            ),
            Obstacle::DiscreteStates(count) => Explanation::new(
                none(&format!("the loop reaches more than {count} discrete states")),
                "keep a counter that never stops out of the state; for one that does, raise \
                 `.limit(Limit::States, ..)`",
            ),
            Obstacle::NoneFits => Explanation::new(
                none("the states settle, but steps leave every set that was tried round them"),
                format!("{OWN}, or bound a number of steps with `simulate`"),
            ),
            Obstacle::NotAtStart(state) => Explanation::new(
                format!("{given} may not hold at the start, where {state}"),
                "widen the invariant to hold the start, or take the first steps with `simulate`",
            ),
            Obstacle::Left(Escape { state, inputs, is_certain }) => {
                let leaves = if *is_certain { "leaves" } else { "may leave" };
                let with = if inputs.is_empty() { "" } else { ", with " };
                Explanation::new(
                    format!("a step {leaves} {given}, from {state}{with}{inputs}"),
                    "if that state cannot be reached, make the invariant exclude it; otherwise \
                     widen the invariant until every step at its edge moves inwards",
                )
            }
            Obstacle::Undecided(states) => Explanation::new(
                format!("{given} was neither proved nor broken, round {states}"),
                "leave the invariant more margin there, so that steps move inwards by more than \
                 their rounding",
            ),
        }
    }

    pub(super) fn out_of(budget: &str, setting: &str) -> Self {
        Explanation::new(
            format!("the budget of {budget} ran out"),
            format!("leave the claim more margin, narrow the inputs, or raise `.{setting}(..)`"),
        )
    }

    pub(super) fn cannot_split() -> Self {
        Explanation::new(
            "no input is left that splitting could narrow",
            "leave the claim more margin, raise `.max_symbols(..)`, or use `Semantics::Real` to see \
             whether rounding is the cause",
        )
    }

    /// The same reason, where no margin could help.
    pub(super) fn with_advice(self, advice: &str) -> Self {
        Explanation::new(self.reason, advice)
    }

    /// `wanted` is what else the execution had to do, as in " and observes `y`".
    pub(super) fn no_survivor(is_certain: bool, wanted: &str) -> Self {
        let reason = match is_certain {
            true => format!("no execution survives `assume`{wanted}, so there is nothing to prove"),
            false => format!(
                "no execution that survives `assume`{wanted} was found, so the claim may be empty"
            ),
        };
        Explanation::new(reason, "check the assumptions against the ranges of the inputs")
    }

    /// A concrete run, on these draws, hit a limit.
    pub(super) fn stuck_run(stop: &Stop, draws: &[DrawnValue]) -> Self {
        let Explanation { reason, advice } = Self::of_stop(stop);
        Explanation::new(reason + &with_draws(draws), advice)
    }

    pub(super) fn wrong_twin(mismatch: &Mismatch) -> Self {
        let Mismatch { function, arguments, part, original, twin } = mismatch;
        let with = if arguments.is_empty() { "" } else { ", with " };
        Explanation::new(
            format!(
                "the twin of `{function}` differs from its original{with}{arguments}: {part} is \
                 {original} in the original and {twin} in the twin"
            ),
            "look in that function, and in those it calls, for a name, macro or `cfg` that qz may \
             have misread, or for state outside its arguments; write that part plainly, or give it \
             a model",
        )
    }

    pub(super) fn unrepeated_step(unrepeated: &Unrepeated, draws: &[DrawnValue]) -> Self {
        let Unrepeated { place, after, difference } = unrepeated;
        Explanation::new(
            format!(
                "the step of the loop at {} depends on something outside its state: taken twice from \
                 one state, after {after} steps, {difference}{}",
                locate(place),
                with_draws(draws)
            ),
            HIDDEN_STATE,
        )
    }
}

pub(super) const HIDDEN_STATE: &str = "look for state that merged paths share, such as a `Cell`, an atomic or \
    a static, and move it into the state of the loop or into a `&mut` argument";

pub(super) fn with_draws(draws: &[DrawnValue]) -> String {
    let shown =
        draws.iter().take(MOST_DRAWS).map(|draw| format!("{} = {}", draw.name, draw.text()));
    match (shown.collect::<Vec<_>>().join(", "), draws.len()) {
        (_, 0) => String::new(),
        (shown, ..=MOST_DRAWS) => format!(", with {shown}"),
        (shown, _) => format!(", with {shown} and more"),
    }
}

/// What exceeded the limit, and how to need less.
fn describe(limit: Limit, value: u64) -> (String, &'static str) {
    const MERGE: &str = "annotate the code or step it with `simulate`, so that paths merge";
    const LOOP: &str = "check that the loop ends for every input";
    match limit {
        Limit::Paths => (format!("more than {value} paths"), MERGE),
        Limit::Iterations => (format!("the loop ran more than {value} iterations"), LOOP),
        Limit::UndecidedIterations => {
            (format!("a loop left more than {value} comparisons undecided"), LOOP)
        }
        Limit::States => (
            format!("the loop has more than {value} discrete states at once"),
            "keep fewer counters and flags in its state",
        ),
        Limit::Values => (
            format!("more than {value} discrete values"),
            "narrow the range that is cast or chosen",
        ),
        Limit::Depth => (
            format!("calls nest more than {value} deep"),
            "check that the recursion ends for every input",
        ),
        Limit::Operations => (
            format!("more than {value} operations"),
            "check that every loop ends, and take fewer steps",
        ),
        Limit::Memory => (format!("more than {value} bytes of values"), MERGE),
    }
}
