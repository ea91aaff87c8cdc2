//! Questions about traits.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::index::Index;
use super::lookup::Target;
use super::records::{DefId, Impl, Kind, Namespace, ScopeId, Trait};
use crate::known::{self, FLOAT_TRAITS, listed};

/// Supertraits and signatures are followed this far, as they may go round in circles.
const DEPTH: usize = 5;

impl Index {
    pub(crate) fn as_trait(&self, def: DefId) -> Option<&Trait> {
        match &self.defs[def].kind {
            Kind::Trait(definition) => Some(definition),
            _ => None,
        }
    }

    /// Whether twins need a trait of their own, because its signatures name a float or a type that
    /// has a twin. Twins implement any other trait as it is.
    pub(crate) fn differs_for_twins(&mut self, def: DefId) -> bool {
        self.differs_within(def, DEPTH)
    }

    fn differs_within(&mut self, def: DefId, depth: usize) -> bool {
        let scope = self.defs[def].scope;
        let Some(definition) = self.as_trait(def).filter(|_| depth > 0).cloned() else {
            return false;
        };
        // In a twin, these take a further bound, or a check.
        let has_floats = self.defs[def].annotated
            && (definition.measures_self
                || definition.member_bounds.iter().any(|bound| self.is_float_bound(scope, bound)));
        has_floats
            || definition.mentions.iter().any(|path| {
                if definition.parameters.iter().any(|(name, _)| *name == path[0]) {
                    return false;
                }
                match self.resolve(scope, path, Namespace::Types).0 {
                    Target::Primitive(name) => known::is_float(&name),
                    Target::Item(other) => match self.defs[other].kind {
                        Kind::Trait(_) => other != def && self.differs_within(other, depth - 1),
                        Kind::Alias { .. } => self.scopes[scope].uses_qz,
                        Kind::Flags => false,
                        _ => self.defs[other].annotated,
                    },
                    _ => false,
                }
            })
    }

    pub(crate) fn has_twin_trait(&mut self, def: DefId) -> bool {
        self.defs[def].annotated && self.differs_for_twins(def)
    }

    /// Whether a bound makes its type a float.
    pub(crate) fn is_float_bound(&mut self, scope: ScopeId, path: &[String]) -> bool {
        self.is_float_within(scope, path, DEPTH)
    }

    fn is_float_within(&mut self, scope: ScopeId, path: &[String], depth: usize) -> bool {
        match self.resolve(scope, path, Namespace::Types).0 {
            Target::External(names) => names.last().is_some_and(|name| listed(FLOAT_TRAITS, name)),
            Target::Item(def) if depth > 0 => {
                let supertraits =
                    self.as_trait(def).map(|t| t.supertraits.clone()).unwrap_or_default();
                let scope = self.defs[def].scope;
                supertraits.iter().any(|path| self.is_float_within(scope, path, depth - 1))
                    || self.is_for_numbers(def)
            }
            _ => false,
        }
    }

    /// Whether the trait's own crate implements it for a float, and for primitive types only.
    fn is_for_numbers(&mut self, def: DefId) -> bool {
        let root = self.ancestors(self.defs[def].scope).pop();
        let mut impls = self.impls_of_trait(def);
        impls.retain(|record| self.ancestors(record.scope).pop() == root);
        let is = |record: &Impl, test: fn(&str) -> bool| matches!(&record.self_type[..], [name] if test(name));
        self.defs[def].annotated
            && impls.iter().any(|record| is(record, known::is_float))
            && impls
                .iter()
                .all(|record| is(record, known::is_float) || is(record, known::is_integer))
    }

    pub(super) fn impls_of_trait(&mut self, def: DefId) -> Vec<Impl> {
        let name = Some(&self.defs[def].name);
        let of_name =
            self.impls.iter().filter(|record| record.of_trait.iter().flatten().next_back() == name);
        let mut impls: Vec<_> = of_name.cloned().collect();
        impls.retain(|record| {
            self.type_item(record.scope, record.of_trait.as_deref().unwrap_or_default())
                == Some(def)
        });
        impls
    }

    /// Whether one type may implement both the trait and its twin, as an integer does. The twin's
    /// methods then have names of their own, lest calls in the original become ambiguous.
    pub(crate) fn overlaps_twin(&mut self, def: DefId) -> bool {
        self.impls_of_trait(def).iter().any(|record| match &record.blanket_bounds {
            Some(bounds) => !bounds.iter().any(|bound| {
                self.type_item(record.scope, bound).is_some_and(|def| self.has_twin_trait(def))
            }),
            None => matches!(self.resolve(record.scope, &record.self_type, Namespace::Types).0,
                    Target::Primitive(name) if !known::is_float(&name)),
        })
    }

    /// Whether the twin of some trait renames a method of this name.
    pub(crate) fn is_renamed(&mut self, method: &str) -> bool {
        (0..self.defs.len()).any(|def| {
            self.as_trait(def).is_some_and(|t| t.methods.iter().any(|(name, _)| name == method))
                && self.has_twin_trait(def)
                && self.overlaps_twin(def)
        })
    }

    /// The traits that have a method of this name.
    pub(crate) fn traits_with(&self, method: &str) -> Vec<DefId> {
        let has_it = |definition: &Trait| definition.methods.iter().any(|(name, _)| name == method);
        (0..self.defs.len()).filter(|&def| self.as_trait(def).is_some_and(has_it)).collect()
    }

    /// A number for a method of the trait `def`, the same in every crate.
    pub(crate) fn method_key(&self, def: DefId, method: &str) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.defs[def].name, method).hash(&mut hasher);
        hasher.finish()
    }

    /// Whether a type that implements the trait also has a `Deref`.
    pub(crate) fn is_on_a_deref(&mut self, def: DefId) -> bool {
        self.impls_of_trait(def).iter().any(|record| {
            self.type_item(record.scope, &record.self_type).is_some_and(|own| self.has_deref(own))
        })
    }

    /// The primitive types that the trait is seen to be implemented for.
    pub(crate) fn primitives_of(&mut self, def: DefId) -> Vec<String> {
        let impls = self.impls_of_trait(def);
        impls.iter().filter_map(|record| self.primitive(record.scope, &record.self_type)).collect()
    }

    /// The traits with twins whose methods can be called in `scope`.
    pub(crate) fn twin_traits_in(&mut self, scope: ScopeId) -> Vec<DefId> {
        let is_trait = |&def: &DefId| self.defs[def].annotated && self.as_trait(def).is_some();
        let mut traits: Vec<_> = (0..self.defs.len()).filter(is_trait).collect();
        let module = self.module_of(scope);
        let blocks = self.ancestors(scope).into_iter().take_while(|&id| id != module);
        let imports: Vec<_> =
            blocks.chain([module]).flat_map(|id| self.scopes[id].imports.clone()).collect();
        traits.retain(|&def| {
            let name = [self.defs[def].name.clone()];
            let renamed =
                imports.iter().map(|import| &import.path[..]).filter(|p| p.ends_with(&name));
            renamed.chain([&name[..]]).any(|path| self.type_item(scope, path) == Some(def))
                && self.differs_for_twins(def)
        });
        traits
    }
}
