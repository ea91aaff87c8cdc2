//! The two macros. Each takes its input through the stages in order.

mod attribute;
mod include_source;

use std::cell::RefCell;

use proc_macro2::TokenStream;

use self::attribute::annotate;
use self::include_source::include;
use crate::resolve::{CallSite, Compilation};

/// Runs a macro with its call's place, and with what earlier calls have read.
fn enter(work: impl FnOnce(&CallSite, &mut Compilation) -> TokenStream) -> proc_macro::TokenStream {
    thread_local!(static COMPILATION: RefCell<Compilation> = RefCell::default());
    let span = proc_macro::Span::call_site();
    let call = CallSite {
        file: span.local_file().and_then(|file| file.canonicalize().ok()),
        position: (span.line(), span.column().saturating_sub(1)),
    };
    COMPILATION.with_borrow_mut(|compilation| work(&call, compilation)).into()
}

pub(crate) fn abstract_eval(
    arguments: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    enter(|call, compilation| annotate(arguments.into(), item.into(), call, compilation))
}

pub(crate) fn include_source(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    enter(|call, compilation| include(input.into(), call, compilation))
}
