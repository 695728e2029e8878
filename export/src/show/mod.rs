//! A derivation for people: as text, as LaTeX, as a page, and beside another.

mod diff;
mod html;
mod latex;
mod members;
mod renamings;
mod trees;

pub use diff::{Changes, Difference, Parting, diff};
pub use html::{Located, html};
pub use latex::latex;
pub use renamings::{Renamed, Renaming, Renamings};

use members::Piece;
use typecert_certs::report::Report;
use typecert_kernel::{StepId, TermId, Theorem};
use typecert_syntax::print::value_name;
use typecert_syntax::{Class, Diagnostic, Result};

/// Deeper lines give their depth as a number, which keeps the text linear in the derivation.
const MAX_INDENT: usize = 40;

/// A theorem's proof as trees of printed lines, from which every layout is made.
pub struct Derivation {
    /// What the theorem claims and assumes.
    pub report: Report,
    /// One for each definition, and for each other claim that has steps or comparisons.
    pub trees: Vec<Tree>,
    /// The contexts that the lines refer to.
    pub contexts: Vec<Context>,
    /// Only some trees are kept, so the report is left out of the text.
    is_excerpt: bool,
}

/// A context, as what it adds to another.
pub struct Context {
    /// The entry of [`Derivation::contexts`] that it extends, unless it extends the empty context.
    pub parent: Option<usize>,
    /// Its new type variables and entries, between commas.
    pub additions: String,
}

/// The proof of one definition or claim.
pub struct Tree {
    /// What it defines or is about.
    pub names: Vec<String>,
    /// Each conclusion, and then its premises. A step that makes a context comes just before its
    /// first use.
    pub lines: Vec<Line>,
}

/// One step or comparison of a tree.
#[derive(Clone)]
pub struct Line {
    /// Its distance from the root.
    pub depth: usize,
    /// The step that it shows; none for a comparison.
    pub step: Option<StepId>,
    /// The term that its step is about.
    pub term: Option<TermId>,
    /// The name of its rule.
    pub rule: &'static str,
    /// What it concludes, with long terms and types cut short.
    pub conclusion: String,
    /// How many bytes at the start of the conclusion are its term.
    pub subject_length: usize,
    /// The entry of [`Derivation::contexts`] under which it holds, unless that context is empty.
    pub context: Option<usize>,
    /// It only makes a context.
    pub extends: bool,
    /// Its premises are left out.
    pub is_cut: bool,
    /// If it is an item of a module's `struct`, the full names of what it defines.
    pub defines: Vec<String>,
}

impl Line {
    /// The term with which the conclusion starts.
    fn subject(&self) -> &str {
        &self.conclusion[..self.subject_length]
    }

    fn text(&self) -> String {
        let gap = if self.conclusion.is_empty() { "" } else { "  " };
        let mark = if self.is_cut { "  (...)" } else { "" };
        format!("{}{gap}{}{mark}", self.rule, self.conclusion)
    }
}

impl Tree {
    fn title(&self) -> String {
        self.names.join(", ")
    }

    /// The position of the conclusion. Any earlier line at depth 0 makes its context.
    fn root(&self) -> Option<usize> {
        self.lines.iter().rposition(|line| line.depth == 0)
    }

    /// The positions of each line's premises.
    fn premises(&self) -> Vec<Vec<usize>> {
        let mut premises = vec![Vec::new(); self.lines.len()];
        let mut path: Vec<usize> = Vec::new();
        for (position, line) in self.lines.iter().enumerate() {
            path.truncate(line.depth);
            if let Some(&parent) = path.last() {
                premises[parent].push(position);
            }
            path.push(position);
        }
        premises
    }
}

impl Derivation {
    /// The whole derivation of a theorem. It is declined if it would print as too much text.
    pub fn new(theorem: &Theorem) -> Result<Derivation> {
        let mut report = Report::new(theorem)?;
        let (trees, contexts) = trees::read(theorem)?;
        // In the order of first use, a change to one definition could move another's assumptions.
        report
            .assumptions
            .sort_by(|left, right| (left.kind, &left.name).cmp(&(right.kind, &right.name)));
        Ok(Derivation { report, trees, contexts, is_excerpt: false })
    }

    /// Keeps the trees of one name, or of the members of a module of that name. A definition within
    /// a module or a functor becomes a tree of its own.
    pub fn only(&mut self, wanted: &str) -> Result<()> {
        // An operator prints in parentheses, but may be asked for without them.
        let printed = value_name(wanted);
        let is_wanted = |name: &String| {
            let is_member = name.strip_prefix(wanted).is_some_and(|rest| rest.starts_with('.'));
            name == wanted || *name == printed || is_member
        };
        for tree in std::mem::take(&mut self.trees) {
            for Piece { tree, has_members } in tree.pieces() {
                if !has_members && tree.names.iter().any(is_wanted) {
                    self.trees.push(tree);
                }
            }
        }
        self.is_excerpt = true;
        if self.trees.is_empty() {
            let wanted = wanted.escape_debug();
            let message = format!("the certificate has no derivation of `{wanted}`");
            return Err(Diagnostic::new(Class::Input, message));
        }
        Ok(())
    }

    /// Keeps the lines that are at most this far from a root.
    pub fn cut(&mut self, depth: usize) {
        for tree in &mut self.trees {
            for next in 1..tree.lines.len() {
                if tree.lines[next].depth > depth {
                    tree.lines[next - 1].is_cut = true;
                }
            }
            tree.lines.retain(|line| line.depth <= depth);
        }
    }

    /// The report, and then each tree with its premises indented under their conclusion.
    pub fn text(&self) -> String {
        let mut text = if self.is_excerpt { String::new() } else { self.report.text() };
        for tree in &self.trees {
            if !text.is_empty() {
                text.push('\n');
            }
            for line in &tree.lines {
                text += &"  ".repeat(line.depth.min(MAX_INDENT));
                if line.depth > MAX_INDENT {
                    text += &format!("[{}] ", line.depth);
                }
                text += &line.text();
                text.push('\n');
            }
        }
        text
    }

    /// The lines of all trees, in order.
    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.trees.iter().flat_map(|tree| &tree.lines)
    }
}
