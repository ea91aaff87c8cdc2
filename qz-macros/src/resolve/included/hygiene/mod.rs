//! Renames the variables and labels that only a macro's hygiene keeps apart.
//!
//! A name refers to the nearest binding that has the same marks. It loses a macro's mark on passing
//! that macro's definition. A namesake that it passes on the way would catch it, and is renamed.

mod scopes;

use std::collections::HashMap;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::visit_mut::VisitMut;
use syn::{Ident, Item, Signature};

use crate::read::attributes::{self, Config};
use crate::read::{Context, Marks, mark_of};
use crate::resolve::index::Index;
use crate::resolve::lookup::Target;
use crate::resolve::records::{Kind, Namespace, ScopeId};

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
        let mut renamer = Renamer {
            marks,
            index,
            scope,
            ribs: Vec::new(),
            pending: Vec::new(),
            count: 0,
            changes: HashMap::new(),
            applies_changes: false,
        };
        renamer.visit_item_mut(item);
        if !renamer.changes.is_empty() {
            (renamer.count, renamer.applies_changes) = (0, true);
            renamer.visit_item_mut(item);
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
struct Renamer<'a> {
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

impl Renamer<'_> {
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
        let (mut context, mut passed, mut found) = (mark_of(written.span()), Vec::new(), None);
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
        let (name, context) = (format!("{prefix}{}", written.unraw()), mark_of(written.span()));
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
