//! A path by itself, with no pass around it.

use super::*;
use crate::interval::Interval;
use crate::semantics::{Comparison, Fault, Floats, Format, Operation};

fn any(path: &mut Path, lo: f64, hi: f64) -> Operand {
    path.add_unrelated(Floats::new(Interval::new(lo, hi), false))
}

fn apply(path: &mut Path, operation: Operation, operands: &[Operand]) -> Outcome {
    path.operate(operation, Format::F64, operands).expect("the path is possible")
}

fn is_less(path: &mut Path, left: Operand, right: Operand) -> Answer {
    path.compare(Comparison::Less, Format::F64, [left, right]).expect("the path is possible")
}

fn question(answer: Answer) -> Question {
    let Answer::Open(question) = answer else { panic!("{answer:?} is not open") };
    question
}

#[test]
fn an_operation_returns_its_value_and_its_fault() {
    let mut path = Path::default();
    let (x, y) = (any(&mut path, -1.0, 1.0), any(&mut path, 2.0, 4.0));
    assert_eq!(apply(&mut path, Operation::Div, &[y, x]).fault, Some(Fault::DivisionByZero));
    let Outcome { value, fault, .. } = apply(&mut path, Operation::Div, &[x, y]);
    assert_eq!((path.floats(value).range, fault), (Interval::new(-0.5, 0.5), None));
}

#[test]
fn an_answer_narrows_related_values_until_it_is_undone() {
    let mut path = Path::default();
    let x = any(&mut path, 0.0, 8.0);
    let double = apply(&mut path, Operation::Add, &[x, x]).value;
    let (open, before) = (question(is_less(&mut path, x, Operand::Constant(2.0))), path.mark());
    for (answer, lo, hi) in [(true, 0.0, 4.0), (false, 4.0, 16.0)] {
        path.learn(&open, answer).expect("both sides are possible");
        let range = path.sharpen(double).range;
        assert!(range.contains(lo) && range.width() < hi - lo + 1e-9, "{range}");
        path.undo(&before);
    }
    assert_eq!(path.sharpen(double).range, Interval::new(0.0, 16.0));
    assert_eq!(path.constrain(x, Interval::new(9.0, 10.0)), Err(Impossible));
}

#[test]
fn a_join_keeps_an_order_that_a_swap_has_made() {
    let mut path = Path::default();
    let (x, y) = (any(&mut path, 0.0, 1.0), any(&mut path, 0.0, 1.0));
    let entry = path.mark();
    let [kept, swapped] = [(true, [x, y]), (false, [y, x])].map(|(answer, sorted)| {
        let open = question(is_less(&mut path, x, y));
        path.learn(&open, answer).expect("both sides are possible");
        let snapshot = Snapshot::export(&mut path, &sorted, &entry, Path::sharpen);
        path.undo(&entry);
        snapshot.expect("the path is possible")
    });
    let joined = Snapshot::join(&[&kept, &swapped], &mut path);
    let sorted: Vec<Operand> = joined.import(&mut path).collect();
    assert!(matches!(is_less(&mut path, sorted[1], sorted[0]), Answer::Known(false)));
    // They may be equal.
    question(is_less(&mut path, sorted[0], sorted[1]));
}

#[test]
fn a_value_of_an_undone_path_is_not_mistaken_for_a_new_one() {
    let mut path = Path::default();
    let old = any(&mut path, 0.0, 1.0);
    let stale = path.value(old);
    path.undo(&Mark::default());
    let new = any(&mut path, 0.0, 1.0);
    assert_eq!((path.operand(stale), path.operand(path.value(new))), (None, Some(new)));
}
