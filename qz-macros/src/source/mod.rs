//! An index of the names that the crate and its dependencies declare, read from their source.
//!
//! A macro sees one item and no types, but `Fir::new(..)` needs one translation if `Fir` is
//! annotated and another if it is `Vec`. The index can be wrong, so each twin also has the compiler
//! confirm what was taken from it: see `paths::confirm`.

mod cells;
mod collect;
mod edges;
mod files;
mod graph;
mod locate;
mod macro_names;
mod macro_scopes;
mod made;
mod maths;
mod resolve;
mod scopes;
mod sight;
mod spell;
mod summaries;
mod traits;
mod types;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

pub(crate) use files::{ModuleFile, parse_file, with_own_spans};
pub(crate) use graph::{Reached, measures, words};
pub(crate) use locate::item_key;
pub(crate) use maths::Supplier;
pub(crate) use resolve::{Namespace, Target};
pub(crate) use summaries::{passing, paths_in};
pub(crate) use types::field_key;

use self::graph::Graph;
use self::locate::{Extent, Position};
use crate::attributes::Config;
use crate::compiler::COMPILER;

pub(crate) type ScopeId = usize;
pub(crate) type DefId = usize;

/// Holds no tokens, as the compiler's do not outlive one expansion.
#[derive(Default)]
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
    dependencies: HashMap<String, Option<ScopeId>>,
    macros_in_scope: Vec<made::Definition>,
    /// Where macros are defined or called.
    macro_extents: Vec<(PathBuf, Extent)>,
    /// The key and the scope of each annotated item that a macro makes.
    made: Vec<(String, ScopeId)>,
    /// The words in the calls of macros that could not be expanded.
    unseen_words: HashSet<String>,
    /// The scope and the words of each item that the firmware's build may have, and the index has not.
    firmware_items: Vec<(ScopeId, Vec<String>)>,
    is_free_of_locks: Option<bool>,
    /// How often each place has called us for an item of each key.
    calls: HashMap<(PathBuf, Position, String), usize>,
    /// Whether the current call could be in another scope than the one found.
    is_place_guessed: bool,
}

/// A module, or a block that holds items.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub(crate) parent: Option<ScopeId>,
    /// `None` for a block. A dependency's root has the name that the code knows it under.
    pub(crate) name: Option<String>,
    pub(crate) in_dependency: bool,
    /// Whether its crate depends on qz.
    pub(crate) uses_qz: bool,
    visibility: Reach,
    pub(crate) annotated: bool,
    /// The root of the `include_source!` that this is part of.
    pub(crate) included_root: Option<ScopeId>,
    file: ModuleFile,
    /// Only a scope that was read from its file can be found again by position.
    extent: Option<Extent>,
    config: Config,
    unread: bool,
    defs: Vec<DefId>,
    imports: Vec<Import>,
    /// Those that only the build for tests lacks.
    firmware_imports: Vec<Import>,
    /// The functions and types that the attributes around it give a model, or keep.
    stand_ins: Vec<String>,
    /// It calls a macro that could not be expanded.
    has_unseen_items: bool,
    is_for_tests: bool,
    /// Set at a crate's root.
    is_no_std: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Reach {
    #[default]
    Private,
    Parent,
    Crate,
    Public,
}

#[derive(Clone)]
struct Import {
    /// `*` for a glob.
    name: String,
    /// Starts with an empty name if it starts with `::`.
    path: Vec<String>,
    visibility: Reach,
    annotated: bool,
}

#[derive(Clone)]
pub(crate) struct Def {
    pub(crate) name: String,
    pub(crate) scope: ScopeId,
    pub(crate) annotated: bool,
    pub(crate) kind: Kind,
    visibility: Reach,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Module(ScopeId),
    Data(Data),
    Union,
    /// A struct made by `bitflags!`, which twins use as it is.
    Flags,
    Alias {
        parameters: Vec<(String, Option<String>)>,
        target: String,
        /// Those in the target.
        paths: Vec<Vec<String>>,
        witness: Option<String>,
    },
    Trait(Trait),
    Function {
        generic: bool,
        modelled: bool,
        foreign: bool,
        /// Whether it has any type or const parameter.
        has_parameters: bool,
        inputs: Vec<Passing>,
        /// Whether its first parameter is a type parameter, or a reference to one.
        takes_any_first: bool,
    },
    Const {
        ty: String,
    },
    Static {
        is_mutable: bool,
        /// Those in its type.
        paths: Vec<Vec<String>>,
    },
}

impl Kind {
    const CHANGING_STATIC: Kind = Kind::Static { is_mutable: true, paths: Vec::new() };
}

/// How a function takes an argument.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Passing {
    /// By value, and written as a `Quad`.
    Float,
    Value,
    Shared,
    Exclusive,
}

/// A struct or an enum.
#[derive(Clone)]
pub(crate) struct Data {
    /// The number of type and const parameters.
    pub(crate) arity: usize,
    pub(crate) variants: Option<Vec<String>>,
    /// Whether the name is also a value, as a tuple struct's or unit struct's is.
    pub(crate) constructor: bool,
    /// The name of each field, and the paths in its type.
    pub(crate) fields: Vec<(String, Vec<Vec<String>>)>,
    /// An attribute macro does not see the derives that are written above it.
    pub(crate) derives: String,
    /// Whether a derive or an attribute of another crate may add items for it.
    has_foreign_macros: bool,
    /// Generic arguments with which it can be named whatever its bounds, inside a `for<'__qz>`.
    pub(crate) witness: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Trait {
    pub(crate) parameters: Vec<(String, Option<String>)>,
    /// It has no parameter and no `where` clause.
    pub(crate) is_simple: bool,
    pub(crate) has_default_constant: bool,
    pub(crate) constants: Vec<String>,
    /// A default takes the size of `Self`.
    measures_self: bool,
    supertraits: Vec<Vec<String>>,
    /// The bounds on its associated types and on its methods' parameters.
    member_bounds: Vec<Vec<String>>,
    /// The paths in its bounds and signatures.
    mentions: Vec<Vec<String>>,
    /// Each method's name, and its signature if it has a default body.
    pub(crate) methods: Vec<(String, Option<String>)>,
    /// The same methods.
    pub(crate) receivers: Vec<Method>,
}

#[derive(Clone)]
pub(crate) struct Impl {
    scope: ScopeId,
    of_trait: Option<Vec<String>>,
    /// The path of the implementing type, behind any reference; empty if it has none.
    self_type: Vec<String>,
    /// The bounds on that type, if it is a parameter.
    blanket_bounds: Option<Vec<Vec<String>>>,
    methods: Vec<Method>,
    constants: Vec<String>,
    annotated: bool,
    /// The names of its attributes, one of which may be ours under another name.
    attributes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) name: String,
    pub(crate) receiver: Option<Passing>,
    pub(crate) inputs: usize,
    line: usize,
}

/// What some function of a given name does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signatures {
    pub(crate) reads_self: bool,
    pub(crate) writes_self: bool,
    pub(crate) takes_self: bool,
    /// A parameter's type is generic, so it moves an exclusive borrow that others would reborrow.
    pub(crate) generic_parameter: bool,
    /// Its result is not `!`.
    pub(crate) returns: bool,
}

/// Runs `work` with the index and the scope that the macro was called in.
pub(crate) fn with_index<R>(work: impl FnOnce(&mut Index, ScopeId) -> R) -> R {
    with_index_for("", work)
}

/// The same, for an attribute on the item with this [`item_key`].
pub(crate) fn with_index_for<R>(key: &str, work: impl FnOnce(&mut Index, ScopeId) -> R) -> R {
    thread_local!(static INDEX: RefCell<Index> = RefCell::default());
    let call = proc_macro::Span::call_site();
    let file = call.local_file().and_then(|file| file.canonicalize().ok());
    INDEX.with_borrow_mut(|index| {
        // A language server lives on while files change.
        if !COMPILER.is_present && COMPILER.root.is_none() {
            *index = Index::default();
        }
        let scope = index.locate(file, (call.line(), call.column().saturating_sub(1)), key);
        work(index, scope)
    })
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

    /// The item of that name that `scope` itself declares.
    pub(crate) fn declared(&self, scope: ScopeId, name: &str, space: Namespace) -> Option<DefId> {
        let mut defs = self.scopes[scope].defs.iter().copied();
        defs.find(|&def| self.defs[def].name == name && space.holds(&self.defs[def].kind))
    }
}
