//! An index of the names that the crate and its dependencies declare, read from their source.
//!
//! A macro sees one item and no types, but `Fir::new(..)` needs one translation if `Fir` is
//! annotated and another if it is `Vec`. The index only chooses which name to write: the compiler
//! checks that name, so a wrong choice is a compile error, never a wrong answer.

mod collect;
mod files;
mod resolve;
mod scopes;
mod spell;
mod summaries;
mod traits;
mod types;

use std::cell::RefCell;
use std::collections::HashMap;

pub(crate) use files::{ModuleFile, parse_file, with_own_spans};
pub(crate) use resolve::{Namespace, Target};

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
    /// The `macro_rules` whose expansion may leave the code that calls it.
    pub(crate) jumping_macros: Vec<String>,
    /// The rules, as text, of each `macro_rules` of a name in crates that use qz.
    pub(crate) macros: HashMap<String, Vec<String>>,
    dependencies: HashMap<String, Option<ScopeId>>,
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
    lines: (usize, usize),
    unread: bool,
    defs: Vec<DefId>,
    imports: Vec<Import>,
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
    },
    Trait(Trait),
    Function {
        generic: bool,
        modelled: bool,
        foreign: bool,
    },
    Const {
        ty: String,
    },
    Static {
        changing: bool,
    },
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
}

#[derive(Clone)]
pub(crate) struct Trait {
    pub(crate) parameters: Vec<(String, Option<String>)>,
    supertraits: Vec<Vec<String>>,
    /// The bounds on its associated types and on its methods' parameters.
    member_bounds: Vec<Vec<String>>,
    /// The paths in its bounds and signatures.
    mentions: Vec<Vec<String>>,
    /// Each method's name, and its signature if it has a default body.
    pub(crate) methods: Vec<(String, Option<String>)>,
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
    /// It has no attribute that could give it a twin.
    is_plain: bool,
}

#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) name: String,
    pub(crate) has_receiver: bool,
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

impl Scope {
    fn config(&self) -> Config {
        if self.in_dependency { Config::Dependency } else { Config::Own }
    }
}

/// Runs `work` with the index and the scope that the macro was called in.
pub(crate) fn with_index<R>(work: impl FnOnce(&mut Index, ScopeId) -> R) -> R {
    thread_local!(static INDEX: RefCell<Index> = RefCell::default());
    let call = proc_macro::Span::call_site();
    let file = call.local_file().and_then(|file| file.canonicalize().ok());
    INDEX.with_borrow_mut(|index| {
        // A language server lives on while files change.
        if !COMPILER.is_present && COMPILER.root.is_none() {
            *index = Index::default();
        }
        let scope = index.locate(file, call.line());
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
