//! A twin calls the methods that its original calls.

use qz::{abstract_eval, lift};

#[abstract_eval]
mod numbers {
    pub trait Code: Copy {
        fn next_down(self) -> Self;
        fn signum(&self) -> f32;
        fn volts(self) -> f32;

        fn swap_bytes(self) -> Self {
            self.next_down()
        }
    }

    impl Code for f32 {
        fn next_down(self) -> f32 {
            self - 1.0
        }

        fn signum(&self) -> f32 {
            *self * 64.0
        }

        fn volts(self) -> f32 {
            self
        }
    }

    impl Code for u8 {
        fn next_down(self) -> u8 {
            self - 1
        }

        fn signum(&self) -> f32 {
            3.0
        }

        fn volts(self) -> f32 {
            f32::from(self)
        }
    }

    fn lowered<C: Code>(code: C) -> f32 {
        code.next_down().volts()
    }

    pub fn the_floats_own_method_wins(x: f32) -> f32 {
        (x + 1.0).next_down() + [x].iter().map(|r| r.next_down()).sum::<f32>() + x.signum()
    }

    pub fn the_integers_own_method_wins(x: f32) -> f32 {
        9_u8.swap_bytes().volts() + x.swap_bytes()
    }

    pub fn the_trait_wins_in_generic_code(x: f32) -> f32 {
        lowered(x) + lowered(4_u8) + 9_u8.next_down().volts()
    }

    pub fn the_trait_wins_on_a_reference(x: f32) -> f32 {
        [x, 1.0].iter().map(|r| r.signum()).sum()
    }
}

#[abstract_eval]
mod overrides {
    pub trait Plant {
        const POLE: f32 = 0.125;

        fn step(&self, x: f32) -> f32 {
            x * Self::POLE
        }
    }

    pub struct Oven;

    impl Plant for Oven {
        #[abstract_eval(skip)]
        const POLE: f32 = 0.75;
    }

    pub fn a_skipped_constant_keeps_its_place(x: f32) -> f32 {
        Oven.step(x)
    }
}

#[abstract_eval]
mod layers {
    pub mod meter {
        pub trait Reading {
            fn reading(&self) -> f32;
        }
    }

    pub struct Probe(pub f32);
    pub struct Cable(pub Probe);

    impl Probe {
        pub fn reading(&self) -> f32 {
            self.0
        }
    }

    impl core::ops::Deref for Cable {
        type Target = Probe;

        fn deref(&self) -> &Probe {
            &self.0
        }
    }

    impl meter::Reading for Cable {
        fn reading(&self) -> f32 {
            self.0.reading() * 0.5
        }
    }

    pub fn a_trait_out_of_scope_is_harmless_on_another_type(x: f32) -> f32 {
        let cable = Cable(Probe(x));
        cable.0.reading() + meter::Reading::reading(&cable)
    }
}

use layers::a_trait_out_of_scope_is_harmless_on_another_type;
use numbers::the_integers_own_method_wins;
use numbers::{
    the_floats_own_method_wins, the_trait_wins_in_generic_code, the_trait_wins_on_a_reference,
};
use overrides::a_skipped_constant_keeps_its_place;

agreement_tests! {
    the_floats_own_method_wins(0.5..=1.0);
    the_integers_own_method_wins(0.5..=1.0);
    the_trait_wins_in_generic_code(0.5..=1.0);
    the_trait_wins_on_a_reference(0.5..=1.0);
    a_skipped_constant_keeps_its_place(0.5..=1.0);
    a_trait_out_of_scope_is_harmless_on_another_type(0.5..=1.0);
}

#[test]
fn a_test_still_calls_the_trait_of_a_type_with_a_deref() {
    assert_eq!(lift(layers::Cable(layers::Probe(4.0))).reading().as_constant(), Some(2.0));
}
