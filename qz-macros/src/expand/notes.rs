//! What one call of a macro gathers beside its twins.

use quote::ToTokens;
use syn::Attribute;

use super::confirmations::Confirmations;
use crate::read::Options;
use crate::read::attributes::{self, Config};
use crate::validate::{Errors, ModelUses};

#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) errors: Errors,
    pub(crate) models: ModelUses,
    pub(super) confirmations: Confirmations,
}

impl Notes {
    /// Whether the `cfg`s among `attrs` leave out `code`.
    pub(super) fn is_absent(&mut self, attrs: &[Attribute], code: &impl ToTokens) -> bool {
        let is_absent = !attrs.is_empty() && attributes::enabled(attrs, Config::Own) == Some(false);
        if is_absent {
            self.confirmations.absence(attrs);
            self.models.excuse(code);
        }
        is_absent
    }

    /// Moves the options of an inner item from its attributes into `options`. Returns whether it
    /// gets a twin.
    pub(super) fn adopt_options(
        &mut self,
        attrs: &mut Vec<Attribute>,
        options: &mut Options,
    ) -> bool {
        let own = Options::of(attrs, Config::Own).unwrap_or_else(|| Ok(Options::default()));
        let own = own.map_err(|error| self.errors.push(error)).unwrap_or_default();
        attributes::remove(attrs, |name| name == "abstract_eval");
        self.models.expect(&own.models);
        *options = own.inside(options);
        !options.skip
    }

    /// Whether a member of an impl or a trait gets a twin. One marked `skip` keeps its place, lest a
    /// use of it reach a default, or another of the same name.
    pub(super) fn keeps_member(
        &mut self,
        attrs: &mut Vec<Attribute>,
        code: &impl ToTokens,
        options: &mut Options,
    ) -> bool {
        self.adopt_options(attrs, options);
        !self.is_absent(attrs, code)
    }
}
