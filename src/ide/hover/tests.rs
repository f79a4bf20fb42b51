//! Snapshots of hovers.
