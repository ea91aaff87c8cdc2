//! What a check needs: the meaning of names, and somewhere to put its errors.

use quote::ToTokens;
use syn::Error;

use super::errors::Errors;
use crate::resolve::Resolver;

pub(crate) struct Validator<'t, 'a> {
    pub(super) resolver: &'t mut Resolver<'a>,
    errors: &'t mut Errors,
}

impl<'t, 'a> Validator<'t, 'a> {
    pub(crate) fn new(resolver: &'t mut Resolver<'a>, errors: &'t mut Errors) -> Self {
        Validator { resolver, errors }
    }

    pub(super) fn error(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.errors.push(Error::new_spanned(tokens, message));
    }
}
