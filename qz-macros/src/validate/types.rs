//! Refusals of types and traits.

use quote::ToTokens;
use syn::{Expr, Path, Type};

use super::validator::Validator;
use crate::known::{self, IMPURE, STANDARD_CRATES, listed};
use crate::resolve::{DefId, Kind};
use crate::syntax::{last_name, measures};

impl Validator<'_, '_> {
    /// Returns whether it is a kind of type that can have a twin.
    pub(crate) fn kind_of_type(&mut self, ty: &Type) -> bool {
        let message = match ty {
            Type::Ptr(_) => {
                "qz does not support raw pointers: use a reference, or give this function a model \
             with `#[abstract_eval(model = ..)]`"
            }
            Type::Macro(_) | Type::Verbatim(_) => "qz cannot see this type: write it out",
            _ => return true,
        };
        self.error(ty, message);
        false
    }

    /// An array's length or a const argument.
    pub(crate) fn length(&mut self, length: &Expr) {
        if measures(length.to_token_stream(), &|word| word == "Self") {
            self.error(length, "this would measure a twin: name the type in place of `Self`");
        }
    }

    /// `path` leads to `names`, in a crate whose source is not read.
    pub(crate) fn purity(&mut self, path: &Path, names: &[String]) {
        if listed(STANDARD_CRATES, &names[0])
            && let Some(name) =
                names.iter().rfind(|name| listed(IMPURE, name) || known::is_lock(name))
        {
            let message = format!(
                "qz does not support `{name}`, as it cannot see what comes through it: pass the \
                 value in as an argument, or give this function a model with \
                 `#[abstract_eval(model = ..)]`"
            );
            self.error(path, message);
        }
    }

    /// A trait that twins would implement as it is.
    pub(crate) fn shared_trait(&mut self, path: &Path, def: DefId) {
        let index = &mut *self.resolver.index;
        if !index.scopes[index.defs[def].scope].in_dependency && index.differs_for_twins(def) {
            let (name, advice) = (last_name(path), "put `#[abstract_eval]` on it");
            self.error(path, format!("the trait `{name}` has no twin: {advice}"));
        }
    }

    pub(crate) fn refuse_type(&mut self, path: &Path, def: DefId) {
        let (name, def) = (last_name(path), &self.resolver.index.defs[def]);
        let advice = if matches!(def.kind, Kind::Union) {
            "qz does not support unions; use an enum".to_owned()
        } else if self.resolver.index.scopes[def.scope].in_dependency {
            format!(
                "if it holds no float, add the argument `keep({name})`; if not, use your own type"
            )
        } else {
            "put `#[abstract_eval]` on it".to_owned()
        };
        self.error(path, format!("the type `{name}` has no twin: {advice}"));
    }

    pub(crate) fn refuse_unknown_type(&mut self, path: &Path) {
        let name = last_name(path);
        let advice = format!("if it holds no float, add `keep({name})`");
        self.error(path, format!("the type `{name}` has no twin: {advice}"));
    }

    pub(crate) fn refuse_out_of_reach(&mut self, written: &Path) {
        let name = last_name(written);
        let message = format!(
            "the twin of `{name}` is in a private module: \
             put `#[abstract_eval]` on the `pub use` that exports `{name}`"
        );
        self.error(written, message);
    }
}
