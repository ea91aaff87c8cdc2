//! Which items can lead to which, going by the names that each mentions.
//!
//! Namesakes count as one, so it mostly finds too much. It misses what only a macro that is not
//! expanded, or another crate, leads to.

use std::collections::{HashMap, HashSet};

type Name = usize;

#[derive(Clone, Default)]
pub(crate) struct Graph {
    ids: HashMap<String, Name>,
    names: Vec<Entry>,
    nodes: Vec<Node>,
    /// The nodes that need not be named to be reached.
    unnamed: Vec<usize>,
}

#[derive(Clone, Default)]
struct Entry {
    text: String,
    is_type: bool,
    is_trait: bool,
    /// The nodes that have it as their name or among their owners.
    nodes: Vec<usize>,
}

#[derive(Clone)]
struct Node {
    name: Name,
    owners: Vec<Name>,
    of_trait: Option<Name>,
    mentions: Vec<Name>,
    marks: Marks,
}

/// An item, or a member of an `impl` or a trait.
#[derive(Default)]
pub(super) struct Description {
    pub(super) name: String,
    /// The words in the head of its `impl`.
    pub(super) owners: Vec<String>,
    pub(super) of_trait: Option<String>,
    pub(super) mentions: Vec<String>,
    pub(super) marks: Marks,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    /// The original may not link, or not be safe to run, on the machine that runs the tests.
    pub(crate) is_unfit: bool,
    /// It takes the size of a type parameter.
    pub(crate) measures: bool,
    /// It is a destructor.
    pub(crate) drops: bool,
}

/// All that some code can lead to.
#[derive(Default)]
pub(crate) struct Reached {
    pub(crate) names: HashSet<String>,
    pub(crate) marks: Marks,
}

impl Graph {
    fn id(&mut self, text: &str) -> Name {
        self.ids.get(text).copied().unwrap_or_else(|| {
            self.ids.insert(text.to_owned(), self.names.len());
            self.names.push(Entry { text: text.to_owned(), ..Entry::default() });
            self.names.len() - 1
        })
    }

    pub(super) fn add_type(&mut self, name: &str) {
        let id = self.id(name);
        self.names[id].is_type = true;
    }

    pub(super) fn add_trait(&mut self, name: &str) {
        let id = self.id(name);
        self.names[id].is_trait = true;
    }

    pub(super) fn add(&mut self, item: Description) {
        let mut mentions: Vec<_> = item.mentions.iter().map(|text| self.id(text)).collect();
        mentions.sort_unstable();
        mentions.dedup();
        let (name, at) = (self.id(&item.name), self.nodes.len());
        let owners: Vec<_> = item.owners.iter().map(|text| self.id(text)).collect();
        let of_trait = item.of_trait.map(|text| self.id(&text));
        owners.iter().chain([&name]).for_each(|&key| self.names[key].nodes.push(at));
        self.unnamed.extend(of_trait.map(|_| at));
        self.nodes.push(Node { name, owners, of_trait, mentions, marks: item.marks });
    }

    /// A method is reached once both its name and its type are. Those of other crates' traits, such
    /// as operators, are called with no name.
    pub(crate) fn reached(&mut self, start: &[String]) -> Reached {
        let mut pending: Vec<_> = start.iter().map(|text| self.id(text)).collect();
        let (mut is_met, mut is_done) =
            (vec![false; self.names.len()], vec![false; self.nodes.len()]);
        let (mut reached, mut candidates) = (Reached::default(), &self.unnamed);
        loop {
            for &at in candidates {
                let node = &self.nodes[at];
                let is_implicit = node.of_trait.is_some_and(|name| !self.names[name].is_trait);
                let mut types =
                    node.owners.iter().filter(|&&name| self.names[name].is_type).peekable();
                let has_owner = types.peek().is_none() || types.any(|&name| is_met[name]);
                if !is_done[at] && has_owner && (is_implicit || is_met[node.name]) {
                    is_done[at] = true;
                    pending.extend(&node.mentions);
                    reached.marks.is_unfit |= node.marks.is_unfit;
                    reached.marks.drops |= node.marks.drops;
                    reached.marks.measures |= node.marks.measures;
                }
            }
            let Some(name) = std::iter::from_fn(|| pending.pop()).find(|&name| !is_met[name])
            else {
                return reached;
            };
            is_met[name] = true;
            reached.names.insert(self.names[name].text.clone());
            candidates = &self.names[name].nodes;
        }
    }
}
