//! Breaks source text into lines. A *group* goes on one line if it fits there, and otherwise each of
//! its own spaces starts a new line.

use pretty::{Arena, DocAllocator, DocBuilder};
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
        let arena = Arena::new();
        let mut current = arena.text(" ".repeat(margin));
        // For each open group: the text before it, and its indentation.
        let mut enclosing = Vec::new();
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => current += arena.text(text),
                Piece::Space if enclosing.is_empty() => current += arena.space(),
                Piece::Space => current += arena.line(),
                Piece::Open(indent) => {
                    enclosing.push((std::mem::replace(&mut current, arena.nil()), *indent));
                }
                Piece::Close => {
                    let (before, indent) = enclosing.pop().expect("a group is open");
                    current = before + group(&arena, current, indent);
                }
            }
        }
        format!("{}\n", current.pretty(WIDTH))
    }
}

type Document<'a> = DocBuilder<'a, Arena<'a>>;

/// A group whose later lines are indented from the column at which it starts.
fn group<'a>(arena: &'a Arena<'a>, contents: Document<'a>, indent: usize) -> Document<'a> {
    let contents = contents.group().into_doc();
    arena.column(move |column| {
        let wanted = MAX_INDENT.min(column + indent).cast_signed();
        let indented = move |current: usize| {
            DocBuilder(arena, contents.into()).nest(wanted - current.cast_signed()).into_doc()
        };
        arena.nesting(indented).into_doc()
    })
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
