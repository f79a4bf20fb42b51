//! Sets of data values, closed under the Boolean operations.

use std::collections::BTreeSet;

use super::line::Line;
use super::map;
use super::stratum::{MANY, Stratum};
use super::value::Value;
use crate::model::{DataRange, Iri, Literal};

/// Sets that compare equal are the same set, but not the other way round: for that, ask [`ValueSet::is_subset`] twice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValueSet {
    lines: Box<[Line; Stratum::ALL.len()]>,
    /// The values whose membership is the opposite of what the lines say.
    exceptions: BTreeSet<Value>,
}

impl ValueSet {
    /// More than any number restriction can ask for.
    pub const MANY: u64 = MANY;

    pub fn empty() -> ValueSet {
        ValueSet { lines: Box::default(), exceptions: BTreeSet::new() }
    }

    /// `rdfs:Literal`
    pub fn all() -> ValueSet {
        ValueSet::empty().complement()
    }

    /// None where a datatype, a facet or a literal in the range is not understood.
    pub fn of(range: &DataRange) -> Option<ValueSet> {
        ValueSet::with_definitions(range, &mut |_| None)
    }

    /// Like [`ValueSet::of`], and asks `defined` for the datatypes that are not built in.
    pub fn with_definitions(range: &DataRange, defined: &mut dyn FnMut(Iri) -> Option<ValueSet>) -> Option<ValueSet> {
        let mut of = |range| ValueSet::with_definitions(range, defined);
        match range {
            DataRange::Datatype(name) => ValueSet::restricted(*name, &[]).or_else(|| defined(*name)),
            DataRange::Restricted(name, facets) => ValueSet::restricted(*name, facets),
            DataRange::OneOf(literals) => Some(ValueSet {
                exceptions: literals.iter().map(Value::of).collect::<Option<_>>()?,
                ..ValueSet::empty()
            }),
            DataRange::And(all) => all.iter().try_fold(ValueSet::all(), |set, next| Some(set.intersection(&of(next)?))),
            DataRange::Or(all) => all.iter().try_fold(ValueSet::empty(), |set, next| Some(set.union(&of(next)?))),
            DataRange::Not(inner) => Some(of(inner)?.complement()),
        }
    }

    fn restricted(name: Iri, facets: &[(Iri, Literal)]) -> Option<ValueSet> {
        let datatype = map::datatype(name)?;
        let mut set = ValueSet::empty();
        for &stratum in datatype.strata {
            set.lines[stratum as usize] = datatype.extent.clone();
        }
        for (facet, limit) in facets {
            let limit = Value::of(limit)?;
            for &stratum in datatype.strata {
                let line = &mut set.lines[stratum as usize];
                *line = line.combine(&datatype.facet(stratum, *facet, &limit)?, |a, b| a && b);
            }
        }
        Some(set)
    }

    fn is_on_lines(&self, value: &Value) -> bool {
        self.lines[value.stratum as usize].contains(&value.position)
    }

    pub fn contains(&self, value: &Value) -> bool {
        self.is_on_lines(value) != self.exceptions.contains(value)
    }

    fn combine(&self, other: &ValueSet, keep: fn(bool, bool) -> bool) -> ValueSet {
        let lines = Box::new(std::array::from_fn(|index| self.lines[index].combine(&other.lines[index], keep)));
        let mut set = ValueSet { lines, exceptions: BTreeSet::new() };
        for value in self.exceptions.union(&other.exceptions) {
            if keep(self.contains(value), other.contains(value)) != set.is_on_lines(value) {
                set.exceptions.insert(value.clone());
            }
        }
        set
    }

    pub fn intersection(&self, other: &ValueSet) -> ValueSet {
        self.combine(other, |a, b| a && b)
    }

    pub fn union(&self, other: &ValueSet) -> ValueSet {
        self.combine(other, |a, b| a || b)
    }

    pub fn difference(&self, other: &ValueSet) -> ValueSet {
        self.combine(other, |a, b| a && !b)
    }

    /// With respect to the whole data domain.
    pub fn complement(&self) -> ValueSet {
        self.combine(self, |a, _| !a)
    }

    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    pub fn is_subset(&self, other: &ValueSet) -> bool {
        self.difference(other).is_empty()
    }

    /// The number of values, or [`ValueSet::MANY`] where there are more.
    pub fn count(&self) -> u64 {
        let removed = self.exceptions.iter().filter(|value| self.is_on_lines(value)).count() as u64;
        let mut count = self.exceptions.len() as u64 - removed;
        for (stratum, line) in Stratum::ALL.into_iter().zip(self.lines.iter()) {
            for (low, high) in line.intervals() {
                count += stratum.count(low, high);
                if count >= MANY {
                    return MANY;
                }
            }
        }
        count - removed
    }

    /// Its one value, where it was given as that.
    pub fn only(&self) -> Option<&Value> {
        self.exceptions.first().filter(|value| self.contains(value) && self.count() == 1)
    }
}
