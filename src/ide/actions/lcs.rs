//! Defines what some classes have in common, or all that is known of an individual.
//!
//! ```text
//! $0Cat ⊑ Pet ⊓ ∃eats.Mouse          Cat ⊑ Pet ⊓ ∃eats.Mouse
//! Dog ⊑ Pet ⊓ ∃eats.Bone$0     ⟶     Dog ⊑ Pet ⊓ ∃eats.Bone
//!
//!                                    LikeCatAndDog ≡ Pet ⊓ ∃eats.⊤
//! ```

use std::time::Duration;

use indexmap::IndexSet;

use super::{ActionKind, Actions, Resolve, target};
use crate::ide::lcs::simple::follows;
use crate::ide::lcs::term::{add, others_below, simple_form};
use crate::ide::lcs::{Request, compute};
use crate::ide::{Context, listed, navigation, outline};
use crate::model::{Axiom, Concept, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::services::lcs::similar_classes;
use crate::syntax::{TextRange, is_opaque};
use crate::workspace::{Mentioned, Stated};

/// The depth of the bounded forms.
const DEPTH: u32 = 2;
/// How many of the most similar classes are tried for one with which a class has something new in common.
const PARTNERS: usize = 3;
/// A filler with more mentions than this does not make two classes alike.
const COMMON: usize = 500;
/// A listing looks at no more classes than this.
const GLANCED: usize = 50;
/// How long a listing works on each thing that a title tells.
const GLANCE: Duration = Duration::from_millis(150);
/// A result with more names than this also gets a bounded form.
const READABLE: usize = 20;

#[derive(Clone, Copy, Debug)]
enum Form {
    Simple,
    Exact,
    Bounded,
}

struct Offers<'a, 'b, 'c> {
    cx: &'a Context<'b>,
    reasoner: Option<&'a mut Reasoner>,
    anchor: Stated<'b>,
    actions: &'a mut Actions<'c>,
}

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    if matches!(actions.resolve, Resolve::One(id) if !id.starts_with("lcs ")) {
        return None;
    }
    let most = if matches!(actions.resolve, Resolve::None) { GLANCED + 1 } else { usize::MAX };
    if let Some((classes, anchor)) = selected(cx, range, most) {
        let names = classes.iter().map(|&class| cx.reader().name(class));
        let of = if classes.len() > 3 { "the selected classes".into() } else { listed(names, classes.len()) };
        let mut offers = Offers { cx, reasoner, anchor, actions };
        let forms = offers.forms(&of, &classes);
        offers.offer_all("selection", &classes, forms);
        return Some(());
    }
    let (anchor, entity) = target::entity(cx, range)?;
    let mut offers = Offers { cx, reasoner, anchor, actions };
    match entity.kind {
        EntityKind::Class => offers.with_partner(entity.iri),
        EntityKind::Individual => {
            let title = format!("Define the most specific concept of {}", cx.reader().name(entity.iri));
            let operands = [Concept::nominal(entity.iri)];
            offers.offer("individual", Form::Exact, title.clone(), &operands);
            offers.offer("individual", Form::Bounded, format!("{title}, bounded to depth {DEPTH}"), &operands);
            Some(())
        }
        _ => None,
    }
}

/// The two or more classes that the statements in a range are about, or else that it names, and its last statement.
fn selected<'a>(cx: &Context<'a>, range: TextRange, most: usize) -> Option<(Vec<Iri>, Stated<'a>)> {
    let overlaps = |other: TextRange| range.intersect(other).is_some_and(|common| !common.is_empty());
    let statements = || cx.file.statements_in(range).filter(|stated| overlaps(stated.range().range));
    let classes = |names: &dyn Fn(Stated<'a>) -> Vec<Mentioned<'a>>| {
        let (mut found, mut last) = (IndexSet::new(), None);
        for stated in statements().take(most.saturating_mul(20)) {
            let entities = names(stated).into_iter().map(|name| navigation::entity_of(cx.ontology, name));
            found.extend(entities.filter(|it| it.kind == EntityKind::Class).map(|it| it.iri));
            last = Some(stated);
        }
        Some((found.into_iter().take(most).collect::<Vec<_>>(), last?)).filter(|(found, _)| found.len() > 1)
    };
    classes(&|stated| Vec::from_iter(outline::subject(stated)))
        .or_else(|| classes(&|stated| stated.mentions().filter(|it| overlaps(it.range().range)).collect()))
}

/// The classes whose statements have a filler that those of this one have, the rarest filler first.
fn sharing_a_filler(cx: &Context, class: Iri) -> Vec<Iri> {
    let mut fillers = Vec::new();
    for axiom in cx.ontology.statements_about(EntityKind::Class.entity(class)).into_iter().filter_map(Stated::axiom) {
        axiom.each_concept(&mut |concept| {
            let restrictions = concept.conjuncts().into_iter().filter(|it| it.role().is_some());
            fillers.extend(restrictions.flat_map(Concept::operands).filter_map(Concept::as_class));
        });
    }
    let mut fillers: Vec<_> = fillers.into_iter().map(|it| EntityKind::Class.entity(it)).collect();
    fillers.retain(|&filler| cx.ontology.mention_count(filler) <= COMMON);
    fillers.sort_by_key(|&filler| cx.ontology.mention_count(filler));
    let statements =
        fillers.into_iter().flat_map(|filler| cx.ontology.mentions(filler)).filter_map(Mentioned::statement);
    let subjects = statements.filter_map(|stated| outline::subject(stated)?.mention.entity());
    subjects.filter(|it| it.kind == EntityKind::Class).map(|it| it.iri).collect()
}

/// A way to offer a result, with its title.
enum Choice {
    Existing(Iri),
    New(Form),
}

impl Offers<'_, '_, '_> {
    /// One action, for the most similar class with which the class has more in common than a name says.
    fn with_partner(&mut self, class: Iri) -> Option<()> {
        if let Resolve::One(id) = self.actions.resolve {
            let partner = Iri::existing(id.splitn(3, ' ').nth(2)?)?;
            let forms = self.forms("", &[class, partner]);
            self.offer_all(partner.as_str(), &[class, partner], forms);
            return Some(());
        }
        let (cx, reasoner) = (self.cx, self.reasoner.as_deref_mut().filter(|it| it.is_satisfiable(class))?);
        let partners = similar_classes(reasoner, class, &sharing_a_filler(cx, class), &cx.budget).into_iter();
        for partner in partners.filter(|&it| !cx.ontology.is_deprecated(it)).take(PARTNERS) {
            let of = format!("{} and the similar {}", cx.reader().name(class), cx.reader().name(partner));
            let forms = self.forms(&of, &[class, partner]);
            if let Some(first @ (Choice::New(_), _)) = forms.into_iter().next() {
                self.offer_all(partner.as_str(), &[class, partner], vec![first]);
                break;
            }
        }
        Some(())
    }

    /// The forms that differ, the one that an author most likely wants first.
    fn forms(&mut self, of: &str, classes: &[Iri]) -> Vec<(Choice, String)> {
        let (cx, lcs) = (self.cx, format!("the least common subsumer of {of}"));
        let is_listing = !matches!(self.actions.resolve, Resolve::One(_));
        let Some(reasoner) = self.reasoner.as_deref_mut().filter(|_| is_listing && classes.len() <= GLANCED) else {
            let titles =
                [(Form::Exact, ""), (Form::Simple, " in a simple form (not exact)"), (Form::Bounded, ", bounded")];
            let count = if is_listing { 2 } else { 3 };
            return titles
                .into_iter()
                .take(count)
                .map(|(form, how)| (Choice::New(form), format!("Define {lcs}{how}")))
                .collect();
        };
        let mut hurried = cx.in_file(cx.file.id);
        hurried.budget = cx.budget.within(GLANCE);
        let request = Request::of(classes.iter().copied().map(Concept::class));
        let exact = compute(&hurried, reasoner, &request).ok().filter(|_| !hurried.budget.is_spent());
        let (body, reader) = (exact.as_ref().and_then(|it| it.body(cx)), cx.reader());
        let is_sure = exact.as_ref().is_some_and(|it| it.caveats.is_empty());
        let doubt = if is_sure { "" } else { " (as far as EL shows)" };
        match body.as_ref().and_then(Concept::as_class) {
            Some(Iri::THING) => {
                return vec![(Choice::Existing(Iri::THING), format!("Show {lcs}: they have nothing in common{doubt}"))];
            }
            Some(class) => {
                return vec![(Choice::Existing(class), format!("Show {lcs}: it is {}{doubt}", reader.name(class)))];
            }
            None => {}
        }

        let (mut forms, simple) = (Vec::new(), simple_form(cx, reasoner, classes, &cx.budget.within(GLANCE)));
        match simple.as_ref().map(|simple| (simple, simple.as_class())) {
            Some((_, Some(Iri::THING))) | None => {}
            Some((_, Some(class))) => forms
                .push((Choice::Existing(class), format!("Show the closest class above {of}: {}", reader.name(class)))),
            Some((simple, None)) => {
                let others = others_below(cx, reasoner, simple, classes, &cx.budget.within(GLANCE));
                let form = reader.concept(simple) + &others.map(|it| format!(", also above {it}")).unwrap_or_default();
                if body.as_ref().is_some_and(|body| follows(reasoner, simple.clone(), body)) {
                    let is_plain = cx.file.is_el() && !classes.iter().any(|&class| is_opaque(class));
                    return vec![(
                        Choice::New(if is_plain { Form::Exact } else { Form::Simple }),
                        format!("Define {lcs}{doubt}: {form}"),
                    )];
                }
                forms.push((Choice::New(Form::Simple), format!("Define {lcs} in a simple form (not exact): {form}")));
            }
        }
        let (sketch, mut size) = (exact.map(|it| it.sketch(cx)), 0);
        for axiom in sketch.iter().flatten() {
            axiom.each_entity(&mut |entity| size += usize::from(!entity.iri.is_anonymous()));
        }
        let is_cyclic = sketch.iter().flatten().any(|axiom| matches!(axiom, Axiom::Gfp(..)));
        let how = if sketch.is_some() { format!("{size} names") } else { "large".into() };
        // Only `.el` can say a cycle. Where names are words, the author is likelier to want the exact form.
        if cx.file.is_el() || !is_cyclic {
            let at = if cx.file.is_el() && !classes.iter().any(|&class| is_opaque(class)) { 0 } else { forms.len() };
            forms.insert(at, (Choice::New(Form::Exact), format!("Define {lcs} in full{doubt}: {how}")));
        }
        if is_cyclic || sketch.is_none() || size > READABLE {
            forms.push((Choice::New(Form::Bounded), format!("Define {lcs}, bounded to depth {DEPTH} (not exact)")));
        }
        forms
    }

    fn offer_all(&mut self, id: &str, classes: &[Iri], forms: Vec<(Choice, String)>) {
        let operands: Vec<Concept> = classes.iter().copied().map(Concept::class).collect();
        for (choice, title) in forms {
            match choice {
                Choice::Existing(class) => self.actions.show(ActionKind::Extract, title, class),
                Choice::New(form) => self.offer(id, form, title, &operands),
            }
        }
    }

    fn offer(&mut self, id: &str, form: Form, title: String, operands: &[Concept]) {
        self.actions.offer_term(format!("lcs {form:?} {id}"), ActionKind::Extract, title, || {
            let reasoner = self.reasoner.as_deref_mut().ok_or("the ontology is still being classified")?;
            let request =
                Request { depth: matches!(form, Form::Bounded).then_some(DEPTH), ..Request::of(operands.to_vec()) };
            add(self.cx, reasoner, &request, matches!(form, Form::Simple), Some(self.anchor))
        });
    }
}
