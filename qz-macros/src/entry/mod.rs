//! The two macros. Each takes its input through the stages in order.
//!
//! An editor's language server knows too little of the build to translate a body or to refuse one.
//! There twins have only their signatures, and errors other than in the macro's own use are left to
//! the compiler.

mod attribute;
#[cfg(test)]
mod editor_tests;
mod include_source;
mod indexes;

use std::sync::{LazyLock, Mutex, PoisonError};

use proc_macro::{Span, TokenStream};

use self::indexes::Indexes;
use crate::read::{COMPILER, Package};
use crate::resolve::CallSite;

pub(crate) fn abstract_eval(arguments: TokenStream, item: TokenStream) -> TokenStream {
    enter(|call, indexes| attribute::annotate(arguments.into(), item.into(), call, indexes))
}

pub(crate) fn include_source(input: TokenStream) -> TokenStream {
    enter(|call, indexes| include_source::include(input.into(), call, indexes))
}

/// Runs one macro at a time. An editor gives each call a new thread.
fn enter(work: impl FnOnce(&CallSite, &mut Indexes) -> proc_macro2::TokenStream) -> TokenStream {
    static INDEXES: LazyLock<Mutex<Indexes>> = LazyLock::new(Mutex::default);
    let mut indexes = INDEXES.lock().unwrap_or_else(PoisonError::into_inner);
    let span = Span::call_site();
    let call = CallSite {
        file: span.local_file().and_then(|file| file.canonicalize().ok()),
        position: (span.line(), span.column().saturating_sub(1)),
        package: COMPILER.is_editor.then(Package::of_call).flatten(),
    };
    work(&call, &mut indexes).into()
}
