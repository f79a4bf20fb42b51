//! Seeded random walks of edits.
