//! A setting of mimalloc for which its crate has no name.

use std::ffi::{c_int, c_long};

use mimalloc as _;

/// `mi_option_purge_delay`, in milliseconds.
const PURGE_DELAY: c_int = 15;

// SAFETY: this is its signature in `mimalloc.h`, and it checks its arguments.
unsafe extern "C" {
    safe fn mi_option_set_default(option: c_int, value: c_long);
}

/// Gives freed memory back to the system at once. Otherwise what one classification frees ends up as the unused part of
/// the next one's tables, and a long session grows by a fifth.
pub fn return_memory_at_once() {
    mi_option_set_default(PURGE_DELAY, 0);
}

#[cfg(test)]
mod tests {
    use super::*;

    unsafe extern "C" {
        safe fn mi_option_get(option: c_int) -> c_long;
    }

    #[test]
    fn the_option_is_the_one_that_waits_a_second() {
        assert_eq!(mi_option_get(PURGE_DELAY), 1000);
        return_memory_at_once();
        assert_eq!(mi_option_get(PURGE_DELAY), 0);
    }
}
