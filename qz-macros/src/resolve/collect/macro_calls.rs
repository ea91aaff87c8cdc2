//! The items that macros make.

use proc_macro2::{Span, TokenTree};
use syn::{ItemMacro, Visibility};

use super::items::Collector;
use super::summaries::{inclusion_key, reach};
use crate::known::listed;
use crate::macro_rules::{MacroRules, with_all_fragments_written};
use crate::read::{Inclusion, ModuleFile, attributes, with_own_spans};
use crate::resolve::records::{Extent, Kind, MacroDefinition, Scope};
use crate::syntax::{segments, words};

/// Macros that call macros are followed this far.
const MOST_EXPANSIONS: usize = 32;
/// A longer call is left unseen, as reading it would slow every build.
const MOST_WORDS: usize = 400;

impl Collector<'_> {
    pub(super) fn item_macro(&mut self, item: &ItemMacro) {
        let scope = &self.index.scopes[self.scope];
        if scope.uses_qz && scope.extent.is_some() && self.expansions == 0 {
            let extent = Extent::between(item.mac.delimiter.span());
            self.index.macro_extents.push((scope.file.path.clone(), extent));
        }
        let called = segments(&item.mac.path).pop().unwrap_or_default();
        if let Some(name) = &item.ident {
            self.define_macro(name.to_string(), item);
        } else if self.expand(&called, item) {
        } else if listed("thread_local lazy_static bitflags", &called) {
            self.declarations(item);
        } else if called == "include_source"
            && let Ok(inclusion) =
                Inclusion::new(with_all_fragments_written(item.mac.tokens.clone()))
        {
            self.add_annotated(inclusion_key(&inclusion), &item.mac.tokens);
            self.inclusion(&inclusion);
        } else if called == "include"
            && let Ok(relative) = item.mac.parse_body::<syn::LitStr>()
        {
            self.paste(&relative.value());
        } else {
            let words = words(item.mac.tokens.clone());
            self.index.scopes[self.scope].has_unseen_items = true;
            if self.index.scopes[self.scope].uses_qz {
                self.add_unseen(&words);
                self.index.firmware_items.push((self.scope, words.clone()));
            }
            self.index.unseen_words.extend(words);
        }
    }

    fn define_macro(&mut self, name: String, item: &ItemMacro) {
        if self.index.scopes[self.scope].uses_qz {
            let rules = item.mac.tokens.to_string();
            self.index.macros.entry(name.clone()).or_default().push(rules.clone());
            self.index.macros_in_scope.push(MacroDefinition { name, rules });
        }
    }

    /// Adds the items of a call of one of the crate's own macros, if it can be expanded.
    fn expand(&mut self, name: &str, call: &ItemMacro) -> bool {
        let mut in_scope =
            self.index.macros_in_scope.iter().filter(|_| call.mac.path.get_ident().is_some());
        let nearest =
            in_scope.rfind(|definition| definition.name == name).map(|found| &found.rules);
        let only = self.index.macros.get(name).filter(|all| all.len() == 1).map(|all| &all[0]);
        let expanded = || {
            let rules = MacroRules::parse(nearest.or(only)?.parse().ok()?)?;
            syn::parse2::<syn::File>(rules.expand(call.mac.tokens.clone(), Span::call_site())?).ok()
        };
        let scope = &self.index.scopes[self.scope];
        // `include_source!` has itself expanded all that it can.
        let is_included = scope.included_root.is_some();
        let may_expand = self.expansions < MOST_EXPANSIONS
            && words(call.mac.tokens.clone()).len() <= MOST_WORDS
            && (scope.extent.is_some() || !is_included);
        let Some(file) = may_expand.then(expanded).flatten() else { return false };
        // An attribute on the module around does not see these items.
        let annotated = &mut self.index.scopes[self.scope].annotated;
        let outer = std::mem::replace(annotated, *annotated && is_included);
        self.expansions += 1;
        file.items.iter().for_each(|item| self.item(item));
        self.expansions -= 1;
        self.index.scopes[self.scope].annotated = outer;
        true
    }

    fn declarations(&mut self, item: &ItemMacro) {
        let tokens: Vec<_> =
            with_all_fragments_written(item.mac.tokens.clone()).into_iter().collect();
        for pair in tokens.windows(2) {
            let [TokenTree::Ident(keyword), TokenTree::Ident(name)] = pair else { continue };
            let kind = match keyword.to_string().as_str() {
                "static" | "ref" => Kind::CHANGING_STATIC,
                "struct" => Kind::Flags,
                _ => continue,
            };
            self.define(&[], &Visibility::Public(Default::default()), name, kind);
        }
    }

    fn inclusion(&mut self, inclusion: &Inclusion) {
        let child = self.index.child(self.scope, Some(inclusion.name.to_string()));
        let outer = self.index.macros_in_scope.len();
        let root = self.index.add_file(Scope {
            file: child.file.included(&inclusion.path.value()),
            visibility: reach(&inclusion.vis),
            annotated: true,
            included_root: Some(self.index.scopes.len()),
            stand_ins: inclusion.options.stand_ins(),
            ..child
        });
        self.end_macro_scope(outer, &inclusion.attrs);
        self.define(&[], &inclusion.vis, &inclusion.name, Kind::Module(root));
    }

    fn paste(&mut self, relative: &str) {
        let path = self.index.scopes[self.scope].file.path.with_file_name(relative);
        if self.expansions < MOST_EXPANSIONS {
            self.expansions += 1;
            with_own_spans(|| {
                let items = self.index.files.parse(&ModuleFile::root(path)).map(|file| file.items);
                items.iter().flatten().for_each(|item| self.item(item));
            });
            self.expansions -= 1;
        }
    }

    /// Leaves a module or a block, before which `outer` macros were in scope.
    pub(super) fn end_macro_scope(&mut self, outer: usize, attrs: &[syn::Attribute]) {
        if attributes::find(attrs, "macro_use", self.config).is_none() {
            self.index.macros_in_scope.truncate(outer);
        }
    }
}
