//! Questions about two types that are hard for a naive method.

use crate::measure::{Folder, TYPECERT, heading};

/// An argument for each edge, both ways round. Multiplying by `stride` renames the vertices.
fn encoded(vertices: usize, edges: &[(usize, usize)], stride: usize) -> String {
    let mut arguments: Vec<String> = edges
        .iter()
        .flat_map(|&(a, b)| [(a, b), (b, a)])
        .map(|(a, b)| {
            format!("('v{}, 'v{}) edge -> ", a * stride % vertices, b * stride % vertices)
        })
        .collect();
    arguments.sort();
    arguments.concat() + "int"
}

fn circulant(vertices: usize, steps: &[usize]) -> Vec<(usize, usize)> {
    (0..vertices).flat_map(|n| steps.iter().map(move |step| (n, (n + step) % vertices))).collect()
}

/// The rook's graph or Shrikhande's, which refinement cannot tell apart.
fn strongly_regular(steps: [(usize, usize); 6]) -> Vec<(usize, usize)> {
    (0..16)
        .flat_map(|n| steps.map(|(x, y)| (n, (n / 4 + x) % 4 * 4 + (n + y) % 4)))
        .filter(|edge| edge.0 < edge.1)
        .collect()
}

pub fn graphs() {
    heading(&["Graph", "Isomorphic: ms", "Not isomorphic: ms"]);
    let irregular = |last: usize| {
        (0..150)
            .map(|n| (n % 100, (n * n / 7 + n + 1 + last * (n / 149)) % 100))
            .collect::<Vec<_>>()
    };
    let rook = strongly_regular([(0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (3, 0)]);
    for (title, vertices, one, other) in [
        ("100 variables, 300 arguments", 100, irregular(0), irregular(1)),
        (
            "strongly regular, 16 variables",
            16,
            rook,
            strongly_regular([(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)]),
        ),
        ("4-regular, 60 variables", 60, circulant(60, &[1, 7]), circulant(60, &[1, 11])),
    ] {
        let (folder, left) = (Folder::new(), encoded(vertices, &one, 1));
        let [yes, no] = [(&one, 0), (&other, 1)].map(|(graph, code)| {
            folder.time(&[TYPECERT, "iso", &left, &encoded(vertices, graph, 7)], 5, code)
        });
        println!("| {title} | {yes:.0} | {no:.0} |");
    }
}

/// Giannini's τ₃ and τ₄, whose unifier doubles with each variable.
pub fn unifiers() {
    heading(&["Variables", "`robinson`: ms", "`paterson-wegman`: ms", "`huet`: ms"]);
    for size in [16, 20, 24, 28, 1000, 10_000, 100_000] {
        let folder = Folder::new();
        let tuple = |part: fn(usize) -> String| (1..size).map(part).collect::<Vec<_>>().join(" * ");
        folder.write("a", tuple(|n| format!("'t{}", n + 1)));
        folder.write("b", tuple(|n| format!("('t{n} -> 't{n})")));
        let times = ["robinson", "paterson-wegman", "huet"].map(|algorithm| {
            let command = [TYPECERT, "unify", "@a", "@b", "--algorithm", algorithm];
            if folder.once(&command).1 == Some(3) {
                "declined".into()
            } else {
                format!("{:.1}", folder.time(&command, 7, 0))
            }
        });
        println!("| {size} | {} |", times.join(" | "));
    }
}
