#![no_std]

mod maths {
    pub trait Quick {
        fn sin(self) -> Self;
        fn hypot(self, other: Self) -> Self;
    }

    impl Quick for f32 {
        fn sin(self) -> f32 {
            self
        }

        fn hypot(self, other: f32) -> f32 {
            self.abs() + other.abs()
        }
    }
}

pub mod prelude {
    pub use crate::maths::*;
}

pub mod control {
    use crate::prelude::*;

    pub fn lean(x: f32) -> f32 {
        x.sin().hypot(f32::sin(x))
    }
}

pub mod exact {
    use num_traits::Float;

    pub fn lean(x: f32) -> f32 {
        x.sin()
    }
}
