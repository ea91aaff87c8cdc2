//! Which states with the same discrete part are not joined, in the steps of a counted loop. Only
//! tightness depends on it.
//!
//! Where a value jumps, as a wrapped angle or a relay does, a join forgets which side it is on. So a
//! few states stay apart from round to round, until the jump has closed. A merge point inside the step
//! must let them through, which costs a path each.

use super::exploration::{Exploration, OpenRegion, Phase};
use super::stored::StoredState;
use crate::path::{Jumps, Path};

/// The most states that one discrete part keeps apart.
const MOST_APART: usize = 4;
/// With more states in a group, or more groups, all are joined.
const LARGEST_GROUP: usize = 32;
pub(super) const MOST_GROUPS: usize = 16;

/// Divides a group into those to join.
pub(super) fn divide(group: Vec<StoredState>, entry: &Path) -> Vec<Vec<StoredState>> {
    if !(2..=LARGEST_GROUP).contains(&group.len()) {
        return vec![group];
    }
    let jumps = Jumps::among(group.iter().map(|state| &state.floats).collect(), entry);
    let mut leaders: Vec<usize> = Vec::new();
    let part_of = |at: usize| {
        let each = leaders.iter().map(|&leader| jumps.between(leader, at)).enumerate();
        match each.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((part, jump)) if jump == 0.0 || leaders.len() == MOST_APART => part,
            _ => {
                leaders.push(at);
                leaders.len() - 1
            }
        }
    };
    let homes: Vec<usize> = (0..group.len()).map(part_of).collect();
    let mut parts = vec![Vec::new(); leaders.len()];
    group.into_iter().zip(homes).for_each(|(state, home)| parts[home].push(state));
    parts
}

/// Whether the innermost of `regions` may divide the states that repeat, or else its outcomes.
pub(super) fn may_divide(regions: &[OpenRegion], repeats: bool) -> bool {
    let [around @ .., OpenRegion { exploration: own, .. }] = regions else { return false };
    match paying_loop(around).and_then(|at| around[at].exploration.allowance.as_ref()) {
        _ if repeats => own.allowance.is_some(),
        Some(allowance) => own.passes_on || allowance.is_open_to(own.place),
        // Loop after loop would multiply the paths. This is the schedule of the code around it.
        None => own.allowance.is_some() && !own.schedule.has_forked,
    }
}

/// Takes note of whether it has.
pub(super) fn note_division(regions: &mut [OpenRegion], repeats: bool, is_divided: bool) {
    let [around @ .., OpenRegion { exploration: own, .. }] = regions else { return };
    if repeats {
        own.allowance.iter_mut().for_each(|allowance| allowance.end_round(is_divided));
    } else if is_divided && let Some(at) = paying_loop(around) {
        let allowance = around[at].exploration.allowance.as_mut().filter(|_| !own.passes_on);
        allowance.into_iter().for_each(|allowance| allowance.grant(own.place));
        around[at + 1..].iter_mut().for_each(|region| region.exploration.passes_on = true);
    }
}

/// The counted loop whose step this is, unless the rounds of another loop come between.
fn paying_loop(regions: &[OpenRegion]) -> Option<usize> {
    let is_loop = |it: &Exploration| it.allowance.is_some() || !matches!(it.phase, Phase::First);
    let at = regions.iter().rposition(|region| is_loop(&region.exploration))?;
    regions[at].exploration.allowance.is_some().then_some(at)
}
