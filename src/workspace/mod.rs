//! The salsa database: files, imports, lowering, deltas, and the way back from an axiom to its place.
