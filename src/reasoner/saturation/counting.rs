//! N-ary restrictions: subsumption by matching, and the contexts where matching may not be all there is.
//!
//! The rule is the local monomorphism of Karabaev, "Reasoning in the Description Logic EL Extended with an n-ary
//! Existential Quantifier", theorems 2 and 8. A restriction on a right side is a *supply* of distinct successors, and
//! one on a left side a *demand*, as in the matching problem that compares them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{Context, Fact, Kind, RoleId, Term};
use super::graph::Graph;
use super::index::{Index, Shape};
use crate::reasoner::matching::{maximum_matching, tally};

/// With more restrictions than this in a context, it is cheaper to doubt than to compare them pairwise.
const COMPARABLE: usize = 64;

#[derive(Default)]
pub struct Counting {
    /// For each filler on a left side: the restrictions that it stands in, and its place there.
    wanted_in: FxHashMap<Term, Vec<(Term, u32)>>,
    /// For each filler on a right side: the restrictions that it stands in.
    supplied_in: FxHashMap<Context, Vec<Term>>,
    /// The roles of the restrictions on left sides.
    counted: FxHashSet<RoleId>,
    /// A chain gives a role successors that no restriction lists. For each `∃r1.….∃rn.Dj` that leads to one: the
    /// restrictions that would count it, each with all its `∃s.Dj`.
    composite: FxHashMap<Term, Vec<(Term, Vec<Term>)>>,
    /// What each restriction on a right side is known to imply.
    implied: FxHashMap<Term, Vec<Fact>>,
    unmatched: Vec<Term>,
    /// For each new restriction on a left side: terms, of which a context that it bears on holds all.
    pub wanted: Vec<Vec<Term>>,
}

/// The successors that one fact gives a context.
struct Restriction {
    role: RoleId,
    fillers: Vec<(Context, u64)>,
}

impl Counting {
    pub fn demand(&mut self, index: &mut Index, role: RoleId, fillers: &[(Term, u64)]) -> Term {
        let fillers = tally(fillers.iter().copied()).into_boxed_slice();
        let (term, new) = index.intern(Shape::Demand(role, fillers.clone()));
        if new && !fillers.is_empty() {
            self.counted.insert(role);
            for (place, (filler, _)) in fillers.iter().enumerate() {
                self.wanted_in.entry(*filler).or_default().push((term, place as u32));
                let counts_predecessor = index.intern(Shape::CountsPredecessor(term)).0;
                index.pass_down(*filler, role, counts_predecessor);
            }
            self.wanted.push(fillers.iter().map(|&(filler, _)| filler).collect());
            if !index.roles.is_simple(role) {
                let parts: Vec<Term> = fillers.iter().map(|&(filler, _)| index.exists(role, filler)).collect();
                let chains = index.roles.chains().iter().filter(|chain| index.roles.is_sub(chain.implied, role));
                for links in chains.map(|chain| chain.links.clone()).collect::<Vec<_>>() {
                    for &(filler, _) in &fillers {
                        let path = index.path(&links, filler);
                        self.composite.entry(path).or_default().push((term, parts.clone()));
                    }
                }
                self.wanted.push(parts);
            }
        }
        term
    }

    pub fn supply(&mut self, index: &mut Index, graph: &mut Graph, role: RoleId, fillers: &[(Context, u64)]) -> Term {
        let fillers = tally(fillers.iter().copied()).into_boxed_slice();
        let (term, new) = index.intern(Shape::Supply(role, fillers.clone()));
        if new {
            self.unmatched.push(term);
            for &(filler, _) in &fillers {
                index.add_rule((term, graph.link(role, filler)));
                self.supplied_in.entry(filler).or_default().push(term);
            }
        }
        term
    }

    pub fn is_unused(&self) -> bool {
        self.counted.is_empty() && self.supplied_in.is_empty()
    }

    fn supplies_with(&self, fillers: &[Context]) -> Vec<Term> {
        if self.supplied_in.is_empty() {
            return Vec::new();
        }
        fillers.iter().filter_map(|filler| self.supplied_in.get(filler)).flatten().copied().collect()
    }

    /// Takes back the matchings whose fillers lost facts.
    pub fn retract(&mut self, index: &mut Index, shrunk: &[Context]) {
        for supply in self.supplies_with(shrunk) {
            for fact in self.implied.remove(&supply).into_iter().flatten() {
                index.remove_rule((supply, fact));
            }
        }
    }

    /// Matching, for the supplies that are new or whose fillers changed.
    ///
    /// ```text
    /// C ⊑ ∃r.(C1, …, Cn)    r ⊑* s    each Dj has its own Ci ⊑ Dj
    /// ───────────────────────────────────────────────────────────
    ///                    C ⊑ ∃s.(D1, …, Dm)
    /// ```
    pub fn apply_matching(&mut self, index: &mut Index, graph: &Graph, changed: &[Context]) {
        let mut supplies = self.supplies_with(changed);
        supplies.append(&mut self.unmatched);
        supplies.sort_unstable();
        supplies.dedup();
        for supply in supplies {
            let Shape::Supply(role, fillers) = index.shape(supply) else { continue };
            let known: FxHashSet<Fact> = self.implied.get(&supply).into_iter().flatten().copied().collect();
            let units: Vec<_> = fillers.iter().map(|&(filler, count)| (*role, filler, count)).collect();
            let mut found = self.satisfied(index, graph, &units, |demand| known.contains(&Fact::holds(demand)));
            // Two distinct successors cannot both be one individual, which no rule here knows.
            if fillers.iter().any(|&(filler, _)| graph.marks(filler).has(Term::NAMED)) {
                found.push(index.doubt(supply));
            }
            for fact in found.into_iter().map(Fact::holds).filter(|fact| !known.contains(fact)) {
                index.add_derived_rule((supply, fact));
                self.implied.entry(supply).or_default().push(fact);
            }
        }
    }

    /// The restrictions on left sides that these distinct successors satisfy. The table is filled from their subsumers.
    fn satisfied(
        &self,
        index: &Index,
        graph: &Graph,
        units: &[(RoleId, Context, u64)],
        skip: impl Fn(Term) -> bool,
    ) -> Vec<Term> {
        let mut tables: FxHashMap<Term, Vec<Vec<u32>>> = FxHashMap::default();
        let total: u64 = units.iter().map(|unit| unit.2).sum();
        for (unit, &(role, filler, _)) in units.iter().enumerate() {
            let uses = graph.facts(filler).iter().filter_map(|fact| self.wanted_in.get(&fact.term()?));
            for &(demand, place) in uses.flatten() {
                if let Shape::Demand(wanted, fillers) = index.shape(demand)
                    && fillers.len() as u64 <= total
                    && index.roles.is_sub(role, *wanted)
                    && !skip(demand)
                {
                    tables.entry(demand).or_insert_with(|| vec![Vec::new(); fillers.len()])[place as usize]
                        .push(unit as u32);
                }
            }
        }
        let supplies: Vec<u64> = units.iter().map(|unit| unit.2).collect();
        tables.retain(|&demand, fits| {
            let Shape::Demand(_, fillers) = index.shape(demand) else { return false };
            let demands: Vec<u64> = fillers.iter().map(|filler| filler.1).collect();
            fits.iter().all(|fits| !fits.is_empty()) && maximum_matching(&supplies, &demands, fits).starved.is_empty()
        });
        tables.into_keys().collect()
    }

    fn is_counted(&self, index: &Index, role: RoleId) -> bool {
        index.roles.supers(role).iter().any(|sup| self.counted.contains(sup))
    }

    /// The contexts whose [`Counting::doubts`] may have changed with these.
    pub fn affected_by(&self, index: &Index, graph: &Graph, changed: &[Context]) -> FxHashSet<Context> {
        if self.counted.is_empty() {
            return FxHashSet::default();
        }
        let predecessors = |&context: &Context| graph.predecessors(context, |role| self.is_counted(index, role));
        changed.iter().flat_map(predecessors).chain(changed.iter().copied()).collect()
    }

    /// The restrictions that hold of a context in the canonical model, where successors of separate restrictions are
    /// distinct, but that were not derived. Whether they follow is a matter of cases.
    pub fn doubts(&self, index: &Index, graph: &Graph, context: Context) -> Vec<Term> {
        let is_derived = |term: Term| graph.holds(context, term);
        if self.counted.is_empty() {
            return Vec::new();
        }
        let restrictions = self.restrictions(index, graph, context);
        let units: Vec<_> = restrictions
            .iter()
            .flat_map(|r| r.fillers.iter().map(|&(filler, count)| (r.role, filler, count)))
            .collect();
        let mut doubts = Vec::new();
        if restrictions.len() > 1 || units.iter().any(|unit| unit.2 > 1 && graph.network.is_extended(unit.1)) {
            doubts = self.satisfied(index, graph, &units, |_| false);
        }
        if index.automata.is_on() {
            let terms = graph.facts(context).iter().filter_map(|fact| fact.term());
            doubts.extend(terms.filter_map(|term| reached_with_predecessor(index, graph, context, term, &units)));
        }
        if !self.composite.is_empty() {
            let candidates = graph.facts(context).iter().filter_map(|fact| self.composite.get(&fact.term()?)).flatten();
            doubts.extend(candidates.filter(|(_, parts)| parts.iter().all(|&part| is_derived(part))).map(|c| c.0));
        }
        doubts.retain(|&demand| !is_derived(demand));
        doubts.sort_unstable();
        doubts.dedup();
        doubts
    }

    /// A context's restrictions on counted roles, without those that another implies.
    fn restrictions(&self, index: &Index, graph: &Graph, context: Context) -> Vec<Restriction> {
        let mut all = Vec::new();
        for term in graph.facts(context).iter().filter_map(|fact| fact.term()).filter(|_| !self.supplied_in.is_empty())
        {
            if let Shape::Supply(role, fillers) = index.shape(term)
                && self.is_counted(index, *role)
            {
                all.push(Restriction { role: *role, fillers: fillers.to_vec() });
            }
        }
        let listed: FxHashSet<_> = all.iter().flat_map(|r| r.fillers.iter().map(|filler| (r.role, filler.0))).collect();
        // An edge to the context itself may be a real loop, which no other successor can stand in for.
        let has_loop =
            |role: RoleId| index.find(&Shape::HasSelf(role.forward())).is_some_and(|term| graph.holds(context, term));
        let (mut loops, supplies) = (Vec::new(), all.len());
        for edge in graph.edges(context).filter(|edge| self.is_counted(index, edge.role)) {
            let single = || Restriction { role: edge.role, fillers: vec![(edge.target, 1)] };
            if edge.target == context && has_loop(edge.role) {
                loops.push(single());
            } else if edge.is_extended {
                // It stands for as many successors as the filler that it extends.
                let same_role = all[..supplies].iter().filter(|supply| supply.role == edge.role);
                let extended = same_role.flat_map(|it| &it.fillers).filter(|it| graph.implies(edge.target, it.0));
                let count = extended.map(|filler| filler.1).sum::<u64>().max(1);
                all.push(Restriction { role: edge.role, fillers: vec![(edge.target, count)] });
            } else if !listed.contains(&(edge.role, edge.target)) {
                all.push(single());
            }
        }
        if all.len() <= COMPARABLE {
            for at in (0..all.len()).rev() {
                let weak = all.swap_remove(at);
                if !all.iter().chain(&loops).any(|strong| implies(index, graph, strong, &weak)) {
                    all.push(weak);
                }
            }
        }
        all.append(&mut loops);
        all
    }
}

/// The demand that a term says the predecessor counts for, if the successors may make up the rest. An individual can
/// have any number of predecessors.
fn reached_with_predecessor(
    index: &Index,
    graph: &Graph,
    context: Context,
    term: Term,
    units: &[(RoleId, Context, u64)],
) -> Option<Term> {
    let Shape::CountsPredecessor(demand) = *index.shape(term) else { return None };
    let Shape::Demand(role, fillers) = index.shape(demand) else { return None };
    let fits = |unit: &&(RoleId, Context, u64)| {
        index.roles.is_sub(unit.0, *role) && fillers.iter().any(|filler| graph.holds(unit.1, filler.0))
    };
    // `∃s.D` needs no successor of its own where the predecessor is an `s`-neighbour in `D`.
    let is_predecessor = |&&(own, successor, count): &&(RoleId, Context, u64)| {
        let is_implied = |fact: &Fact| match fact.kind() {
            Kind::Told(term) => term == Term::TOP || matches!(**fillers, [(filler, _)] if filler == term),
            Kind::Holds(term) => term.is_marker() || index.shape(term).comes_from_link(),
            Kind::Link(_) | Kind::Loop(_) => false,
        };
        count == 1 && index.roles.is_sub(*role, own) && graph.network.root(successor).iter().all(is_implied)
    };
    let successors = units.iter().filter(fits).map(|unit| unit.2).sum::<u64>();
    let neighbours = successors + u64::from(!units.iter().filter(fits).any(|unit| is_predecessor(&unit)));
    (graph.marks(context).has(Term::NAMED) || neighbours >= fillers.iter().map(|filler| filler.1).sum())
        .then_some(demand)
}

fn implies(index: &Index, graph: &Graph, strong: &Restriction, weak: &Restriction) -> bool {
    if !index.roles.is_sub(strong.role, weak.role) || strong.fillers.len() * weak.fillers.len() > COMPARABLE.pow(3) {
        return false;
    }
    let fitting =
        |wanted| (0..).zip(&strong.fillers).filter(|(_, own)| graph.implies(own.0, wanted)).map(|(at, _)| at).collect();
    let fits: Vec<Vec<u32>> = weak.fillers.iter().map(|filler| fitting(filler.0)).collect();
    let counts = |restriction: &Restriction| restriction.fillers.iter().map(|filler| filler.1).collect::<Vec<_>>();
    fits.iter().all(|fits| !fits.is_empty())
        && maximum_matching(&counts(strong), &counts(weak), &fits).starved.is_empty()
}
