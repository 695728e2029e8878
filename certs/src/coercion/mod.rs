//! A theorem's comparisons as people read them: a coercion as recursive equations, and a refutation
//! as the path to a mismatch.

mod comparisons;
mod equations;
mod refutation;

pub use comparisons::{Comparisons, Conversion};

use typecert_kernel::{Comparison, Name, Program};
use typecert_syntax::Result;
use typecert_syntax::print::{Names, Types};

/// How much of a type a line shows.
const WIDTH: usize = 200;

/// A claim about a comparison, in words.
pub struct Description {
    /// What is claimed, with both types in full.
    pub sentence: String,
    /// The equations of its coercion, or the path to its mismatch, a line each.
    pub evidence: Vec<String>,
}

/// Describes the claim about the comparison at `index`, whose type variables are called
/// `variables`.
pub fn describe(
    comparisons: &mut Comparisons,
    names: &Names,
    index: u32,
    variables: &[Name],
) -> Result<Description> {
    let comparison = comparisons.get(index);
    let mut types = names.types().naming(variables.iter().copied());
    let left = types.whole(comparison.left)?;
    let right = types.whole(comparison.right)?;
    let relation = if comparison.relation.equal { "equal to" } else { "a subtype of" };
    let modulo = if comparison.relation.permutes { ", up to the order of products" } else { "" };
    let mut printer = Printer { comparisons, names, types };
    if comparison.holds {
        let sentence = format!("`{left}` is {relation} `{right}`{modulo}");
        Ok(Description { sentence, evidence: printer.equations(index)? })
    } else {
        let sentence = format!("refuted: `{left}` is not {relation} `{right}`{modulo}");
        Ok(Description { sentence, evidence: printer.path_to_mismatch(index)? })
    }
}

/// One comparison, such as `int <= float`.
pub fn line(types: &mut Types<Program>, comparison: &Comparison) -> String {
    let symbol = if comparison.relation.equal {
        if comparison.holds { "=" } else { "<>" }
    } else if comparison.holds {
        "<="
    } else {
        "</="
    };
    let left = types.brief(comparison.left, WIDTH);
    let right = types.brief(comparison.right, WIDTH);
    format!("{left} {symbol} {right}")
}

/// Prints the evidence for one claim.
struct Printer<'a, 'theorem> {
    comparisons: &'a mut Comparisons<'theorem>,
    names: &'a Names<'a>,
    types: Types<'a, Program>,
}

impl Printer<'_, '_> {
    /// Counts a line about a comparison towards the limit on a report. A short line about wide
    /// types takes long to make, so their widths count too.
    fn charge(&mut self, index: u32, line: &str) -> Result<()> {
        let sides = self.comparisons.unfolded(index);
        let [left_width, right_width] = sides.map(|ty| self.comparisons.tables.node(ty).args.len());
        self.names.spend(line.len() + left_width + right_width)
    }
}
