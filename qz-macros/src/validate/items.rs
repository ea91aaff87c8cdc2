//! Refusals of functions, types, members and modules.

use quote::ToTokens;
use syn::{Attribute, Block, Ident, Safety, Signature};

use super::validator::Validator;
use crate::known::{INERT_ATTRIBUTES, listed};
use crate::read::attributes::{self, Config};
use crate::read::{LEFT_OUT, is_stand_in};
use crate::resolve::DefId;
use crate::syntax::segments;

pub(crate) const UNSEEN_MEMBERS: &str = "qz cannot see the items that this makes";

impl Validator<'_, '_> {
    /// What shows before a function's signature. `is_plain` is set if its trait asks for plain floats.
    pub(crate) fn function(
        &mut self,
        attrs: &[Attribute],
        name: &Ident,
        is_plain: bool,
        has_model: bool,
    ) {
        if self.resolver.at.options.skip {
            self.error(name, "it is marked `skip`");
        } else if is_plain {
            self.error(name, "its trait asks for a plain float");
        } else if !has_model {
            self.attributes(attrs);
        }
    }

    /// An attribute macro may rewrite the original, which the twin would not follow.
    fn attributes(&mut self, attrs: &[Attribute]) {
        for (meta, _) in attributes::flatten(attrs, Config::Own) {
            let path = segments(meta.path());
            if !path.iter().any(|name| listed(INERT_ATTRIBUTES, name))
                && !self.resolver.at.options.keeps(&path)
            {
                let name = path.join("::");
                let advice =
                    format!("if it does not change the result, add the argument `keep({name})`");
                self.error(meta.path(), format!("qz cannot see what `#[{name}]` does: {advice}"));
            }
        }
    }

    /// Those of a function whose body is to be translated.
    pub(crate) fn qualifiers(&mut self, signature: &Signature) {
        if let Some(token) = signature.asyncness {
            self.refuse_async(token);
        } else if let Safety::Unsafe(token) = signature.safety {
            self.refuse_unsafe(token);
        }
    }

    /// A body in an included source must not need what is left out.
    pub(crate) fn nothing_left_out(&mut self, body: &Block) {
        let Some(included) = self.resolver.included else { return };
        let module = self.resolver.index.module_path(self.resolver.at.scope);
        if let Some(name) = included.lost_method_in(body, &module) {
            self.error(&name, format!("`skip` leaves out a method named `{name}`"));
        } else if is_stand_in(body) {
            self.error(body, LEFT_OUT);
        }
    }

    /// Returns whether the type `def` has a destructor that its twin would lack.
    pub(crate) fn lacks_destructor(&mut self, name: &Ident, def: DefId) -> bool {
        let lacks_it = self.resolver.index.has_plain_destructor(def);
        if lacks_it {
            let advice = "put `#[abstract_eval]` on its `impl Drop` too";
            self.error(name, format!("this type has a destructor: {advice}"));
        }
        lacks_it
    }

    /// A macro among the members of an impl or a trait.
    pub(crate) fn refuse_unseen_members(&mut self, member: impl ToTokens) {
        self.error(member, format!("{UNSEEN_MEMBERS}: write them out"));
    }

    pub(crate) fn refuse_module_in_a_file(&mut self, name: &Ident) {
        let advice = format!("write `qz::include_source!(mod {name} = \"{name}.rs\");`");
        self.error(name, format!("qz cannot see into this module: {advice}"));
    }
}
