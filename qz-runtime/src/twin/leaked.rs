//! Twins behind `'static` references.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

/// The types of an original and its twin, and the original's address and size.
type Key = (TypeId, usize, usize);

thread_local! {
    /// Set while a constant is lifted: all that it refers to is immutable, and lives for ever.
    static IN_CONSTANT: Cell<bool> = const { Cell::new(false) };
    static KEPT: RefCell<HashMap<Key, &'static dyn Any>> = RefCell::default();
}

/// A twin of `original` that is never freed. Parts of constants get one twin for each thread.
pub(super) fn keep<T: ?Sized + 'static, U: 'static>(
    original: &T,
    twin: impl FnOnce() -> U,
) -> &'static U {
    if !IN_CONSTANT.get() {
        return Box::leak(Box::new(twin()));
    }
    let key = (TypeId::of::<(&T, U)>(), std::ptr::from_ref(original).addr(), size_of_val(original));
    if let Some(kept) = KEPT.with_borrow(|kept| kept.get(&key).and_then(|any| any.downcast_ref())) {
        return kept;
    }
    let twin: &'static U = Box::leak(Box::new(twin()));
    KEPT.with_borrow_mut(|kept| kept.insert(key, twin));
    twin
}

pub(super) fn in_constant<R>(convert: impl FnOnce() -> R) -> R {
    let outer = IN_CONSTANT.replace(true);
    let twin = convert();
    IN_CONSTANT.set(outer);
    twin
}
