//! Data restrictions. A set of values is the filler of a link like any other, and containment is a told rule.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::smallvec;

use super::concepts::Translator;
use super::fact::{Fact, RoleId, Term};
use super::graph::Root;
use super::index::{Index, Shape};
use crate::model::{Bound, DataRange, DataRestriction, Iri};
use crate::reasoner::datatypes::{Value, ValueSet};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Values {
    /// Kept apart from the sets, since assertions bring many, and no two need comparing.
    Single(Value),
    Set(Box<ValueSet>),
    Unknown(DataRestriction),
}

impl Values {
    fn of(restriction: &DataRestriction) -> Option<Values> {
        let known = match restriction {
            DataRestriction::HasValue(literal) => Value::of(literal).map(Values::Single),
            DataRestriction::Exists(DataRange::OneOf(one)) if one.len() == 1 => Value::of(&one[0]).map(Values::Single),
            DataRestriction::Exists(range) | DataRestriction::Count(Bound::Min, 1, range) => {
                ValueSet::of(range).map(|set| Values::Set(Box::new(set)))
            }
            _ => return None,
        };
        Some(known.unwrap_or_else(|| Values::Unknown(restriction.clone())))
    }
}

#[derive(Clone, Copy)]
struct Filler {
    property: RoleId,
    term: Term,
    entry: usize,
}

/// The values of a given set that the model can pick without meeting a wanted one that the set does not lie within.
struct Choice {
    outside_sets: ValueSet,
    /// At most this many of them are wanted as single values.
    singles: u64,
}

#[derive(Default)]
pub struct DataValues {
    table: IndexSet<Values, FxBuildHasher>,
    /// By property, term, and whether it stands on a right side.
    seen: FxHashSet<(RoleId, Term, bool)>,
    given_singles: Vec<Filler>,
    /// With none once the model has no value left to pick.
    given_sets: Vec<(Filler, Option<Choice>)>,
    wanted_singles: Vec<Filler>,
    wanted_sets: Vec<Filler>,
}

impl DataValues {
    /// The filler, and whether it is new in this polarity.
    fn filler(&mut self, index: &mut Index, property: RoleId, values: Values, given: bool) -> (Filler, bool) {
        let entry = self.table.insert_full(values).0;
        let term = index.intern(Shape::Values(entry as u32)).0;
        (Filler { property, term, entry }, self.seen.insert((property, term, given)))
    }

    fn compare_single(&self, index: &mut Index, given: Filler, wanted: Filler) {
        if let (Values::Single(value), Values::Set(set)) = (&self.table[given.entry], &self.table[wanted.entry])
            && index.roles.is_sub(given.property, wanted.property)
            && set.contains(value)
        {
            index.add_rule((given.term, Fact::holds(wanted.term)));
        }
    }

    fn compare_set(&mut self, index: &mut Index, at: usize, wanted: Filler) {
        let (given, free) = &mut self.given_sets[at];
        if !index.roles.is_sub(given.property, wanted.property) {
            return;
        }
        let wanted_values = &self.table[wanted.entry];
        if let Values::Set(all) = &self.table[given.entry] {
            let is_within = match wanted_values {
                Values::Single(value) if all.contains(value) => all.count() == 1,
                Values::Set(set) if !all.intersection(set).is_empty() => all.is_subset(set),
                _ => return,
            };
            if is_within {
                return index.add_rule((given.term, Fact::holds(wanted.term)));
            }
        }
        let Some(choice) = free else { return };
        match wanted_values {
            Values::Set(set) => choice.outside_sets = choice.outside_sets.difference(set),
            _ => choice.singles += 1,
        }
        if choice.outside_sets.count() <= choice.singles {
            *free = None;
            // Every value lies in some wanted set, but in which is a choice.
            let doubt = index.doubt(given.term);
            index.add_rule((given.term, Fact::holds(doubt)));
        }
    }

    fn give(&mut self, index: &mut Index, property: RoleId, values: Values) -> Term {
        let (given, new) = self.filler(index, property, values, true);
        if new && let Values::Single(_) = self.table[given.entry] {
            self.given_singles.push(given);
            for &wanted in &self.wanted_sets {
                self.compare_single(index, given, wanted);
            }
        } else if new {
            let outside_sets =
                if let Values::Set(set) = &self.table[given.entry] { (**set).clone() } else { ValueSet::empty() };
            self.given_sets.push((given, Some(Choice { outside_sets, singles: 0 })));
            for wanted in [&self.wanted_singles[..], &self.wanted_sets].concat() {
                self.compare_set(index, self.given_sets.len() - 1, wanted);
            }
        }
        given.term
    }

    fn want(&mut self, index: &mut Index, property: RoleId, values: Values) -> Term {
        let (wanted, new) = self.filler(index, property, values, false);
        if new {
            for at in 0..self.given_sets.len() {
                self.compare_set(index, at, wanted);
            }
            if let Values::Single(_) = self.table[wanted.entry] {
                self.wanted_singles.push(wanted);
            } else {
                self.wanted_sets.push(wanted);
                for &given in &self.given_singles {
                    self.compare_single(index, given, wanted);
                }
            }
        }
        wanted.term
    }
}

impl Translator<'_> {
    /// None for a restriction that is not existential, or whose values are unknown.
    pub fn negative_data(&mut self, property: Iri, restriction: &DataRestriction) -> Option<Term> {
        let property = self.index.roles.data(property);
        let filler = match Values::of(restriction)? {
            Values::Unknown(_) => return None,
            Values::Set(set) if ValueSet::all().is_subset(&set) => Term::VALUE,
            values => self.values.want(self.index, property, values),
        };
        Some(self.index.exists(property, filler))
    }

    /// False for a restriction that is not existential.
    pub fn positive_data(&mut self, property: Iri, restriction: &DataRestriction, facts: &mut Root) -> bool {
        let property = self.index.roles.data(property);
        let Some(mut values) = Values::of(restriction) else { return false };
        let (mut possible, mut checked) = (true, true);
        for range in self.index.roles.value_ranges(property) {
            match &mut values {
                Values::Single(value) => possible &= range.contains(value),
                Values::Set(set) => **set = set.intersection(range),
                Values::Unknown(_) => checked = false,
            }
        }
        if !possible || matches!(&values, Values::Set(set) if set.is_empty()) {
            facts.push(Fact::holds(Term::BOTTOM));
            return true;
        }
        // A literal of an unknown datatype is some value. A malformed one is not, and an unknown range may have none.
        let is_some_value = matches!(restriction, DataRestriction::HasValue(literal) if ValueSet::of(&DataRange::Datatype(literal.datatype)).is_none());
        checked &= is_some_value || !matches!(values, Values::Unknown(_));
        let is_single = matches!(values, Values::Single(_));
        let term = self.values.give(self.index, property, values);
        if !is_single {
            self.triggers.push(if checked { self.index.doubt(term) } else { term });
        }
        let target = self.graph.context(smallvec![Fact::holds(Term::VALUE), Fact::holds(term)]);
        facts.push(self.graph.link(property, target));
        true
    }
}
