//! A generated program, and how it is to be compiled.

use std::ops::Range;

/// Stands before each item that can be annotated.
pub const ITEM: char = '§';

/// Marks `text` as a part that [`Program::without_part`] may replace by `simpler`.
pub fn part(simpler: &str, text: &str) -> String {
    format!("⟨{simpler}⁞{text}⟩")
}

/// How a program gets its twin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    AttributeOnModule,
    AttributeOnItems,
    Included,
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub themes: Vec<&'static str>,
    /// A module with a function `run`, from two floats to an array. Its parts and items are marked.
    pub marked: String,
    pub routes: Vec<Route>,
    /// For rustc.
    pub flags: Vec<&'static str>,
}

impl Program {
    /// The source, with `attribute` on each item.
    pub fn text(&self, attribute: &str) -> String {
        let mut pieces = self.marked.split('⟨');
        let first = pieces.next();
        let rest = pieces.map(|piece| piece.split_once('⁞').expect("a part has two halves").1);
        first.into_iter().chain(rest).collect::<String>().replace('⟩', "").replace(ITEM, attribute)
    }

    /// Parts are numbered by where they begin, so each comes before those inside it.
    pub fn without_part(&self, number: usize) -> Option<Program> {
        let whole = self.extent_of_part(number)?;
        let simpler = self.marked[whole.clone()].split(['⟨', '⁞']).nth(1)?;
        let marked = [&self.marked[..whole.start], simpler, &self.marked[whole.end..]].concat();
        Some(Program { marked, ..self.clone() })
    }

    fn extent_of_part(&self, number: usize) -> Option<Range<usize>> {
        let (start, _) = self.marked.match_indices('⟨').nth(number)?;
        let (_, rest) = split_group(&self.marked[start..], '⟨', '⟩');
        Some(start..self.marked.len() - rest.len())
    }
}

/// What is inside the brackets with which `text` begins, and what follows them.
pub fn split_group(text: &str, open: char, close: char) -> (&str, &str) {
    let mut depth = 0;
    let is_end = |c: char| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    };
    let end = text.find(is_end).unwrap_or_else(|| panic!("no `{close}` in {text}"));
    (&text[open.len_utf8()..end], &text[end + close.len_utf8()..])
}
