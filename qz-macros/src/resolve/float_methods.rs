//! What `x.sqrt()` means in code that has no `std`: the method of some trait in scope.

use super::lookup::Target;
use super::records::{DefId, ScopeId};
use super::resolver::Resolver;
use crate::known::{self, KNOWN_CRATES, LIBM_CRATES, listed};

const LIBM_TRAITS: &str = "Float Real RealField ComplexField";

/// Where the floats get a method from.
pub(crate) enum Supplier {
    /// A trait whose source is at hand, and the floats that it is seen to be implemented for.
    Trait(DefId, Vec<String>),
    /// A trait that calls `libm`.
    Libm,
    /// Nothing in sight, but this import cannot be looked into.
    Hidden(String),
    /// Nothing in sight, but there may be among the items that the test build leaves out.
    Absent,
    Nothing,
}

impl Resolver<'_> {
    /// Whether the code here is built without `std`, other than for its tests.
    pub(crate) fn is_no_std(&self) -> bool {
        let scope = self.at.scope;
        let around = self.index.ancestors(scope);
        around.last().is_some_and(|&root| self.index.scopes[root].is_no_std)
            && !around.iter().any(|&id| self.index.scopes[id].is_for_tests)
    }

    pub(crate) fn suppliers(&mut self, method: &str) -> Vec<Supplier> {
        let (mut traits, mut other) = (Vec::new(), Supplier::Nothing);
        for target in self.all_in_sight() {
            match target {
                Target::Item(def) => traits.extend(self.as_supplier(def, method)),
                Target::External(names) if is_libm_trait(&names) => other = Supplier::Libm,
                Target::External(names)
                    if !listed(KNOWN_CRATES, &names[0]) && matches!(other, Supplier::Nothing) =>
                {
                    other = Supplier::Hidden(names.join("::"));
                }
                _ => {}
            }
        }
        if matches!(other, Supplier::Nothing) {
            other = self.absent_supplier(method);
        }
        if traits.is_empty() { vec![other] } else { traits }
    }

    /// Goes by words: any other crate that such an item imports, for here, may be the supplier.
    fn absent_supplier(&self, method: &str) -> Supplier {
        let scope = self.at.scope;
        let has_two = |words: &[String], first: &str, second: &dyn Fn(&str) -> bool| {
            words.windows(2).any(|two| two[0] == first && second(&two[1]))
        };
        let is_other =
            |name: &str| !listed(KNOWN_CRATES, name) && !listed("crate self super", name);
        let (around, module) = (self.index.ancestors(scope), self.index.module_of(scope));
        let mut found = Supplier::Nothing;
        for (own, words) in &self.index.firmware_items {
            let is_near = around.contains(own)
                && (self.index.module_of(*own) == module || self.has_glob(module));
            let is_here = is_near && !words.contains(&"mod".to_owned());
            let is_exported = has_two(words, "pub", &|next| listed("use crate super", next));
            let imports = (is_here || is_exported) && words.contains(&"use".to_owned());
            let has_any = |list: &str| words.iter().any(|word| listed(list, word));
            if has_two(words, "fn", &|name| name == method)
                || (imports && has_two(words, "use", &is_other))
            {
                return Supplier::Absent;
            } else if imports && has_any(LIBM_CRATES) && has_any(LIBM_TRAITS) {
                found = Supplier::Libm;
            } else if imports && matches!(found, Supplier::Nothing) {
                found = Supplier::Absent;
            }
        }
        found
    }

    fn has_glob(&self, scope: ScopeId) -> bool {
        self.index.scopes[scope].imports.iter().any(|import| import.name == "*")
    }

    fn as_supplier(&mut self, def: DefId, method: &str) -> Option<Supplier> {
        self.index.as_trait(def)?.methods.iter().find(|(name, _)| name == method)?;
        let impls = self.index.impls_of_trait(def);
        let is_open =
            impls.is_empty() || impls.iter().any(|record| record.blanket_bounds.is_some());
        let mut floats = self.index.primitives_of(def);
        floats.retain(|name| known::is_float(name));
        (is_open || !floats.is_empty()).then_some(Supplier::Trait(def, floats))
    }
}

fn is_libm_trait(names: &[String]) -> bool {
    let last = &names[names.len() - 1];
    listed(LIBM_CRATES, &names[0]) && (listed(LIBM_TRAITS, last) || listed("* F32Ext F64Ext", last))
}
