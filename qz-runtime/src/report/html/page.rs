//! The page. Every piece of text goes through [`escape`].

use std::fmt::Display;

use super::plot::name_of;
use super::source::SourceFile;
use crate::analysis::{Report, Verdict};
use crate::record::{Alarm, Focus};
use crate::report::text::{Facts, Summary};

/// Lines quoted on each side of an alarm's.
const CONTEXT: u32 = 2;
/// Longer lists end in a count of the rest.
const MOST_ROWS: usize = 200;

pub(super) fn of_report(report: &Report) -> String {
    let mut facts = Facts::default();
    facts.add_notes(report);
    facts.add_search(report);
    facts.add_stop(report);
    page("bounds", &Summary { headline: report.headline().to_owned(), facts }, report)
}

pub(super) fn of_verdict(verdict: &Verdict) -> String {
    let class = match verdict {
        Verdict::Proved(_) => "proved",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unknown(_) => "unknown",
    };
    page(class, &verdict.summary(), verdict.report())
}

fn page(class: &str, summary: &Summary, report: &Report) -> String {
    let (headline, style) = (escape(&summary.headline), include_str!("page.css"));
    // Alarms have a section of their own.
    let facts = table(summary.facts.0.iter().filter(|(label, _)| *label != "alarm").cloned());
    let inputs = table(report.inputs.iter().map(|input| (&input.name, input)));
    let findings = &report.findings;
    let observed = findings.observed.iter().map(|(name, _)| Focus::Observed(name.clone()));
    let outputs: Vec<Focus> =
        findings.result.iter().map(|_| Focus::Result).chain(observed).collect();
    let ranges = table(outputs.iter().map(|output| (name_of(output), findings.values(output))));
    let alarms: String = findings.alarms.iter().map(alarm).collect();
    let plots: String = (report.plots().iter())
        .map(|plot| {
            format!("<figure aria-label=\"{}\">{}</figure>\n", escape(&plot.title), plot.svg)
        })
        .collect();

    let sections = [
        ("Inputs", inputs),
        ("Ranges", ranges),
        ("Faults not ruled out", alarms),
        ("Plots", plots),
    ];
    let sections: String = (sections.iter().filter(|(_, content)| !content.is_empty()))
        .map(|(heading, content)| format!("<h2>{heading}</h2>\n{content}"))
        .collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>qz: {headline}</title>\n<style>\n{style}</style>\n\
         <h1 class=\"{class}\">{headline}</h1>\n{facts}{sections}</html>\n"
    )
}

/// Empty if there are no rows.
fn table(mut rows: impl Iterator<Item = (impl Display, impl Display)>) -> String {
    let mut html: String = (rows.by_ref().take(MOST_ROWS))
        .map(|(name, value)| {
            format!("<tr><th>{}</th><td>{}</td></tr>\n", escape(name), escape(value))
        })
        .collect();
    if let more @ 1.. = rows.count() {
        html += &format!("<tr><th></th><td>and {more} more</td></tr>\n");
    }
    if html.is_empty() { html } else { format!("<table>\n{html}</table>\n") }
}

fn alarm(alarm: &Alarm) -> String {
    let file = SourceFile::find(alarm.file());
    let numbers = alarm.line().saturating_sub(CONTEXT)..=alarm.line().saturating_add(CONTEXT);
    let lines = numbers.filter_map(|number| {
        let line = escape(format_args!("{number:4}  {}", file.as_ref()?.line(number)?));
        Some(if number == alarm.line() { format!("<mark>{line}</mark>\n") } else { line + "\n" })
    });
    let code: String = lines.collect();
    let quote = if code.is_empty() { code } else { format!("<pre>{code}</pre>\n") };
    format!("<p>{}</p>\n{quote}", escape(alarm))
}

/// Makes text safe in an element and in a double-quoted attribute.
fn escape(text: impl Display) -> String {
    let text = text.to_string().replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
