//! Two things that the macros need of spans, and that no stable interface promises. Each is tried
//! before it is relied on.

use std::cell::Cell;
use std::sync::LazyLock;

use proc_macro2::{LineColumn, Span, TokenStream};

thread_local!(static HAS_OWN_SPANS: Cell<bool> = const { Cell::new(false) });

/// Runs `work` with `proc_macro2`'s own tokens, which know their line in any text. They must not
/// meet the compiler's. The switch is one for all threads, so the macros run one at a time.
pub(crate) fn with_own_spans<R>(work: impl FnOnce() -> R) -> R {
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            HAS_OWN_SPANS.set(false);
            proc_macro2::fallback::unforce();
        }
    }
    if HAS_OWN_SPANS.replace(true) {
        return work();
    }
    let _restore = Restore;
    proc_macro2::fallback::force();
    assert!(
        text_keeps_its_place(),
        "with this version of proc-macro2, qz cannot tell the lines of the files that it reads: \
         go back to an earlier one with `cargo update proc-macro2 --precise`"
    );
    work()
}

/// The compiler puts all the tokens of a parsed text at the macro's call.
fn text_keeps_its_place() -> bool {
    let word = "\n\n word".parse::<TokenStream>().into_iter().flatten().next();
    word.map(|word| word.span()).is_some_and(|span| {
        span.start() == LineColumn { line: 3, column: 1 }
            && span.source_text().is_some_and(|text| text == "word")
    })
}

/// Whether two names are from the same expansion of a `macro_rules`, if that can be told.
pub(crate) fn have_same_hygiene(one: Span, other: Span) -> Option<bool> {
    // Only a span's `Debug` text shows its hygiene. Put at one place, two differ in nothing else.
    fn printed(span: Span) -> String {
        format!("{:?}", span.located_at(Span::call_site()))
    }
    static IS_SHOWN: LazyLock<bool> =
        LazyLock::new(|| printed(Span::mixed_site()) != printed(Span::call_site()));
    // In an included source, the variables that only hygiene keeps apart have been renamed.
    if HAS_OWN_SPANS.get() {
        return Some(true);
    }
    IS_SHOWN.then(|| printed(one) == printed(other))
}
