//! `restrictedness` and `implied-restriction`: one conjunction restricts a role twice, and both may mean one successor.
//!
//! ```text
//! Skid ⊑ ∃has-part.(Pump, Tank) ⊓ ∃has-part.Burner   ⟶   Skid ⊑ ∃has-part.(Pump, Tank, Burner)
//! ```

use super::written::{Spot, Written};
use super::{Code, Diagnostic, Fix, Note};
use crate::ide::{Context, TextEdit};
use crate::model::{Axiom, Concept};
use crate::services::structure::{Clash, Place, Rules, expansion, fillers, is_definition};

/// Of a longer chain of definitions, only so many are related places.
const RELATED: usize = 20;
/// A message shows so many characters of a restriction.
const SHOWN: usize = 60;

/// A conjunct, the names that it leads through, and last the restriction.
type Chain<'a> = Vec<&'a Place>;

fn quoted(cx: &Context, concept: &Concept) -> String {
    shortened(&cx.reader().concept(concept))
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(SHOWN).map_or_else(|| format!("`{text}`"), |(cut, _)| format!("`{}…`", &text[..cut]))
}

pub fn note(rules: Rules, clash: Clash, weaker: Option<usize>) -> Note {
    Note::new(Code::Restrictedness, move |cx, diagnostic| {
        let chains: [Chain; 2] = clash.each_ref().map(|occurrence| occurrence.chain().collect());
        let [first, second] = chains.each_ref().map(|chain| quoted(cx, chain[chain.len() - 1].concept()));
        let role = format!("`{}`", cx.reader().role(clash[0].role));
        let why = match rules {
            Rules::Usual => "the two may be met by the same successors",
            Rules::Restricted => "`profile restricted` allows one restriction on a role",
        };
        diagnostic.message = format!("{role} is restricted twice in one conjunction, by {first} and {second}: {why}");
        diagnostic
            .details
            .push(format!("Only the fillers of one n-ary restriction on {role} are distinct from each other."));
        for (chain, restriction) in chains.iter().zip([&first, &second]) {
            let (last, names) = chain.split_last().expect("a chain ends with its restriction");
            relate(cx, diagnostic, last, format!("{restriction} restricts {role} here"));
            for name in names.iter().take(RELATED) {
                relate(cx, diagnostic, name, format!("{} brings in {restriction}", quoted(cx, name.concept())));
            }
        }
        if diagnostic.fixes.is_some() {
            let merged =
                merge(cx, diagnostic, &chains, "Merge into one n-ary restriction, so that the parts become distinct");
            let dropped = weaker.and_then(|weaker| drop_implied(cx, diagnostic, chains[weaker][0]));
            diagnostic.fix(|| merged.into_iter().chain(dropped));
        }
    })
}

pub fn implied(places: [Place; 2]) -> Note {
    let spots = places.map(Spot::new);
    Note::new(Code::ImpliedRestriction, move |cx, diagnostic| {
        let found = spots.each_ref().map(|spot| spot.find(cx, diagnostic));
        let [implied, by] = [0, 1].map(|n| match found[n] {
            Some((_, text)) if !text.contains(['\n', '\r']) => shortened(text),
            _ => quoted(cx, spots[n].place.concept()),
        });
        diagnostic.message = format!("{implied} says nothing beside {by}: one successor meets both");
        if diagnostic.fixes.is_some() {
            let chains = spots.each_ref().map(|spot| vec![&spot.place]);
            let merged = merge(cx, diagnostic, &chains, "Say that these are two different parts");
            let dropped = drop_implied(cx, diagnostic, &spots[0].place);
            diagnostic.fix(|| merged.into_iter().chain(dropped));
        }
        diagnostic.range = found[0].map_or(diagnostic.range, |(range, _)| range);
    })
}

fn relate(cx: &Context, diagnostic: &mut Diagnostic, place: &Place, message: String) {
    if let Some(written) = Written::of(cx, diagnostic, place) {
        diagnostic.relate(written.range(), message);
    }
}

fn drop_implied(cx: &Context, diagnostic: &Diagnostic, place: &Place) -> Option<Fix> {
    let edits = Written::of(cx, diagnostic, place)?.replace(cx, Vec::new())?;
    Some(Fix { title: format!("Drop {}, which the other implies", quoted(cx, place.concept())), edits })
}

/// What the conjunct at the start of a chain says besides its restriction. None if it leads through an `A ⊑ C`, which
/// cannot stand in for its name.
fn remainder(chain: &Chain) -> Option<Vec<Concept>> {
    let mut rest = Vec::new();
    for pair in chain.windows(2) {
        let (Axiom::EquivalentClasses(_), Some((name, [body]))) = (&*pair[1].axiom, expansion(&pair[1].axiom)) else {
            return None;
        };
        (pair[0].concept().as_class() == Some(name)).then_some(())?;
        let next = pair[1].concept();
        rest.extend(body.conjuncts().into_iter().filter(|&conjunct| !std::ptr::eq(conjunct, next)).cloned());
    }
    Some(rest)
}

/// A name that brings one of the two is replaced by the rest of its definition, so that no other class changes.
fn merge(cx: &Context, diagnostic: &Diagnostic, chains: &[Chain; 2], title: &str) -> Option<Fix> {
    let [first, second] = chains.each_ref().map(|chain| Written::of(cx, diagnostic, chain[0]));
    let mut sides = [(first?, &chains[0]), (second?, &chains[1])];
    sides.sort_by_key(|(written, _)| (written.range().file, written.range().range.start()));
    let restrictions = sides.each_ref().map(|(_, chain)| chain[chain.len() - 1].concept());
    let merged =
        Concept::Nary(restrictions[0].role()?, [fillers(restrictions[0])?, fillers(restrictions[1])?].concat().into());
    // A definition keeps it, since it would otherwise ask for less than before.
    let keeper = usize::from(!is_definition(&sides[0].1[0].axiom) && is_definition(&sides[1].1[0].axiom));
    let mut edits: Vec<TextEdit> = Vec::new();
    for (n, (written, chain)) in sides.iter().enumerate() {
        let mut conjuncts = remainder(chain)?;
        conjuncts.extend((n == keeper).then(|| merged.clone()));
        edits.extend(written.replace(cx, conjuncts)?);
    }
    Some(Fix { title: format!("{title}: {}", quoted(cx, &merged)), edits })
}
