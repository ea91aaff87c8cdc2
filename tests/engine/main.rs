//! What the engine owes the program: no state that it misses, no destructor that it invents, no
//! proof about nothing, and no abort.

mod audit;
mod checks;
mod destructors;
mod verdicts;
