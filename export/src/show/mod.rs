//! A derivation for people: as text, as LaTeX, as a page, and beside another.

mod diff;
mod html;
mod latex;
mod trees;

pub use diff::{Changes, Difference, Parting, diff};
pub use html::{Located, html};
pub use latex::latex;

use typecert_certs::report::Report;
use typecert_kernel::{StepId, TermId, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};

/// Deeper lines give their depth as a number, which keeps the text linear in the derivation.
const MAX_INDENT: usize = 40;

pub struct Derivation {
    pub report: Report,
    /// One for each definition, and for each other claim that has steps or comparisons.
    pub trees: Vec<Tree>,
    /// What each context adds to another of them.
    pub contexts: Vec<(Option<usize>, String)>,
    /// Only some trees are kept, so the report is left out of the text.
    is_excerpt: bool,
}

pub struct Tree {
    /// What it defines or is about.
    pub names: Vec<String>,
    /// Each conclusion, and then its premises. A step that makes a context comes just before its first use.
    pub lines: Vec<Line>,
}

pub struct Line {
    pub depth: usize,
    /// None for a comparison.
    pub step: Option<StepId>,
    pub term: Option<TermId>,
    pub rule: &'static str,
    pub conclusion: String,
    /// How much of the conclusion is its term.
    pub subject: usize,
    pub context: Option<usize>,
    /// It only makes a context.
    pub extends: bool,
    /// Its premises are left out.
    pub is_cut: bool,
}

impl Line {
    fn text(&self) -> String {
        format!(
            "{}{}{}{}",
            self.rule,
            if self.conclusion.is_empty() { "" } else { "  " },
            self.conclusion,
            if self.is_cut { "  (...)" } else { "" }
        )
    }
}

impl Tree {
    fn title(&self) -> String {
        self.names.join(", ")
    }

    /// The positions of each line's premises.
    fn premises(&self) -> Vec<Vec<usize>> {
        let (mut premises, mut path) = (vec![Vec::new(); self.lines.len()], Vec::<usize>::new());
        for (n, line) in self.lines.iter().enumerate() {
            path.truncate(line.depth);
            path.last().into_iter().for_each(|&parent| premises[parent].push(n));
            path.push(n);
        }
        premises
    }
}

impl Derivation {
    pub fn new(theorem: &Theorem) -> Result<Derivation> {
        let (mut report, (trees, contexts)) = (Report::new(theorem)?, trees::of(theorem)?);
        // In the order of first use, a change to one definition could move another's assumptions.
        report
            .assumptions
            .sort_by(|one, other| (one.kind, &one.name).cmp(&(other.kind, &other.name)));
        Ok(Derivation { report, trees, contexts, is_excerpt: false })
    }

    /// Keeps the trees of one name, or of the members of a module of that name.
    pub fn only(&mut self, wanted: &str) -> Result<()> {
        let printed = typecert_syntax::print::value_name(wanted);
        self.trees.retain(|tree| {
            tree.names.iter().any(|name| {
                name == wanted
                    || *name == printed
                    || name.strip_prefix(wanted).is_some_and(|rest| rest.starts_with('.'))
            })
        });
        self.is_excerpt = true;
        match self.trees.is_empty() {
            true => Err(Diagnostic::new(
                Class::Input,
                format!("the certificate has no derivation of `{}`", wanted.escape_debug()),
            )),
            false => Ok(()),
        }
    }

    /// Keeps the lines that are at most this far from a root.
    pub fn cut(&mut self, depth: usize) {
        for tree in &mut self.trees {
            for n in 1..tree.lines.len() {
                tree.lines[n - 1].is_cut |= tree.lines[n].depth > depth;
            }
            tree.lines.retain(|line| line.depth <= depth);
        }
    }

    pub fn text(&self) -> String {
        let mut text = if self.is_excerpt { String::new() } else { self.report.text() };
        for tree in &self.trees {
            text.push_str(if text.is_empty() { "" } else { "\n" });
            for line in &tree.lines {
                let overflow = if line.depth > MAX_INDENT {
                    format!("[{}] ", line.depth)
                } else {
                    String::new()
                };
                text.extend([
                    "  ".repeat(line.depth.min(MAX_INDENT)).as_str(),
                    &overflow,
                    &line.text(),
                    "\n",
                ]);
            }
        }
        text
    }
}
