//! Decides when a known name is worth suggesting for an unknown one.

/// Whether a name that is this many edits from what was written may be what was meant. One slip is
/// allowed, and one more for every three letters.
pub(crate) fn is_near(distance: usize, written: &str) -> bool {
    distance <= 1 + written.len() / 3
}
