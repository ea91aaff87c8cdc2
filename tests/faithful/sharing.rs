//! What can change through a shared borrow does not leak from one path into the next.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, Ordering};

use qz::{Quad, abstract_eval, analyze, input, lift};

#[derive(Default)]
struct Trips(AtomicU8);

impl Trips {
    fn add(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    fn len(&self) -> u8 {
        self.0.fetch_add(1, Ordering::Relaxed)
    }
}

/// Named as the lock that it holds.
#[derive(Default)]
struct RwLock(std::sync::RwLock<u8>);

impl RwLock {
    fn len(&self) -> u8 {
        let mut count = self.0.write().unwrap();
        *count += 1;
        *count - 1
    }
}

#[abstract_eval(keep(RwLock))]
fn through_a_wrapper(lock: &RwLock, x: f32) -> f32 {
    if x > 0.5 {
        lock.len();
    }
    x
}

#[test]
fn a_wrapper_with_the_name_of_its_lock_is_one() {
    counts_each_path_alone(|x| {
        let lock = RwLock::default();
        through_a_wrapper::eval(&lock, x);
        lock.len()
    });
}

#[abstract_eval]
trait Alarm {
    fn raise(&self);
}

impl Alarm for Mutex<u8> {
    fn raise(&self) {
        *self.lock().unwrap() += 1;
    }
}

#[abstract_eval(keep(Trips))]
fn through_a_kept_type(trips: &Trips, x: f32) -> f32 {
    if x > 0.5 {
        trips.add();
    }
    x
}

#[abstract_eval(keep(Trips))]
fn through_a_slice(all: &[Trips], x: f32) -> f32 {
    for trips in all {
        if x > 0.5 {
            trips.len();
        }
    }
    x
}

#[abstract_eval]
fn through_a_trait_object(alarm: &(dyn Alarm + Sync), x: f32) -> f32 {
    if x > 0.5 {
        alarm.raise();
    }
    x
}

#[abstract_eval]
fn through_a_closure(raise: impl Fn() + Sync + Copy, x: f32) -> f32 {
    if x > 0.5 {
        raise();
    }
    x
}

#[abstract_eval]
fn through_a_bound<A: Alarm + Sync + std::panic::RefUnwindSafe>(alarm: &A, x: f32) -> f32 {
    if x > 0.5 {
        alarm.raise();
    }
    x
}

/// `count` is given an input, and is 1 above a half and 0 below.
#[track_caller]
fn counts_each_path_alone(count: impl Fn(Quad<f32>) -> u8 + Sync) {
    let report = analyze(|| lift::<_, Quad<f64>>(f64::from(count(input("x", 0.0..=1.0))))).bounds();
    assert_eq!((report.range().lo(), report.range().hi()), (0.0, 1.0), "{report}");
}

#[test]
fn an_atomic_in_a_kept_type() {
    counts_each_path_alone(|x| {
        let trips = Trips::default();
        through_a_kept_type::eval(&trips, x);
        trips.0.into_inner()
    });
    counts_each_path_alone(|x| {
        let all = [Trips::default()];
        through_a_slice::eval(&all, x);
        all[0].0.load(Ordering::Relaxed)
    });
}

#[test]
fn a_lock_behind_a_trait() {
    type Call = fn(&Mutex<u8>, Quad<f32>) -> Quad<f32>;
    let calls: [Call; 3] = [
        |lock, x| through_a_trait_object::eval(lock, x),
        |lock, x| through_a_closure::eval(|| lock.raise(), x),
        through_a_bound::eval,
    ];
    for call in calls {
        counts_each_path_alone(|x| {
            let lock = Mutex::new(0);
            call(&lock, x);
            lock.into_inner().unwrap()
        });
    }
}
