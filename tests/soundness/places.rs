//! Gives the operations of an interpreted program lines of their own, for alarms to name.

use std::panic::Location;

use crate::program::Expr;

pub const FILE: &str = file!();

/// Something that can raise an alarm, which is then placed at the call of `perform`.
pub trait Deed {
    type Output;

    #[track_caller]
    fn perform(self) -> Self::Output;
}

pub fn perform_at<D: Deed>(site: usize, deed: D) -> D::Output {
    #[expect(clippy::match_same_arms, reason = "the arms differ in their lines")]
    match site % 13 {
        0 => deed.perform(),
        1 => deed.perform(),
        2 => deed.perform(),
        3 => deed.perform(),
        4 => deed.perform(),
        5 => deed.perform(),
        6 => deed.perform(),
        7 => deed.perform(),
        8 => deed.perform(),
        9 => deed.perform(),
        10 => deed.perform(),
        11 => deed.perform(),
        _ => deed.perform(),
    }
}

pub fn line_of(site: usize) -> u32 {
    struct Ask;
    impl Deed for Ask {
        type Output = u32;

        fn perform(self) -> u32 {
            Location::caller().line()
        }
    }
    perform_at(site, Ask)
}

/// A number that is likely to differ between the expressions of a program.
pub fn site_of(expr: &Expr) -> usize {
    let site = match expr {
        Expr::Constant(value) | Expr::Input(value, _) => (value.to_bits() % 1009) as usize,
        Expr::Variable(index) => *index,
        Expr::Apply(op, operands) => {
            operands.iter().fold(*op as usize, |site, operand| 3 * site + site_of(operand))
        }
        Expr::Convert(inner) | Expr::Quantise(inner) => 1 + site_of(inner),
        Expr::Mode => 5,
    };
    site % 1009
}
