//! `textDocument/semanticTokens/full` and `textDocument/semanticTokens/range`

use std::time::Duration;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use crate::ide::outline::SHOWN_STATEMENTS;
use crate::ide::schedule::Stage;
use crate::ide::tokens::{self, Modifier};
use crate::lsp::server::{At, Server};
use crate::lsp::view::View;
use crate::model::EntityKind;
use crate::reasoner::Reasoner;
use crate::syntax::{TextRange, TextSize};
use crate::workspace::position;

const TYPES: [&str; 5] = ["class", "property", "enumMember", "decorator", "type"];

/// Long enough for an ordinary edit, so that `unsatisfiable` does not flicker, and too short to be felt.
const PATIENCE: (Stage, Duration) = (Stage::Saturated, Duration::from_millis(8));

fn type_of(kind: EntityKind) -> u32 {
    match kind {
        EntityKind::Class => 0,
        EntityKind::Role | EntityKind::DataProperty => 1,
        EntityKind::Individual => 2,
        EntityKind::AnnotationProperty => 3,
        EntityKind::Datatype => 4,
    }
}

fn name_of(modifier: Modifier) -> &'static str {
    match modifier {
        Modifier::Declaration => "declaration",
        Modifier::Deprecated => "deprecated",
        Modifier::BuiltIn => "defaultLibrary",
        Modifier::Defined => "defined",
        Modifier::Primitive => "primitive",
        Modifier::Gfp => "gfp",
        Modifier::Unsatisfiable => "unsatisfiable",
    }
}

pub fn options() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TYPES.map(SemanticTokenType::new).into(),
            token_modifiers: Modifier::ALL.map(name_of).map(SemanticTokenModifier::new).into(),
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

fn encoded(view: &View, reasoner: Option<&mut Reasoner>, range: TextRange) -> SemanticTokens {
    let all = tokens::tokens(&view.cx, reasoner.as_deref(), range);
    let from = all.first().map_or(0.into(), |first| first.name.range().range.start());
    let text = view.cx.file.text(TextRange::new(from, all.last().map_or(from, |last| last.name.range().range.end())));
    let (encoding, mut previous) = (view.peer.encoding, None::<TextSize>);
    let data = all.iter().map(|token| {
        let start = token.name.range().range.start();
        // The position within the text since the previous token is just the difference that LSP wants.
        let step = match previous.replace(start) {
            Some(previous) => {
                position(&text[TextRange::new(previous, start) - from], (start - previous).into(), encoding)
            }
            None => view.cx.file.position(start, encoding),
        };
        SemanticToken {
            delta_line: step.line,
            delta_start: step.column,
            length: encoding.len(token.name.text()),
            token_type: type_of(token.kind),
            token_modifiers_bitset: token.modifiers,
        }
    });
    SemanticTokens { result_id: None, data: data.collect() }
}

pub async fn range(server: &Server, params: SemanticTokensRangeParams) -> Result<Option<SemanticTokensRangeResult>> {
    let at = At::Range(params.text_document.uri, params.range);
    let answer = server.with_reasoner_if_quick(at, PATIENCE, |view, reasoner| {
        Some(encoded(view, reasoner, view.part_of(view.range, SHOWN_STATEMENTS)).into())
    });
    answer.await
}

pub async fn full(server: &Server, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
    server.give_way(&params.text_document).await;
    let answer = server.with_reasoner_if_quick(params.text_document, PATIENCE, |view, reasoner| {
        let (whole, part) = (view.cx.file.whole().range, view.part(SHOWN_STATEMENTS));
        // VS Code goes on asking for what is on the screen only as long as it has had no answer for the whole.
        Some(match part != whole && view.peer.can("/textDocument/semanticTokens/requests/range") {
            true => Err(Error::content_modified()),
            false => Ok(encoded(view, reasoner, part).into()),
        })
    });
    answer.await?.transpose()
}
