//! `--stats`: which fragment an ontology is in, and what each engine did.

use std::fmt;

use serde::Serialize;

use crate::cli::render::Paths;
use crate::ide::{Analysis, counted};
use crate::model::EntityKind;
use crate::reasoner::{Engine, engines};
use crate::workspace::FileId;

#[derive(Serialize)]
pub struct Stats {
    file: String,
    fragment: String,
    axioms: usize,
    classes: usize,
    roles: usize,
    individuals: usize,
    engines: Vec<Work>,
}

#[derive(Serialize)]
struct Work {
    engine: &'static str,
    axioms: usize,
    classes: usize,
    milliseconds: f64,
}

pub fn of(analysis: &mut Analysis, root: FileId, paths: &Paths) -> Stats {
    let (cx, reasoner) = analysis.reasoned(root);
    let count = |kind| cx.ontology.entities().filter(|entity| entity.kind == kind).count();
    let engines = reasoner.efforts().into_iter().map(|effort| Work {
        engine: match effort.engine {
            Engine::Saturation => "saturation",
            Engine::Structural => "structural",
            Engine::Eli => "ELI saturation",
            Engine::Tableau => "tableau",
        },
        axioms: effort.axioms,
        classes: effort.classes,
        milliseconds: effort.time.as_micros() as f64 / 1000.0,
    });
    Stats {
        file: paths.of(cx.file).display().to_string(),
        fragment: engines::fragment(reasoner.axioms().map(|axiom| &**axiom)),
        axioms: reasoner.axioms().filter(|axiom| axiom.is_logical()).count(),
        classes: reasoner.class_count(),
        roles: count(EntityKind::Role),
        individuals: count(EntityKind::Individual),
        engines: engines.collect(),
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sizes = [
            (self.axioms, "logical axiom"),
            (self.classes, "class"),
            (self.roles, "role"),
            (self.individuals, "individual"),
        ];
        writeln!(f, "{}: {}", self.file, sizes.map(|(count, noun)| counted(count, noun)).join(", "))?;
        writeln!(f, "  fragment: {}", self.fragment)?;
        self.engines.iter().try_for_each(|work| {
            let (classes, axioms) = (counted(work.classes, "class"), counted(work.axioms, "axiom"));
            writeln!(f, "  {}: finished {classes} with {axioms} in {:.1} ms", work.engine, work.milliseconds)
        })
    }
}
