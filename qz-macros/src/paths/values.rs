//! The twins of the paths in expressions and patterns: functions, constants and constructors.

use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprPath, Path, PathArguments, parse_quote_spanned};

use super::{Position, arguments, last_name, spelled, split, with_arguments};
use crate::known::{self, KNOWN_CRATES, listed};
use crate::source::{DefId, Kind, Namespace, Target};
use crate::syntax::{mentions, path_span, same_text, segments};
use crate::translator::Translator;

/// What a translated path stands for.
pub(crate) enum Meaning {
    /// It can be used as it now is.
    Twin,
    /// A constant, which may still have to be lifted.
    Constant,
    Static,
    /// A tuple or unit struct whose twin has no name here, and needs the syntax with braces.
    Braced,
    /// It is to be replaced.
    Expression(Box<Expr>),
    /// A function to call in place of the one named.
    Model(Path),
}

const GIVE_A_MODEL: &str = "give this function a model with `#[abstract_eval(model = ..)]`";

impl Translator<'_> {
    /// Translates a path that is not a variable. `applied` is whether arguments follow it.
    pub(crate) fn value_path(&mut self, node: &mut ExprPath, applied: bool) -> Meaning {
        let (names, name) = (segments(&node.path), last_name(&node.path));
        if let Some(model) = self.model_of_callee(node)
            && !self.model_is_at_definition(&node.path)
        {
            return Meaning::Model(model);
        }
        let may_be_constant = !applied && self.may_be_constant(&name);
        if node.qself.is_some() || self.is_relative(&node.path) {
            if node.qself.as_ref().is_none_or(|qself| qself.position == 0)
                && let Some(direct) = self.through_owner(node).filter(|own| !self.is_relative(own))
                && let Some(callee) = self.float_function(&direct, direct.segments.len() - 1)
            {
                return Meaning::Expression(Box::new(callee));
            }
            self.qualified(&mut node.qself, &mut node.path, Position::Value);
            let is_variant =
                self.at.self_def.is_some_and(|def| self.index.variant(def, &name).is_some());
            if may_be_constant
                && !is_variant
                && self.at.has_own_constants
                && node.qself.is_none()
                && names.len() == 2
                && names[0] == "Self"
            {
                let (original, constant) = (&self.at.self_type, &node.path.segments[1]);
                *node = parse_quote_spanned!(path_span(&node.path)=> <#original>::#constant);
            }
            let is_member = names.len() > 1 || node.qself.is_some();
            return if may_be_constant && is_member && !is_variant {
                Meaning::Constant
            } else {
                Meaning::Twin
            };
        }
        if self.at.options.keeps(&names) {
            return Meaning::Twin;
        }
        let (target, length) = self.resolve(&node.path, Namespace::Values);
        if length < names.len() {
            let is_foreign = matches!(target, Target::Primitive(_) | Target::External(_));
            let is_method = is_foreign && known::float_method_arguments(&name).is_some();
            return self.member(node, &target, length, may_be_constant && !is_method);
        }
        match target {
            Target::Item(def) => self.declared_value(node, def),
            Target::Variant(def, variant) => self.imported_variant(node, def, variant),
            Target::External(_) | Target::Unknown if !applied && known::is_screaming(&name) => {
                Meaning::Constant
            }
            Target::External(names) => self.external_value(node, &names),
            Target::Unknown if known::is_capitalised(&name) => {
                self.constructor(node, Target::Unknown)
            }
            Target::Unknown if self.included.is_some() => {
                self.without_twin(&node.path, true);
                Meaning::Twin
            }
            Target::Unknown => self.eval(node),
            Target::Module(_) | Target::Primitive(_) => Meaning::Twin,
        }
    }

    /// Whether an associated item is a constant. Where the index knows none of the name, convention
    /// decides: a twin that takes one kind for the other does not compile.
    fn may_be_constant(&self, name: &str) -> bool {
        match (self.index.constants.contains(name), self.index.methods.contains_key(name)) {
            (is_constant, is_method) if is_constant != is_method => is_constant,
            _ => known::is_screaming(name),
        }
    }

    /// Whether `path` names a function that has a twin, which then is where its model is applied.
    fn model_is_at_definition(&mut self, path: &Path) -> bool {
        let Target::Item(def) = self.resolve(path, Namespace::Values).0 else { return false };
        let def = &self.index.defs[def];
        self.included.is_some()
            && def.annotated
            && !matches!(def.kind, Kind::Function { foreign: true, .. })
    }

    /// An associated item, or a variant, of the type or trait that the first segments name.
    fn member(
        &mut self,
        node: &mut ExprPath,
        owner: &Target,
        length: usize,
        may_be_constant: bool,
    ) -> Meaning {
        let name = last_name(&node.path);
        let (is_variant, is_concrete) = match *owner {
            Target::Item(def) => (self.index.variant(def, &name).is_some(), {
                let has_arguments = !arguments(&split(&node.path, length).0).is_none();
                match &self.index.defs[def].kind {
                    Kind::Data(data) => data.arity == 0,
                    Kind::Alias { parameters, .. } => parameters.is_empty() && !has_arguments,
                    _ => false,
                }
            }),
            Target::Primitive(_) => (false, true),
            _ => (false, false),
        };
        // The original's constant serves where it can be named, even if its impl is not annotated.
        if may_be_constant && !is_variant && is_concrete {
            let is_discrete = matches!(owner, Target::Primitive(name) if !known::is_float(name));
            return if is_discrete { Meaning::Twin } else { Meaning::Constant };
        }
        if let Some(callee) = self.float_function(&node.path, length) {
            return Meaning::Expression(Box::new(callee));
        }
        if name == "to_bits" && matches!(owner, Target::Primitive(_)) {
            self.refuse_bits(&node.path);
        }
        self.qualified(&mut node.qself, &mut node.path, Position::Value);
        if may_be_constant && !is_variant { Meaning::Constant } else { Meaning::Twin }
    }

    pub(crate) fn refuse_bits(&mut self, tokens: impl quote::ToTokens) {
        self.error(
            tokens,
            format!("qz does not support `to_bits`, as a range has no bits: {GIVE_A_MODEL}"),
        );
    }

    fn declared_value(&mut self, node: &mut ExprPath, def: DefId) -> Meaning {
        let item = self.index.defs[def].clone();
        let in_dependency = self.index.scopes[item.scope].in_dependency;
        let name = last_name(&node.path);
        self.confirm_function(&node.path, def);
        match item.kind {
            Kind::Const { ty } if known::is_discrete(&ty) => return Meaning::Twin,
            Kind::Const { .. } => return Meaning::Constant,
            Kind::Static { .. } if !self.index.is_changing(def) => return Meaning::Static,
            Kind::Static { .. } => self.error(
                &node.path,
                format!(
                    "qz does not support `static mut`, or any static that can change, as `{name}` \
                     does: pass the state in as an argument, or {GIVE_A_MODEL}"
                ),
            ),
            Kind::Function { foreign: true, modelled: false, .. } => {
                self.without_twin(&node.path, true)
            }
            Kind::Function { .. } if item.annotated && self.index.name_is_taken(def) => {
                self.visit_path_mut(&mut node.path);
                match self.twin_path(def, &node.path) {
                    Some(twin) => node.path = twin,
                    None => return self.eval(node),
                }
            }
            Kind::Function { .. } if item.annotated => return self.eval(node),
            // Code that is generic over its scalar needs no annotation.
            Kind::Function { generic: true, .. } if !in_dependency => {
                let written = node.path.clone();
                self.visit_path_mut(&mut node.path);
                if !same_text(&written, &node.path)
                    && self.index.graph.reached(&[item.name]).marks.measures
                {
                    let advice = "pass the size in, or annotate it and name a concrete type there";
                    self.error(written, format!("`{name}` would measure a twin: {advice}"));
                }
            }
            Kind::Function { .. } => self.without_twin(&node.path, in_dependency),
            _ => return self.constructor(node, Target::Item(def)),
        }
        Meaning::Twin
    }

    fn without_twin(&mut self, path: &Path, is_out_of_sight: bool) {
        let name = segments(path).join("::");
        let advice = if is_out_of_sight {
            format!("give it a model with the argument `model({name} = ..)`")
        } else {
            "put `#[abstract_eval]` on it, or `#[abstract_eval(model = ..)]` if qz cannot follow it"
                .into()
        };
        self.error(path, format!("the function `{name}` has no twin: {advice}"));
    }

    /// `f::<T>` becomes `f::eval::<T>`.
    fn eval(&mut self, node: &mut ExprPath) -> Meaning {
        self.visit_path_mut(&mut node.path);
        let generics = arguments(&node.path).clone();
        let mut path = with_arguments(node.path.clone(), PathArguments::None);
        path.segments.push(syn::Ident::new("eval", path_span(&node.path)).into());
        node.path = with_arguments(path, generics);
        Meaning::Twin
    }

    fn constructor(&mut self, node: &mut ExprPath, target: Target) -> Meaning {
        let syn::Type::Path(twin) = self.named_type(node.path.clone(), target, Position::Value)
        else {
            return Meaning::Twin;
        };
        node.path = twin.path;
        let is_projection = segments(&node.path).iter().any(|name| name == "__private");
        if is_projection { Meaning::Braced } else { Meaning::Twin }
    }

    fn imported_variant(&mut self, node: &mut ExprPath, def: DefId, variant: String) -> Meaning {
        let span = path_span(&node.path);
        let original = self.index.original_path(self.at.scope, def, Namespace::Types);
        let owner = match self.index.twin_path(self.at.scope, def) {
            _ if self.index.is_opaque(def) => {
                self.no_twin(&spelled(&[self.index.defs[def].name.clone()], span), def);
                None
            }
            _ if !self.index.defs[def].annotated => None,
            Some(names) => Some(spelled(&names, span)),
            None => original.and_then(|names| {
                let twin =
                    self.named_type(spelled(&names, span), Target::Item(def), Position::Value);
                crate::syntax::type_path(&twin).cloned()
            }),
        };
        if let Some(mut path) = owner {
            self.confirm_variant(&node.path, def);
            self.visit_path_mut(&mut node.path);
            path.segments.push(crate::syntax::ident(&variant, span).into());
            node.path = with_arguments(path, arguments(&node.path).clone());
        }
        Meaning::Twin
    }

    fn external_value(&mut self, node: &mut ExprPath, names: &[String]) -> Meaning {
        let (path, name) = (&mut node.path, names[names.len() - 1].as_str());
        let span = path_span(path);
        self.refuse_impure(path, names);
        match (names[0].as_str(), name) {
            ("libm", _) if known::is_libm_function(name) => {
                let (runtime, name) = (self.runtime(span), syn::Ident::new(name, span));
                let (original, twin) =
                    (quote!(#runtime::libm::original::#name), quote!(#runtime::libm::#name));
                let checked =
                    parse_quote_spanned!(span=> #runtime::same_function(#path, #original, #twin));
                return Meaning::Expression(checked);
            }
            ("libm", _) => self.without_twin(path, true),
            (_, "transmute" | "transmute_copy" | "zeroed") => self.error(
                &path,
                format!("qz does not support `{name}`, as a range has no bits: {GIVE_A_MODEL}"),
            ),
            // These measure the original's types.
            (_, "size_of" | "align_of" | "size_of_val" | "align_of_val" | "needs_drop") => {
                let is_twin = |word: &str| word == "Self" || self.is_parameter(word);
                if name.ends_with("_val") || mentions(arguments(path), is_twin) {
                    let advice = "name a concrete type, as in `size_of::<f32>()`";
                    self.error(&path, format!("`{name}` would measure a twin: {advice}"));
                }
            }
            (root, _) if listed(KNOWN_CRATES, root) || known::is_capitalised(name) => {
                self.visit_path_mut(path);
            }
            _ => self.without_twin(path, true),
        }
        Meaning::Twin
    }
}
