//! Exact orderings between values. Forms know `a ≤ b` only up to rounding, which cannot settle a
//! second test of the same thing, such as the one in `if lo <= hi { x.clamp(lo, hi) }`.

use std::rc::Rc;

use crate::interval::Interval;
use crate::path::arena::Arena;
use crate::path::value::Operand;
use crate::semantics::Operation;

const MOST_ORDERS: usize = 8;
/// How many nested `min`, `max` and `clamp` calls are looked through.
const DEEPEST: u32 = 3;

/// `lesser ≤ greater`, unless one of them is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::path) struct Order<T> {
    pub(in crate::path) lesser: T,
    pub(in crate::path) greater: T,
    pub(in crate::path) is_strict: bool,
}

impl<T> Order<T> {
    pub(in crate::path) fn try_map<U>(self, convert: impl Fn(T) -> Option<U>) -> Option<Order<U>> {
        let Order { lesser, greater, is_strict } = self;
        Some(Order { lesser: convert(lesser)?, greater: convert(greater)?, is_strict })
    }
}

/// The latest orders that a path has learned. Cheap to copy.
#[derive(Clone, Debug, Default)]
pub(in crate::path) struct Orders(Rc<[Order<Operand>]>);

impl Orders {
    /// The rule for a guard.
    pub(in crate::path) fn remember(&mut self, order: Order<Operand>) {
        if !self.0.contains(&order) {
            let recent = &self.0[self.0.len().saturating_sub(MOST_ORDERS - 1)..];
            self.0 = recent.iter().copied().chain([order]).collect();
        }
    }

    pub(in crate::path) fn learned_since<'a>(
        &'a self,
        earlier: &'a Orders,
    ) -> impl Iterator<Item = Order<Operand>> + 'a {
        self.0.iter().copied().filter(|order| !earlier.0.contains(order))
    }

    /// Whether an order between two numbers follows from earlier comparisons, or from the operations
    /// that made them.
    pub(in crate::path) fn imply(&self, order: Order<Operand>, arena: &Arena) -> bool {
        self.follows(order, arena, DEEPEST)
    }

    fn follows(&self, order: Order<Operand>, arena: &Arena, depth: u32) -> bool {
        let Order { lesser, greater, is_strict } = order;
        let implies = |known: &Order<Operand>| {
            (known.lesser, known.greater) == (lesser, greater) && (known.is_strict || !is_strict)
        };
        if (lesser == greater && !is_strict) || self.0.iter().any(implies) {
            return true;
        }
        depth > 0
            && (limits(arena, lesser, Operation::Min, 1)
                .any(|lesser| self.follows(Order { lesser, ..order }, arena, depth - 1))
                || limits(arena, greater, Operation::Max, 0)
                    .any(|greater| self.follows(Order { greater, ..order }, arena, depth - 1)))
    }
}

/// The rule for an operation: the numbers that `value` is the `selection` of; or, if it was clamped,
/// that limit of the two.
fn limits(
    arena: &Arena,
    value: Operand,
    selection: Operation,
    side: usize,
) -> impl Iterator<Item = Operand> {
    let origin = if let Operand::Node(index) = value { arena.origin(index) } else { None };
    let limits = origin.and_then(|origin| match origin.operation {
        Operation::Clamp => Some([origin.operands[1 + side]; 3]),
        operation => (operation == selection).then_some(origin.operands),
    });
    limits.into_iter().flatten().filter(|&limit| !arena.floats(limit).nan)
}

/// The rule for a join: the orders that hold on all `paths`, between shared values or the slots that
/// became `joined`. A swap or an assignment that puts two values in order is remembered this way.
///
/// Each path is its slots and its orders. `range` gives a value's range on the path of that index.
pub(in crate::path) fn common_orders<T: Copy + PartialEq>(
    paths: &[(&[T], &[Order<T>])],
    joined: &[T],
    is_shared: impl Fn(T) -> bool,
    range: impl Fn(usize, T) -> Interval,
) -> Vec<Order<T>> {
    // A column is a value on each path: what a slot holds, or one shared value.
    let pick = |slots: &[T], column: Result<usize, T>| column.map_or_else(|it| it, |at| slots[at]);
    let mut common = Vec::new();
    for &(slots, orders) in paths.iter().take(2) {
        let columns = |slot: T| {
            let holders = (0..joined.len()).filter(move |&at| slots[at] == slot).map(Ok);
            holders.chain(is_shared(slot).then_some(Err(slot)))
        };
        for order in orders {
            let pairs =
                columns(order.lesser).flat_map(|a| columns(order.greater).map(move |b| (a, b)));
            for (a, b) in pairs {
                let holds = |(path, &(slots, orders)): (usize, &(&[T], &[Order<T>]))| {
                    let (a, b) = (pick(slots, a), pick(slots, b));
                    a == b
                        || range(path, a).hi() <= range(path, b).lo()
                        || orders.iter().any(|known| (known.lesser, known.greater) == (a, b))
                };
                if paths.iter().enumerate().all(holds) {
                    let (lesser, greater) = (pick(joined, a), pick(joined, b));
                    common.push(Order { lesser, greater, is_strict: false });
                }
            }
        }
    }
    common
}
