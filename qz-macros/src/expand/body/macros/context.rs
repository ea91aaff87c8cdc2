//! What translating a macro call needs from the body around it.

use quote::quote;
use syn::{Block, Expr, ExprMatch, Macro};

use crate::expand::body::merging::Variables;
use crate::resolve::Resolver;
use crate::validate::{Errors, Validator};

/// The way back into the walk, for the code that is found in a call.
pub(crate) trait Walk<'a> {
    /// Values that are evaluated in this order.
    fn operands(&mut self, operands: &mut [Expr]);
    fn borrowed(&mut self, expr: &mut Expr);
    /// A `match` whose value borrows nothing.
    fn choice(&mut self, choice: &mut ExprMatch);
    fn block(&mut self, block: &mut Block);
    fn jumps_so_far(&self) -> usize;
    fn parts(&mut self) -> Parts<'_, 'a>;
}

pub(crate) struct Parts<'t, 'a> {
    pub(crate) resolver: &'t mut Resolver<'a>,
    pub(crate) variables: &'t mut Variables,
    pub(crate) errors: &'t mut Errors,
}

pub(crate) struct MacroCalls<'t, 'a> {
    pub(super) walk: &'t mut dyn Walk<'a>,
}

impl<'t, 'a> MacroCalls<'t, 'a> {
    pub(crate) fn new(walk: &'t mut dyn Walk<'a>) -> Self {
        MacroCalls { walk }
    }

    pub(crate) fn twin(&mut self, call: &Macro) -> Expr {
        let twin = match self.resolver().own_rules(call) {
            Some(rules) if rules.is_empty() => self.known_macro(call),
            Some(rules) => self.wrapper(call, &rules),
            None => None,
        };
        Expr::Verbatim(twin.unwrap_or_else(|| {
            let Parts { resolver, errors, .. } = self.walk.parts();
            Validator::new(resolver, errors).refuse_macro(call);
            quote!(())
        }))
    }

    pub(super) fn resolver(&mut self) -> &mut Resolver<'a> {
        self.walk.parts().resolver
    }

    pub(super) fn variables(&mut self) -> &mut Variables {
        self.walk.parts().variables
    }

    pub(super) fn value(&mut self, expr: &mut Expr) {
        self.walk.operands(std::slice::from_mut(expr));
    }

    /// Translates code whose value borrows nothing.
    pub(super) fn lending_nothing<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let start = self.variables().accesses.len();
        let result = work(self);
        self.variables().lend_nothing_since(start);
        result
    }
}
