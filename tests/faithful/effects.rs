//! A twin has the effects of its original, in the same order, and no others.

use qz::{abstract_eval, analyze, input};

#[abstract_eval]
mod order {
    use core::ops::SubAssign;

    #[derive(Clone, Copy)]
    pub struct Charge(f32);

    impl SubAssign for Charge {
        fn sub_assign(&mut self, used: Charge) {
            self.0 -= used.0;
        }
    }

    fn ticket(counter: &mut usize) -> usize {
        *counter += 1;
        *counter
    }

    pub fn overloaded_left_first(x: f32) -> f32 {
        let (mut cells, mut counter) = ([Charge(9.0); 3], 0);
        cells[ticket(&mut counter)] -= Charge(x * ticket(&mut counter) as f32);
        cells[1].0 * 16.0 + cells[2].0
    }

    pub fn primitive_right_first(x: f32) -> f32 {
        let (mut cells, mut counter) = ([9.0_f32; 3], 0);
        cells[ticket(&mut counter)] -= x * ticket(&mut counter) as f32;
        cells[1] * 16.0 + cells[2]
    }

    pub fn a_borrowed_float_is_no_primitive(x: f32) -> f32 {
        let (mut cells, amounts, mut counter) = ([9.0_f32; 3], [0.0, x, 2.0 * x], 0);
        cells[ticket(&mut counter)] -= &amounts[ticket(&mut counter)];
        cells[1] * 16.0 + cells[2]
    }

    pub fn an_index_that_the_right_side_changes(x: f32) -> f32 {
        let (mut cells, mut plain, mut at) = ([Charge(9.0); 3], [9.0_f32; 3], 0);
        cells[at] -= Charge(x * ticket(&mut at) as f32);
        plain[at] -= x * ticket(&mut at) as f32;
        cells[0].0 * 16.0 + plain[2]
    }
}

#[abstract_eval]
mod wrappers {
    use core::cell::Cell;
    use core::ops::{Deref, DerefMut};

    pub struct Setting {
        level: f32,
    }

    pub struct Audited {
        setting: Setting,
        writes: u8,
        reads: Cell<u8>,
    }

    impl Deref for Audited {
        type Target = Setting;

        fn deref(&self) -> &Setting {
            self.reads.set(self.reads.get() + 1);
            &self.setting
        }
    }

    impl DerefMut for Audited {
        fn deref_mut(&mut self) -> &mut Setting {
            self.writes += 1;
            &mut self.setting
        }
    }

    fn audited() -> Audited {
        Audited { setting: Setting { level: 2.0 }, writes: 0, reads: Cell::new(0) }
    }

    fn raise(audited: &mut Audited, x: f32) {
        if x > 0.75 {
            audited.level = x;
        }
    }

    pub fn counted_writes(x: f32) -> f32 {
        let mut audited = audited();
        if x > 0.25 {
            audited.level = x;
        }
        if x > 0.5 {
            *audited = Setting { level: x };
        }
        raise(&mut audited, x);
        f32::from(audited.writes)
    }

    pub fn counted_reads(x: f32) -> f32 {
        let audited = audited();
        let level = if x > 0.5 { audited.level } else { x };
        level + 8.0 * f32::from(audited.reads.get())
    }

    pub struct Plain(Setting);

    impl Deref for Plain {
        type Target = Setting;

        fn deref(&self) -> &Setting {
            &self.0
        }
    }

    impl DerefMut for Plain {
        fn deref_mut(&mut self) -> &mut Setting {
            &mut self.0
        }
    }

    pub fn a_right_side_that_reads_the_wrapper(x: f32) -> f32 {
        let mut plain = Plain(Setting { level: x });
        plain.level -= 0.25 * plain.level;
        let shared = std::cell::RefCell::new((plain.level, 0.5_f32));
        let mut guard = shared.borrow_mut();
        guard.0 *= guard.1;
        guard.0
    }

    /// Has 2³⁰ paths unless they merge.
    pub fn a_plain_wrapper_still_merges(x: f32) -> f32 {
        let mut plain = Plain(Setting { level: x });
        for _ in 0..30 {
            if plain.level > 0.5 {
                plain.level = 1.9 * (1.0 - plain.level);
            } else {
                plain.level *= 1.9;
            }
        }
        plain.level
    }
}

#[abstract_eval]
mod sizes {
    pub struct Packet<T>(T);

    impl<T> Packet<T> {
        const WORDS: usize = 12 / size_of::<T>();
    }

    pub fn the_size_of_an_integer(x: f32) -> f32 {
        x * Packet::<u16>::WORDS as f32 + f32::from(Packet(1_u16).0)
    }
}

#[abstract_eval]
mod sorts {
    pub fn median(x: f32) -> f32 {
        let window: &mut [f32] = &mut [0.25, x, 0.75, 0.25, 0.5];
        *window.select_nth_unstable_by(window.len() / 2, f32::total_cmp).1
    }

    pub fn ties_that_are_equal(x: f32) -> f32 {
        let mut levels: Vec<f32> = (0..50_u8).map(|n| f32::from(n % 4)).collect();
        levels.sort_unstable_by(|a, b| b.total_cmp(a));
        levels[20] + x
    }

    pub fn ranked(count: u8, x: f32) -> f32 {
        let mut jobs: Vec<(u8, f32)> = (0..count).map(|n| (n % 5, f32::from(n))).collect();
        jobs.sort_unstable_by_key(|job| job.0);
        jobs.iter().fold(x, |digest, job| 0.5 * digest + job.1)
    }

    pub fn ties_in_a_short_slice(x: f32) -> f32 {
        ranked(20, x)
    }
}

#[abstract_eval]
mod temporaries {
    use core::cell::Cell;

    struct Stamp<'a>(&'a Cell<f32>, f32);

    impl Drop for Stamp<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() * 10.0 + self.1);
        }
    }

    pub fn a_scrutinee_lives_to_the_end_of_its_statement(x: f32) -> f32 {
        let log = Cell::new(0.0);
        let (side, before) = (
            match Stamp(&log, 0.5).1 {
                level if level > x => 1.0,
                _ => 2.0,
            },
            log.get(),
        );
        side + 4.0 * before + 16.0 * log.get()
    }

    pub fn a_store_comes_before_that_end(x: f32) -> f32 {
        let log = Cell::new(0.0);
        let mut held = Some(Stamp(&log, 1.0));
        let level = held.as_ref().map_or(0.0, |stamp| stamp.1);
        held = match Stamp(&log, 0.5).1 {
            limit if limit > x => None,
            _ => Some(Stamp(&log, 3.0)),
        };
        level + log.get() + f32::from(held.is_some())
    }
}

use order::*;
use sizes::*;
use sorts::*;
use temporaries::*;
use wrappers::*;

agreement_tests! {
    overloaded_left_first(0.5..=1.0);
    primitive_right_first(0.5..=1.0);
    a_borrowed_float_is_no_primitive(0.5..=1.0);
    an_index_that_the_right_side_changes(0.5..=1.0);
    counted_writes(0.0..=1.0);
    counted_reads(0.0..=1.0);
    a_right_side_that_reads_the_wrapper(0.0..=1.0);
    a_plain_wrapper_still_merges(0.0..=1.0);
    the_size_of_an_integer(0.0..=1.0);
    a_scrutinee_lives_to_the_end_of_its_statement(0.0..=1.0);
    a_store_comes_before_that_end(0.0..=1.0);
    median(0.125..=1.0);
    ties_that_are_equal(0.0..=1.0);
    ties_in_a_short_slice(0.0..=1.0);
}

#[test]
fn ties_that_differ_in_a_long_slice_are_unknown() {
    let verdict = analyze(|| ranked::eval(60, input("x", 0.0..=1.0))).check(0.0..=1000.0);
    assert!(!verdict.is_proved() && verdict.to_string().contains("ties"), "{verdict}");
}
