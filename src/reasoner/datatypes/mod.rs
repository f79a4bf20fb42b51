//! The values of literals and the sets that data ranges stand for, as the OWL 2 datatype map gives them.
//!
//! The data domain is cut into disjoint strata, such as the integers and the other decimals. Each is laid along
//! a line on which its facets are intervals: numbers by size, times by instant, and strings by length.

mod line;
mod map;
mod set;
mod stratum;
#[cfg(test)]
mod tests;
mod time;
mod value;

pub use set::ValueSet;
pub use value::Value;
