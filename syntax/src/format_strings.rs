//! The types of OCaml's format strings. Each is an assumption, named by the literal itself.

use crate::{Tables, deeper, next_id};
use typecert_kernel::{Assumption, AssumptionId, DeclId, Head, TypeId, builtin, format_name};

/// What a conversion takes.
enum Slot {
    Value(TypeId),
    /// `%a`, with the type of its value, or `%t`.
    Printer(Option<TypeId>),
    /// `%r`, and whether its result is passed on.
    Reader(TypeId, bool),
}

struct Reader<'a> {
    tables: &'a mut Tables,
    format6: DeclId,
    rest: &'a [u8],
    variables: u32,
}

impl Tables {
    pub fn is_format(&self, id: DeclId) -> bool {
        let declaration = self.declaration(id);
        declaration.assumed
            && declaration.parameters.len() == 6
            && declaration.expansion().is_none()
            && matches!(
                self.text(declaration.name),
                "CamlinternalFormatBasics.format6" | "Stdlib.format6"
            )
    }

    /// Assumes the type that OCaml gives a format string, or says why it is none.
    pub fn assume_format(&mut self, format6: DeclId, text: &[u8]) -> Result<AssumptionId, String> {
        let mut reader = Reader { tables: self, format6, rest: text, variables: 0 };
        let ty = reader.slots(None).map(|slots| reader.format(&slots))?;
        let assumption = Assumption { name: self.name(&format_name(text)), ty, raises: false };
        self.program.assumptions.push(assumption);
        Ok(AssumptionId(next_id(&self.program.assumptions) - 1))
    }
}

/// The format string that an assumption's name spells, if it spells one.
pub fn spelt_by(name: &str) -> Option<Vec<u8>> {
    let mut bytes = name.strip_prefix('"')?.strip_suffix('"')?.bytes();
    let mut text = Vec::new();
    while let Some(byte) = bytes.next() {
        text.push(match if byte == b'\\' { bytes.next()? } else { 0 } {
            0 => byte,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'x' => u8::from_str_radix(str::from_utf8(&[bytes.next()?, bytes.next()?]).ok()?, 16)
                .ok()?,
            other => other,
        });
    }
    (format_name(&text) == name).then_some(text)
}

impl Reader<'_> {
    fn variable(&mut self) -> TypeId {
        self.variables += 1;
        self.tables.ty(Head::Var(self.variables - 1), &[])
    }

    fn value(&mut self, constant: DeclId) -> Slot {
        Slot::Value(self.tables.ty(Head::Con(constant), &[]))
    }

    fn format(&mut self, slots: &[Slot]) -> TypeId {
        let [channel, printed, reading, result] = [(); 4].map(|()| self.variable());
        let (mut arguments, mut readers) = (result, reading);
        let mut arrow = |from: TypeId, to: TypeId| self.tables.ty(Head::ARROW, &[from, to]);
        for slot in slots.iter().rev() {
            arguments = match *slot {
                Slot::Value(ty) => arrow(ty, arguments),
                Slot::Printer(value) => {
                    let [printer, rest] =
                        [printed, arguments].map(|to| value.map_or(to, |value| arrow(value, to)));
                    let printer = arrow(channel, printer);
                    arrow(printer, rest)
                }
                Slot::Reader(value, is_passed) => {
                    let reader = arrow(channel, value);
                    readers = arrow(reader, readers);
                    if is_passed { arrow(value, arguments) } else { arguments }
                }
            };
        }
        self.tables
            .ty(Head::Con(self.format6), &[arguments, channel, printed, readers, reading, result])
    }

    fn eat(&mut self, allowed: &[u8]) -> bool {
        self.rest.first().is_some_and(|byte| allowed.contains(byte))
            && self.rest.split_off_first().is_some()
    }

    fn next(&mut self) -> Result<u8, String> {
        self.rest.split_off_first().copied().ok_or_else(|| "it ends inside a conversion".into())
    }

    /// A width or a precision: whether it is `*`, if there is one.
    fn size(&mut self) -> Option<bool> {
        let before = self.rest.len();
        while self.eat(b"0123456789") {}
        if self.rest.len() < before { Some(false) } else { self.eat(b"*").then_some(true) }
    }

    /// The conversions up to the end, or up to `%` and `close`.
    fn slots(&mut self, close: Option<u8>) -> Result<Vec<Slot>, String> {
        let mut slots = Vec::new();
        while let Some(percent) = self.rest.iter().position(|&byte| byte == b'%') {
            self.rest = &self.rest[percent + 1..];
            if close.is_some_and(|close| self.eat(&[close])) {
                return Ok(slots);
            }
            self.conversion(&mut slots)?;
        }
        close.map_or(Ok(slots), |close| Err(format!("`%{}` is missing", char::from(close))))
    }

    fn conversion(&mut self, slots: &mut Vec<Slot>) -> Result<(), String> {
        let (is_skipped, before) = (self.eat(b"_"), self.rest);
        while self.eat(b"0-+ #") {}
        let is_padded = before[..before.len() - self.rest.len()].contains(&b'0');
        let width = self.size().or(is_padded.then_some(false));
        let precision = self
            .eat(b".")
            .then(|| if self.eat(b"+-") { self.size().and(Some(false)) } else { self.size() })
            == Some(Some(true));
        let (letter, padding) = (self.next()?, usize::from(width == Some(true)));
        let both = padding + usize::from(precision);
        let either = usize::from(width.unwrap_or(precision));
        let (stars, constant) = match letter {
            b'l' if self.eat(b"dixXou") => (both, builtin::INT32),
            b'L' if self.eat(b"dixXou") => (both, builtin::INT64),
            b'n' if self.eat(b"dixXou") => (both, builtin::NATIVEINT),
            b'l' | b'L' | b'n' | b'N' => (0, builtin::INT),
            b'd' | b'i' | b'x' | b'X' | b'o' | b'u' => (both, builtin::INT),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => (both, builtin::FLOAT),
            b's' | b'S' => (either, builtin::STRING),
            b'b' | b'B' => (either, builtin::BOOL),
            b'c' | b'[' | b'{' | b'(' if padding > 0 => return Err(unfit('*', letter)),
            b'c' | b'C' => (0, builtin::CHAR),
            b'[' => self.character_set().map(|()| (0, builtin::STRING))?,
            b'a' | b't' if is_skipped => return Err(unfit('_', letter)),
            b'!' | b'%' | b'@' | b',' => return Ok(()),
            _ => return self.higher_order(letter, is_skipped, slots),
        };
        match is_skipped {
            true if stars > 0 => return Err(unfit('*', b'_')),
            true => {}
            false => slots.extend(
                [builtin::INT; 2][..stars].iter().chain([&constant]).map(|&id| self.value(id)),
            ),
        }
        Ok(())
    }

    /// A conversion that takes a function or another format.
    fn higher_order(
        &mut self,
        letter: u8,
        is_skipped: bool,
        slots: &mut Vec<Slot>,
    ) -> Result<(), String> {
        match letter {
            b'a' => slots.push(Slot::Printer(Some(self.variable()))),
            b't' => slots.push(Slot::Printer(None)),
            b'r' => slots.push(Slot::Reader(self.variable(), !is_skipped)),
            b'{' | b'(' => {
                let inner = deeper(|| self.slots(Some(if letter == b'{' { b'}' } else { b')' })))?;
                if inner.len() > 1000 {
                    return Err("an inner format has more than 1000 conversions".into());
                }
                slots.extend((!is_skipped).then(|| Slot::Value(self.format(&inner))));
                slots.extend(inner.into_iter().filter(|_| letter == b'('));
            }
            _ => return Err(format!("there is no conversion `%{}`", letter.escape_ascii())),
        }
        Ok(())
    }

    /// After `%[`. Its first character may be `]`.
    fn character_set(&mut self) -> Result<(), String> {
        self.eat(b"^");
        let mut last = self.next()?;
        loop {
            last = match (last, self.next()?) {
                (_, b']') => return Ok(()),
                (b'%', b'%' | b'@') => 0,
                (b'%', next) if next != b'-' => return Err("`%` in a set is written `%%`".into()),
                (_, next) => next,
            };
        }
    }
}

fn unfit(flag: char, letter: u8) -> String {
    format!("`{flag}` does not go with `%{}`", char::from(letter))
}
