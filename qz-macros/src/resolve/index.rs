//! What the crate and its dependencies declare.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use syn::{FnArg, Generics, ImplItem, ItemImpl, ReceiverKind, Signature, Type};

use super::macro_order::MacroOrder;
use super::reachability::Graph;
use super::records::{
    Annotated, Def, DefId, Extent, Impl, LineAndColumn, MacroDefinition, Namespace, Scope, ScopeId,
    Signatures,
};
use crate::read::{ModuleFile, ReadFiles};
use crate::syntax::{never_returns, parameter_names, type_is};

/// Holds no tokens, as the compiler's do not outlive one expansion.
#[derive(Clone, Default)]
pub(crate) struct Index {
    pub(crate) scopes: Vec<Scope>,
    pub(crate) defs: Vec<Def>,
    pub(crate) impls: Vec<Impl>,
    /// How the functions of each name, in crates that use qz, take their arguments.
    pub(crate) methods: HashMap<String, Signatures>,
    /// The rules, as text, of each `macro_rules` of a name in crates that use qz.
    pub(crate) macros: HashMap<String, Vec<String>>,
    /// The names of the associated constants in those crates.
    pub(crate) constants: HashSet<String>,
    pub(crate) graph: Graph,
    pub(super) files: ReadFiles,
    pub(super) annotated: Vec<Annotated>,
    pub(super) dependencies: HashMap<String, Option<ScopeId>>,
    pub(super) macros_in_scope: Vec<MacroDefinition>,
    /// Where macros are defined or called.
    pub(super) macro_extents: Vec<(PathBuf, Extent)>,
    /// The key and the scope of each annotated item that a macro makes.
    pub(super) made: Vec<(String, ScopeId)>,
    /// The words in the calls of macros that could not be expanded.
    pub(super) unseen_words: HashSet<String>,
    /// The scope and the words of each item that the firmware's build may have, and the index has not.
    pub(super) firmware_items: Vec<(ScopeId, Vec<String>)>,
    pub(super) is_free_of_locks: Option<bool>,
    /// Read when it is first needed.
    pub(super) macro_order: Option<MacroOrder>,
    /// The traits last found in scope: for a scope, with so many items and impls.
    pub(super) last_traits: Option<((ScopeId, usize, usize), Vec<DefId>)>,
    /// The file and the line of the current call.
    pub(super) call: Option<(PathBuf, usize)>,
    /// Whether the current call could be in another scope than the one found.
    pub(super) is_place_guessed: bool,
}

impl Index {
    /// The scope and those around it, innermost first.
    pub(crate) fn ancestors(&self, scope: ScopeId) -> Vec<ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent).collect()
    }

    /// The nearest scope that is not a block.
    pub(crate) fn module_of(&self, scope: ScopeId) -> ScopeId {
        let mut around = self.ancestors(scope).into_iter();
        around.find(|&id| self.scopes[id].name.is_some()).unwrap_or(scope)
    }

    /// The names of the modules from the crate's root down to `scope`.
    pub(crate) fn module_path(&self, scope: ScopeId) -> Vec<String> {
        let around = self.ancestors(scope).into_iter().rev();
        around.filter_map(|id| self.scopes[id].name.clone()).collect()
    }

    /// The innermost scopes around a place. A file may be several modules.
    pub(super) fn innermost(&self, file: &Path, at: LineAndColumn) -> Vec<ScopeId> {
        let around = self.scopes.iter().enumerate().filter_map(|(id, scope)| {
            let extent = scope.extent.filter(|extent| extent.holds(at))?;
            (scope.included_root.is_none() && scope.file.path == file)
                .then_some((id, extent.start()))
        });
        let around: Vec<_> = around.collect();
        let latest = around.iter().map(|&(_, start)| start).max();
        around.into_iter().filter(|&(_, start)| Some(start) == latest).map(|(id, _)| id).collect()
    }

    /// The item of that name that `scope` itself declares.
    pub(crate) fn declared(&self, scope: ScopeId, name: &str, space: Namespace) -> Option<DefId> {
        let mut defs = self.scopes[scope].defs.iter().copied();
        defs.find(|&def| self.defs[def].name == name && space.holds(&self.defs[def].kind))
    }

    pub(crate) fn file_of(&self, scope: ScopeId) -> &ModuleFile {
        &self.scopes[scope].file
    }

    pub(super) fn child(&self, parent: ScopeId, name: Option<String>) -> Scope {
        let Scope { in_dependency, uses_qz, included_root, config, .. } = self.scopes[parent];
        let Scope { file, stand_ins, .. } = &self.scopes[parent];
        Scope {
            parent: Some(parent),
            name,
            in_dependency,
            uses_qz,
            included_root,
            config,
            file: file.clone(),
            stand_ins: stand_ins.clone(),
            ..Scope::default()
        }
    }

    /// Whether a name in `scope` may well mean something that the index does not show.
    pub(crate) fn is_in_doubt(&self, scope: ScopeId) -> bool {
        self.is_place_guessed || self.scopes[self.module_of(scope)].has_unseen_items
    }

    pub(super) fn add_signatures(&mut self, scope: ScopeId, item: &ItemImpl) {
        for member in &item.items {
            if let ImplItem::Fn(method) = member {
                self.add_signature(scope, &method.sig, &item.generics);
            } else if let ImplItem::Const(constant) = member {
                self.constants.insert(constant.ident.to_string());
            }
        }
    }

    pub(super) fn add_signature(
        &mut self,
        scope: ScopeId,
        signature: &Signature,
        outer: &Generics,
    ) {
        if !self.scopes[scope].uses_qz {
            return;
        }
        let entry = self.methods.entry(signature.ident.to_string()).or_default();
        entry.returns |= !never_returns(signature);
        let parameters = [parameter_names(&signature.generics), parameter_names(outer)].concat();
        for input in &signature.inputs {
            match input {
                FnArg::Receiver(receiver) => match receiver.kind {
                    ReceiverKind::Reference(_, _, None) => entry.reads_self = true,
                    ReceiverKind::Reference(..) => entry.writes_self = true,
                    _ => entry.takes_self = true,
                },
                FnArg::Typed(input) => {
                    entry.generic_parameter |= matches!(*input.ty, Type::ImplTrait(_))
                        || type_is(&input.ty, |name| parameters.iter().any(|&p| p == name));
                }
            }
        }
    }
}
