//! The syntax that only the text of a compiled interface has. See `crate::compiled`.

use super::Parser;
use crate::compiled::gap_named;
use crate::lexer::{Kind, Token};

/// Makes one name of each `^List` or `^int`. Nothing can declare such a name, so nothing shadows it.
pub(super) fn join_roots<'a>(tokens: &mut Vec<Token<'a>>, text: &'a str) {
    tokens.dedup_by(|name, mark| {
        let is_root = mark.text == "^" && matches!(name.kind, Kind::Lower | Kind::Upper);
        if is_root {
            let span = mark.span.to(name.span);
            let text = &text[span.start as usize..span.end as usize];
            *mark = Token { kind: name.kind, text, span };
        }
        is_root
    });
}

impl Parser<'_> {
    /// The words that decline the `[%…]` that is next.
    pub(super) fn extension_words(&self) -> &'static str {
        gap_named(self.ahead(1).text).filter(|_| self.is_compiled).unwrap_or("extension nodes")
    }

    /// After a type's definition, whether it is said to be flat. Source text cannot say.
    pub(super) fn stated_flatness(&self) -> Option<bool> {
        self.is_compiled.then(|| self.at_pair("[@@", "flat"))
    }
}
