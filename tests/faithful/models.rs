//! A model stands in for its function, however the call is written.

use qz::{Quad, Twin, abstract_eval, analyze, choose, input, lift};

mod hal {
    pub struct Encoder(pub u8);

    impl Encoder {
        pub fn count(&mut self, _channel: usize) -> u8 {
            self.0
        }

        pub fn speed(&self) -> f32 {
            0.0
        }
    }

    pub trait Button {
        fn is_down(&self) -> bool;
    }

    impl Button for Encoder {
        fn is_down(&self) -> bool {
            false
        }
    }
}

use hal::{Button, Encoder};

fn any_count(encoder: &mut Encoder, channel: usize) -> u8 {
    encoder.0 = 7;
    choose([0, 10 * channel as u8])
}

fn any_speed(_: &Encoder) -> Quad<f32> {
    input("speed", -3.0..=3.0)
}

fn up_or_down(_: &Encoder) -> bool {
    choose([false, true])
}

#[abstract_eval]
struct Dial(f32);

#[abstract_eval]
impl Dial {
    fn count(&self, scale: usize) -> u8 {
        scale as u8
    }

    fn speed(&self) -> f32 {
        self.0
    }
}

impl Dial {
    #[allow(dead_code)]
    fn angle(&self) -> f32 {
        self.0
    }
}

fn any_angle(dial: &Twin<Dial>) -> Quad<f32> {
    dial.0 + input("backlash", 0.0..=0.5)
}

#[abstract_eval(keep(Encoder), model(Encoder::count = any_count, Encoder::speed = any_speed))]
fn beside_namesakes(encoder: &mut Encoder, dial: &Dial) -> f32 {
    let boxed = Box::new(Encoder(0));
    let counts = encoder.count(2) + dial.count(100) + [1, 2].iter().count() as u8;
    f32::from(counts) + encoder.speed() + dial.speed() + boxed.speed()
}

#[abstract_eval(keep(Encoder), model(Button::is_down = up_or_down))]
fn of_a_trait(encoder: &Encoder) -> f32 {
    if encoder.is_down() { 5.0 } else { 1.0 }
}

#[abstract_eval(model(Dial::angle = any_angle))]
fn of_an_impl_with_no_twin(dial: &Dial) -> f32 {
    dial.angle() + dial.angle()
}

fn coarse_power(x: Quad<f32>, y: Quad<f32>) -> Quad<f32> {
    x.powf(y) + input("error", 0.0..=1.0)
}

type Scalar = f32;

#[abstract_eval(model(f32::powf = coarse_power))]
fn of_one_float(x: f32) -> f32 {
    let by_reference = [x].iter().map(|r| r.powf(1_u8.into())).sum::<f32>();
    (x * 1.0).powf(1.0).powf(1.0)
        + by_reference
        + Scalar::powf(x, 1.0)
        + f64::from(x).powf(1_u8.into()) as f32
}

mod tables {
    #[qz::abstract_eval]
    pub fn friction(x: f32) -> f32 {
        x
    }
}

use tables::friction as drag;

fn any_friction(_: Quad<f32>) -> Quad<f32> {
    input("friction", 4.0..=5.0)
}

#[abstract_eval(model(tables::friction = any_friction))]
fn under_another_name(x: f32) -> f32 {
    drag(x)
}

#[track_caller]
fn spans(closure: impl Fn() -> Quad<f32> + Sync, lo: f64, hi: f64) {
    let analysis = analyze(closure);
    analysis.assert_within(lo - 1e-3..=hi + 1e-3);
    assert!(analysis.check(lo - 1e-3..=hi - 0.1).is_refuted());
    assert!(analysis.check(lo + 0.1..=hi + 1e-3).is_refuted());
}

#[test]
fn a_method_call_goes_to_the_model_for_its_own_type_only() {
    let call = || {
        let mut encoder = Encoder(0);
        let sum = beside_namesakes::eval(&mut encoder, &lift(Dial(0.5)));
        assert_eq!(encoder.0, 7);
        sum
    };
    spans(call, 96.5, 128.5);
}

#[test]
fn a_model_may_be_of_a_trait_or_of_an_impl_with_no_twin() {
    spans(|| of_a_trait::eval(&Encoder(0)), 1.0, 5.0);
    spans(|| of_an_impl_with_no_twin::eval(&lift(Dial(1.0))), 2.0, 3.0);
}

#[test]
fn a_model_of_a_float_method_applies_to_every_spelling() {
    spans(|| of_one_float::eval(lift(1.0)), 4.0, 8.0);
}

#[test]
fn a_model_follows_an_import_under_another_name() {
    spans(|| under_another_name::eval(lift(1.0)), 4.0, 5.0);
}

#[abstract_eval]
mod generic {
    pub trait Gauge {
        fn level(&self) -> f32;
    }

    impl Gauge for super::Dial {
        fn level(&self) -> f32 {
            self.0
        }
    }

    pub struct Tank(pub f32);

    impl Gauge for Tank {
        fn level(&self) -> f32 {
            self.0
        }
    }

    #[abstract_eval(model(Gauge::level = super::any_angle))]
    pub fn range_of<G: Gauge + ?Sized>(gauge: &G) -> f32 {
        gauge.level() - 0.5 * gauge.level()
    }
}

#[test]
fn a_model_that_a_generic_receiver_would_miss_is_unknown() {
    let verdict = analyze(|| generic::range_of::eval(&lift(Dial(1.0)))).check(0.0..=9.0);
    assert!(verdict.to_string().contains("`Gauge::level` cannot be applied"), "{verdict}");
    analyze(|| generic::range_of::eval(&lift(generic::Tank(1.0)))).assert_within(0.5..=0.5);
}

#[allow(dead_code)]
impl Dial {
    fn pop(&mut self) -> f32 {
        self.0
    }

    fn turn(&mut self, by: f32, log: &mut f32) {
        (self.0, *log) = (self.0 + by, by);
    }
}

fn any_pop(_: &mut Twin<Dial>) -> Quad<f32> {
    input("popped", 0.0..=1.0)
}

fn rough_turn(dial: &mut Twin<Dial>, by: Quad<f32>, log: &mut Quad<f32>) {
    (dial.0, *log) = (dial.0 + by + input("slip", 0.0..=1.0), by);
}

#[abstract_eval(model(Dial::pop = any_pop, Dial::turn = rough_turn))]
fn with_borrowed_arguments(log: &mut f32) -> f32 {
    let (mut dial, mut gains) = (Dial(1.0), vec![2.0]);
    dial.turn(dial.0, log);
    dial.0 + *log + Dial::pop(&mut dial) * gains.pop().unwrap()
}

#[test]
fn a_modelled_method_borrows_as_the_method_does() {
    spans(|| with_borrowed_arguments::eval(&mut lift(0.0)), 3.0, 6.0);
}

#[abstract_eval]
fn friction(x: f32) -> f32 {
    x
}

#[abstract_eval(model(friction = any_friction))]
fn beside_a_function_of_the_same_name(x: f32) -> f32 {
    friction(x) + tables::friction(x)
}

#[test]
fn a_model_leaves_a_namesake_alone() {
    spans(|| beside_a_function_of_the_same_name::eval(lift(1.0)), 5.0, 6.0);
}

#[abstract_eval]
fn advance(cursor: &mut usize) -> usize {
    *cursor += 1;
    *cursor - 1
}

#[abstract_eval(model(Dial::turn = rough_turn))]
fn with_a_receiver_that_counts() -> f32 {
    let (mut dials, mut cursor, mut log) = ([Dial(10.0), Dial(20.0)], 0, 0.0);
    dials[advance(&mut cursor)].turn(advance(&mut cursor) as f32, &mut log);
    dials[1].turn(dials[1].0.abs(), &mut log);
    dials[0].0
}

#[test]
fn a_modelled_receiver_runs_before_its_arguments() {
    spans(with_a_receiver_that_counts::eval, 11.0, 12.0);
}
