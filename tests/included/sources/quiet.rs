//! Firmware whose macros choose between `defmt` and nothing, and which has a `println!` of its own.

#![no_std]

#[macro_use]
mod report {
    macro_rules! unreachable {
        ($($arguments:tt)*) => {{
            #[cfg(feature = "probe")]
            ::defmt::unreachable!($($arguments)*);
            #[cfg(not(feature = "probe"))]
            ::core::unreachable!($($arguments)*);
        }};
    }
    macro_rules! warn {
        ($text:literal $(, $value:expr)*) => {{
            #[cfg(feature = "probe")]
            ::defmt::warn!($text $(, $value)*);
            #[cfg(not(feature = "probe"))]
            let _ = ($(&$value),*);
        }};
    }
    macro_rules! println {
        ($($arguments:tt)*) => {
            uart::send(format_args!($($arguments)*))
        };
    }
}

use defmt::{Format, debug};

mod style {
    pub trait Format {
        fn scale(&self) -> f32 {
            1.0
        }
    }
}

#[derive(Format)]
struct Reading(f32);

impl style::Format for Reading {
    fn scale(&self) -> f32 {
        self.0
    }
}

struct Fault;

impl Format for Fault {
    fn format(&self, out: defmt::Formatter) {}
}

pub fn scaled(x: f32) -> f32 {
    let mut warnings = 0_u8;
    let positive = if x >= 0.0 {
        x
    } else if x < 0.0 {
        warn!("{}", {
            warnings += 1;
            x
        });
        -x
    } else {
        unreachable!("{} is no number", x)
    };
    debug!("{=f32}", positive);
    println!("{}", positive);
    style::Format::scale(&Reading(3.0)) * positive + f32::from(warnings)
}
