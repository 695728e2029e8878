//! Moves between stacks with `corosensei`, which needs no C compiler.
//!
//! Nothing portable tells how much of a thread's own stack is free. So the outermost call of
//! [`deeper`] always moves to a stack that was made here, and whose bounds are therefore known.

use super::{RESERVED_BYTES, STACK_BYTES};
use corosensei::stack::{DefaultStack, Stack};
use std::cell::{Cell, RefCell};

/// How many idle stacks a thread keeps: one for its outermost calls, and one for a recursion that
/// goes to and fro across the end of a stack. Any more give their memory back.
const MAX_SPARE_STACKS: usize = 2;

/// The floor of a thread's own stack. No address is above it, so that stack is always low.
const UNKNOWN_FLOOR: usize = usize::MAX;

thread_local! {
    /// The address at which only the reserve is left of the stack in use. Stacks grow downwards.
    static FLOOR: Cell<usize> = const { Cell::new(UNKNOWN_FLOOR) };

    static SPARE_STACKS: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
}

/// Runs one level of a recursion whose depth the input decides, on a new stack if this one is low.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    if stack_position() > FLOOR.get() { level() } else { on_another_stack(level) }
}

/// An address in the current frame.
#[inline]
fn stack_position() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

/// This is kept out of line, so that its locals do not enlarge every frame of a recursion.
#[cold]
#[inline(never)]
fn on_another_stack<T>(level: impl FnOnce() -> T) -> T {
    let mut level = Some(level);
    let mut result = None;
    switch_stacks(&mut || {
        let level = level.take().expect("the work is run only once");
        result = Some(level());
    });
    result.expect("the work has run")
}

/// The work is passed as `dyn`, so that the switch is compiled once and not for each recursion.
fn switch_stacks(work: &mut dyn FnMut()) {
    let mut stack = take_stack();
    let floor = stack.base().get() - STACK_BYTES + RESERVED_BYTES;
    let outer_floor = SavedFloor(FLOOR.replace(floor));
    corosensei::on_stack(&mut stack, work);
    drop(outer_floor);
    put_back(stack);
}

/// Restores the floor when it is dropped, which also happens when a panic passes.
struct SavedFloor(usize);

impl Drop for SavedFloor {
    fn drop(&mut self) {
        FLOOR.set(self.0);
    }
}

fn take_stack() -> DefaultStack {
    if let Ok(Some(stack)) = SPARE_STACKS.try_with(|spares| spares.borrow_mut().pop()) {
        return stack;
    }
    DefaultStack::new(STACK_BYTES).expect("there is memory for another stack")
}

fn put_back(stack: DefaultStack) {
    // This fails only in a thread that is ending, and then the stack is freed.
    _ = SPARE_STACKS.try_with(|spares| {
        let mut spares = spares.borrow_mut();
        if spares.len() < MAX_SPARE_STACKS {
            spares.push(stack);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::{FLOOR, MAX_SPARE_STACKS, SPARE_STACKS, STACK_BYTES, UNKNOWN_FLOOR, deeper};
    use std::hint::black_box;
    use std::panic::catch_unwind;

    const FRAME_BYTES: usize = 1024;

    /// Enough levels of `descend` to fill three stacks.
    const LEVELS: usize = 3 * STACK_BYTES / FRAME_BYTES;

    fn on_small_thread(test: fn()) {
        let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(test);
        thread.unwrap().join().unwrap();
    }

    /// Calls `at_bottom` under so many large frames, and counts them on the way back.
    fn descend(levels: usize, at_bottom: fn()) -> usize {
        if levels == 0 {
            at_bottom();
            return 0;
        }
        let frame = [1_u8; FRAME_BYTES];
        let below = deeper(|| descend(levels - 1, at_bottom));
        below + usize::from(black_box(&frame)[0])
    }

    fn spare_stacks() -> usize {
        SPARE_STACKS.with_borrow(Vec::len)
    }

    /// Recurses until the next level would move to another stack, and calls `at_end` there.
    fn at_end_of_stack(at_end: fn()) {
        let frame = [1_u8; FRAME_BYTES];
        if deeper(|| FLOOR.get()) == FLOOR.get() {
            at_end_of_stack(at_end);
        } else {
            at_end();
        }
        black_box(&frame);
    }

    #[test]
    fn a_small_thread_recurses_over_several_stacks() {
        on_small_thread(|| {
            assert_eq!(descend(LEVELS, || {}), LEVELS);
            assert_eq!(FLOOR.get(), UNKNOWN_FLOOR);
            assert_eq!(spare_stacks(), MAX_SPARE_STACKS);
        });
    }

    #[test]
    fn a_level_may_use_more_than_the_thread_has() {
        on_small_thread(|| {
            #[inline(never)]
            fn large_frame() -> usize {
                let frame = [1_u8; 100 << 10];
                black_box(&frame).len()
            }
            assert_eq!(deeper(large_frame), 100 << 10);
        });
    }

    #[test]
    fn a_panic_passes_through_and_restores_the_floor() {
        on_small_thread(|| {
            let panic = catch_unwind(|| descend(LEVELS, || std::panic::resume_unwind(Box::new(7))));
            assert_eq!(panic.unwrap_err().downcast_ref(), Some(&7));
            assert_eq!(FLOOR.get(), UNKNOWN_FLOOR);
            assert_eq!(descend(LEVELS, || {}), LEVELS);
        });
    }

    #[test]
    fn a_panic_that_is_caught_halfway_restores_the_floor_there() {
        on_small_thread(|| {
            deeper(|| {
                let floor = FLOOR.get();
                let panic =
                    catch_unwind(|| descend(LEVELS, || std::panic::resume_unwind(Box::new(7))));
                assert!(panic.is_err());
                assert_eq!(FLOOR.get(), floor);
            });
        });
    }

    #[test]
    fn outermost_calls_share_one_stack_and_inner_calls_stay_on_it() {
        on_small_thread(|| {
            let floor = deeper(|| FLOOR.get());
            assert_eq!(spare_stacks(), 1);
            assert_eq!(deeper(spare_stacks), 0);
            assert_eq!(deeper(|| deeper(|| FLOOR.get())), floor);
            assert_eq!(spare_stacks(), 1);
        });
    }

    #[test]
    fn calls_across_the_end_of_a_stack_share_the_next_one() {
        on_small_thread(|| {
            deeper(|| {
                at_end_of_stack(|| {
                    assert_eq!(spare_stacks(), 1);
                    assert_eq!(deeper(spare_stacks), 0);
                    assert_eq!(spare_stacks(), 1);
                });
            });
        });
    }
}
