//! The language of the random programs.

use crate::number::{Format, Op, Property};

/// A program has this many variables of each format, and one integer, `mode`.
pub const VARIABLES: usize = 3;

/// An expression takes its format from where it stands.
#[derive(Clone, Debug)]
pub enum Expr {
    Constant(f64),
    Variable(usize),
    /// A fresh unknown between these bounds.
    Input(f64, f64),
    Apply(Op, Vec<Expr>),
    /// From the other format.
    Convert(Box<Expr>),
    /// Through `i8` and back.
    Quantise(Box<Expr>),
    Mode,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Compare(Format, Expr, Relation, Expr),
    Has(Format, Expr, Property),
    Both(Box<[Condition; 2]>),
    Not(Box<Condition>),
    ModeIs(i8),
    /// Either answer.
    Choice,
}

/// How a loop of a known length treats its paths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stepping {
    Apart,
    Region,
    Simulate,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(Format, usize, Expr),
    SetMode(i8),
    If { condition: Condition, arms: [Vec<Statement>; 2], is_merged: bool },
    Repeat(usize, Stepping, Vec<Statement>),
    While(Condition, Vec<Statement>),
    Forever(Vec<Statement>),
    Assume(Condition),
    Assert(Condition),
    Observe(Format, Expr),
    Return,
}

#[derive(Clone, Debug)]
pub struct Program {
    /// The first values of the `f32` variables, then of the `f64` ones: inputs or constants.
    pub start: [Expr; 2 * VARIABLES],
    pub body: Vec<Statement>,
    /// Evaluated at the end. The first is the result.
    pub outputs: Vec<(Format, Expr)>,
    /// Values at which decisions change, for the sampler to try.
    pub thresholds: Vec<f64>,
}

impl Statement {
    pub fn blocks(&self) -> &[Vec<Statement>] {
        match self {
            Statement::If { arms, .. } => arms,
            Statement::Repeat(.., body) | Statement::While(_, body) | Statement::Forever(body) => {
                std::slice::from_ref(body)
            }
            _ => &[],
        }
    }
}

pub fn has_forever(block: &[Statement]) -> bool {
    block.iter().any(|statement| {
        matches!(statement, Statement::Forever(_))
            || statement.blocks().iter().any(|inner| has_forever(inner))
    })
}

/// The format of the variable at `index` of [`Program::start`].
pub fn format_of(index: usize) -> Format {
    if index < VARIABLES { Format::F32 } else { Format::F64 }
}
