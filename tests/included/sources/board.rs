//! Firmware in which something else is ready to take the place of each thing that is skipped.

use fallback::*;
use hal::Pins;

mod fallback {
    pub fn offset() -> f32 {
        0.0
    }
}

fn offset() -> f32 {
    hal::offset()
}

pub fn reset() {
    hal::reset();
}

pub trait Drive {
    const POLES: f32 = 2.0;

    fn reset(&mut self) {}

    fn torque(&self) -> f32 {
        1.0
    }

    fn speed(&self) -> f32 {
        1.0
    }

    fn current(&self) -> f32 {
        1.0
    }
}

pub struct Motor(pub f32);

impl Motor {
    pub const PINS: Pins = hal::PINS;

    pub fn speed(&self) -> f32 {
        hal::encoder()
    }

    pub fn attach(&mut self, pins: Pins) {
        hal::attach(pins);
    }
}

impl Drive for Motor {
    const POLES: f32 = hal::POLES;

    fn reset(&mut self) {
        self.0 = 6.0;
    }

    fn torque(&self) -> f32 {
        hal::torque()
    }
}

pub struct Brake;

mod wiring {
    impl super::Motor {
        pub fn current(&self) -> f32 {
            hal::current()
        }
    }

    impl Drop for super::Brake {
        fn drop(&mut self) {
            hal::release();
        }
    }
}

pub fn restarted(x: f32) -> f32 {
    let mut motor = Motor(1.0);
    Drive::reset(&mut motor);
    motor.0 * x
}

pub fn overridden() -> f32 {
    Motor(1.0).torque()
}

pub fn inherent() -> f32 {
    Motor(1.0).speed()
}

pub fn in_a_skipped_module() -> f32 {
    Motor(1.0).current()
}

pub fn dropped() -> f32 {
    let _brake = Brake;
    1.0
}

pub fn behind_a_glob() -> f32 {
    offset()
}
