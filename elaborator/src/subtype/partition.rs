//! Equality by partition refinement. Types start in one class for each head and arity. A class is
//! split by how its members' arguments fall in another class, the *splitter*. The largest piece of
//! a split need not be a splitter again, which gives N log N.

use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use typecert_kernel::{Head, Relation, TypeId};
use typecert_syntax::{Diagnostic, Result, Tables};

const MAX_NODES: usize = 4_000_000;

/// An odd multiplier that spreads bits well, from the generator SplitMix64.
const MIXER: u64 = 0xbf58_476d_1ce4_e5b9;

/// The unfolded types that have been reached. A *node* is a position among them.
#[derive(Default)]
struct Graph {
    types: Vec<TypeId>,
    node_of: FxHashMap<TypeId, usize>,
    /// For each node, the places where it is an argument.
    uses: Vec<Vec<Use>>,
}

/// A place where a node is an argument.
struct Use {
    parent: usize,
    /// Stands for the position. It is the same for all arguments of a product that permutes.
    weight: u64,
}

/// Classes of nodes that have not been told apart so far.
#[derive(Default)]
struct Partition {
    class_of: Vec<usize>,
    /// Each node's position among its class's members.
    place: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// The classes that have yet to be used as splitters.
    waiting: Vec<usize>,
    /// For each class, whether it is among those.
    is_waiting: Vec<bool>,
}

/// A node with arguments in the splitter. Sorting brings together the nodes that stay together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Touched {
    class: usize,
    /// The sum of the weights of those arguments.
    sum: u64,
    node: usize,
}

/// The class of each unfolded type that the roots reach. Types are equal if their classes are.
pub(super) fn classes(
    tables: &mut Tables,
    relation: Relation,
    roots: [TypeId; 2],
) -> Result<FxHashMap<TypeId, u32>> {
    let graph = Graph::reached(tables, relation, roots)?;
    let mut partition = Partition::by_shape(tables, &graph.types);
    partition.refine(&graph.uses);
    let classes = partition.class_of.into_iter().map(|class| class as u32);
    Ok(graph.types.into_iter().zip(classes).collect())
}

/// Sums of weights stand for bags of positions. A collision could only make the kernel refuse a
/// proof.
fn weight(position: usize) -> u64 {
    let hash = FxBuildHasher.hash_one(position + 1);
    (hash ^ (hash >> 31)).wrapping_mul(MIXER) | 1
}

impl Graph {
    /// Unfolds the roots and all their arguments, breadth first.
    fn reached(tables: &mut Tables, relation: Relation, roots: [TypeId; 2]) -> Result<Graph> {
        let mut graph = Graph::default();
        for root in roots {
            graph.add(tables.normal(root));
        }
        let mut parent = 0;
        while let Some(&ty) = graph.types.get(parent) {
            if graph.types.len() > MAX_NODES {
                return Err(Diagnostic::limit(format!(
                    "two types may unfold to at most {MAX_NODES} different parts"
                )));
            }
            let node = tables.owned_node(ty);
            let permutes = match node.head {
                Head::Tuple { permutes, .. } => permutes,
                Head::Product => relation.permutes,
                _ => false,
            };
            for (position, &argument) in node.args.iter().enumerate() {
                let child = graph.add(tables.normal(argument));
                let weight = weight(if permutes { 0 } else { position });
                graph.uses[child].push(Use { parent, weight });
            }
            parent += 1;
        }
        Ok(graph)
    }

    /// The node of an unfolded type, which is added if it is new.
    fn add(&mut self, ty: TypeId) -> usize {
        *self.node_of.entry(ty).or_insert_with(|| {
            self.types.push(ty);
            self.uses.push(Vec::new());
            self.types.len() - 1
        })
    }
}

impl Partition {
    /// A class for each head and number of arguments.
    fn by_shape(tables: &Tables, types: &[TypeId]) -> Partition {
        let mut partition = Partition::default();
        let mut class_of_shape = FxHashMap::default();
        for (node, &ty) in types.iter().enumerate() {
            let ty = tables.node(ty);
            let shape = (ty.head, ty.args.len());
            let class = *class_of_shape.entry(shape).or_insert_with(|| partition.add_class());
            partition.class_of.push(class);
            partition.place.push(partition.members[class].len());
            partition.members[class].push(node);
        }
        partition
    }

    /// Splits classes until no class can split another.
    fn refine(&mut self, uses: &[Vec<Use>]) {
        for class in 0..self.members.len() {
            self.wait(class);
        }
        while let Some(splitter) = self.waiting.pop() {
            self.is_waiting[splitter] = false;
            let touched = self.touched_by(splitter, uses);
            for of_one_class in touched.chunk_by(|left, right| left.class == right.class) {
                self.split(of_one_class);
            }
        }
    }

    /// The nodes that have arguments in a class, sorted.
    fn touched_by(&self, splitter: usize, uses: &[Vec<Use>]) -> Vec<Touched> {
        let mut sums: FxHashMap<usize, u64> = FxHashMap::default();
        for &member in &self.members[splitter] {
            for &Use { parent, weight } in &uses[member] {
                let sum = sums.entry(parent).or_default();
                *sum = sum.wrapping_add(weight);
            }
        }
        let mut touched: Vec<Touched> = sums
            .into_iter()
            .map(|(node, sum)| Touched { class: self.class_of[node], sum, node })
            .collect();
        touched.sort_unstable();
        touched
    }

    /// Splits one class into its untouched members, and a piece for each sum among the touched.
    fn split(&mut self, touched: &[Touched]) {
        let class = touched[0].class;
        let mut groups = touched.chunk_by(|left, right| left.sum == right.sum);
        if touched.len() == self.members[class].len() {
            // No member is untouched, so the first group stays, or the class would be left empty.
            groups.next();
        }
        let mut pieces = vec![class];
        for group in groups {
            let piece = self.add_class();
            for member in group {
                self.relocate(member.node, piece);
            }
            pieces.push(piece);
        }

        // Once a whole class has been a splitter, all pieces but one tell what that one would.
        let spared = if self.is_waiting[class] {
            None
        } else {
            pieces.iter().copied().max_by_key(|&piece| self.members[piece].len())
        };
        for piece in pieces {
            if Some(piece) != spared {
                self.wait(piece);
            }
        }
    }

    fn add_class(&mut self) -> usize {
        self.members.push(Vec::new());
        self.is_waiting.push(false);
        self.members.len() - 1
    }

    /// Queues a class as a splitter, unless it is queued already.
    fn wait(&mut self, class: usize) {
        if !self.is_waiting[class] {
            self.is_waiting[class] = true;
            self.waiting.push(class);
        }
    }

    /// Moves a node to another class, in constant time.
    fn relocate(&mut self, node: usize, class: usize) {
        let old_members = &mut self.members[self.class_of[node]];
        let old_place = self.place[node];
        old_members.swap_remove(old_place);
        if let Some(&moved) = old_members.get(old_place) {
            self.place[moved] = old_place;
        }
        self.class_of[node] = class;
        self.place[node] = self.members[class].len();
        self.members[class].push(node);
    }
}

#[cfg(test)]
mod tests {
    use super::classes;
    use rustc_hash::FxHashSet;
    use typecert_kernel::{Relation, System};
    use typecert_syntax::Source;
    use typecert_syntax::lower::{self, Stated};

    const ORDERED: Relation = Relation { equal: true, permutes: false };
    const PERMUTING: Relation = Relation { equal: true, permutes: true };

    /// Whether two types are in one class, and how many classes all their parts make.
    #[derive(Debug, PartialEq)]
    enum Found {
        Equal { classes: usize },
        Different { classes: usize },
    }

    fn refine(relation: Relation, left: &str, right: &str) -> Found {
        let sources = [&Source::new("left", left), &Source::new("right", right)];
        let Stated { mut tables, pair } = lower::types(sources, System::Sub, None, &[]).unwrap();
        let class_of = classes(&mut tables, relation, [pair.left, pair.right]).unwrap();
        let classes = class_of.values().collect::<FxHashSet<_>>().len();
        if class_of[&tables.normal(pair.left)] == class_of[&tables.normal(pair.right)] {
            Found::Equal { classes }
        } else {
            Found::Different { classes }
        }
    }

    #[test]
    fn heads_and_widths_tell_types_apart() {
        assert_eq!(refine(ORDERED, "int", "int"), Found::Equal { classes: 1 });
        assert_eq!(refine(ORDERED, "int", "float"), Found::Different { classes: 2 });
        assert_eq!(
            refine(PERMUTING, "int * int", "int * int * int"),
            Found::Different { classes: 3 }
        );
    }

    #[test]
    fn a_deep_difference_splits_every_class_above_it() {
        assert_eq!(
            refine(ORDERED, "int list list list", "bool list list list"),
            Found::Different { classes: 8 }
        );
    }

    #[test]
    fn positions_count_unless_products_permute() {
        assert_eq!(refine(ORDERED, "int * bool", "bool * int"), Found::Different { classes: 4 });
        assert_eq!(refine(PERMUTING, "int * bool", "bool * int"), Found::Equal { classes: 3 });
    }

    #[test]
    fn arrows_never_permute() {
        assert_eq!(
            refine(PERMUTING, "int -> bool", "bool -> int"),
            Found::Different { classes: 4 }
        );
    }

    #[test]
    fn components_are_a_bag_and_not_a_set() {
        assert_eq!(
            refine(PERMUTING, "int * int * bool", "int * bool * bool"),
            Found::Different { classes: 4 }
        );
    }

    #[test]
    fn cycles_of_different_lengths_can_be_equal() {
        assert_eq!(
            refine(ORDERED, "mu 'a. int -> int -> 'a", "mu 'b. int -> int -> int -> 'b"),
            Found::Equal { classes: 2 }
        );
    }

    #[test]
    fn one_difference_goes_all_round_a_cycle() {
        assert_eq!(
            refine(ORDERED, "mu 'a. int -> 'a", "mu 'b. int -> int -> bool -> 'b"),
            Found::Different { classes: 6 }
        );
    }

    #[test]
    fn components_permute_inside_a_cycle() {
        let left = "mu 'a. int * ('a -> bool)";
        let right = "mu 'b. ('b -> bool) * int";
        assert_eq!(refine(PERMUTING, left, right), Found::Equal { classes: 4 });
        assert_eq!(refine(ORDERED, left, right), Found::Different { classes: 6 });
    }
}
