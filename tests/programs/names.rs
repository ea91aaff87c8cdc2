//! What the `@name`s of a template become: names that a macro might mistake for something else.

use std::collections::HashSet;

use fastrand::Rng;

const VALUES: &str = "cfg K Gain Kp T0 test feature region flow state eval twin lift qz r#type \
    r#loop value result this saved _hidden é cfg_attr unsafe_limit to_bits sqrt main input f16";
const TYPES: &str = "LoadCell Cellar Region Flow State Quad Twin Lift Saver AtomicMass MutexFree \
    Instant Duration Float Real Range Matrix3 Complex File HashMap Wrapping lower_case F32";
const CONSTANTS: &str = "EPSILON MAX NAN E TAU INFINITY lower_constant Mixed";
const MACROS: &str = "warn info debug trace error log vector matrix dbg print todo ensure";
const PREDICATES: [&str; 8] = [
    "has_fpu",
    "has_fpu",
    "board = \"b\"",
    "debug_assertions",
    "feature = \"fast\"",
    "target_pointer_width = \"64\"",
    "panic = \"abort\"",
    "test",
];

/// No two names of a program are the same.
#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
}

impl Names {
    /// The spelling of `placeholder` tells what it stands for: `Type`, `CONSTANT`, `macro_..`,
    /// `label`, `cfg_..` for a predicate, or else a variable, field or function.
    pub fn draw(&mut self, placeholder: &str, rng: &mut Rng) -> String {
        let pool = match placeholder {
            _ if placeholder.starts_with("cfg_") => return predicate(rng),
            _ if placeholder.starts_with("macro_") => MACROS,
            _ if !placeholder.contains(char::is_lowercase) => CONSTANTS,
            _ if placeholder.starts_with(char::is_uppercase) => TYPES,
            "label" => "region body outer_loop",
            _ => VALUES,
        };
        let odd = rng.choice(pool.split_whitespace().collect::<Vec<_>>()).unwrap();
        let is_odd = rng.u8(..3) == 0 && !self.taken.contains(odd);
        let name = if is_odd { odd.into() } else { format!("{placeholder}{}", self.taken.len()) };
        self.taken.insert(name.clone());
        name
    }

    /// The words of `text` that may be variables.
    pub fn mentioned_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.filter(|&word| ["self", "type", "loop"].contains(&word) || self.taken.contains(word))
    }
}

fn predicate(rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0 => format!("not({})", predicate(rng)),
        1 => format!("all({}, {})", predicate(rng), predicate(rng)),
        2 => format!("any({}, {})", predicate(rng), predicate(rng)),
        _ => rng.choice(PREDICATES).unwrap().to_owned(),
    }
}
