//! The stack on which passes run.
//!
//! A twin is several times the size of its original, and unoptimised code copies it from frame to
//! frame, so a thread's own stack is too small. Switching stacks keeps the thread, with its
//! thread-locals and its captured output, and costs a few instructions.

use std::cell::Cell;

/// What Rust gives a thread by default.
const OF_A_THREAD: usize = 2 << 20;

#[derive(Clone, Copy)]
struct Extent {
    start: usize,
    size: usize,
}

thread_local! {
    static IN_USE: Cell<Option<Extent>> = const { Cell::new(None) };
}

/// Runs `pass` on this thread's large stack, where there is one.
pub(super) fn with_room<R>(pass: impl FnOnce() -> R) -> R {
    struct Leave;

    impl Drop for Leave {
        fn drop(&mut self) {
            IN_USE.set(None);
        }
    }

    if IN_USE.get().is_some() {
        return pass();
    }
    switch(|size| {
        IN_USE.set(Some(Extent { start: position(), size }));
        let _leave = Leave;
        pass()
    })
}

/// Whether calls that nest `depth` deep have taken as much of the stack as they may.
pub(super) fn is_exhausted(depth: u64) -> bool {
    let Some(Extent { start, size }) = IN_USE.get() else { return false };
    // A few frames may be very large without any recursion.
    let most = match depth {
        0..=8 => size / 4 * 3,
        9..=64 => size / 2,
        _ => (size / 16).max(OF_A_THREAD / 2),
    };
    position().abs_diff(start) > most
}

fn position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

#[cfg(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")),
    all(windows, target_arch = "x86_64")
))]
fn switch<R>(code: impl FnOnce(usize) -> R) -> R {
    use corosensei::stack::DefaultStack;

    /// Address space only: memory is taken page by page, as it is touched.
    const LARGEST: usize = 1 << 30;

    thread_local! {
        static SPARE: Cell<Option<(DefaultStack, usize)>> = const { Cell::new(None) };
    }

    let reserve = || {
        let sizes = std::iter::successors(Some(LARGEST), |size| Some(size / 4));
        let mut sizes = sizes.take_while(|&size| size > OF_A_THREAD);
        sizes.find_map(|size| Some((DefaultStack::new(size).ok()?, size)))
    };
    let Some((mut stack, size)) = SPARE.take().or_else(reserve) else { return code(OF_A_THREAD) };
    let result = corosensei::on_stack(&mut stack, || code(size));
    SPARE.set(Some((stack, size)));
    result
}

#[cfg(not(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")),
    all(windows, target_arch = "x86_64")
)))]
fn switch<R>(code: impl FnOnce(usize) -> R) -> R {
    code(OF_A_THREAD)
}
