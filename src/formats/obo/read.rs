//! Reads a whole OBO file.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Header, Ids, header, lower, split};
use crate::formats::{Detail, Error, Options, Reading, whole};
use crate::model::Axiom;

pub fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    let chunks = split(text, whole::CHUNK_BYTES);
    let headers: Vec<Header> = chunks.par_iter().map(|chunk| header(&text[chunk.clone()])).collect();
    let (ids, detail) = (Ids::of(&headers.iter().collect::<Vec<_>>()), Detail::Axioms(options.keep));
    let mut reading = whole::read(text, &chunks, |chunk, place| lower(chunk, place, &ids, options.scope, detail))?;
    reading.document.prefixes.clone_from(&headers[0].prefixes);
    // Each mention of a class as a target declares it.
    let mut declared = FxHashSet::default();
    reading.retain(|annotated, _| match *annotated.axiom {
        Axiom::Declaration(entity) if annotated.annotations.is_empty() => declared.insert(entity),
        _ => true,
    });
    Ok(reading)
}
