//! The forms' rule for a state that goes round a loop: it must not gather symbols for ever.

use super::guard::is_binding;
use super::symbols::{Context, Forms};
use crate::form::QuadForm;
use crate::zonotope::{fold_symbols, linearise_products};

impl Forms {
    /// Reduces `forms`, and returns about the share by which that has widened them. Only they and
    /// their `context` may mention the symbols that are newer than this path's.
    pub(in crate::path) fn reduce(
        &self,
        forms: &mut [&mut QuadForm],
        context: &mut Context,
    ) -> f64 {
        let (cap, first_own) = (self.rules.symbols, self.context.next_symbol);
        let next_symbol = &mut context.next_symbol;
        linearise_products(forms, self.rules.products_kept(), next_symbol);
        if forms.iter().map(|form| form.linear.len()).sum::<usize>() <= cap {
            return 0.0;
        }
        let mut constraints = context.constraints.to_vec();
        let mut guards: Vec<&mut QuadForm> =
            constraints.iter_mut().map(|it| &mut it.form).collect();
        let loss = fold_symbols(forms, &mut guards, cap, first_own, next_symbol);
        if constraints.iter().zip(&*context.constraints).any(|(new, old)| new.form != old.form) {
            constraints.retain(|it| it.form.is_finite() && is_binding(&it.form, it.range));
            context.constraints = constraints.into();
        }
        loss
    }
}
