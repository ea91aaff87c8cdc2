//! Makes a program from a seed, by filling the holes of a few kits with each other's forms.

use std::collections::HashMap;

use fastrand::Rng;

use crate::kit::{CORE, Kit, MACROS, THEMES, VARIABLES};
use crate::names::Names;
use crate::program::{ITEM, Program, Route, part, split_group};

const KINDS: [&str; 5] = ["float", "place", "condition", "index", "statement"];
const LITERALS: [&str; 10] =
    ["0.0", "0.1", "0.25", "0.5", "0.75", "1.0", "1.5", "2.0", "-0.5", "-1.25"];

#[derive(Clone)]
struct Form {
    kind: &'static str,
    template: String,
    is_core: bool,
}

/// What a hole may be filled with.
#[derive(Clone, Default)]
struct Scope {
    forms: Vec<Form>,
    borrowed: Vec<String>,
}

struct Generator {
    rng: Rng,
    names: Names,
    /// How many more holes of this statement or item may be filled with forms that nest.
    fuel: u32,
}

/// Consecutive seeds lead with each theme in turn.
pub fn generate(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let mut kits = vec![THEMES[seed as usize % THEMES.len()]];
    for _ in 0..rng.usize(1..=2) {
        let kit = rng.choice(THEMES).unwrap();
        if kits.iter().all(|known| known.name != kit.name) {
            kits.push(kit);
        }
    }
    let themes: Vec<_> = kits.iter().map(|kit| kit.name).collect();
    let mut routes = vec![Route::Included];
    if !themes.contains(&MACROS.name) {
        routes.extend(rng.choice([Route::AttributeOnModule, Route::AttributeOnItems]));
    }
    let mut flags = vec![
        if rng.u8(..3) == 0 { "--edition=2021" } else { "--edition=2024" },
        if rng.bool() { "-Cdebug-assertions=on" } else { "-Cdebug-assertions=off" },
        if rng.u8(..16) == 0 { "-Copt-level=2" } else { "-Copt-level=0" },
    ];
    let settings = ["--cfg=has_fpu", "--cfg=board=\"b\"", "--cfg=feature=\"fast\""];
    flags.extend(settings.into_iter().filter(|_| rng.bool()));
    let marked = Generator { rng, names: Names::default(), fuel: 0 }.module(&kits);
    Program { seed, themes, marked, routes, flags }
}

fn form(kind: &'static str, template: &str) -> Form {
    Form { kind, template: template.to_owned(), is_core: false }
}

/// The word with which `text` begins, and what follows it.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// Replaces each `@name` for which `name_of` has an answer.
fn rename(template: &str, mut name_of: impl FnMut(&str) -> Option<String>) -> String {
    let mut pieces = template.split('@');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let (word, rest) = split_word(piece);
        let name = if word.is_empty() { None } else { name_of(word) };
        text + &name.unwrap_or_else(|| format!("@{word}")) + rest
    })
}

fn can_be_annotated(item: &str) -> bool {
    let line = item.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with("#["));
    let is_plain = |start: &str| line.is_some_and(|line| line.starts_with(start));
    is_plain("const fn") || !["use ", "const ", "type "].into_iter().any(is_plain)
}

impl Generator {
    fn module(&mut self, kits: &[Kit]) -> String {
        let mut core = Scope::default();
        for kind in KINDS {
            let forms = CORE.section(kind).into_iter().map(|template| form(kind, template));
            core.forms.extend(forms.map(|form| Form { is_core: true, ..form }));
        }
        let [x, y] = ["x", "y"].map(|name| self.names.draw(name, &mut self.rng));
        let mut scope = core.clone();
        for kind in ["float", "float", "input"] {
            scope.forms.extend([&x, &y].map(|name| form(kind, name)));
        }

        let (mut items, mut body, mut results) = (String::new(), String::new(), Vec::new());
        for kit in [VARIABLES].iter().chain(kits) {
            let mut names = HashMap::new();
            for item in kit.section("items") {
                let item = self.name_all(item, &mut names);
                let item = self.expand_afresh(&item, &core, 2, 6);
                let mark = if can_be_annotated(&item) { ITEM.to_string() } else { String::new() };
                items += &part("", &format!("\n{mark}{item}\n"));
            }
            for binding in kit.section("let") {
                let binding = self.name_all(binding, &mut names);
                body += &part("", &format!("    {}\n", self.expand_afresh(&binding, &scope, 1, 1)));
            }
            let named = |template: &str| rename(template, |word| names.get(word).cloned());
            for kind in KINDS {
                scope.forms.extend(kit.section(kind).iter().map(|text| form(kind, &named(text))));
            }
            results.extend(kit.section("result").into_iter().map(named));
        }

        scope.forms.push(form("exit", &format!("return [{}];", results.join(", "))));
        let mut statements = String::new();
        for _ in 0..self.rng.usize(4..=9) {
            let statement = self.expand_afresh("#statement", &scope, 5, 10);
            statements += &format!("    {statement}\n");
        }
        let count = results.len();
        let results: Vec<_> = results.iter().map(|result| part("0.0", result)).collect();
        format!(
            "{items}\n{ITEM}pub fn run({x}: f32, {y}: f32) -> [f32; {count}] {{\n\
             {body}{statements}    [{}]\n}}\n",
            results.join(", ")
        )
    }

    fn name_all(&mut self, template: &str, names: &mut HashMap<String, String>) -> String {
        rename(template, |word| {
            let name = names.entry(word.to_owned());
            Some(name.or_insert_with(|| self.names.draw(word, &mut self.rng)).clone())
        })
    }

    fn expand_afresh(&mut self, template: &str, scope: &Scope, depth: u32, fuel: u32) -> String {
        self.fuel = fuel;
        self.expand(template, &mut scope.clone(), depth)
    }

    fn expand(&mut self, template: &str, scope: &mut Scope, depth: u32) -> String {
        let (mut text, mut rest) = (String::new(), template);
        while let Some(at) = rest.find(['#', '‹', '⟦', '⟪']) {
            text += &rest[..at];
            let (filled, after) = self.expand_first(&rest[at..], scope, depth);
            text += &filled;
            rest = after;
        }
        text + rest
    }

    /// The text for the hole or group with which `template` begins, and what follows that.
    fn expand_first<'t>(
        &mut self,
        template: &'t str,
        scope: &mut Scope,
        depth: u32,
    ) -> (String, &'t str) {
        if template.starts_with('‹') {
            let (choices, rest) = split_group(template, '‹', '›');
            let choice = self.rng.choice(choices.split('¦').collect::<Vec<_>>()).unwrap();
            return (self.expand(choice, scope, depth), rest);
        }
        if template.starts_with('⟦') {
            let (inner, rest) = split_group(template, '⟦', '⟧');
            let text = self.expand(inner, scope, depth);
            scope.borrowed.extend(self.names.mentioned_in(&text).map(str::to_owned));
            return (text, rest);
        }
        if template.starts_with('⟪') {
            let (inner, rest) = split_group(template, '⟪', '⟫');
            return (self.expand(inner, &mut scope.clone(), depth), rest);
        }
        let (word, mut rest) = split_word(&template[1..]);
        let text = match word {
            "literal" => self.rng.choice(LITERALS).unwrap().to_owned(),
            "const" => self.constant(),
            "float" => part("1.0_f32", &self.fill("float", scope, depth)),
            "cond" => part("true", &self.fill("condition", scope, depth)),
            "index" => part("0_usize", &self.fill("index", scope, depth)),
            "place" | "input" => self.fill(word, scope, depth),
            "statement" | "exit" => part("", &self.fill(word, scope, depth)),
            "block" => {
                let template = if self.rng.bool() { "#statement" } else { "#statement #statement" };
                self.expand(template, scope, depth)
            }
            "with" | "mut" | "leave" => {
                let argument;
                (argument, rest) = split_group(rest, '(', ')');
                let operand = format!("({argument})");
                match word {
                    "with" => {
                        scope.forms.extend(["float", "input"].map(|kind| form(kind, &operand)))
                    }
                    "mut" => scope.forms.push(form("place", &operand)),
                    _ => scope.forms.push(form("exit", argument)),
                }
                String::new()
            }
            "closure" | "labelled" => {
                let is_bare =
                    |jump: &str| word == "closure" || ["break;", "continue;"].contains(&jump);
                scope.forms.retain(|form| form.kind != "exit" || !is_bare(&form.template));
                String::new()
            }
            // An attribute, or a raw identifier.
            _ => format!("#{word}"),
        };
        (text, rest)
    }

    fn constant(&mut self) -> String {
        let literal = self.rng.choice(LITERALS).unwrap();
        if literal.starts_with('-') { format!("({literal}_f32)") } else { format!("{literal}_f32") }
    }

    fn fill(&mut self, kind: &str, scope: &Scope, depth: u32) -> String {
        let depth = if self.fuel == 0 { 0 } else { depth.saturating_sub(1) };
        self.fuel = self.fuel.saturating_sub(1);
        let too_deep: &[&str] = match kind {
            _ if depth > 0 => &[],
            "statement" => &["#block", "#statement"],
            "condition" => &["#cond", "#statement"],
            "place" => &["#place", "#float", "#cond", "#statement"],
            "index" => &["#index", "#float", "#cond", "#statement"],
            _ => &["#float", "#cond", "#statement"],
        };
        let is_free = |text: &str| {
            self.names.mentioned_in(text).all(|word| scope.borrowed.iter().all(|name| name != word))
        };
        let has_place =
            scope.forms.iter().any(|form| form.kind == "place" && is_free(&form.template));
        let fits = |form: &&Form| {
            form.kind == kind
                && !too_deep.iter().any(|hole| form.template.contains(hole))
                && (has_place || !form.template.contains("#place"))
                && is_free(&form.template)
        };
        let (core, themed): (Vec<&Form>, Vec<&Form>) =
            scope.forms.iter().filter(fits).partition(|form| form.is_core);
        // Kits have few conditions and indices, and most of those do not depend on an input.
        let odds = if kind == "condition" { 1 } else { 3 };
        let is_themed = core.is_empty() || (!themed.is_empty() && self.rng.u8(..5) < odds);
        match self.rng.choice(if is_themed { themed } else { core }) {
            Some(form) => {
                let template = self.name_all(&form.template, &mut HashMap::new());
                self.expand(&template, &mut scope.clone(), depth)
            }
            None if kind == "place" => "[0.0_f32][0]".to_owned(),
            None if kind == "input" => self.constant(),
            None => String::new(),
        }
    }
}
