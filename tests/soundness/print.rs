//! Programs as Rust source.

use std::fmt;

use crate::number::Format;
use crate::program::{
    Condition, Expr, Program, Relation, Statement, Stepping, VARIABLES, format_of,
};

/// Marks a statement whose paths the interpreter does not merge.
pub const APART: &str = "/* apart */ ";

fn type_name(format: Format) -> &'static str {
    if format == Format::F32 { "f32" } else { "f64" }
}

fn literal(format: Format, value: f64) -> String {
    let name = type_name(format);
    match value {
        f64::INFINITY => format!("{name}::INFINITY"),
        f64::NEG_INFINITY => format!("{name}::NEG_INFINITY"),
        _ if value.is_nan() => format!("{name}::NAN"),
        _ if format == Format::F32 => format!("{:?}f32", value as f32),
        _ => format!("{value:?}f64"),
    }
}

/// The `f32` variables are `s0`, `s1`.. and the `f64` ones `d0`, `d1`..
fn variable(format: Format, index: usize) -> String {
    format!("{}{index}", if format == Format::F32 { 's' } else { 'd' })
}

fn expr(format: Format, expression: &Expr) -> String {
    let name = type_name(format);
    match expression {
        Expr::Constant(value) => literal(format, *value),
        Expr::Variable(index) => variable(format, *index),
        Expr::Input(lo, hi) => {
            format!("input({}..={})", literal(format, *lo), literal(format, *hi))
        }
        Expr::Apply(op, operands) => {
            let fill = |c: char| match "XYZ".find(c) {
                Some(index) => operand(format, &operands[index]),
                None => c.to_string(),
            };
            op.template().chars().map(fill).collect()
        }
        Expr::Convert(inner) => format!("{} as {name}", operand(format.other(), inner)),
        Expr::Quantise(inner) => format!("{} as i8 as {name}", operand(format, inner)),
        Expr::Mode => format!("mode as {name}"),
    }
}

fn operand(format: Format, expression: &Expr) -> String {
    let text = expr(format, expression);
    let is_tight = match expression {
        Expr::Apply(op, _) => op.template().starts_with("X."),
        Expr::Constant(_) | Expr::Variable(_) | Expr::Input(..) => !text.starts_with('-'),
        Expr::Convert(_) | Expr::Quantise(_) | Expr::Mode => false,
    };
    if is_tight { text } else { format!("({text})") }
}

fn condition(test: &Condition) -> String {
    match test {
        Condition::Compare(format, left, relation, right) => {
            let sign = match relation {
                Relation::Less => "<",
                Relation::LessOrEqual => "<=",
                Relation::Greater => ">",
                Relation::GreaterOrEqual => ">=",
                Relation::Equal => "==",
                Relation::NotEqual => "!=",
            };
            format!("{} {sign} {}", operand(*format, left), operand(*format, right))
        }
        Condition::Has(format, value, property) => {
            format!("{}.{}()", operand(*format, value), property.method())
        }
        Condition::Both(parts) => format!("{} && {}", condition(&parts[0]), condition(&parts[1])),
        Condition::Not(inner) => format!("!({})", condition(inner)),
        Condition::ModeIs(mode) => format!("mode == {mode}"),
        Condition::Choice => "choose([false, true])".to_owned(),
    }
}

/// The variables in the shape of the interpreter's state, each after `prefix`.
pub fn state(prefix: &str) -> String {
    let list = |format| {
        std::array::from_fn::<_, VARIABLES, _>(|i| prefix.to_owned() + &variable(format, i))
    };
    format!(
        "([{}], [{}], {prefix}mode)",
        list(Format::F32).join(", "),
        list(Format::F64).join(", ")
    )
}

/// One line or more for each statement, indented by `depth`.
pub fn block(statements: &[Statement], depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let braces = |body: &[Statement]| format!("{{\n{}{indent}}}", block(body, depth + 1));
    let line = |statement: &Statement| match statement {
        Statement::Assign(format, index, value) => {
            format!("{} = {};", variable(*format, *index), expr(*format, value))
        }
        Statement::SetMode(mode) => format!("mode = {mode};"),
        Statement::If { condition: test, arms: [first, second], is_merged } => {
            let rest =
                if second.is_empty() { String::new() } else { format!(" else {}", braces(second)) };
            let note = if *is_merged { "" } else { APART };
            format!("{note}if {} {}{rest}", condition(test), braces(first))
        }
        Statement::Repeat(count, Stepping::Simulate, body) => {
            format!("simulate {count} {}", braces(body))
        }
        Statement::Repeat(count, stepping, body) => {
            let note = if *stepping == Stepping::Region { "" } else { APART };
            format!("{note}for _ in 0..{count} {}", braces(body))
        }
        Statement::While(test, body) => format!("while {} {}", condition(test), braces(body)),
        Statement::Forever(body) => format!("forever {}", braces(body)),
        Statement::Assume(test) => format!("assume({});", condition(test)),
        Statement::Assert(test) => format!("assert!({});", condition(test)),
        Statement::Observe(format, value) => format!("observe({});", expr(*format, value)),
        Statement::Return => format!("return {};", state("")),
    };
    statements.iter().map(|statement| format!("{indent}{}\n", line(statement))).collect()
}

/// How many lines of the printed block come before the statement `wanted`, if it is in there.
pub fn lines_before(statements: &[Statement], wanted: *const Statement) -> Option<usize> {
    let length = |statements: &[Statement]| block(statements, 0).lines().count();
    statements.iter().enumerate().find_map(|(at, statement)| {
        let within = match statement.blocks() {
            _ if std::ptr::eq(statement, wanted) => 0,
            [first, second] if lines_before(first, wanted).is_none() => {
                lines_before(second, wanted)? + length(first) + 2
            }
            blocks => lines_before(blocks.first()?, wanted)? + 1,
        };
        Some(length(&statements[..at]) + within)
    })
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, value) in self.start.iter().enumerate() {
            let format = format_of(index);
            write!(f, "{} = {}; ", variable(format, index % VARIABLES), expr(format, value))?;
        }
        let outputs: Vec<_> =
            self.outputs.iter().map(|(format, value)| expr(*format, value)).collect();
        write!(f, "\n{}outputs: {}", block(&self.body, 0), outputs.join(", "))
    }
}
