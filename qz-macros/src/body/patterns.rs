//! Patterns, and the values that are matched against them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprPath, Pat, PatIdent, Type};

use super::Body;
use super::access::{Place, Usage};
use super::variables::Shape;
use crate::known::{STANDARD_CRATES, listed};
use crate::paths::{Meaning, Position};
use crate::source::{Kind, Namespace, Target};

/// Values of the standard library whose type a probe could not infer, were they taken for variables.
const GENERIC_UNITS: &str = "None Unbounded PhantomData";

/// What translating one pattern needs, and finds.
struct Binder<'p> {
    origins: &'p [Place],
    /// The tests that take the place of its floats.
    tests: Vec<TokenStream>,
}

/// The names in a pattern, each of which is a variable unless it is a constant or a variant.
struct Names<'p>(Vec<&'p PatIdent>);

impl<'p> Visit<'p> for Names<'p> {
    fn visit_pat_ident(&mut self, name: &'p PatIdent) {
        self.0.push(name);
        syn::visit::visit_pat_ident(self, name);
    }

    fn visit_expr(&mut self, _: &'p Expr) {}
}

impl Body<'_, '_> {
    /// Translates a value that is matched against `patterns`. Returns what their bindings may borrow.
    pub(super) fn scrutinee<'p>(
        &mut self,
        expr: &mut Expr,
        patterns: impl IntoIterator<Item = &'p Pat>,
    ) -> Vec<Place> {
        let (mut names, mut binds_whole) = (Names(Vec::new()), false);
        for pattern in patterns {
            names.visit_pat(pattern);
            let inner = if let Pat::Guard(guarded) = pattern { &guarded.pat } else { pattern };
            binds_whole |= matches!(inner, Pat::Type(_))
                || matches!(inner, Pat::Ident(whole) if whole.by_ref.is_none() && !self.names_an_item(whole));
        }
        let binds_any = binds_whole || names.0.iter().any(|name| !self.names_an_item(name));
        let is_exclusive =
            names.0.iter().any(|name| name.by_ref.is_some() && name.mutability.is_some());
        let start = self.accesses.len();
        if let Some(place) = self.place(expr) {
            let is_reborrow = place.is_whole()
                && !binds_whole
                && self.variables[place.variable].shape == Shape::Exclusive;
            match () {
                _ if is_exclusive => self.record(place, Usage::Write),
                _ if !binds_any => self.record(place, Usage::Read),
                _ if is_reborrow => self.record(place, Usage::MayWrite { may_move: false }),
                _ if place.is_indexed => self.read_only(expr, place),
                _ => self.record(place, Usage::Value),
            }
        }
        self.origins_since(start)
    }

    /// Translates a pattern that always matches, and declares its variables.
    pub(super) fn bind(&mut self, pattern: &mut Pat, ty: Option<&Type>, origins: &[Place]) {
        self.bind_as(pattern, ty.map_or(Shape::Unknown, Shape::of), origins);
    }

    /// `shape` is that of the whole value.
    pub(super) fn bind_as(&mut self, pattern: &mut Pat, shape: Shape, origins: &[Place]) {
        let mut binder = Binder { origins, tests: Vec::new() };
        let original = pattern.clone();
        self.pattern(pattern, shape, &mut binder);
        if !binder.tests.is_empty() {
            let advice = "compare it with `==` or `<`, or use `match`";
            self.translator
                .error(original, format!("qz does not support a float pattern here: {advice}"));
        }
    }

    /// The pattern of an arm, whose guard takes on the tests of its floats.
    pub(super) fn guarded(&mut self, pattern: &mut Pat, origins: &[Place]) {
        let (inner, guard) = match &mut *pattern {
            Pat::Guard(guarded) => (&mut *guarded.pat, Some(&mut *guarded.guard)),
            other => (other, None),
        };
        let mut tests = self.refutable(inner, origins);
        if let Some(guard) = guard {
            self.while_borrowed(|this| this.condition(guard));
            let is_or =
                matches!(guard, Expr::Binary(binary) if matches!(binary.op, syn::BinOp::Or(_)));
            tests.push(if is_or { quote!((#guard)) } else { guard.to_token_stream() });
        }
        if !tests.is_empty() {
            *pattern = Pat::Verbatim(quote!(#inner if #(#tests)&&*));
        }
    }

    fn refutable(&mut self, pattern: &mut Pat, origins: &[Place]) -> Vec<TokenStream> {
        let mut binder = Binder { origins, tests: Vec::new() };
        self.pattern(pattern, Shape::Unknown, &mut binder);
        binder.tests
    }

    /// `let` in a condition.
    pub(super) fn let_condition(&mut self, node: &mut syn::ExprLet) {
        let (origins, original) = (self.scrutinee(&mut node.expr, [&*node.pat]), node.pat.clone());
        if !self.refutable(&mut node.pat, &origins).is_empty() {
            let advice = "use `match` or `matches!`, or compare it with `==`";
            self.translator
                .error(original, format!("qz does not support a float pattern here: {advice}"));
        }
    }

    fn pattern(&mut self, pattern: &mut Pat, shape: Shape, binder: &mut Binder) {
        if self.is_float(pattern) {
            let name = self.fresh("float");
            let test = self.float_test(pattern, &name);
            binder.tests.push(test);
            return *pattern = Pat::Verbatim(name.into_token_stream());
        }
        match pattern {
            Pat::Ident(binding) if self.names_an_item(binding) => {
                let path =
                    ExprPath { attrs: Vec::new(), qself: None, path: binding.ident.clone().into() };
                *pattern = Pat::Path(path);
                self.pattern(pattern, shape, binder);
            }
            Pat::Ident(binding) => self.binding(binding, shape, binder),
            Pat::Type(typed) => {
                let declared = Shape::of(&typed.ty);
                self.translator.visit_type_mut(&mut typed.ty);
                self.pattern(&mut typed.pat, declared, binder);
            }
            Pat::Path(path) => {
                let original = path.clone();
                match self.translator.value_path(path, false) {
                    Meaning::Braced => *pattern = Pat::Verbatim(quote!(#path {})),
                    Meaning::Constant => *path = original,
                    _ => {}
                }
            }
            Pat::TupleStruct(tuple) => {
                tuple.elems.iter_mut().for_each(|part| self.pattern(part, Shape::Unknown, binder));
                let mut path = ExprPath {
                    attrs: Vec::new(),
                    qself: tuple.qself.take(),
                    path: tuple.path.clone(),
                };
                if let Meaning::Braced = self.translator.value_path(&mut path, true) {
                    let named = tuple.elems.iter().take_while(|part| !matches!(part, Pat::Rest(_)));
                    let positions = (0..).map(syn::Index::from);
                    return *pattern = Pat::Verbatim(quote!(#path { #(#positions: #named,)* .. }));
                }
                (tuple.qself, tuple.path) = (path.qself, path.path);
            }
            Pat::Struct(record) => {
                self.struct_path(&mut record.qself, &mut record.path);
                record
                    .fields
                    .iter_mut()
                    .for_each(|field| self.pattern(&mut field.pat, Shape::Unknown, binder));
            }
            Pat::Or(cases) => {
                let (original, before) = (cases.clone(), binder.tests.len());
                cases.cases.iter_mut().for_each(|case| self.pattern(case, Shape::Unknown, binder));
                if binder.tests.len() > before {
                    let advice = "give each alternative an arm of its own";
                    self.translator.error(
                        original,
                        format!("qz does not support floats inside `|`: {advice}"),
                    );
                }
            }
            Pat::Tuple(syn::PatTuple { elems, .. }) | Pat::Slice(syn::PatSlice { elems, .. }) => {
                elems.iter_mut().for_each(|part| self.pattern(part, Shape::Unknown, binder));
            }
            Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => {
                self.pattern(pat, Shape::Unknown, binder);
            }
            Pat::Macro(call) => self.unknown_macro(&call.mac),
            _ => {}
        }
    }

    fn binding(&mut self, binding: &mut PatIdent, shape: Shape, binder: &mut Binder) {
        let (shape, is_mutable) = match binding.by_ref {
            Some(_) => (Shape::Unknown, false),
            None => (shape, binding.mutability.is_some()),
        };
        self.declare(&binding.ident, shape, is_mutable, binder.origins);
        if let Some((_, inner)) = &mut binding.subpat {
            self.pattern(inner, Shape::Unknown, binder);
        }
    }

    /// The path of a struct literal or pattern.
    pub(super) fn struct_path(&mut self, qself: &mut Option<syn::QSelf>, path: &mut syn::Path) {
        if let (Target::Variant(..), _) = self.translator.resolve(path, Namespace::Types) {
            let mut variant = ExprPath { attrs: Vec::new(), qself: None, path: path.clone() };
            self.translator.value_path(&mut variant, true);
            *path = variant.path;
        } else {
            self.translator.qualified(qself, path, Position::Value);
        }
    }

    /// Any other name stays in the twin as it is written, so the compiler has the last word on it.
    fn names_an_item(&mut self, binding: &PatIdent) -> bool {
        let is_plain =
            binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        is_plain
            && match self.translator.resolve(&binding.ident.clone().into(), Namespace::Values).0 {
                Target::Item(def) => {
                    matches!(
                        self.translator.index.defs[def].kind,
                        Kind::Const { .. } | Kind::Data(_)
                    )
                }
                Target::Variant(..) => true,
                Target::External(names) => {
                    listed(STANDARD_CRATES, &names[0])
                        && listed(GENERIC_UNITS, &names[names.len() - 1])
                }
                _ => false,
            }
    }
}
