//! Whether a macro stands where it can, with arguments that apply there.

use syn::{Error, Item};

use super::validator::Validator;
use crate::read::{COMPILER, Options};
use crate::resolve::{Index, ScopeId};

impl Validator<'_, '_> {
    pub(crate) fn placement(&mut self, item: &Item) {
        if let Some(skipped) = self.resolver.at.options.skipped.first().cloned() {
            let advice = "here, put `#[abstract_eval(skip)]` on the item itself";
            self.error(
                skipped,
                format!("a list of items to skip is for `include_source!`: {advice}"),
            );
        }
        if let Some(feature) = self.resolver.at.options.features.first().cloned() {
            self.error(feature, "features are for `include_source!`: here the crate's own apply");
        }
        if let Some(model) =
            self.resolver.at.options.model.clone().filter(|_| !matches!(item, Item::Fn(_)))
        {
            self.error(model, "only a function has a model: put this argument on the function");
        }
        match item {
            Item::Union(item) => {
                self.error(item.union_token, "qz does not support unions: use an enum")
            }
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::Mut(_)) => self
                .error(
                    &item.mutability,
                    "qz does not support `static mut`: keep the state in a struct, and pass it in",
                ),
            Item::Macro(item) => self.error(
                &item.mac.path,
                "qz cannot see what a macro expands to: annotate the items inside its definition",
            ),
            Item::Verbatim(tokens) => self.error(
                tokens.clone().into_iter().next(),
                "put `#[abstract_eval]` on the `impl` or `trait` around this item",
            ),

            _ => {}
        }
    }
}

/// The attribute cannot add a twin beside a function that is a member.
pub(crate) fn outside_impls(item: &Item, index: &Index, scope: ScopeId) -> Result<(), Error> {
    let Item::Fn(function) = item else { return Ok(()) };
    let name = &function.sig.ident;
    // An editor's lines need not be those of the saved file.
    if function.sig.receiver().is_some()
        || !COMPILER.is_editor
            && index.is_associated(scope, &name.to_string(), name.span().start().line)
    {
        let message = "put `#[abstract_eval]` on the `impl` around this function";
        return Err(Error::new_spanned(name, message));
    }
    Ok(())
}

pub(crate) fn inclusion_arguments(options: &Options) -> Result<(), String> {
    if options.skip || options.model.is_some() {
        return Err("name the items, as in `skip(main)` or `model(read = any_reading)`".to_owned());
    }
    Ok(())
}
