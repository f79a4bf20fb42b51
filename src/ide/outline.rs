//! How a file falls into blocks, each the neighbouring statements about one entity, and how much of it to show.

use super::{Context, navigation};
use crate::model::Entity;
use crate::syntax::{Dialect, TextRange, TextSize, Usage};
use crate::workspace::{File, Mentioned, Stated};

/// Editors ask for symbols, folds and the like after every edit. Of a larger file they get only a part.
pub const SHOWN_STATEMENTS: usize = 5000;

/// The name that a statement declares, defines or is about. In OBO that is the id of its stanza.
pub fn subject(stated: Stated) -> Option<Mentioned> {
    match stated.chunk.file.dialect() {
        Some(Dialect::Obo | Dialect::Functional) => stated.subject(),
        _ => stated.mentions().find(|it| it.mention.usage != Usage::Used),
    }
}

fn subject_entity(stated: Stated) -> Option<Entity> {
    subject(stated)?.mention.entity()
}

pub struct Block<'a> {
    pub entity: Entity,
    /// In its first statement.
    pub name: Mentioned<'a>,
    pub range: TextRange,
}

/// The blocks of the statements that a range touches.
pub fn blocks<'a>(cx: &Context<'a>, range: TextRange) -> Vec<Block<'a>> {
    let (mut blocks, mut previous) = (Vec::<Block>::new(), None::<Entity>);
    // Functional syntax has its declarations in a list, far from the blocks.
    let is_listed = |name: Mentioned| {
        cx.file.dialect() == Some(Dialect::Functional)
            && name.mention.usage == Usage::Declared
            && navigation::at_block(cx.ontology, name).range() != name.range()
    };
    for stated in cx.file.statements_in(range) {
        let (name, range) = (subject(stated).filter(|&name| !is_listed(name)), stated.range().range);
        let entity = name.map(|name| {
            let above = previous.filter(|above| name.mention.kind.is_none() && above.iri == name.mention.iri);
            name.mention.entity().or(above).unwrap_or_else(|| navigation::entity_of(cx.ontology, name))
        });
        match (blocks.last_mut(), entity.zip(name)) {
            (Some(block), Some(_)) if entity == previous => block.range = block.range.cover(range),
            (_, Some((entity, name))) => blocks.push(Block { entity, name, range }),
            (_, None) => {}
        }
        previous = entity;
    }
    blocks
}

/// The last statement of the block that a statement is in.
pub fn end_of_block(stated: Stated) -> Stated {
    let (file, entity) = (stated.chunk.file, subject_entity(stated));
    let rest = file.statements_in(TextRange::new(stated.range().range.end(), file.len()));
    rest.take_while(|&next| entity.is_some() && subject_entity(next) == entity).last().unwrap_or(stated)
}

/// The part of a range around `centre` that has about this many statements; all of the range if it has fewer.
pub fn window(file: File, within: TextRange, centre: TextSize, statements: usize) -> TextRange {
    let ordinal = |offset| file.chunk_at(offset).ordinal();
    let (lowest, highest) = (ordinal(within.start()), ordinal(within.end()));
    let size = |ordinal| file.chunk(ordinal).lowered().statements.len().max(1);
    let home = ordinal(centre.clamp(within.start(), within.end()));
    let (mut first, mut last, mut count) = (home, home, size(home));
    while count < statements && (first, last) != (lowest, highest) {
        if first > lowest && (home - first < last - home || last == highest) {
            first -= 1;
            count += size(first);
        } else {
            last += 1;
            count += size(last);
        }
    }
    file.chunk(first).range().cover(file.chunk(last).range()).intersect(within).unwrap_or(within)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn a_window_is_bounded_and_holds_its_centre() {
        let fixture = Fixture::new(&"A ⊑ B\n".repeat(1000));
        let file = fixture.context().file;
        let whole = file.whole().range;
        for centre in [0.into(), TextSize::new(4000), file.len()] {
            let part = window(file, whole, centre, 100);
            assert!(part.contains_inclusive(centre));
            assert!((100..120).contains(&file.statements_in(part).count()));
        }
        assert_eq!(window(file, whole, 4000.into(), 1000), whole);
    }
}
