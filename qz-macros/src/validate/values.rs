//! Refusals of the functions and statics that code names.

use quote::ToTokens;
use syn::Path;

use super::validator::Validator;
use crate::known::{self, KNOWN_CRATES, MEASURES, listed};
use crate::resolve::DefId;
use crate::syntax::{arguments, is_capitalised, last_name, mentions, segments};

const GIVE_A_MODEL: &str = "give this function a model with `#[abstract_eval(model = ..)]`";

impl Validator<'_, '_> {
    /// `path` leads to `names`, in a crate whose source is not read. Returns whether the function
    /// takes twins as its generic arguments.
    pub(crate) fn external_function(&mut self, path: &Path, names: &[String]) -> bool {
        let name = names[names.len() - 1].as_str();
        match (names[0].as_str(), name) {
            ("libm", _) => self.refuse_function(path, true),
            (_, "transmute" | "transmute_copy" | "zeroed") => self.refuse_bits(path, name),
            // These measure the original's types.
            _ if listed(MEASURES, name) => {
                let is_twin = |word: &str| word == "Self" || self.resolver.is_parameter(word);
                if name.ends_with("_val") || mentions(arguments(path), is_twin) {
                    let advice = "name a concrete type, as in `size_of::<f32>()`";
                    self.error(path, format!("`{name}` would measure a twin: {advice}"));
                }
            }
            (root, _) if listed(KNOWN_CRATES, root) || is_capitalised(name) => return true,
            _ => self.refuse_function(path, true),
        }
        false
    }

    /// The function `def`, which is not annotated, gets twins as its generic arguments.
    pub(crate) fn generic_function(&mut self, written: &Path, def: DefId) {
        let index = &mut *self.resolver.index;
        if index.graph.reached(std::slice::from_ref(&index.defs[def].name)).marks.measures {
            let advice = "pass the size in, or annotate it and name a concrete type there";
            self.error(written, format!("`{}` would measure a twin: {advice}", last_name(written)));
        }
    }

    pub(crate) fn refuse_changing_static(&mut self, path: &Path) {
        let message = format!(
            "qz does not support `static mut`, or any static that can change, as `{}` does: \
         pass the state in as an argument, or {GIVE_A_MODEL}",
            last_name(path)
        );
        self.error(path, message);
    }

    /// `message` is a [`float_method_message`].
    pub(crate) fn refuse_float_method(&mut self, path: &Path, message: String) {
        self.error(path, message);
    }

    pub(crate) fn refuse_bits(&mut self, tokens: impl ToTokens, function: &str) {
        let message =
            format!("qz does not support `{function}`, as a range has no bits: {GIVE_A_MODEL}");
        self.error(tokens, message);
    }

    pub(crate) fn refuse_function(&mut self, path: &Path, is_out_of_sight: bool) {
        let name = segments(path).join("::");
        let advice = if is_out_of_sight {
            format!("give it a model with the argument `model({name} = ..)`")
        } else {
            "put `#[abstract_eval]` on it, or `#[abstract_eval(model = ..)]` if qz cannot follow it"
                .into()
        };
        self.error(path, format!("the function `{name}` has no twin: {advice}"));
    }
}

/// For the method of a float in code without `std`, where it comes from `supplier`.
pub(crate) fn float_method_message(float: &str, method: &str, supplier: &str) -> String {
    let (quad, count) =
        (format!("Quad<{float}>"), known::float_method_arguments(method).unwrap_or(0));
    let names = &["y", "z"][..count];
    let ty = if method == "powi" { "i32" } else { &quad };
    let parameters: String = names.iter().map(|name| format!(", {name}: {ty}")).collect();
    format!(
        "`{method}` has no twin here. Without `std` it comes from {supplier}, whose error qz does not \
         know. If the trait is yours, annotate it and its `impl`. If not, add the argument \
         `model({float}::{method} = rough_{method})`, and state the error in a function such as \
         `fn rough_{method}(x: {quad}{parameters}) -> {quad} {{ x.{method}({}) * input(\"error\", 0.9..=1.1) }}`",
        names.join(", ")
    )
}
