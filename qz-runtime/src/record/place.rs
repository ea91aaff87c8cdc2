//! Places in the user's source.

use std::panic::Location;

pub(crate) type Place = &'static Location<'static>;

/// The user's own file. Twins of an included file are compiled from a copy with the same lines,
/// whose path ends in the original's, after one of these folders.
pub(crate) fn source_file(file: &str) -> &str {
    let mut separators = file.match_indices(std::path::is_separator).map(|(position, _)| position);
    let original = separators.find_map(|end| {
        let folder = file[..end].rsplit(std::path::is_separator).next()?;
        match folder {
            "qz-included-root" => Some(&file[end..]),
            "qz-included" => Some(&file[end + 1..]),
            _ => None,
        }
    });
    original.unwrap_or(file)
}

/// `file:line:column`, as the user knows it.
pub(crate) fn locate(place: Place) -> String {
    format!("{}:{}:{}", source_file(place.file()), place.line(), place.column())
}
