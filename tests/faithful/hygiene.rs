//! The macro reads a name's hygiene from the `Debug` text of its span. These fail if a compiler
//! stops showing it there, or shows more.

use qz::abstract_eval;

/// The `total` that the caller names is another variable than the macro's own.
macro_rules! with_two_totals {
    ($total:ident) => {
        #[abstract_eval]
        fn hidden_variable_is_saved(x: f32) -> f32 {
            let mut $total = 0.0;
            let mut total = 0.0;
            if x > 0.5 {
                $total += 1.0;
            } else {
                total += 2.0;
            }
            $total * 10.0 + total
        }
    };
}

with_two_totals!(total);

/// Has 2⁴⁰ paths if each `x` is not known to mean the latest.
#[abstract_eval]
fn shadowed_variable_is_merged(x: f32) -> f32 {
    let mut x = x * 0.5;
    for _ in 0..40 {
        x = if x > 0.0 { 0.75 - 1.75 * x } else { 0.75 + 1.75 * x };
        x = x.clamp(-1.0, 1.0);
    }
    x
}

agreement_tests! {
    hidden_variable_is_saved(0.0..=1.0);
    shadowed_variable_is_merged(-1.0..=1.0);
}
