//! What the large tables of every layer need.

/// The hash for a table that keeps half of each entry's own, so that it can grow without reading the entries.
pub fn widen(key: u32) -> u64 {
    u64::from(key) << 32 | u64::from(key)
}

/// Drops something large on another core.
pub fn discard(value: impl Send + 'static) {
    rayon::spawn(move || drop(value));
}
