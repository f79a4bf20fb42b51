//! Defines what some classes have in common, or all that is known of an individual.
//!
//! ```text
//! $0Cat ⊑ Pet ⊓ ∃eats.Mouse          Cat ⊑ Pet ⊓ ∃eats.Mouse
//! Dog ⊑ Pet ⊓ ∃eats.Bone$0     ⟶     Dog ⊑ Pet ⊓ ∃eats.Bone
//!
//!                                    LikeCatAndDog ≡ Pet ⊓ ∃eats.⊤
//! ```

use indexmap::IndexSet;

use super::{ActionKind, Actions, Resolve};
use crate::ide::lcs::{Request, define};
use crate::ide::{Context, listed};
use crate::model::{Concept, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::services::lcs::{existing, similar_siblings};
use crate::syntax::{TextRange, Usage};
use crate::workspace::{Mentioned, Stated};

/// The depth of the bounded forms.
const DEPTH: u32 = 2;
const SIBLINGS: usize = 3;
/// A listing looks at no more classes than this.
const GLANCED: usize = 50;

struct Offers<'a, 'b, 'c> {
    cx: &'a Context<'b>,
    reasoner: Option<&'a mut Reasoner>,
    anchor: Stated<'b>,
    actions: &'a mut Actions<'c>,
}

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    if !cx.file.is_el() || matches!(actions.resolve, Resolve::One(id) if !id.starts_with("lcs ")) {
        return None;
    }
    let most = if matches!(actions.resolve, Resolve::None) { GLANCED + 1 } else { usize::MAX };
    if let Some((classes, anchor)) = selected(cx, range, most) {
        let names = classes.iter().map(|&class| cx.reader().name(class));
        let of = if classes.len() > 3 { "the selected classes".into() } else { listed(names, classes.len()) };
        Offers { cx, reasoner, anchor, actions }.of_classes("selection", &of, &classes, true);
        return Some(());
    }
    let at = cx
        .file
        .mention_at(range.start())
        .filter(|at| range.is_empty() || at.range().range.intersect(range).is_some())?;
    let mut offers = Offers { cx, reasoner, anchor: at.statement()?, actions };
    match at.mention.kind? {
        EntityKind::Class => offers.of_kin(at.mention.iri),
        EntityKind::Individual => {
            let title = format!("Define the most specific concept of {}", cx.reader().name(at.mention.iri));
            offers.both("individual", &title, &[Concept::nominal(at.mention.iri)], true);
            Some(())
        }
        _ => None,
    }
}

/// The two or more classes that the statements in a range are about, or else that it names, and its last statement.
fn selected<'a>(cx: &Context<'a>, range: TextRange, most: usize) -> Option<(Vec<Iri>, Stated<'a>)> {
    let overlaps = |other: TextRange| range.intersect(other).is_some_and(|common| !common.is_empty());
    let statements = || cx.file.statements_in(range).filter(|stated| overlaps(stated.range().range));
    let classes = |wanted: &dyn Fn(Mentioned) -> bool| {
        let (mut found, mut last) = (IndexSet::new(), None);
        for stated in statements().take(most.saturating_mul(20)) {
            let named = stated.mentions().filter(|it| it.mention.kind == Some(EntityKind::Class) && wanted(*it));
            found.extend(named.map(|it| it.mention.iri));
            last = Some(stated);
        }
        Some((found.into_iter().take(most).collect::<Vec<_>>(), last?)).filter(|(found, _)| found.len() > 1)
    };
    classes(&|it| it.mention.usage != Usage::Used).or_else(|| classes(&|it| overlaps(it.range().range)))
}

impl Offers<'_, '_, '_> {
    fn of_kin(&mut self, class: Iri) -> Option<()> {
        let (cx, reasoner) = (self.cx, self.reasoner.as_deref_mut().filter(|it| it.is_satisfiable(class))?);
        let (mut siblings, mut children) = (similar_siblings(reasoner, class, &cx.budget), reasoner.children(class));
        siblings.retain(|&it| !cx.ontology.is_deprecated(it));
        children.retain(|&it| !cx.ontology.is_deprecated(it));
        let name = cx.reader().name(class);
        for (rank, &sibling) in siblings.iter().take(SIBLINGS).enumerate() {
            let of = format!("{name} and {}", cx.reader().name(sibling));
            self.of_classes(sibling.as_str(), &of, &[class, sibling], rank == 0);
        }
        if children.len() > 1 {
            self.of_classes("children", &format!("the {} children of {name}", children.len()), &children, true);
        }
        Some(())
    }

    fn of_classes(&mut self, id: &str, of: &str, classes: &[Iri], with_bounded: bool) {
        let needs_title = !matches!(self.actions.resolve, Resolve::One(_));
        let reasoner = self.reasoner.as_deref_mut().filter(|_| needs_title && classes.len() <= GLANCED);
        let known = reasoner.and_then(|reasoner| existing(reasoner, classes, &self.cx.budget));
        let remark = match known {
            Some(Iri::THING) => " (they have nothing in common)".into(),
            Some(class) => format!(" (it already is {})", self.cx.reader().name(class)),
            None => String::new(),
        };
        let operands: Vec<Concept> = classes.iter().copied().map(Concept::class).collect();
        let title = format!("Define the least common subsumer of {of}{remark}");
        self.both(id, &title, &operands, with_bounded && known.is_none());
    }

    fn both(&mut self, id: &str, title: &str, operands: &[Concept], with_bounded: bool) {
        let bounded = with_bounded.then(|| (Some(DEPTH), format!("{title}, bounded to depth {DEPTH}")));
        for (depth, title) in [(None, title.to_owned())].into_iter().chain(bounded) {
            self.actions.offer(format!("lcs {depth:?} {id}"), ActionKind::Extract, title, || {
                let reasoner = self.reasoner.as_deref_mut().ok_or("the ontology is still being classified")?;
                let definition = define(self.cx, reasoner, &Request { depth, ..Request::of(operands.to_vec()) })?;
                Ok(vec![definition.insertion(self.cx.file, Some(self.anchor))])
            });
        }
    }
}
