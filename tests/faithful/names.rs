//! A name means in the twin what it means to the compiler.

#![allow(non_snake_case, non_upper_case_globals, unexpected_cfgs)]

use qz::abstract_eval;

use crate::compiler::Program;

#[abstract_eval]
mod by_cfg {
    #[cfg(wide_registers)]
    type Word = f64;
    #[cfg(not(wide_registers))]
    type Word = f32;

    #[cfg(any(target_pointer_width = "8", false))]
    type Sum = f64;
    #[cfg(all(not(target_pointer_width = "8"), true))]
    type Sum = Word;

    pub mod quiet {
        pub struct Stage<const N: usize>;
        impl<const N: usize> Stage<N> {
            pub fn gain() -> f32 {
                N as f32
            }
        }
    }

    pub mod loud {
        pub struct Stage<const N: usize>;
        impl<const N: usize> Stage<N> {
            pub fn gain() -> f32 {
                N as f32 * 7.0
            }
        }
    }

    #[cfg(not(debug_assertions))]
    use loud::Stage;
    #[cfg(debug_assertions)]
    use quiet::Stage;

    pub fn amplified(x: f32) -> f32 {
        let offset: Sum = 4.0e7;
        #[cfg_attr(test, cfg(not(test)))]
        let x = x * 1000.0;
        ((x as Sum + offset) - offset) as f32 + Stage::<2>::gain()
    }
}

macro_rules! rounding_stage {
    () => {
        #[qz::abstract_eval]
        pub fn kept_digits(x: f32) -> f32 {
            let offset: Scalar = 4.0e7;
            ((x as Scalar + offset) - offset) as f32
        }
    };
}

mod double {
    type Scalar = f64;
    rounding_stage!();
}

mod single {
    type Scalar = f32;
    rounding_stage!();
}

#[abstract_eval]
mod gentle {
    pub struct Curve<T>(pub T);
    impl Curve<f32> {
        pub fn at(x: f32) -> f32 {
            x
        }
    }

    pub fn offset() -> f32 {
        1.0
    }
}

#[abstract_eval]
mod steep {
    pub struct Curve<T>(pub T);
    impl Curve<f32> {
        pub fn at(x: f32) -> f32 {
            x * 9.0
        }
    }
}

mod chosen_by_macro {
    use super::gentle::*;

    macro_rules! choose {
        ($module:ident) => {
            use super::$module::Curve;
        };
    }

    choose!(steep);

    #[qz::abstract_eval]
    pub fn curved(x: f32) -> f32 {
        Curve::at(x) + offset()
    }
}

#[abstract_eval]
mod letters {
    #[allow(unused_imports)]
    use core::f32::consts::*;

    const knee: u8 = 2;
    const ceiling: f32 = 0.5;

    pub struct LoadCell {
        pub counts_per_newton: f32,
    }

    static SCALE: LoadCell = LoadCell { counts_per_newton: 4.0 };

    pub enum Mode {
        Hold,
        Track { K: f32, Bias: f32 },
    }

    impl LoadCell {
        const tare: f32 = 0.25;

        fn NET(x: f32) -> f32 {
            x - Self::tare
        }
    }

    fn retune(mode: &mut Mode, x: f32) {
        if let Mode::Track { Bias, .. } = mode {
            if x > 0.5 {
                *Bias += 1.0;
            } else {
                *Bias -= 2.0;
            }
        }
    }

    fn retune_if_far(mode: &mut Mode, x: f32) {
        match mode {
            Mode::Track { Bias, .. } if x > 0.75 => *Bias += 8.0,
            _ => {}
        }
    }

    pub fn capitals(x: f32) -> f32 {
        let mut total = 0.0;
        for step in 0..4_u8 {
            let mut mode =
                if step == 3 { Mode::Hold } else { Mode::Track { K: f32::from(step), Bias: 0.0 } };
            retune(&mut mode, x);
            retune_if_far(&mut mode, x);
            total += match (step, &mode) {
                (knee, _) => 100.0,
                (_, Mode::Track { K, Bias }) => K * x + Bias,
                (_, Mode::Hold) => 0.0,
            };
        }
        total
    }

    pub fn lower_case(x: f32) -> f32 {
        let net = [x].map(LoadCell::NET)[0] * SCALE.counts_per_newton;
        match x {
            ceiling => -1.0,
            X => X + net,
        }
    }
}

use by_cfg::amplified;
use chosen_by_macro::curved;
use letters::{capitals, lower_case};

agreement_tests! {
    amplified(1.0..=2.0);
    curved(0.0..=1.0);
    capitals(0.0..=1.0);
    lower_case(0.0..=1.0);
}

#[test]
fn an_attribute_in_a_macro_sees_the_module_that_calls_it() {
    assert_ne!(single::kept_digits(1.0), double::kept_digits(1.0));
    agrees!(single::kept_digits(1.0..=2.0));
    agrees!(double::kept_digits(1.0..=2.0));
}

const AGREES: &str = "
    fn agrees(original: fn(f32) -> f32, twin: fn(qz::Quad<f32>) -> qz::Quad<f32>) {
        assert_eq!(twin(qz::lift(1.0)).as_constant(), Some(original(1.0)));
    }";

#[test]
fn one_file_can_be_two_modules() {
    let main = format!(
        "{AGREES}
        #[path = \".\"] mod single {{ type Scalar = f32; pub mod stage; }}
        #[path = \".\"] mod double {{ type Scalar = f64; pub mod stage; }}
        #[test] fn both() {{
            agrees(single::stage::kept_digits, single::stage::kept_digits::eval);
            agrees(double::stage::kept_digits, double::stage::kept_digits::eval);
        }}"
    );
    let stage = include_str!("sources/shared_by_two.rs");
    Program::new("two_modules", &[("main.rs", &main), ("stage.rs", stage)]).passes(&[]);
}

/// The dependency is built as cargo builds it, with or without the record of its features.
fn with_dependency(name: &str, has_record: bool) -> Program {
    let units = "#[cfg(not(feature = \"precise\"))] pub type Scalar = f32;
        #[cfg(feature = \"precise\")] pub type Scalar = f64;";
    let main = format!(
        "{AGREES}
        #[qz::abstract_eval]
        fn kept(x: f32) -> f32 {{ ((x as units::Scalar + 4.0e7) - 4.0e7) as f32 }}
        #[test] fn follows() {{ agrees(kept, kept::eval) }}"
    );
    let record = r#"{"features":"[\"default\", \"precise\"]","declared_features":"[]"}"#;
    let record = has_record.then_some((".fingerprint/units-01/lib-units.json", record));
    let files = [("main.rs", &*main), ("units.rs", units), ("deps/empty", "")];
    let program = Program::new(name, &files.into_iter().chain(record).collect::<Vec<_>>());
    let library = ["--crate-type=lib", "--cfg=feature=\"precise\""];
    let outputs = "--emit=link=deps/libunits-01.rlib,dep-info=deps/units-01.d";
    program.compile("units.rs", &[&library[..], &[outputs]].concat()).unwrap();
    program
}

const UNITS: [&str; 2] = ["--extern", "units=deps/libunits-01.rlib"];

#[test]
fn an_alias_follows_the_features_of_its_crate() {
    with_dependency("features", true).passes(&UNITS);
}

#[test]
fn the_compiler_catches_an_alias_that_was_misread() {
    with_dependency("unknown_features", false).is_refused(&UNITS, "qz misread this name");
}
