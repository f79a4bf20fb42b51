//! `eland check` as text, which fits on a screen unless there are many errors.

use std::collections::BTreeMap;
use std::io::{Result, Write};

use super::reports::Report;
use crate::cli::render::{Paths, Renderer};
use crate::ide::diagnostics::{Code, Diagnostic, Severity};
use crate::ide::{counted, listed};

/// With the closing lines, that makes under 60.
const SCREEN_LINES: usize = 54;

/// Where not all fits, errors get their source lines until they have taken so many.
const ERROR_LINES: usize = 34;

/// Where not all fits, no more warnings of one code are listed.
const MOST_OF_A_CODE: usize = 20;

#[derive(clap::Args, Clone, Copy)]
#[group(skip)]
pub struct Detail {
    /// List the hints, which text output otherwise only counts
    #[arg(long)]
    hints: bool,
    /// Show every diagnostic with its source lines, however long the text gets
    #[arg(long)]
    all: bool,
}

/// `3 cycle and 1 equivalent`
fn by_code<'a>(diagnostics: impl Iterator<Item = &'a Diagnostic>) -> String {
    let mut counts = BTreeMap::<Code, usize>::new();
    for it in diagnostics {
        *counts.entry(it.code).or_default() += 1;
    }
    listed(counts.into_iter().map(|(code, count)| format!("{count} `{}`", code.name())), 0)
}

/// Keeps the same number of each code, so that a rare one is not lost among the many. Returns the others.
fn thin_out<'a>(warnings: &mut Vec<&'a Diagnostic>, room: usize) -> Vec<&'a Diagnostic> {
    let mut seen = [0; Code::ALL.len()];
    let numbers: Vec<usize> = warnings
        .iter()
        .map(|it| {
            seen[it.code as usize] += 1;
            seen[it.code as usize]
        })
        .collect();
    let most = (2..=MOST_OF_A_CODE)
        .take_while(|&most| seen.iter().map(|count| most.min(*count)).sum::<usize>() <= room)
        .last();
    let mut numbers = numbers.into_iter();
    warnings.extract_if(.., |_| numbers.next() > most.or(Some(1))).collect()
}

/// Errors come last, where the eye is when the command ends.
pub fn write(report: &Report, paths: Paths, detail: Detail, out: &mut dyn Write) -> Result<()> {
    let renderer = Renderer::new(paths, &std::io::stdout());
    let full = |diagnostic: &&Diagnostic| renderer.diagnostic(report.workspace, diagnostic) + "\n";
    let [mut hints, mut warnings, errors] = [Severity::Hint, Severity::Warning, Severity::Error]
        .map(|severity| Vec::from_iter(report.diagnostics.iter().filter(|it| it.severity == severity)));
    if !hints.is_empty() && !detail.hints && !detail.all {
        writeln!(out, "{}, which `--hints` lists: {}", counted(hints.len(), "hint"), by_code(hints.drain(..)))?;
    }
    // How many of some diagnostics fit into so many lines.
    let fitting = |all: &[&Diagnostic], room: usize| {
        let ends = all.iter().scan(0, |lines, it| {
            *lines += full(it).lines().count();
            Some(*lines)
        });
        ends.take_while(|&end| end <= room).count()
    };
    let all = [&hints[..], &warnings, &errors].concat();
    if detail.all || all.len() == 1 || fitting(&all, SCREEN_LINES) == all.len() {
        all.iter().try_for_each(|it| write!(out, "{}", full(it)))?;
    } else {
        let (in_full, in_short) = errors.split_at(fitting(&errors, ERROR_LINES).max(1).min(errors.len()));
        let in_full: String = in_full.iter().map(full).collect();
        let left_out =
            thin_out(&mut warnings, SCREEN_LINES.saturating_sub(in_full.lines().count() + in_short.len() + 1));
        for diagnostic in [&hints[..], &warnings, in_short].concat() {
            writeln!(out, "{}", renderer.line(report.workspace, diagnostic))?;
        }
        write!(out, "\n{in_full}")?;
        match left_out.len() {
            0 => writeln!(out, "`--all` shows each with its source lines")?,
            count => writeln!(
                out,
                "{}, which `--all` shows: {}",
                counted(count, "more warning"),
                by_code(left_out.into_iter())
            )?,
        }
    }
    report.stats.iter().try_for_each(|stats| write!(out, "{stats}"))
}
