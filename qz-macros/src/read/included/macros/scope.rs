//! Which macro a call means: the latest of its name in the text, or else the one at its path.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use syn::{ItemMacro, ItemUse, Path, Visibility};

use super::marks::Marks;
use crate::macro_rules::{Edition, MacroRules};
use crate::read::attributes::{self, Config};
use crate::read::included::names::{Definition, Meaning, Names, Space, Target};
use crate::syntax::{imports, rooted_segments};

/// What the text so far has brought into scope.
enum Textual {
    Definition(String, Rc<Definition>),
    /// A `use` in a block.
    Import(String, Vec<String>),
}

/// A module, and a path in it.
type Question = (Vec<String>, Vec<String>);

#[derive(Default)]
pub(crate) struct Macros {
    pub(crate) names: Names,
    pub(crate) marks: Marks,
    /// Set while items are read that are left out.
    pub(crate) is_skipping: bool,
    /// Set while items are read whose `cfg` may not hold.
    pub(crate) is_doubtful: bool,
    edition: Option<Edition>,
    textual: Vec<Textual>,
    /// A path may lead to a macro further on. These are the names of a whole earlier reading.
    foreseen: Option<Names>,
    /// The rules that each path has led to.
    answers: HashMap<Question, Option<String>>,
    defined: HashMap<String, Vec<Rc<Definition>>>,
    exported: HashSet<String>,
}

impl Macros {
    pub(crate) fn new(edition: Option<Edition>) -> Self {
        Macros { edition, ..Macros::default() }
    }

    /// Whether a path has been taken for another macro than it leads to, now that all is read.
    pub(crate) fn has_misread(&self) -> bool {
        let mut answers = self.answers.iter();
        answers.any(|((module, path), answer)| {
            rules_of(&self.names.resolve(module, path, Space::Macros)) != *answer
        })
    }

    pub(crate) fn start_again(&mut self) {
        let Macros { names, marks, edition, .. } = std::mem::take(self);
        *self = Macros { foreseen: Some(names), marks, edition, ..Macros::default() };
    }

    pub(crate) fn define(&mut self, item: &ItemMacro) {
        let is_in_force = attributes::enabled(&item.attrs, Config::Own);
        let Some(name) = item.ident.as_ref().filter(|_| is_in_force != Some(false)) else { return };
        let rules = MacroRules::parse(item.mac.tokens.clone());
        let rules = rules.filter(|_| is_in_force.is_some() && !self.is_doubtful);
        let rules = rules.map(|rules| rules.in_edition(self.edition));
        let definition = self.add(name, rules, item.mac.tokens.to_string());
        if attributes::find(&item.attrs, "macro_export", Config::Own).is_some() {
            let (vis, meaning) =
                (Visibility::Public(Default::default()), Meaning::Macro(definition));
            self.names.add(&[], name.to_string(), &vis, Target::Declared(meaning));
            self.exported.insert(name.to_string());
        }
    }

    /// A call that is not expanded may put the definitions among its arguments in force.
    pub(crate) fn define_unseen(&mut self, arguments: TokenStream) {
        let trees: Vec<_> = arguments.into_iter().collect();
        for (position, tree) in trees.iter().enumerate() {
            match (tree, trees.get(position + 2)) {
                (TokenTree::Group(group), _) => self.define_unseen(group.stream()),
                (TokenTree::Ident(word), Some(TokenTree::Ident(name))) if word == "macro_rules" => {
                    self.add(name, None, String::new());
                }
                _ => {}
            }
        }
    }

    fn add(
        &mut self,
        name: &syn::Ident,
        rules: Option<MacroRules>,
        text: String,
    ) -> Rc<Definition> {
        let definition =
            Rc::new(Definition { rules, text, span: name.span(), is_skipped: self.is_skipping });
        self.textual.push(Textual::Definition(name.to_string(), definition.clone()));
        self.defined.entry(name.to_string()).or_default().push(definition.clone());
        definition
    }

    /// Notes a `use` that stands in a module.
    pub(crate) fn import(&mut self, module: &[String], item: &ItemUse) {
        let is_doubtful =
            self.is_doubtful || attributes::enabled(&item.attrs, Config::Own).is_none();
        for (name, path) in imports(item) {
            let definition = self.textual.iter().rev().find_map(|entry| match entry {
                Textual::Definition(defined, definition) if path == [defined.as_str()] => {
                    Some(definition)
                }
                _ => None,
            });
            if let Some(definition) = definition.filter(|_| name != "*") {
                let meaning =
                    if is_doubtful { Meaning::Unsure } else { Meaning::Macro(definition.clone()) };
                self.names.add(module, name.clone(), &item.vis, Target::Declared(meaning));
            }
            self.names.add(module, name, &item.vis, Target::Imported(path));
        }
    }

    pub(super) fn import_in_block(&mut self, item: &ItemUse) {
        let imports = imports(item).into_iter();
        self.textual.extend(imports.map(|(name, path)| Textual::Import(name, path)));
    }

    /// Where a scope starts, for [`Macros::close_scope`].
    pub(crate) fn open_scope(&self) -> usize {
        self.textual.len()
    }

    pub(crate) fn close_scope(&mut self, start: usize) {
        self.textual.truncate(start);
    }

    pub(super) fn resolve(&mut self, module: &[String], path: &Path) -> Option<Meaning> {
        self.resolve_within(self.textual.len(), module, &rooted_segments(path))
    }

    /// Sees only the first `count` of the textual entries.
    fn resolve_within(
        &mut self,
        count: usize,
        module: &[String],
        path: &[String],
    ) -> Option<Meaning> {
        let (first, rest) = path.split_first()?;
        // Whether a block imports the name from another crate, where it may or may not be a macro's.
        let mut may_be_foreign = false;
        for position in (0..count).rev() {
            let imported = match &self.textual[position] {
                Textual::Definition(name, definition) if name == first && rest.is_empty() => {
                    return Some(Meaning::Macro(definition.clone()));
                }
                Textual::Import(name, start) if name == first => {
                    let imported = [start, rest].concat();
                    let source = self.names.resolve(module, &imported, Space::Macros);
                    may_be_foreign |= matches!(source, Some(Meaning::Foreign(_)));
                    imported
                }
                Textual::Import(name, start) if name == "*" && rest.is_empty() => {
                    [start, path].concat()
                }
                _ => continue,
            };
            if let found @ Some(Meaning::Macro(_) | Meaning::Unsure) =
                self.resolve_within(position, module, &imported)
            {
                return found;
            }
        }
        let names = self.foreseen.as_ref().unwrap_or(&self.names);
        let meaning = names.resolve(module, path, Space::Macros);
        self.answers.entry((module.to_vec(), path.to_vec())).or_insert_with(|| rules_of(&meaning));
        match meaning {
            Some(Meaning::Macro(_)) if may_be_foreign => Some(Meaning::Unsure),
            _ => meaning,
        }
    }

    pub(crate) fn is_exported(&self, name: &str) -> bool {
        self.exported.contains(name)
    }

    /// The rules of the skipped macros of that name. `None` if the source has no macro of that name.
    pub(crate) fn skipped_rules(&self, name: &str) -> Option<Vec<String>> {
        let skipped = self.defined.get(name)?.iter().filter(|definition| definition.is_skipped);
        Some(skipped.map(|definition| definition.text.clone()).collect())
    }
}

fn rules_of(meaning: &Option<Meaning>) -> Option<String> {
    match meaning {
        Some(Meaning::Macro(definition)) => Some(definition.text.clone()),
        Some(Meaning::Unsure) => Some(String::new()),
        _ => None,
    }
}
