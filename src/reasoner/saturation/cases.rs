//! Unions on right sides. Each case of a union is tried in a context of its own, which has the case in its root.
//!
//! What all cases have in common is a consequence: the ⊔-rule below. A *candidate* context instead takes one case as
//! true. Nothing follows from it, but it may turn out to be a model: see `bounds`.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fact::{Context, Fact, Rule, Term};
use super::graph::{Graph, Root};
use super::index::{Index, Shape};

/// A context with more undecided unions is left to the tableau, which needs no context for each case.
const MAX_UNIONS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    /// Makes the case true.
    pub told: Term,
    /// Is derived where the case is true already.
    pub derived: Term,
}

#[derive(Default)]
pub struct Cases {
    /// The contexts whose unions are to be looked at once all other rules are quiet.
    waiting: FxHashSet<Context>,
    /// For the context of a case: those that it is a case of.
    split_from: FxHashMap<Context, SmallVec<[Context; 2]>>,
    /// What was found to hold in all cases of a context.
    lemmas: FxHashMap<Context, Vec<Rule>>,
}

fn unions<'a>(index: &'a Index, graph: &'a Graph, context: Context) -> impl Iterator<Item = (Term, &'a [Case])> {
    let facts = if graph.marks(context).has(Term::HAS_UNION) { graph.facts(context) } else { &[] };
    facts.iter().filter_map(|fact| fact.term()).filter_map(|term| Some((term, index.cases(term)?)))
}

/// The unions of a context of which no case is known to hold.
pub fn undecided<'a>(index: &'a Index, graph: &'a Graph, context: Context) -> impl Iterator<Item = &'a [Case]> {
    let holds = move |case: &Case| graph.holds(context, case.derived) || graph.holds(context, case.told);
    unions(index, graph, context).map(|(_, cases)| cases).filter(move |cases| !cases.iter().any(holds))
}

/// The unions of a context that are not split, and that its model may break.
pub fn doubts<'a>(index: &'a Index, graph: &'a Graph, context: Context) -> impl Iterator<Item = Term> {
    let marks = graph.marks(context);
    let facts = if marks.has(Term::HAS_UNION) { graph.facts(context) } else { &[] };
    let is_satisfied = move |union| index.find(&Shape::Satisfied(union)).is_some_and(|it| graph.holds(context, it));
    let unions =
        facts.iter().filter_map(|fact| fact.term()).filter(|&it| matches!(index.shape(it), Shape::UnsplitUnion(_)));
    unions.filter(move |&union| marks.is_candidate() || !is_satisfied(union))
}

/// The context with some more terms, and whether it is saturated already.
fn case_context(graph: &mut Graph, context: Context, terms: impl IntoIterator<Item = Term>) -> (Context, bool) {
    let is_kept = |fact: &Fact| !Term::CANDIDATES.map(Fact::holds).contains(fact);
    let mut root: Root = graph.network.root(context).iter().copied().filter(is_kept).collect();
    root.extend(terms.into_iter().chain([Term::EXTENDED, Term::CASE]).map(Fact::holds));
    let case = graph.context(root);
    (case, !graph.facts(case).is_empty())
}

impl Cases {
    pub fn note(&mut self, graph: &Graph, changed: &[Context]) {
        for context in changed {
            let marks = graph.marks(*context);
            if marks.has(Term::CASE) {
                self.waiting.extend(self.split_from.get(context).into_iter().flatten());
            } else if marks.has(Term::HAS_UNION) && (marks.is_candidate() || !graph.network.is_extended(*context)) {
                self.waiting.insert(*context);
            }
        }
    }

    /// Takes back the lemmas of the contexts that lost facts, or whose cases did.
    pub fn retract(&mut self, index: &mut Index, shrunk: &[Context]) {
        if self.lemmas.is_empty() {
            return;
        }
        for context in shrunk {
            for owner in self.split_from.get(context).into_iter().flatten().chain([context]) {
                for rule in self.lemmas.remove(owner).into_iter().flatten() {
                    index.remove_rule(rule);
                    self.waiting.insert(*owner);
                }
            }
        }
    }

    /// Splits or decides the unions of the waiting contexts. Those that lack a saturated case go on waiting.
    pub fn advance(&mut self, index: &mut Index, graph: &mut Graph) {
        let mut contexts = Vec::from_iter(std::mem::take(&mut self.waiting));
        contexts.sort_unstable();
        for context in contexts {
            let marks = graph.marks(context);
            // The cases of one individual bear on the others, so they are left to the tableau.
            if marks.has(Term::BOTTOM) || marks.has(Term::NAMED) && !marks.is_candidate() || !index.has_room(graph) {
                continue;
            }
            let is_done =
                if marks.is_candidate() { choose(index, graph, context) } else { self.split(index, graph, context) };
            self.waiting.extend((!is_done).then_some(context));
        }
    }

    /// Says whether all cases were saturated.
    fn split(&mut self, index: &mut Index, graph: &mut Graph, context: Context) -> bool {
        let unions: Vec<Vec<Case>> = undecided(index, graph, context).map(<[Case]>::to_vec).collect();
        // A lemma is a rule, so it needs a premise that stands for the whole root.
        let root: Option<Vec<Term>> = graph.network.root(context).iter().map(|fact| fact.term()).collect();
        let Some(root) = root.filter(|_| unions.len() <= MAX_UNIONS) else { return true };
        let mut is_done = true;
        for cases in unions {
            let mut contexts = Vec::new();
            for case in cases {
                let (own, is_saturated) = case_context(graph, context, [case.told]);
                let owners = self.split_from.entry(own).or_default();
                if !owners.contains(&context) {
                    owners.push(context);
                }
                is_done &= is_saturated;
                contexts.push((case.told, own));
            }
            for fact in apply_or_rule(index, graph, context, contexts) {
                let rule = (index.and(root.clone()), fact);
                if !self.lemmas.get(&context).is_some_and(|lemmas| lemmas.contains(&rule)) {
                    index.add_derived_rule(rule);
                    self.lemmas.entry(context).or_default().push(rule);
                }
            }
        }
        is_done
    }
}

/// The ⊔-rule, for class names `A` and `⊥`. Where only one case is satisfiable, `A` is that case.
///
/// ```text
/// C ⊑ D1 ⊔ … ⊔ Dn    C ⊓ Di ⊑ A for each i
/// ────────────────────────────────────────
///                  C ⊑ A
/// ```
fn apply_or_rule(index: &Index, graph: &Graph, context: Context, mut cases: Vec<(Term, Context)>) -> Vec<Fact> {
    cases.retain(|&(_, case)| !graph.marks(case).has(Term::BOTTOM));
    match cases[..] {
        [] => vec![Fact::holds(Term::BOTTOM)],
        [(only, _)] => vec![Fact::holds(only)],
        [(_, first), ref others @ ..] => {
            let classes = graph.facts(first).iter().filter(|&&fact| index.class_of(fact).is_some());
            let new = classes.filter_map(|fact| fact.term()).filter(|&class| !graph.holds(context, class));
            new.filter(|&class| others.iter().all(|&(_, case)| graph.holds(case, class))).map(Fact::told).collect()
        }
    }
}

/// Gives a candidate a case of one more union, which saturation does not refute beside those that it has.
/// Says whether the contexts that it looked at were saturated.
fn choose(index: &Index, graph: &mut Graph, context: Context) -> bool {
    let (mut chosen, mut open, mut forced) = (Vec::new(), Vec::new(), Vec::new());
    for (union, cases) in unions(index, graph, context) {
        if let Some(case) = cases.iter().find(|case| graph.holds(context, case.told)) {
            chosen.push(case.told);
        } else if let Some(case) = cases.iter().find(|case| graph.holds(context, case.derived)) {
            // It is told all the same: the term may have come from a successor that a later one has replaced.
            forced.push(case.told);
        } else {
            open.push((union, cases.to_vec()));
        }
    }
    if open.len() > MAX_UNIONS {
        forced = vec![Term::OPEN];
    }
    if !forced.is_empty() {
        for term in forced {
            graph.send(context, Fact::holds(term));
        }
        return true;
    }
    let Some((union, mut cases)) = open.into_iter().min_by_key(|&(union, _)| union) else { return true };
    if !graph.marks(context).has(Term::CANDIDATES[0]) {
        cases.reverse();
    }
    cases.sort_by_key(|case| !index.find(&Shape::Prefer(union, case.told)).is_some_and(|it| graph.holds(context, it)));
    for (at, case) in cases.iter().enumerate() {
        if at + 1 < cases.len() {
            match case_context(graph, context, chosen.iter().copied().chain([case.told])) {
                (_, false) => return false,
                (tried, true) if graph.marks(tried).has(Term::BOTTOM) => continue,
                _ => {}
            }
        }
        graph.send(context, Fact::holds(case.told));
        break;
    }
    true
}

impl Index {
    pub fn cases(&self, union: Term) -> Option<&[Case]> {
        if let Shape::Union(cases) = self.shape(union) { Some(cases) } else { None }
    }
}
