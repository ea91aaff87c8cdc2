//! Makes a program from a seed.
//!
//! The generator runs each statement on one sample as it goes. It thus knows typical values, and
//! can write guards that go both ways, differences that cancel, and arguments inside their domain.

use fastrand::Rng;

use crate::interpret::{self, State};
use crate::machines::Native;
use crate::number::{Format, Op, Property};
use crate::program::{
    Condition, Expr, Program, Relation, Statement, Stepping, VARIABLES, format_of,
};

/// What a program may do besides computing.
#[derive(Clone, Copy, PartialEq)]
pub enum Effects {
    /// Nothing: it is a function of its first values.
    None,
    /// Also fresh inputs, choices, `assume`, `assert!`, `observe`, `simulate` and `forever`.
    All,
}

/// A kind of program that suits one check.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Any,
    /// The body is the step of `simulate` or `forever`, and observes a value.
    Stepped,
    /// The result has a term that cancels but for its rounding, so that one pass is not tight.
    Tangled,
    /// The same, and each input is a few floats wide, so that all runs can be made.
    FewFloats,
}

const LINEAR: &[Op] = &[Op::Add, Op::Sub, Op::Add, Op::Sub, Op::Neg, Op::Midpoint];
const POLYNOMIAL: &[Op] = &[Op::Mul, Op::Mul, Op::Mul, Op::Square, Op::Cube, Op::MulAdd];
const ALGEBRAIC: &[Op] = &[Op::Mul, Op::Div, Op::Div, Op::Sqrt, Op::Hypot];
const SATURATING: &[Op] = &[Op::Abs, Op::Min, Op::Max, Op::Clamp, Op::Copysign, Op::Mul];

const PLAIN_CONSTANTS: [f64; 10] = [0.0, 0.1, 0.25, 0.5, 0.9, 1.0, 1.0, 2.0, 3.0, 10.0];
#[rustfmt::skip]
const WILD_CONSTANTS: [f64; 14] = [
    0.0, 5e-324, f64::MIN_POSITIVE, 1e-160, 1.5e-45, 1.2e-38, 1e8, 1e16, 1.8e19, 3.4e38, 1.3e154,
    f64::MAX, f64::INFINITY, f64::NAN,
];

struct Generator {
    rng: Rng,
    effects: Effects,
    shape: Shape,
    operations: &'static [Op],
    /// Whether NaN, infinities and extreme sizes are sought, not avoided.
    is_wild: bool,
    /// The one format, unless they are mixed.
    only_format: Option<Format>,
    /// Inputs are about `2^-narrowness` wide.
    narrowness: i32,
    sample: State<Native<'static>>,
    thresholds: Vec<f64>,
}

pub fn generate(seed: u64, effects: Effects) -> Program {
    generate_shaped(seed, effects, Shape::Any)
}

pub fn generate_shaped(seed: u64, effects: Effects, shape: Shape) -> Program {
    let mut rng = Rng::with_seed(seed);
    let families = [LINEAR, POLYNOMIAL, ALGEBRAIC, SATURATING, Op::ALL, Op::ALL, Op::ALL];
    let mut generator = Generator {
        effects,
        shape,
        operations: rng.choice(families).unwrap(),
        is_wild: rng.u8(..5) == 0,
        only_format: rng.choice([Some(Format::F32), Some(Format::F64), None]).unwrap(),
        narrowness: rng.choice([-3, -1, -1, 0, 0, 2, 5, 12, 20, 48]).unwrap(),
        sample: Default::default(),
        thresholds: Vec::new(),
        rng,
    };
    generator.program()
}

fn apply<const N: usize>(op: Op, operands: [Expr; N]) -> Expr {
    Expr::Apply(op, operands.into())
}

impl Generator {
    fn one_in(&mut self, odds: u8) -> bool {
        self.rng.u8(..odds) == 0
    }

    fn format(&mut self) -> Format {
        self.only_format.unwrap_or_else(|| if self.rng.bool() { Format::F32 } else { Format::F64 })
    }

    fn program(&mut self) -> Program {
        let start = std::array::from_fn(|index| {
            let format = format_of(index);
            let is_used = self.only_format != Some(format.other());
            match is_used && (index % VARIABLES == 0 || !self.one_in(3)) {
                true if self.shape == Shape::FewFloats => self.few_floats(format, index),
                true => self.input(format),
                false => self.constant(format),
            }
        });
        self.sample = interpret::start(&mut self.native(), &start);
        let body = match self.shape {
            Shape::Stepped => (0..self.rng.usize(1..=2)).map(|_| self.observed_loop()).collect(),
            Shape::Any | Shape::Tangled | Shape::FewFloats => self.block(2, 7, true),
        };

        let format = self.format();
        let mut outputs: Vec<_> = (0..VARIABLES).map(|i| (format, Expr::Variable(i))).collect();
        self.rng.shuffle(&mut outputs);
        if matches!(self.shape, Shape::Tangled | Shape::FewFloats) {
            let [a, b, c] = [0, 1, 2].map(Expr::Variable);
            let sum = apply(Op::Add, [a.clone(), apply(Op::Add, [b, c])]);
            let all = apply(Op::Add, [sum, self.expr(format, 2)]);
            outputs.insert(0, (format, apply(Op::Sub, [all, a])));
        }
        // Differences show errors in the relations, which each variable's own range hides.
        for i in 0..VARIABLES {
            let (format, other) = (self.format(), Expr::Variable((i + 1) % VARIABLES));
            let scaled = if self.rng.bool() {
                other
            } else {
                apply(Op::Mul, [self.constant(format), other])
            };
            outputs.push((format, apply(Op::Sub, [Expr::Variable(i), scaled])));
        }
        Program { start, body, outputs, thresholds: std::mem::take(&mut self.thresholds) }
    }

    fn native(&mut self) -> Native<'static> {
        Native::new(self.rng.u64(..), &[])
    }

    fn value_of(&mut self, format: Format, expr: &Expr) -> f64 {
        interpret::evaluate(&mut self.native(), &self.sample, format, expr)
    }

    fn number(&mut self, format: Format) -> f64 {
        let size = match self.rng.u8(..4) {
            0 if self.is_wild => self.rng.choice(WILD_CONSTANTS).unwrap(),
            0 | 1 => 2.0 * self.rng.f64(),
            _ => self.rng.choice(PLAIN_CONSTANTS).unwrap(),
        };
        format.nearest(if self.one_in(3) && !size.is_nan() { -size } else { size })
    }

    fn constant(&mut self, format: Format) -> Expr {
        Expr::Constant(self.number(format))
    }

    fn input(&mut self, format: Format) -> Expr {
        let anchor = self.number(format);
        let width = 0.5f64.powi(self.narrowness) * self.rng.choice([1.0, 0.3, 0.01]).unwrap();
        let (a, b) = match self.rng.u8(..8) {
            0 => (anchor, format.step(anchor, self.rng.i32(1..6))),
            1 if self.is_wild => (anchor, self.number(format)),
            2 if self.narrowness <= 0 => (-width, width),
            3 | 4 => (anchor - width, anchor + width),
            _ => (anchor, anchor + width),
        };
        if a.is_nan() || b.is_nan() || format.nearest(a) == format.nearest(b) {
            return Expr::Input(-1.0, 1.0);
        }
        Expr::Input(format.nearest(a.min(b)), format.nearest(a.max(b)))
    }

    /// The first variable of each format takes up to six values, and the second two.
    fn few_floats(&mut self, format: Format, index: usize) -> Expr {
        let ulps = [self.rng.i32(1..=5), 1, 0][index % VARIABLES];
        let anchor = self.number(format);
        let lo = format.step(anchor, -self.rng.i32(0..=ulps));
        let hi = format.step(lo, ulps);
        if lo < hi { Expr::Input(lo, hi) } else { Expr::Constant(anchor) }
    }

    fn observed_loop(&mut self) -> Statement {
        let (format, mut body) = (self.format(), self.block(2, 3, false));
        let observation = Statement::Observe(format, self.expr(format, 1));
        body.insert(self.rng.usize(..=body.len()), observation);
        if self.one_in(4) {
            body.extend((0..VARIABLES).map(|index| self.damping(format, index)));
            return Statement::Forever(body);
        }
        Statement::Repeat(self.rng.usize(1..8), Stepping::Simulate, body)
    }

    /// An expression, whose value on the sample is moderate unless the program is wild.
    fn expr(&mut self, format: Format, depth: u32) -> Expr {
        for _ in 0..4 {
            let expr = self.any_expr(format, depth);
            if self.is_wild || self.value_of(format, &expr).abs() < 1e4 {
                return expr;
            }
        }
        self.constant(format)
    }

    fn any_expr(&mut self, format: Format, depth: u32) -> Expr {
        if depth == 0 || self.one_in(6) {
            return match self.rng.u8(..24) {
                0..=3 => self.constant(format),
                4 | 5 if self.effects == Effects::All => self.input(format),
                6 => Expr::Mode,
                _ => Expr::Variable(self.rng.usize(..VARIABLES)),
            };
        }
        let inner = self.expr(format, depth - 1);
        match self.rng.u8(..32) {
            0..=3 if self.only_format.is_none() => {
                Expr::Convert(Box::new(self.expr(format.other(), depth - 1)))
            }
            4 if self.operations == Op::ALL => Expr::Quantise(Box::new(inner)),
            5..=9 => apply(Op::Mul, [self.constant(format), inner]),
            10 => {
                let typical = self.near(format, &inner);
                apply(Op::Sub, [inner, typical])
            }
            11 | 12 => self.feedback(format, inner),
            kind => {
                let op =
                    *self.rng.choice(if kind < 19 { LINEAR } else { self.operations }).unwrap();
                let mut operands = vec![inner];
                if op == Op::Clamp && !self.one_in(4) {
                    let (a, b) = (self.number(format), self.number(format));
                    operands.extend([a.min(b), a.max(b)].map(Expr::Constant));
                }
                while operands.len() < op.arity() {
                    operands.push(self.expr(format, depth - 1));
                }
                Expr::Apply(op, operands)
            }
        }
    }

    /// A variable moved towards `target`, as filters and rate limiters do it.
    fn feedback(&mut self, format: Format, target: Expr) -> Expr {
        let variable = Expr::Variable(self.rng.usize(..VARIABLES));
        let (gap, gain) = (apply(Op::Sub, [target, variable.clone()]), self.expr(format, 0));
        let limit = self.number(format).abs().max(0.0);
        let step = match self.rng.u8(..4) {
            0 => apply(Op::Clamp, [gap, Expr::Constant(-limit), Expr::Constant(limit)]),
            1 => apply(Op::Min, [apply(Op::Mul, [gain, gap]), self.expr(format, 0)]),
            _ => apply(Op::Mul, [gain, gap]),
        };
        apply(Op::Add, [variable, step])
    }

    /// A constant at or next to the value of `expr` on the sample.
    fn near(&mut self, format: Format, expr: &Expr) -> Expr {
        let value = self.value_of(format, expr);
        let value = match self.rng.u8(..4) {
            _ if value.is_nan() => f64::NAN,
            0 => value.round(),
            1 => format.step(value, self.rng.i32(-1..=1)),
            _ => value,
        };
        self.thresholds.push(value);
        Expr::Constant(value)
    }

    fn condition(&mut self) -> Condition {
        use Relation::*;
        let (format, depth) = (self.format(), self.rng.u32(..3));
        let left = self.expr(format, depth);
        match self.rng.u8(..20) {
            0 | 1 => Condition::Both(Box::new([self.condition(), self.condition()])),
            2 | 3 => Condition::Not(Box::new(self.condition())),
            4 => Condition::ModeIs(self.rng.i8(0..2)),
            5 if self.effects == Effects::All => Condition::Choice,
            6..=8 if self.is_wild => {
                Condition::Has(format, left, *self.rng.choice(Property::ALL).unwrap())
            }
            kind => {
                let right = if kind < 12 { self.expr(format, 1) } else { self.near(format, &left) };
                let relations: &[_] = match self.one_in(6) {
                    true => &[Equal, NotEqual],
                    false => &[Less, LessOrEqual, Greater, GreaterOrEqual],
                };
                Condition::Compare(format, left, *self.rng.choice(relations).unwrap(), right)
            }
        }
    }

    fn true_condition(&mut self) -> Condition {
        let condition = self.condition();
        let is_true = interpret::holds(&mut self.native(), &self.sample, &condition);
        if is_true { condition } else { Condition::Not(Box::new(condition)) }
    }

    fn block(&mut self, depth: u32, most: usize, may_return: bool) -> Vec<Statement> {
        (0..self.rng.usize(1..=most)).map(|_| self.statement(depth, may_return)).collect()
    }

    fn statement(&mut self, depth: u32, may_return: bool) -> Statement {
        let before = self.sample;
        let has_effects = self.effects == Effects::All;
        let (format, target) = (self.format(), self.rng.usize(..VARIABLES));
        let statement = match self.rng.u8(..64) {
            0..=13 if depth > 0 => self.branch(depth - 1, may_return),
            14..=19 if depth > 0 => {
                let steppings = [Stepping::Apart, Stepping::Region, Stepping::Simulate];
                let stepping =
                    *self.rng.choice(&steppings[..2 + usize::from(has_effects)]).unwrap();
                let most = if stepping != Stepping::Apart && self.one_in(4) { 16 } else { 3 };
                let body = self.block(depth - 1, 3, may_return && stepping != Stepping::Simulate);
                Statement::Repeat(self.rng.usize(..=most), stepping, body)
            }
            20 | 21 if depth > 0 => self.descent(format, target, may_return),
            22 if depth > 1 && has_effects => {
                let mut body = self.block(1, 3, false);
                body.extend((0..VARIABLES).map(|index| self.damping(format, index)));
                Statement::Forever(body)
            }
            23..=25 if has_effects => Statement::Assume(self.true_condition()),
            26 if has_effects => Statement::Assert(self.true_condition()),
            27..=30 if has_effects => Statement::Observe(format, self.expr(format, 1)),
            31 | 32 => Statement::SetMode(self.rng.i8(0..3)),
            _ => {
                let depth = self.rng.u32(1..=3);
                Statement::Assign(format, target, self.expr(format, depth))
            }
        };
        self.sample = before;
        let _ = interpret::execute(
            &mut self.native(),
            &mut self.sample,
            std::slice::from_ref(&statement),
        );
        statement
    }

    fn branch(&mut self, depth: u32, may_return: bool) -> Statement {
        let (condition, before) = (self.condition(), self.sample);
        let mut first = self.block(depth, 3, may_return);
        if may_return && self.one_in(8) {
            first.push(Statement::Return);
        }
        self.sample = before;
        let second = if self.one_in(3) { Vec::new() } else { self.block(depth, 3, may_return) };
        Statement::If { condition, arms: [first, second], is_merged: !self.one_in(4) }
    }

    /// A loop that brings a variable down to a threshold, unless its body interferes.
    fn descent(&mut self, format: Format, target: usize, may_return: bool) -> Statement {
        let variable = Expr::Variable(target);
        let floor = self.value_of(format, &variable) - 2.0 * self.rng.f64();
        let mut body = self.block(0, 2, may_return);
        if self.effects == Effects::None || !self.one_in(8) {
            body.retain(
                |statement| !matches!(statement, Statement::Assign(_, i, _) if *i == target),
            );
        }
        let stride = Expr::Constant(format.nearest(0.2 + self.rng.f64()));
        body.push(Statement::Assign(format, target, apply(Op::Sub, [variable.clone(), stride])));
        let floor = Expr::Constant(format.nearest(floor));
        Statement::While(Condition::Compare(format, variable, Relation::Greater, floor), body)
    }

    /// Makes it likely that a loop has an invariant.
    fn damping(&mut self, format: Format, index: usize) -> Statement {
        let variable = Expr::Variable(index);
        let damped = match self.one_in(3) {
            true => apply(Op::Clamp, [variable, Expr::Constant(-2.0), Expr::Constant(3.0)]),
            false => apply(Op::Mul, [Expr::Constant(format.nearest(self.rng.f64())), variable]),
        };
        Statement::Assign(format, index, damped)
    }
}
