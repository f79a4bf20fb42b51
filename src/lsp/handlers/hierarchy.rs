//! `eland/hierarchy`: a class with its direct children or parents, for tree views and pictures.

use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Location, Position, Range, TextDocumentIdentifier};

use crate::ide::hierarchy::{self, Direction, Node};
use crate::ide::navigation;
use crate::lsp::server::{At, Server};
use crate::lsp::view::View;
use crate::model::Iri;

/// The class is the one with `iri`, or else the one at `position`, or else `owl:Thing`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    text_document: TextDocumentIdentifier,
    iri: Option<String>,
    position: Option<Position>,
    #[serde(default)]
    direction: Way,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Way {
    #[default]
    Children,
    Parents,
}

#[derive(Serialize)]
pub struct Hierarchy {
    class: Class,
    neighbours: Vec<Class>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Class {
    iri: &'static str,
    name: String,
    label: Option<String>,
    location: Option<Location>,
    /// Their labels, or else their names.
    equivalents: Vec<String>,
    satisfiable: bool,
    has_children: bool,
    inferred: bool,
}

pub fn convert(view: &View, node: Node) -> Class {
    let title = |&name| view.cx.ontology.label(name).map_or_else(|| view.cx.printer().name(name), str::to_owned);
    Class {
        iri: node.iri.as_str(),
        name: node.name,
        label: node.label,
        location: node.site.map(|site| view.location(site)),
        equivalents: node.equivalents.iter().map(title).collect(),
        satisfiable: node.is_satisfiable,
        has_children: node.has_children,
        inferred: node.is_inferred,
    }
}

impl Server {
    pub async fn hierarchy(&self, params: Params) -> Result<Option<Hierarchy>> {
        let Params { text_document, iri, position, direction } = params;
        let at = position.unwrap_or_default();
        let answer = self.with_reasoner(At::Range(text_document.uri, Range::new(at, at)), move |view, reasoner| {
            let class = match (&iri, position) {
                (Some(iri), _) => Iri::existing(iri)?,
                (None, Some(_)) => navigation::class_at(&view.cx, view.range.start())?,
                (None, None) => Iri::THING,
            };
            if !matches!(class, Iri::THING | Iri::NOTHING) && !reasoner.has_class(class) {
                return None;
            }
            let direction = match direction {
                Way::Children => Direction::Children,
                Way::Parents => Direction::Parents,
            };
            let neighbours = hierarchy::neighbours(&view.cx, reasoner, class, direction);
            let neighbours = neighbours.into_iter().map(|node| convert(view, node)).collect();
            Some(Hierarchy { class: convert(view, hierarchy::node(&view.cx, reasoner, class)), neighbours })
        });
        answer.await
    }
}
