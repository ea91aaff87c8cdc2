//! Reports and verdicts as text: a headline, then one labelled fact to a line.

use std::fmt::{self, Display, Formatter};

use crate::analysis::{
    Claim, Counterexample, DrawnValue, InputSummary, Report, Undecided, Values, Verdict,
};
use crate::record::{Alarm, AlarmKind, Focus};
use crate::semantics::Format;

/// Longer lists end in a count of the rest.
const MOST_LINES: usize = 12;
const MOST_VALUES: usize = 64;

/// Labelled lines, with the labels padded to one width.
#[derive(Default)]
pub(super) struct Facts(pub(super) Vec<(&'static str, String)>);

/// What a result says, for text and for a page.
pub(super) struct Summary {
    pub(super) headline: String,
    pub(super) facts: Facts,
}

impl Facts {
    fn add(&mut self, label: &'static str, text: impl Display) {
        self.0.push((label, text.to_string()));
    }

    fn add_all<T: Display>(&mut self, label: &'static str, lines: impl IntoIterator<Item = T>) {
        let mut lines = lines.into_iter();
        lines.by_ref().take(MOST_LINES).for_each(|line| self.add(label, line));
        if let more @ 1.. = lines.count() {
            self.add(label, format_args!("and {more} more"));
        }
    }

    /// The bounds, and all that qualifies them.
    fn add_bounds(&mut self, report: &Report) {
        let findings = &report.findings;
        match &report.claim {
            _ if findings.stop.is_some() => self.add("computed", "no bounds"),
            Some(Claim::Within(focus, _)) => self.add("computed", findings.values(focus)),
            Some(Claim::Safe) => {}
            None => {
                findings.result.iter().for_each(|values| self.add("result", values));
                let observed = findings.observed.iter();
                self.add_all(
                    "observed",
                    observed.map(|(name, values)| format!("{name} in {values}")),
                );
            }
        }
        self.add_notes(report);
    }

    pub(super) fn add_notes(&mut self, report: &Report) {
        self.add_all("model", &report.findings.models);
        self.add_all("assumed", &report.assumptions);
        let fallbacks = report.findings.fallbacks.iter();
        self.add_all("note", fallbacks.map(|why| format!("the SDP fell back to Fast: {why}")));
    }

    pub(super) fn add_search(&mut self, report: &Report) {
        if !report.attained.is_empty() {
            self.add(
                "reached",
                format_args!("{:?} to {:?}", report.attained.lo(), report.attained.hi()),
            );
        }
        self.add_all("alarm", report.alarms());
        if report.boxes > 1 {
            self.add("boxes", report.boxes);
        }
        self.add_comparisons(report);
    }

    fn add_comparisons(&mut self, report: &Report) {
        match report.compared_calls {
            0 => {}
            1 => self.add("twins", "1 call compared with its original"),
            calls => self.add("twins", format_args!("{calls} calls compared with their originals")),
        }
    }

    pub(super) fn add_stop(&mut self, report: &Report) {
        if let Some(explanation) = report.findings.stop.as_ref().or(report.shortfall.as_ref()) {
            self.add("stopped", &explanation.reason);
            self.add("try", &explanation.advice);
        }
    }

    fn under(self, word: &str, report: &Report) -> Summary {
        let headline = report.claim.iter().map(|claim| format!("{word}: {claim}")).collect();
        Summary { headline, facts: self }
    }
}

impl Display for Summary {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let facts = &self.facts.0;
        let width = facts.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        formatter.write_str(&self.headline)?;
        facts.iter().try_for_each(|(label, text)| write!(formatter, "\n  {label:width$}  {text}"))
    }
}

impl Display for Values {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match (self.range.is_empty(), self.may_be_nan) {
            (true, true) => formatter.write_str("NaN"),
            (_, false) => write!(formatter, "{}", self.range),
            (false, true) => write!(formatter, "{} or NaN", self.range),
        }
    }
}

impl Display for Claim {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Claim::Within(focus, range) = self else {
            return formatter.write_str("the code is safe for every input");
        };
        match focus {
            Focus::Result => formatter.write_str("the result")?,
            Focus::Observed(name) => write!(formatter, "`{name}`")?,
        }
        write!(formatter, " stays within {:?}..={:?}", range.lo(), range.hi())
    }
}

impl Display for AlarmKind {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            AlarmKind::DivisionByZero => "division by zero",
            AlarmKind::Domain => "argument outside the domain",
            AlarmKind::Overflow => "overflow",
            AlarmKind::SaturatingCast => "saturating cast",
            AlarmKind::Panic => "panic",
            AlarmKind::EndlessLoop => "loop that may not end",
        })
    }
}

impl Display for Alarm {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Alarm { kind, file, line, column, detail, operands } = self;
        write!(formatter, "{kind} at {file}:{line}:{column}")?;
        match kind {
            AlarmKind::EndlessLoop => {}
            AlarmKind::Panic => write!(formatter, ": {}", detail.replace('\n', ";"))?,
            _ => write!(formatter, ": `{detail}`")?,
        }
        for (at, range) in operands.iter().enumerate() {
            let lead = if at > 0 {
                " and"
            } else if *kind == AlarmKind::Panic {
                ", after deciding on"
            } else {
                " of"
            };
            match range.is_point() {
                true => write!(formatter, "{lead} {:?}", range.lo())?,
                false if range.is_empty() => write!(formatter, "{lead} NaN")?,
                false => write!(formatter, "{lead} {range}")?,
            }
        }
        Ok(())
    }
}

/// The range, without the name.
impl Display for InputSummary {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self.draws {
            1 => write!(formatter, "{}", self.range),
            draws => write!(formatter, "{}, drawn {draws} times", self.range),
        }
    }
}

impl Report {
    pub(super) fn headline(&self) -> &'static str {
        match (&self.findings.stop, self.findings.may_finish) {
            (Some(_), _) => "the analysis was cut short",
            (None, false) => "no execution reaches the end",
            (None, true) => "bounds for every input",
        }
    }

    fn summary(&self) -> Summary {
        let mut facts = Facts::default();
        facts.add_all("input", self.inputs.iter().map(|all| format!("{} in {all}", all.name)));
        facts.add_bounds(self);
        facts.add_search(self);
        facts.add_stop(self);
        Summary { headline: self.headline().to_owned(), facts }
    }
}

impl Counterexample {
    fn summary(&self) -> Summary {
        let mut facts = Facts::default();
        for draws in by_name(&self.draws) {
            let texts: Vec<String> =
                draws.iter().take(MOST_VALUES).map(|draw| draw.text()).collect();
            let values = match draws.len() {
                1 => texts.concat(),
                ..=MOST_VALUES => format!("[{}]", texts.join(", ")),
                count => format!("[{}, and {} more]", texts.join(", "), count - MOST_VALUES),
            };
            let label = if draws[0].format.is_some() { "input" } else { "choice" };
            facts.add(label, format_args!("{} = {values}", draws[0].name));
        }
        self.horizon.iter().for_each(|steps| facts.add("forever", format_args!("{steps} steps")));
        self.step.iter().for_each(|step| facts.add("at step", step));
        if let Some(value) = self.value {
            let is_single = self.draws.iter().any(|draw| draw.format == Some(Format::F32))
                && f64::from(value as f32) == value;
            let format = Some(if is_single { Format::F32 } else { Format::F64 });
            facts.add("gives", DrawnValue { name: String::new(), format, value }.text());
        }
        self.alarm.iter().for_each(|alarm| facts.add("fault", alarm));
        facts.add_all("caution", self.models.iter().map(|name| {
            format!("this run went through the model of `{name}`; the real function may not break the claim")
        }));
        facts.add_bounds(&self.report);
        facts.add_comparisons(&self.report);
        facts.under("refuted", &self.report)
    }
}

/// The draws of each name, in the order in which the names first occur.
fn by_name(draws: &[DrawnValue]) -> Vec<Vec<&DrawnValue>> {
    let mut groups: Vec<Vec<&DrawnValue>> = Vec::new();
    for draw in draws {
        match groups.iter_mut().find(|group| group[0].name == draw.name) {
            Some(group) => group.push(draw),
            None => groups.push(vec![draw]),
        }
    }
    groups
}

impl Undecided {
    fn summary(&self) -> Summary {
        let mut facts = Facts::default();
        facts.add("because", &self.explanation.reason);
        facts.add_bounds(&self.report);
        facts.add_search(&self.report);
        facts.add("try", &self.explanation.advice);
        facts.under("unknown", &self.report)
    }
}

impl Verdict {
    pub(super) fn summary(&self) -> Summary {
        match self {
            Verdict::Proved(report) => {
                let mut facts = Facts::default();
                facts.add_bounds(report);
                facts.add_search(report);
                facts.under("proved", report)
            }
            Verdict::Refuted(counterexample) => counterexample.summary(),
            Verdict::Unknown(undecided) => undecided.summary(),
        }
    }
}

macro_rules! display_summary {
    ($($Result:ty),*) => {$(
        impl Display for $Result {
            fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                self.summary().fmt(formatter)
            }
        }
    )*};
}

display_summary!(Report, Counterexample, Undecided, Verdict);
