//! Puts expansions in the place of calls: as items, members, statements, expressions, patterns and
//! types.

mod positions;
mod statements;

use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Block, Item, Macro};

use super::scope::Macros;
use super::{bodies, marks};
use crate::read::attributes::{self, Config};
use crate::read::included::configuration;
use crate::read::included::names::Meaning;
use crate::syntax::path_span;

/// Macros that call macros are followed this far, as by the compiler.
const MOST_EXPANSIONS: usize = 128;

/// A call among items or members, and its attributes.
type Call<'a> = (&'a [Attribute], &'a mut Macro);

pub(crate) struct Expander<'a> {
    macros: &'a mut Macros,
    module: &'a [String],
    features: &'a [String],
    /// How many expansions the code is inside.
    depth: usize,
    is_in_body: bool,
    has_changed: bool,
    /// The including crate would expand a call differently: it has other features, or lacks a macro.
    differs_for_host: bool,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(
        macros: &'a mut Macros,
        module: &'a [String],
        features: &'a [String],
        depth: usize,
    ) -> Self {
        Expander {
            macros,
            module,
            features,
            depth,
            is_in_body: false,
            has_changed: false,
            differs_for_host: false,
        }
    }

    /// The items that a call makes, with their own calls not yet expanded.
    pub(crate) fn items(&mut self, call: &mut syn::ItemMacro) -> Option<Vec<Item>> {
        let made = self.expand(&call.attrs, &mut call.mac, all);
        if made.is_none() {
            self.macros.define_unseen(call.mac.tokens.clone());
        }
        made
    }

    /// Expands one call by one step. If that fails for a macro of the source's, the call is marked.
    fn expand<T>(
        &mut self,
        attrs: &[Attribute],
        call: &mut Macro,
        parser: fn(ParseStream) -> syn::Result<T>,
    ) -> Option<T> {
        let definition = match self.macros.resolve(self.module, &call.path)? {
            // What it is skipped for may be in its expansion.
            Meaning::Macro(definition) if definition.is_skipped && self.is_in_body => return None,
            Meaning::Macro(definition) => Some(definition),
            Meaning::Unsure => None,
            _ => return None,
        };
        let is_wanted =
            self.depth < MOST_EXPANSIONS && attributes::enabled(attrs, Config::Own) == Some(true);
        let expansion = definition.filter(|_| is_wanted).and_then(|definition| {
            let mut marker = self.macros.marks.marker(definition.span, path_span(&call.path));
            let tokens =
                definition.rules.as_ref()?.expand_marking(call.tokens.clone(), &mut marker)?;
            let (tokens, has_settled) = configuration::settle_again(tokens, self.features);
            self.differs_for_host |= has_settled || definition.is_skipped;
            parser.parse2(tokens).ok()
        });
        if expansion.is_none() {
            marks::set_unexpanded(call);
        }
        self.has_changed = true;
        expansion
    }

    fn deeper(&mut self, work: impl FnOnce(&mut Self)) {
        self.depth += 1;
        work(self);
        self.depth -= 1;
    }

    /// The expanded copy of code that can keep its calls, if it has any. Other code is expanded.
    fn expand_copy<T: Clone>(&mut self, code: &mut T, visit: fn(&mut Self, &mut T)) -> Option<T> {
        if self.depth > 0 {
            visit(self, code);
            return None;
        }
        let mut copy = code.clone();
        (self.has_changed, self.differs_for_host) = (false, false);
        visit(self, &mut copy);
        if self.differs_for_host {
            *code = copy;
            return None;
        }
        self.has_changed.then_some(copy)
    }

    fn body(&mut self, block: &mut Block) {
        if std::mem::replace(&mut self.is_in_body, true) {
            return self.block(block);
        }
        if let Some(expanded) = self.expand_copy(block, Self::block) {
            bodies::attach(block, expanded);
        }
        self.is_in_body = false;
    }

    /// Expands the calls in a list of items or members. `call` picks them out.
    fn list<T: Parse>(
        &mut self,
        list: &mut Vec<T>,
        call: fn(&mut T) -> Option<Call>,
        visit: fn(&mut Self, &mut T),
    ) {
        for mut element in std::mem::take(list) {
            match call(&mut element).and_then(|(attrs, call)| self.expand(attrs, call, all)) {
                Some(mut made) => {
                    self.deeper(|this| this.list(&mut made, call, visit));
                    list.append(&mut made);
                }
                None => {
                    visit(self, &mut element);
                    list.push(element);
                }
            }
        }
    }
}

fn all<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}
