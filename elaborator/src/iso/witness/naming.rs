//! Names the variables of a witness as a person would: `f` for a function, `xs` for a list.

use typecert_kernel::Name;
use typecert_syntax::Tables;
use typecert_syntax::print::variable_name;

/// What a variable stands for, which decides the style of its name.
#[derive(Clone, Copy)]
pub(super) enum Sort {
    /// A function, or a polymorphic value.
    Function,
    /// A list.
    List,
    /// Any other value.
    Value,
    /// A type.
    Type,
}

/// How many variables of each sort are in scope. To leave a scope, go back to an earlier copy.
#[derive(Clone, Copy, Default)]
pub(super) struct Namer {
    /// In the order of `Sort`.
    counts: [usize; 4],
}

impl Namer {
    /// A name that no variable in scope has.
    pub(super) fn fresh(&mut self, tables: &mut Tables, sort: Sort) -> Name {
        let number = self.counts[sort as usize];
        self.counts[sort as usize] += 1;
        let text = match sort {
            Sort::Function => nth_name(&["f", "g", "h", "k"], number),
            Sort::List => nth_name(&["xs", "ys", "zs"], number),
            Sort::Value => nth_name(&["x", "y", "z", "u", "v", "w"], number),
            Sort::Type => variable_name(number),
        };
        tables.name(&text)
    }
}

/// Goes through the stems bare, then with `1` after them, then with `2`, and so on.
fn nth_name(stems: &[&str], number: usize) -> String {
    let stem = stems[number % stems.len()];
    let round = number / stems.len();
    if round == 0 { stem.into() } else { format!("{stem}{round}") }
}
