//! Gives each name one spelling, and settles whether `effect` is a keyword.
//!
//! A raw identifier keeps its `\#` just if it is a keyword without it, so no name has the text of
//! one. A letter and the accent after it become one character.

use super::Parser;
use crate::lexer::{Kind, RAW, Token, is_keyword};
use crate::release::{Feature, Release};
use crate::{Diagnostic, Result};

/// Each combining accent, the letters that take it, and what they become.
const ACCENTS: [(char, &str, &str); 8] = [
    ('\u{300}', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
    ('\u{301}', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
    ('\u{302}', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
    ('\u{303}', "ANOano", "ÃÑÕãñõ"),
    ('\u{308}', "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"),
    ('\u{30a}', "Aa", "Åå"),
    ('\u{30c}', "SZsz", "ŠŽšž"),
    ('\u{327}', "Cc", "Çç"),
];

impl<'a> Parser<'a> {
    /// Reads on in the language of one release, with the keywords of another.
    pub(super) fn adopt(&mut self, release: Release, keywords: Release) -> Result<()> {
        self.release = release;
        let reserves_effect = keywords.has(Feature::Effects);
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            if let Some(feature) = token.feature() {
                release.require(feature, token.span)?;
                self.tokens[index].text = self.arena.alloc_str(&composed(token)?);
            } else if reserves_effect && token.text == "effect" {
                self.tokens[index].kind = Kind::Keyword;
            }
        }
        Ok(())
    }
}

/// The one spelling of a name or a label.
fn composed(token: Token) -> Result<String> {
    let word = token.text.trim_start_matches(['~', '?']).trim_end_matches(':');
    let needs_mark = word.strip_prefix(RAW).is_some_and(is_keyword);
    let written = if needs_mark { token.text.into() } else { token.text.replace(RAW, "") };
    let mut text = String::new();
    for character in written.chars() {
        let Some((_, plain, accented)) = ACCENTS.iter().find(|entry| entry.0 == character) else {
            text.push(character);
            continue;
        };
        let position = text.pop().and_then(|letter| plain.find(letter));
        match position.and_then(|position| accented.chars().nth(position)) {
            Some(letter) => text.push(letter),
            None => {
                return Err(Diagnostic::syntax(
                    token.span,
                    "this name has a letter outside Latin-9",
                ));
            }
        }
    }
    Ok(text)
}

/// The name of the value that an identifier means. `\#mod` is the operator `( mod )`.
pub(super) fn value_spelling(name: &str) -> &str {
    match name.strip_prefix(RAW) {
        Some(word @ ("mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")) => word,
        _ => name,
    }
}
