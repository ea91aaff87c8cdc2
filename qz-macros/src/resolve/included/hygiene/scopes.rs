//! Where Rust binds variables and labels, and where it refers to them.

use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Item, Lifetime, Macro, Pat, Signature, Stmt};

use super::{Change, Reference, Renamer, Rib, Role};
use crate::read::attributes::{self, Config};
use crate::read::{attached_body, rename_captures, visit_arguments};
use crate::syntax::path_of;

impl Renamer<'_> {
    /// Brings the bindings of some patterns into scope together.
    fn bind<'p>(&mut self, patterns: impl IntoIterator<Item = &'p mut Pat>, role: Role) {
        let outer = std::mem::take(&mut self.pending);
        patterns
            .into_iter()
            .for_each(|pattern| Binder { renamer: self, role }.visit_pat_mut(pattern));
        let bound = std::mem::replace(&mut self.pending, outer);
        self.ribs.extend(bound.into_iter().map(Rib::Binding));
    }

    fn label(&mut self, label: &mut Option<syn::Label>) {
        if let Some(label) = label {
            // The compiler warns of a label inside its namesake, whether or not it catches a jump.
            let name = format!("'{}", label.name.ident.unraw());
            if self.ribs.iter().any(|rib| matches!(rib, Rib::Binding(outer) if outer.name == name))
            {
                self.changes.insert(self.count, Change::Rename);
            }
            self.declare("'", &mut label.name.ident, Role::Variable);
            self.ribs.extend(self.pending.pop().map(Rib::Binding));
        }
    }

    fn jump(&mut self, label: &mut Option<Lifetime>) {
        if let Some(label) = label
            && let Reference::Renamed(new) = self.refer("'", &label.ident)
        {
            label.ident = new;
        }
    }

    fn function(&mut self, signature: &mut Signature, body: &mut Block) {
        let parameters = signature.inputs.iter_mut().filter_map(|input| match input {
            FnArg::Typed(input) => Some(&mut *input.pat),
            FnArg::Receiver(_) => None,
        });
        self.scoped(|this| match attached_body(body) {
            Some(expanded) => {
                this.bind(parameters, Role::Fixed);
                this.visit_block_mut(expanded);
            }
            None => {
                this.bind(parameters, Role::Variable);
                this.visit_block_mut(body);
            }
        });
    }
}

impl VisitMut for Renamer<'_> {
    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.function(&mut function.sig, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        self.function(&mut method.sig, &mut method.block);
    }

    fn visit_trait_item_fn_mut(&mut self, method: &mut syn::TraitItemFn) {
        if let Some(body) = &mut method.default {
            self.function(&mut method.sig, body);
        }
    }

    fn visit_item_macro_mut(&mut self, item: &mut syn::ItemMacro) {
        self.ribs.extend(item.ident.as_ref().map(|name| Rib::Definition(name.span())));
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let items = block.stmts.iter().filter_map(|statement| match statement {
            Stmt::Item(Item::Impl(_) | Item::Macro(_)) => None,
            Stmt::Item(item) => Some(item.clone()),
            _ => None,
        });
        let items: Vec<_> = items.collect();
        self.scoped(|this| {
            this.ribs.extend((!items.is_empty()).then_some(Rib::Items(items)));
            visit_mut::visit_block_mut(this, block);
        });
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if attributes::enabled(&local.attrs, Config::Own) == Some(false) {
            return;
        }
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        let may_fail = local.init.as_ref().is_some_and(|init| init.diverge.is_some());
        self.bind(
            [&mut local.pat],
            if may_fail { Role::VariableOrConstant } else { Role::Variable },
        );
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|this| {
            match &mut arm.pat {
                Pat::Guard(guarded) => {
                    this.bind([&mut *guarded.pat], Role::VariableOrConstant);
                    this.visit_expr_mut(&mut guarded.guard);
                }
                pattern => this.bind([pattern], Role::VariableOrConstant),
            }
            this.visit_expr_mut(&mut arm.body);
        });
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(syn::ExprPath { qself: None, path, .. }) => {
                let Some(name) = path.get_ident().cloned() else { return };
                match self.refer("", &name) {
                    Reference::Renamed(new) => *path = new.into(),
                    Reference::Hidden if self.applies_changes => {
                        *path = path_of(&["self".to_owned(), name.to_string()], name.span())
                    }
                    _ => {}
                }
            }
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.bind([&mut *test.pat], Role::VariableOrConstant);
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::While(node) => self.scoped(|this| {
                this.label(&mut node.label);
                this.visit_expr_mut(&mut node.cond);
                this.visit_block_mut(&mut node.body);
            }),
            Expr::ForLoop(node) => self.scoped(|this| {
                this.visit_expr_mut(&mut node.expr);
                this.bind([&mut *node.pat], Role::Variable);
                this.label(&mut node.label);
                this.visit_block_mut(&mut node.body);
            }),
            Expr::Loop(syn::ExprLoop { label, body: block, .. })
            | Expr::Block(syn::ExprBlock { label, block, .. }) => self.scoped(|this| {
                this.label(label);
                this.visit_block_mut(block);
            }),
            Expr::Closure(closure) => self.scoped(|this| {
                this.bind(&mut closure.inputs, Role::Variable);
                this.visit_expr_mut(&mut closure.body);
            }),
            Expr::Break(node) => {
                self.jump(&mut node.label);
                node.expr.iter_mut().for_each(|value| self.visit_expr_mut(value));
            }
            Expr::Continue(node) => self.jump(&mut node.label),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        if self.applies_changes {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let written = call.tokens.clone();
        visit_arguments(call, self);
        rename_captures(call, |name| match self.refer("", name) {
            Reference::Renamed(new) => Some(new),
            _ => None,
        });
        if !self.applies_changes {
            call.tokens = written;
        }
    }
}

/// Declares the bindings of a pattern.
struct Binder<'r, 'a> {
    renamer: &'r mut Renamer<'a>,
    role: Role,
}

impl VisitMut for Binder<'_, '_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        let Pat::Ident(binding) = pattern else { return };
        let is_bare =
            binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        let role = if is_bare || self.role == Role::Fixed { self.role } else { Role::Variable };
        let id = self.renamer.declare("", &mut binding.ident, role);
        if let Some(Change::Qualify(names)) =
            self.renamer.changes.get(&id).filter(|_| self.renamer.applies_changes)
        {
            let path = path_of(names, binding.ident.span());
            *pattern = Pat::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path });
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        if self.renamer.applies_changes {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}
