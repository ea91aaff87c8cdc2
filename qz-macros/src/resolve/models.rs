//! Which calls a listed model stands in for.

use syn::{ExprPath, Path};

use super::lookup::Target;
use super::records::{Kind, Namespace};
use super::resolver::Resolver;
use crate::syntax::{segments, type_path};

impl Resolver<'_> {
    /// The listed name and the model of the function that `callee` names, however it is spelled.
    pub(crate) fn model_of_callee(&mut self, callee: &ExprPath) -> Option<(Path, Path)> {
        if self.at.options.models.is_empty() {
            return None;
        }
        let direct = self.through_owner(callee).unwrap_or_else(|| callee.path.clone());
        let spellings = [segments(&callee.path), segments(&direct), self.full_path(&direct)];
        let (listed, model) =
            spellings.iter().find_map(|names| self.at.options.model_of(names))?.clone();
        (!self.is_namesake(&callee.path, &listed)).then_some((listed, model))
    }

    /// Whether `path` names a function that has a twin, which then is where its model is applied.
    pub(crate) fn model_is_at_definition(&mut self, path: &Path) -> bool {
        let Target::Item(def) = self.resolve(path, Namespace::Values).0 else { return false };
        let def = &self.index.defs[def];
        self.included.is_some()
            && def.annotated
            && !matches!(def.kind, Kind::Function { foreign: true, .. })
    }

    /// Whether `callee` has a twin of its own, and `listed` names another function here.
    fn is_namesake(&mut self, callee: &Path, listed: &Path) -> bool {
        let functions =
            [callee, listed].map(|path| match self.resolve(path, Namespace::Values).0 {
                Target::Item(def) if matches!(self.index.defs[def].kind, Kind::Function { .. }) => {
                    Some(def)
                }
                _ => None,
            });
        matches!(functions, [Some(own), Some(meant)] if own != meant && self.index.defs[own].annotated)
    }

    /// `Type::f`, for `<Type>::f` or `Self::f`.
    pub(crate) fn through_owner(&self, callee: &ExprPath) -> Option<Path> {
        let written = &callee.path.segments;
        let owner = match &callee.qself {
            Some(qself) => &qself.ty,
            None if written.len() == 2 && written[0].ident == "Self" => {
                self.at.self_type.as_ref()?
            }
            None => return None,
        };
        let mut direct = type_path(owner)?.clone();
        direct.segments.extend(written.last().cloned());
        Some(direct)
    }

    /// The path from its crate's root to what `path` names.
    fn full_path(&mut self, path: &Path) -> Vec<String> {
        let (names, (target, length)) = (segments(path), self.resolve(path, Namespace::Values));
        let head = match target {
            _ if self.is_relative(path) => return names,
            Target::Item(def) => {
                let is_alias = matches!(self.index.defs[def].kind, Kind::Alias { .. });
                let primitive =
                    is_alias.then(|| self.index.primitive(self.at.scope, &names[..length]));
                let item = &self.index.defs[def];
                let name = primitive.flatten().unwrap_or_else(|| item.name.clone());
                [self.index.module_path(item.scope), vec![name]].concat()
            }
            Target::Primitive(name) => vec![name],
            Target::External(names) => names,
            _ => return names,
        };
        [&head, &names[length..]].concat()
    }
}
