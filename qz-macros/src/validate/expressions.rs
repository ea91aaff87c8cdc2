//! Refusals of expressions, patterns and macro calls.

use quote::ToTokens;
use syn::{Expr, Ident, Macro};

use super::validator::Validator;
use crate::syntax::last_name;

/// Where a float in a pattern cannot become a comparison.
pub(crate) enum PatternPlace {
    Binding,
    Condition,
    Alternative,
}

impl Validator<'_, '_> {
    /// One of a kind that has no twin.
    pub(crate) fn refuse_expression(&mut self, expr: &Expr) {
        match expr {
            Expr::Async(block) => self.refuse_async(block.async_token),
            Expr::Await(future) => self.refuse_async(future.await_token),
            _ => self.error(expr, "qz does not support this kind of expression"),
        }
    }

    pub(crate) fn closure(&mut self, closure: &syn::ExprClosure) {
        closure.asyncness.into_iter().for_each(|token| self.refuse_async(token));
    }

    pub(crate) fn method(&mut self, name: &Ident) {
        if name == "to_bits" && !self.resolver.index.methods.contains_key("to_bits") {
            self.refuse_bits(name, "to_bits");
        }
    }

    /// In an included source, a field whose type has no twin is an error where it is used.
    pub(crate) fn field(&mut self, field: &syn::ExprField) {
        if self.resolver.included.is_some()
            && let Some(def) = self.resolver.at.self_def
            && matches!(&*field.base, Expr::Path(base) if base.path.is_ident("self"))
        {
            let name = field.member.to_token_stream().to_string();
            let fields = self.resolver.index.opaque_fields(def);
            if let Some((_, ty)) = fields.iter().find(|(field, _)| *field == name)
                && !self.resolver.at.options.keeps(ty)
            {
                let ty = ty.join("::");
                let advice =
                    format!("give the method a model, or add `keep({ty})` if it holds no float");
                self.error(&field.member, format!("the type `{ty}` has no twin: {advice}"));
            }
        }
    }

    pub(crate) fn refuse_float_pattern(&mut self, pattern: impl ToTokens, place: PatternPlace) {
        let (what, advice) = match place {
            PatternPlace::Binding => {
                ("a float pattern here", "compare it with `==` or `<`, or use `match`")
            }
            PatternPlace::Condition => {
                ("a float pattern here", "use `match` or `matches!`, or compare it with `==`")
            }
            PatternPlace::Alternative => {
                ("floats inside `|`", "give each alternative an arm of its own")
            }
        };
        self.error(pattern, format!("qz does not support {what}: {advice}"));
    }

    pub(crate) fn refuse_macro(&mut self, call: &Macro) {
        let name = last_name(&call.path);
        let advice = "write its code out, or make it an annotated function";
        self.error(&call.path, format!("qz cannot see what `{name}!` expands to: {advice}"));
    }

    pub(super) fn refuse_async(&mut self, tokens: impl ToTokens) {
        let advice = "move the computation into a plain function, and annotate that";
        self.error(tokens, format!("qz does not support `async`: {advice}"));
    }

    pub(crate) fn refuse_unsafe(&mut self, token: syn::Token![unsafe]) {
        self.error(
            token,
            "qz does not support `unsafe`: move it into a function of its own, and give that a \
             model with `#[abstract_eval(model = ..)]`",
        );
    }
}
