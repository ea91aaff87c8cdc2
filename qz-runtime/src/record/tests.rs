//! A recorder by itself, with no pass around it.

use std::panic::Location;

use super::*;
use crate::interval::Interval;
use crate::path::{Operand, Path};
use crate::semantics::Floats;

fn observe(recorder: &mut Recorder, name: &str, value: f64) {
    let operand = Operand::Constant(value);
    recorder.output(Some(name), (&Path::default(), operand), Floats::constant(value), 0);
}

#[test]
fn outputs_are_kept_by_name_and_step_with_the_first_breach() {
    let mut recorder = Recorder::default();
    let (focus, claim) = (Focus::Observed("y".into()), Interval::new(0.0, 2.0));
    recorder.start(Interest {
        focus: Some(focus.clone()),
        claim: Some(claim),
        ..Interest::default()
    });
    for (step, y) in [1.0, 3.0, 4.0].into_iter().enumerate() {
        recorder.begin_step(step);
        observe(&mut recorder, "other", 9.0);
        observe(&mut recorder, "y", y);
    }
    let record = recorder.finish();
    let (y, breach) = (record.output(&focus).unwrap(), record.breach.unwrap());
    assert_eq!((y.floats.range, y.steps[2]), (Interval::new(1.0, 4.0), Interval::point(4.0)));
    assert_eq!((breach.value, breach.moment.step), (3.0, Some(1)));
}

#[test]
fn alarms_of_one_place_are_one_and_a_muted_one_is_none() {
    let (mut recorder, place) = (Recorder::default(), Location::caller());
    for (operand, is_muted) in [(-1.0, false), (-3.0, false), (-9.0, true)] {
        recorder.is_muted = is_muted;
        let operands = [Operand::Constant(operand)];
        recorder.raise(AlarmKind::Domain, "sqrt", &Path::default(), &operands, place);
    }
    let [alarm] = &recorder.finish().alarms[..] else { panic!("there is one alarm") };
    assert_eq!(alarm.operands(), [Interval::new(-3.0, -1.0)]);
}
