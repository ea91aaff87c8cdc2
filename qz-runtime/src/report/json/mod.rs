//! Reports and verdicts through serde.
//!
//! The types here are the saved format, apart from the results' own so that those can change. A
//! saved file must open in every later release: a new field needs a default, and any other change a
//! new [`VERSION`] beside the old.

mod number;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::number::Number;
use crate::analysis::{
    Claim, Counterexample, DrawnValue, Explanation, Findings, InputSummary, Report, Undecided,
    Values, Verdict,
};
use crate::interval::Interval;
use crate::record::{Alarm, AlarmKind, Focus};
use crate::semantics::Format;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    /// Absent for a plain report.
    verdict: Option<SavedVerdict>,
    claim: Option<SavedClaim>,
    inputs: Vec<SavedInput>,
    result: Option<SavedValues>,
    observed: Vec<SavedObserved>,
    alarms: Vec<SavedAlarm>,
    models: Vec<String>,
    sdp_fallbacks: Vec<String>,
    may_finish: bool,
    attained: Interval,
    boxes: u64,
    #[serde(default)]
    compared_calls: u64,
    #[serde(default)]
    assumptions: Vec<String>,
    cut_short: Option<SavedExplanation>,
    shortfall: Option<SavedExplanation>,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        version => Err(D::Error::custom(format_args!(
            "the report has format version {version}, and this release of qz reads {VERSION}"
        ))),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum SavedVerdict {
    Proved,
    Refuted {
        draws: Vec<SavedDraw>,
        value: Option<Number>,
        alarm: Option<SavedAlarm>,
        step: Option<usize>,
        #[serde(default)]
        forever_steps: Option<usize>,
        #[serde(default)]
        models: Vec<String>,
    },
    Unknown(SavedExplanation),
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum SavedClaim {
    Within { observed: Option<String>, range: Interval },
    Safe,
}

#[derive(Serialize, Deserialize)]
struct SavedObserved {
    name: String,
    values: SavedValues,
}

#[derive(Serialize, Deserialize)]
struct SavedDraw {
    name: String,
    kind: SavedDrawKind,
    value: Number,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SavedDrawKind {
    F32,
    F64,
    Choice,
}

/// A saved type with the same fields or variants as the result's own, and conversions both ways.
macro_rules! mirror {
    (struct $Saved:ident = $Own:ident { $($field:ident: $Type:ty),* }) => {
        #[derive(Serialize, Deserialize)]
        struct $Saved { $($field: $Type),* }

        mirror!(@from $Own, $Saved, |own| Self { $($field: own.$field.into()),* });
        mirror!(@from $Saved, $Own, |saved| Self { $($field: saved.$field.into()),* });
    };
    (enum $Saved:ident = $Own:ident { $($Variant:ident),* }) => {
        #[derive(Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        enum $Saved { $($Variant),* }

        mirror!(@from $Own, $Saved, |own| match own { $($Own::$Variant => Self::$Variant),* });
        mirror!(@from $Saved, $Own, |saved| match saved { $($Saved::$Variant => Self::$Variant),* });
    };
    (@from $Source:ident, $Target:ident, |$value:ident| $convert:expr) => {
        impl From<$Source> for $Target {
            fn from($value: $Source) -> Self {
                $convert
            }
        }
    };
}

mirror!(struct SavedInput = InputSummary { name: String, range: Interval, draws: usize });
mirror!(struct SavedValues = Values { range: Interval, may_be_nan: bool, steps: Vec<Interval> });
mirror!(struct SavedExplanation = Explanation { reason: String, advice: String });
mirror!(struct SavedAlarm = Alarm {
    kind: SavedAlarmKind, file: String, line: u32, column: u32, detail: String,
    operands: Vec<Interval>
});
mirror!(enum SavedAlarmKind = AlarmKind {
    DivisionByZero, Domain, Overflow, SaturatingCast, Panic, EndlessLoop
});

mirror!(@from Claim, SavedClaim, |claim| match claim {
    Claim::Within(Focus::Result, range) => Self::Within { observed: None, range },
    Claim::Within(Focus::Observed(name), range) => Self::Within { observed: Some(name), range },
    Claim::Safe => Self::Safe,
});
mirror!(@from SavedClaim, Claim, |claim| match claim {
    SavedClaim::Within { observed, range } => {
        Self::Within(observed.map_or(Focus::Result, Focus::Observed), range)
    }
    SavedClaim::Safe => Self::Safe,
});

mirror!(@from DrawnValue, SavedDraw, |draw| {
    let kind = match draw.format {
        Some(Format::F32) => SavedDrawKind::F32,
        Some(Format::F64) => SavedDrawKind::F64,
        None => SavedDrawKind::Choice,
    };
    Self { name: draw.name, kind, value: Number(draw.value) }
});
mirror!(@from SavedDraw, DrawnValue, |draw| {
    let format = match draw.kind {
        SavedDrawKind::F32 => Some(Format::F32),
        SavedDrawKind::F64 => Some(Format::F64),
        SavedDrawKind::Choice => None,
    };
    Self { name: draw.name, format, value: draw.value.0 }
});

fn each<T, U: From<T>>(items: Vec<T>) -> Vec<U> {
    items.into_iter().map(U::from).collect()
}

impl Document {
    fn new(report: &Report, verdict: Option<SavedVerdict>) -> Self {
        let findings = report.findings.clone();
        let observed = findings.observed.into_iter();
        // What a pass had found when it was cut short bounds nothing, so no reader may see it.
        let values = |own: Values| if report.is_complete() { own } else { Values::ANY }.into();
        Document {
            version: VERSION,
            verdict,
            claim: report.claim.clone().map(Into::into),
            inputs: each(report.inputs.clone()),
            result: findings.result.map(values),
            observed: observed
                .map(|(name, own)| SavedObserved { name, values: values(own) })
                .collect(),
            alarms: each(findings.alarms),
            models: findings.models,
            sdp_fallbacks: findings.fallbacks,
            may_finish: findings.may_finish,
            attained: report.attained,
            boxes: report.boxes,
            compared_calls: report.compared_calls,
            assumptions: report.assumptions.clone(),
            cut_short: findings.stop.map(Into::into),
            shortfall: report.shortfall.clone().map(Into::into),
        }
    }

    fn into_report(self) -> Report {
        let observed = self.observed.into_iter();
        Report {
            findings: Findings {
                result: self.result.map(Into::into),
                observed: observed.map(|saved| (saved.name, saved.values.into())).collect(),
                alarms: each(self.alarms),
                models: self.models,
                fallbacks: self.sdp_fallbacks,
                may_finish: self.may_finish,
                stop: self.cut_short.map(Into::into),
            },
            inputs: each(self.inputs),
            claim: self.claim.map(Into::into),
            attained: self.attained,
            boxes: self.boxes,
            compared_calls: self.compared_calls,
            assumptions: self.assumptions,
            shortfall: self.shortfall.map(Into::into),
            #[cfg(feature = "plots")]
            illustrations: None,
        }
    }
}

/// A versioned document, which every later release reads. Illustrations are not saved.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Document::new(self, None).serialize(serializer)
    }
}

/// Also reads the report of a saved [`Verdict`].
impl<'de> Deserialize<'de> for Report {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Document::deserialize(deserializer).map(Document::into_report)
    }
}

/// The document of its [`Report`], with the verdict in it.
impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let verdict = match self {
            Verdict::Proved(_) => SavedVerdict::Proved,
            Verdict::Refuted(run) => SavedVerdict::Refuted {
                draws: each(run.draws.clone()),
                value: run.value.map(Number),
                alarm: run.alarm.clone().map(Into::into),
                step: run.step,
                forever_steps: run.horizon,
                models: run.models.clone(),
            },
            Verdict::Unknown(why) => SavedVerdict::Unknown(why.explanation.clone().into()),
        };
        Document::new(self.report(), Some(verdict)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Verdict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut document = Document::deserialize(deserializer)?;
        let verdict = document.verdict.take().filter(|_| document.claim.is_some());
        let report = document.into_report();
        Ok(match verdict {
            Some(SavedVerdict::Proved) => Verdict::Proved(report),
            Some(SavedVerdict::Refuted {
                draws,
                value,
                alarm,
                step,
                forever_steps: horizon,
                models,
            }) => {
                let (value, alarm) = (value.map(|value| value.0), alarm.map(Into::into));
                Verdict::Refuted(Counterexample {
                    draws: each(draws),
                    value,
                    alarm,
                    step,
                    horizon,
                    models,
                    report,
                })
            }
            Some(SavedVerdict::Unknown(why)) => {
                Verdict::Unknown(Undecided { report, explanation: why.into() })
            }
            None => return Err(D::Error::custom("this is a report with no verdict on a claim")),
        })
    }
}
