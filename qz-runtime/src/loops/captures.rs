//! What the step of a loop may change besides its state.
//!
//! Merging runs a step once for each path, and skips it on a replay. That is right only if the step
//! changes nothing that it captures, which its type cannot promise: `Fn` may hold a `Cell`.

use std::cell::Cell;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use crate::record::Captures;

pub(super) fn captures_of<F>(_: &F) -> Captures {
    if size_of::<F>() == 0 {
        Captures::Nothing
    } else if holds::<IsSync<F>>() || holds::<IsRefUnwindSafe<F>>() {
        Captures::Shared
    } else {
        Captures::Cells
    }
}

struct IsSync<F>(PhantomData<F>);
struct IsRefUnwindSafe<F>(PhantomData<F>);

/// An empty iterator that counts its calls, and is fused just if the property `P` holds.
struct Question<'a, P>(&'a Cell<u8>, PhantomData<P>);

impl<P> Iterator for Question<'_, P> {
    type Item = ();

    fn next(&mut self) -> Option<()> {
        self.0.set(self.0.get() + 1);
        None
    }
}

impl<F: Sync> FusedIterator for Question<'_, IsSync<F>> {}
impl<F: RefUnwindSafe> FusedIterator for Question<'_, IsRefUnwindSafe<F>> {}

/// Asks about a trait with no bound on the caller: `Fuse` passes calls on after the end only to an
/// iterator that is fused already. Were that to change, every step would count as holding cells.
fn holds<P>() -> bool {
    let calls = Cell::new(0);
    let mut fused = Question::<P>(&calls, PhantomData).fuse();
    fused.next();
    fused.next();
    calls.get() == 2
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::rc::Rc;

    use super::*;

    fn of<F: Fn() -> u8>(step: F) -> Captures {
        captures_of(&step)
    }

    #[test]
    fn cells_are_told_from_plain_data() {
        let (plain, counted) = (1, Rc::new(1));
        let (cell, borrowed) = (Cell::new(1), Rc::new(RefCell::new(1)));
        let hidden: &dyn Fn() -> u8 = &|| 1;
        assert_eq!(of(|| 1), Captures::Nothing);
        assert_eq!([of(|| plain), of(|| *counted)], [Captures::Shared; 2]);
        assert_eq!(
            [of(|| cell.get()), of(|| *borrowed.borrow()), of(hidden)],
            [Captures::Cells; 3]
        );
    }
}
