//! Programs whose twins would differ, and which therefore do not compile.

use crate::compiler::Program;

/// For a program to paste by a name that no macro can read.
const IMPORT: (&str, &str) = ("import.rs", "use super::b::Law;");

/// A test for each program, which has a function `run`, and a part of the first error.
macro_rules! refused {
    ($($name:ident: $message:literal, $code:literal;)*) => {$(
        #[test]
        fn $name() {
            let main = format!("use qz::abstract_eval; {} #[test] fn used() {{ run::eval(qz::lift(1.0)); }}", $code);
            Program::new(stringify!($name), &[("main.rs", &main), IMPORT]).is_refused(&[], $message);
        }
    )*};
}

refused! {
    a_misspelt_model: "no twin calls `f32::sqtr`",
        "#[abstract_eval(model(f32::sqtr = qz::Quad::cbrt))] fn run(x: f32) -> f32 { x.sqrt() }";

    a_model_for_the_other_float: "no twin calls `f64::sqrt`",
        "#[abstract_eval(model(f64::sqrt = qz::Quad::cbrt))] fn run(x: f32) -> f32 { x.sqrt() }";

    a_model_that_would_take_a_namesake: "takes any receiver",
        "#[abstract_eval] trait Probe { fn sense(&self) -> f32 { 0.0 } }
        #[abstract_eval] struct Table; #[abstract_eval] impl Table { fn sense(&self) -> f32 { 9.0 } }
        fn nothing<P>(_: &P) -> qz::Quad<f32> { qz::lift(0.0) }
        #[abstract_eval(model(Probe::sense = nothing))] fn run(x: f32) -> f32 { Table.sense() * x }";

    a_model_behind_a_deref: "cannot apply the model of `Pin::is_high`",
        "struct Pin; impl Pin { fn is_high(&self) -> bool { false } }
        fn either(_: &Pin) -> bool { qz::choose([false, true]) }
        #[abstract_eval(keep(Pin), model(Pin::is_high = either))]
        fn run(x: f32) -> f32 { if core::mem::ManuallyDrop::new(Pin).is_high() { x } else { 0.0 } }";

    an_inherent_method_by_value: "this function has no twin",
        "#[abstract_eval] struct Fan(f32);
        #[abstract_eval] impl Iterator for Fan { type Item = f32; fn next(&mut self) -> Option<f32> { None } }
        #[cfg_attr(all(), allow(unused))] impl Fan { fn last(self) -> Option<f32> { Some(self.0) } }
        #[abstract_eval] fn run(x: f32) -> f32 { Fan(x).last().unwrap_or(0.0) }";

    an_inherent_method_from_a_macro: "this function has no twin",
        "macro_rules! tuned { ($T:ty) => { impl $T { fn gain(&self) -> f32 { 9.0 } } } }
        #[abstract_eval] trait Stage { fn gain(&self) -> f32 { 1.0 } }
        #[abstract_eval] struct Amp;
        #[abstract_eval] impl Stage for Amp {}
        tuned!(Amp);
        #[abstract_eval] fn run(x: f32) -> f32 { Amp.gain() * x }";

    an_inherent_method_that_cannot_be_seen: "hides a trait's method",
        "macro_rules! gain { () => { fn gain(&self) -> f32 { 9.0 } } }
        #[abstract_eval] trait Stage { fn gain(&self) -> f32 { 1.0 } }
        #[abstract_eval] struct Amp;
        #[abstract_eval] impl Stage for Amp {}
        impl Amp { gain!(); }
        #[abstract_eval] fn run(x: f32) -> f32 { Amp.gain() * x }";

    an_inherent_constant_in_front_of_a_default: "this function has no twin",
        "#[abstract_eval] trait Stage { const GAIN: f32 = 1.0; }
        #[abstract_eval] struct Amp<T>(T);
        #[abstract_eval] impl<T> Stage for Amp<T> {}
        impl<T> Amp<T> { const GAIN: f32 = 9.0; }
        #[abstract_eval] fn run(x: f32) -> f32 { Amp::<u8>::GAIN * x }";

    a_default_that_measures_its_type: "would measure a twin",
        "#[abstract_eval] mod bus {
            pub trait Frame: Sized { const BYTES: usize = size_of::<Self>(); }
            pub struct Speed(f32);
            impl Frame for Speed {}
            fn bytes<F: Frame>() -> usize { F::BYTES }
            pub fn run(x: f32) -> f32 { x * bytes::<Speed>() as f32 }
        }
        use bus::run;";

    a_variant_that_an_unseen_import_hides: "qz misread this name",
        "#[abstract_eval] mod a { pub enum Mode { Law, Off } }
        #[abstract_eval] mod b { pub enum Other { Off, Law } pub use Other::Law; }
        mod user {
            use super::a::Mode::*;
            include!(concat!(\"import\", \".rs\"));
            #[qz::abstract_eval] pub fn run(x: f32) -> f32 { x * f32::from(Law as u8) }
        }
        use user::run;";

    a_skipped_impl: "this function has no twin",
        "#[abstract_eval] mod stage {
            pub trait Stage { fn gain(&self) -> f32 { 1.0 } }
            pub struct Amp;
            impl Stage for Amp {}
            #[abstract_eval(skip)] impl Amp { fn gain(&self) -> f32 { 9.0 } }
            pub fn run(x: f32) -> f32 { Amp.gain() * x }
        }
        use stage::run;";

    a_trait_impl_in_front_of_a_deref: "this function has no twin",
        "#[abstract_eval] mod stage {
            pub trait Stage { fn gain(&self) -> f32 { 1.0 } }
            pub struct Amp; pub struct Boost(pub Amp);
            impl Stage for Amp {}
            impl core::ops::Deref for Boost { type Target = Amp; fn deref(&self) -> &Amp { &self.0 } }
            pub fn run(x: f32) -> f32 { Boost(Amp).gain() * x }
        }
        impl stage::Stage for stage::Boost { fn gain(&self) -> f32 { 9.0 } }
        use stage::run;";

    a_forwarder_out_of_scope: "which is not in scope here",
        "#[abstract_eval] mod outer {
            pub mod far { pub trait Far { fn level(&self) -> f32 { 9.0 } } }
            pub struct Inner; pub struct Outer(pub Inner);
            impl Inner { pub fn level(&self) -> f32 { 1.0 } }
            impl far::Far for Outer {}
            impl core::ops::Deref for Outer { type Target = Inner; fn deref(&self) -> &Inner { &self.0 } }
            pub fn run(x: f32) -> f32 { (&Outer(Inner)).level() * x }
        }
        use outer::run;";

    a_destructor_under_another_name: "this type has a destructor",
        "use core::ops::Drop as Cleanup;
        #[abstract_eval] struct Latch<'a, T>(&'a mut f32, T);
        impl<T> Cleanup for Latch<'_, T> { fn drop(&mut self) { *self.0 = 9.0 } }
        #[abstract_eval] fn run(mut x: f32) -> f32 { Latch(&mut x, 0); x }";

    a_constant_that_measures_a_float: "would measure a twin",
        "const fn per_line<T>() -> usize { 64 / size_of::<T>() }
        #[abstract_eval] struct Line<T>(T);
        #[abstract_eval] impl<T> Line<T> { const COUNT: usize = per_line::<T>(); }
        #[abstract_eval] fn run(x: f32) -> f32 { x * Line::<f32>::COUNT as f32 }";

    a_generic_function_that_measures_a_float: "would measure a twin",
        "fn bytes<T>() -> usize { size_of::<[T; 2]>() }
        #[abstract_eval] fn run(x: f32) -> f32 { x * bytes::<f32>() as f32 }";

    a_static_that_holds_an_atomic_out_of_sight: "any static that can change",
        "struct Tally(std::sync::atomic::AtomicU8);
        static FAULTS: Tally = Tally(std::sync::atomic::AtomicU8::new(0));
        #[abstract_eval] fn run(x: f32) -> f32 { let _ = &FAULTS; x }";

    a_type_that_an_unseen_import_hides: "qz misread this name",
        "#[abstract_eval] mod a { pub struct Law<T>(pub T); }
        #[abstract_eval] mod b { pub struct Law<T>(pub T); }
        mod user {
            use super::a::*;
            include!(concat!(\"import\", \".rs\"));
            #[qz::abstract_eval] pub fn run(x: f32) -> f32 { Law(x).0 }
        }
        use user::run;";
}
