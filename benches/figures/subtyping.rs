//! Subtyping beside the naive fixed point.

use std::time::Instant;
use typecert::{Proof, Source};
use typecert_elaborator::subtype::{Question, decide};
use typecert_kernel::{Relation, System};

/// A ring of `size` products, each of a function and the next. A mismatch in the last link is
/// carried back one link a round by the naive procedure.
fn ring(name: &str, size: usize, atom: &str, last: &str) -> String {
    let link = |n: usize| {
        format!(
            "type {name}{n} = prod({name}{}, top -> {})\n",
            (n + 1) % size,
            if n + 1 == size { last } else { atom }
        )
    };
    (0..size).map(link).collect()
}

/// Every pair of links is tried again in every round, until none changes.
fn naive(size: usize) -> f64 {
    let (start, mut related) = (Instant::now(), vec![vec![true; size]; size]);
    loop {
        let step = |a: usize, b: usize| b + 1 < size && related[(a + 1) % size][(b + 1) % size];
        let next: Vec<Vec<bool>> =
            (0..size).map(|a| (0..size).map(|b| step(a, b)).collect()).collect();
        if next == std::hint::black_box(std::mem::replace(&mut related, next.clone())) {
            return start.elapsed().as_secs_f64() * 1e3;
        }
    }
}

/// Milliseconds to decide and certify, after reading; and the size of the certificate.
fn ours(equations: &str, equal: bool) -> (f64, usize) {
    let sources =
        [Source::new("A", "a0"), Source::new("B", "b0"), Source::new("equations", equations)];
    let stated = typecert_syntax::lower::types(
        [&sources[0], &sources[1]],
        System::Sub,
        Some(&sources[2]),
        &[],
    )
    .expect("the equations are well formed");
    let (start, question) = (
        Instant::now(),
        Question { relation: Relation { equal, permutes: true }, flatten: false, coercions: 1 },
    );
    let theorem = typecert_kernel::check(decide(stated, question).expect("within the limits").0)
        .expect("the kernel agrees");
    (start.elapsed().as_secs_f64() * 1e3, theorem.certificate().comparisons.len())
}

/// Component `n` on the right is served by component `n` on the left and by all after it.
fn wide(width: usize) -> String {
    let component = |n: usize| format!("prefix({})", vec!["int"; n].join(", "));
    let all = |order: Vec<usize>| order.into_iter().map(component).collect::<Vec<_>>().join(", ");
    format!(
        "type a0 = prod({}) type b0 = prod({})",
        all((0..width).rev().collect()),
        all((0..width).collect())
    )
}

pub fn rings() {
    println!("| Question | Size | ms | Comparisons | Naive ms |\n| --- | --- | --- | --- | --- |");
    let row = |question: &str, size: usize, (time, count): (f64, usize), naive: Option<f64>| {
        println!(
            "| {question} | {size} | {time:.1} | {count} | {} |",
            naive.map_or("-".into(), |time| format!("{time:.0}"))
        )
    };
    for size in [1000, 3000, 10_000] {
        let rings =
            |atom: &str, last: &str| ring("a", size, "int", "int") + &ring("b", size, atom, last);
        row("rings, subtypes", size, ours(&rings("float", "float"), false), None);
        row(
            "rings, refuted",
            size,
            ours(&rings("float", "bool"), false),
            (size == 1000).then(|| naive(size)),
        );
        row("rings, equal", size, ours(&rings("int", "int"), true), None);
    }
    for width in [50, 100, 200] {
        row("one wide product", width, ours(&wide(width), false), None);
    }
}
