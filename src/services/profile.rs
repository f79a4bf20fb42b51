//! The fragments that `profile` holds a file to.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::structure::{Place, expansion};
use crate::model::{
    Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, EntityKind, Iri, Literal, Profile, Role,
    namespace,
};
use crate::reasoner::roles::{RoleId, Roles};

/// How an axiom leaves a fragment.
#[derive(Debug, PartialEq, Eq)]
pub struct Violation {
    /// The construct, as a noun phrase.
    pub what: String,
    /// None where it is the axiom's own form.
    pub place: Option<Place>,
}

/// The first construct of an axiom that a profile does not have. Declarations and annotations are in every profile.
///
/// What depends on other axioms is not seen here: see [`Ranges`] and [`super::structure`].
pub fn violation(axiom: &Arc<Axiom>, profile: Profile) -> Option<Violation> {
    if !axiom.is_logical() {
        return None;
    }
    if let Err(what) = form(axiom, profile) {
        return Some(Violation { what, place: None });
    }
    // Only ELI tells the two sides apart, and it has no operator that swaps them.
    let mut is_right_only = matches!(**axiom, Axiom::Domain(..) | Axiom::Range(..) | Axiom::ClassAssertion(..));
    let right = if let Axiom::SubClass(_, right) = &**axiom { Some(right) } else { None };
    let mut what = None;
    let place = Place::find(axiom, |concept| {
        is_right_only |= right.is_some_and(|right| std::ptr::eq(right, concept));
        what = construct(concept, is_right_only, profile).err();
        what.is_some()
    });
    Some(Violation { what: what?, place })
}

/// The first part of a `gfp` body that is not built from `⊤`, `⊓`, `∃` and names.
pub fn gfp_violation(axiom: &Arc<Axiom>) -> Option<Violation> {
    let Axiom::Gfp(..) = **axiom else { return None };
    let place = Place::find(axiom, |concept| match concept {
        Concept::Exists(role, _) => role.is_inverse(),
        _ => !matches!(concept, Concept::Top | Concept::Class(_) | Concept::And(_)),
    })?;
    let what = if let Concept::Exists(..) = place.concept() { INVERSE } else { noun(place.concept()) };
    Some(Violation { what: what.to_owned(), place: Some(place) })
}

/// The error names what is not allowed.
type Allowed = Result<(), String>;

const INVERSE: &str = "an inverse role";

fn allow(is_allowed: bool, what: &str) -> Allowed {
    if is_allowed { Ok(()) } else { Err(what.to_owned()) }
}

fn is_owl_el(profile: Profile) -> bool {
    matches!(profile, Profile::El | Profile::Hybrid)
}

fn roles(roles: &[Role], profile: Profile) -> Allowed {
    allow(profile == Profile::Eli || roles.iter().all(|role| !role.is_inverse()), INVERSE)?;
    let is_universal = |role: &Role| role.name() == Iri::TOP_ROLE;
    allow(is_owl_el(profile) || !roles.iter().any(is_universal), "the universal role")
}

fn form(axiom: &Axiom, profile: Profile) -> Allowed {
    use Characteristic::{Reflexive, Symmetric, Transitive};
    let (el, eli, alc) = (is_owl_el(profile), profile == Profile::Eli, profile == Profile::Alc);
    let (general, assertions) = (el || eli || alc, profile != Profile::Restricted);
    let mut is_anonymous = false;
    axiom.each_entity(&mut |entity| is_anonymous |= entity.kind == EntityKind::Individual && entity.iri.is_anonymous());
    allow(!(el && is_anonymous), "an anonymous individual")?;
    match axiom {
        Axiom::SubClass(..) => {
            allow(general || expansion(axiom).is_some(), "an inclusion whose left side is not a name")
        }
        Axiom::EquivalentClasses(_) => {
            allow(general || matches!(expansion(axiom), Some((_, [_]))), "an equivalence other than `Name ≡ C`")
        }
        Axiom::Gfp(..) => allow(profile == Profile::Hybrid, "a `gfp` definition"),
        Axiom::DisjointClasses(_) => allow(general, "disjointness"),
        Axiom::DisjointUnion(..) => allow(alc, "a disjoint union"),
        Axiom::SubRole(r, s) => allow(el || eli, "a role inclusion").and(roles(&[*r, *s], profile)),
        Axiom::EquivalentRoles(all) => allow(el || eli, "a role equivalence").and(roles(all, profile)),
        Axiom::Chain(chain, implied) => {
            allow(el || eli && **chain == [*implied; 2], "a role chain")?;
            roles(chain, profile).and(roles(&[*implied], profile))
        }
        Axiom::DisjointRoles(_) => allow(false, "disjointness of roles"),
        Axiom::InverseRoles(..) => allow(eli, INVERSE),
        Axiom::Characteristic(role, kind) => {
            let is_allowed =
                el && matches!(kind, Transitive | Reflexive) || eli && matches!(kind, Transitive | Symmetric);
            allow(is_allowed, characteristic(*kind)).and(roles(&[*role], profile))
        }
        Axiom::Domain(role, _) => allow(general, "a domain").and(roles(&[*role], profile)),
        Axiom::Range(role, _) => allow(general, "a range").and(roles(&[*role], profile)),
        Axiom::SubDataProperty(..)
        | Axiom::EquivalentDataProperties(_)
        | Axiom::FunctionalDataProperty(_)
        | Axiom::DataDomain(..) => allow(el, "a data property"),
        Axiom::DisjointDataProperties(_) => allow(false, "disjointness of data properties"),
        Axiom::DataRange(_, range) | Axiom::DatatypeDefinition(_, range) => {
            allow(el, "a datatype").and(el_range(range))
        }
        Axiom::HasKey(_, all, _) => allow(el, "a key").and(roles(all, profile)),
        Axiom::ClassAssertion(..) | Axiom::SameIndividuals(_) | Axiom::DifferentIndividuals(_) => {
            allow(assertions, "an assertion")
        }
        Axiom::RoleAssertion(role, ..) => allow(assertions, "an assertion").and(roles(&[*role], profile)),
        Axiom::NegativeRoleAssertion(role, ..) => allow(el, "a negative assertion").and(roles(&[*role], profile)),
        Axiom::DataAssertion(.., value) | Axiom::NegativeDataAssertion(.., value) => {
            allow(el, "a data property").and(el_literal(value))
        }
        Axiom::Rule(_) => allow(false, "a rule"),
        Axiom::Declaration(_)
        | Axiom::AnnotationAssertion { .. }
        | Axiom::SubAnnotationProperty(..)
        | Axiom::AnnotationDomain(..)
        | Axiom::AnnotationRange(..) => Ok(()),
    }
}

fn characteristic(kind: Characteristic) -> &'static str {
    match kind {
        Characteristic::Transitive => "a transitive role",
        Characteristic::Reflexive => "a reflexive role",
        Characteristic::Irreflexive => "an irreflexive role",
        Characteristic::Symmetric => "a symmetric role",
        Characteristic::Asymmetric => "an asymmetric role",
        Characteristic::Functional => "a functional role",
        Characteristic::InverseFunctional => "an inverse-functional role",
    }
}

fn noun(concept: &Concept) -> &'static str {
    match concept {
        Concept::Top => "`⊤`",
        Concept::Bottom => "`⊥`",
        Concept::Class(_) => "a class",
        Concept::And(_) => "a conjunction",
        Concept::Or(_) => "a union",
        Concept::Not(_) => "a negation",
        Concept::Exists(..) => "an existential restriction",
        Concept::Nary(..) => "an n-ary restriction",
        Concept::Forall(..) => "a universal restriction",
        Concept::Count(..) => "a number restriction",
        Concept::OneOf(all) if all.len() > 1 => "a set of several individuals",
        Concept::OneOf(_) | Concept::HasValue(..) => "an individual in a concept",
        Concept::HasSelf(_) => "a `Self` restriction",
        Concept::Data(..) => "a data restriction",
    }
}

/// The outermost constructor only.
fn construct(concept: &Concept, is_right_only: bool, profile: Profile) -> Allowed {
    use Profile::{Alc, Eli, FlMinus, Restricted};
    let el = is_owl_el(profile);
    match (concept, profile) {
        (Concept::Not(inner), FlMinus) => allow(inner.as_class().is_some(), "a negation of more than a name"),
        (Concept::Exists(_, filler) | Concept::Count(.., filler), FlMinus) => {
            allow(**filler == Concept::Top, &format!("{} with a filler other than `⊤`", noun(concept)))
        }
        (Concept::Forall(..), Eli) => allow(is_right_only, "a universal restriction other than on the right of `⊑`"),
        (Concept::Data(_, restriction), _) if el => match &**restriction {
            DataRestriction::Exists(range) => el_range(range),
            DataRestriction::HasValue(value) => el_literal(value),
            DataRestriction::Forall(_) => allow(false, "a universal restriction"),
            DataRestriction::Count(..) => allow(false, "a number restriction"),
        },
        (Concept::Top | Concept::Class(_) | Concept::And(_) | Concept::Exists(..), _)
        | (Concept::Or(_) | Concept::Not(_), Alc)
        | (Concept::Forall(..), Alc | FlMinus)
        | (Concept::Nary(..) | Concept::Count(Bound::Min, ..), Restricted) => Ok(()),
        (Concept::Bottom, _) => allow(profile != Restricted, noun(concept)),
        (Concept::OneOf(all), _) => allow(el && all.len() == 1, noun(concept)),
        _ => allow(el && matches!(concept, Concept::HasValue(..) | Concept::HasSelf(_)), noun(concept)),
    }
    .and(roles(concept.role().as_slice(), profile))
}

/// The XSD datatypes of OWL 2 EL: those whose intersections are empty or infinite.
const EL_DATATYPES: [&str; 14] = [
    "decimal",
    "integer",
    "nonNegativeInteger",
    "string",
    "normalizedString",
    "token",
    "Name",
    "NCName",
    "NMTOKEN",
    "hexBinary",
    "base64Binary",
    "anyURI",
    "dateTime",
    "dateTimeStamp",
];

fn el_datatype(datatype: Iri) -> Allowed {
    let outside = datatype.as_str().strip_prefix(namespace::XSD).filter(|local| !EL_DATATYPES.contains(local));
    outside.map_or(Ok(()), |local| Err(format!("the datatype `xsd:{local}`")))
}

fn el_literal(literal: &Literal) -> Allowed {
    el_datatype(literal.datatype)
}

fn el_range(range: &DataRange) -> Allowed {
    match range {
        DataRange::Datatype(datatype) => el_datatype(*datatype),
        DataRange::And(all) => all.iter().try_for_each(el_range),
        DataRange::OneOf(all) => {
            allow(all.len() == 1, "a set of several literals").and(all.iter().try_for_each(el_literal))
        }
        DataRange::Restricted(..) => allow(false, "a datatype with facets"),
        DataRange::Or(_) => allow(false, "a union"),
        DataRange::Not(_) => allow(false, "a negation"),
    }
}

/// OWL 2 EL's one rule about several axioms: where a chain implies a role, each range that is stated for that role or
/// one above it is also stated for the chain's last role or one above that.
#[derive(Default)]
pub struct Ranges {
    /// The role inclusions, chains and ranges, and how often each is stated.
    axioms: FxHashMap<Arc<Axiom>, usize>,
}

impl Ranges {
    /// Tells whether any of the axioms bears on the rule.
    pub fn update(&mut self, added: &[Arc<Axiom>], removed: &[Arc<Axiom>]) -> bool {
        let bears = |axiom: &&Arc<Axiom>| {
            matches!(***axiom, Axiom::SubRole(..) | Axiom::EquivalentRoles(_) | Axiom::Chain(..) | Axiom::Range(..))
        };
        for axiom in added.iter().filter(bears) {
            *self.axioms.entry(axiom.clone()).or_default() += 1;
        }
        for axiom in removed.iter().filter(bears) {
            *self.axioms.entry(axiom.clone()).or_insert(1) -= 1;
        }
        let is_change = added.iter().chain(removed).any(|axiom| bears(&axiom));
        if is_change {
            self.axioms.retain(|_, count| *count > 0);
        }
        is_change
    }

    /// Each chain with a range that its last role lacks.
    pub fn violations(&self) -> Vec<[Arc<Axiom>; 2]> {
        let mut roles = Roles::of(self.axioms.keys().map(|axiom| &**axiom));
        let mut ranges: FxHashMap<RoleId, Vec<(&Concept, &Arc<Axiom>)>> = FxHashMap::default();
        for axiom in self.axioms.keys() {
            if let Axiom::Range(role, range) = &**axiom
                && *range != Concept::Top
            {
                ranges.entry(roles.object(*role)).or_default().push((range, axiom));
            }
        }
        let mut imposed = |role: Role| {
            let role = roles.object(role);
            roles.supers(role).to_vec().into_iter().filter_map(|sup| ranges.get(&sup)).flatten()
        };
        let mut found = Vec::new();
        for axiom in self.axioms.keys() {
            let Axiom::Chain(chain, implied) = &**axiom else { continue };
            let granted: FxHashSet<&Concept> =
                chain.last().into_iter().flat_map(|&last| imposed(last)).map(|it| it.0).collect();
            let lacking = imposed(*implied).filter(|(range, _)| !granted.contains(range));
            found.extend(lacking.map(|&(_, range)| [axiom.clone(), range.clone()]));
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::read_document;

    fn axioms(text: &str) -> Vec<Arc<Axiom>> {
        let (document, errors) = read_document(text, 0);
        assert_eq!(errors, []);
        document.axioms.into_iter().map(|it| it.axiom).collect()
    }

    #[test]
    fn each_construct_is_in_just_its_profiles() {
        let table = [
            ("class A\n  @label true", "el restricted hybrid eli fl- alc"),
            ("A ≡ B ⊓ ∃r.⊤", "el restricted hybrid eli fl- alc"),
            ("A ⊑ ∃r.B", "el restricted hybrid eli alc"),
            ("A ⊑ ⊥", "el hybrid eli fl- alc"),
            ("A ⊓ B ⊑ C", "el hybrid eli alc"),
            ("A ≡ B ≡ C", "el hybrid eli alc"),
            ("disjoint A, B", "el hybrid eli alc"),
            ("gfp A ≡ ∃r.A", "hybrid"),
            ("A ⊑ ∃r.(B, C)", "restricted"),
            ("A ⊑ ≥2 r.B", "restricted"),
            ("A ⊑ ≤2 r.⊤", "fl-"),
            ("A ⊑ ∃r⁻.B", "eli"),
            ("A ⊑ ∃r.∀s.B", "eli alc"),
            ("A ≡ ∀s.B", "fl- alc"),
            ("∀s.B ⊑ A", "alc"),
            ("A ⊑ ¬B", "fl- alc"),
            ("A ⊑ ¬(B ⊓ C)", "alc"),
            ("A ⊔ B ⊑ C", "alc"),
            ("A ⊑ {a} ⊓ r value b ⊓ ∃r.Self", "el hybrid"),
            ("A ⊑ {a, b}", ""),
            ("A ⊑ d value 5 ⊓ ∃d.xsd:decimal", "el hybrid"),
            ("A ⊑ d value true", ""),
            ("A ⊑ ∃d.xsd:decimal[> 5]", ""),
            ("role r ⊑ s", "el hybrid eli"),
            ("role r transitive", "el hybrid eli"),
            ("role r ∘ s ⊑ t", "el hybrid"),
            ("role r reflexive", "el hybrid"),
            ("role r symmetric", "eli"),
            ("role r inverse-of s", "eli"),
            ("role r functional", ""),
            ("role r range A", "el hybrid eli alc"),
            ("(a, b) ∈ r", "el hybrid eli fl- alc"),
            ("_:a ∈ A", "eli fl- alc"),
            ("owl HasKey(A (r) ())", "el hybrid"),
            ("owl DisjointUnion(A B C)", "alc"),
        ];
        for (text, expected) in table {
            let is_in = |profile: &Profile| axioms(text).iter().all(|axiom| violation(axiom, *profile).is_none());
            let profiles: Vec<_> = Profile::ALL.into_iter().filter(is_in).map(Profile::name).collect();
            assert_eq!(profiles.join(" "), expected, "{text}");
        }
    }

    #[test]
    fn a_chain_needs_the_ranges_of_what_it_implies() {
        let mut ranges = Ranges::default();
        assert!(ranges.update(&axioms("role t ∘ u ⊑ r\nrole r ⊑ s\nrole s range A\nrole t range A"), &[]));
        assert_eq!(format!("{:?}", ranges.violations()), "[[Chain([t, u], r), Range(s, Class(A))]]");
        let mended = axioms("role u ≡ v\nrole v range A");
        assert!(ranges.update(&mended, &[]) && ranges.violations().is_empty());
        assert!(ranges.update(&[], &mended) && ranges.violations().len() == 1);
        assert!(!ranges.update(&axioms("A ⊑ B"), &[]));
    }
}
