//! Type aliases are written out, since what they stand for may be generic code with no `Lift`.

use proc_macro2::Span;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Path, PathArguments, Type};

use super::types::plain;
use super::{Position, arguments, spelled};
use crate::source::{DefId, Kind, ScopeId};
use crate::syntax::{bare_type, path_span, reparse};
use crate::translator::Translator;

/// A chain of aliases longer than this goes round in a circle.
const MOST_ALIASES: usize = 16;

impl Translator<'_> {
    pub(super) fn alias(&mut self, mut path: Path, def: DefId, at: Position) -> Type {
        let is_generic = !arguments(&path).is_none();
        let uses_qz = self.index.scopes[self.index.defs[def].scope].uses_qz;
        let written_out = (self.at.expansions < MOST_ALIASES && (uses_qz || !is_generic))
            .then(|| self.write_out(&path, def, at))
            .flatten();
        written_out.iter().for_each(|target| self.confirm_alias(&path, def, target));
        match written_out {
            Some(target) => self.nested(|this| {
                this.at.expansions += 1;
                match bare_type(&target).clone() {
                    Type::Path(mut named) if at != Position::Type => {
                        this.qualified(&mut named.qself, &mut named.path, at);
                        Type::Path(named)
                    }
                    _ => this.twin_type(&target),
                }
            }),
            None if uses_qz => {
                let (span, runtime) = (path_span(&path), self.runtime(path_span(&path)));
                syn::parse_quote_spanned!(span=> #runtime::Twin::<#path>)
            }
            None => {
                self.visit_path_mut(&mut path);
                plain(path)
            }
        }
    }

    /// What the alias stands for, in the original's terms, spelled for the current scope.
    pub(crate) fn write_out(&mut self, path: &Path, def: DefId, at: Position) -> Option<Type> {
        let Kind::Alias { parameters, target, .. } = self.index.defs[def].kind.clone() else {
            return None;
        };
        let span = path_span(path);
        let mut mover = Mover::new(self, def, &parameters, path, at)?;
        let mut target = reparse(&target, span)?;
        mover.visit_type_mut(&mut target);
        mover.succeeded.then_some(target)
    }
}

/// Moves syntax from the scope of a generic item to the current one, and fills in its parameters.
pub(crate) struct Mover<'t, 'a> {
    translator: &'t mut Translator<'a>,
    from: ScopeId,
    span: Span,
    arguments: Vec<(String, GenericArgument)>,
    /// Names that are declared in the moved syntax itself.
    pub(crate) local: Vec<String>,
    pub(crate) succeeded: bool,
}

impl<'t, 'a> Mover<'t, 'a> {
    /// `path` names the item `def`, which has `parameters`, in the current scope.
    pub(crate) fn new(
        translator: &'t mut Translator<'a>,
        def: DefId,
        parameters: &[(String, Option<String>)],
        path: &Path,
        at: Position,
    ) -> Option<Self> {
        let given = match arguments(path) {
            PathArguments::AngleBracketed(list) => list.args.iter().cloned().collect(),
            _ => Vec::new(),
        };
        let is_inferred = given.is_empty() && at == Position::Value;
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|given| matches!(given, GenericArgument::Lifetime(_)));
        let (mut lifetimes, mut others) = (lifetimes.into_iter(), others.into_iter());
        let (from, span) = (translator.index.defs[def].scope, path_span(path));
        let local = vec!["Self".to_owned()];
        let mut mover =
            Mover { translator, from, span, arguments: Vec::new(), local, succeeded: true };
        for (name, default) in parameters {
            let argument = if name.starts_with('\'') {
                lifetimes.next().or_else(|| reparse("'_", span))?
            } else if is_inferred {
                reparse("_", span)?
            } else if let Some(given) = others.next() {
                given
            } else {
                let mut default = reparse(default.as_ref()?, span)?;
                mover.visit_generic_argument_mut(&mut default);
                default
            };
            mover.arguments.push((name.clone(), argument));
        }
        Some(mover)
    }

    fn argument<T: syn::parse::Parse>(&self, name: &impl ToTokens) -> Option<T> {
        let name = name.to_token_stream().to_string();
        let (_, argument) = self.arguments.iter().find(|(parameter, _)| *parameter == name)?;
        syn::parse2(argument.to_token_stream()).ok()
    }
}

impl VisitMut for Mover<'_, '_> {
    fn visit_generic_argument_mut(&mut self, node: &mut GenericArgument) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_generic_argument_mut(self, node),
        }
    }

    fn visit_type_mut(&mut self, node: &mut Type) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_type_mut(self, node),
        }
    }

    fn visit_expr_mut(&mut self, node: &mut syn::Expr) {
        match self.argument(node) {
            Some(argument) => *node = argument,
            None => visit_mut::visit_expr_mut(self, node),
        }
    }

    fn visit_lifetime_mut(&mut self, node: &mut syn::Lifetime) {
        if let Some(argument) = self.argument(node) {
            *node = argument;
        }
    }

    fn visit_qself_mut(&mut self, _: &mut syn::QSelf) {
        self.succeeded = false;
    }

    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        let first = path.segments[0].clone();
        if path.leading_colon.is_some() || self.local.iter().any(|name| first.ident == name) {
            return;
        }
        let to = self.translator.at.scope;
        let Some(names) =
            self.translator.index.respell(self.from, to, &crate::syntax::segments(path))
        else {
            return self.succeeded = false;
        };
        if !names.is_empty() {
            let mut moved = super::with_arguments(spelled(&names, self.span), first.arguments);
            moved.segments.extend(path.segments.iter().skip(1).cloned());
            *path = moved;
        }
    }
}
