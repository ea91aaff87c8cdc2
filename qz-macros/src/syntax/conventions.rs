//! Rust's naming conventions, for a name that the index does not know.
//!
//! They only choose between translations, and the compiler rejects the wrong one.

pub(crate) fn is_capitalised(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

pub(crate) fn is_screaming(name: &str) -> bool {
    is_capitalised(name) && !name.contains(char::is_lowercase)
}
