//! Renames the variables and labels that only a macro's hygiene keeps apart.
//!
//! A name refers to the nearest binding that has the same marks. It loses a macro's mark on passing
//! that macro's definition. A namesake that it passes on the way would catch it, and is renamed.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Ident, Item, Lifetime, Macro, Pat, Signature, Stmt};

use super::marks::{self, Context, Marks};
use super::{arguments, bodies, captures};
use crate::attributes::{self, Config};
use crate::source::{Index, Kind, Namespace, ScopeId, Target};
use crate::syntax::path_of;

pub(crate) fn keep_variables_apart(
    items: &mut [Item],
    marks: &Marks,
    index: &mut Index,
    scope: ScopeId,
) {
    for item in items.iter_mut().filter(|_| !marks.is_empty()) {
        if let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item {
            let def = index.declared(scope, &ident.to_string(), Namespace::Types);
            let inner = match def.map(|def| &index.defs[def].kind) {
                Some(&Kind::Module(inner)) => inner,
                _ => scope,
            };
            keep_variables_apart(items, marks, index, inner);
            continue;
        }
        let mut resolver = Resolver {
            marks,
            index,
            scope,
            ribs: Vec::new(),
            pending: Vec::new(),
            count: 0,
            changes: HashMap::new(),
            applies_changes: false,
        };
        resolver.visit_item_mut(item);
        if !resolver.changes.is_empty() {
            (resolver.count, resolver.applies_changes) = (0, true);
            resolver.visit_item_mut(item);
        }
    }
}

#[derive(Clone)]
struct Binding {
    /// Its position among the item's bindings.
    id: usize,
    /// That of a label starts with `'`.
    name: String,
    context: Context,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Variable,
    /// A bare name in a pattern that may fail to match, which may be a constant's.
    VariableOrConstant,
    /// The parameter of a function that keeps its calls, and so its names.
    Fixed,
}

/// What a name passes on its way out.
enum Rib {
    Binding(Binding),
    Items(Vec<Item>),
    Definition(Span),
}

enum Change {
    Rename,
    /// It is taken for a constant. With a path, the compiler checks that.
    Qualify(Vec<String>),
    /// It is a constant.
    None,
}

/// Goes through an item twice: to find the changes, and to make them.
struct Resolver<'a> {
    marks: &'a Marks,
    index: &'a mut Index,
    scope: ScopeId,
    ribs: Vec<Rib>,
    /// The bindings of a pattern, or of a list of parameters, that are not yet in scope.
    pending: Vec<Binding>,
    count: usize,
    changes: HashMap<usize, Change>,
    applies_changes: bool,
}

enum Reference {
    Same,
    Renamed(Ident),
    /// It is an item's, and a parameter hides it.
    Hidden,
}

impl Resolver<'_> {
    fn scoped(&mut self, work: impl FnOnce(&mut Self)) {
        let outer = self.ribs.len();
        work(self);
        self.ribs.truncate(outer);
    }

    fn new_name(&self, id: usize, old: &Ident) -> Option<Ident> {
        let is_renamed =
            self.applies_changes && matches!(self.changes.get(&id), Some(Change::Rename));
        is_renamed.then(|| Ident::new(&format!("qz{id}__{}", old.unraw()), old.span()))
    }

    fn refer(&mut self, prefix: &str, written: &Ident) -> Reference {
        let name = format!("{prefix}{}", written.unraw());
        let (mut context, mut passed, mut found) =
            (marks::context(written.span()), Vec::new(), None);
        for rib in self.ribs.iter().rev() {
            match rib {
                Rib::Binding(binding) if binding.name == name && binding.context == context => {
                    found = Some(binding.id);
                    break;
                }
                Rib::Binding(binding) if binding.name == name => passed.push(binding.clone()),
                Rib::Items(items) if items.iter().any(|item| declares_value(item, &name)) => break,
                Rib::Definition(definition) => context = self.marks.outside(context, *definition),
                _ => {}
            }
        }
        passed.iter().for_each(|binding| self.set_apart(binding, found.is_none()));
        match found.and_then(|id| self.new_name(id, written)) {
            Some(new) => Reference::Renamed(new),
            None if passed.iter().any(|binding| binding.role == Role::Fixed) => Reference::Hidden,
            None => Reference::Same,
        }
    }

    /// `names_an_item` is set if its name is known to be that of some item too.
    fn set_apart(&mut self, binding: &Binding, names_an_item: bool) {
        if self.changes.contains_key(&binding.id) {
            return;
        }
        let change = match binding.role {
            Role::Variable => Change::Rename,
            Role::Fixed => Change::None,
            Role::VariableOrConstant => match self.item_named(&binding.name) {
                Target::Item(def) if matches!(self.index.defs[def].kind, Kind::Function { .. }) => {
                    Change::Rename
                }
                Target::External(path) if binding.name != "None" => Change::Qualify(path),
                Target::Unknown if names_an_item => {
                    Change::Qualify(vec!["self".to_owned(), binding.name.clone()])
                }
                Target::Unknown => Change::Rename,
                _ => Change::None,
            },
        };
        self.changes.insert(binding.id, change);
    }

    fn item_named(&mut self, name: &str) -> Target {
        let mut scope = self.scope;
        for rib in &self.ribs {
            if let Rib::Items(items) = rib {
                scope = self.index.graft(scope, None, items);
            }
        }
        self.index.resolve(scope, &[name.to_owned()], Namespace::Values).0
    }

    /// Returns the binding's id. The alternatives of a pattern share their bindings.
    fn declare(&mut self, prefix: &str, written: &mut Ident, role: Role) -> usize {
        let (name, context) =
            (format!("{prefix}{}", written.unraw()), marks::context(written.span()));
        let mut namesakes = self.pending.iter().filter(|other| other.name == name);
        let has_namesake = namesakes.clone().next().is_some();
        let id = namesakes
            .find(|other| other.context == context)
            .map(|same| same.id)
            .unwrap_or_else(|| {
                let binding = Binding { id: self.count, name, context, role };
                self.count += 1;
                if has_namesake {
                    self.set_apart(&binding, false);
                }
                self.pending.push(binding);
                self.count - 1
            });
        if let Some(new) = self.new_name(id, written) {
            *written = new;
        }
        id
    }

    /// Brings the bindings of some patterns into scope together.
    fn bind<'p>(&mut self, patterns: impl IntoIterator<Item = &'p mut Pat>, role: Role) {
        let outer = std::mem::take(&mut self.pending);
        patterns
            .into_iter()
            .for_each(|pattern| Binder { resolver: self, role }.visit_pat_mut(pattern));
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
        self.scoped(|this| match bodies::attached(body) {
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

impl VisitMut for Resolver<'_> {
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
        arguments::visit(call, self);
        captures::rename(call, |name| match self.refer("", name) {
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
    resolver: &'r mut Resolver<'a>,
    role: Role,
}

impl VisitMut for Binder<'_, '_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        let Pat::Ident(binding) = pattern else { return };
        let is_bare =
            binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        let role = if is_bare || self.role == Role::Fixed { self.role } else { Role::Variable };
        let id = self.resolver.declare("", &mut binding.ident, role);
        if let Some(Change::Qualify(names)) =
            self.resolver.changes.get(&id).filter(|_| self.resolver.applies_changes)
        {
            let path = path_of(names, binding.ident.span());
            *pattern = Pat::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path });
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        if self.resolver.applies_changes {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}

fn declares_value(item: &Item, name: &str) -> bool {
    match item {
        Item::Fn(syn::ItemFn { sig: Signature { ident, .. }, attrs, .. })
        | Item::Const(syn::ItemConst { ident, attrs, .. })
        | Item::Static(syn::ItemStatic { ident, attrs, .. }) => {
            ident.unraw() == name && attributes::enabled(attrs, Config::Own) != Some(false)
        }
        _ => false,
    }
}
