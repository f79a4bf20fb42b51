// The reasoner's status in words.

import { countOfClasses } from './messages';
import type { OntologyStatus } from './protocol';

export interface Verdict {
  level: 'busy' | 'fine' | 'warning' | 'error';
  summary: string;
  detail: string;
}

export function verdictOf({ state, classes, milliseconds, complete, consistent, coherent }: OntologyStatus): Verdict {
  const figures = `${countOfClasses(classes)} · ${duration(milliseconds)}`;
  if (state === 'failed') {
    return { level: 'error', summary: 'Eland failed', detail: 'The reasoner failed. The Eland output has the cause.' };
  }
  if (state === 'reading' || state === 'saturating') {
    return { level: 'busy', summary: classes > 0 ? `${figures} · classifying` : 'Classifying', detail: 'Classifying…' };
  }
  if (!consistent) {
    const detail = 'The ontology is inconsistent, so everything follows from it.';
    return { level: 'error', summary: `${figures} · inconsistent`, detail };
  }
  if (coherent === false) {
    const detail = 'Some classes can have no instance. The Problems view names the statements to blame.';
    return { level: 'error', summary: `${figures} · unsatisfiable classes`, detail };
  }
  if (state === 'refining') {
    const detail = 'More may follow: the engines for axioms beyond OWL 2 EL are still at work.';
    return { level: 'busy', summary: `${figures} · refining`, detail };
  }
  if (!complete) {
    const detail = 'Subsumptions may be missing. The Problems view names the statements to blame.';
    return { level: 'warning', summary: `${figures} · incomplete`, detail };
  }
  return { level: 'fine', summary: `${figures} · complete`, detail: 'Every subsumption has been found.' };
}

export function isBad({ level }: Verdict): boolean {
  return level === 'warning' || level === 'error';
}

/** What a view of the hierarchy has to warn of. */
export function caveatOf(status: OntologyStatus | undefined): string | undefined {
  const verdict = status && verdictOf(status);
  return verdict && isBad(verdict) ? verdict.detail : undefined;
}

function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}
