//! The twins of the paths in expressions and patterns: functions, constants and constructors.

use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprPath, Path, PathArguments, parse_quote_spanned};

use super::context::Paths;
use crate::known;
use crate::resolve::{DefId, Kind, Namespace, Position, Target};
use crate::syntax::{
    arguments, ident, is_capitalised, is_screaming, last_name, path_span, same_text, segments,
    spelled, split, type_path, with_arguments,
};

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

impl Paths<'_, '_> {
    /// Translates a path that is not a variable. `applied` is whether arguments follow it.
    pub(crate) fn value_path(&mut self, node: &mut ExprPath, applied: bool) -> Meaning {
        let (names, name) = (segments(&node.path), last_name(&node.path));
        if let Some(model) = self.model_of_callee(node)
            && !self.resolver.model_is_at_definition(&node.path)
        {
            return Meaning::Model(model);
        }
        let may_be_constant = !applied && self.may_be_constant(&name);
        if node.qself.is_some() || self.resolver.is_relative(&node.path) {
            if node.qself.as_ref().is_none_or(|qself| qself.position == 0)
                && let Some(direct) =
                    self.resolver.through_owner(node).filter(|own| !self.resolver.is_relative(own))
                && let Some(callee) = self.float_function(&direct, direct.segments.len() - 1)
            {
                return Meaning::Expression(Box::new(callee));
            }
            self.qualified(&mut node.qself, &mut node.path, Position::Value);
            let is_variant = self
                .resolver
                .at
                .self_def
                .is_some_and(|def| self.resolver.index.variant(def, &name).is_some());
            if may_be_constant
                && !is_variant
                && self.resolver.at.has_own_constants
                && node.qself.is_none()
                && names.len() == 2
                && names[0] == "Self"
            {
                let (original, constant) = (&self.resolver.at.self_type, &node.path.segments[1]);
                *node = parse_quote_spanned!(path_span(&node.path)=> <#original>::#constant);
            }
            let is_member = names.len() > 1 || node.qself.is_some();
            return if may_be_constant && is_member && !is_variant {
                Meaning::Constant
            } else {
                Meaning::Twin
            };
        }
        if self.resolver.at.options.keeps(&names) {
            return Meaning::Twin;
        }
        let (target, length) = self.resolver.resolve(&node.path, Namespace::Values);
        if length < names.len() {
            let is_foreign = matches!(target, Target::Primitive(_) | Target::External(_));
            let is_method = is_foreign && known::float_method_arguments(&name).is_some();
            return self.member(node, &target, length, may_be_constant && !is_method);
        }
        match target {
            Target::Item(def) => self.declared_value(node, def),
            Target::Variant(def, variant) => self.imported_variant(node, def, variant),
            Target::External(_) | Target::Unknown if !applied && is_screaming(&name) => {
                Meaning::Constant
            }
            Target::External(names) => self.external_value(node, &names),
            Target::Unknown if is_capitalised(&name) => self.constructor(node, Target::Unknown),
            Target::Unknown if self.resolver.included.is_some() => {
                self.validator().refuse_function(&node.path, true);
                Meaning::Twin
            }
            Target::Unknown => self.eval(node),
            Target::Module(_) | Target::Primitive(_) => Meaning::Twin,
        }
    }

    /// The model of the function that `callee` names, which now has a use.
    pub(crate) fn model_of_callee(&mut self, callee: &ExprPath) -> Option<Path> {
        let (listed, model) = self.resolver.model_of_callee(callee)?;
        self.notes.models.meet(&listed);
        Some(model)
    }

    /// The path of a struct literal or pattern.
    pub(crate) fn struct_path(&mut self, qself: &mut Option<syn::QSelf>, path: &mut syn::Path) {
        if let (Target::Variant(..), _) = self.resolver.resolve(path, Namespace::Types) {
            let mut variant = ExprPath { attrs: Vec::new(), qself: None, path: path.clone() };
            self.value_path(&mut variant, true);
            *path = variant.path;
        } else {
            self.qualified(qself, path, Position::Value);
        }
    }

    /// Whether an associated item is a constant. Where the index knows none of the name, convention
    /// decides: a twin that takes one kind for the other does not compile.
    fn may_be_constant(&self, name: &str) -> bool {
        match (
            self.resolver.index.constants.contains(name),
            self.resolver.index.methods.contains_key(name),
        ) {
            (is_constant, is_method) if is_constant != is_method => is_constant,
            _ => is_screaming(name),
        }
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
            Target::Item(def) => (self.resolver.index.variant(def, &name).is_some(), {
                let has_arguments = !arguments(&split(&node.path, length).0).is_none();
                match &self.resolver.index.defs[def].kind {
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
            self.validator().refuse_bits(&node.path, &name);
        }
        self.qualified(&mut node.qself, &mut node.path, Position::Value);
        if may_be_constant && !is_variant { Meaning::Constant } else { Meaning::Twin }
    }

    fn declared_value(&mut self, node: &mut ExprPath, def: DefId) -> Meaning {
        let item = self.resolver.index.defs[def].clone();
        let in_dependency = self.resolver.index.scopes[item.scope].in_dependency;
        self.confirmer().function(&node.path, def);
        match item.kind {
            Kind::Const { ty } if known::is_discrete(&ty) => return Meaning::Twin,
            Kind::Const { .. } => return Meaning::Constant,
            Kind::Static { .. } if !self.resolver.index.is_changing(def) => return Meaning::Static,
            Kind::Static { .. } => self.validator().refuse_changing_static(&node.path),
            Kind::Function { foreign: true, modelled: false, .. } => {
                self.validator().refuse_function(&node.path, true)
            }
            Kind::Function { .. } if item.annotated && self.resolver.index.name_is_taken(def) => {
                self.visit_path_mut(&mut node.path);
                match self.resolver.twin_path(def, &node.path) {
                    Some(twin) => node.path = twin,
                    None => return self.eval(node),
                }
            }
            Kind::Function { .. } if item.annotated => return self.eval(node),
            // Code that is generic over its scalar needs no annotation.
            Kind::Function { generic: true, .. } if !in_dependency => {
                let written = node.path.clone();
                self.visit_path_mut(&mut node.path);
                if !same_text(&written, &node.path) {
                    self.validator().generic_function(&written, def);
                }
            }
            Kind::Function { .. } => self.validator().refuse_function(&node.path, in_dependency),
            _ => return self.constructor(node, Target::Item(def)),
        }
        Meaning::Twin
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
        let original =
            self.resolver.index.original_path(self.resolver.at.scope, def, Namespace::Types);
        let owner = match self.resolver.index.twin_path(self.resolver.at.scope, def) {
            _ if self.resolver.index.is_opaque(def) => {
                let name = ident(&self.resolver.index.defs[def].name, span);
                self.validator().refuse_type(&name.into(), def);
                None
            }
            _ if !self.resolver.index.defs[def].annotated => None,
            Some(names) => Some(spelled(&names, span)),
            None => original.and_then(|names| {
                let twin =
                    self.named_type(spelled(&names, span), Target::Item(def), Position::Value);
                type_path(&twin).cloned()
            }),
        };
        if let Some(mut path) = owner {
            self.confirmer().variant(&node.path, def);
            self.visit_path_mut(&mut node.path);
            path.segments.push(ident(&variant, span).into());
            node.path = with_arguments(path, arguments(&node.path).clone());
        }
        Meaning::Twin
    }

    fn external_value(&mut self, node: &mut ExprPath, names: &[String]) -> Meaning {
        let (path, name) = (&mut node.path, names[names.len() - 1].as_str());
        let span = path_span(path);
        self.validator().purity(path, names);
        if names[0] == "libm" && known::is_libm_function(name) {
            let (runtime, name) = (self.resolver.runtime(span), syn::Ident::new(name, span));
            let (original, twin) =
                (quote!(#runtime::libm::original::#name), quote!(#runtime::libm::#name));
            let checked =
                parse_quote_spanned!(span=> #runtime::same_function(#path, #original, #twin));
            return Meaning::Expression(checked);
        }
        if self.validator().external_function(path, names) {
            self.visit_path_mut(path);
        }
        Meaning::Twin
    }
}
