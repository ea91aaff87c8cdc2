//! Has functions before and after those that it pastes.

pub fn before(x: f32) -> f32 {
    x.sqrt()
}

include!("guest.rs");

pub fn after(x: f32) -> f32 {
    root!(x)
}
