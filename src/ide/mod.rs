//! Editor features, one a file, with plain data out.
