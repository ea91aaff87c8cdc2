//! The pass over all inputs, which also settles how the rest of a query merges paths.

use std::time::{Duration, Instant};

use super::Analysis;
use super::escalation::Escalation;
use super::findings::Findings;
use super::goal::Goal;
use super::patience::with_patience;
use crate::explore::{Effort, LayoutSeen, Plan, Settings, run_pass};
use crate::record::{Captures, Limit, Merging, Record, Stop, locate};

/// Long, so that a slow build or machine does not fail a test that one pass proves.
const DEFAULT_PASS_TIME: Duration = Duration::from_secs(60);
const DEFAULT_SEARCH_TIME: Duration = Duration::from_secs(10);
/// A search may use up its time, so the runs that check its answer get this part of it besides.
const AUDIT_TIME_DIVISOR: u32 = 16;
/// The linear programs that the first pass may solve at its merge points and observations. Each takes far
/// longer than an operation, and a long loop could ask for one at every step.
const LINEAR_PROGRAMS: u32 = 64;
/// The floats and words that a pass may spend on states that differ in layout alone.
const MOST_LAYOUT_SURPLUS: u64 = 40_000;
/// What a pass may spend on following the paths of a loop one by one.
const MOST_UNMERGED: [(Limit, u64); 2] = [(Limit::Paths, 4096), (Limit::Operations, 300_000)];
/// A search pays up to this many times the work for that, with no sign that merging went wrong.
const UNMERGED_PREMIUM: u64 = 8;

/// The operations that an invariant may take, to sharpen steps that took fewer.
const LEAST_FOR_A_LEAP: u64 = 20_000;

pub(super) struct Root {
    pub(super) record: Record,
    pub(super) findings: Findings,
    /// Those of the pass, for all that follow.
    pub(super) settings: Settings,
    /// When the search that follows must end.
    pub(super) deadline: Option<Instant>,
}

impl Analysis<'_> {
    #[track_caller]
    pub(super) fn root(&self, goal: Option<&Goal>) -> Root {
        let after = |time: Duration| Instant::now().checked_add(time);
        let mut root = self.root_until(goal, after(self.most_time.unwrap_or(DEFAULT_PASS_TIME)));
        if self.most_time.is_none() && goal.is_some() {
            root.deadline = after(DEFAULT_SEARCH_TIME);
        }
        root
    }

    #[track_caller]
    pub(super) fn root_until(&self, goal: Option<&Goal>, deadline: Option<Instant>) -> Root {
        let thrifty = Some(MOST_LAYOUT_SURPLUS);
        let mut settings = self.settings;
        if matches!(goal, Some(Goal::Within(..) | Goal::Safe)) {
            settings.effort = Effort::Quick;
        }
        let mut root = self.first_pass(settings, goal, deadline, thrifty);
        while root.is_hampered_by_layouts()
            && let Some(layout) = root.settings.layout.less()
        {
            let mut settings = root.settings;
            settings.layout = layout;
            let coarser = self.first_pass(settings, goal, deadline, thrifty);
            if matches!(coarser.record.stop, Some(Stop::LayoutRead(_))) {
                root = self.first_pass(root.settings, goal, deadline, None);
                break;
            }
            root = coarser;
        }
        reject_misuse(root.record.stop.as_ref());
        self.unmerged(&root, goal).unwrap_or(root)
    }

    /// The pass again, with no merging in the loops whose steps may hold cells, if that is affordable.
    fn unmerged(&self, merged: &Root, goal: Option<&Goal>) -> Option<Root> {
        let mut loops = merged.record.merged_loops.iter();
        loops.find(|own| own.captures == Captures::Cells && own.merging != Merging::Endless)?;
        let mut settings = merged.settings;
        settings.unrolls_cells = true;
        let mut frugal = settings;
        for (limit, most) in MOST_UNMERGED {
            frugal.set_limit(limit, most.min(settings.limit(limit)));
        }
        let root = self.first_pass(frugal, goal, merged.deadline, Some(MOST_LAYOUT_SURPLUS));
        let root = Root { settings, ..root };
        let is_worth_it = goal.is_none()
            || root.record.operations <= UNMERGED_PREMIUM * merged.record.operations
            || !merged.findings.covers(&root.findings);
        (root.record.stop.is_none() && is_worth_it).then_some(root)
    }

    /// Sharpens a pass that no search follows: by an invariant where a long `simulate` was taken step
    /// by step, and by its steps where the invariant is not tight.
    pub(super) fn try_other_method(&self, root: &mut Root) {
        let Root { record, settings, deadline, .. } = &*root;
        let other = Escalation::OtherMethod.of(*settings, record);
        let Some(mut settings) = other.filter(|_| !record.has_leapt || record.has_loose_leap)
        else {
            return;
        };
        if !record.has_leapt {
            let most = LEAST_FOR_A_LEAP.max(record.operations);
            settings.set_limit(Limit::Operations, most.min(settings.limit(Limit::Operations)));
        }
        let other = self.first_pass(settings, None, *deadline, None);
        if other.record.stop.is_none() {
            root.findings.sharpen(&other.findings);
            other
                .record
                .merged_loops
                .into_iter()
                .for_each(|merged| root.record.note_merged(merged));
        }
    }

    fn first_pass(
        &self,
        settings: Settings,
        goal: Option<&Goal>,
        deadline: Option<Instant>,
        most_layout_surplus: Option<u64>,
    ) -> Root {
        let plan = Plan {
            focus: goal.and_then(Goal::focus).cloned(),
            horizon: goal.and_then(Goal::horizon),
            aim: goal.and_then(Goal::aim),
            wants_leads: goal.is_some(),
            wants_profiles: true,
            linear_programs: LINEAR_PROGRAMS,
            semidefinite_programs: u32::MAX,
            most_layout_surplus,
            deadline,
            ..Plan::default()
        };
        let pass = |patience| run_pass(&self.closure, &settings, Plan { patience, ..plan.clone() });
        let mut record = with_patience(self, goal, deadline, pass);
        Goal::blame_growth(goal, &mut record);
        let findings = Findings::take_from(&mut record);
        Root { record, findings, settings, deadline }
    }

    pub(super) fn audit_deadline(&self, root: &Root) -> Option<Instant> {
        let grace = self.most_time.unwrap_or(DEFAULT_SEARCH_TIME) / AUDIT_TIME_DIVISOR;
        root.deadline?.checked_add(grace)
    }
}

impl Root {
    fn is_hampered_by_layouts(&self) -> bool {
        let Record { layout_surplus, stop, .. } = &self.record;
        let has_failed = matches!(stop, Some(Stop::Limit { .. } | Stop::NoInvariant { .. }));
        *layout_surplus > if has_failed { 0 } else { MOST_LAYOUT_SURPLUS }
    }

    /// What merging took for granted, and only concrete runs have checked.
    pub(super) fn assumptions(&self) -> Vec<String> {
        let unread = match self.settings.layout {
            LayoutSeen::All => None,
            LayoutSeen::Capacity => Some("where a `VecDeque` wraps round"),
            LayoutSeen::Nothing => Some("capacities, or on where a `VecDeque` wraps round"),
        };
        let loops = self.record.merged_loops.iter().filter(|own| own.captures == Captures::Cells);
        let steps = loops.map(|own| {
            format!(
                "the step of the loop at {} changes no cell that it captures",
                locate(own.place)
            )
        });
        unread.map(|what| format!("nothing depends on {what}")).into_iter().chain(steps).collect()
    }
}

#[track_caller]
pub(super) fn reject_misuse(stop: Option<&Stop>) {
    if let Some(Stop::Misuse(message)) = stop {
        panic!("{message}");
    }
}
