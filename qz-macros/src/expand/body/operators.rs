//! Operators, assignments and casts.

use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprBinary, ExprCast, Type};

use super::context::Body;
use super::generated::{block_of, local};
use super::merging::{Access, Usage};
use super::{flow, guesses};
use crate::known::listed;
use crate::syntax::{bare_type, float_literal, last_name, literal, type_path};

impl Body<'_> {
    pub(super) fn binary(&mut self, binary: &mut ExprBinary) -> Option<Expr> {
        if flow::is_comparison(binary.op) {
            return self.comparison(binary);
        }
        if !flow::is_compound(binary.op) {
            self.value(&mut binary.left);
            self.value(&mut binary.right);
            return None;
        }
        self.compound_assignment(binary)
    }

    /// Between primitives the right side is evaluated first, and otherwise the left. A twin's float is
    /// no primitive, so the order is spelled out.
    fn compound_assignment(&mut self, binary: &mut ExprBinary) -> Option<Expr> {
        let (left_acts, right_acts) = (flow::may_act(&binary.left), flow::may_act(&binary.right));
        let start = self.variables.accesses.len();
        self.value(&mut binary.right);
        let middle = self.variables.accesses.len();
        let place = self.place(&mut binary.left);
        let (of_right, of_left) = self.variables.accesses[start..].split_at(middle - start);
        let is_read = |access: &Access| matches!(access.usage, Usage::Read | Usage::Value);
        let disturbs = |these: &[Access], those: &[Access]| {
            these.iter().any(|own| those.iter().any(|other| other.place.overlaps(&own.place)))
        };
        // The place may lie behind a `DerefMut`, whose borrow would shut the right side out.
        let is_apart = |access: &Access| {
            place.as_ref().is_none_or(|own| own.is_whole() || own.variable != access.place.variable)
        };
        let is_simple = of_right.iter().all(|own| is_read(own) && is_apart(own)) && !left_acts;
        let is_ordered =
            (left_acts && right_acts) || ((left_acts || right_acts) && disturbs(of_left, of_right));
        place.iter().for_each(|place| self.variables.record(place.clone(), Usage::Write));
        if is_simple && !is_ordered && place.is_some_and(|place| !place.is_indexed) {
            return None;
        }
        let (ExprBinary { left, op, right, .. }, value) = (&*binary, local("__qz_value"));
        let right_first = quote!(match (#right) { #value => #left #op #value });
        if !is_ordered {
            return Some(block_of(right_first, op.span()));
        }
        let (gate, of, runtime) =
            (self.names.variable("gate"), local("__qz_of"), self.resolver.runtime(op.span()));
        let either = quote! {
            let #gate = #runtime::gate();
            if false {
                #runtime::never();
                let #value = #right;
                let #of = #runtime::Of::new(&#value);
                #left #op #value;
                #runtime::gate_is(#gate, #runtime::Of::new(&#left).primitive().and(#of.primitive()));
            }
            if #gate.is_open() { #gate.pass(); #right_first } else { #gate.fail(); #binary }
        };
        Some(block_of(either, op.span()))
    }

    fn comparison(&mut self, binary: &mut ExprBinary) -> Option<Expr> {
        let is_inferred = guesses::is_inferred(&binary.right);
        let left = self.use_place(&mut binary.left, Usage::Read);
        let start = self.variables.accesses.len();
        self.while_borrowed(|this| this.use_place(&mut binary.right, Usage::Read));
        // A float is copied before the right side runs, where a `Quad` would stay borrowed.
        let writes = |access: &Access| {
            matches!(access.usage, Usage::Write | Usage::MayWrite { may_move: false })
                && left.as_ref().is_some_and(|left| left.overlaps(&access.place))
        };
        let (ExprBinary { left, op, right, .. }, is_written) =
            (&*binary, self.variables.accesses[start..].iter().any(writes));
        let (span, value) = (op.span(), local("__qz_value"));
        let (runtime, copy) = (
            self.resolver.runtime(span),
            quote_spanned!(span=> ::core::clone::Clone::clone(&(#left))),
        );
        match (is_inferred, is_written) {
            (true, _) => Some(Expr::Verbatim(quote_spanned! {span=>
                (match &(#left) { #value => *#value #op #runtime::like(#value, #right) })
            })),
            (_, true) => {
                *binary.left = Expr::Verbatim(copy);
                None
            }
            _ => None,
        }
    }

    pub(super) fn assignment(&mut self, assignment: &mut syn::ExprAssign) {
        let start = self.variables.accesses.len();
        self.value(&mut assignment.right);
        self.assignee(&mut assignment.left, start);
    }

    fn assignee(&mut self, target: &mut Expr, value_start: usize) {
        let parts: Vec<&mut Expr> = match target {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => elems.iter_mut().collect(),
            Expr::Struct(literal) => {
                self.paths().struct_path(&mut literal.qself, &mut literal.path);
                literal.fields.iter_mut().map(|field| &mut field.expr).collect()
            }
            Expr::Call(call) => {
                if let Expr::Path(path) = &mut *call.func {
                    self.paths().value_path(path, true);
                }
                call.args.iter_mut().collect()
            }
            _ => {
                if let Some(place) =
                    self.lending_nothing(|this| this.use_place(target, Usage::Write))
                    && (place.is_whole() || self.variables[place.variable].is_mutable)
                {
                    self.variables.store(place.variable, value_start);
                }
                return;
            }
        };
        parts.into_iter().for_each(|part| self.assignee(part, value_start));
    }

    pub(super) fn cast(&mut self, cast: &mut ExprCast) -> Option<Expr> {
        let (span, is_literal) = (cast.as_token.span, literal(&cast.expr).is_some());
        let is_float_literal = float_literal(&cast.expr).is_some();
        let original = cast.to_token_stream();
        self.paths().visit_type_mut(&mut cast.ty);
        let is_float = type_path(&cast.ty).is_some_and(|path| last_name(path) == "Quad");
        let runtime = self.resolver.runtime(span);
        // The type after `as` decides the literal's own.
        if (is_literal || self.is_const) && !is_float && !is_float_literal {
            return None;
        } else if is_float_literal && is_float {
            return Some(Expr::Verbatim(quote_spanned!(span=> #runtime::lit(#original))));
        }
        let is_number = match bare_type(&cast.ty) {
            Type::Path(ty) if ty.qself.is_none() && self.resolver.is_relative(&ty.path) => {
                ty.path.segments.len() > 1 || ty.path.is_ident("Self")
            }
            Type::Path(ty) => !listed("Box Rc Arc", &last_name(&ty.path)),
            other => matches!(other, Type::Infer(_)),
        };
        if !is_number {
            self.value(&mut cast.expr);
            return None;
        }
        self.lending_nothing(|this| this.value(&mut cast.expr));
        let ExprCast { expr, ty, .. } = cast;
        Some(Expr::Verbatim(quote_spanned!(span=> #runtime::cast::<#ty, _>(#expr))))
    }
}
