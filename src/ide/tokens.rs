//! Semantic tokens: what each name is, which a grammar cannot tell.

use rustc_hash::FxHashMap;

use super::Context;
use super::navigation::entity_of;
use crate::model::{Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::{TextRange, Usage};
use crate::workspace::Mentioned;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Declaration,
    Deprecated,
    BuiltIn,
    Defined,
    Primitive,
    /// Comes with `Defined`.
    Gfp,
    Unsatisfiable,
}

impl Modifier {
    /// In the order of their bits.
    pub const ALL: [Modifier; 7] = {
        use Modifier::*;
        [Declaration, Deprecated, BuiltIn, Defined, Primitive, Gfp, Unsatisfiable]
    };

    fn bit(self, holds: bool) -> u32 {
        u32::from(holds) << self as u32
    }
}

pub struct Token<'a> {
    pub name: Mentioned<'a>,
    pub kind: EntityKind,
    /// One bit for each [`Modifier`].
    pub modifiers: u32,
}

fn modifiers(cx: &Context, reasoner: Option<&Reasoner>, entity: Entity) -> u32 {
    let Entity { kind, iri } = entity;
    let common = Modifier::Deprecated.bit(cx.ontology.is_deprecated(iri)) | Modifier::BuiltIn.bit(iri.is_built_in());
    if kind != EntityKind::Class || matches!(iri, Iri::THING | Iri::NOTHING) {
        return common;
    }
    // In an inconsistent ontology every class is unsatisfiable, and to mark them all would say nothing.
    let is_unsatisfiable = reasoner.is_some_and(|reasoner| reasoner.is_consistent() && !reasoner.is_satisfiable(iri));
    let is_defined = cx.ontology.has_usage(entity, Usage::Defined);
    common
        | Modifier::Defined.bit(is_defined)
        | Modifier::Primitive.bit(!is_defined)
        | Modifier::Gfp.bit(is_defined && cx.ontology.is_gfp(iri))
        | Modifier::Unsatisfiable.bit(is_unsatisfiable)
}

/// The names that a range touches, in order. Without a reasoner, none is marked unsatisfiable.
pub fn tokens<'a>(cx: &Context<'a>, reasoner: Option<&Reasoner>, range: TextRange) -> Vec<Token<'a>> {
    let mut known = FxHashMap::default();
    let names = cx.file.chunks_in(range).flat_map(|chunk| chunk.mentions()).take_while(|_| !cx.budget.is_cancelled());
    let tokens =
        names.filter(|name| name.range().range.intersect(range).is_some_and(|it| !it.is_empty())).map(|name| {
            let entity = entity_of(cx.ontology, name);
            let own = Modifier::Declaration.bit(matches!(name.mention.usage, Usage::Declared | Usage::Defined));
            let shared = *known.entry(entity).or_insert_with(|| modifiers(cx, reasoner, entity));
            Token { name, kind: entity.kind, modifiers: shared | own }
        });
    tokens.collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn names_are_told_by_what_the_whole_ontology_says() {
        let mut fixture = Fixture::new(
            "import \"b.el\"\n$0Bad ⊑ Defined ⊓ Loop ⊓ ⊥\na ∈ Old ⊓ dose some xsd:int\nBad ⊑ r som$0\nOutside ⊑ Bad\n\
             #- b.el\nDefined ≡ ∃r.P\ngfp Loop ≡ ∃r.Loop\nclass Old\n  @owl:deprecated true\n",
        );
        let range = fixture.range;
        let (cx, reasoner) = fixture.reasoned();
        let lines = tokens(&cx, Some(reasoner), range).into_iter().map(|token| {
            let modifiers = Modifier::ALL.into_iter().filter(|it| token.modifiers & it.bit(true) != 0);
            format!("{} {:?} {:?}\n", token.name.text(), token.kind, modifiers.collect::<Vec<_>>())
        });
        expect![[r#"
            Bad Class [Primitive, Unsatisfiable]
            Defined Class [Defined]
            Loop Class [Defined, Gfp]
            a Individual []
            Old Class [Deprecated, Primitive]
            dose DataProperty []
            xsd:int Datatype [BuiltIn]
            Bad Class [Primitive, Unsatisfiable]
            r Role []
            som Class [Primitive]
        "#]]
        .assert_eq(&lines.collect::<String>());
    }
}
