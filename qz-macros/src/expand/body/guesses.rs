//! Heuristics that only choose. A wrong guess costs a merge point, or does not compile.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprMethodCall, Stmt};

use super::flow;
use super::merging::{Place, Shape, Step, Usage, Variables};
use crate::known::{READING_METHODS, VALUE_METHODS, WRITING_METHODS, listed};
use crate::read::attributes;
use crate::resolve::{Index, Resolver};
use crate::syntax::{bare, is_capitalised, is_screaming, last_name, segments};

/// Whether a body does more than move values about and do arithmetic on them.
pub(super) fn may_fork(block: &Block) -> bool {
    flow::contains(block, |expr| match expr {
        Expr::Binary(binary) => flow::is_comparison(binary.op),
        Expr::Assign(_) | Expr::Index(_) | Expr::Unary(_) => false,
        _ => !builds_only(expr),
    })
}

/// Whether a body only puts its arguments and literals together, so that its twin can be `const`.
pub(crate) fn is_construction(block: &Block) -> bool {
    let is_constant =
        |expr: &Expr| matches!(expr, Expr::Path(path) if is_screaming(&last_name(&path.path)));
    !flow::contains(block, |expr| !builds_only(expr) || is_constant(expr))
}

fn builds_only(expr: &Expr) -> bool {
    match expr {
        Expr::Call(call) => matches!(&*call.func, Expr::Path(callee)
            if is_capitalised(&last_name(&callee.path))),
        Expr::Unary(negated) => matches!(*negated.expr, Expr::Lit(_)),
        _ => matches!(
            expr,
            Expr::Array(_)
                | Expr::Field(_)
                | Expr::Group(_)
                | Expr::Lit(_)
                | Expr::Paren(_)
                | Expr::Path(_)
                | Expr::Reference(_)
                | Expr::Repeat(_)
                | Expr::Struct(_)
                | Expr::Tuple(_)
        ),
    }
}

/// Whether the value of `expr` may be, or be built from, an expression that passes `test`.
pub(super) fn yields(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    let inner = |expr: &Expr| yields(expr, test);
    let in_block =
        |block: &Block| matches!(block.stmts.last(), Some(Stmt::Expr(tail, None)) if inner(tail));
    match bare(expr) {
        found if test(found) => true,
        Expr::Reference(borrow) => inner(&borrow.expr),
        Expr::Block(block) => in_block(&block.block),
        Expr::If(branch) => {
            in_block(&branch.then_branch)
                || branch.else_branch.iter().any(|(_, other)| inner(other))
        }
        Expr::Match(choice) => choice.arms.iter().any(|arm| inner(&arm.body)),
        Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
            elems.iter().any(inner)
        }
        Expr::Struct(literal) => literal.fields.iter().any(|field| inner(&field.expr)),
        Expr::Call(call) => builds_only(bare(expr)) && call.args.iter().any(inner),
        _ => false,
    }
}

/// Whether `expr` takes its type from how its value is used.
pub(super) fn is_inferred(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::MethodCall(call) => {
            call.turbofish.is_none() && listed("into sum product collect", &call.method.to_string())
        }
        Expr::Call(call) => matches!(&*call.func, Expr::Path(callee)
            if callee.qself.is_none() && segments(&callee.path) == ["Default", "default"]),
        _ => false,
    }
}

/// Follows each call of a function that returns `!` by a panic, which the syntax shows to diverge.
pub(super) fn show_divergence(block: &mut Block, index: &Index) {
    struct Marker<'a>(&'a Index);
    impl VisitMut for Marker<'_> {
        fn visit_item_mut(&mut self, _: &mut syn::Item) {}

        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            visit_mut::visit_expr_mut(self, expr);
            let name = match &*expr {
                Expr::Call(syn::ExprCall { func, .. }) => match &**func {
                    Expr::Path(callee) => last_name(&callee.path),
                    _ => return,
                },
                Expr::MethodCall(call) => call.method.to_string(),
                _ => return,
            };
            if self.0.methods.get(&name).is_some_and(|signatures| !signatures.returns) {
                let attrs = attributes::take_from_expr(expr);
                // Only `!` has this type, should the name be another function's.
                *expr = syn::parse_quote!(#(#attrs)* {
                    let _: ::core::convert::Infallible = #expr;
                    ::core::unreachable!()
                });
            }
        }
    }
    if index.methods.values().any(|signatures| !signatures.returns) {
        Marker(index).visit_block_mut(block);
    }
}

/// Whether the element of `[element; length]` is a constant, which need not be `Copy`.
pub(super) fn is_constant_element(element: &Expr) -> bool {
    matches!(element, Expr::Const(_))
        || matches!(element, Expr::Path(path) if is_screaming(&last_name(&path.path)))
}

/// Whether a method is better called on a constant where that lies than on a copy.
pub(super) fn reads_table(method: &str) -> bool {
    listed("iter get first last len windows chunks", method)
}

/// Whether a function borrows anew from a `&mut` that it is given, and does not move it.
pub(super) fn reborrows(function: &str, index: &Index) -> bool {
    match index.methods.get(function) {
        Some(signatures) => !signatures.generic_parameter,
        None => listed("swap replace take copy_from_slice", function),
    }
}

/// What the name of a method suggests that it does to its receiver. The compiler must be made to
/// check a [`Usage::Read`].
pub(super) fn receiver_usage(
    call: &ExprMethodCall,
    place: &Place,
    variables: &Variables,
    resolver: &mut Resolver,
) -> Usage {
    let name = &call.method.to_string();
    let own = resolver.index.methods.get(name).copied().unwrap_or_default();
    let is_numeric = listed("min max", name) && call.args.len() == 1;
    let reads = own.reads_self || is_numeric || listed(READING_METHODS, name);
    let writes = own.writes_self || listed(WRITING_METHODS, name);
    let takes = own.takes_self || listed(VALUE_METHODS, name);
    let variable = &variables[place.variable];
    // On another crate's type, a name of this crate's may mean anything.
    let is_sure = (variable.name == "self" && is_twin(&place.steps, resolver))
        || is_numeric
        || listed(READING_METHODS, name)
        || listed(VALUE_METHODS, name);
    let is_borrowed_field = variable.shape == Shape::Exclusive && !place.is_whole();
    if is_sure && !writes && (!takes || place.is_indexed || is_borrowed_field) && (reads || takes) {
        Usage::Read
    } else if own.writes_self
        && !reads
        && !takes
        && (variable.is_mutable || is_borrowed_field)
        && place.variable < variables.borrowed_below
    {
        // Only the original's own borrow is sure to be allowed here.
        Usage::Write
    } else {
        Usage::MayWrite { may_move: takes || !(writes || reads) }
    }
}

/// Whether the steps from `self` lead to itself, or to a field whose type is annotated.
fn is_twin(steps: &[Step], resolver: &mut Resolver) -> bool {
    let Some(def) = resolver.at.self_def else { return false };
    match steps {
        [] | [Step::Deref] => true,
        [Step::Field(field)] => resolver.index.is_twin_field(def, &quote!(#field).to_string()),
        _ => false,
    }
}
