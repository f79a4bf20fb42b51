//! The names of OWL 2's constructs.

use crate::model::{Bound, Characteristic, EntityKind};

macro_rules! keywords {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Keyword { $($name,)* }

        impl Keyword {
            pub const ALL: &[Keyword] = &[$(Keyword::$name,)*];

            pub fn parse(word: &str) -> Option<Keyword> {
                match word {
                    $(stringify!($name) => Some(Keyword::$name),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Keyword::$name => stringify!($name),)*
                }
            }
        }
    };
}

keywords! {
    Prefix Ontology Import Annotation Declaration
    Class ObjectProperty DataProperty AnnotationProperty NamedIndividual Datatype

    ObjectInverseOf ObjectPropertyChain
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom ObjectAllValuesFrom
    ObjectHasValue ObjectHasSelf ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality DataExactCardinality
    DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction

    SubClassOf EquivalentClasses DisjointClasses DisjointUnion
    SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties InverseObjectProperties
    ObjectPropertyDomain ObjectPropertyRange FunctionalObjectProperty InverseFunctionalObjectProperty
    ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties DataPropertyDomain DataPropertyRange
    FunctionalDataProperty DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion ObjectPropertyAssertion NegativeObjectPropertyAssertion
    DataPropertyAssertion NegativeDataPropertyAssertion
    AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange

    DLSafeRule Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom
    SameIndividualAtom DifferentIndividualsAtom

    // Eland's own, for the annotations that restore what OWL cannot say.
    ObjectSomeValuesFromEach GreatestFixpoint
}

impl Keyword {
    /// Whether it opens an axiom. None of these stands inside another construct.
    pub fn is_axiom(self) -> bool {
        matches!(self, Keyword::Declaration | Keyword::GreatestFixpoint)
            || (Keyword::SubClassOf..=Keyword::DLSafeRule).contains(&self)
    }

    /// Whether it opens a class expression.
    pub fn is_concept(self) -> bool {
        (Keyword::ObjectIntersectionOf..=Keyword::DataExactCardinality).contains(&self)
    }
}

/// The keywords that differ only in one value of the model.
impl Keyword {
    pub const ENTITIES: &[(Keyword, EntityKind)] = &[
        (Keyword::Class, EntityKind::Class),
        (Keyword::ObjectProperty, EntityKind::Role),
        (Keyword::DataProperty, EntityKind::DataProperty),
        (Keyword::AnnotationProperty, EntityKind::AnnotationProperty),
        (Keyword::NamedIndividual, EntityKind::Individual),
        (Keyword::Datatype, EntityKind::Datatype),
    ];

    pub const CHARACTERISTICS: &[(Keyword, Characteristic)] = &[
        (Keyword::TransitiveObjectProperty, Characteristic::Transitive),
        (Keyword::ReflexiveObjectProperty, Characteristic::Reflexive),
        (Keyword::IrreflexiveObjectProperty, Characteristic::Irreflexive),
        (Keyword::SymmetricObjectProperty, Characteristic::Symmetric),
        (Keyword::AsymmetricObjectProperty, Characteristic::Asymmetric),
        (Keyword::FunctionalObjectProperty, Characteristic::Functional),
        (Keyword::InverseFunctionalObjectProperty, Characteristic::InverseFunctional),
    ];

    pub const OBJECT_COUNTS: &[(Keyword, Bound)] = &[
        (Keyword::ObjectMinCardinality, Bound::Min),
        (Keyword::ObjectMaxCardinality, Bound::Max),
        (Keyword::ObjectExactCardinality, Bound::Exactly),
    ];

    pub const DATA_COUNTS: &[(Keyword, Bound)] = &[
        (Keyword::DataMinCardinality, Bound::Min),
        (Keyword::DataMaxCardinality, Bound::Max),
        (Keyword::DataExactCardinality, Bound::Exactly),
    ];
}
