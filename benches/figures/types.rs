//! Measures questions about two types that are hard for a naive method.

use crate::measure::{DECLINED, Folder, NO, TYPECERT, YES, heading};

const GRAPH_RUNS: usize = 5;
const UNIFIER_RUNS: usize = 7;

/// Multiplying by this renames the vertices, since it has no factor in common with any graph's size.
const RENAMING_STRIDE: usize = 7;

/// An undirected graph, whose vertices are the numbers below `size`.
struct Graph {
    size: usize,
    edges: Vec<(usize, usize)>,
}

impl Graph {
    /// A graph with no pattern to it. `shift` moves one end of the last edge.
    fn irregular(shift: usize) -> Graph {
        let size = 100;
        let edge_count = 150;
        let edge = |number: usize| {
            let shift = if number + 1 == edge_count { shift } else { 0 };
            (number % size, (number * number / 7 + number + 1 + shift) % size)
        };
        Graph { size, edges: (0..edge_count).map(edge).collect() }
    }

    /// Vertices in a circle, each joined to those that are these distances further on.
    fn circulant(size: usize, distances: &[usize]) -> Graph {
        let mut edges = Vec::new();
        for vertex in 0..size {
            for distance in distances {
                edges.push((vertex, (vertex + distance) % size));
            }
        }
        Graph { size, edges }
    }

    /// The squares of a four by four board that wraps round, each joined to those one move away.
    fn board(moves: [(usize, usize); 6]) -> Graph {
        let side = 4;
        let size = side * side;
        let mut edges = Vec::new();
        for from in 0..size {
            for (down, across) in moves {
                let row = (from / side + down) % side;
                let column = (from + across) % side;
                let to = row * side + column;
                if from < to {
                    edges.push((from, to));
                }
            }
        }
        Graph { size, edges }
    }

    /// A function type with an argument for each edge, both ways round. The variable for a vertex
    /// has its number times `stride`.
    fn as_type(&self, stride: usize) -> String {
        let mut arguments = Vec::new();
        for &(from, to) in &self.edges {
            let from = from * stride % self.size;
            let to = to * stride % self.size;
            arguments.push(format!("('v{from}, 'v{to}) edge -> "));
            arguments.push(format!("('v{to}, 'v{from}) edge -> "));
        }
        arguments.sort();
        arguments.concat() + "int"
    }
}

/// Times `iso` on types that are isomorphic just when two graphs are.
pub fn graphs() {
    heading(&["Graph", "Isomorphic: ms", "Not isomorphic: ms"]);
    print_graphs("100 variables, 300 arguments", &Graph::irregular(0), &Graph::irregular(1));
    // Refinement cannot tell the rook's graph from Shrikhande's.
    let rook = Graph::board([(0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (3, 0)]);
    let shrikhande = Graph::board([(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)]);
    print_graphs("strongly regular, 16 variables", &rook, &shrikhande);
    let sevens = Graph::circulant(60, &[1, 7]);
    let elevens = Graph::circulant(60, &[1, 11]);
    print_graphs("4-regular, 60 variables", &sevens, &elevens);
}

/// Prints the times to compare a graph with itself renamed, and with a different one.
fn print_graphs(title: &str, graph: &Graph, different: &Graph) {
    let folder = Folder::new();
    let left = graph.as_type(1);
    let time = |right: &Graph, exit_code| {
        let right = right.as_type(RENAMING_STRIDE);
        folder.time(&[TYPECERT, "iso", &left, &right], GRAPH_RUNS, exit_code)
    };
    let isomorphic = time(graph, YES);
    let not_isomorphic = time(different, NO);
    println!("| {title} | {isomorphic:.0} | {not_isomorphic:.0} |");
}

/// Times `unify` on Giannini's τ₃ and τ₄, whose unifier doubles with each variable.
pub fn unifiers() {
    heading(&["Variables", "`robinson`: ms", "`paterson-wegman`: ms", "`huet`: ms"]);
    for size in [16, 20, 24, 28, 1000, 10_000, 100_000] {
        let folder = Folder::new();
        let tuple = |part: fn(usize) -> String| (1..size).map(part).collect::<Vec<_>>().join(" * ");
        folder.write("a", tuple(|number| format!("'t{}", number + 1)));
        folder.write("b", tuple(|number| format!("('t{number} -> 't{number})")));
        let mut cells = Vec::new();
        for algorithm in ["robinson", "paterson-wegman", "huet"] {
            let command = [TYPECERT, "unify", "@a", "@b", "--algorithm", algorithm];
            if folder.once(&command).exit_code == Some(DECLINED) {
                cells.push("declined".into());
            } else {
                cells.push(format!("{:.1}", folder.time(&command, UNIFIER_RUNS, YES)));
            }
        }
        println!("| {size} | {} |", cells.join(" | "));
    }
}
