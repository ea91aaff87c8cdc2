//! What translating a path needs.

use crate::expand::confirmations::Confirmer;
use crate::expand::notes::Notes;
use crate::resolve::Resolver;
use crate::validate::Validator;

/// As a visitor, it turns the types in some syntax into their twins.
pub(crate) struct Paths<'t, 'a> {
    pub(crate) resolver: &'t mut Resolver<'a>,
    pub(super) notes: &'t mut Notes,
}

impl<'t, 'a> Paths<'t, 'a> {
    pub(crate) fn new(resolver: &'t mut Resolver<'a>, notes: &'t mut Notes) -> Self {
        Paths { resolver, notes }
    }

    pub(crate) fn validator(&mut self) -> Validator<'_, 'a> {
        Validator::new(self.resolver, &mut self.notes.errors)
    }

    pub(crate) fn confirmer(&mut self) -> Confirmer<'_, 'a> {
        Confirmer { resolver: self.resolver, confirmations: &mut self.notes.confirmations }
    }
}
