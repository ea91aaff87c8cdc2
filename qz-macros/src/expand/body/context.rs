//! The state of the walk through one body.

use proc_macro2::{Span, TokenStream};
use syn::{Expr, Item, Label, Lifetime};

use super::generated::FreshNames;
use super::merging::{
    Code, Hazards, Jump, JumpTarget, Jumps, Place, Plan, Planner, RegionWriter, Start, Variables,
};
use super::methods::Sorts;
use super::patterns::Patterns;
use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::resolve::Resolver;
use crate::validate::Validator;

/// Writes the twin of an item that stands in a body.
pub(crate) type InnerTwin = fn(&mut Resolver, &mut Notes, &mut Item) -> TokenStream;

pub(crate) struct Body<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
    pub(super) hazards: Hazards,
    pub(super) variables: Variables,
    pub(super) jumps: Jumps,
    pub(super) names: FreshNames,
    pub(super) sorts: Sorts,
    /// The methods that the twins of the traits in scope rename.
    pub(super) renamed: Vec<String>,
    /// Set where the twin itself is evaluated at compile time.
    pub(super) is_const: bool,
    /// Set for a closure that nothing gives the types of its parameters until it is called.
    pub(super) has_unsettled_inputs: bool,
    /// The expression at whose end the current statement drops its temporaries.
    pub(super) statement: Option<*const Expr>,
}

impl<'a> Body<'a> {
    pub(crate) fn new(
        resolver: Resolver<'a>,
        notes: &'a mut Notes,
        inner_twin: InnerTwin,
        hazards: Hazards,
    ) -> Self {
        Body {
            resolver,
            notes,
            inner_twin,
            hazards,
            variables: Variables::default(),
            jumps: Jumps::default(),
            names: FreshNames::default(),
            sorts: Sorts::default(),
            renamed: Vec::new(),
            is_const: false,
            has_unsettled_inputs: false,
            statement: None,
        }
    }

    pub(super) fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn validator(&mut self) -> Validator<'_, 'a> {
        Validator::new(&mut self.resolver, &mut self.notes.errors)
    }

    pub(super) fn patterns<'t>(&'t mut self, origins: &'t [Place]) -> Patterns<'t, 'a> {
        let paths = Paths::new(&mut self.resolver, self.notes);
        Patterns::new(paths, &mut self.variables, &mut self.names, origins)
    }

    /// Runs `work` in a scope of its own.
    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.variables.visible.len();
        let result = work(self);
        self.variables.visible.truncate(outer);
        result
    }

    /// Runs `work` while all the variables so far may be borrowed.
    pub(super) fn while_borrowed<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let count = self.variables.count();
        let outer = std::mem::replace(&mut self.variables.borrowed_below, count);
        let result = work(self);
        self.variables.borrowed_below = outer;
        result
    }

    /// Translates code whose value borrows nothing, such as arithmetic.
    pub(super) fn lending_nothing<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let start = self.variables.accesses.len();
        let result = work(self);
        self.variables.lend_nothing_since(start);
        result
    }

    pub(super) fn start(&self) -> Start {
        Start {
            variables: self.variables.count(),
            accesses: self.variables.accesses.len(),
            jumps: self.jumps.taken.len(),
            targets: self.jumps.targets.len(),
        }
    }

    /// See [`Planner::plan`]. Code that runs at compile time has no merge point.
    pub(super) fn plan(&self, start: Start, assigned: &[usize]) -> Option<Plan> {
        let Body { variables, jumps, resolver, .. } = self;
        let planner = Planner { variables, jumps, hazards: self.hazards, resolver };
        (!self.is_const).then(|| planner.plan(start, assigned))?
    }

    pub(super) fn region(&mut self, code: Code, plan: &Plan, span: Span) -> TokenStream {
        let Body { variables, names, resolver, .. } = self;
        RegionWriter { variables, names, hazards: self.hazards, resolver }.write(code, plan, span)
    }

    pub(super) fn once(
        &mut self,
        code: TokenStream,
        start: Start,
        assigned: &[usize],
        span: Span,
    ) -> TokenStream {
        match self.plan(start, assigned) {
            Some(plan) => self.region(Code::Once(code), &plan, span),
            None => code,
        }
    }

    pub(super) fn push_target(&mut self, jump: Jump, name: Option<&Label>) -> Lifetime {
        let label = self.names.label("to");
        let name = name.map(|label| label.name.clone());
        self.jumps.targets.push(JumpTarget { jump, name, label: Some(label.clone()) });
        label
    }

    /// Notes that the code since `start` always ends in a jump.
    pub(super) fn confine(&mut self, start: Start) {
        let outward =
            self.jumps.taken[start.jumps..].iter().filter(|&&target| target < start.targets);
        let reach = outward.max().map_or(0, |innermost| innermost + 1);
        for access in &mut self.variables.accesses[start.accesses..] {
            access.reach = access.reach.min(reach);
        }
    }
}
