//! Generates float programs that are built of macros, with so few names that hygiene decides what
//! each one means.

use fastrand::Rng;

/// `g` is also a function.
const NAMES: [&str; 3] = ["a", "b", "g"];
const LABELS: [&str; 2] = ["'p", "'q"];

const PRELUDE: &str = "fn g(x: f32) -> f32 { x * 0.5 + 3.0 } \
    fn bump(x: &mut f32) { *x += 0.25 } struct S { a: f32 }";

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Value,
    Statements,
    Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Value,
    Literal,
    Block,
    Values,
    Place,
    Variable,
    /// A variable that the macro declares for its caller.
    Declared,
    Label,
    Operator,
    Type,
    Pattern,
    Statement,
}

/// What some code can name, as it spells it.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<String>,
    labels: Vec<String>,
    parameters: Vec<(Parameter, String)>,
    /// It may call only the first so many macros, so that none calls itself.
    macros: usize,
    is_in_macro: bool,
}

struct Generator {
    rng: Rng,
    macros: Vec<(Role, Vec<Parameter>)>,
}

pub fn generate(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), macros: Vec::new() };
    let mut text = PRELUDE.to_owned();
    for number in 0..4 {
        let signature = generator.signature();
        generator.macros.push(signature);
        text += &generator.definition(number, Scope::default());
    }
    let mut scope =
        Scope { macros: 4, variables: vec!["a".to_owned(), "b".to_owned()], ..Scope::default() };
    let statements: String = (0..4).map(|_| generator.statement(&mut scope, 2)).collect();
    let body = format!("{statements} a + b * 3.0 + {}", generator.value(&scope, 2));
    if generator.rng.u8(..4) > 0 {
        return format!("{text} pub fn run(mut a: f32, mut b: f32) -> f32 {{ {body} }}");
    }
    // The function is itself made by a macro, and has two parameters named `a`.
    format!(
        "{text} macro_rules! make {{ ($a:ident, $b:ident, $body:block) => {{ \
         pub fn run(mut $a: f32, a: f32) -> f32 {{ let mut $b = a; let b = a - $a; let g = $body; g + b }} }} }} \
         make!(a, b, {{ {body} }});"
    )
}

impl Scope {
    fn of(&self, kind: Parameter) -> Vec<String> {
        self.parameters
            .iter()
            .filter(|(own, _)| *own == kind)
            .map(|(_, name)| name.clone())
            .collect()
    }

    fn with(&self, variable: &str) -> Scope {
        let mut inner = self.clone();
        inner.variables.push(variable.to_owned());
        inner
    }
}

impl Generator {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    /// A parameter of that kind, more often than not, if there is one.
    fn parameter(&mut self, scope: &Scope, kind: Parameter) -> Option<String> {
        let names = scope.of(kind);
        (!names.is_empty() && self.rng.u8(..4) > 0).then(|| self.pick(&names))
    }

    fn signature(&mut self) -> (Role, Vec<Parameter>) {
        use Parameter::*;
        let role =
            self.pick(&[Role::Value, Role::Value, Role::Statements, Role::Statements, Role::Place]);
        let kinds = [
            Value, Literal, Block, Values, Place, Variable, Label, Operator, Type, Pattern,
            Statement,
        ];
        let mut parameters = vec![
            if role == Role::Place { Place } else { Value },
            self.pick(&kinds),
            self.pick(&kinds),
        ];
        parameters.extend((role == Role::Statements && self.rng.bool()).then_some(Declared));
        (role, parameters)
    }

    /// `scope` is what the place of the definition can name.
    fn definition(&mut self, number: usize, scope: Scope) -> String {
        let (role, kinds) = self.macros[number].clone();
        let (mut scope, mut pattern) =
            (Scope { macros: number, is_in_macro: true, ..scope }, Vec::new());
        for (position, kind) in kinds.into_iter().enumerate() {
            let name = format!("$p{position}");
            pattern.push(match kind {
                Parameter::Value | Parameter::Place => format!("{name}:expr"),
                Parameter::Literal => format!("{name}:literal"),
                Parameter::Block => format!("{name}:block"),
                Parameter::Values => format!("[$({name}:expr),*]"),
                Parameter::Variable | Parameter::Declared => format!("{name}:ident"),
                Parameter::Label => format!("[$({name}:lifetime)?]"),
                Parameter::Operator => format!("{name}:tt"),
                Parameter::Type => format!("{name}:ty"),
                Parameter::Pattern => format!("{name}:pat"),
                Parameter::Statement => format!("{name}:stmt"),
            });
            scope.variables.extend((kind == Parameter::Variable).then(|| name.clone()));
            scope.parameters.push((kind, name));
        }
        let body = match role {
            Role::Value => format!("$p0 {} {}", self.operator(&scope), self.value(&scope, 2)),
            Role::Place => self.place(&scope, 1),
            Role::Statements => {
                let (own, value) = (self.pick(&NAMES), self.value(&scope, 1));
                let mut scope = scope.with(own);
                let statements = self.statement(&mut scope, 2) + &self.statement(&mut scope, 1);
                let declared = scope
                    .of(Parameter::Declared)
                    .into_iter()
                    .map(|name| format!("let mut {name} = {own} * $p0;"));
                format!("let mut {own} = {value}; {statements} {}", declared.collect::<String>())
            }
        };
        format!(" macro_rules! m{number} {{ ({}) => {{ {body} }}; }} ", pattern.join(", "))
    }

    /// The call, and the variable that it declares.
    fn call(
        &mut self,
        scope: &Scope,
        role: Role,
        depth: usize,
    ) -> Option<(String, Option<&'static str>)> {
        let numbers: Vec<_> =
            (0..scope.macros).filter(|&number| self.macros[number].0 == role).collect();
        if numbers.is_empty() || scope.variables.is_empty() {
            return None;
        }
        let (number, mut declared) = (self.pick(&numbers), None);
        let arguments = self.macros[number].1.clone().into_iter().map(|kind| {
            match (kind, self.parameter(scope, kind)) {
                (Parameter::Declared, _) => (*declared.insert(self.pick(&NAMES))).to_owned(),
                (Parameter::Values, Some(name)) => format!("[$({name}),*]"),
                (Parameter::Label, Some(name)) => format!("[$({name})?]"),
                (_, Some(name)) => name,
                (Parameter::Value, _) => self.value(scope, depth),
                (Parameter::Literal, _) => self.literal(),
                (Parameter::Block, _) => self.block(scope, depth),
                (Parameter::Values, _) => {
                    format!("[{}, {}]", self.value(scope, depth), self.value(scope, 0))
                }
                (Parameter::Place, _) => self.place(scope, depth),
                (Parameter::Variable, _) => self.pick(&scope.variables),
                (Parameter::Label, _) => {
                    format!("[{}]", scope.labels.first().map_or("", String::as_str))
                }
                (Parameter::Operator, _) => self.operator(scope),
                (Parameter::Type, _) => self.pick(&["f32", "f64"]).to_owned(),
                (Parameter::Pattern, _) => {
                    self.pick(&["0 | 1", "1..=2", "2", "_", "0 | 2"]).to_owned()
                }
                (Parameter::Statement, _) => {
                    format!("{} -= {}", self.pick(&scope.variables), self.value(scope, 0))
                }
            }
        });
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        Some((format!("m{number}!({arguments})"), declared))
    }

    fn literal(&mut self) -> String {
        format!("{}.25f32", self.rng.i8(-2..=3))
    }

    fn operator(&mut self, scope: &Scope) -> String {
        self.parameter(scope, Parameter::Operator)
            .unwrap_or_else(|| self.pick(&["+", "-", "*"]).to_owned())
    }

    fn place(&mut self, scope: &Scope, depth: usize) -> String {
        let call =
            (depth > 0 && self.rng.bool()).then(|| self.call(scope, Role::Place, 0)).flatten();
        let mut places = [scope.of(Parameter::Place), scope.variables.clone()].concat();
        places.extend(places.is_empty().then(|| "[0.0f32][0]".to_owned()));
        call.map_or_else(|| self.pick(&places), |(call, _)| call)
    }

    fn block(&mut self, scope: &Scope, depth: usize) -> String {
        let mut scope = scope.clone();
        format!("{{ {} ({}) }}", self.statement(&mut scope, depth), self.value(&scope, depth))
    }

    fn condition(&mut self, scope: &Scope) -> String {
        format!("{} > {}", self.value(scope, 0), self.value(scope, 0))
    }

    fn value(&mut self, scope: &Scope, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let kinds = [Parameter::Value, Parameter::Literal, Parameter::Place];
            let atoms = [
                kinds.map(|kind| scope.of(kind)).concat(),
                scope.variables.clone(),
                vec![self.literal()],
            ];
            return self.pick(&atoms.concat());
        };
        let (name, first) = (self.pick(&NAMES), self.value(scope, depth));
        let value = match self.rng.u8(..18) {
            0..3 => self.call(scope, Role::Value, depth).map(|(call, _)| call),
            3 => Some(format!("-{}.abs()", self.value(scope, 0))),
            4 => Some(format!(
                "if {} {{ {first} }} else {}",
                self.condition(scope),
                self.block(scope, 0)
            )),
            5 => self.parameter(scope, Parameter::Block).or_else(|| Some(self.block(scope, depth))),
            6 => Some(format!(
                "match Some({first}) {{ Some(mut {name}) => ({}), None => 0.0 }}",
                self.value(&scope.with(name), depth)
            )),
            7 => Some(format!(
                "match Some({first}) {{ Some({name}) => {name} - {}, None => 0.0 }}",
                self.value(scope, 0)
            )),
            8 => Some(format!("(|{name}: f32| {name} * {})({first})", self.value(scope, 0))),
            9 => (!scope.variables.iter().any(|own| own == "g")).then(|| format!("g({first})")),
            10 => Some(format!(
                "{{ let a = {first}; let S {{ mut a }} = S {{ a }}; a - {} }}",
                self.value(&scope.with("a"), 0)
            )),
            11 => {
                Some(format!("vec![{first}, {}][{}]", self.value(scope, depth), self.rng.u8(..2)))
            }
            12 => Some(format!(
                "f32::from(matches!(Some({first}), Some({name}) if {name} > {}))",
                self.value(scope, 0)
            )),
            13 | 14 => self
                .parameter(scope, Parameter::Values)
                .map(|each| format!("{first} $(- {each} * 0.5)*")),
            15 => self.parameter(scope, Parameter::Type).map(|ty| {
                format!("({} as {ty} * $p0 as {ty} + {ty}::EPSILON) as f32", self.value(scope, 0))
            }),
            16 => self.parameter(scope, Parameter::Pattern).map(|pattern| {
                format!("match &{}_u8 {{ &{pattern} => ({first}), _ => 7.0 }}", self.rng.u8(..3))
            }),
            _ => None,
        };
        value.unwrap_or_else(|| {
            format!("{first} {} {}", self.operator(scope), self.value(scope, depth))
        })
    }

    fn statement(&mut self, scope: &mut Scope, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let statement = match self.rng.u8(..if depth == 0 { 5 } else { 14 }) {
            0 => self
                .parameter(scope, Parameter::Statement)
                .map(|statement| statement + self.pick(&[";", " "])),
            1 => Some(format!("bump(&mut {});", self.place(scope, depth))),
            2 => {
                let (name, value) = (self.pick(&NAMES), self.value(scope, depth));
                scope.variables.push(name.to_owned());
                Some(format!("let mut {name} = {value};"))
            }
            3 | 4 => {
                self.jump(scope).map(|jump| format!("if {} {{ {jump} }}", self.condition(scope)))
            }
            5..9 => self.call(scope, Role::Statements, inner).map(|(call, declared)| {
                scope.variables.extend(declared.map(str::to_owned));
                call + ";"
            }),
            9 | 10 if scope.labels.len() < LABELS.len() => {
                let (label, mut scope) = (LABELS[scope.labels.len()], scope.clone());
                scope.labels.push(label.to_owned());
                let body: String = (0..3).map(|_| self.statement(&mut scope, inner)).collect();
                Some(format!("{label}: for _ in 0..2 {{ {body} }}"))
            }
            11 | 12 if !scope.is_in_macro => {
                let number = self.rng.usize(..scope.macros);
                Some(self.definition(number, scope.clone()))
            }
            _ => None,
        };
        statement.unwrap_or_else(|| {
            format!(
                "{} {} {};",
                self.place(scope, depth),
                self.pick(&["=", "+=", "-="]),
                self.value(scope, depth)
            )
        })
    }

    fn jump(&mut self, scope: &Scope) -> Option<String> {
        let keyword = self.pick(&["break", "continue"]);
        if let Some(label) = self.parameter(scope, Parameter::Label) {
            Some(format!("$({keyword} {label};)?"))
        } else if !scope.labels.is_empty() {
            Some(format!("{keyword} {};", self.pick(&scope.labels)))
        } else {
            (self.rng.u8(..6) == 0).then(|| format!("return {};", self.value(scope, 0)))
        }
    }
}
