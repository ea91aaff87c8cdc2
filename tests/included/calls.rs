//! Generates macros with random patterns, and calls that match them or nearly do. Each expands to a
//! text that tells which rule matched, and what its variables stood for.

use fastrand::Rng;

pub const NO_MATCH: &str = "none";

/// Each kind of fragment, and some of its forms.
const FRAGMENTS: [(&str, &[&str]); 15] = [
    ("block", &["{}", "{ 1 }", "{ let a = 1; a }"]),
    (
        "expr",
        &[
            "a",
            "1",
            "-1",
            "- 2.5",
            "true",
            "a + b",
            "a < b",
            "a::b",
            "f(a, b)",
            "(a)",
            "[1; 2]",
            "{ 1 }",
            "|a, b| a",
            "a..b",
            "..",
            "..=a",
            "&a",
            "&&a",
            "*a",
            "!a",
            "-a",
            "a.0.1",
            "a as u8",
            "if a { 1 } else { 2 }",
            "S { a }",
            "f::<A, B>()",
            "<A>::b",
            "'a: loop {}",
            "return",
            "break 'a",
            "_",
            "const { 1 }",
            "m!(a)",
            "m! { a }",
            "a = b",
            "a?",
            "self",
            "unsafe { a }",
        ],
    ),
    ("expr_2021", &["a", "1", "a * b", "(_)", "match a { _ => 1 }"]),
    ("ident", &["a", "b", "fn", "self", "true", "r#a", "let", "pub", "crate"]),
    (
        "item",
        &[
            "struct S;",
            "fn f() {}",
            "const A: u8 = { 1 };",
            "#[a] pub use a::{b, c};",
            "impl<A, B> S {}",
            "m! {}",
            "m!();",
        ],
    ),
    ("lifetime", &["'a", "'static", "'_"]),
    ("literal", &["1", "-1", "2.5", "-2.5f32", "\"a\"", "'a'", "b'a'", "true", "1u8", "0x1"]),
    ("meta", &["a", "a::b", "a = 1", "a(b, c)", "a = \"b\"", "unsafe(a)"]),
    (
        "pat",
        &[
            "a",
            "_",
            "1",
            "-1",
            "a | b",
            "| a",
            "1..=2",
            "..=2",
            "1..",
            "..",
            "&a",
            "&&a",
            "ref mut a",
            "a @ 1",
            "S { a, .. }",
            "(a, b)",
            "[a, ..]",
            "a::b",
            "S(a)",
        ],
    ),
    ("pat_param", &["a", "_", "(a | b)", "mut a", "\"a\""]),
    ("path", &["a", "a::b", "::a", "a<b>", "a::<b, c>", "a<b<c>>", "self::a", "Fn(a) -> b"]),
    (
        "stmt",
        &[
            "let a = 1",
            "let a: u8",
            "let S(a) = b else { return }",
            "a",
            "a + 1",
            "a = 1",
            "struct S;",
            "fn f() {}",
            "if a {}",
            "{}",
            "m!(a)",
            "m! {}",
        ],
    ),
    (
        "tt",
        &[
            "a", "1", "+", "+=", "<<=", "::", "=>", "->", "<-", "..=", "&&", "'a", "(a b)", "[]",
            "_", "#", ">>",
        ],
    ),
    (
        "ty",
        &[
            "a",
            "u8",
            "a::b",
            "a<b>",
            "a<b<c>>",
            "a<b, c>",
            "&a",
            "&&a",
            "&'a mut a",
            "[a; 2]",
            "(a, b)",
            "()",
            "_",
            "!",
            "*const a",
            "fn(a) -> b",
            "dyn a + b",
            "impl a",
            "<a as b>::c",
        ],
    ),
    ("vis", &["", "pub", "pub(crate)", "pub(in a)"]),
];

const TOKENS: &[&str] = &[
    "a", "b", "1", "-", "+", "=", "==", "<", ">", ">>", "=>", "|", "&", "&&", ":", "::", ".", "..",
    "@", "_", "'a", "let", "pub", "as", "true", ",", ";",
];
const SEPARATORS: &[&str] = &["", "", ",", ",", ";", "=>", "|", "&&", "+=", "a", "::"];
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

enum Piece {
    Token(&'static str),
    Group(usize, Vec<Piece>),
    /// Its number, and its position in `FRAGMENTS`.
    Variable(usize, usize),
    Repetition(Vec<Piece>, &'static str, char),
}

struct Generator {
    rng: Rng,
    variables: usize,
}

pub fn generate(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), variables: 0 };
    let patterns: Vec<_> = (0..3).map(|_| generator.pattern(2)).collect();
    let (mut inner, mut outer) = (String::new(), String::new());
    // The second macro sorts whatever the first passes on to it.
    for number in 0..3 {
        let pattern = match generator.rng.u8(..6) {
            0 => generator.pick(TOKENS).to_owned(),
            1 => "$a:tt $($b:tt)+".to_owned(),
            _ => format!("$a:{}", generator.pick(&FRAGMENTS).0),
        };
        inner += &format!("({pattern}) => {{ \"i{number}\" }}; ");
    }
    let forwards = generator.rng.bool();
    for (number, pattern) in patterns.iter().enumerate() {
        outer += &format!(
            "({}) => {{ concat!(\"r{number}\", {}) }}; ",
            written(pattern),
            report(pattern, forwards)
        );
    }
    let chosen = generator.rng.usize(..patterns.len());
    let arguments = generator.arguments(&patterns[chosen]);
    format!(
        "macro_rules! inner {{ {inner}($($t:tt)*) => {{ \"other\" }} }} \
         macro_rules! outer {{ {outer}($($t:tt)*) => {{ concat!(\"{NO_MATCH}\", $(stringify!($t), \"~\",)*) }} }} \
         pub fn run() -> &'static str {{ outer!({arguments}) }}"
    )
}

impl Generator {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn pattern(&mut self, depth: usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            // Most fragments may be followed only by a few tokens.
            if matches!(pieces.last(), Some(Piece::Variable(..) | Piece::Repetition(..)))
                && self.rng.u8(..8) > 0
            {
                pieces.push(Piece::Token(self.pick(&[",", ",", ",", "=>", ";"])));
            }
            pieces.push(match self.rng.u8(..if depth == 0 { 6 } else { 9 }) {
                0 | 1 => Piece::Token(self.pick(TOKENS)),
                2..6 => {
                    self.variables += 1;
                    Piece::Variable(self.variables, self.rng.usize(..FRAGMENTS.len()))
                }
                6 => Piece::Group(self.rng.usize(..3), self.pattern(depth - 1)),
                _ => {
                    let operator = self.pick(&['*', '*', '+', '?']);
                    let separator = if operator == '?' { "" } else { self.pick(SEPARATORS) };
                    Piece::Repetition(self.pattern(depth - 1), separator, operator)
                }
            });
        }
        pieces
    }

    fn arguments(&mut self, pattern: &[Piece]) -> String {
        let mut text = String::new();
        for piece in pattern {
            text += &match piece {
                _ if self.rng.u8(..30) == 0 => self.pick(TOKENS).to_owned(),
                Piece::Token(token) => (*token).to_owned(),
                Piece::Group(kind, inner) => {
                    format!("{}{}{}", BRACKETS[*kind].0, self.arguments(inner), BRACKETS[*kind].1)
                }
                Piece::Variable(_, kind) => {
                    let forms = if self.rng.u8(..8) == 0 {
                        self.pick(&FRAGMENTS).1
                    } else {
                        FRAGMENTS[*kind].1
                    };
                    self.pick(forms).to_owned()
                }
                Piece::Repetition(inner, separator, operator) => {
                    let count = self.rng.usize(
                        usize::from(*operator == '+')..=if *operator == '?' { 1 } else { 3 },
                    );
                    let rounds: Vec<_> = (0..count).map(|_| self.arguments(inner)).collect();
                    rounds.join(&format!(" {separator} "))
                }
            };
            // Signs that touch may form an operator.
            let may_touch =
                text.ends_with(['<', '>', '=', '&', '|', '+', '-', ':']) && self.rng.u8(..4) == 0;
            text += if may_touch { "" } else { " " };
        }
        text
    }
}

fn written(pattern: &[Piece]) -> String {
    let pieces = pattern.iter().map(|piece| match piece {
        Piece::Token(token) => format!("{token} "),
        Piece::Group(kind, inner) => {
            format!("{}{}{} ", BRACKETS[*kind].0, written(inner), BRACKETS[*kind].1)
        }
        Piece::Variable(number, kind) => format!("$v{number}:{} ", FRAGMENTS[*kind].0),
        Piece::Repetition(inner, separator, operator) => {
            format!("$({}){separator}{operator} ", written(inner))
        }
    });
    pieces.collect()
}

/// The arguments of a `concat!` that shows each variable, and each round of a repetition.
fn report(pattern: &[Piece], forwards: bool) -> String {
    let pieces = pattern.iter().map(|piece| match piece {
        Piece::Token(_) => String::new(),
        Piece::Group(_, inner) => report(inner, forwards),
        Piece::Variable(number, _) if forwards => format!("\"~\", inner!($v{number}), "),
        Piece::Variable(number, _) => format!("\"~\", stringify!($v{number}), "),
        Piece::Repetition(inner, _, operator) => match report(inner, forwards) {
            nothing if nothing.is_empty() => nothing,
            round => format!("$(\"^\", {round}){operator} \"%\", "),
        },
    });
    pieces.collect()
}
