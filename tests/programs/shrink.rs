//! Makes a failing program small.

use crate::program::{Program, Route};
use crate::workshop::{Failure, Workshop};

/// What tells one failure from another: its kind, and the code of a compiler's first error.
pub fn kind_of(failure: &str) -> String {
    let (kind, rest) = failure.split_once(':').unwrap_or((failure, ""));
    let error = rest.split_once("error").and_then(|(_, error)| error.split_once(':'));
    format!("{kind}{}", error.filter(|_| kind == "does not compile").map_or("", |(code, _)| code))
}

/// Leaves out parts for as long as the program fails in the same way.
pub fn shrink(
    workshop: &Workshop,
    program: &Program,
    route: Route,
    failure: Failure,
) -> (Program, Failure) {
    let mut smallest = (Program { routes: vec![route], ..program.clone() }, failure);
    loop {
        let (before, mut number) = (smallest.0.marked.len(), 0);
        while let Some(simpler) = smallest.0.without_part(number) {
            let outcome =
                workshop.is_valid(&simpler).then(|| workshop.try_out(&simpler).remove(0).1);
            match outcome {
                Some(Err(failure)) if kind_of(&failure) == kind_of(&smallest.1) => {
                    smallest = (simpler, failure)
                }
                _ => number += 1,
            }
        }
        if smallest.0.marked.len() == before {
            return smallest;
        }
    }
}
