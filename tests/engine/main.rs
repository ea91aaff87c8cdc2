//! What the engine owes the program: no state that it misses, no destructor that it invents, no
//! proof about nothing, and no abort.

mod audit;
mod captured;
mod checks;
mod destructors;
mod layout;
mod stack;
mod verdicts;
