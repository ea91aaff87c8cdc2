//! Questions about structs and enums, and their impls.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::index::Index;
use super::records::{DefId, Impl, Kind, Method, Namespace, ScopeId};
use crate::known;

impl Impl {
    fn is_of(&self, name: &str) -> bool {
        self.of_trait.iter().flatten().next_back().is_some_and(|last| last == name)
    }
}

impl Index {
    /// The impls for the type `def`.
    fn impls_of(&mut self, def: DefId) -> Vec<Impl> {
        let mut found = Vec::new();
        for position in 0..self.impls.len() {
            let (scope, path) =
                (self.impls[position].scope, self.impls[position].self_type.clone());
            let named = self.type_item(scope, &path);
            if named.is_some_and(|named| named == def || self.is_alias_of(named, def)) {
                found.push(self.impls[position].clone());
            }
        }
        found
    }

    fn is_alias_of(&self, alias: DefId, def: DefId) -> bool {
        let Kind::Alias { target, .. } = &self.defs[alias].kind else { return false };
        let head = target.split('<').next().and_then(|head| head.rsplit(':').next());
        head.is_some_and(|head| head.trim() == self.defs[def].name)
    }

    /// The name of each method that an impl gives the type `def`, default methods too, once for
    /// each impl.
    pub(crate) fn method_names(&mut self, def: DefId) -> Vec<String> {
        let mut names = Vec::new();
        for record in self.impls_of(def) {
            let of_trait =
                record.of_trait.as_ref().and_then(|path| self.type_item(record.scope, path));
            match of_trait.and_then(|def| self.as_trait(def)) {
                Some(definition) => {
                    names.extend(definition.methods.iter().map(|(name, _)| name.clone()))
                }
                None => names.extend(record.methods.into_iter().map(|method| method.name)),
            }
        }
        names
    }

    /// Whether an impl has no twin.
    fn is_plain(&self, record: &Impl) -> bool {
        let mut imports = self.scopes.iter().flat_map(|scope| &scope.imports);
        !record.annotated
            && (record.attributes.is_empty()
                || !imports.any(|import| {
                    import
                        .path
                        .last()
                        .is_some_and(|last| last == "abstract_eval" && *last != import.name)
                        && record.attributes.contains(&import.name)
                }))
    }

    /// Whether the type has a destructor that its twin would silently lack.
    pub(crate) fn has_plain_destructor(&mut self, def: DefId) -> bool {
        self.has_impl_of("Drop")
            && self.impls_of(def).iter().any(|record| record.is_of("Drop") && self.is_plain(record))
    }

    /// Whether some type implements a trait of this name.
    pub(crate) fn has_impl_of(&self, name: &str) -> bool {
        self.impls.iter().any(|record| record.is_of(name) && self.scopes[record.scope].uses_qz)
    }

    pub(super) fn has_deref(&mut self, def: DefId) -> bool {
        self.has_impl_of("Deref") && self.impls_of(def).iter().any(|record| record.is_of("Deref"))
    }

    /// Whether a macro that cannot be seen through may give the type methods.
    pub(crate) fn may_have_unseen_methods(&self, def: DefId) -> bool {
        let item = &self.defs[def];
        matches!(&item.kind, Kind::Data(data) if data.has_foreign_macros)
            || self.unseen_words.contains(&item.name)
            || self.scopes[item.scope].has_unseen_items
    }

    /// The methods of the type `def` whose `impl` is not annotated, and in whose absence a call
    /// could find another: the inherent ones, and with a `Deref` those of traits too.
    pub(crate) fn methods_with_no_twin(&mut self, def: DefId) -> Vec<Method> {
        let (has_deref, mut methods, mut with_twin) = (self.has_deref(def), Vec::new(), Vec::new());
        for record in self.impls_of(def) {
            let of_trait =
                record.of_trait.as_ref().and_then(|path| self.type_item(record.scope, path));
            let all = of_trait
                .and_then(|def| self.as_trait(def))
                .map_or(&record.methods, |t| &t.receivers);
            // A constant is read from the original where it can be, so only a trait's could replace it.
            let is_contested = |name: &&String| {
                (0..self.defs.len())
                    .any(|def| self.as_trait(def).is_some_and(|t| t.constants.contains(name)))
            };
            let constants = record.constants.iter().filter(is_contested);
            let constants = constants.map(|name| Method {
                name: name.clone(),
                receiver: None,
                inputs: 0,
                line: 0,
            });
            let all = all
                .iter()
                .cloned()
                .chain(constants)
                .map(|method| (record.of_trait.is_some(), method));
            match self.is_plain(&record) {
                true if record.of_trait.is_none() => methods.extend(all),
                true if has_deref => {
                    methods.extend(all.filter(|(_, method)| method.receiver.is_some()))
                }
                true => {}
                false => with_twin.extend(all),
            }
        }
        methods.retain(|(is_of_trait, method)| {
            !with_twin
                .iter()
                .any(|(also, other)| other.name == method.name && (*is_of_trait || !also))
        });
        let mut methods: Vec<_> = methods.into_iter().map(|(_, method)| method).collect();
        methods.sort_by(|a, b| a.name.cmp(&b.name));
        methods.dedup_by(|a, b| a.name == b.name);
        methods
    }

    /// Whether an annotated impl of some type has a method of this name.
    pub(crate) fn has_twin_method(&self, name: &str) -> bool {
        let mut annotated = self.impls.iter().filter(|record| record.annotated);
        annotated.any(|record| record.methods.iter().any(|method| method.name == name))
    }

    /// How many impls have a method of this name.
    pub(crate) fn count_methods(&self, name: &str) -> usize {
        self.impls
            .iter()
            .flat_map(|record| &record.methods)
            .filter(|method| method.name == name)
            .count()
    }

    pub(crate) fn has_inherent_method(&mut self, def: DefId, name: &str) -> bool {
        let mut inherent = self.impls_of(def).into_iter().filter(|own| own.of_trait.is_none());
        inherent.any(|record| record.methods.iter().any(|method| method.name == name))
    }

    /// Whether `name` may mean several methods, with a trait's impls counted as one.
    pub(crate) fn has_namesakes(&self, name: &str) -> bool {
        let inherent = self.impls.iter().filter(|record| record.of_trait.is_none());
        let inherent = inherent.flat_map(|record| &record.methods).filter(|own| own.name == name);
        // An included source is in the index twice.
        let traits: HashSet<_> =
            self.traits_with(name).into_iter().map(|def| &self.defs[def].name).collect();
        inherent.count() + traits.len() > 1 || known::is_standard_method(name)
    }

    /// The fields of `def` whose names no other type has.
    pub(crate) fn unique_fields(&self, def: DefId) -> Vec<String> {
        let Kind::Data(data) = &self.defs[def].kind else { return Vec::new() };
        let is_unique = |field: &String| {
            let mut owners = (0..self.defs.len()).filter(|&other| self.has_field(other, field));
            field.parse::<usize>().is_err()
                && owners.all(|other| self.defs[other].name == self.defs[def].name)
        };
        data.fields.iter().map(|(name, _)| name.clone()).filter(is_unique).collect()
    }

    pub(crate) fn has_field(&self, def: DefId, field: &str) -> bool {
        matches!(&self.defs[def].kind, Kind::Data(data) if data.fields.iter().any(|(name, _)| name == field))
    }

    /// Whether `name` at `line` is a function of an `impl` in `scope`.
    pub(crate) fn is_associated(&self, scope: ScopeId, name: &str, line: usize) -> bool {
        let mut methods = self
            .impls
            .iter()
            .filter(|record| record.scope == scope)
            .flat_map(|record| &record.methods);
        methods.any(|method| method.name == name && method.line == line)
            && self.declared(scope, name, Namespace::Values).is_none()
    }

    /// Whether a type is another crate's, is not generic, and may hold a float that twins cannot see.
    pub(crate) fn is_opaque(&self, def: DefId) -> bool {
        match &self.defs[def].kind {
            Kind::Data(data) => {
                let is_foreign_enum = self.scopes[self.defs[def].scope].in_dependency
                    && data.variants.is_some()
                    && data.fields.is_empty();
                !self.defs[def].annotated && data.arity == 0 && !is_foreign_enum
            }
            kind => matches!(kind, Kind::Union),
        }
    }

    /// Whether a type holds itself through another of the crate's types.
    pub(crate) fn is_in_cycle(&mut self, def: DefId) -> bool {
        let mut reached: Vec<_> =
            self.field_types(def).into_iter().filter(|&held| held != def).collect();
        let mut position = 0;
        while let Some(&next) = reached.get(position) {
            let mut held = self.field_types(next);
            held.retain(|held| !reached.contains(held));
            reached.extend(held);
            position += 1;
        }
        reached.contains(&def)
    }

    /// Whether the type of a field of `def` is an annotated one, or an array of such.
    pub(crate) fn is_twin_field(&mut self, def: DefId, field: &str) -> bool {
        let (scope, Kind::Data(data)) = (self.defs[def].scope, &self.defs[def].kind) else {
            return false;
        };
        let paths = data.fields.iter().find(|(name, _)| name == field).map(|(_, paths)| paths);
        let held = paths
            .and_then(|paths| paths.first().cloned())
            .and_then(|path| self.type_item(scope, &path));
        held.is_some_and(|held| {
            self.defs[held].annotated && matches!(self.defs[held].kind, Kind::Data(_))
        })
    }

    fn field_types(&mut self, def: DefId) -> Vec<DefId> {
        let (scope, Kind::Data(data)) = (self.defs[def].scope, &self.defs[def].kind) else {
            return Vec::new();
        };
        let fields = data.fields.iter().filter(|_| self.defs[def].annotated);
        let paths: Vec<_> = fields.flat_map(|(_, paths)| paths.clone()).collect();
        paths.iter().filter_map(|path| self.type_item(scope, path)).collect()
    }

    /// The fields of a type whose own types have no twin.
    pub(crate) fn opaque_fields(&mut self, def: DefId) -> Vec<(String, Vec<String>)> {
        let Kind::Data(data) = self.defs[def].kind.clone() else { return Vec::new() };
        let scope = self.defs[def].scope;
        let fields = data.fields.into_iter().filter_map(|(name, paths)| {
            let mut paths = paths.into_iter();
            let opaque =
                paths.find(|p| self.type_item(scope, p).is_some_and(|d| self.is_opaque(d)));
            Some((name, opaque?))
        });
        fields.collect()
    }
}

/// A number for the name of a field, the same in every crate.
pub(crate) fn field_key(field: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    field.hash(&mut hasher);
    hasher.finish()
}
