//! The variables of a body, what their declarations tell about their types, and every use of them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Ident, ReceiverKind, Type};

use super::places::{Access, Place, Step, Usage};
use crate::known;
use crate::read::have_same_hygiene;
use crate::syntax::{bare_type, type_is};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// A float, an integer or a `bool`.
    Primitive,
    /// `&T`, in a variable that cannot be assigned.
    Shared,
    /// `&mut T`, likewise.
    Exclusive,
    /// The result of arithmetic: not a borrow.
    Computed,
    Unknown,
}

pub(crate) struct Variable {
    pub(crate) name: Ident,
    pub(crate) shape: Shape,
    pub(crate) is_mutable: bool,
    /// Declared with no value, and not certain to have one yet.
    pub(crate) is_deferred: bool,
    /// Something about it is in doubt, so code that uses it is never run twice.
    pub(crate) is_doubtful: bool,
    /// If it is a closure that changes nothing, how that uses the variables around it. A closure's
    /// own type cannot be probed, as its captures are settled last of all.
    pub(crate) captures: Option<Vec<(Place, Usage)>>,
    /// The places that it may hold a borrow of.
    pub(crate) origins: Vec<Place>,
}

impl Shape {
    pub(crate) fn of(ty: &Type) -> Self {
        match bare_type(ty) {
            Type::Reference(reference) if reference.mutability.is_some() => Shape::Exclusive,
            Type::Reference(_) => Shape::Shared,
            _ if type_is(ty, |name| known::is_float(name) || known::is_discrete(name)) => {
                Shape::Primitive
            }
            _ => Shape::Unknown,
        }
    }
}

#[derive(Default)]
pub(crate) struct Variables {
    /// Every variable so far, in the order of declaration.
    all: Vec<Variable>,
    /// Those in scope.
    pub(crate) visible: Vec<usize>,
    /// Every use of a variable so far.
    pub(crate) accesses: Vec<Access>,
    /// Variables before this one may be borrowed by something that has no name: a closure's
    /// captures, or the operands of a call that is not yet complete.
    pub(crate) borrowed_below: usize,
    /// What the iterators of the loops around borrow.
    pub(crate) iterated: Vec<Place>,
}

impl std::ops::Index<usize> for Variables {
    type Output = Variable;

    fn index(&self, id: usize) -> &Variable {
        &self.all[id]
    }
}

impl std::ops::IndexMut<usize> for Variables {
    fn index_mut(&mut self, id: usize) -> &mut Variable {
        &mut self.all[id]
    }
}

impl Variables {
    pub(crate) fn count(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn declared_since(&mut self, first: usize) -> impl Iterator<Item = &mut Variable> {
        self.all[first..].iter_mut()
    }

    pub(crate) fn has_visible(&self, name: &str) -> bool {
        self.visible.iter().any(|&id| self.all[id].name == name)
    }

    /// Notes that the value made by the accesses from `start` on borrows nothing.
    pub(crate) fn lend_nothing_since(&mut self, start: usize) {
        self.accesses[start..].iter_mut().for_each(|access| access.may_lend = false);
    }

    pub(crate) fn declare(
        &mut self,
        name: &Ident,
        shape: Shape,
        is_mutable: bool,
        origins: &[Place],
    ) {
        let is_borrow = matches!(shape, Shape::Shared | Shape::Exclusive);
        self.visible.push(self.all.len());
        self.all.push(Variable {
            name: name.clone(),
            shape: if is_mutable && is_borrow { Shape::Unknown } else { shape },
            is_mutable,
            is_deferred: false,
            is_doubtful: false,
            captures: None,
            origins: if shape == Shape::Primitive { Vec::new() } else { origins.to_vec() },
        });
    }

    pub(crate) fn declare_receiver(&mut self, receiver: &syn::Receiver) {
        let shape = match &receiver.kind {
            ReceiverKind::Reference(_, _, None) => Shape::Shared,
            ReceiverKind::Reference(..) => Shape::Exclusive,
            ReceiverKind::Typed(_, ty) => Shape::of(ty),
            _ => Shape::Unknown,
        };
        let name = Ident::new("self", receiver.self_token.span);
        self.declare(&name, shape, receiver.mutability.is_some(), &[]);
    }

    /// The variable that `name` refers to.
    pub(crate) fn named(&mut self, name: &Ident) -> Option<usize> {
        let text = name.to_string();
        let mut namesakes =
            self.visible.iter().rev().copied().filter(|&id| self.all[id].name == text);
        let latest = namesakes.next()?;
        let is_meant = have_same_hygiene(self.all[latest].name.span(), name.span());
        if !is_meant.unwrap_or_else(|| namesakes.clone().next().is_none()) {
            // It may be any of them.
            for id in namesakes.chain([latest]).collect::<Vec<_>>() {
                self.record(Place::whole(id), Usage::Unrepeatable);
            }
        }
        Some(latest)
    }

    /// Whether the variable can be named here.
    pub(super) fn is_nameable(&self, id: usize) -> bool {
        let mut visible = self.visible.iter().rev();
        visible.find(|&&other| self.all[other].name == self.all[id].name) == Some(&id)
    }

    /// How a closure, translated since the access `start`, uses the variables before `first`;
    /// `None` if it may change one.
    pub(crate) fn captures_since(&self, start: usize, first: usize) -> Option<Vec<(Place, Usage)>> {
        let captured = self.accesses[start..].iter().filter(|access| access.place.variable < first);
        let captures = captured.map(|access| match access.usage {
            Usage::Read | Usage::Value => Some((access.place.clone(), access.usage)),
            Usage::MayWrite { .. } if !self.all[access.place.variable].is_mutable => {
                Some((Place::whole(access.place.variable), Usage::Value))
            }
            _ => None,
        });
        captures.collect()
    }

    /// What a value made by the accesses from `start` on may borrow.
    pub(crate) fn origins_since(&self, start: usize) -> Vec<Place> {
        let mut origins = Vec::new();
        for access in self.accesses[start..].iter().filter(|access| access.may_lend) {
            let variable = &self.all[access.place.variable];
            let is_copy = access.usage == Usage::Value
                && !access.is_captured
                && !matches!(variable.shape, Shape::Exclusive | Shape::Unknown);
            let own = (!is_copy && variable.shape != Shape::Shared).then_some(&access.place);
            for place in own.into_iter().chain(&variable.origins) {
                if !origins.contains(place) {
                    origins.push(place.clone());
                }
            }
        }
        origins
    }

    /// Notes that a variable may now hold what the accesses from `start` on made.
    pub(crate) fn store(&mut self, variable: usize, start: usize) {
        if !matches!(self.all[variable].shape, Shape::Primitive | Shape::Computed) {
            let mut origins = self.origins_since(start);
            origins.retain(|place| !self.all[variable].origins.contains(place));
            self.all[variable].origins.extend(origins);
        }
    }

    pub(crate) fn record(&mut self, place: Place, usage: Usage) {
        if usage != Usage::Unrepeatable
            && let Some(captures) = self.all[place.variable].captures.clone()
        {
            for (captured, usage) in captures {
                let is_nameable = self.is_nameable(captured.variable);
                self.record(captured, if is_nameable { usage } else { Usage::Unrepeatable });
            }
        }
        self.accesses.push(Access {
            place,
            usage,
            may_lend: true,
            is_captured: false,
            reach: usize::MAX,
        });
    }

    pub(super) fn tokens_of(&self, place: &Place) -> TokenStream {
        let variable = self.all[place.variable].name.to_token_stream();
        place.steps.iter().fold(variable, |base, step| match step {
            Step::Field(member) => quote!(#base.#member),
            Step::Deref => quote!((*#base)),
        })
    }

    /// Records a read, and has the compiler check that it is no more than that.
    pub(crate) fn read_only(&mut self, expr: &mut Expr, place: Place) {
        let variable = &self.all[place.variable];
        let span = variable.name.span();
        match variable.shape {
            Shape::Shared => {}
            Shape::Primitive if !variable.is_mutable => {}
            Shape::Exclusive if place.is_whole() => {
                *expr = Expr::Verbatim(quote::quote_spanned!(span=> (*&*#expr)))
            }
            _ => *expr = Expr::Verbatim(quote::quote_spanned!(span=> (*&#expr))),
        }
        self.record(place, Usage::Read);
    }

    /// The variables in scope that have no value yet, and whose name passes `test`.
    pub(crate) fn deferred(&self, test: impl Fn(&Ident) -> bool) -> Vec<usize> {
        let visible = self.visible.iter().copied();
        visible.filter(|&id| self.all[id].is_deferred && test(&self.all[id].name)).collect()
    }

    /// The compiler may know that such a variable has a value, which a region would have to save.
    pub(crate) fn doubt_partly_assigned(&mut self, since: usize) {
        for access in &self.accesses[since..] {
            let variable = &mut self.all[access.place.variable];
            variable.is_doubtful |=
                access.usage == Usage::Write && variable.is_deferred && variable.is_mutable;
        }
    }
}
