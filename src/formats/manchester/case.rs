//! The OWL API reads keywords in any case, and Protégé's users write `SubclassOf:` and `AND`.

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::{CHARACTERISTICS, FRAMES};

const KEYWORDS: &str = "Prefix: Ontology: Import: Annotations: EquivalentClasses: DisjointClasses: \
    EquivalentProperties: DisjointProperties: SameIndividual: DifferentIndividuals: Rule: SubClassOf: SuperClassOf: \
    EquivalentTo: DisjointWith: DisjointUnionOf: HasKey: Individuals: SubPropertyOf: SuperPropertyOf: InverseOf: \
    Domain: Range: SubPropertyChain: Characteristics: Types: SameAs: DifferentFrom: Facts: \
    and or not that inverse some only value Self min max exactly";

/// The text with each keyword in its usual case, and so with the same offsets. A name that has a frame stays.
pub fn with_usual_case(text: &str) -> String {
    let frames = FRAMES.map(|(word, _)| word);
    let keywords: Vec<&str> = KEYWORDS.split(' ').chain(frames).chain(CHARACTERISTICS.map(|(word, _)| word)).collect();
    let (mut lexer, mut previous) = (Lexer::new(text), "");
    let (mut names, mut changes) = (FxHashSet::default(), Vec::new());
    while !lexer.token.is_empty() {
        let (offset, token) = (lexer.offset, lexer.advance());
        let keyword = keywords.iter().copied().find(|it| it.eq_ignore_ascii_case(token) && previous != "Prefix:");
        let stands_alone = lexer.token.ends_with(':') || lexer.token.is_empty();
        if frames.contains(&previous) && stands_alone && !token.ends_with(':') {
            names.insert(token);
        }
        changes.extend(keyword.filter(|&it| it != token).map(|it| (offset, token, it)));
        previous = keyword.unwrap_or(token);
    }
    let mut usual = text.to_owned();
    for (offset, token, keyword) in changes.into_iter().filter(|(_, token, _)| !names.contains(token)) {
        usual.replace_range(offset..offset + token.len(), keyword);
    }
    usual
}
