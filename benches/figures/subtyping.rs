//! Measures subtyping, within this process, beside the naive fixed point.

use crate::measure::{heading, milliseconds_since};
use std::hint::black_box;
use std::time::Instant;
use typecert::Source;
use typecert_elaborator::subtype::{Question, decide};
use typecert_kernel::{Relation, System};

const SUBTYPE: Relation = Relation { equal: false, permutes: true };
const EQUAL: Relation = Relation { equal: true, permutes: true };

/// The one size of ring at which the naive procedure is timed. Its time is cubic in the size.
const NAIVE_SIZE: usize = 1000;

/// What it took to answer one question.
struct Cost {
    /// Milliseconds to decide and certify, after reading.
    time: f64,
    /// The size of the certificate.
    comparisons: usize,
}

/// Times questions about long cycles of equations, and about wide products.
pub fn rings() {
    heading(&["Question", "Size", "ms", "Comparisons", "Naive ms"]);
    for size in [1000, 3000, 10_000] {
        let rings =
            |atom: &str, last: &str| ring("a", size, "int", "int") + &ring("b", size, atom, last);

        let proved = cost(&rings("float", "float"), SUBTYPE);
        print_row("rings, subtypes", size, proved, None);

        let refuted = cost(&rings("float", "bool"), SUBTYPE);
        let naive_time = if size == NAIVE_SIZE { Some(naive_time(size)) } else { None };
        print_row("rings, refuted", size, refuted, naive_time);

        let equal = cost(&rings("int", "int"), EQUAL);
        print_row("rings, equal", size, equal, None);
    }
    for width in [50, 100, 200] {
        print_row("one wide product", width, cost(&wide_products(width), SUBTYPE), None);
    }
}

fn print_row(question: &str, size: usize, cost: Cost, naive_time: Option<f64>) {
    let Cost { time, comparisons } = cost;
    let naive = naive_time.map_or("-".into(), |time| format!("{time:.0}"));
    println!("| {question} | {size} | {time:.1} | {comparisons} | {naive} |");
}

/// The equations of a ring of `size` products, each of the next and of a function. The functions
/// return `atom`, but for the last, which returns `last`.
fn ring(name: &str, size: usize, atom: &str, last: &str) -> String {
    let link = |number: usize| {
        let next = (number + 1) % size;
        let result = if number + 1 == size { last } else { atom };
        format!("type {name}{number} = prod({name}{next}, top -> {result})\n")
    };
    (0..size).map(link).collect()
}

/// The equations of two products, in opposite orders. A component on the right is served by every
/// component on the left that is at least as long.
fn wide_products(width: usize) -> String {
    let mut components: Vec<String> =
        (0..width).map(|length| format!("prefix({})", vec!["int"; length].join(", "))).collect();
    let ascending = components.join(", ");
    components.reverse();
    let descending = components.join(", ");
    format!("type a0 = prod({descending}) type b0 = prod({ascending})")
}

/// Asks whether the types `a0` and `b0` of some equations are related.
fn cost(equations: &str, relation: Relation) -> Cost {
    let left = Source::new("A", "a0");
    let right = Source::new("B", "b0");
    let equations = Source::new("equations", equations);
    let stated = typecert_syntax::lower::types([&left, &right], System::Sub, Some(&equations), &[])
        .expect("the equations are well formed");
    let question = Question { relation, flatten: false, coercions: 1 };

    let start = Instant::now();
    let (certificate, _has_more) = decide(stated, question).expect("within the limits");
    let theorem = typecert_kernel::check(certificate).expect("the kernel agrees");
    let time = milliseconds_since(start);
    Cost { time, comparisons: theorem.certificate().comparisons.len() }
}

/// The time to refute two rings by trying every pair of links again in every round, until none
/// changes. The mismatch in the last link is carried back only one link a round.
fn naive_time(size: usize) -> f64 {
    let start = Instant::now();
    let mut related = vec![vec![true; size]; size];
    loop {
        let still_related = |left: usize, right: usize| {
            right + 1 < size && related[(left + 1) % size][(right + 1) % size]
        };
        let row = |left: usize| (0..size).map(|right| still_related(left, right)).collect();
        let next: Vec<Vec<bool>> = (0..size).map(row).collect();
        if next == black_box(related) {
            return milliseconds_since(start);
        }
        related = next;
    }
}
