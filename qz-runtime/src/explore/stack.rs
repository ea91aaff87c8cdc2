//! The stack on which passes run.
//!
//! A twin is several times the size of its original, and unoptimised code copies it from frame to
//! frame, so a thread's own stack is too small. Switching stacks keeps the thread, with its
//! thread-locals and its captured output, and costs a few instructions.

pub(super) use platform::Stack;

/// What Rust gives a thread by default.
const OF_A_THREAD: usize = 2 << 20;

/// Where a stack lies.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    start: usize,
    size: usize,
}

impl Extent {
    fn from_here(size: usize) -> Self {
        Extent { start: position(), size }
    }

    /// Whether calls that nest `depth` deep have taken as much of the stack as they may.
    pub(super) fn is_exhausted(self, depth: u64) -> bool {
        // A few frames may be very large without any recursion.
        let most = match depth {
            0..=8 => self.size / 4 * 3,
            9..=64 => self.size / 2,
            _ => (self.size / 16).max(OF_A_THREAD / 2),
        };
        position().abs_diff(self.start) > most
    }
}

/// Runs `code` on `stack`, or on the thread's own if there is none.
pub(super) fn run_on<R>(stack: Option<&mut Stack>, code: impl FnOnce(Extent) -> R) -> R {
    match stack {
        Some(stack) => stack.run(|size| code(Extent::from_here(size))),
        None => code(Extent::from_here(OF_A_THREAD)),
    }
}

fn position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

#[cfg(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")),
    all(windows, target_arch = "x86_64")
))]
mod platform {
    use corosensei::stack::DefaultStack;

    /// Address space only: memory is taken page by page, as it is touched.
    const LARGEST: usize = 1 << 30;

    pub(in crate::explore) struct Stack(DefaultStack, usize);

    impl Stack {
        pub(in crate::explore) fn reserve() -> Option<Self> {
            let sizes = std::iter::successors(Some(LARGEST), |size| Some(size / 4));
            let mut sizes = sizes.take_while(|&size| size > super::OF_A_THREAD);
            sizes.find_map(|size| Some(Stack(DefaultStack::new(size).ok()?, size)))
        }

        pub(super) fn run<R>(&mut self, code: impl FnOnce(usize) -> R) -> R {
            corosensei::on_stack(&mut self.0, || code(self.1))
        }
    }
}

#[cfg(not(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")),
    all(windows, target_arch = "x86_64")
)))]
mod platform {
    pub(in crate::explore) enum Stack {}

    impl Stack {
        pub(in crate::explore) fn reserve() -> Option<Self> {
            None
        }

        pub(super) fn run<R>(&mut self, _: impl FnOnce(usize) -> R) -> R {
            match *self {}
        }
    }
}
