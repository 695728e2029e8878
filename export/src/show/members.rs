//! Takes the definitions within a module out of its tree, to show or to compare them apart.

use super::{Line, Tree};

/// A definition's tree, without the definitions within it.
pub(super) struct Piece {
    pub tree: Tree,
    /// It is a module whose items are pieces of their own.
    pub has_members: bool,
}

impl Line {
    /// This line in a tree whose root was at `root_depth`.
    fn under(&self, root_depth: usize) -> Line {
        Line { depth: self.depth - root_depth, defines: Vec::new(), ..self.clone() }
    }
}

impl Tree {
    /// This tree, and then each definition within it.
    pub(super) fn pieces(&self) -> Vec<Piece> {
        let start = |names: &[String]| Piece {
            tree: Tree { names: names.to_vec(), lines: Vec::new() },
            has_members: false,
        };
        let mut pieces = vec![start(&self.names)];
        // The members around the current line: the position of each one's piece, and its depth.
        let mut around: Vec<(usize, usize)> = Vec::new();
        for line in &self.lines {
            while around.last().is_some_and(|&(_, depth)| depth >= line.depth) {
                around.pop();
            }
            if !line.defines.is_empty() {
                let holder = around.last().map_or(0, |&(position, _)| position);
                pieces[holder].has_members = true;
                around.push((pieces.len(), line.depth));
                pieces.push(start(&line.defines));
            }
            let (position, root_depth) = around.last().copied().unwrap_or((0, 0));
            pieces[position].tree.lines.push(line.under(root_depth));
        }
        pieces
    }
}
