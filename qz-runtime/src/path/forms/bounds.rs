//! What a form says of its value's range.

use super::symbols::Forms;
use crate::interval::Interval;
use crate::path::arena::Arena;
use crate::projection::{Projection, constrained_bounds, fast_bounds};

impl Forms {
    /// Projects a refreshed form under the path's guards, unless that could gain nothing.
    #[inline]
    pub(in crate::path) fn new_bounds(&self, arena: &Arena, index: u32) -> Option<Interval> {
        let (form, context) = (arena.form(index)?, &self.context);
        let may_gain = arena.knowledge(index).projected_at != Some(context.guards)
            && (context.has_clipped || !form.quadratic.is_empty())
            && self.rules.projection != Projection::MessineTouhami;
        may_gain.then(|| constrained_bounds(form, fast_bounds(form), &context.constraints))
    }

    /// Whether projecting a refreshed form would gain too little to be worth it for a product.
    pub(in crate::path) fn is_nearly_linear(&self, arena: &Arena, index: u32) -> bool {
        !self.context.has_clipped
            && arena
                .form(index)
                .is_none_or(|form| form.quadratic.mass() <= form.linear.mass() * 0.1)
    }
}
