//! `misspelled`: a name that was probably meant as another. One that is declared or has a label never is.

mod near;
mod slips;
#[cfg(test)]
mod tests;
mod twins;
mod vocabulary;

use self::slips::Slips;
use self::twins::Twins;
use self::vocabulary::Vocabulary;
pub use self::vocabulary::{is_well_known, slips_of};
use super::{Code, Diagnostic, Fix, Found, Lint, Stale, TextChange};
use crate::ide::navigation::{home, is_half_typed};
use crate::ide::{Context, TextEdit, outline, prefixes};
use crate::model::{Axiom, Entity, Iri};
use crate::syntax::{Usage, prefix_declarations};
use crate::workspace::{Chunk, FileId, Mentioned, Ontology};

#[derive(Default)]
pub struct Misspelled {
    slips: Slips,
    twins: Twins,
    vocabulary: Vocabulary,
}

fn is_vouched_for(ontology: Ontology, entity: Entity) -> bool {
    ontology.has_usage(entity, Usage::Declared)
        || ontology.labels(entity.iri).next().is_some()
        || entity.iri.is_built_in()
}

fn is_bare(name: Mentioned) -> bool {
    !name.text().starts_with('<') && name.text().find(':').is_none_or(|colon| colon == 0)
}

impl Lint for Misspelled {
    fn reset(&mut self, ontology: Ontology) {
        *self = Misspelled { slips: Slips::of(ontology), twins: Twins::of(ontology), ..Misspelled::default() };
    }

    fn prepare(&mut self, ontology: Ontology) -> bool {
        self.slips.prepare(ontology)
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        let labels: Vec<_> = change.labels().collect();
        let names: Vec<Iri> = change.names.iter().copied().chain(labels.iter().map(|(name, _)| *name)).collect();
        self.slips.edited(&names, &labels, stale);
        self.twins.edited(&names, stale);
    }

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found) {
        self.vocabulary.find(chunk, found);
        if !chunk.file.is_el() || self.slips.suspects.is_empty() && !self.twins.bears_on(chunk.file) {
            return;
        }
        for (name, entity) in chunk.mentions().filter_map(|name| Some((name, name.mention.entity()?))) {
            let range = name.mention.range;
            match (self.twins.missed(ontology, name), self.slips.suspects.get(&entity).cloned()) {
                (None, None) => {}
                _ if is_half_typed(name) => {}
                (Some(twin), _) => {
                    found.add(Code::Misspelled, range, move |cx, it| describe_twin(cx, it, entity, twin))
                }
                (_, Some(meant)) => {
                    found.add(Code::Misspelled, range, move |cx, it| describe_slip(cx, it, entity, &meant))
                }
            }
        }
    }
}

fn describe_slip(cx: &Context, diagnostic: &mut Diagnostic, entity: Entity, meant: &[Iri]) {
    let others: Vec<String> = meant.iter().map(|&other| format!("`{}`", spelled(cx, other).0)).collect();
    diagnostic.message = format!("{} is used only here: did you mean {}?", cx.quoted(entity.iri), others.join(" or "));
    let name = cx.file.mention_at(diagnostic.range.range.start());
    diagnostic
        .fix(|| meant.iter().filter_map(|&other| Some(change(cx, name?, other))).chain(declare(cx, name, entity)));
}

fn describe_twin(cx: &Context, diagnostic: &mut Diagnostic, entity: Entity, (twin, file): (Iri, FileId)) {
    let (own, file) = (entity.iri, cx.ontology.workspace.file(file));
    diagnostic.message = format!(
        "{} is <{own}> here, but <{twin}> in {}: the two files' `prefix :` differ",
        cx.quoted(own),
        file.name()
    );
    if let Some(site) = home(cx.ontology, entity.kind.entity(twin)) {
        diagnostic.relate(site.range(), "the imported one");
    }
    let name = cx.file.mention_at(diagnostic.range.range.start());
    diagnostic.fix(|| {
        [name.map(|name| change(cx, name, twin)), adopt_base(cx, own, twin), declare(cx, name, entity)]
            .into_iter()
            .flatten()
    });
}

/// As [`prefixes::written`], but `label` and `comment` are short.
fn spelled(cx: &Context, name: Iri) -> (String, Option<TextEdit>) {
    match name {
        Iri::LABEL | Iri::COMMENT => (name.local_name().into(), None),
        _ => prefixes::written(cx, name),
    }
}

fn change(cx: &Context, name: Mentioned, to: Iri) -> Fix {
    let (text, prefix) = spelled(cx, to);
    let has_hint = text.ends_with('|');
    let old = name.mention.hint.filter(|_| has_hint).map_or(name.mention.range, |hint| hint.cover(name.mention.range));
    let edits = prefix.into_iter().chain([TextEdit::padded(name.chunk, old, &text)]).collect();
    Fix { title: format!("Change to `{text}`"), edits }
}

fn declare(cx: &Context, name: Option<Mentioned>, entity: Entity) -> Option<Fix> {
    let declaration = cx.printer().axiom(&Axiom::Declaration(entity));
    let edit = TextEdit::below(outline::end_of_block(name?.statement()?), &declaration);
    Some(Fix { title: format!("Keep it, and add `{declaration}`"), edits: vec![edit] })
}

fn adopt_base(cx: &Context, own: Iri, twin: Iri) -> Option<Fix> {
    let local = own.as_str().strip_prefix(cx.file.prefixes().namespace("")?)?;
    let base = twin.as_str().strip_suffix(local)?;
    let declared = cx
        .file
        .header_chunks()
        .flat_map(|chunk| prefix_declarations(chunk.text()).into_iter().map(move |it| (chunk, it)));
    let old = declared.filter(|(_, it)| it.name.is_empty()).map(|(chunk, it)| chunk.at(it.range));
    let mut edits: Vec<TextEdit> =
        old.map(|range| TextEdit::replace(range, prefixes::statement(cx.file, "", base))).collect();
    if edits.is_empty() {
        edits.push(prefixes::declare(cx.file, "", base));
    }
    Some(Fix { title: format!("Move all bare names of this file to <{base}>"), edits })
}
