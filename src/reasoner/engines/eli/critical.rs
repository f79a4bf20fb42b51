//! Critical contexts. What a context needs beyond saturation before it is an element of a model: a choice, or a merge.

use super::{Context, Link, Saturation};
use crate::reasoner::engines::program::{Fillers, Kind, Sets, Term};
use crate::reasoner::engines::theory::RoleId;

type AtMost<'a> = (RoleId, &'a Fillers);

impl Saturation<'_> {
    pub(super) fn needs_choice(&self, context: &Context) -> bool {
        let is_undecided = |&term: &Term| match self.program[term].kind {
            Kind::Or(_) => !self.program.is_satisfied(term, |case| context.has(case)),
            Kind::Nominal(individual) => context.individual != Some(individual),
            Kind::Somewhere(_) => true,
            _ => false,
        };
        context.passed_over.iter().any(is_undecided)
    }

    /// Whether its neighbours may fail to be elements of their own, or to have values.
    pub(super) fn needs_merge(&self, context: &Context, sets: &mut Sets) -> bool {
        let program = self.program;
        self.at_most(&context.passed_over).any(|restriction| self.room(context, restriction).is_none())
            || program.keys.iter().any(|key| context.has(key.member))
            || context.individual.is_some() && !program.rules.is_empty()
            || context.joins.iter().any(|&(role, _)| !program.roles().disjoint(role).is_empty())
            || context.links.iter().any(|link| self.is_tight(context, link, sets))
    }

    /// Whether the target of a link still suits its source when the tableau has added some terms to it.
    pub(super) fn tolerates(&self, source: &Context, link: &Link, added: &[Term]) -> bool {
        let (roles, back) = (self.program.roles(), link.role.inverse());
        let counts = |terms, edge| self.at_most(terms).any(|(role, _)| roles.is_sub(edge, role));
        let matters = |&term: &Term| match self.program[term].kind {
            _ if self.program[term].is_counted && counts(&source.passed_over, link.role) => true,
            Kind::All(role, filler) => roles.is_sub(back, role) && !source.has(filler),
            _ => false,
        };
        !counts(&self.get(link.target).passed_over, back) && !counts(added, back) && !added.iter().any(matters)
    }

    fn at_most(&self, terms: &[Term]) -> impl Iterator<Item = AtMost<'_>> {
        terms.iter().filter_map(|&term| match &self.program[term].kind {
            Kind::AtMost(role, fillers) => Some((*role, fillers)),
            _ => None,
        })
    }

    /// How many more neighbours a limit is sure to allow; none where it may be broken already.
    fn room(&self, context: &Context, restriction: AtMost) -> Option<u64> {
        let links = context.links.iter().map(|link| (link.role, link.target, link.count));
        let neighbours = links.chain(context.joins.iter().map(|&(role, other)| (role, other, 1)));
        let counted = neighbours.filter(|&(role, other, _)| self.is_counted(role, self.get(other), restriction));
        let allowed = restriction.1.iter().map(|filler| filler.1).sum::<u64>() - 1;
        allowed.checked_sub(counted.map(|neighbour| neighbour.2).sum())
    }

    fn is_counted(&self, edge: RoleId, neighbour: &Context, (role, fillers): AtMost) -> bool {
        self.program.roles().is_sub(edge, role) && fillers.iter().any(|&(filler, _)| neighbour.has(filler))
    }

    fn is_tight(&self, source: &Context, link: &Link, sets: &mut Sets) -> bool {
        let target = self.get(link.target);
        let must_differ = link.is_distinct || !self.program.roles().disjoint(link.role).is_empty();
        if target.is_data {
            let wanted = if must_differ { source.links.iter().map(|link| link.count).sum() } else { 1 };
            let values = sets.of(self.program, target.label.iter().copied());
            return sets.size(values) < wanted || self.needs_choice(target);
        }
        // Any number of elements may point at an individual.
        let is_full =
            |restriction| target.individual.is_some() || self.room(target, restriction).is_none_or(|room| room == 0);
        let mut at_most = self.at_most(&target.passed_over);
        must_differ && target.individual.is_some()
            || at_most
                .any(|restriction| self.is_counted(link.role.inverse(), source, restriction) && is_full(restriction))
    }
}
