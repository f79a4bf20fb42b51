//! Completion: the names, keywords and symbols that fit at the cursor. Names match by id, label or synonym.

mod functional;
mod obo;
mod slot;
mod symbols;
#[cfg(test)]
mod tests;

use self::slot::{Around, Slot, slot};
use super::edit::spelling;
use super::navigation::is_half_typed;
use super::search::search;
use super::{Context, TextEdit, hover, labels, prefixes};
use crate::formats::lines::line_end;
use crate::model::{Entity, EntityKind};
use crate::syntax::{Dialect, Style, SyntaxKind as K, SyntaxToken, TextRange, TextSize, Usage, hint_for, is_name_char};
use crate::workspace::{Chunk, Closeness, FileRange, Hit, Mentioned};

const MOST_NAMES: usize = 50;

/// Its items are in order, and already filtered by what is typed.
#[derive(Debug)]
pub struct Completion {
    /// What an item replaces.
    pub range: FileRange,
    /// The part of the range before the cursor.
    pub typed: String,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Name(EntityKind),
    Keyword,
    Symbol,
    Hint,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub label: String,
    pub detail: Option<String>,
    /// In Markdown.
    pub documentation: Option<String>,
    pub is_deprecated: bool,
    pub text: String,
    /// The `prefix` statement that the text needs.
    pub prefix: Option<TextEdit>,
}

impl Item {
    fn plain(kind: ItemKind, label: &str, text: &str) -> Item {
        let (label, text) = (label.into(), text.into());
        Item { kind, label, detail: None, documentation: None, is_deprecated: false, text, prefix: None }
    }

    /// An opaque id is listed by its label.
    fn name(cx: &Context, Hit { entity, text: matched, .. }: Hit, id: String) -> Item {
        let synonym = matched.filter(|&matched| Some(matched) != cx.ontology.label(entity.iri));
        let (label, detail) = labels::title_and_detail(cx.ontology, entity.iri, id.clone());
        let details = detail.into_iter().chain(synonym.map(|synonym| format!("“{}”", labels::on_one_line(synonym))));
        Item {
            kind: ItemKind::Name(entity.kind),
            label,
            detail: details.reduce(|first, second| format!("{first} · {second}")),
            documentation: hover::described(cx, entity),
            is_deprecated: cx.ontology.is_deprecated(entity.iri),
            text: id,
            prefix: None,
        }
    }
}

/// The names of some kinds that match the text in a range of a chunk, apart from one that is there only as that text.
fn names_for(cx: &Context, chunk: Chunk, typed: TextRange, kinds: &[EntityKind]) -> Vec<(Entity, Item)> {
    let here = chunk.lowered().mentions.iter().filter(|it| it.range.intersect(typed).is_some());
    let only_here: Vec<_> =
        here.filter_map(|it| it.entity()).filter(|&it| !cx.ontology.is_mentioned_twice(it)).collect();
    let text = chunk.text()[typed].trim_start_matches('\'');
    let hits = if kinds.is_empty() { Vec::new() } else { search(cx, text, kinds, MOST_NAMES + 1) };
    let hits = hits.into_iter().filter(|hit| !only_here.contains(&hit.entity)).take(MOST_NAMES);
    hits.map(|hit| (hit.entity, spelling::name(cx.file, hit.entity.iri), hit))
        .map(|(it, id, hit)| (it, Item::name(cx, hit, id)))
        .collect()
}

/// The words that start with what is typed, in any case, each with `end` after it.
fn words_for<'a>(typed: &str, words: impl IntoIterator<Item = &'a str>, end: &str) -> Vec<Item> {
    let fitting = words.into_iter().filter(|word| word.to_lowercase().starts_with(&typed.to_lowercase()));
    fitting.map(|word| Item::plain(ItemKind::Keyword, word, &[word, end].concat())).collect()
}

/// The cursor in its statement. Offsets count from the start of the chunk.
struct Cursor<'a> {
    cx: &'a Context<'a>,
    chunk: Chunk<'a>,
    offset: TextSize,
    /// Comments among them, and no white space.
    tokens: Vec<SyntaxToken>,
}

pub fn complete(cx: &Context, offset: TextSize) -> Option<Completion> {
    let chunk = cx.file.chunk_at(offset);
    let offset = offset - chunk.start();
    match cx.file.dialect()? {
        Dialect::Obo => return obo::complete(cx, chunk, offset.into()),
        Dialect::Functional => return functional::complete(cx, chunk, offset.into()),
        Dialect::El => {}
    }
    // The tokens from the last statement that starts on or above this line, up to the next.
    let (root, line_end) = (chunk.tree()?, TextSize::new(line_end(chunk.text(), offset.into()) as u32));
    let statement = root.children().take_while(|it| it.text_range().start() <= line_end).last();
    let end = statement.as_ref().and_then(|it| it.next_sibling()).map(|next| next.text_range().start());
    let tokens = std::iter::successors(statement.and_then(|it| it.first_token()), SyntaxToken::next_token);
    let tokens = tokens.take_while(|token| end.is_none_or(|end| token.text_range().start() < end));
    Cursor { cx, chunk, offset, tokens: tokens.filter(|token| token.kind() != K::Whitespace).collect() }.complete()
}

impl Cursor<'_> {
    fn complete(&self) -> Option<Completion> {
        let line = self.line_before(self.offset);
        let touched =
            self.tokens.iter().find(|it| it.text_range().start() < self.offset && self.offset <= it.text_range().end());
        if line.trim_start().starts_with('#')
            || touched.is_some_and(|it| matches!(it.kind(), K::Comment | K::String | K::Language))
        {
            return None;
        } else if let Some(hint) = touched.filter(|token| token.kind() == K::Hint) {
            return self.in_hint(hint.text_range());
        }
        let letters = &line[line.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
        if line[..line.len() - letters.len()].ends_with('\\') {
            let range = TextRange::new(self.offset - TextSize::of(letters) - TextSize::of('\\'), self.offset);
            return Some(self.completion(range, symbols::items(letters)));
        }
        let word =
            touched.filter(|it| it.kind() == K::FullName || it.text().starts_with(|c| is_name_char(c) || c == ':'));
        let range = word.map_or(TextRange::empty(self.offset), |word| self.with_hint(word.text_range()));
        let (slot, typed) = (self.slot(range), self.typed(range));
        let keywords = self.keywords(&slot, typed);
        if let Some(phrase) = self.phrase(range) {
            let first = self.cx.file.mention_at(self.chunk.start() + phrase.start());
            let is_new = !typed.is_empty()
                && first.is_some_and(|it| it.mention.entity().is_some_and(|entity| self.is_only_at(it, entity)));
            let is_all = keywords.is_empty() && slot.kinds.is_empty();
            let close = || self.names(&self.slot(phrase), self.typed(phrase), Closeness::WordStarts);
            if let Some(items) = (is_all || is_new).then(close).filter(|items| is_all || !items.is_empty()) {
                return Some(self.completion(phrase, items));
            }
        }
        // A keyword that is being typed goes before the names, and any other after them.
        let is_first = |(word, _): &(&str, Item)| word.starts_with(typed) && (!typed.is_empty() || line.is_empty());
        let (first, last): (Vec<_>, Vec<_>) = keywords.into_iter().partition(is_first);
        let names = self.names(&slot, typed, Closeness::Scattered).into_iter().map(|item| ("", item));
        let mut items: Vec<Item> = Vec::new();
        for (_, item) in first.into_iter().chain(names).chain(last) {
            if items.iter().all(|other| other.text != item.text && format!("rdfs:{}", other.text) != item.text) {
                items.push(item);
            }
        }
        Some(self.completion(range, items))
    }

    fn line_before(&self, offset: TextSize) -> &str {
        let line = self.chunk.text()[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default();
        line.trim_start_matches('\u{feff}')
    }

    fn typed(&self, range: TextRange) -> &str {
        &self.chunk.text()[TextRange::new(range.start(), self.offset)]
    }

    fn completion(&self, range: TextRange, mut items: Vec<Item>) -> Completion {
        let place = self.chunk.at(range);
        // Two edits at one place would have no order, so a name that needs its prefix there is left out.
        items.retain(|it| it.prefix.as_ref().is_none_or(|edit| edit.range.range.intersect(place.range).is_none()));
        Completion { range: place, typed: self.typed(range).into(), items }
    }

    fn before(&self, offset: TextSize) -> impl DoubleEndedIterator<Item = &SyntaxToken> {
        self.tokens.iter().filter(move |token| token.text_range().end() <= offset && token.kind() != K::Comment)
    }

    fn after(&self, offset: TextSize) -> Option<&SyntaxToken> {
        self.tokens.iter().find(|token| token.text_range().start() >= offset)
    }

    fn is_one_line(&self, range: TextRange) -> bool {
        !self.chunk.text()[range].contains(['\n', '\r'])
    }

    /// A word, and the hint that follows it.
    fn with_hint(&self, word: TextRange) -> TextRange {
        let hint = self.after(word.end()).filter(|next| next.kind() == K::Hint);
        hint.map(|hint| word.cover(hint.text_range())).filter(|&both| self.is_one_line(both)).unwrap_or(word)
    }

    /// A word, and the plain words before it: no statement has two names in a row, but a label has.
    fn phrase(&self, word: TextRange) -> Option<TextRange> {
        let words = self.before(word.start()).rev().take_while(|token| token.kind() == K::BareName);
        words.map(|token| word.cover(token.text_range())).take_while(|&phrase| self.is_one_line(phrase)).last()
    }

    fn mention(&self, token: &SyntaxToken) -> Option<Mentioned<'_>> {
        self.cx
            .file
            .mention_at(self.chunk.start() + token.text_range().start())
            .filter(|_| token.kind().is_name_token())
    }

    /// Whether an entity is there only because it is being typed.
    fn is_only_at(&self, name: Mentioned, entity: Entity) -> bool {
        name.mention.entity() == Some(entity) && self.cx.ontology.mention_count(entity) == 1
    }

    /// That of the file, unless the statement has operators, and all are words.
    fn style(&self) -> Style {
        let is_operator =
            |token: &&SyntaxToken| (K::And..=K::Forall).contains(&token.kind()) || token.kind() == K::SomeWord;
        let mut operators =
            self.tokens.iter().filter(is_operator).filter(|it| it.text_range().end() != self.offset).peekable();
        let is_worded = operators.peek().is_some() && operators.all(|token| token.text().is_ascii());
        if is_worded { Style::Words } else { self.cx.style() }
    }

    fn slot(&self, word: TextRange) -> Slot {
        let is_opening = self.line_before(word.start()).is_empty();
        let before = self.before(word.start()).filter(|token| token.kind() != K::Hint && !is_opening);
        let kinds_of = |token: &SyntaxToken| {
            let Some(name) = self.mention(token) else { return Vec::new() };
            let kinds = self.cx.ontology.kinds(name.mention.iri);
            kinds.filter(|kind| !self.is_only_at(name, kind.entity(name.mention.iri))).collect()
        };
        let next = self.after(word.end()).filter(|next| self.is_one_line(word.cover(next.text_range())));
        let around = Around { style: self.style(), next: next.map(SyntaxToken::kind), kinds_of: &kinds_of };
        slot(&before.cloned().collect::<Vec<_>>(), &around)
    }

    /// Each with the word that it is matched by.
    fn keywords(&self, slot: &Slot, typed: &str) -> Vec<(&'static str, Item)> {
        let (style, mut all) = (self.style(), Vec::new());
        for &operator in &slot.operators {
            let (symbol, word) = (Style::Symbols.spell(operator), Style::Words.spell(operator));
            if style == Style::Symbols {
                all.push((word, Item { detail: Some(word.into()), ..Item::plain(ItemKind::Symbol, symbol, symbol) }));
            }
            // `some` and `only` stand after their role.
            if !matches!(operator, K::Exists | K::Forall) {
                all.push((word, Item::plain(ItemKind::Keyword, word, word)));
            }
        }
        all.extend(slot.words.iter().map(|&word| (word, Item::plain(ItemKind::Keyword, word, word))));
        let typed = typed.to_lowercase();
        let fits = |word: &str| word.to_lowercase().starts_with(&typed);
        all.retain(|(word, _)| fits(word) || word.split_once(':').is_some_and(|(_, local)| fits(local)));
        all
    }

    /// In symbols, a role at the start of a concept comes as an existential restriction.
    fn names(&self, slot: &Slot, typed: &str, worst: Closeness) -> Vec<Item> {
        let mut hits = self.hits(slot, typed);
        let restricts =
            slot.operators.contains(&K::Exists) && !slot.kinds.contains(&EntityKind::Role) && !typed.is_empty();
        if restricts {
            hits.extend(self.hits(&Slot { kinds: vec![EntityKind::Role], ..Slot::default() }, typed));
            hits.sort_by_key(|hit| hit.closeness);
        }
        let items = hits.into_iter().filter(|hit| hit.closeness <= worst).map(|hit| {
            let (is_role, item) = (hit.entity.kind == EntityKind::Role, self.name(hit));
            if restricts && is_role { Item { text: format!("∃{}.", item.text), ..item } } else { item }
        });
        items.collect()
    }

    fn hits(&self, slot: &Slot, typed: &str) -> Vec<Hit<'_>> {
        if slot.kinds.is_empty() {
            return Vec::new();
        }
        let mut hits = if typed.is_empty() { self.nearby(slot) } else { Vec::new() };
        let found = search(self.cx, typed, &slot.kinds, MOST_NAMES + 1);
        hits.extend(
            found.into_iter().filter(|hit| hits.iter().all(|near| near.entity != hit.entity)).collect::<Vec<_>>(),
        );
        if let Some(name) = self.cx.file.mention_at(self.chunk.start() + self.offset) {
            hits.retain(|hit| {
                !self.is_only_at(name, hit.entity) || name.mention.usage == Usage::Declared && hit.text.is_some()
            });
        }
        hits.truncate(MOST_NAMES);
        hits
    }

    /// The names that fit among those around the cursor, nearest first.
    fn nearby(&self, slot: &Slot) -> Vec<Hit<'_>> {
        let mut names: Vec<Mentioned> = self.chunk.mentions().filter(|&name| !is_half_typed(name)).collect();
        names.sort_by_key(|name| u32::from(name.mention.range.start()).abs_diff(self.offset.into()));
        let mut seen = rustc_hash::FxHashSet::default();
        let entities = names.into_iter().filter_map(|name| name.mention.entity());
        let fitting =
            entities.filter(|it| slot.kinds.contains(&it.kind) && !it.iri.is_anonymous() && seen.insert(it.iri));
        fitting.map(|entity| Hit { entity, closeness: Closeness::Prefix, text: None }).take(MOST_NAMES).collect()
    }

    /// Any name that was found by a label gets its hint.
    fn name(&self, hit: Hit) -> Item {
        let (mut text, prefix) = prefixes::written(self.cx, hit.entity.iri);
        let id = text.split(' ').next().unwrap_or_default().to_owned();
        let label = labels::telling(self.cx.ontology, hit.entity.iri);
        if let Some(label) = label.filter(|_| text == id && hit.text.is_some()) {
            text = format!("{id} {}", hint_for(label));
        }
        Item { text, prefix, ..Item::name(self.cx, hit, id) }
    }

    /// After a name, its labels. Anywhere else, the names whose label is being typed between the bars.
    fn in_hint(&self, token: TextRange) -> Option<Completion> {
        let typed = Some(&self.typed(token)[1..]).filter(|typed| !typed.ends_with('|'))?;
        let owner = self.before(token.start()).next_back().and_then(|previous| self.mention(previous));
        // A bar that was just opened pairs with that of a later hint on the line.
        let is_closed_here = self.chunk.text()[self.offset.into()..].starts_with('|');
        let is_whole = is_closed_here || owner.is_some_and(|owner| !is_half_typed(owner));
        let range = if is_whole { token } else { TextRange::new(token.start(), self.offset) };
        let Some(owner) = owner else {
            let hits = self.hits(&self.slot(range), typed);
            return Some(self.completion(range, hits.into_iter().map(|hit| self.name(hit)).collect()));
        };
        let mut hints: Vec<String> = self.cx.ontology.labels(owner.mention.iri).map(|it| hint_for(&it.text)).collect();
        hints.sort();
        hints.dedup();
        Some(self.completion(range, hints.iter().map(|hint| Item::plain(ItemKind::Hint, hint, hint)).collect()))
    }
}
