//! Each model that is listed must stand in for some call.

use quote::ToTokens;
use syn::{Error, Path};

use crate::syntax::{last_name, segments, words};

#[derive(Default)]
pub(crate) struct ModelUses {
    listed: Vec<Listed>,
    /// The words of the annotated item, if it lists models.
    pub(crate) words: Vec<String>,
}

/// A function that `model(..)` lists.
struct Listed {
    path: Path,
    is_met: bool,
}

impl ModelUses {
    /// Takes note of the models that one attribute lists.
    pub(crate) fn expect(&mut self, models: &[(Path, Path)]) {
        self.listed
            .extend(models.iter().map(|(path, _)| Listed { path: path.clone(), is_met: false }));
    }

    pub(crate) fn meet(&mut self, path: &Path) {
        let latest =
            self.listed.iter_mut().rfind(|listed| segments(&listed.path) == segments(path));
        latest.into_iter().for_each(|listed| listed.is_met = true);
    }

    /// Code that gets no twin may be all that calls a function.
    pub(crate) fn excuse(&mut self, code: &impl ToTokens) {
        if self.listed.iter().any(|listed| !listed.is_met) {
            let words = words(code.to_token_stream());
            for listed in &mut self.listed {
                listed.is_met |= words.contains(&last_name(&listed.path));
            }
        }
    }

    /// The error for a model that stands in for nothing, most likely through a slip in its name.
    pub(crate) fn idle(&self) -> Option<Error> {
        let path = &self.listed.iter().find(|listed| !listed.is_met)?.path;
        Some(Error::new_spanned(path, idle_message(path)))
    }
}

pub(crate) fn idle_message(path: &Path) -> String {
    let name = segments(path).join("::");
    format!("no twin calls `{name}`, so its model would do nothing: correct the name, or remove it")
}
