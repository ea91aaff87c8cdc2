//! The macros of `qz-runtime`, which re-exports them.

// Each uses only those above it. `read`, `resolve`, `validate` and `expand` are the stages.
mod known;

mod syntax;

mod macro_rules;

mod read;

mod resolve;

mod validate;

mod expand;

mod entry;

use proc_macro::TokenStream;

/// Leaves an item as it is, and adds its twin: the same code, computing with `Quad` in place of
/// `f32` and `f64`.
///
/// It goes on a `fn`, `struct`, `enum`, `impl`, `trait` or inline `mod`. The twin of a free function
/// `f` is `f::eval`, and that of a type `T` is `Twin<T>`. Firmware writes
/// `#[cfg_attr(test, qz::abstract_eval)]`, so that its normal build holds nothing of qz.
///
/// | Argument | Meaning |
/// |---|---|
/// | `model = f` | The twin of this function is `f`, which is ordinary qz code. |
/// | `model(hal::read = f)` | Calls of `hal::read` in this item run `f`. It may name a method, as `f32::sqrt` does. |
/// | `keep(PinState)` | Twins use this type or function, which involves no float, as it is. |
/// | `skip` | Inside an annotated item: this one gets no twin. |
/// | `crate = path` | Where the `qz` library is, if it is re-exported from another. |
///
/// What is not supported is a compile error. `docs/supported.md` has the list.
#[proc_macro_attribute]
pub fn abstract_eval(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::abstract_eval(arguments, item)
}

/// Reads a file and its child modules as a module, with every item annotated:
/// `include_source!(mod firmware = "../../firmware/src/lib.rs")`.
///
/// The path is relative to the file that calls the macro or, failing that, to its package. An item
/// that cannot have a twin is an error only if its twin is used, and `cfg(test)` does not hold.
/// After the path come `model(..)`, `keep(..)` and `crate = ..` as for [`macro@abstract_eval`], and:
///
/// | Argument | Meaning |
/// |---|---|
/// | `skip(main, hal, Motor::init)` | Leaves these items out, with their imports and impls. |
/// | `features("filter")` | The source's features that are on. By default none is. |
#[proc_macro]
pub fn include_source(input: TokenStream) -> TokenStream {
    entry::include_source(input)
}
