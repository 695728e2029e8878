//! Breaks source text into lines. A *group* goes on one line if it fits there, and otherwise each of
//! its own spaces starts a new line.

use typecert_certs::witness::{MAX_TEXT, too_long};
use typecert_syntax::Result;

/// The length of a line that no group may pass.
const WIDTH: usize = 80;
/// Deeper lines are indented no further, which keeps the text linear in what it says.
const MAX_INDENT: usize = 40;
/// The most pieces in one text. Each takes much more memory than it prints.
const MAX_PIECES: usize = MAX_TEXT / 4;

enum Piece {
    Text(String),
    /// A space, or the start of a line.
    Space,
    /// Starts a group, whose later lines are indented this much more than its first character.
    Open(usize),
    Close,
}

/// A place in the text whose contents are known only later.
#[derive(Clone, Copy)]
pub(super) struct Blank(usize);

/// A group that is being printed.
struct Group {
    indent: usize,
    is_broken: bool,
}

/// A text while it is written.
#[derive(Default)]
pub(super) struct Layout {
    pieces: Vec<Piece>,
    /// How many bytes of text the pieces have.
    length: usize,
}

impl Layout {
    /// Adds text that is never broken.
    pub fn text(&mut self, text: &str) {
        self.length += text.len();
        self.pieces.push(Piece::Text(text.into()));
    }

    /// Adds a place at which the innermost group may be broken.
    pub fn space(&mut self) {
        self.pieces.push(Piece::Space);
    }

    /// Starts a group, whose later lines are `indent` columns further in than it is.
    pub fn open(&mut self, indent: usize) {
        self.pieces.push(Piece::Open(indent));
    }

    /// Ends the innermost group.
    pub fn close(&mut self) {
        self.pieces.push(Piece::Close);
    }

    /// Adds text that `fill` may replace.
    pub fn blank(&mut self, unless_filled: &str) -> Blank {
        self.text(unless_filled);
        Blank(self.pieces.len() - 1)
    }

    /// Gives a blank its contents.
    pub fn fill(&mut self, Blank(position): Blank, text: &str) {
        self.pieces[position] = Piece::Text(text.into());
    }

    /// Fails once the text is too long to print.
    pub fn require_room(&self) -> Result<()> {
        if self.length > MAX_TEXT || self.pieces.len() > MAX_PIECES {
            return Err(too_long());
        }
        Ok(())
    }

    /// The lines of the text, which starts `margin` columns in.
    pub fn lines(&self, margin: usize) -> String {
        let mut widths = self.group_widths().into_iter();
        let mut groups: Vec<Group> = Vec::new();
        let mut out = " ".repeat(margin);
        let mut line_start = 0;
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Open(indent) => {
                    let column = out.len() - line_start;
                    let is_broken = widths.next().is_some_and(|width| column + width > WIDTH);
                    groups.push(Group { indent: MAX_INDENT.min(column + indent), is_broken });
                }
                Piece::Close => _ = groups.pop(),
                Piece::Space => match groups.last() {
                    Some(&Group { indent, is_broken: true }) => {
                        out.push('\n');
                        line_start = out.len();
                        out.push_str(&" ".repeat(indent));
                    }
                    _ => out.push(' '),
                },
            }
        }
        out + "\n"
    }

    /// For each group in order, its length on one line, with what follows it up to the next space.
    fn group_widths(&self) -> Vec<usize> {
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        let mut open = Vec::new();
        let mut just_closed = Vec::new();
        let mut position = 0;
        for piece in self.pieces.iter().chain([&Piece::Space]) {
            match piece {
                Piece::Text(text) => position += text.len(),
                Piece::Open(_) => {
                    open.push(starts.len());
                    starts.push(position);
                    ends.push(position);
                }
                Piece::Close => just_closed.extend(open.pop()),
                Piece::Space => {
                    for group in just_closed.drain(..) {
                        ends[group] = position;
                    }
                    position += 1;
                }
            }
        }
        ends.iter().zip(starts).map(|(end, start)| end - start).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    /// `f (g WORD) x`, with a group for each application.
    fn nested(word: &str) -> String {
        let mut layout = Layout::default();
        layout.open(2);
        layout.text("f");
        layout.space();
        layout.text("(");
        layout.open(2);
        layout.text("g");
        layout.space();
        let blank = layout.blank("_");
        layout.close();
        layout.text(")");
        layout.space();
        layout.text("x");
        layout.close();
        layout.fill(blank, word);
        layout.lines(0)
    }

    #[test]
    fn the_outer_group_breaks_first_and_only_past_the_width() {
        let [short, longer, longest] = [72, 74, 75].map(|length| "w".repeat(length));
        assert_eq!(nested(&short), format!("f (g {short}) x\n"));
        assert_eq!(nested(&longer), format!("f\n  (g {longer})\n  x\n"));
        assert_eq!(nested(&longest), format!("f\n  (g\n     {longest})\n  x\n"));
    }
}
