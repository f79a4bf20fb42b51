//! The `eland` command: a thin shell over `ide`.
