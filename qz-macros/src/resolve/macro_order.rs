//! Which `macro_rules` the order of the crate's text puts in scope at each call.
//!
//! It is read only for a crate that has a macro with the name of a known one.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use syn::Attribute;
use syn::visit::{self, Visit};

use crate::read::attributes::{self, Config};
use crate::read::{COMPILER, Inclusion, ModuleFile, parse_file, with_own_spans};
use crate::syntax::{mentions, path_span, segments};

/// What the text shows of the macros of one name, from one call.
pub(super) struct Sight {
    /// The rules of the latest definition before the call, for each module that its file is.
    pub(super) in_scope: Vec<String>,
    /// The [`squeezed`] rules of those that only an import could bring there.
    pub(super) unexported: Vec<String>,
}

/// The compiler and we print the same tokens with different spaces.
pub(super) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[derive(Clone, Default)]
pub(super) struct MacroOrder {
    definitions: Vec<Definition>,
    calls: Vec<Call>,
    /// The names that a macro, or a `cfg` that is not known, may define.
    doubtful: HashSet<String>,
    /// The files being read, one inside the other.
    open: Vec<ModuleFile>,
    /// The last definition in scope.
    latest: Option<usize>,
}

#[derive(Clone)]
struct Definition {
    name: String,
    rules: String,
    is_exported: bool,
    /// The one before it in scope.
    previous: Option<usize>,
}

#[derive(Clone)]
struct Call {
    file: PathBuf,
    lines: RangeInclusive<usize>,
    latest: Option<usize>,
}

impl MacroOrder {
    pub(super) fn read() -> MacroOrder {
        let mut text = MacroOrder::default();
        if let Some(root) = &COMPILER.root {
            with_own_spans(|| text.file(ModuleFile::root(root.clone())));
        }
        text
    }

    /// `None` if the text does not settle it, as for a call inside a `macro_rules`.
    pub(super) fn sight(&self, name: &str, file: &Path, line: usize) -> Option<Sight> {
        let calls =
            self.calls.iter().filter(|call| call.lines.contains(&line) && call.file == file);
        let mut calls = calls.peekable();
        calls.peek().filter(|_| !self.doubtful.contains(name))?;
        let in_scope = calls.filter_map(|call| {
            let before = std::iter::successors(call.latest, |&id| self.definitions[id].previous);
            before.map(|id| &self.definitions[id]).find(|definition| definition.name == name)
        });
        let mut in_scope: Vec<_> = in_scope.map(|definition| definition.rules.clone()).collect();
        in_scope.dedup();
        let unexported = self.definitions.iter().filter(|own| own.name == name && !own.is_exported);
        Some(Sight { in_scope, unexported: unexported.map(|own| squeezed(&own.rules)).collect() })
    }

    /// Returns its inner attributes.
    fn file(&mut self, file: ModuleFile) -> Vec<Attribute> {
        let is_cycle = self.open.iter().any(|open| open.path == file.path);
        let Some(parsed) = parse_file(&file).ok().filter(|_| !is_cycle) else { return Vec::new() };
        self.open.push(file);
        self.visit_file(&parsed);
        self.open.pop();
        parsed.attrs
    }

    fn leave_module(&mut self, outer: Option<usize>, attrs: &[Attribute]) {
        if attributes::find(attrs, "macro_use", Config::Own).is_none() {
            self.latest = outer;
        }
    }

    /// Follows a call that brings in a file.
    fn follow(&mut self, call: &syn::Macro) -> Option<()> {
        let (file, outer) = (self.open.last()?, self.latest);
        match segments(&call.path).pop()?.as_str() {
            "include" => {
                let relative = call.parse_body::<syn::LitStr>().ok()?.value();
                self.file(ModuleFile::root(file.path.with_file_name(relative)));
            }
            "include_source" => {
                let inclusion = Inclusion::new(call.tokens.clone()).ok()?;
                self.visit_macro(call);
                self.file(self.open.last()?.included(&inclusion.path.value()));
                self.leave_module(outer, &inclusion.attrs);
            }
            _ => {}
        }
        Some(())
    }
}

impl Visit<'_> for MacroOrder {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let file = self.open.last().map(|outer| outer.child(module, Config::Own));
        let is_present = attributes::enabled(&module.attrs, Config::Own) != Some(false);
        let Some(file) = file.filter(|_| is_present) else { return };
        let (outer, mut attrs) = (self.latest, module.attrs.clone());
        if module.content.is_some() {
            self.open.push(file);
            visit::visit_item_mod(self, module);
            self.open.pop();
        } else {
            attrs.extend(self.file(file));
        }
        self.leave_module(outer, &attrs);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let outer = self.latest;
        visit::visit_block(self, block);
        self.latest = outer;
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        let is_enabled = attributes::enabled(&item.attrs, Config::Own);
        if is_enabled == Some(false) {
            return;
        }
        let rules = item.mac.tokens.to_string();
        if mentions(&item.mac.tokens, |word| word == "macro_rules") {
            let words = rules.split(|c: char| !c.is_alphanumeric() && c != '_');
            let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            let made = words.windows(2).filter(|pair| pair[0] == "macro_rules");
            self.doubtful.extend(made.map(|pair| pair[1].to_owned()));
        }
        let Some(name) = item.ident.as_ref().map(ToString::to_string) else {
            self.follow(&item.mac);
            return;
        };
        self.doubtful.extend(is_enabled.is_none().then(|| name.clone()));
        let is_exported = attributes::find(&item.attrs, "macro_export", Config::Own).is_some();
        let previous = self.latest.replace(self.definitions.len());
        self.definitions.push(Definition { name, rules, is_exported, previous });
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let lines = path_span(&call.path).start().line..=call.delimiter.span().close().start().line;
        let file = self.open.last().map(|file| file.path.clone()).unwrap_or_default();
        self.calls.push(Call { file, lines, latest: self.latest });
    }
}
