//! Macros as libraries write them.

macro_rules! operators {
    ($ty:ident: $($Trait:ident $method:ident $sign:tt),+ $(,)?) => {
        #[derive(Clone, Copy)]
        pub struct $ty(f32);
        $(impl core::ops::$Trait for $ty {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                $ty(field!(self) $sign field!(other))
            }
        })+
    };
}
macro_rules! field {
    ($value:expr) => {
        $value.0
    };
}
operators!(Volts: Add add +, Mul mul *,);

pub fn with_operators(x: f32) -> f32 {
    let mut sum = Volts(x) + Volts(2.0) * Volts(x);
    field!(sum) -= 1.0;
    field!(sum + sum)
}

macro_rules! horner {
    ($x:expr; $last:expr) => { $last };
    ($x:expr; $first:expr, $($rest:tt)+) => {{
        let x = $x;
        $first + x * horner!(x; $($rest)+)
    }};
}
macro_rules! count {
    () => { 0_usize };
    ($first:tt $($rest:tt)*) => { 1 + count!($($rest)*) };
}
macro_rules! sort {
    (0) => {
        1.0
    };
    ($name:ident) => {
        2.0
    };
    ($a:tt + $b:tt) => {
        3.0
    };
    ($other:expr) => {
        4.0
    };
}
macro_rules! passed {
    ($($value:expr),*) => { 0.0 $(+ sort!($value))* };
}

pub fn with_a_muncher(x: f32) -> f32 {
    let table = [x; count!(a += 'b (c d))];
    horner!(x + 1.0; x, -0.5, x * x) + table.len() as f32 + passed!(0, x, 1 + 2) * sort!(x)
}

struct Taps<const N: usize>([f32; N]);

macro_rules! placed {
    ($low:expr, $high:literal, $ty:ty, $path:path, $n:expr, $negative:literal, $x:expr) => {{
        let taps: Taps<$n> = Taps([$x; $n]);
        let class = match taps.0.len() as i32 - 5 {
            $low..=$high => 1.0,
            _ => 2.0,
        };
        let mut list: $ty = <$ty>::new();
        list.push($negative.abs() + $path(class).unwrap_or(0.0));
        if $x as i32 as f32 > 0.5 { list[0] } else { -$x * list[0] }
    }};
}

pub fn with_fragments_in_place(x: f32) -> f32 {
    placed!(-3, -1, Vec<f32>, Option::<f32>::Some, { 1 + 2 }, -2.5_f32, x + 0.5)
}

macro_rules! in_turn {
    ($($statement:stmt);*) => { $($statement)* };
}
macro_rules! later {
    ($name:ident = if $test:expr => $yes:expr, $no:expr) => {
        let $name;
        let value = $yes;
        if $test { $name = value } else { $name = $no }
    };
}
macro_rules! swap {
    ($a:expr, $b:expr) => {
        let kept = $a;
        $a = $b;
        $b = kept
    };
}

pub fn with_statements(x: f32) -> f32 {
    in_turn! { let mut kept = x; let mut value: f32 = 3.0; kept *= 2.0 }
    swap! { kept, value }
    later!(chosen = if value > 0.0 => kept, value);
    chosen - value * kept
}

macro_rules! helper {
    ($name:ident($input:ident) = $body:expr) => {
        fn $name($input: f32) -> f32 {
            let x = 10.0;
            $body + x
        }
    };
}

pub fn with_local_items(x: f32) -> f32 {
    helper!(double(x) = horner!(x; 0.0, 2.0));
    operators!(Amps: Sub sub -);
    field!(Amps(double(x)) - Amps(x))
}

macro_rules! doubled {
    (
        /// What is to be doubled.
        $value:expr
    ) => {
        2.0 * $value
    };
    ($($other:tt)*) => {
        0.0
    };
}

pub fn with_a_comment_in_a_pattern(x: f32) -> f32 {
    doubled!(x)
}
