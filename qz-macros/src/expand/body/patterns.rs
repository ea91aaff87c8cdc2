//! Translates patterns, and declares their variables.

use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{ExprPath, Pat, PatIdent};

use super::float_patterns::FloatPattern;
use super::generated::FreshNames;
use super::merging::{Place, Shape, Variables};
use crate::expand::paths::{Meaning, Paths};
use crate::validate::PatternPlace;

pub(super) struct Patterns<'t, 'a> {
    paths: Paths<'t, 'a>,
    variables: &'t mut Variables,
    names: &'t mut FreshNames,
    /// What the bindings may borrow.
    origins: &'t [Place],
    floats: Vec<FloatPattern>,
}

impl<'t, 'a> Patterns<'t, 'a> {
    pub(super) fn new(
        paths: Paths<'t, 'a>,
        variables: &'t mut Variables,
        names: &'t mut FreshNames,
        origins: &'t [Place],
    ) -> Self {
        Patterns { paths, variables, names, origins, floats: Vec::new() }
    }

    /// Translates a pattern that can take no test. `shape` is that of the whole value.
    pub(super) fn bind(mut self, pattern: &mut Pat, shape: Shape) {
        let original = pattern.clone();
        self.pattern(pattern, shape);
        if !self.floats.is_empty() {
            self.paths.validator().refuse_float_pattern(original, PatternPlace::Binding);
        }
    }

    /// Translates a pattern, and returns the floats in it, which are still to be tested.
    pub(super) fn refutable(mut self, pattern: &mut Pat) -> Vec<FloatPattern> {
        self.pattern(pattern, Shape::Unknown);
        self.floats
    }

    fn pattern(&mut self, pattern: &mut Pat, shape: Shape) {
        if self.paths.resolver.is_float_pattern(pattern) {
            let name = self.names.variable("float");
            let pattern = std::mem::replace(pattern, Pat::Verbatim(name.to_token_stream()));
            return self.floats.push(FloatPattern { pattern, name });
        }
        match pattern {
            Pat::Ident(binding) if self.paths.resolver.names_an_item(binding) => {
                let path =
                    ExprPath { attrs: Vec::new(), qself: None, path: binding.ident.clone().into() };
                *pattern = Pat::Path(path);
                self.pattern(pattern, shape);
            }
            Pat::Ident(binding) => self.binding(binding, shape),
            Pat::Type(typed) => {
                let declared = Shape::of(&typed.ty);
                self.paths.visit_type_mut(&mut typed.ty);
                self.pattern(&mut typed.pat, declared);
            }
            Pat::Path(path) => {
                let original = path.clone();
                match self.paths.value_path(path, false) {
                    Meaning::Braced => *pattern = Pat::Verbatim(quote!(#path {})),
                    Meaning::Constant => *path = original,
                    _ => {}
                }
            }
            Pat::TupleStruct(tuple) => {
                tuple.elems.iter_mut().for_each(|part| self.pattern(part, Shape::Unknown));
                let mut path = ExprPath {
                    attrs: Vec::new(),
                    qself: tuple.qself.take(),
                    path: tuple.path.clone(),
                };
                if let Meaning::Braced = self.paths.value_path(&mut path, true) {
                    let named = tuple.elems.iter().take_while(|part| !matches!(part, Pat::Rest(_)));
                    let positions = (0..).map(syn::Index::from);
                    return *pattern = Pat::Verbatim(quote!(#path { #(#positions: #named,)* .. }));
                }
                (tuple.qself, tuple.path) = (path.qself, path.path);
            }
            Pat::Struct(record) => {
                self.paths.struct_path(&mut record.qself, &mut record.path);
                record
                    .fields
                    .iter_mut()
                    .for_each(|field| self.pattern(&mut field.pat, Shape::Unknown));
            }
            Pat::Or(cases) => {
                let (original, before) = (cases.clone(), self.floats.len());
                cases.cases.iter_mut().for_each(|case| self.pattern(case, Shape::Unknown));
                if self.floats.len() > before {
                    self.paths
                        .validator()
                        .refuse_float_pattern(original, PatternPlace::Alternative);
                }
            }
            Pat::Tuple(syn::PatTuple { elems, .. }) | Pat::Slice(syn::PatSlice { elems, .. }) => {
                elems.iter_mut().for_each(|part| self.pattern(part, Shape::Unknown));
            }
            Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => {
                self.pattern(pat, Shape::Unknown);
            }
            Pat::Macro(call) => self.paths.validator().refuse_macro(&call.mac),
            _ => {}
        }
    }

    fn binding(&mut self, binding: &mut PatIdent, shape: Shape) {
        let (shape, is_mutable) = match binding.by_ref {
            Some(_) => (Shape::Unknown, false),
            None => (shape, binding.mutability.is_some()),
        };
        self.variables.declare(&binding.ident, shape, is_mutable, self.origins);
        if let Some((_, inner)) = &mut binding.subpat {
            self.pattern(inner, Shape::Unknown);
        }
    }
}
