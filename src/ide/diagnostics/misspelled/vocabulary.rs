//! Near misses of the words of OWL, RDF, OBO and the usual annotation vocabularies. Each loses its axiom silently.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::obo::{Section, tags};
use crate::formats::{OBO_IN_OWL, known_prefix};
use crate::ide::TextEdit;
use crate::ide::diagnostics::{Code, Fix, Found};
use crate::ide::navigation::is_half_typed;
use crate::model::{Iri, namespace};
use crate::syntax::{Dialect, StatementKind, TextRange, span};
use crate::workspace::{Chunk, Stated};

const DUBLIN_CORE: &str = "contributor coverage creator date description format identifier language publisher relation \
    rights source subject title type";

/// Each namespace and its words. Those of OWL, RDF, RDFS and XSD are all that there are.
const WORDS: [(&str, &str); 9] = [
    (
        namespace::OWL,
        "AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty AsymmetricProperty Axiom \
         Class DataRange DatatypeProperty DeprecatedClass DeprecatedProperty FunctionalProperty \
         InverseFunctionalProperty IrreflexiveProperty NamedIndividual NegativePropertyAssertion Nothing \
         ObjectProperty Ontology OntologyProperty ReflexiveProperty Restriction SymmetricProperty Thing \
         TransitiveProperty allValuesFrom annotatedProperty annotatedSource annotatedTarget assertionProperty \
         backwardCompatibleWith bottomDataProperty bottomObjectProperty cardinality complementOf datatypeComplementOf \
         deprecated differentFrom disjointUnionOf disjointWith distinctMembers equivalentClass equivalentProperty \
         hasKey hasSelf hasValue imports incompatibleWith intersectionOf inverseOf maxCardinality \
         maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange onDatatype \
         onProperties onProperty oneOf priorVersion propertyChainAxiom propertyDisjointWith qualifiedCardinality \
         rational real sameAs someValuesFrom sourceIndividual targetIndividual targetValue topDataProperty \
         topObjectProperty unionOf versionIRI versionInfo withRestrictions",
    ),
    (
        namespace::RDFS,
        "Class Container ContainerMembershipProperty Datatype Literal Resource comment domain isDefinedBy label \
         member range seeAlso subClassOf subPropertyOf",
    ),
    (
        namespace::RDF,
        "Alt Bag CompoundLiteral HTML JSON List PlainLiteral Property Seq Statement XMLLiteral direction \
         dirLangString first langRange langString language nil object predicate reifies rest subject type value",
    ),
    (
        namespace::XSD,
        "ENTITIES ENTITY ID IDREF IDREFS NCName NMTOKEN NMTOKENS NOTATION Name QName anyAtomicType anySimpleType \
         anyType anyURI base64Binary boolean byte date dateTime dateTimeStamp dayTimeDuration decimal double duration \
         enumeration explicitTimezone float fractionDigits gDay gMonth gMonthDay gYear gYearMonth hexBinary int \
         integer language length long maxExclusive maxInclusive maxLength minExclusive minInclusive minLength \
         negativeInteger nonNegativeInteger nonPositiveInteger normalizedString pattern positiveInteger short string \
         time token totalDigits unsignedByte unsignedInt unsignedLong unsignedShort whiteSpace yearMonthDuration",
    ),
    (
        OBO_IN_OWL,
        "DbXref Definition ObsoleteClass ObsoleteProperty Subset SubsetProperty Synonym SynonymType \
         SynonymTypeProperty consider created_by creation_date hasAlternativeId hasBroadSynonym hasDbXref \
         hasDefinition hasExactSynonym hasNarrowSynonym hasOBOFormatVersion hasOBONamespace hasRelatedSynonym \
         hasScope hasSubset hasSynonym hasSynonymType id inSubset is_inferred shorthand source",
    ),
    ("http://purl.org/dc/elements/1.1/", DUBLIN_CORE),
    ("http://purl.org/dc/terms/", DUBLIN_CORE),
    (
        "http://purl.org/dc/terms/",
        "abstract alternative available bibliographicCitation conformsTo created hasPart hasVersion isPartOf \
         isReplacedBy isVersionOf issued license modified provenance references replaces requires rightsHolder",
    ),
    (
        "http://www.w3.org/2004/02/skos/core#",
        "Collection Concept ConceptScheme altLabel broadMatch broader changeNote closeMatch definition editorialNote \
         exactMatch example hasTopConcept hiddenLabel historyNote inScheme member narrowMatch narrower notation note \
         prefLabel related relatedMatch scopeNote topConceptOf",
    ),
];

fn words() -> impl Iterator<Item = (&'static str, &'static str)> {
    WORDS.into_iter().flat_map(|(namespace, words)| words.split(' ').map(move |word| (namespace, word)))
}

static KNOWN: LazyLock<FxHashSet<Iri>> =
    LazyLock::new(|| words().map(|(namespace, word)| Iri::joined(namespace, word)).collect());

/// Whether it is of a vocabulary that people use without importing it.
pub fn is_well_known(name: Iri) -> bool {
    KNOWN.contains(&name)
        || matches!(known_prefix(name.as_str()), Some(("foaf" | "prov" | "schema" | "swrl" | "swrlb", _)))
}

/// What a word becomes with a letter more, less or changed, or with two swapped.
pub fn slips_of(word: &str) -> Vec<String> {
    /// Longer ones are not typed.
    const LONGEST: usize = 40;
    let mut all = Vec::new();
    for at in (0..=word.len()).filter(|_| word.is_ascii() && word.len() <= LONGEST) {
        let (head, tail) = word.split_at(at);
        let rest = tail.get(1..);
        for letter in ('a'..='z').chain('A'..='Z').chain(['_', '-']) {
            all.extend([tail].into_iter().chain(rest).map(|tail| format!("{head}{letter}{tail}")));
        }
        all.extend(rest.map(|rest| [head, rest].concat()));
        all.extend(tail.get(2..).map(|rest| [head, &tail[1..2], &tail[..1], rest].concat()));
    }
    all.retain(|other| other != word);
    all
}

/// None for a name that is fine. Otherwise the word that was probably meant, if one is near.
fn judge(name: Iri) -> Option<Option<Iri>> {
    let is_reserved = name.is_built_in();
    let (own, _) = WORDS.into_iter().find(|(namespace, _)| name.as_str().starts_with(namespace))?;
    let local = name.as_str()[own.len()..].to_lowercase();
    // `rdf:_1` is a member of a container, and a namespace is no name.
    if local.is_empty() || own == namespace::RDF && local.starts_with('_') {
        return None;
    }
    let candidates =
        words().filter(|(namespace, _)| *namespace == own || is_reserved && Iri::new(namespace).is_built_in());
    let distances = candidates.map(|(namespace, word)| {
        (strsim::damerau_levenshtein(&local, &word.to_lowercase()), namespace != own, Iri::joined(namespace, word))
    });
    let allowed = if is_reserved { local.len() / 3 } else { usize::from(local.len() >= 6) };
    let meant = distances.min().filter(|(distance, ..)| *distance <= allowed).map(|(.., word)| word);
    (is_reserved || meant.is_some()).then_some(meant)
}

/// Remembers its verdicts, since a file has few words and uses them often.
#[derive(Default)]
pub struct Vocabulary {
    names: FxHashMap<Iri, Option<Option<Iri>>>,
    tags: FxHashMap<(Box<str>, bool), Option<String>>,
}

impl Vocabulary {
    pub fn find(&mut self, chunk: Chunk, found: &mut Found) {
        for name in chunk.mentions() {
            let iri = name.mention.iri;
            if KNOWN.contains(&iri) || !WORDS.iter().any(|(namespace, _)| iri.as_str().starts_with(namespace)) {
                continue;
            }
            let Some(meant) = *self.names.entry(iri).or_insert_with(|| judge(iri)) else { continue };
            if !is_half_typed(name) {
                found.add(Code::Misspelled, name.mention.range, move |cx, diagnostic| {
                    let advice = meant.map(|meant| format!(": did you mean {}?", cx.quoted(meant))).unwrap_or_default();
                    diagnostic.message =
                        format!("{} is no word of its vocabulary, and so means nothing{advice}", cx.quoted(iri));
                    let name = cx.file.mention_at(diagnostic.range.range.start());
                    diagnostic.fix(|| Fix::substitute(cx, name?, meant?));
                });
            }
        }
        if chunk.file.dialect() == Some(Dialect::Obo) {
            chunk.statements().filter_map(|stated| self.in_clause(stated)).for_each(|(range, what, meant)| {
                found.add(Code::Misspelled, range, move |cx, diagnostic| {
                    let (place, word) = (diagnostic.range, cx.file.text(diagnostic.range.range));
                    diagnostic.message =
                        format!("`{word}` is no {what} of OBO, and so means nothing: did you mean `{meant}`?");
                    diagnostic.fix(|| {
                        [Fix { title: format!("Change to `{meant}`"), edits: vec![TextEdit::replace(place, &meant)] }]
                    });
                });
            });
        }
    }

    /// A misspelt tag or scope, which of the two it is, and what was meant.
    fn in_clause(&mut self, stated: Stated) -> Option<(TextRange, &'static str, String)> {
        let (start, (tag, value)) = (usize::from(stated.statement.range.start()), stated.text().split_once(':')?);
        let is_header = stated.statement.kind == StatementKind::Header;
        let section = if is_header { Section::Header } else { Section::Typedef };
        if tag == "synonym" {
            let quoted = stated.chunk.text()[start..].find('"')? + start + 1;
            let mut is_escaped = false;
            let length =
                value.split_once('"')?.1.find(|c| !std::mem::replace(&mut is_escaped, c == '\\') && c == '"')?;
            let rest = stated.chunk.text().get(quoted + length + 1..stated.statement.head_end.into())?;
            let scope = rest.split_whitespace().next().filter(|scope| !tags::SCOPES.contains(scope))?;
            let meant =
                tags::SCOPES.into_iter().find(|it| strsim::damerau_levenshtein(it, &scope.to_uppercase()) <= 1)?;
            let at = quoted + length + 1 + rest.find(scope)?;
            return Some((span(at, at + scope.len()), "scope", meant.into()));
        }
        if !is_header && stated.statement.kind != StatementKind::Axiom || tags::is_known(tag, section) {
            return None;
        }
        let meant = self.tags.entry((tag.into(), is_header)).or_insert_with(|| match tag {
            "definition" if !is_header => Some("def".into()),
            "label" if !is_header => Some("name".into()),
            _ => slips_of(tag).into_iter().find(|other| tags::is_known(other, section)).map(|it| it.to_lowercase()),
        });
        Some((span(start, start + tag.len()), "tag", meant.clone()?))
    }
}
