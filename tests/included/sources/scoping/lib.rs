//! Macros in every position and scope.

pub mod early {
    // Both are defined further on.
    use crate::tools::triple as thrice;
    crate::tools::constant!(OFFSET = 0.5);

    pub fn by_path(x: f32) -> f32 {
        thrice!(x + OFFSET) + crate::tools::triple!(x)
    }
}

#[macro_use]
mod shared {
    macro_rules! weigh {
        ($x:expr) => {
            $x * 2.0
        };
    }
}

mod private {
    macro_rules! weigh {
        ($x:expr) => {
            $x * 50.0
        };
    }
}

pub mod tools {
    macro_rules! times_three {
        ($x:expr) => {
            $x * $crate::THREE
        };
    }
    macro_rules! constant {
        ($name:ident = $value:expr) => {
            const $name: f32 = $value;
        };
    }
    pub(crate) use {constant, times_three as triple};
}

pub const THREE: f32 = 3.0;

pub fn before_redefinition(x: f32) -> f32 {
    weigh!(x) + vec![x, 1.0][0]
}

macro_rules! weigh {
    ($x:expr) => {
        $x * 7.0
    };
}

macro_rules! vec {
    ($($x:expr),*) => {
        [$($x + 100.0),*]
    };
}

pub fn after_redefinition(x: f32) -> f32 {
    weigh!(x) + vec![x, 1.0][0]
}

pub fn in_a_block(x: f32) -> f32 {
    let mut total = weigh!(x);
    {
        use crate::tools::*;
        macro_rules! weigh {
            ($x:expr) => {
                total += triple!($x)
            };
        }
        let total = 40.0;
        weigh!(x + total);
    }
    total + weigh!(1.0)
}

#[cfg(target_pointer_width = "16")]
macro_rules! word {
    () => {
        16.0
    };
}
#[cfg(not(target_pointer_width = "16"))]
macro_rules! word {
    () => {
        64.0
    };
}

macro_rules! real {
    () => {
        f32
    };
}
macro_rules! taps {
    () => {
        1 + 2
    };
}
macro_rules! moving {
    ($speed:pat) => {
        Motion::Forward($speed) | Motion::Back($speed)
    };
}

enum Motion {
    Forward(real!()),
    Back(real!()),
    Still,
}

struct Window<const N: usize>([real!(); N]);

impl<const N: usize> Window<N> {
    const LENGTH: usize = N * taps!();
}

pub fn in_types_and_patterns(x: real!()) -> real!() {
    let window: Window<{ taps!() }> = Window([x; taps!()]);
    let motion = if x > 0.5 {
        Motion::Forward(window.0[2])
    } else if x < 0.0 {
        Motion::Back(-x)
    } else {
        Motion::Still
    };
    assert!(matches!(motion, moving!(_) | Motion::Still), "{}", word!());
    match motion {
        moving!(speed) => speed * word!(),
        Motion::Still => Window::<2>::LENGTH as real!(),
    }
}

macro_rules! slope {
    ($value:expr) => {
        fn slope(&self) -> f32 {
            $value
        }
    };
}
macro_rules! members {
    ($($value:tt)*) => {
        slope!($($value)*);
    };
}

trait Line {
    slope!(1.0);
}

struct Flat;
struct Steep;

impl Line for Flat {}

impl Line for Steep {
    members!(4.0 + 5.0);
}

pub fn in_members(x: f32) -> f32 {
    Flat.slope() + Steep.slope() * x
}

macro_rules! multiplier {
    ($name:ident, $factor:expr) => {
        macro_rules! $name {
            ($x:expr) => {
                $factor * $x
            };
        }
    };
}

pub fn made_by_a_macro(x: f32) -> f32 {
    let gain = 2.0;
    multiplier!(amplify, gain + 1.0);
    let gain = 30.0;
    amplify!(x - gain)
}

const STOP: u8 = 1;
#[allow(non_upper_case_globals)]
const idle: u8 = 0;

macro_rules! unless_stopped {
    ($mode:expr, $value:expr) => {
        match ($mode, None::<u8>, 1_u8.cmp(&2)) {
            (idle, None, Less) => $value - 1.0,
            (STOP, None, _) => $value * 0.0,
            (K, ..) => $value + K as f32,
        }
    };
}

use core::cmp::Ordering::Less;

#[allow(non_snake_case)]
pub fn constants_in_patterns(x: f32) -> f32 {
    let K = x;
    let mode = if x > 0.5 { 5 } else { u8::from(x > 0.0) };
    unless_stopped!(mode, K + f32::from(STOP + idle) + None.unwrap_or(0.0) + Less as i8 as f32)
}

fn level(x: f32) -> f32 {
    x + 10.0
}

macro_rules! measured {
    ($x:expr) => {
        level($x)
    };
}

pub fn hidden_by_a_parameter(level: f32) -> f32 {
    measured!(level)
}

macro_rules! digits {
    ($count:expr) => {{
        let n = 12345;
        format!("{n}{}", $count).len()
    }};
}

pub fn captured_by_a_format_string(x: f32) -> f32 {
    let n = 7;
    x + digits!(format!("{n:0n$}")) as f32
}

macro_rules! leave_if {
    ($done:expr) => {
        if $done {
            break;
        }
    };
}
macro_rules! or_return {
    ($option:expr, $fallback:expr) => {
        match $option {
            Some(value) => value,
            None => return $fallback,
        }
    };
}

pub fn jumping(x: f32) -> f32 {
    let mut value = 0.0;
    if x > 0.0 {
        loop {
            value += 1.0;
            leave_if!(value > 2.5);
        }
    }
    or_return!((x < 0.5).then_some(x), value) - value
}

macro_rules! or_leave {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => break,
        }
    };
}

pub fn jumping_from_an_argument(x: f32) -> f32 {
    let mut value = 0.0;
    if x > 0.0 {
        loop {
            value += 1.0;
            assert!(or_leave!((value < 2.5).then_some(true)));
        }
    }
    value
}
