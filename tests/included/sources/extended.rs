//! Firmware whose hardware layer gives standard types further methods.

use runtime::entry;

mod hal {
    pub trait Rate {
        fn hz(self) -> u32;
    }

    impl Rate for u32 {
        fn hz(self) -> u32 {
            self / clocks::DIVIDER
        }
    }

    pub trait Poll {
        fn update(self, x: f32) -> f32;
    }

    impl<T> Poll for T {
        fn update(self, x: f32) -> f32 {
            adc::read() * x
        }
    }

    pub mod prelude {
        pub use super::{Poll as _, Rate as _};
    }
}

pub struct Filter {
    hz: f32,
}

impl Filter {
    fn update(&self, x: f32) -> f32 {
        self.hz * x
    }
}

pub fn out_of_scope(x: f32) -> f32 {
    Filter { hz: 2.0 }.update(x)
}

#[entry]
fn main() -> ! {
    loop {}
}

pub fn looked_up(x: f32) -> f32 {
    match [x].first() {
        Some(entry) => *entry,
        None => 0.0,
    }
}

pub mod board {
    use super::Filter;
    use super::hal::prelude::*;

    pub fn field(x: f32) -> f32 {
        let hz = 3.0;
        Filter { hz: hz }.hz * x
    }

    pub fn in_scope(x: f32) -> f32 {
        Filter { hz: 2.0 }.update(x)
    }
}
