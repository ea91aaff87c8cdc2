//! Expands the `macro_rules` of an included source, which its user cannot write out.
//!
//! The expansion has no hygiene, so a call in which hygiene could matter is not expanded.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit::Visit;
use syn::{Block, ImplItem, Item, ItemMacro, Macro, Stmt};

use crate::attributes::{self, Config};
use crate::macro_rules::MacroRules;
use crate::paths::last_name;
use crate::syntax::{mentions, path_span};

#[derive(Default)]
pub(super) struct Macros {
    /// A name that has several definitions, or one that is not understood, has no rules.
    rules: HashMap<String, Option<MacroRules>>,
    exported: Vec<String>,
}

/// The variables that some code binds, and those that it reads.
#[derive(Default)]
struct Names {
    bound: Vec<String>,
    read: Vec<String>,
}

impl Visit<'_> for Names {
    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        self.bound.extend(
            Some(binding.ident.to_string()).filter(|name| !crate::known::is_capitalised(name)),
        );
        syn::visit::visit_pat_ident(self, binding);
    }

    fn visit_label(&mut self, label: &syn::Label) {
        self.bound.push(label.name.ident.to_string());
    }

    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        self.read.extend(path.path.get_ident().map(ToString::to_string));
    }
}

impl Macros {
    pub(super) fn define(&mut self, definition: &ItemMacro) {
        let Some(name) = definition.ident.as_ref().map(ToString::to_string) else { return };
        if attributes::find(&definition.attrs, "macro_export", Config::Own).is_some() {
            self.exported.push(name.clone());
        }
        let rules = MacroRules::parse(definition.mac.tokens.clone());
        let rules = rules.filter(|_| !self.rules.contains_key(&name));
        self.rules.insert(name, rules);
    }

    pub(super) fn is_exported(&self, name: &str) -> bool {
        self.exported.iter().any(|exported| exported == name)
    }

    /// The expansion, and the identifiers that the macro itself has put in it.
    fn expand(&self, call: &Macro) -> Option<(TokenStream, Vec<String>)> {
        let is_own = call.path.segments.len() == 1
            || crate::known::listed("crate self super", &call.path.segments[0].ident.to_string());
        let rules = self.rules.get(&last_name(&call.path)).filter(|_| is_own)?.as_ref()?;
        Some((rules.expand(call.tokens.clone(), path_span(&call.path))?, rules.own_names()))
    }

    /// Parses an expansion, unless a variable of the macro's has a name that its arguments use.
    fn parsed<T: syn::parse::Parse>(
        &self,
        call: &Macro,
        wrap: fn(&TokenStream) -> TokenStream,
        visit: fn(&mut Names, &T),
    ) -> Option<(T, TokenStream, Vec<String>)> {
        let ((tokens, own), mut names) = (self.expand(call)?, Names::default());
        let parsed = syn::parse2(wrap(&tokens)).ok()?;
        visit(&mut names, &parsed);
        let clashes = mentions(&call.tokens, |word| {
            names.bound.iter().any(|name| name == word) && own.iter().any(|name| name == word)
        });
        names.read.retain(|name| own.contains(name) && !names.bound.contains(name));
        (!clashes).then_some((parsed, tokens, names.read))
    }

    pub(super) fn items(&self, call: &Macro) -> Option<Vec<Item>> {
        let parsed =
            self.parsed::<syn::File>(call, Clone::clone, |names, file| names.visit_file(file));
        parsed.map(|(file, ..)| file.items)
    }

    pub(super) fn members(&self, call: &Macro) -> Option<Vec<ImplItem>> {
        let wrap = |tokens: &TokenStream| quote!(impl Owner { #tokens });
        let parsed =
            self.parsed::<syn::ItemImpl>(call, wrap, |names, block| names.visit_item_impl(block));
        parsed.map(|(block, ..)| block.items)
    }

    /// Statements that can stand in a block of their own, and the macro's own names that they read.
    pub(super) fn statements(&self, call: &Macro) -> Option<(TokenStream, Vec<String>)> {
        let wrap = |tokens: &TokenStream| quote!({ #tokens });
        let (block, tokens, free) =
            self.parsed::<Block>(call, wrap, |names, block| names.visit_block(block))?;
        let declares =
            block.stmts.iter().any(|statement| matches!(statement, Stmt::Local(_) | Stmt::Item(_)));
        (!declares).then_some((tokens, free))
    }
}
