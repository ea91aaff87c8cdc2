#[qz::abstract_eval]
pub fn kept_digits(x: f32) -> f32 {
    let offset: super::Scalar = 4.0e7;
    ((x as super::Scalar + offset) - offset) as f32
}
