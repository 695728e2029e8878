//! The S-expressions of a `dune` file, whose comments and strings are dune's own.

use std::iter::Peekable;
use std::str::Chars;

/// Deeper lists than this are not read.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expression {
    Atom(String),
    List(Vec<Expression>),
}

impl Expression {
    pub fn atom(&self) -> Option<&str> {
        match self {
            Expression::Atom(atom) => Some(atom),
            Expression::List(_) => None,
        }
    }

    /// The rest of a list that starts with this name.
    pub fn arguments(&self, name: &str) -> Option<&[Expression]> {
        let Expression::List(items) = self else { return None };
        let (head, rest) = items.split_first()?;
        (head.atom() == Some(name)).then_some(rest)
    }

    /// Whether any atom in it passes a test.
    pub fn mentions(&self, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Expression::Atom(atom) => is_wanted(atom),
            Expression::List(items) => items.iter().any(|item| item.mentions(is_wanted)),
        }
    }
}

/// The expressions of a text, unless it is not well formed.
pub(super) fn parse(text: &str) -> Option<Vec<Expression>> {
    let mut around = Vec::new();
    let mut items = Vec::new();
    let mut rest = text.chars().peekable();
    while let Some(first) = rest.next() {
        match first {
            ';' => skip_line(&mut rest),
            '(' if around.len() == MAX_DEPTH => return None,
            '(' => around.push(std::mem::take(&mut items)),
            ')' => {
                let inner = std::mem::replace(&mut items, around.pop()?);
                items.push(Expression::List(inner));
            }
            '"' => items.push(Expression::Atom(string(&mut rest)?)),
            _ if first.is_whitespace() => {}
            _ => {
                let goes_on = |next: &char| !next.is_whitespace() && !"();\"".contains(*next);
                let mut atom = String::from(first);
                atom.extend(std::iter::from_fn(|| rest.next_if(goes_on)));
                items.push(Expression::Atom(atom));
            }
        }
    }
    around.is_empty().then_some(items)
}

fn skip_line(rest: &mut Peekable<Chars>) {
    while rest.next_if(|&next| next != '\n').is_some() {}
}

/// What follows an opening quote. Escapes are not decoded, since no name that matters has one.
fn string(rest: &mut Peekable<Chars>) -> Option<String> {
    let mut text = String::new();
    loop {
        match rest.next()? {
            '"' => return Some(text),
            // This kind ends with its line.
            '\\' if text.is_empty() && matches!(rest.peek(), Some('|' | '>')) => {
                skip_line(rest);
                return Some(text);
            }
            '\\' => text.push(rest.next()?),
            other => text.push(other),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn comments_and_strings_hide_parentheses() {
        let written = "(a ; )\n \"b\\\")\" \"\\| ) \"\n c)";
        assert_eq!(parse(written).unwrap(), parse(r#"(a "b\")" "" c)"#).unwrap());
    }

    #[test]
    fn what_is_not_well_formed_is_not_read() {
        let deep = "(".repeat(100_000) + &")".repeat(100_000);
        for text in ["(a", "a)", "\"a", &deep] {
            assert_eq!(parse(text), None);
        }
    }
}
