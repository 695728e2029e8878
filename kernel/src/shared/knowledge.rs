//! What a context knows of its types, from the patterns that it is under.

use super::handles::Ty;
use super::hash::Map;
use std::sync::Arc;

/// Types that are known to be equal within a context. Most contexts have none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Equalities {
    /// Each type with what it unfolds to. Following these never leads back to a type.
    pub(super) known: Option<Arc<Map<Ty, Ty>>>,
    /// They mention no variable from this level up.
    pub(super) depth: u32,
}

impl Equalities {
    pub fn is_empty(&self) -> bool {
        self.known.is_none()
    }
}
