//! Lets a recursion go as deep as its input, by moving it to a new stack when one runs low.

/// The size of each stack. A page takes memory only once it is touched.
const STACK_BYTES: usize = 16 << 20;

/// The room that a recursion is sure to have between one call of [`deeper`] and the next.
const RESERVED_BYTES: usize = 256 << 10;

// `Cargo.toml` chooses the dependency by the same condition.
cfg_select! {
    any(target_arch = "x86_64", all(target_arch = "aarch64", unix)) => {
        mod switching;
        pub use switching::deeper;
    }
    _ => {
        /// Runs one level of a recursion whose depth the input decides, on a new stack if this one
        /// is low.
        pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
            stacker::maybe_grow(RESERVED_BYTES, STACK_BYTES, level)
        }
    }
}
