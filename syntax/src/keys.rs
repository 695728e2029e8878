//! The keys of members. One that no source can name has a `#`, and then what tells it from others.
//! The `#` of a raw identifier such as `\#type` is not that mark.

use crate::lexer::RAW;

/// What stands before a key's mark and what stands after it, if it has one.
pub fn split_key(key: &str) -> Option<(&str, &str)> {
    let mut marks = key.match_indices('#').map(|(position, _)| position);
    let position = marks.find(|&position| !key[..=position].ends_with(RAW))?;
    Some((&key[..position], &key[position + 1..]))
}

/// Whether a key, or any key in a path, has the mark.
pub fn is_made_up(key: &str) -> bool {
    split_key(key).is_some()
}

/// The name that a key was made from.
pub fn name_in_key(key: &str) -> &str {
    split_key(key).map_or(key, |(name, _)| name)
}
