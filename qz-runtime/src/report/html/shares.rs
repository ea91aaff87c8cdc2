//! Which inputs and which lines an output's width comes from.

use plotters::prelude::*;

use super::canvas::{self, AFFINE, BOUNDS, FONT, GREY, HEADER, label};
use super::plot::{Plot, name_of};
use super::source::SourceFile;
use crate::analysis::Source;
use crate::record::{Focus, locate, source_file};

const MOST_BARS: usize = 8;
const ROW: i32 = 42;
/// The length of a share of 100%.
const FULL_BAR: f64 = 200.0;

pub(super) fn plot(output: &Focus, shares: &[(Source, f64)]) -> Option<Plot> {
    let shares = &shares[..shares.len().min(MOST_BARS)];
    let title = format!("Where the width of {} comes from", name_of(output));
    let legend = [("inputs", BOUNDS), ("rounding and approximation", AFFINE)];
    let height = HEADER + ROW as u32 * shares.len() as u32 + 12;
    canvas::draw(title, height, &legend, |area| {
        for ((source, share), top) in shares.iter().zip((8..).step_by(ROW as usize)) {
            let colour = if matches!(source, Source::Input(_)) { BOUNDS } else { AFFINE };
            let end = 76 + (share * FULL_BAR).ceil() as i32;
            let percent = match share * 100.0 {
                ..0.1 => "< 0.1%".to_owned(),
                percent => format!("{percent:.1}%"),
            };
            let (what, code) = describe(source);
            area.draw(&Text::new(percent, (12, top + 4), FONT))?;
            area.draw(&Rectangle::new([(76, top), (end, top + 20)], colour.filled()))?;
            area.draw(&Text::new(label(&what, 78), (290, top + 4), FONT))?;
            if let Some(code) = code {
                let style = ("monospace", 15).into_font().color(&GREY);
                area.draw(&Text::new(label(code.trim(), 70), (290, top + 22), style))?;
            }
        }
        Ok(())
    })
}

/// The source in words, and its line of code.
fn describe(source: &Source) -> (String, Option<String>) {
    let (what, place) = match source {
        Source::Input(name) => return (format!("input {name}"), None),
        Source::Other => return ("small errors from many lines".to_owned(), None),
        Source::Operation(place) => ("operation", place),
        Source::Join(place) => ("merging of paths", place),
        Source::Reduction(place) => ("earlier steps, condensed", place),
    };
    let file = SourceFile::find(source_file(place.file()));
    let code = file.and_then(|file| file.line(place.line()).map(str::to_owned));
    (format!("{what} at {}", locate(place)), code)
}
