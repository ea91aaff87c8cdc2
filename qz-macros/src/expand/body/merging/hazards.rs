//! What a function may reach that no probe of a type would show.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::Signature;

use crate::resolve::{Index, Reached};
use crate::syntax::{any_token, mentions};

#[derive(Clone, Copy, Default)]
pub(crate) struct Hazards {
    /// It may reach a lock or an atomic of the standard library.
    pub(crate) reaches_lock: bool,
    /// It has a bound `Sync`, and no type that could meet it holds a lock.
    pub(crate) is_sync_enough: bool,
    /// It may make a value whose dropping can be noticed.
    pub(crate) reaches_destructor: bool,
    /// A returned borrow lasts to the function's end, across any merge point.
    pub(crate) returns_borrow: bool,
}

impl Hazards {
    pub(crate) fn new(index: &mut Index, reached: &Reached, signature: &Signature) -> Self {
        let is_borrow = |token: &TokenTree| matches!(token.to_string().as_str(), "&" | "'");
        Hazards {
            reaches_lock: index.may_hold_lock(&reached.names),
            is_sync_enough: reached.names.contains("Sync") && index.is_free_of_locks(),
            reaches_destructor: reached.marks.drops || reached.names.contains("RefCell"),
            returns_borrow: any_token(signature.output.to_token_stream(), &is_borrow)
                && !mentions(&signature.output, |word| word == "static"),
        }
    }
}
