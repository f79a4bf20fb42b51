//! `textDocument/diagnostic`

use std::collections::HashMap;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::diagnostics::{self, Selection};
use crate::lsp::server::Server;
use crate::lsp::transport::Encoded;
use crate::lsp::view::View;
use crate::workspace::FileId;

impl Server {
    pub async fn pull_diagnostics(&self, params: DocumentDiagnosticParams) -> Result<Encoded> {
        self.host.look_at_disk(false);
        let encode = |report| Encoded::of(&DocumentDiagnosticReport::Full(report));
        let answer = self.with_diagnostics(params.text_document, move |view| {
            let imported = view.cx.ontology.files().filter(|file| !file.is_open());
            let related: HashMap<_, _> =
                imported.map(|file| (view.state.uri(file.id), report(view, file.id).into())).collect();
            Some(encode(RelatedFullDocumentDiagnosticReport {
                related_documents: (!related.is_empty()).then_some(related),
                full_document_diagnostic_report: report(view, view.cx.file.id),
            }))
        });
        Ok(answer.await?.unwrap_or_else(|| encode(Default::default())))
    }
}

fn report(view: &View, file: FileId) -> FullDocumentDiagnosticReport {
    let all = diagnostics::of_file(&view.contexts_of(file), Selection::Nearest);
    FullDocumentDiagnosticReport { result_id: None, items: all.iter().map(|it| view.diagnostic(it)).collect() }
}
