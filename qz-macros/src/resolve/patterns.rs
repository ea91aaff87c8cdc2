//! What the names in a pattern mean.

use syn::{Expr, Pat, PatIdent};

use super::lookup::Target;
use super::records::{Kind, Namespace};
use super::resolver::Resolver;
use crate::known::{self, STANDARD_CRATES, listed};
use crate::syntax::{bare, is_float_literal, is_screaming};

/// Values of the standard library whose type a probe could not infer, were they taken for variables.
const GENERIC_UNITS: &str = "None Unbounded PhantomData";

impl Resolver<'_> {
    /// Any other name stays in the twin as it is written, so the compiler has the last word on it.
    pub(crate) fn names_an_item(&mut self, binding: &PatIdent) -> bool {
        let is_plain =
            binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        is_plain
            && match self.resolve(&binding.ident.clone().into(), Namespace::Values).0 {
                Target::Item(def) => {
                    matches!(self.index.defs[def].kind, Kind::Const { .. } | Kind::Data(_))
                }
                Target::Variant(..) => true,
                Target::External(names) => {
                    listed(STANDARD_CRATES, &names[0])
                        && listed(GENERIC_UNITS, &names[names.len() - 1])
                }
                _ => false,
            }
    }

    pub(crate) fn is_float_pattern(&mut self, pattern: &Pat) -> bool {
        match pattern {
            Pat::Lit(literal) => is_float_literal(&literal.lit),
            Pat::Range(range) => range.start.iter().chain(&range.end).any(|end| match bare(end) {
                Expr::Lit(literal) => is_float_literal(&literal.lit),
                Expr::Unary(negated) => {
                    matches!(&*negated.expr, Expr::Lit(l) if is_float_literal(&l.lit))
                }
                Expr::Path(constant) => self.is_float_constant(&constant.path),
                _ => false,
            }),
            Pat::Path(constant) => self.is_float_constant(&constant.path),
            Pat::Ident(name) if name.by_ref.is_none() && name.mutability.is_none() => {
                self.is_float_constant(&name.ident.clone().into())
            }
            Pat::Or(cases) => cases.cases.iter().all(|case| self.is_float_pattern(case)),
            Pat::Paren(inner) => self.is_float_pattern(&inner.pat),
            _ => false,
        }
    }

    fn is_float_constant(&mut self, path: &syn::Path) -> bool {
        match self.resolve(path, Namespace::Values).0 {
            Target::Primitive(name) => known::is_float(&name),
            Target::External(names) => {
                names.iter().any(|name| known::is_float(name))
                    && is_screaming(&names[names.len() - 1])
            }
            Target::Item(def) => {
                matches!(&self.index.defs[def].kind, Kind::Const { ty } if known::is_float(ty))
            }
            _ => false,
        }
    }
}
