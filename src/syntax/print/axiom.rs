//! Axioms: in the language's own statements where it has one, and else as `owl AXIOM`.

use super::concept::has_spelling;
use super::names::escape_opening_word;
use super::{Printer, push_all};
use crate::formats::{Spelling, write_axiom};
use crate::model::{Axiom, Concept, EntityKind, Iri, Literal, Role};
use crate::syntax::SyntaxKind as K;
use crate::syntax::words::{CHARACTERISTICS, DECLARATIONS, word_for};

struct InOwl<'p> {
    printer: &'p Printer<'p>,
    may_be_bare: bool,
}

impl Spelling for InOwl<'_> {
    fn name(&self, out: &mut String, iri: Iri) {
        self.printer.push_name_as(out, iri, self.may_be_bare);
    }

    fn literal(&self, out: &mut String, literal: &Literal) {
        self.printer.push_quoted(out, literal);
    }
}

impl Printer<'_> {
    pub(super) fn push_axiom(&self, out: &mut String, axiom: &Axiom) {
        let mut is_spelled = true;
        axiom.each_concept(&mut |concept| is_spelled &= has_spelling(concept));
        if !is_spelled || self.push_own_statement(out, axiom).is_none() {
            self.push_owl(out, axiom);
        }
    }

    pub(super) fn push_owl(&self, out: &mut String, axiom: &Axiom) {
        out.push_str("owl ");
        // In `HasKey(A (r) ())`, a bare name could be taken for a keyword.
        let spelling = InOwl { printer: self, may_be_bare: !matches!(axiom, Axiom::HasKey(..)) };
        write_axiom(out, &axiom.clone().into(), &spelling);
    }

    /// Appends nothing where there is no such statement.
    fn push_own_statement(&self, out: &mut String, axiom: &Axiom) -> Option<()> {
        let start = out.len();
        let operator = |kind| [" ", self.style.spell(kind), " "];
        let concept = |out: &mut String, concept: &Concept| self.push_concept(out, concept);
        let role = |out: &mut String, role: &Role| self.push_role(out, *role);
        let name = |out: &mut String, name: &Iri| self.push_name(out, *name);
        let about_role = |out: &mut String, subject: &Role, rest: &[&str]| {
            out.push_str("role ");
            role(out, subject);
            out.extend(rest.iter().copied());
        };
        let pair = |out: &mut String, subject: &Iri, object: &dyn Fn(&mut String)| {
            out.push('(');
            name(out, subject);
            out.push_str(", ");
            object(out);
            out.push(')');
            out.extend(operator(K::In));
        };
        match axiom {
            Axiom::Declaration(entity)
                if entity.kind != EntityKind::Class || has_spelling(&Concept::class(entity.iri)) =>
            {
                out.extend([word_for(&DECLARATIONS, entity.kind)?, " "]);
                name(out, &entity.iri);
            }
            Axiom::SubClass(sub, sup) => {
                concept(out, sub);
                escape_opening_word(out, start);
                out.extend(operator(K::SubClassOf));
                concept(out, sup);
            }
            Axiom::EquivalentClasses(all) if all.len() > 1 => {
                push_all(out, all, &operator(K::EquivalentTo), concept);
                escape_opening_word(out, start);
            }
            Axiom::Gfp(defined, body) if !matches!(*defined, Iri::THING | Iri::NOTHING) => {
                out.push_str("gfp ");
                name(out, defined);
                out.extend(operator(K::EquivalentTo));
                concept(out, body);
            }
            Axiom::DisjointClasses(all) if all.len() > 1 => {
                out.push_str("disjoint ");
                push_all(out, all, &[", "], concept);
            }
            Axiom::SubRole(sub, sup) => {
                about_role(out, sub, &operator(K::SubClassOf));
                role(out, sup);
            }
            Axiom::Chain(chain, implied) if chain.len() > 1 => {
                out.push_str("role ");
                push_all(out, chain, &operator(K::Compose), role);
                out.extend(operator(K::SubClassOf));
                role(out, implied);
            }
            Axiom::EquivalentRoles(all) if all.len() > 1 => {
                out.push_str("role ");
                push_all(out, all, &operator(K::EquivalentTo), role);
            }
            Axiom::InverseRoles(first, second) => {
                about_role(out, first, &[" inverse-of "]);
                role(out, second);
            }
            Axiom::Characteristic(subject, characteristic) => {
                about_role(out, subject, &[" ", word_for(&CHARACTERISTICS, *characteristic)?]);
            }
            Axiom::Domain(subject, class) | Axiom::Range(subject, class) => {
                about_role(out, subject, &[if matches!(axiom, Axiom::Domain(..)) { " domain " } else { " range " }]);
                concept(out, class);
            }
            Axiom::ClassAssertion(individual, class) => {
                name(out, individual);
                escape_opening_word(out, start);
                out.extend(operator(K::In));
                concept(out, class);
            }
            Axiom::RoleAssertion(asserted, subject, object) => {
                pair(out, subject, &|out| name(out, object));
                role(out, asserted);
            }
            Axiom::DataAssertion(property, subject, value) => {
                pair(out, subject, &|out| self.push_literal(out, value));
                name(out, property);
            }
            Axiom::SameIndividuals(all) | Axiom::DifferentIndividuals(all) if all.len() > 1 => {
                out.push_str(if matches!(axiom, Axiom::SameIndividuals(_)) { "same " } else { "different " });
                push_all(out, all, &[", "], name);
            }
            _ => return None,
        }
        Some(())
    }
}
