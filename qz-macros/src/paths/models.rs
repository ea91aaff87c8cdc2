//! Which calls a listed model stands in for, and whether each model stands in for any.

use quote::ToTokens;
use syn::{Error, ExprPath, Path};

use super::last_name;
use crate::source::{Kind, Namespace, Target, words};
use crate::syntax::{segments, type_path};
use crate::translator::Translator;

/// A function that `model(..)` lists.
pub(crate) struct Listed {
    path: Path,
    is_met: bool,
}

impl Translator<'_> {
    /// Takes note of the models that one attribute lists.
    pub(crate) fn expect_models(&mut self, models: &[(Path, Path)]) {
        self.models
            .extend(models.iter().map(|(path, _)| Listed { path: path.clone(), is_met: false }));
    }

    pub(crate) fn meet_model(&mut self, path: &Path) {
        let latest =
            self.models.iter_mut().rfind(|listed| segments(&listed.path) == segments(path));
        latest.into_iter().for_each(|listed| listed.is_met = true);
    }

    /// Code that gets no twin may be all that calls a function.
    pub(crate) fn excuse_models(&mut self, code: &impl ToTokens) {
        if self.models.iter().any(|listed| !listed.is_met) {
            let words = words(code.to_token_stream());
            for listed in &mut self.models {
                listed.is_met |= words.contains(&last_name(&listed.path));
            }
        }
    }

    /// The error for a model that stands in for nothing, most likely through a slip in its name.
    pub(crate) fn idle_model(&self) -> Option<Error> {
        let path = &self.models.iter().find(|listed| !listed.is_met)?.path;
        Some(Error::new_spanned(path, idle_message(path)))
    }

    /// The listed name and the model of the function whose path ends in `names`.
    pub(crate) fn listed_model(&mut self, names: &[String]) -> Option<(Path, Path)> {
        let found = self.at.options.model_of(names)?.clone();
        self.meet_model(&found.0);
        Some(found)
    }

    /// The model of the function that `callee` names, however it is imported or spelled.
    pub(crate) fn model_of_callee(&mut self, callee: &ExprPath) -> Option<Path> {
        if self.at.options.models.is_empty() {
            return None;
        }
        let direct = self.through_owner(callee).unwrap_or_else(|| callee.path.clone());
        let spellings = [segments(&callee.path), segments(&direct), self.full_path(&direct)];
        let (listed, model) =
            spellings.iter().find_map(|names| self.at.options.model_of(names))?.clone();
        if self.is_namesake(&callee.path, &listed) {
            return None;
        }
        self.meet_model(&listed);
        Some(model)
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
    pub(super) fn through_owner(&self, callee: &ExprPath) -> Option<Path> {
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

pub(crate) fn idle_message(path: &Path) -> String {
    let name = segments(path).join("::");
    format!("no twin calls `{name}`, so its model would do nothing: correct the name, or remove it")
}
