//! Runs a program, natively or in an analysis.

use std::ops::ControlFlow;

use crate::number::{Format, Number, Op};
use crate::places::{Deed, perform_at, site_of};
use crate::program::{Condition, Expr, Program, Relation, Statement, Stepping, VARIABLES};

pub type Variables<S, D> = ([S; VARIABLES], [D; VARIABLES], i8);
pub type State<M> = Variables<<M as Machine>::Single, <M as Machine>::Double>;

/// `Break` is the program's `return`.
pub type Step = ControlFlow<()>;

/// The name under which [`Statement::Observe`] records.
pub const WATCHED: &str = "watched";

/// What differs between a native run and an analysis.
pub trait Machine: Sized {
    type Single: Number;
    type Double: Number;

    fn widen(value: Self::Single) -> Self::Double;
    #[track_caller]
    fn narrow(value: Self::Double) -> Self::Single;
    fn single_input(&mut self, lo: f64, hi: f64) -> Self::Single;
    fn double_input(&mut self, lo: f64, hi: f64) -> Self::Double;
    fn choose(&mut self) -> bool;
    fn assume(&mut self, condition: bool);
    #[track_caller]
    fn assert(&mut self, condition: bool);
    fn observe(&mut self, name: &str, value: Self::Double);
    /// Sees where the next faults would be: in which statement, and at which site.
    fn note_statement(&mut self, _statement: Option<&Statement>) {}
    fn note_site(&mut self, _site: usize) {}
    /// Sees the operands and the result of each operation, and each value cast to `i8`.
    fn note_operation<N: Number>(&mut self, _operands: &[N], _result: impl Number) {}
    fn note_cast(&mut self, _value: impl Number) {}
    /// `log` divides two natural logarithms, and each can fail though the quotient is finite.
    fn note_logarithm(&mut self, _operand: impl Number) {}
    /// Whether `clamp` may be called.
    fn admits_limits<N: Number>(&mut self, _min: N, _max: N) -> bool {
        true
    }
    /// A merge point, around `body` repeated for as long as it gives `true`.
    fn region(
        &mut self,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>) -> ControlFlow<(), bool>,
    ) -> Step;
    /// `simulate`, or `forever` if there is no count.
    fn steps(
        &mut self,
        count: Option<usize>,
        state: &mut State<Self>,
        body: impl Fn(&mut Self, &mut State<Self>),
    );
}

fn locate(machine: &mut impl Machine, expr: &Expr) -> usize {
    let site = site_of(expr);
    machine.note_site(site);
    site
}

macro_rules! evaluator {
    ($name:ident: $Number:ident, $field:tt, $input:ident, $convert:ident($other:ident)) => {
        fn $name<M: Machine>(machine: &mut M, state: &State<M>, expr: &Expr) -> M::$Number {
            match expr {
                Expr::Constant(value) => Number::constant(*value),
                Expr::Variable(index) => state.$field[*index],
                Expr::Input(lo, hi) => machine.$input(*lo, *hi),
                Expr::Mode => Number::constant(state.2.into()),
                Expr::Apply(op, arguments) => {
                    let mut operands = [Number::constant(0.0); 3];
                    for (operand, argument) in operands.iter_mut().zip(arguments) {
                        *operand = $name(machine, state, argument);
                    }
                    let site = locate(machine, expr);
                    if *op == Op::Clamp && !machine.admits_limits(operands[1], operands[2]) {
                        return operands[0];
                    }
                    let result = perform_at(site, Apply(*op, operands));
                    machine.note_operation(&operands, result);
                    if *op == Op::Log {
                        operands[..2].iter().for_each(|&operand| machine.note_logarithm(operand));
                    }
                    result
                }
                Expr::Convert(inner) => {
                    let operand = $other(machine, state, inner);
                    let result = perform_at(locate(machine, expr), $convert::<M>(operand));
                    machine.note_operation(&[operand], result);
                    result
                }
                Expr::Quantise(inner) => {
                    let operand = $name(machine, state, inner);
                    let site = locate(machine, expr);
                    machine.note_cast(operand);
                    Number::constant(perform_at(site, Quantise(operand)).into())
                }
            }
        }
    };
}

evaluator!(single: Single, 0, single_input, Narrow(double));
evaluator!(double: Double, 1, double_input, Widen(single));

pub fn evaluate<M: Machine>(
    machine: &mut M,
    state: &State<M>,
    format: Format,
    expr: &Expr,
) -> M::Double {
    match format {
        Format::F32 => M::widen(single(machine, state, expr)),
        Format::F64 => double(machine, state, expr),
    }
}

fn compare<N: Number>(left: N, relation: Relation, right: N) -> bool {
    match relation {
        Relation::Less => left < right,
        Relation::LessOrEqual => left <= right,
        Relation::Greater => left > right,
        Relation::GreaterOrEqual => left >= right,
        Relation::Equal => left == right,
        Relation::NotEqual => left != right,
    }
}

pub fn holds<M: Machine>(machine: &mut M, state: &State<M>, condition: &Condition) -> bool {
    match condition {
        Condition::Compare(Format::F32, left, relation, right) => {
            compare(single(machine, state, left), *relation, single(machine, state, right))
        }
        Condition::Compare(Format::F64, left, relation, right) => {
            compare(double(machine, state, left), *relation, double(machine, state, right))
        }
        Condition::Has(Format::F32, expr, property) => single(machine, state, expr).has(*property),
        Condition::Has(Format::F64, expr, property) => double(machine, state, expr).has(*property),
        Condition::Both(parts) => parts.iter().all(|part| holds(machine, state, part)),
        Condition::Not(inner) => !holds(machine, state, inner),
        Condition::ModeIs(mode) => state.2 == *mode,
        Condition::Choice => machine.choose(),
    }
}

pub fn execute<M: Machine>(machine: &mut M, state: &mut State<M>, block: &[Statement]) -> Step {
    block.iter().try_for_each(|statement| execute_one(machine, state, statement))
}

fn execute_one<M: Machine>(machine: &mut M, state: &mut State<M>, statement: &Statement) -> Step {
    let step = |body| {
        move |machine: &mut M, state: &mut State<M>| {
            assert!(execute(machine, state, body).is_continue(), "a step cannot return");
        }
    };
    machine.note_statement(Some(statement));
    match statement {
        Statement::Assign(Format::F32, index, expr) => {
            state.0[*index] = single(machine, state, expr)
        }
        Statement::Assign(Format::F64, index, expr) => {
            state.1[*index] = double(machine, state, expr)
        }
        Statement::SetMode(mode) => state.2 = *mode,
        Statement::If { condition, arms, is_merged } => {
            let branch = |machine: &mut M, state: &mut State<M>| {
                let arm = &arms[usize::from(!holds(machine, state, condition))];
                execute(machine, state, arm).map_continue(|()| false)
            };
            if *is_merged {
                machine.region(state, branch)?;
            } else {
                branch(machine, state)?;
            }
        }
        Statement::Repeat(count, Stepping::Simulate, body) => {
            machine.steps(Some(*count), state, step(body));
        }
        Statement::Repeat(count, Stepping::Region, body) => (0..*count).try_for_each(|_| {
            machine.region(state, |machine, state| {
                execute(machine, state, body).map_continue(|()| false)
            })
        })?,
        Statement::Repeat(count, Stepping::Apart, body) => {
            (0..*count).try_for_each(|_| execute(machine, state, body))?;
        }
        Statement::While(condition, body) => machine.region(state, |machine, state| {
            machine.note_statement(Some(statement));
            if holds(machine, state, condition) {
                execute(machine, state, body).map_continue(|()| true)
            } else {
                ControlFlow::Continue(false)
            }
        })?,
        Statement::Forever(body) => machine.steps(None, state, step(body)),
        Statement::Assume(condition) => {
            let is_true = holds(machine, state, condition);
            machine.assume(is_true);
        }
        Statement::Assert(condition) => {
            let is_true = holds(machine, state, condition);
            let site = match condition {
                Condition::Compare(_, left, ..) => locate(machine, left),
                _ => locate(machine, &Expr::Mode),
            };
            perform_at(site, Assert(machine, is_true));
        }
        Statement::Observe(format, expr) => {
            let value = evaluate(machine, state, *format, expr);
            machine.observe(WATCHED, value);
        }
        Statement::Return => return Step::Break(()),
    }
    Step::Continue(())
}

pub fn start<M: Machine>(machine: &mut M, start: &[Expr; 2 * VARIABLES]) -> State<M> {
    let unset = ([Number::constant(0.0); VARIABLES], [Number::constant(0.0); VARIABLES], 0);
    let singles = std::array::from_fn(|i| single(machine, &unset, &start[i]));
    (singles, std::array::from_fn(|i| double(machine, &unset, &start[VARIABLES + i])), 0)
}

pub fn output_name(index: usize) -> String {
    format!("output {index}")
}

/// Observes every output, and returns the first.
pub fn finish<M: Machine>(machine: &mut M, state: &State<M>, program: &Program) -> M::Double {
    let mut first = None;
    machine.note_statement(None);
    for (index, (format, expr)) in program.outputs.iter().enumerate() {
        let value = evaluate(machine, state, *format, expr);
        machine.observe(&output_name(index), value);
        first.get_or_insert(value);
    }
    first.expect("a program has an output")
}

struct Apply<N>(Op, [N; 3]);

impl<N: Number> Deed for Apply<N> {
    type Output = N;

    fn perform(self) -> N {
        N::apply(self.0, self.1)
    }
}

struct Quantise<N>(N);

impl<N: Number> Deed for Quantise<N> {
    type Output = i8;

    fn perform(self) -> i8 {
        self.0.to_i8()
    }
}

struct Narrow<M: Machine>(M::Double);

impl<M: Machine> Deed for Narrow<M> {
    type Output = M::Single;

    fn perform(self) -> M::Single {
        M::narrow(self.0)
    }
}

struct Widen<M: Machine>(M::Single);

impl<M: Machine> Deed for Widen<M> {
    type Output = M::Double;

    fn perform(self) -> M::Double {
        M::widen(self.0)
    }
}

struct Assert<'a, M>(&'a mut M, bool);

impl<M: Machine> Deed for Assert<'_, M> {
    type Output = ();

    fn perform(self) {
        self.0.assert(self.1);
    }
}
