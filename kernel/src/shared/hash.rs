//! Hash tables for small integer keys, where the standard hasher would be most of the work.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

pub(crate) type Map<Key, Value> = HashMap<Key, Value, BuildHasherDefault<Mixer>>;
pub(crate) type Set<Key> = HashSet<Key, BuildHasherDefault<Mixer>>;

/// 2^64 divided by the golden ratio. Its multiples of nearby numbers are far apart.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Hashes a word at a time, with one multiplication for each.
#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(MULTIPLIER).rotate_left(29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
