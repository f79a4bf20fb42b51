//! Which contexts unravel into a model as they stand, so that their labels are complete.

use super::{Context, ContextId, Link, Saturation};
use crate::reasoner::engines::program::{Fillers, Kind, Sets, Term};
use crate::reasoner::engines::theory::RoleId;

/// A context is no better off than those that it leads to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    SelfContained,
    /// Finished, but it reaches an individual.
    Anchored,
    /// There is a choice to make or elements to merge.
    Open,
}

impl Saturation<'_> {
    /// Whether the label is that of an element in a model, provided that the individuals have one.
    pub fn is_finished(&self, context: ContextId) -> bool {
        self.statuses.get(context.0 as usize).is_some_and(|&status| status != Status::Open)
    }

    /// Whether the label with this fingerprint is that of the root of a tree model.
    pub fn is_self_contained(&self, fingerprint: u128) -> bool {
        self.self_contained.contains(&fingerprint)
    }

    pub(super) fn close(&mut self) {
        let mut sets = Sets::default();
        let limits: Vec<_> = self.contexts.iter().map(|context| self.full_limits(context)).collect();
        let mut sources = vec![Vec::new(); self.contexts.len()];
        let mut statuses = Vec::new();
        for (index, context) in self.contexts.iter().enumerate() {
            let targets = context.links.iter().map(|link| link.target).chain(context.joins.iter().map(|join| join.1));
            targets.for_each(|target| sources[target.0 as usize].push(index));
            let is_open = self.program.is_global
                || limits[index].is_none()
                || self.needs_choice(context, &mut sets)
                || context.links.iter().any(|link| self.needs_merge(context, link, &limits, &mut sets));
            let settled = if context.individual.is_some() { Status::Anchored } else { Status::SelfContained };
            statuses.push(if is_open { Status::Open } else { settled });
        }
        let spread = |statuses: &mut [Status]| {
            let mut pending: Vec<_> = (0..statuses.len()).filter(|&at| statuses[at] != Status::SelfContained).collect();
            while let Some(target) = pending.pop() {
                for &source in &sources[target] {
                    if statuses[source] < statuses[target] {
                        statuses[source] = statuses[target];
                        pending.push(source);
                    }
                }
            }
        };
        spread(&mut statuses);
        let individuals = &mut statuses[..self.program.nominals.len()];
        if self.program.is_entangled() && individuals.contains(&Status::Open) {
            individuals.fill(Status::Open);
            spread(&mut statuses);
        }
        let is_tree = |&(context, &status): &(&Context, _)| status == Status::SelfContained && !context.is_data;
        let trees =
            self.contexts.iter().zip(&statuses).filter(is_tree).filter(|(context, _)| !context.has(Term::BOTTOM));
        let fingerprint = |label: &[Term]| label.iter().fold(0u128, |sum, term| sum.wrapping_add(term.fingerprint()));
        self.self_contained = trees.map(|(context, _)| fingerprint(&context.label)).collect();
        self.statuses = statuses;
    }

    fn needs_choice(&self, context: &Context, sets: &mut Sets) -> bool {
        let program = self.program;
        let is_undecided = |&term: &Term| match program[term].kind {
            Kind::Or(ref cases) => !cases.iter().any(|&case| context.has(case)),
            Kind::Nominal(individual) => context.individual != Some(individual),
            Kind::Somewhere(_) => true,
            _ => false,
        };
        context.label.iter().any(is_undecided)
            || context.is_data && self.values(context, sets) == 0
            || program.keys.iter().any(|key| context.has(key.member))
            || context.joins.iter().any(|&(role, _)| !program.roles().disjoint(role).is_empty())
    }

    fn values(&self, context: &Context, sets: &mut Sets) -> u64 {
        let set = sets.of(self.program, context.label.iter().copied());
        sets.size(set)
    }

    /// The `≤` restrictions that another neighbour could break: for an individual, all, since any number of elements
    /// may point at it. None where one may be broken already.
    fn full_limits(&self, context: &Context) -> Option<Vec<(RoleId, &Fillers)>> {
        let mut full = Vec::new();
        for &term in &context.label {
            let Kind::AtMost(role, ref fillers) = self.program[term].kind else { continue };
            let links = context.links.iter().map(|link| (link.role, link.target, link.count));
            let neighbours = links.chain(context.joins.iter().map(|&(role, other)| (role, other, 1)));
            let counted = neighbours.filter(|&(over, other, _)| self.is_counted(over, self.get(other), role, fillers));
            let allowed = fillers.iter().map(|filler| filler.1).sum::<u64>() - 1;
            let room = allowed.checked_sub(counted.map(|neighbour| neighbour.2).sum())?;
            full.extend((room == 0 || context.individual.is_some()).then_some((role, fillers)));
        }
        Some(full)
    }

    fn is_counted(&self, edge: RoleId, neighbour: &Context, role: RoleId, fillers: &Fillers) -> bool {
        self.program.roles().is_sub(edge, role) && fillers.iter().any(|&(filler, _)| neighbour.has(filler))
    }

    /// Whether the successors of a link may fail to be elements of their own.
    fn needs_merge(
        &self,
        source: &Context,
        link: &Link,
        limits: &[Option<Vec<(RoleId, &Fillers)>>],
        sets: &mut Sets,
    ) -> bool {
        let target = self.get(link.target);
        let room = match target.individual {
            Some(_) => 1,
            None if target.is_data => self.values(target, sets),
            None => u64::MAX,
        };
        let siblings = source.links.iter().map(|link| link.count).sum::<u64>() + source.joins.len() as u64;
        let must_differ = link.is_distinct || !self.program.roles().disjoint(link.role).is_empty();
        let mut full = limits[link.target.0 as usize].iter().flatten();
        must_differ && (room < siblings || target.individual.is_some())
            || full.any(|&(role, fillers)| self.is_counted(link.role.inverse(), source, role, fillers))
    }
}
