//! Random documents that use every form of the model, with names and texts that are hard to spell.

use fastrand::Rng;

use crate::model::*;

const NAMES: &[&str] = &[
    "urn:el:A",
    "urn:el:part-of",
    "urn:el:A'",
    "urn:el:心臓",
    "urn:el:role",
    "urn:el:class",
    "urn:el:owl",
    "urn:el:expect",
    "urn:el:same",
    "urn:el:and",
    "urn:el:Thing",
    "urn:el:true",
    "urn:el:label",
    "urn:el:o",
    "urn:el:transitive",
    "urn:el:HasKey",
    "urn:el:Annotation",
    "urn:el:length",
    "urn:el:1st",
    "urn:el:-x",
    "urn:el:e\u{301}",
    "urn:el:a.b",
    "urn:el:a b>c\\u0020",
    "urn:el:a’b",
    "urn:el:",
    "http://example.org/other#A",
    "http://example.org/other/A",
    "http://purl.obolibrary.org/obo/GO_0005739",
    "http://purl.obolibrary.org/obo/go#part_of",
    "=2",
    "5",
];

const TEXTS: &[&str] = &[
    "",
    "cell",
    "5",
    "-2.5",
    ".5",
    "1e3",
    "1.",
    "true",
    "a \"b\"\n\r\t\\",
    "a|b\\",
    "# no",
    "“x”",
    "\u{0}\u{2028}\u{feff}",
    "\"\"",
];

pub struct Random(pub Rng);

impl Random {
    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.0.usize(..all.len())]
    }

    fn list<T>(&mut self, least: usize, mut item: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        (0..least + self.pick(&[0, 0, 0, 1, 2])).map(|_| item(self)).collect()
    }

    fn name(&mut self) -> Iri {
        Iri::new(self.pick(NAMES))
    }

    fn individual(&mut self) -> Iri {
        if self.0.u8(..5) == 0 { Iri::anonymous(self.pick(&["b", "1"]), 0) } else { self.name() }
    }

    fn role(&mut self) -> Role {
        let role = Role::named(self.name());
        if self.0.u8(..4) == 0 { role.inverse() } else { role }
    }

    fn datatype(&mut self) -> Iri {
        let own = self.name();
        self.pick(&[own, Iri::STRING, Iri::INTEGER, Iri::DECIMAL, Iri::DOUBLE, Iri::BOOLEAN, Iri::LITERAL])
    }

    fn literal(&mut self) -> Literal {
        let text = self.pick(TEXTS);
        if self.0.u8(..5) == 0 { Literal::tagged(text, "pt-BR") } else { Literal::typed(text, self.datatype()) }
    }

    fn bound(&mut self) -> Bound {
        self.pick(&[Bound::Min, Bound::Max, Bound::Exactly])
    }

    fn facet(&mut self) -> (Iri, Literal) {
        let known = Iri::joined(namespace::XSD, self.pick(&["minInclusive", "maxInclusive", "maxExclusive", "length"]));
        (if self.0.bool() { known } else { self.name() }, self.literal())
    }

    fn range(&mut self, depth: u8) -> DataRange {
        match self.0.u8(..if depth == 0 { 3 } else { 6 }) {
            0 => DataRange::Datatype(self.datatype()),
            1 => DataRange::Restricted(self.datatype(), self.list(1, Self::facet)),
            2 => DataRange::OneOf(self.list(1, Self::literal)),
            3 => DataRange::And(self.list(2, |it| it.range(depth - 1))),
            4 => DataRange::Or(self.list(2, |it| it.range(depth - 1))),
            _ => DataRange::Not(Box::new(self.range(depth - 1))),
        }
    }

    fn concept(&mut self, depth: u8) -> Concept {
        let inner = |it: &mut Self| it.concept(depth - 1);
        match self.0.u8(..if depth == 0 { 8 } else { 16 }) {
            0 => self.pick(&[&Concept::Top, &Concept::Bottom]).clone(),
            1..=3 => Concept::Class(self.name()),
            4 => Concept::OneOf(self.list(1, Self::individual)),
            5 => Concept::HasValue(self.role(), self.individual()),
            6 => Concept::HasSelf(self.role()),
            7 => {
                let restriction = match self.0.u8(..4) {
                    0 => DataRestriction::Exists(self.range(2)),
                    1 => DataRestriction::Forall(self.range(1)),
                    2 => DataRestriction::HasValue(self.literal()),
                    _ => DataRestriction::Count(self.bound(), self.0.u32(..3), self.range(0)),
                };
                Concept::Data(self.name(), Box::new(restriction))
            }
            8 | 9 => Concept::And(self.list(2, inner)),
            10 => Concept::Or(self.list(2, inner)),
            11 => inner(self).negated(),
            12 => Concept::exists(self.role(), inner(self)),
            13 => Concept::forall(self.role(), inner(self)),
            14 => Concept::Nary(self.role(), self.list(2, inner)),
            _ => Concept::Count(self.bound(), self.pick(&[0, 2, u32::MAX]), self.role(), Box::new(inner(self))),
        }
    }

    fn value(&mut self) -> AnnotationValue {
        if self.0.bool() { AnnotationValue::Iri(self.individual()) } else { AnnotationValue::Literal(self.literal()) }
    }

    fn property(&mut self) -> Iri {
        let own = self.name();
        self.pick(&[own, own, Iri::LABEL, Iri::COMMENT])
    }

    fn annotations(&mut self, depth: u8) -> Box<[Annotation]> {
        if depth == 0 {
            return Box::default();
        }
        self.list(0, |it| Annotation {
            property: it.property(),
            value: it.value(),
            annotations: it.annotations(depth - 1),
        })
    }

    fn rule(&mut self) -> Rule {
        let (x, a) = (Term::Variable(self.name()), Term::Individual(self.name()));
        let body = vec![Atom::Class(self.concept(1), x.clone()), Atom::Role(self.role(), x.clone(), a.clone())];
        let value = Term::Literal(self.literal());
        Rule { body, head: vec![Atom::BuiltIn(self.name(), vec![x.clone(), value]), Atom::Same(x, a)] }
    }

    fn axiom(&mut self) -> Axiom {
        use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual};
        let concept = |it: &mut Self| it.concept(3);
        match self.0.u8(..44) {
            0..=4 => {
                let kind =
                    self.pick(&[Class, EntityKind::Role, DataProperty, AnnotationProperty, Individual, Datatype]);
                Axiom::Declaration(kind.entity(self.name()))
            }
            5..=9 => Axiom::SubClass(concept(self), concept(self)),
            10 => Axiom::EquivalentClasses(self.list(2, concept)),
            11 => Axiom::Gfp(self.name(), concept(self)),
            12 => Axiom::DisjointClasses(self.list(2, concept)),
            13 => Axiom::DisjointUnion(self.name(), self.list(2, concept)),
            14 => Axiom::SubRole(self.role(), self.role()),
            15 => Axiom::Chain(self.list(2, Self::role), self.role()),
            16 => Axiom::EquivalentRoles(self.list(2, Self::role)),
            17 => Axiom::DisjointRoles(self.list(2, Self::role)),
            18 => Axiom::InverseRoles(self.role(), self.role()),
            19 => Axiom::Characteristic(self.role(), self.pick(&crate::syntax::CHARACTERISTICS).1),
            20 => Axiom::Domain(self.role(), concept(self)),
            21 => Axiom::Range(self.role(), concept(self)),
            22 => Axiom::SubDataProperty(self.name(), self.name()),
            23 => Axiom::EquivalentDataProperties(self.list(2, Self::name)),
            24 => Axiom::DisjointDataProperties(self.list(2, Self::name)),
            25 => Axiom::FunctionalDataProperty(self.name()),
            26 => Axiom::DataDomain(self.name(), concept(self)),
            27 => Axiom::DataRange(self.name(), self.range(2)),
            28 => Axiom::DatatypeDefinition(self.name(), self.range(2)),
            29 => Axiom::HasKey(Box::new(self.concept(1)), self.list(0, Self::role), self.list(1, Self::name)),
            30 => Axiom::ClassAssertion(self.individual(), concept(self)),
            31 => Axiom::RoleAssertion(self.role(), self.individual(), self.individual()),
            32 => Axiom::NegativeRoleAssertion(self.role(), self.individual(), self.individual()),
            33 => Axiom::DataAssertion(self.name(), self.individual(), self.literal()),
            34 => Axiom::NegativeDataAssertion(self.name(), self.individual(), self.literal()),
            35 => Axiom::SameIndividuals(self.list(2, Self::individual)),
            36 => Axiom::DifferentIndividuals(self.list(2, Self::individual)),
            37 => Axiom::SubAnnotationProperty(self.name(), self.name()),
            38 => Axiom::AnnotationDomain(self.name(), self.name()),
            39 => Axiom::AnnotationRange(self.name(), self.name()),
            40 => Axiom::Rule(Box::new(self.rule())),
            _ => Axiom::AnnotationAssertion {
                property: self.property(),
                subject: self.individual(),
                value: self.value(),
            },
        }
    }

    pub fn annotated(&mut self) -> Annotated {
        Annotated { axiom: self.axiom().into(), annotations: self.annotations(3) }
    }

    pub fn document(&mut self) -> Document {
        let iri = self.0.bool().then(|| self.name());
        let prefix = |it: &mut Self| {
            let name = it.pick(&["", "p", "_", "a.b", "owl", "and", "GO"]);
            (name.to_owned(), it.pick(&["urn:el:", "http://example.org/other#", "urn:el:a "]).to_owned())
        };
        let hinted = Axiom::AnnotationAssertion {
            property: Iri::LABEL,
            subject: Iri::new("http://purl.obolibrary.org/obo/GO_0005739"),
            value: AnnotationValue::Literal(self.literal()),
        };
        Document {
            iri,
            version: iri.filter(|_| self.0.bool()).map(|_| self.name()),
            prefixes: self.list(0, prefix).into(),
            imports: vec![Import::Iri(self.name()), Import::Path(self.pick(TEXTS).to_owned())],
            annotations: self.annotations(2).into(),
            axioms: (0..30).map(|_| self.annotated()).chain([hinted.into()]).collect(),
            tests: self.list(0, |it| (it.pick(&[Expectation::Expect, Expectation::Refute]), it.annotated())).into(),
            profiles: self.list(0, |it| it.pick(&Profile::ALL)).into(),
        }
    }
}
