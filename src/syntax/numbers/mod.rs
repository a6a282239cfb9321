//! Numbers, ranges and families, which are expanded into the calculus that has only names.
//!
//! `fold` makes one word of each piece of text that holds numbers, so that the grammar reads
//! `Count(n + 1)` as it reads `Count(m)`. `expand` then writes out a copy for each value, in which
//! a number is the free name that is spelt like it.

mod assertions;
mod constants;
mod expand;
mod expression;
mod fold;
mod forms;

pub use constants::check_given;
pub use expand::expand;
pub use fold::{Folded, is_own, is_pseuco};
pub use forms::Forms;
