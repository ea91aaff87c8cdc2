//! A loop whose steps an invariant covers. To the code around it, it is one decision among the ways
//! in which it may end.

use std::mem::replace;

use super::invariant::{Ends, Job, cover};
use super::stepper::Stepper;
use super::system::System;
use crate::explore::{Pass, Saver, StoredState, abandon, drive, explore, if_running, running};
use crate::record::{LATE, Place};

/// The first word of an outcome. The second is the site of a panic, and the state follows.
#[derive(Clone, Copy)]
enum Tag {
    Goes,
    Panics,
    NotCovered,
}

/// Takes the state to the end of the loop, or panics as a step would. False, with the state as it
/// was, if the `job` allows for finding no invariant and there is none.
pub(super) fn run_covered(system: &mut dyn System, place: Place, job: Job) -> bool {
    let mut start = Saver::default();
    system.state().save(&mut start);
    let mut saved = next_outcome(system, place, job);
    let (tag, site) = (saved.words[0], saved.words[1]);
    if tag == Tag::NotCovered as u64 {
        start.restore(system.state());
        return false;
    }
    saved.words.drain(..2);
    saved.restore(system.state());
    if tag == Tag::Panics as u64 {
        panic_again(system, site);
    }
    true
}

fn next_outcome(system: &mut dyn System, place: Place, job: Job) -> Saver {
    drive(|pass| pass.open_region(place));
    let _open = CloseRegion;
    if !running(Pass::is_region_over) {
        let outcomes = match cover(Stepper::new(system, place), job) {
            Some(Ends { panics, last }) => {
                let panics = panics.into_iter().map(|(site, it)| tagged(Tag::Panics, site, it));
                panics.chain(last.into_iter().map(|it| tagged(Tag::Goes, 0, it))).collect()
            }
            None => {
                let nothing = drive(|pass| pass.export(&Saver::default()));
                Vec::from_iter(nothing.map(|it| tagged(Tag::NotCovered, 0, it)))
            }
        };
        running(|pass| pass.finish_region(outcomes));
    }
    let mut saved = Saver::default();
    drive(|pass| pass.begin_run(&mut saved));
    saved
}

fn tagged(tag: Tag, site: u64, mut state: StoredState) -> StoredState {
    state.words.splice(..0, [tag as u64, site]);
    state
}

/// Takes a step that may panic at `site`, and lets that panic unwind to whoever catches it. All else
/// that the step does has been recorded, so its other paths are left.
fn panic_again(system: &mut dyn System, site: u64) -> ! {
    let outer = running(|pass| {
        let step = pass.recorder.step.or(Some(LATE));
        (replace(&mut pass.recorder.step, step), replace(&mut pass.recorder.is_muted, true))
    });
    let outcome = explore(|| system.step());
    running(|pass| (pass.recorder.step, pass.recorder.is_muted) = outer);
    match outcome {
        Some(Err(panic)) if panic.site() == site => panic.resume(),
        Some(Err(panic)) => panic.dismiss(),
        _ => {}
    }
    abandon()
}

struct CloseRegion;

impl Drop for CloseRegion {
    fn drop(&mut self) {
        if_running(Pass::close_region);
    }
}
