//! What the syntax of the original tells about its flow of control.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Ident, Macro, Stmt};

use crate::known::listed;
use crate::paths::last_name;
use crate::source::Index;
use crate::syntax::{bare, mentions, segments};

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
    let is_conditional = |attrs: &[syn::Attribute]| !crate::attributes::cfgs(attrs).is_empty();
    match statement {
        Stmt::Expr(expr, _) => !is_conditional(attributes(expr)) && always(expr, test),
        Stmt::Macro(call) => !is_conditional(&call.attrs) && panics(&call.mac),
        _ => false,
    }
}

macro_rules! attributes {
    ($($Variant:ident)*) => {
        /// The parser gives the attributes of `#[cfg(..)] a = b;` to `a`.
        pub(super) fn attributes(expr: &Expr) -> &[syn::Attribute] {
            match expr {
                Expr::Assign(node) if node.attrs.is_empty() => attributes(&node.left),
                Expr::Binary(node) if node.attrs.is_empty() => attributes(&node.left),
                $(Expr::$Variant(expr) => &expr.attrs,)*
                _ => &[],
            }
        }

        fn attributes_mut(expr: &mut Expr) -> Option<&mut Vec<syn::Attribute>> {
            crate::attributes::attributes_of!(expr, Expr: $($Variant)*)
        }
    };
}

attributes!(Array Assign Binary Block Break Call Cast Closure Const Continue Field ForLoop If Index
    Lit Loop Macro Match MethodCall Paren Path Range Reference Repeat Return Struct Try Tuple Unary
    Unsafe While);

pub(super) fn take_attributes(expr: &mut Expr) -> Vec<syn::Attribute> {
    match expr {
        Expr::Assign(node) if node.attrs.is_empty() => take_attributes(&mut node.left),
        Expr::Binary(node) if node.attrs.is_empty() => take_attributes(&mut node.left),
        _ => attributes_mut(expr).map(std::mem::take).unwrap_or_default(),
    }
}

pub(super) fn diverges(expr: &Expr) -> bool {
    always(expr, &|_| false)
}

pub(super) fn block_diverges(block: &Block) -> bool {
    block_always(block, &|_| false)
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
                let attrs = take_attributes(expr);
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

fn contains(block: &Block, test: impl Fn(&Expr) -> bool) -> bool {
    let mut search = Search(test, false);
    search.visit_block(block);
    search.1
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

fn builds_only(expr: &Expr) -> bool {
    match expr {
        Expr::Call(call) => matches!(&*call.func, Expr::Path(callee)
            if crate::known::is_capitalised(&last_name(&callee.path))),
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

/// Whether a body only puts its arguments and literals together, so that its twin can be `const`.
pub(crate) fn is_construction(block: &Block) -> bool {
    let is_constant = |expr: &Expr| matches!(expr, Expr::Path(path) if crate::known::is_screaming(&last_name(&path.path)));
    !contains(block, |expr| !builds_only(expr) || is_constant(expr))
}

/// Whether a body does more than move values about and do arithmetic on them.
pub(super) fn may_fork(block: &Block) -> bool {
    contains(block, |expr| match expr {
        Expr::Binary(binary) => is_comparison(binary.op),
        Expr::Assign(_) | Expr::Index(_) | Expr::Unary(_) => false,
        _ => !builds_only(expr),
    })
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
