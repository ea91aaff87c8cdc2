//! What the syntax of the original tells about its flow of control.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Ident, Macro, Stmt};

use crate::known::listed;
use crate::read::attributes;
use crate::syntax::{bare, last_name, mentions};

fn panics(call: &Macro) -> bool {
    listed("panic unreachable todo unimplemented", &last_name(&call.path))
}

/// Whether every path through `expr` jumps away, or meets an expression that passes `test`.
pub(super) fn always(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    match bare(expr) {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Macro(call) => panics(&call.mac),
        Expr::Block(block) => block.label.is_none() && block_always(&block.block, test),
        Expr::If(branch) => branch.else_branch.as_ref().is_some_and(|(_, other)| {
            block_always(&branch.then_branch, test) && always(other, test)
        }),
        Expr::Match(choice) => choice.arms.iter().all(|arm| always(&arm.body, test)),
        Expr::Loop(endless) => !contains(&endless.body, may_break),
        other => test(other),
    }
}

fn may_break(expr: &Expr) -> bool {
    match expr {
        Expr::Macro(call) => mentions(&call.mac.tokens, |word| word == "break"),
        _ => matches!(expr, Expr::Break(_)),
    }
}

fn block_always(block: &Block, test: &impl Fn(&Expr) -> bool) -> bool {
    block.stmts.iter().any(|statement| statement_always(statement, test))
}

pub(super) fn statement_always(statement: &Stmt, test: &impl Fn(&Expr) -> bool) -> bool {
    let is_conditional = |attrs: &[syn::Attribute]| !attributes::cfgs(attrs).is_empty();
    match statement {
        Stmt::Expr(expr, _) => !is_conditional(attributes::on_expr(expr)) && always(expr, test),
        Stmt::Macro(call) => !is_conditional(&call.attrs) && panics(&call.mac),
        _ => false,
    }
}

pub(super) fn diverges(expr: &Expr) -> bool {
    always(expr, &|_| false)
}

pub(super) fn block_diverges(block: &Block) -> bool {
    block_always(block, &|_| false)
}

/// Whether `expr` is an assignment to the whole of `name`.
pub(super) fn assigns(expr: &Expr, name: &Ident) -> bool {
    fn is_target(target: &Expr, name: &Ident) -> bool {
        match bare(target) {
            Expr::Path(path) => path.path.is_ident(name),
            Expr::Tuple(tuple) => tuple.elems.iter().any(|part| is_target(part, name)),
            Expr::Array(array) => array.elems.iter().any(|part| is_target(part, name)),
            _ => false,
        }
    }
    matches!(expr, Expr::Assign(assignment) if is_target(&assignment.left, name))
}

/// A test, and whether some expression has passed it.
struct Search<F>(F, bool);

impl<'ast, F: Fn(&Expr) -> bool> Visit<'ast> for Search<F> {
    fn visit_expr(&mut self, expr: &'ast Expr) {
        self.1 |= self.0(expr);
        if !self.1 {
            visit::visit_expr(self, expr);
        }
    }

    fn visit_stmt_macro(&mut self, call: &'ast syn::StmtMacro) {
        self.1 |= self.0(&Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.mac.clone() }));
    }
}

pub(super) fn contains(block: &Block, test: impl Fn(&Expr) -> bool) -> bool {
    let mut search = Search(test, false);
    search.visit_block(block);
    search.1
}

/// Whether evaluating `expr` may change something, or read what only a call can see.
pub(super) fn may_act(expr: &Expr) -> bool {
    let mut search = Search(
        |inner: &Expr| match inner {
            Expr::Binary(binary) => is_compound(binary.op),
            _ => matches!(
                inner,
                Expr::Assign(_) | Expr::Call(_) | Expr::Macro(_) | Expr::MethodCall(_)
            ),
        },
        false,
    );
    search.visit_expr(expr);
    search.1
}

/// Whether a `match` or an `if let` makes the value that it looks at.
pub(super) fn has_temporaries(branch: &Expr) -> bool {
    let makes_value =
        |expr: &Expr| matches!(expr, Expr::Call(_) | Expr::MethodCall(_) | Expr::Struct(_));
    let mut search = Search(makes_value, false);
    match branch {
        Expr::Match(choice) => search.visit_expr(&choice.expr),
        Expr::If(branch) if matches!(*branch.cond, Expr::Let(_)) => search.visit_expr(&branch.cond),
        _ => {}
    }
    search.1
}

pub(super) fn is_compound(op: BinOp) -> bool {
    !is_comparison(op) && op.to_token_stream().to_string().ends_with('=')
}

pub(super) fn is_comparison(op: BinOp) -> bool {
    matches!(
        op,
        BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
    )
}
