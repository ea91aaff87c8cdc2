//! The templates that programs are put together from, one file in `kits/` for each theme.
//!
//! A kit has sections, each headed `== name`. `items` are separated by empty lines. The other
//! sections have an entry on each line: the `let`s of the kit's variables; the forms that a `float`,
//! `place`, `condition`, `index` or `statement` may take; and each `result` of the program.
//!
//! | In a template | Stands for |
//! |---|---|
//! | `#float`, `#place`, `#cond`, `#index`, `#statement`, `#block` | A form of any kit in the program. An index is below 4. |
//! | `#const`, `#literal` | A number, with and without its suffix |
//! | `#input` | A parameter, so that a condition is likely to go both ways |
//! | `#exit` | A jump out of the code around it |
//! | `@name` | See [`crate::names`]. One that the items or `let`s use is the same in the whole kit. |
//! | `‹a¦b›` | One of these |
//! | `#with(e)`, `#mut(p)`, `#leave(s)` | Nothing, but later holes may use this float, place or jump |
//! | `#closure`, `#labelled` | Nothing, but later holes use no earlier jump, or none without a label |
//! | `⟦a⟧` | `a`, whose variables are now borrowed, so that later holes avoid them |
//! | `⟪a⟫` | `a`, and the end of what the last three rows began inside it |

#[derive(Clone, Copy)]
pub struct Kit {
    pub name: &'static str,
    text: &'static str,
}

macro_rules! kit {
    ($name:ident) => {
        Kit {
            name: stringify!($name),
            text: include_str!(concat!("kits/", stringify!($name), ".txt")),
        }
    };
}

pub const CORE: Kit = kit!(core);
pub const VARIABLES: Kit = kit!(variables);
pub const MACROS: Kit = kit!(macros);
pub const THEMES: [Kit; 18] = [
    kit!(structs),
    kit!(enums),
    kit!(traits),
    kit!(closures),
    kit!(references),
    kit!(deref),
    kit!(index),
    kit!(operators),
    kit!(destructors),
    kit!(configuration),
    kit!(modules),
    kit!(vectors),
    kit!(deques),
    kit!(arrays),
    kit!(cells),
    kit!(generics),
    kit!(conversions),
    MACROS,
];

impl Kit {
    pub fn section(self, name: &str) -> Vec<&'static str> {
        let Some((_, rest)) = self.text.split_once(&format!("== {name}\n")) else {
            return Vec::new();
        };
        let section = rest.split_once("\n== ").map_or(rest, |(section, _)| section);
        section.trim_end().split(if name == "items" { "\n\n" } else { "\n" }).collect()
    }
}
