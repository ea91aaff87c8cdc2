//! What the index keeps of scopes and items.

use std::collections::HashSet;

use proc_macro2::extra::DelimSpan;

use crate::read::ModuleFile;
use crate::read::attributes::Config;

pub(crate) type ScopeId = usize;
pub(crate) type DefId = usize;

/// A module, or a block that holds items.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub(crate) parent: Option<ScopeId>,
    /// `None` for a block. A dependency's root has the name that the code knows it under.
    pub(crate) name: Option<String>,
    pub(crate) in_dependency: bool,
    /// Whether its crate depends on qz.
    pub(crate) uses_qz: bool,
    pub(super) visibility: Reach,
    pub(crate) annotated: bool,
    /// The root of the `include_source!` that this is part of.
    pub(crate) included_root: Option<ScopeId>,
    pub(super) file: ModuleFile,
    /// Only a scope that was read from its file can be found again by position.
    pub(super) extent: Option<Extent>,
    pub(super) config: Config,
    pub(super) unread: bool,
    pub(super) defs: Vec<DefId>,
    pub(super) imports: Vec<Import>,
    /// Those that only the build for tests lacks.
    pub(super) firmware_imports: Vec<Import>,
    /// The functions and types that the attributes around it give a model, or keep.
    pub(super) stand_ins: Vec<String>,
    /// It calls a macro that could not be expanded.
    pub(super) has_unseen_items: bool,
    pub(super) is_for_tests: bool,
    /// Set at a crate's root.
    pub(super) is_no_std: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Reach {
    #[default]
    Private,
    Parent,
    Crate,
    Public,
}

#[derive(Clone)]
pub(super) struct Import {
    /// `*` for a glob.
    pub(super) name: String,
    /// Starts with an empty name if it starts with `::`.
    pub(super) path: Vec<String>,
    pub(super) visibility: Reach,
    pub(super) annotated: bool,
}

#[derive(Clone)]
pub(crate) struct Def {
    pub(crate) name: String,
    pub(crate) scope: ScopeId,
    pub(crate) annotated: bool,
    pub(crate) kind: Kind,
    pub(super) visibility: Reach,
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
    pub(super) const CHANGING_STATIC: Kind = Kind::Static { is_mutable: true, paths: Vec::new() };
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
    pub(super) has_foreign_macros: bool,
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
    pub(super) measures_self: bool,
    pub(super) supertraits: Vec<Vec<String>>,
    /// The bounds on its associated types and on its methods' parameters.
    pub(super) member_bounds: Vec<Vec<String>>,
    /// The paths in its bounds and signatures.
    pub(super) mentions: Vec<Vec<String>>,
    /// Each method's name, and its signature if it has a default body.
    pub(crate) methods: Vec<(String, Option<String>)>,
    /// The same methods.
    pub(crate) receivers: Vec<Method>,
}

#[derive(Clone)]
pub(crate) struct Impl {
    pub(super) scope: ScopeId,
    pub(super) of_trait: Option<Vec<String>>,
    /// The path of the implementing type, behind any reference; empty if it has none.
    pub(super) self_type: Vec<String>,
    /// The bounds on that type, if it is a parameter.
    pub(super) blanket_bounds: Option<Vec<Vec<String>>>,
    pub(super) methods: Vec<Method>,
    pub(super) constants: Vec<String>,
    pub(super) annotated: bool,
    /// The names of its attributes, one of which may be ours under another name.
    pub(super) attributes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) name: String,
    pub(crate) receiver: Option<Passing>,
    pub(crate) inputs: usize,
    pub(super) line: usize,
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

/// A `macro_rules` that the text so far has brought into scope.
#[derive(Clone)]
pub(super) struct MacroDefinition {
    pub(super) name: String,
    pub(super) rules: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Namespace {
    Types,
    Values,
}

impl Namespace {
    pub(super) fn holds(self, kind: &Kind) -> bool {
        match kind {
            Kind::Data(data) if data.constructor => true,
            Kind::Function { .. } | Kind::Const { .. } | Kind::Static { .. } => {
                self == Self::Values
            }
            _ => self == Self::Types,
        }
    }
}

/// A line, from 1, and a column, from 0.
pub(super) type LineAndColumn = (usize, usize);

/// A part of a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent(LineAndColumn, LineAndColumn);

impl Extent {
    pub(super) const WHOLE: Extent = Extent((0, 0), (usize::MAX, 0));

    pub(super) fn between(delimiters: &DelimSpan) -> Self {
        let (open, close) = (delimiters.open().start(), delimiters.close().start());
        Extent((open.line, open.column), (close.line, close.column))
    }

    pub(super) fn start(self) -> LineAndColumn {
        self.0
    }

    pub(super) fn holds(self, position: LineAndColumn) -> bool {
        (self.0..=self.1).contains(&position)
    }
}

/// A call of one of our macros, by which an editor's call finds its scope.
#[derive(Clone)]
pub(super) struct Annotated {
    pub(super) key: String,
    pub(super) scope: ScopeId,
    pub(super) words: HashSet<String>,
}
