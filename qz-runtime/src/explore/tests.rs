//! Passes over closures that call the entry points directly, with no scalar or loop above them.

use std::cell::RefCell;

use super::*;
use crate::path::Value;
use crate::record::{Limit, Record, Stop};
use crate::semantics::{Comparison, Format};

fn is_negative(value: Value) -> bool {
    compare(Comparison::Less, Format::F64, value, Value::Constant(0.0))
}

/// The signs that the paths of a pass give to three inputs, the first of them tested twice.
fn signs(settings: &Settings) -> (Vec<[bool; 4]>, Record) {
    let met = RefCell::new(Vec::new());
    let closure = || {
        let [a, b, c] = ["a", "b", "c"].map(|name| input(name, Format::F64, -1.0, 1.0));
        let signs = [a, b, c, a].map(is_negative);
        met.borrow_mut().push(signs);
        None
    };
    let record = run_pass(&closure, settings, Plan::default());
    (met.into_inner(), record)
}

#[test]
fn each_possible_path_is_taken_once() {
    let (mut met, record) = signs(&Settings::default());
    assert_eq!((met.len(), record.finished_paths, record.forks), (8, 8, 7));
    assert!(met.iter().all(|signs| signs[0] == signs[3]));
    met.sort();
    met.dedup();
    assert_eq!(met.len(), 8);
}

#[test]
fn a_limit_stops_the_pass_and_says_so() {
    let mut settings = Settings::default();
    settings.set_limit(Limit::Paths, 5);
    let (met, record) = signs(&settings);
    assert_eq!(met.len(), 5);
    assert!(matches!(record.stop, Some(Stop::Limit { limit: Limit::Paths, value: 5, .. })));
}
