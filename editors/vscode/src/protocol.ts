// What the server offers beyond the Language Server Protocol.

import type { Command, Location, Position, TextDocumentIdentifier, WorkspaceEdit } from 'vscode-languageclient';
import type { Drawing } from './model/page';

export const LANGUAGE = 'eland';
/** `.el`, OBO and OWL's functional syntax. */
export const LANGUAGES = [LANGUAGE, 'obo', 'ofn'];
export const THING = 'http://www.w3.org/2002/07/owl#Thing';
export const NOTHING = 'http://www.w3.org/2002/07/owl#Nothing';

export interface OntologyStatus {
  /** The root comes first. */
  files: string[];
  state: 'reading' | 'saturating' | 'refining' | 'ready' | 'failed';
  classes: number;
  milliseconds: number;
  complete: boolean;
  consistent: boolean;
  /** False while an unsatisfiable class is reported. An older server leaves it out. */
  coherent?: boolean;
  /** Changes whenever the hierarchy or its labels may have. */
  version: number;
}

export interface Class {
  iri: string;
  /** As the file spells it. */
  name: string;
  label: string | null;
  location: Location | null;
  equivalents: string[];
  satisfiable: boolean;
  hasChildren: boolean;
  /** Whether nobody stated the link by which it was reached. */
  inferred: boolean;
}

export function titleOf(entry: Pick<Class, 'label' | 'name'>): string {
  return entry.label ?? entry.name;
}

export interface InDocument {
  textDocument: TextDocumentIdentifier;
}

/** The class with `iri`, or else the one at `position`, or else `owl:Thing`. */
export interface ClassParams extends InDocument {
  iri?: string;
  position?: Position;
}

export interface SearchResult {
  iri: string;
  name: string;
  label: string | null;
  /** The one that matched. */
  synonym: string | null;
  deprecated: boolean;
}

export type Direction = 'parents' | 'children';

export interface Hierarchy {
  class: Class;
  neighbours: Class[];
}

export interface QueryAnswer {
  equivalents: Class[];
  parents: Class[];
  children: Class[];
  instances: Class[];
  satisfiable: boolean;
  complete: boolean;
}

export interface PictureParams extends InDocument {
  concepts: string[];
  lcs?: boolean;
  depth?: number;
}

export interface Report {
  title: string;
  markdown: string;
}

export interface Change {
  edit: WorkspaceEdit;
  notes: string[];
  /** To be run after the edit. It shows the term and the notes. */
  command?: Command;
}

/** The argument and the result of each `workspace/executeCommand`. */
export interface Commands {
  'eland.lcs': [{ uri: string; classes: string[]; simple: boolean }, Change];
  'eland.newTerm': [{ uri: string; label: string; parents: string[]; range?: string }, Change];
  'eland.obsoleteTerm': [{ uri: string; term: string; replacedBy?: string }, Change];
  'eland.editAxiom': [{ uri: string; add?: string; remove?: string }, Change];
  'eland.idRanges': [{ uri: string }, { owners: string[]; own: string | null }];
  'eland.query': [InDocument & { concept: string }, QueryAnswer];
  'eland.explain': [{ uri: string; axiom: string } | { uri: string; position: Position }, Report];
  'eland.picture': [PictureParams, { drawings: Drawing[] }];
  'eland.impact': [{ uri: string }, Report];
}

export const REPORTS = ['eland.explain', 'eland.impact'] as const;
export type ReportCommand = (typeof REPORTS)[number];
