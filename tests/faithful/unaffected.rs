//! Plain programs that stand close to a refusal, or to a merge point that must be left out.

use qz::abstract_eval;

use crate::compiler::Program;

#[abstract_eval]
#[allow(clippy::explicit_auto_deref)]
mod merging {
    use std::cell::RefCell;
    use std::ops::{Deref, DerefMut};

    pub struct History {
        samples: [f32; 4],
        newest: f32,
    }

    impl Deref for History {
        type Target = [f32];

        fn deref(&self) -> &[f32] {
            &self.samples[1..]
        }
    }

    impl DerefMut for History {
        fn deref_mut(&mut self) -> &mut [f32] {
            &mut self.samples[1..]
        }
    }

    pub fn an_own_field_beside_a_deref(x: f32) -> f32 {
        let mut history = History { samples: [x; 4], newest: x };
        for _ in 0..30 {
            if history.newest > 0.25 {
                history.newest = 1.0 - history.newest;
            }
        }
        history.newest + history[0]
    }

    struct Barrier(f32);

    pub fn a_type_named_as_a_lock(mut x: f32) -> f32 {
        let (barrier, reflect): (_, fn(f32) -> f32) = (Barrier(0.25), |x| 1.0 - x);
        for _ in 0..30 {
            if x > barrier.0 {
                x = reflect(x);
            }
        }
        x
    }

    struct Enable;

    impl Drop for Enable {
        fn drop(&mut self) {}
    }

    pub fn an_assigned_match_beside_a_destructor(mut x: f32) -> f32 {
        let (_enable, mut ticks) = (Enable, std::iter::repeat_n((), 30));
        while ticks.next().is_some() {
            x = match x.abs() {
                level if level > 0.25 => 1.0 - x,
                _ => x,
            };
        }
        x
    }

    pub fn two_fields_behind_one_deref(x: f32) -> f32 {
        let (mut force, shared) = (nalgebra::Vector2::new(x, 0.0), RefCell::new((x, x)));
        let mut guard = shared.borrow_mut();
        if x > 0.5 {
            force.x = 0.25;
            force.y = x;
        }
        if x > 0.75 {
            guard.0 = 1.0;
            (*guard).1 = 2.0;
        }
        force.x + force.y + guard.0 + guard.1
    }
}

#[abstract_eval]
#[allow(dead_code, non_upper_case_globals, clippy::useless_vec)]
mod calls {
    use std::cell::RefCell;

    pub mod traits {
        pub trait Store {
            fn put(&mut self, x: f32) -> f32;

            #[abstract_eval(skip)]
            const PORT: super::super::Port;
        }

        pub trait Place {
            fn put(&self) -> f32;
        }

        pub struct Bin(pub f32);

        impl Store for Bin {
            fn put(&mut self, x: f32) -> f32 {
                self.0 + x
            }

            #[abstract_eval(skip)]
            const PORT: super::super::Port = super::super::Port;
        }
    }

    mod prelude {
        pub use super::traits::Store as _;
    }

    pub mod user {
        use super::prelude::*;

        pub fn a_trait_from_a_prelude(x: f32) -> f32 {
            super::traits::Bin(1.0).put(x)
        }
    }

    struct Latest<T>(Option<T>);

    impl<T: Copy> Latest<T> {
        const sqrt: u8 = 2;

        fn put(&mut self, x: T) -> T {
            *self.0.insert(x)
        }
    }

    pub fn a_receiver_that_the_call_settles(x: f32) -> f32 {
        Latest(None).put(x)
    }

    pub fn a_method_named_as_a_constant(x: f32) -> f32 {
        [x].map(f32::sqrt)[0] + f32::from(Latest::<u8>::sqrt)
    }

    pub fn selecting_in_a_temporary(x: f32) -> f32 {
        let middle = *vec![0.25, x, 0.75].select_nth_unstable_by(1, f32::total_cmp).1;
        middle + 1.0
    }

    pub fn ties_among_integers(x: f32) -> f32 {
        let mut rows: Vec<[u64; 4]> = (0..40).map(|n| [n % 3, n, 0, 0]).collect();
        rows.sort_unstable_by_key(|row| row[0]);
        x + rows[7][1] as f32
    }

    pub struct Total(pub RefCell<f32>, pub f32);

    impl Total {
        fn weight(&self) -> f32 {
            self.1
        }

        pub fn add(&self, x: impl Into<f32>) -> f32 {
            let mut total = self.0.borrow_mut();
            *total += self.weight() * x.into();
            *total
        }
    }
}

pub struct Port;

use calls::user::*;
use calls::*;
use merging::*;

agreement_tests! {
    an_own_field_beside_a_deref(0.0..=1.0);
    a_type_named_as_a_lock(0.0..=1.0);
    an_assigned_match_beside_a_destructor(0.0..=1.0);
    two_fields_behind_one_deref(0.0..=1.0);
    a_trait_from_a_prelude(0.0..=1.0);
    a_receiver_that_the_call_settles(0.0..=1.0);
    a_method_named_as_a_constant(0.0..=1.0);
    selecting_in_a_temporary(0.0..=1.0);
    ties_among_integers(0.0..=1.0);
}

#[test]
fn a_cell_that_is_lent_out_is_not_copied_for_comparing() {
    let total = || qz::lift(Total(0.0.into(), 3.0)).add(qz::input("x", 0.0_f32..=1.0));
    qz::analyze(total).assert_within(0.0..=3.001);
    assert!(qz::analyze(total).check(0.0..=2.9).is_refuted());
}

#[test]
fn a_bound_of_sync_gives_merges_in_a_crate_with_no_lock() {
    let main = "#[qz::abstract_eval] mod map {
            pub trait Map: Sync { fn at(&self, x: f32) -> f32; }
            pub struct Mirror;
            impl Map for Mirror { fn at(&self, x: f32) -> f32 { 1.0 - x } }
            fn orbit(map: &dyn Map, other: &(impl Fn(f32) -> f32 + Sync), mut x: f32) -> f32 {
                for _ in 0..30 { x = if x > 0.25 { map.at(x) } else { other(x) } }
                x
            }
            pub fn run(x: f32) -> f32 { orbit(&Mirror, &|x| 2.0 * x, x) }
        }
        #[test] fn merges() {
            let analysis = qz::analyze(|| map::run::eval(qz::input(\"x\", 0.0..=1.0)));
            assert!(analysis.limit(qz::Limit::Paths, 500).bounds().is_complete());
        }";
    Program::new("sync_bound", &[("main.rs", main)]).passes(&[]);
}
