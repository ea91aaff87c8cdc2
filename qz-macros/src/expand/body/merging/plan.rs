//! Decides what a merge point must save, and on what conditions it may exist at all.
//!
//! Its code runs once for each path, so whatever outside it the code can change must be among its
//! places. That, and what keeps the borrow checker content, depends on types, which a macro cannot
//! see: each condition becomes a probe, and the merge point is switched off unless all hold.

use quote::ToTokens;

use super::hazards::Hazards;
use super::jumps::Jumps;
use super::places::{Access, Place, Step, Usage};
use super::variables::{Shape, Variables};
use crate::resolve::{Resolver, field_key};

/// Where a region starts.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) variables: usize,
    pub(crate) accesses: usize,
    pub(crate) jumps: usize,
    /// The jump targets from this one on are the region's own.
    pub(crate) targets: usize,
}

#[derive(Default)]
pub(crate) struct Plan {
    /// What the code may change, and whether it certainly does.
    pub(super) places: Vec<(Place, bool)>,
    /// Variables whose referent is a place if they turn out to be exclusive borrows.
    pub(super) referents: Vec<usize>,
    /// Variables that get their first value inside, and leave with the result.
    pub(super) carried: Vec<usize>,
    /// The probe, a method of the runtime's `Of`, that each place must pass.
    pub(crate) probes: Vec<(Place, &'static str)>,
    /// What lies on the way to those places, and must run no code of the user's when it is passed.
    pub(super) passages: Vec<(Place, Passage)>,
}

/// How the code gets from a place to a part of it. A sibling is another written part of that place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passage {
    Read,
    WrittenField { key: u64, has_sibling: bool },
    WrittenReferent { has_sibling: bool },
}

impl Plan {
    fn require(&mut self, place: &Place, probe: &'static str) {
        let probe = (Place { is_indexed: false, ..place.clone() }, probe);
        if !self.probes.contains(&probe) {
            self.probes.push(probe);
        }
    }

    fn list(&mut self, place: Place, is_certain: bool) {
        let holds =
            |outer: &Place, inner: &Place| outer.overlaps(inner) && outer.depth() <= inner.depth();
        match self.places.iter_mut().find(|(listed, _)| holds(listed, &place)) {
            Some((listed, certain)) => *certain |= is_certain && listed.depth() == place.depth(),
            None => {
                self.places.retain(|(listed, _)| !holds(&place, listed));
                self.places.push((place, is_certain));
            }
        }
    }
}

pub(crate) struct Planner<'t> {
    pub(crate) variables: &'t Variables,
    pub(crate) jumps: &'t Jumps,
    pub(crate) hazards: Hazards,
    pub(crate) resolver: &'t Resolver<'t>,
}

impl Planner<'_> {
    /// The plan for the code translated since `start`, which gives a value to each of `assigned`
    /// on every path. `None` if no types could make it a merge point.
    pub(crate) fn plan(&self, start: Start, assigned: &[usize]) -> Option<Plan> {
        let returns = start.targets > 0 && self.jumps.taken[start.jumps..].contains(&0);
        if returns && self.hazards.returns_borrow {
            return None;
        }
        let inside = self.variables.accesses[start.accesses..].iter();
        let outer: Vec<_> =
            inside.filter(|access| access.place.variable < start.variables).collect();
        let mut plan = Plan::default();
        for access in outer.iter().filter(|access| access.reach > start.targets) {
            self.account_for(access, assigned, &mut plan)?;
        }
        // A place that is part of a referent is saved with it; a variable that turns out to be no
        // exclusive borrow cannot be written through.
        plan.places.retain(|(place, _)| !plan.referents.contains(&place.variable));
        for (place, _) in plan.places.clone() {
            plan.require(&place, "state");
            self.require_unmoved(&place, start, &mut plan);
        }
        self.require_unborrowed(&outer, start, &mut plan);
        self.require_no_hidden_change(&mut plan);
        Some(plan)
    }

    /// A field or a `*` may call a `deref_mut` with effects, which saving the place would repeat, or
    /// a `deref` that changes a cell. And no auto trait rules out the standard library's locks.
    fn require_no_hidden_change(&self, plan: &mut Plan) {
        let reads_may_act = self.resolver.index.has_impl_of("Deref");
        for (place, _) in plan.probes.clone() {
            let is_written = plan.places.iter().any(|(listed, _)| {
                listed.steps == place.steps && listed.variable == place.variable
            });
            for (depth, step) in place.steps.iter().enumerate() {
                let parent =
                    Place { steps: place.steps[..depth].to_vec(), ..Place::whole(place.variable) };
                let has_sibling =
                    plan.places.iter().filter(|(listed, _)| listed.overlaps(&parent)).count() > 1;
                let passage = match (is_written, step) {
                    _ if depth == 0 && self.is_direct(place.variable, step) => continue,
                    (true, Step::Field(field)) => Passage::WrittenField {
                        key: field_key(&field.to_token_stream().to_string()),
                        has_sibling,
                    },
                    (true, Step::Deref) => Passage::WrittenReferent { has_sibling },
                    (false, _) if reads_may_act => Passage::Read,
                    (false, _) => continue,
                };
                let passage = (parent, passage);
                plan.passages.extend((!plan.passages.contains(&passage)).then_some(passage));
            }
            if self.hazards.reaches_lock {
                plan.require(&place, "state");
            }
        }
    }

    /// Whether the declaration of a variable shows that this step from it is the compiler's own.
    fn is_direct(&self, variable: usize, step: &Step) -> bool {
        let variable = &self.variables[variable];
        match step {
            Step::Deref => matches!(variable.shape, Shape::Shared | Shape::Exclusive),
            Step::Field(field) => self.resolver.at.self_def.is_some_and(|def| {
                variable.name == "self"
                    && self.resolver.index.has_field(def, &field.to_token_stream().to_string())
            }),
        }
    }

    fn account_for(&self, access: &Access, assigned: &[usize], plan: &mut Plan) -> Option<()> {
        let (place, variable) = (&access.place, &self.variables[access.place.variable]);
        match (access.usage, variable.shape) {
            _ if variable.is_doubtful => return None,
            (Usage::Unrepeatable, _) => return None,
            _ if variable.captures.is_some() => {}
            (Usage::Write, _) if variable.is_deferred && place.is_whole() => {
                assigned.contains(&place.variable).then_some(())?;
                plan.require(place, "owned");
                if !plan.carried.contains(&place.variable) {
                    plan.carried.push(place.variable);
                }
            }
            (Usage::Write | Usage::MayWrite { .. }, _)
                if variable.is_deferred && variable.is_mutable =>
            {
                return None;
            }
            (Usage::Write, _) if !variable.is_mutable && place.steps.is_empty() => {
                plan.list(Place { steps: vec![Step::Deref], ..place.clone() }, true);
            }
            // The indexed field may be a borrow, in a variable that is itself not mutable.
            (Usage::Write, Shape::Unknown) if place.is_indexed && !variable.is_mutable => {
                plan.require(place, "owned");
                plan.list(place.clone(), true);
            }
            (Usage::Write, _) => plan.list(place.clone(), true),
            (Usage::Read | Usage::Value, Shape::Primitive) => {}
            (Usage::Read, _) | (_, Shape::Shared) => plan.require(place, "frozen"),
            (Usage::Value, Shape::Exclusive) if place.is_whole() => return None,
            (Usage::Value, Shape::Exclusive) => plan.require(place, "inert"),
            (Usage::Value, _) => plan.require(place, "copied"),
            (Usage::MayWrite { may_move }, _) => {
                self.account_for_receiver(place, may_move, plan)?
            }
        }
        Some(())
    }

    /// The original may hold a shared borrow of a receiver, so it is listed only where none can be.
    fn account_for_receiver(&self, place: &Place, may_move: bool, plan: &mut Plan) -> Option<()> {
        let variable = &self.variables[place.variable];
        let is_exclusive = variable.shape == Shape::Exclusive;
        let listed = if is_exclusive { place.first_field() } else { Place::whole(place.variable) };
        let is_free = place.variable >= self.variables.borrowed_below
            && !self.variables.iterated.iter().any(|iterated| iterated.overlaps(&listed));
        if is_exclusive || variable.is_mutable {
            if may_move && !is_exclusive && !place.is_indexed {
                plan.require(place, "copied");
            }
            return is_free.then(|| plan.list(listed, false));
        }
        if is_free && variable.shape == Shape::Unknown {
            plan.require(
                &listed,
                if may_move { "exclusive_or_copied" } else { "exclusive_or_inert" },
            );
            if !plan.referents.contains(&place.variable) {
                plan.referents.push(place.variable);
            }
        } else {
            plan.require(&listed, if may_move { "copied" } else { "inert" });
        }
        Some(())
    }

    /// A place is borrowed before the code runs, when an earlier move may have left it empty.
    fn require_unmoved(&self, place: &Place, start: Start, plan: &mut Plan) {
        let variable = &self.variables[place.variable];
        if !variable.is_mutable || variable.shape == Shape::Primitive {
            return;
        }
        for earlier in &self.variables.accesses[..start.accesses] {
            let may_move =
                matches!(earlier.usage, Usage::Value | Usage::MayWrite { may_move: true });
            if may_move && earlier.place.overlaps(place) && !earlier.place.is_indexed {
                plan.require(&earlier.place, "copied");
            }
        }
    }

    /// Going round again keeps every variable that the code uses alive throughout it, and a place
    /// that the original only may write to can have borrowers that live on.
    fn require_unborrowed(&self, outer: &[&Access], start: Start, plan: &mut Plan) {
        let referents = plan.referents.iter().map(|&variable| (Place::whole(variable), false));
        let places: Vec<_> = plan.places.iter().cloned().chain(referents).collect();
        for &id in &self.variables.visible {
            let variable = &self.variables[id];
            if variable.origins.is_empty() || id >= start.variables {
                continue;
            }
            let borrows = |place: &Place| {
                place.variable != id && variable.origins.iter().any(|o| o.overlaps(place))
            };
            let is_used = outer.iter().any(|access| access.place.variable == id);
            if places.iter().any(|(place, is_certain)| borrows(place) && (is_used || !is_certain)) {
                if self.variables.is_nameable(id) {
                    plan.require(&Place::whole(id), "owned");
                }
            } else if is_used
                && variable.captures.is_none()
                && outer.iter().any(|access| borrows(&access.place))
            {
                plan.require(&Place::whole(id), "inert");
            }
        }
    }
}
