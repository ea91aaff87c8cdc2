//! The dispatch on the kind of an expression, and the kinds that are places or build values.

use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, UnOp};

use super::context::Body;
use super::generated::{block_of, local};
use super::guesses;
use super::macros::{MacroCalls, Parts, Walk};
use super::merging::{Access, Jump, Place, Step, Usage};
use super::methods::layout_notice;
use crate::expand::paths::Meaning;
use crate::known::listed;
use crate::read::attributes;
use crate::syntax::{float_literal, is_literal_table, last_name, path_span, segments};

impl Body<'_> {
    /// Translates an expression that is used by value.
    pub(super) fn value(&mut self, expr: &mut Expr) {
        self.expression(expr, false);
    }

    /// The same, where a region ends with it.
    pub(super) fn tail(&mut self, expr: &mut Expr) {
        self.expression(expr, true);
    }

    fn expression(&mut self, expr: &mut Expr, is_tail: bool) {
        let mut attrs = attributes::take_from_expr(expr);
        if self.is_present(&mut attrs) {
            let notice = layout_notice(expr).filter(|_| !self.is_const);
            let replacement = self.unattributed(expr, is_tail);
            replacement.into_iter().for_each(|replacement| *expr = replacement);
            if let Some(notice) = notice {
                let (span, runtime) = (notice.span(), self.resolver.runtime(notice.span()));
                *expr = Expr::Verbatim(quote_spanned!(span=> ((#runtime::#notice(), #expr).1)));
            }
        }
        if !attrs.is_empty() {
            *expr = Expr::Verbatim(quote!(#(#attrs)* { #expr }));
        }
    }

    fn unattributed(&mut self, expr: &mut Expr, is_tail: bool) -> Option<Expr> {
        if let Some(span) = float_literal(expr) {
            let runtime = self.resolver.runtime(span);
            return Some(Expr::Verbatim(quote_spanned!(span=> #runtime::lit(#expr))));
        }
        match expr {
            Expr::Path(_)
            | Expr::Field(_)
            | Expr::Index(_)
            | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), .. }) => {
                self.use_place(expr, Usage::Value);
            }
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expression(expr, is_tail)
            }
            Expr::Unary(unary) => self.lending_nothing(|this| this.value(&mut unary.expr)),
            Expr::Binary(binary) => return self.lending_nothing(|this| this.binary(binary)),
            Expr::Assign(assignment) => self.assignment(assignment),
            Expr::Cast(cast) => return self.cast(cast),
            Expr::Reference(borrow) => self.borrow(borrow),
            Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
                self.operands(elems.iter_mut());
            }
            Expr::Repeat(repeat) => return self.repetition(repeat),
            Expr::Range(range) => {
                self.lending_nothing(|this| {
                    this.operands(
                        range.start.iter_mut().chain(&mut range.end).map(|end| &mut **end),
                    )
                });
            }
            Expr::Struct(literal) => self.struct_literal(literal),
            Expr::Call(call) => return self.call(call),
            Expr::MethodCall(call) => return self.method_call(call),
            Expr::Macro(call) => return Some(MacroCalls::new(self).twin(&call.mac)),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Let(condition) => self.let_condition(condition),
            Expr::If(_) | Expr::Match(_) => self.branch(expr, is_tail),
            Expr::Block(block) if block.label.is_some() => self.labelled(block),
            Expr::Block(block) => self.block(&mut block.block, is_tail),
            Expr::Const(constant) => {
                self.block(&mut constant.block, false);
                return Some(block_of(constant.block.to_token_stream(), constant.const_token.span));
            }
            Expr::Loop(node) => {
                return Some(self.repeat(
                    node.label.as_ref(),
                    None,
                    &mut node.body,
                    node.loop_token.span,
                ));
            }
            Expr::While(node) => {
                return Some(self.repeat(
                    node.label.as_ref(),
                    Some(&mut node.cond),
                    &mut node.body,
                    node.while_token.span,
                ));
            }
            Expr::ForLoop(node) => return Some(self.for_loop(node)),
            Expr::Break(node) => {
                return self.leave(
                    Jump::Break,
                    node.label.as_ref(),
                    &mut node.expr,
                    node.break_token.span,
                );
            }
            Expr::Continue(node) => {
                return self.leave(
                    Jump::Continue,
                    node.label.as_ref(),
                    &mut None,
                    node.continue_token.span,
                );
            }
            Expr::Return(node) => {
                return self.leave(Jump::Return, None, &mut node.expr, node.return_token.span);
            }
            Expr::Try(node) => return self.question_mark(node),
            Expr::Unsafe(block) => return self.unsafe_block(block),

            Expr::Lit(_) | Expr::Infer(_) => {}
            other => self.validator().refuse_expression(other),
        }
        None
    }

    /// Earlier operands may hold borrows while later ones are evaluated.
    pub(super) fn operands<'e>(&mut self, operands: impl Iterator<Item = &'e mut Expr>) {
        let start = self.variables.accesses.len();
        for operand in operands {
            let lends = |access: &Access| access.may_lend && access.usage != Usage::Value;
            if self.variables.accesses[start..].iter().any(lends) {
                self.while_borrowed(|this| this.value(operand));
            } else {
                self.value(operand);
            }
        }
    }

    /// Translates an expression that is used as a place. Returns the place, if it is part of a
    /// variable, for the caller to record.
    pub(super) fn place(&mut self, expr: &mut Expr) -> Option<Place> {
        let step = |place: Option<Place>, step| {
            place.map(|mut place| {
                place.steps.extend((!place.is_indexed).then_some(step));
                place
            })
        };
        match expr {
            Expr::Paren(inner) => self.place(&mut inner.expr),
            Expr::Group(inner) => self.place(&mut inner.expr),
            Expr::Field(field) => {
                self.validator().field(field);
                step(self.place(&mut field.base), Step::Field(field.member.clone()))
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                step(self.place(&mut unary.expr), Step::Deref)
            }
            Expr::Index(index) => {
                let place = self.table(&mut index.expr);
                self.lending_nothing(|this| {
                    this.while_borrowed(|this| this.value(&mut index.index))
                });
                place.map(|place| Place { is_indexed: true, ..place })
            }
            Expr::Path(path) => {
                let name = path.path.get_ident().filter(|_| path.qself.is_none());
                let variable = name.and_then(|name| self.variables.named(name));
                if variable.is_none() {
                    self.path(expr, false);
                }
                variable.map(Place::whole)
            }
            _ => {
                self.value(expr);
                None
            }
        }
    }

    /// As [`Body::place`], but a constant is used where it lies.
    pub(super) fn table(&mut self, expr: &mut Expr) -> Option<Place> {
        if let Expr::Path(path) = expr
            && path.path.get_ident().is_none_or(|name| self.variables.named(name).is_none())
        {
            self.path(expr, true);
            return None;
        }
        self.place(expr)
    }

    pub(super) fn use_place(&mut self, expr: &mut Expr, usage: Usage) -> Option<Place> {
        let place = self.place(expr)?;
        // An element cannot be moved out.
        if usage == Usage::Value && place.is_indexed {
            self.variables.read_only(expr, place.clone());
        } else {
            self.variables.record(place.clone(), usage);
        }
        Some(place)
    }

    /// Translates a path that is not a variable. `in_place` is whether it is indexed or borrowed.
    fn path(&mut self, expr: &mut Expr, in_place: bool) {
        let Expr::Path(path) = expr else { return };
        let (original, span) = (path.clone(), path_span(&path.path));
        let runtime = self.resolver.runtime(span);
        let twin = match self.paths().value_path(path, false) {
            Meaning::Twin if listed("from_f32 from_f64", &last_name(&path.path)) => {
                let value = local("__qz_value");
                quote_spanned!(span=> (|#value| #path(#runtime::adapt(#value))))
            }
            Meaning::Twin => return self.rename(&mut path.path),
            Meaning::Expression(twin) => return *expr = *twin,
            Meaning::Model(model) => {
                let name = segments(&original.path).join("::");
                quote_spanned!(span=> ({ #runtime::model(#name); #model }))
            }
            Meaning::Constant if self.is_const => return,
            Meaning::Constant if in_place => {
                quote_spanned!(span=> (*#runtime::Table::new(&#path).twin()))
            }
            Meaning::Constant => quote_spanned!(span=> #runtime::Constant::new(#path).twin()),
            Meaning::Braced => quote_spanned!(span=> #runtime::Constant::new(#original).twin()),
            Meaning::Static => quote_spanned!(span=> (*#runtime::shared(&#path))),
        };
        *expr = Expr::Verbatim(twin);
    }

    fn borrow(&mut self, borrow: &mut syn::ExprReference) {
        if borrow.mutability.is_some() {
            self.use_place(&mut borrow.expr, Usage::Write);
            return;
        }
        // The compiler keeps literals in static memory, but not the calls that lift them.
        let is_promoted = is_literal_table(&borrow.expr);
        if let Some(place) = self.table(&mut borrow.expr) {
            self.variables.record(place, Usage::Read);
        } else if is_promoted {
            let table = &borrow.expr;
            *borrow.expr = Expr::Verbatim(quote_spanned!(borrow.and_token.span=> const { #table }));
        }
    }

    /// `[element; length]`. The original's element may be a constant in place of being `Copy`.
    fn repetition(&mut self, repeat: &mut syn::ExprRepeat) -> Option<Expr> {
        let is_constant = guesses::is_constant_element(&repeat.expr);
        self.value(&mut repeat.expr);
        self.validator().length(&repeat.len);
        let syn::ExprRepeat { expr, len, .. } = repeat;
        (is_constant && !self.is_const)
            .then(|| Expr::Verbatim(quote!(::core::array::from_fn::<_, { #len }, _>(|_| #expr))))
    }

    fn struct_literal(&mut self, literal: &mut syn::ExprStruct) {
        self.paths().struct_path(&mut literal.qself, &mut literal.path);
        let mut present = Vec::new();
        for field in &mut literal.fields {
            field.colon_token = Some(syn::Token![:](field.member.span()));
            present.extend(self.is_present(&mut field.attrs).then_some(&mut field.expr));
        }
        self.operands(present.into_iter().chain(literal.rest.as_deref_mut()));
    }
}

impl<'a> Walk<'a> for Body<'a> {
    fn operands(&mut self, operands: &mut [Expr]) {
        Body::operands(self, operands.iter_mut());
    }

    fn borrowed(&mut self, expr: &mut Expr) {
        self.use_place(expr, Usage::Read);
    }

    fn choice(&mut self, choice: &mut syn::ExprMatch) {
        self.lending_nothing(|this| Body::choice(this, choice));
    }

    fn block(&mut self, block: &mut syn::Block) {
        Body::block(self, block, false);
    }

    fn jumps_so_far(&self) -> usize {
        self.jumps.taken.len()
    }

    fn parts(&mut self) -> Parts<'_, 'a> {
        Parts {
            resolver: &mut self.resolver,
            variables: &mut self.variables,
            errors: &mut self.notes.errors,
        }
    }
}
