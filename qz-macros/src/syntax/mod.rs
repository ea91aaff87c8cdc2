//! Helpers over tokens and syntax trees. They know nothing of the crate or its build.

mod conventions;
mod literals;
mod paths;
mod tokens;
mod trees;

pub(crate) use self::conventions::{is_capitalised, is_screaming};
pub(crate) use self::literals::{float_literal, is_float_literal, is_literal_table, literal};
pub(crate) use self::paths::{
    arguments, ident, imports, last_name, path_of, path_span, rooted_segments, segments,
    sibling_twin, spelled, split, twin_ident, twin_name, with_arguments,
};
pub(crate) use self::tokens::{
    any_token, measures, mentions, reparse, respan, same_text, show_groups, substitute,
    with_content, words,
};
pub(crate) use self::trees::{bare, bare_type, never_returns, parameter_names, type_is, type_path};
