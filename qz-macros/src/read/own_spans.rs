//! Tokens that are read from files, which the compiler cannot give a line.

use std::cell::Cell;

/// Runs `work` with `proc_macro2`'s own tokens, which know their line in any text. They must not
/// meet the compiler's.
pub(crate) fn with_own_spans<R>(work: impl FnOnce() -> R) -> R {
    thread_local!(static INSIDE: Cell<bool> = const { Cell::new(false) });
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            INSIDE.set(false);
            proc_macro2::fallback::unforce();
        }
    }
    let _restore = (!INSIDE.replace(true)).then(|| Restore);
    proc_macro2::fallback::force();
    work()
}
