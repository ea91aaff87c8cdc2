//! The rules that the two crates keep. Each returns its breaches.

use crate::imports::Imports;
use crate::methods;
use crate::tree::{Sources, Tree};

/// Each uses only those before it.
pub const RUNTIME_LAYERS: &[&str] = &[
    "interval",
    "semantics",
    "form",
    "projection",
    "zonotope",
    "path",
    "record",
    "explore",
    "loops",
    "scalar",
    "twin",
    "analysis",
    "report",
];

/// Likewise.
pub const MACRO_STAGES: &[&str] =
    &["known", "syntax", "macro_rules", "read", "resolve", "validate", "expand", "entry"];

const MOST_FILES_WITH_METHODS: usize = 8;

/// They have the many methods and traits of numbers.
const PUBLIC_VALUE_TYPES: &[&str] = &["Quad", "Interval", "QuadForm", "QuadZonotope", "Expression"];

pub fn scattered_types(sources: &Sources) -> Vec<String> {
    methods::scattered(&Tree::new(sources), MOST_FILES_WITH_METHODS, PUBLIC_VALUE_TYPES)
}

pub fn import_cycles(sources: &Sources) -> Vec<String> {
    Imports::used(&Tree::new(sources)).cycles()
}

pub fn imports_against_order(sources: &Sources, layers: &[&str]) -> Vec<String> {
    Imports::used_or_exported(&Tree::new(sources)).against_order(layers)
}

pub fn plots_switches_below_analysis(sources: &Sources) -> Vec<String> {
    let may_switch =
        |file: &str| ["analysis/", "report/", "lib.rs"].iter().any(|top| file.starts_with(top));
    let switches = |text: &str| text.replace(char::is_whitespace, "").contains("feature=\"plots\"");
    let files = sources.iter().filter(|(file, text)| !may_switch(file) && switches(text));
    files.map(|(file, _)| file.clone()).collect()
}
