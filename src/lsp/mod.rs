//! The language server: a thin shell over `ide`.
