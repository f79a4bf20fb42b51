//! The IRIs that have a meaning in the mapping between OWL and RDF.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::formats::declarations::builtin_kind;
use crate::formats::prefixes::SWRL;
use crate::model::namespace::{OWL, RDF, RDFS};
use crate::model::{Bound, Characteristic, EntityKind, Iri};

macro_rules! words {
    ($($namespace:ident { $($name:ident $local:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Word { $($($name,)*)* }

        static IRIS: LazyLock<Vec<(Iri, Word)>> =
            LazyLock::new(|| vec![$($((Iri::joined($namespace, $local), Word::$name),)*)*]);
    };
}

words! {
    RDF { Type "type" First "first" Rest "rest" Nil "nil" List "List" Property "Property" }
    RDFS {
        SubClassOf "subClassOf" SubPropertyOf "subPropertyOf" Domain "domain" Range "range" Datatype "Datatype"
        RdfsClass "Class"
    }
    OWL {
        Ontology "Ontology" Imports "imports" VersionIri "versionIRI"
        Class "Class" ObjectProperty "ObjectProperty" DatatypeProperty "DatatypeProperty"
        AnnotationProperty "AnnotationProperty" NamedIndividual "NamedIndividual" OntologyProperty "OntologyProperty"
        DeprecatedClass "DeprecatedClass" DeprecatedProperty "DeprecatedProperty" DataRange "DataRange"

        Restriction "Restriction" OnProperty "onProperty" OnClass "onClass" OnDataRange "onDataRange"
        SomeValuesFrom "someValuesFrom" AllValuesFrom "allValuesFrom" HasValue "hasValue" HasSelf "hasSelf"
        MinCardinality "minCardinality" MaxCardinality "maxCardinality" Cardinality "cardinality"
        MinQualified "minQualifiedCardinality" MaxQualified "maxQualifiedCardinality" Qualified "qualifiedCardinality"
        IntersectionOf "intersectionOf" UnionOf "unionOf" ComplementOf "complementOf" OneOf "oneOf"
        DatatypeComplementOf "datatypeComplementOf" OnDatatype "onDatatype" WithRestrictions "withRestrictions"
        OnProperties "onProperties"

        EquivalentClass "equivalentClass" DisjointWith "disjointWith" DisjointUnionOf "disjointUnionOf" HasKey "hasKey"
        EquivalentProperty "equivalentProperty" PropertyDisjointWith "propertyDisjointWith" InverseOf "inverseOf"
        PropertyChainAxiom "propertyChainAxiom" SameAs "sameAs" DifferentFrom "differentFrom"
        Transitive "TransitiveProperty" Reflexive "ReflexiveProperty" Irreflexive "IrreflexiveProperty"
        Symmetric "SymmetricProperty" Asymmetric "AsymmetricProperty" Functional "FunctionalProperty"
        InverseFunctional "InverseFunctionalProperty"

        AllDisjointClasses "AllDisjointClasses" AllDisjointProperties "AllDisjointProperties"
        AllDifferent "AllDifferent" Members "members" DistinctMembers "distinctMembers"
        NegativePropertyAssertion "NegativePropertyAssertion" SourceIndividual "sourceIndividual"
        AssertionProperty "assertionProperty" TargetIndividual "targetIndividual" TargetValue "targetValue"
        Axiom "Axiom" Annotation "Annotation" AnnotatedSource "annotatedSource" AnnotatedProperty "annotatedProperty"
        AnnotatedTarget "annotatedTarget"
    }
    SWRL {
        Imp "Imp" Body "body" Head "head" AtomList "AtomList" Variable "Variable" BuiltinType "Builtin"
        ClassAtom "ClassAtom" DataRangeAtom "DataRangeAtom" RoleAtom "IndividualPropertyAtom"
        DataPropertyAtom "DatavaluedPropertyAtom" BuiltinAtom "BuiltinAtom" SameAtom "SameIndividualAtom"
        DifferentAtom "DifferentIndividualsAtom" ClassPredicate "classPredicate" PropertyPredicate "propertyPredicate"
        RangePredicate "dataRange" Builtin "builtin" Argument1 "argument1" Argument2 "argument2" Arguments "arguments"
    }
}

/// The namespaces of the drafts of OWL 2, which Swoop and early versions of Protégé 4 wrote.
const DRAFTS: [&str; 2] = ["http://www.w3.org/2006/12/owl11#", "http://www.w3.org/2006/12/owl2#"];

/// The names in those drafts that OWL 2 changed.
const RENAMED: [(&str, Word); 12] = [
    ("disjointObjectProperties", Word::PropertyDisjointWith),
    ("disjointDataProperties", Word::PropertyDisjointWith),
    ("equivalentObjectProperty", Word::EquivalentProperty),
    ("equivalentDataProperty", Word::EquivalentProperty),
    ("subObjectPropertyOf", Word::SubPropertyOf),
    ("subDataPropertyOf", Word::SubPropertyOf),
    ("objectPropertyDomain", Word::Domain),
    ("dataPropertyDomain", Word::Domain),
    ("objectPropertyRange", Word::Range),
    ("dataPropertyRange", Word::Range),
    ("dataComplementOf", Word::DatatypeComplementOf),
    ("DataProperty", Word::DatatypeProperty),
];

static WORDS: LazyLock<FxHashMap<Iri, Word>> = LazyLock::new(|| {
    let of_owl = IRIS.iter().filter_map(|&(iri, word)| Some((iri.as_str().strip_prefix(OWL)?, word)));
    let drafts = of_owl.chain(RENAMED).flat_map(|(name, word)| DRAFTS.map(|draft| (Iri::joined(draft, name), word)));
    let renamed = RENAMED.map(|(name, word)| (Iri::joined(OWL, name), word));
    IRIS.iter().copied().chain(drafts).chain(renamed).collect()
});

/// Whether a name looks like a part of OWL, RDF or RDFS, but is none: it is misspelt, or from a forerunner.
pub fn is_unknown_word(iri: Iri) -> bool {
    const DAML: &str = "http://www.daml.org/2001/03/daml+oil#";
    // These are RDF's own, and mean nothing to OWL.
    const INERT: &str = "value subject predicate object Statement Bag Seq Alt member Container Resource";
    let mut namespaces = [OWL, RDF, RDFS, DAML].into_iter().chain(DRAFTS);
    namespaces.find_map(|namespace| iri.as_str().strip_prefix(namespace)).is_some_and(|name| {
        builtin_kind(iri).is_none()
            && Word::of(iri).is_none()
            && !name.starts_with('_')
            && !INERT.split(' ').any(|inert| inert == name)
    })
}

impl Word {
    pub fn of(iri: Iri) -> Option<Word> {
        WORDS.get(&iri).copied()
    }

    pub fn iri(self) -> Iri {
        IRIS[self as usize].0
    }

    /// Whether it only describes a list, an expression or the target of an annotation, and so states nothing by itself.
    pub fn is_descriptive(self) -> bool {
        use Word::*;
        matches!(self, First | Rest | AnnotatedSource | AnnotatedProperty | AnnotatedTarget | InverseOf)
            || (OnProperty..=OnProperties).contains(&self)
            || (ClassAtom..=Arguments).contains(&self)
    }

    /// Whether, as a type, it only says what sort of list or expression a node is.
    pub fn is_sort(self) -> bool {
        use Word::*;
        matches!(
            self,
            Class | RdfsClass | Restriction | List | AtomList | Datatype | DataRange | ObjectProperty | NamedIndividual
        )
    }

    /// The type of a node that stands for a whole axiom or annotation.
    pub fn is_statement_type(self) -> bool {
        use Word::*;
        matches!(
            self,
            Axiom
                | Annotation
                | AllDisjointClasses
                | AllDisjointProperties
                | AllDifferent
                | NegativePropertyAssertion
                | Imp
        )
    }
}

/// The first of each kind is the one that is written.
pub const DECLARATIONS: [(Word, EntityKind); 8] = [
    (Word::Class, EntityKind::Class),
    (Word::ObjectProperty, EntityKind::Role),
    (Word::DatatypeProperty, EntityKind::DataProperty),
    (Word::AnnotationProperty, EntityKind::AnnotationProperty),
    (Word::NamedIndividual, EntityKind::Individual),
    (Word::Datatype, EntityKind::Datatype),
    (Word::RdfsClass, EntityKind::Class),
    (Word::OntologyProperty, EntityKind::AnnotationProperty),
];

pub const CHARACTERISTICS: [(Word, Characteristic); 7] = [
    (Word::Transitive, Characteristic::Transitive),
    (Word::Reflexive, Characteristic::Reflexive),
    (Word::Irreflexive, Characteristic::Irreflexive),
    (Word::Symmetric, Characteristic::Symmetric),
    (Word::Asymmetric, Characteristic::Asymmetric),
    (Word::Functional, Characteristic::Functional),
    (Word::InverseFunctional, Characteristic::InverseFunctional),
];

/// With each bound, whether the restriction is qualified.
pub const COUNTS: [(Word, (Bound, bool)); 6] = [
    (Word::MinCardinality, (Bound::Min, false)),
    (Word::MaxCardinality, (Bound::Max, false)),
    (Word::Cardinality, (Bound::Exactly, false)),
    (Word::MinQualified, (Bound::Min, true)),
    (Word::MaxQualified, (Bound::Max, true)),
    (Word::Qualified, (Bound::Exactly, true)),
];
