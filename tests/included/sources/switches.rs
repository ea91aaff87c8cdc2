//! Features in every place that can ask for one, beside things that only look like such places.

pub fn beside_a_variable(x: f32) -> f32 {
    let (cfg, cfg_attr, test) = (x > -5.0, true, 2.0);
    let mut y = x;
    if cfg {
        y *= if cfg!(feature = "on") { 3.0 } else { 100.0 };
    }
    if cfg_attr != (test > 5.0) { y + test } else { y }
}

fn cfg(test: f32) -> f32 {
    test + 1.0
}

pub fn beside_a_function(test: f32) -> f32 {
    cfg(test)
}

#[cfg_attr(feature = "on", cfg_attr(not(feature = "off"), derive(Clone, Copy)))]
struct Gain(f32);

pub fn nested(x: f32) -> f32 {
    let gain = Gain(x);
    let copy = gain;
    gain.0 + copy.0
}

mod absent {
    #![cfg(feature = "off")]
    use no_such_crate::Thing;
}

macro_rules! under {
    ($feature:literal, $value:expr) => {
        if cfg!(feature = $feature) { $value } else { 0.0 }
    };
}
macro_rules! only_if {
    ($condition:meta, $item:item) => {
        #[cfg($condition)]
        $item
    };
}

const BIAS: f32 = under!("on", 8.0);
only_if!(feature = "on", const STEP: f32 = 2.0;);
only_if!(any(test, feature = "off"), const STEP: f32 = 200.0;);

pub fn put_together(x: f32) -> f32 {
    under!("on", x * STEP) + under!("off", 1000.0) + BIAS
}
