//! Keeps imports working in a file that is written elsewhere, or in another format.

use std::path::{Path, PathBuf};

use super::canonical;
use super::disk::Watch;
use super::resolver::{Resolver, read_head};
use crate::formats::{Catalog, Format, file_iri, has_scheme, import_by_iri, local_path};
use crate::model::{Document, Import, Iri};

fn folder_of(file: &Path) -> PathBuf {
    canonical(std::path::absolute(file).unwrap_or(file.to_owned()).parent().unwrap_or(file))
}

fn relative(target: &Path, folder: &Path) -> String {
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // They lie on two drives of Windows.
        return target.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    up.chain(target.components().skip(shared).map(|part| part.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}

/// Makes the imports of a document that was read from `input` name the same files from `output`. Gives warnings.
pub fn relocate_imports(document: &mut Document, input: &Path, output: &Path, format: Format) -> Vec<String> {
    let (from, to) = (folder_of(input), folder_of(output));
    let (mut warnings, mut resolver) = (Vec::new(), Resolver::default());
    for import in std::mem::take(&mut document.imports) {
        let written = match import {
            Import::Path(path) => path,
            Import::Iri(iri) if from != to && !has_scheme(iri.as_str()) => {
                local_path(iri.as_str()).unwrap_or_default().to_string_lossy().into_owned()
            }
            Import::Iri(iri) => {
                let mut resolve = |file: &Path| resolver.resolve(file, file, &import, &mut Watch::default()).ok();
                if let Some(file) = resolve(&canonical(input)).filter(|_| resolve(&canonical(output)).is_none()) {
                    warnings.push(format!(
                        "the import <{iri}> is {}; {} needs a {} beside it that says so",
                        file.display(),
                        output.display(),
                        Catalog::FILE_NAME
                    ));
                }
                document.imports.push(import);
                continue;
            }
        };
        let target = canonical(&from.join(&written));
        let path = if from == to || Path::new(&written).is_absolute() { written } else { relative(&target, &to) };
        if format == Format::El
            || format == Format::Obo && Format::of_path(&target).is_some_and(|(format, _)| format == Format::Obo)
        {
            document.imports.push(Import::Path(path));
            continue;
        }
        let head = read_head(&target);
        let iri = head.iris.first().copied().unwrap_or_else(|| Iri::new(&file_iri(&target)));
        if head.format == Some(Format::El) {
            warnings
                .push(format!("\"{path}\" is imported as <{iri}>; convert it too, since other tools cannot read .el"));
        }
        import_by_iri(document, &path, iri);
    }
    warnings
}
