//! Reads the conversions of a format string, such as `%5.*f`, and builds the type that they give it.

use crate::{Tables, deeper};
use typecert_kernel::{DeclId, Head, TypeId, builtin};

/// The most conversions between `%{` and `%}`, or between `%(` and `%)`.
const MAX_INNER_CONVERSIONS: usize = 1000;

/// The letters that may follow `l`, `L` or `n` in the conversion of a sized integer.
const INTEGER_LETTERS: &[u8] = b"dixXou";

const DIGITS: &[u8] = b"0123456789";

/// Something that a format takes.
#[derive(Clone, Copy)]
enum Slot {
    /// A value of this type.
    Value(TypeId),
    /// `%a`: a printer, and a value of this type for it.
    Printer(TypeId),
    /// `%t`: a printer that needs no value.
    Action,
    /// `%r`: a reader of this type, whose result is passed on.
    Reader(TypeId),
    /// `%_r`: a reader of this type, whose result is dropped.
    SkippedReader(TypeId),
}

/// A width or a precision.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    Absent,
    /// The format gives it.
    Fixed,
    /// `*`: an integer argument gives it.
    Star,
}

impl Size {
    /// How many integer arguments it takes.
    fn stars(self) -> usize {
        usize::from(self == Size::Star)
    }
}

/// What stands between a conversion's `%` and its letter.
#[derive(Clone, Copy)]
struct Modifiers {
    /// `_`: the value is scanned and then dropped.
    is_skipped: bool,
    width: Size,
    precision: Size,
}

struct Scanner<'a> {
    tables: &'a mut Tables,
    format6: DeclId,
    /// What is still to be read.
    rest: &'a [u8],
    /// How many type variables have been made.
    variables: u32,
}

/// The type that OCaml gives a format string, or why it is none.
pub(super) fn type_of_format(
    tables: &mut Tables,
    format6: DeclId,
    text: &[u8],
) -> Result<TypeId, String> {
    let mut scanner = Scanner { tables, format6, rest: text, variables: 0 };
    let slots = scanner.slots(None)?;
    Ok(scanner.format_type(&slots))
}

/// Building types.
impl Scanner<'_> {
    fn variable(&mut self) -> TypeId {
        let level = self.variables;
        self.variables += 1;
        self.tables.ty(Head::Var(level), &[])
    }

    fn value(&mut self, constant: DeclId) -> Slot {
        Slot::Value(self.tables.ty(Head::Con(constant), &[]))
    }

    fn arrow(&mut self, from: TypeId, to: TypeId) -> TypeId {
        self.tables.ty(Head::ARROW, &[from, to])
    }

    /// The `format6` of a format that takes these.
    fn format_type(&mut self, slots: &[Slot]) -> TypeId {
        // What printers write to and readers read from, and what printers return.
        let channel = self.variable();
        let printed = self.variable();
        // What is left once all the readers have been given, and once all the arguments have.
        let after_readers = self.variable();
        let result = self.variable();

        let mut arguments = result;
        let mut readers = after_readers;
        for &slot in slots.iter().rev() {
            match slot {
                Slot::Value(value) => arguments = self.arrow(value, arguments),
                Slot::Printer(value) => {
                    let prints_value = self.arrow(value, printed);
                    arguments = self.arrow(value, arguments);
                    let printer = self.arrow(channel, prints_value);
                    arguments = self.arrow(printer, arguments);
                }
                Slot::Action => {
                    let printer = self.arrow(channel, printed);
                    arguments = self.arrow(printer, arguments);
                }
                Slot::Reader(value) => {
                    let reader = self.arrow(channel, value);
                    readers = self.arrow(reader, readers);
                    arguments = self.arrow(value, arguments);
                }
                Slot::SkippedReader(value) => {
                    let reader = self.arrow(channel, value);
                    readers = self.arrow(reader, readers);
                }
            }
        }
        let args = [arguments, channel, printed, readers, after_readers, result];
        self.tables.ty(Head::Con(self.format6), &args)
    }
}

/// Reading the text.
impl Scanner<'_> {
    /// Passes the next byte if it is one of these, and tells whether it was.
    fn eat(&mut self, allowed: &[u8]) -> bool {
        match self.rest.split_first() {
            Some((byte, rest)) if allowed.contains(byte) => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    /// Passes all the next bytes that are among these, and returns them.
    fn eat_all(&mut self, allowed: &[u8]) -> &[u8] {
        let count = self.rest.iter().take_while(|byte| allowed.contains(byte)).count();
        let (eaten, rest) = self.rest.split_at(count);
        self.rest = rest;
        eaten
    }

    fn next(&mut self) -> Result<u8, String> {
        self.rest.split_off_first().copied().ok_or_else(|| "it ends inside a conversion".into())
    }

    /// What the conversions take, up to the end or else up to `%` and the `closing` bracket.
    fn slots(&mut self, closing: Option<u8>) -> Result<Vec<Slot>, String> {
        let mut slots = Vec::new();
        while let Some(percent) = self.rest.iter().position(|&byte| byte == b'%') {
            self.rest = &self.rest[percent + 1..];
            if let Some(bracket) = closing
                && self.eat(&[bracket])
            {
                return Ok(slots);
            }
            self.conversion(&mut slots)?;
        }
        match closing {
            Some(bracket) => Err(format!("`%{}` is missing", char::from(bracket))),
            None => Ok(slots),
        }
    }

    /// Reads what follows a `%`, and adds what it takes to `slots`.
    fn conversion(&mut self, slots: &mut Vec<Slot>) -> Result<(), String> {
        let modifiers = self.modifiers();
        let letter = self.next()?;
        match letter {
            b'c' | b'[' | b'{' | b'(' if modifiers.width == Size::Star => {
                return Err(unfit('*', letter));
            }
            b'a' | b't' if modifiers.is_skipped => return Err(unfit('_', letter)),
            b'!' | b'%' | b'@' | b',' => {}
            b'a' => slots.push(Slot::Printer(self.variable())),
            b't' => slots.push(Slot::Action),
            b'r' if modifiers.is_skipped => slots.push(Slot::SkippedReader(self.variable())),
            b'r' => slots.push(Slot::Reader(self.variable())),
            // Both take a format, and `%(` then takes what that format does.
            b'{' => _ = self.inner_format(b'}', modifiers, slots)?,
            b'(' => {
                let inner = self.inner_format(b')', modifiers, slots)?;
                slots.extend(inner);
            }
            _ => self.plain_conversion(letter, modifiers, slots)?,
        }
        Ok(())
    }

    fn modifiers(&mut self) -> Modifiers {
        let is_skipped = self.eat(b"_");
        let flags = self.eat_all(b"0-+ #");
        // A `-` overrides a `0`.
        let has_zero_flag = flags.contains(&b'0') && !flags.contains(&b'-');
        let width = match self.size() {
            // With no digits after it, the `0` was itself the width.
            Size::Absent if has_zero_flag => Size::Fixed,
            width => width,
        };
        Modifiers { is_skipped, width, precision: self.precision() }
    }

    fn precision(&mut self) -> Size {
        if !self.eat(b".") {
            return Size::Absent;
        }
        // Only digits may follow a sign. A `*` there is left to be refused as a conversion.
        if self.eat(b"+-") {
            self.eat_all(DIGITS);
            return Size::Fixed;
        }
        self.size()
    }

    fn size(&mut self) -> Size {
        let digits = self.eat_all(DIGITS);
        if !digits.is_empty() {
            Size::Fixed
        } else if self.eat(b"*") {
            Size::Star
        } else {
            Size::Absent
        }
    }

    /// A conversion that takes a value of a built-in type, after an integer for each `*` that counts.
    fn plain_conversion(
        &mut self,
        letter: u8,
        Modifiers { is_skipped, width, precision }: Modifiers,
        slots: &mut Vec<Slot>,
    ) -> Result<(), String> {
        // A number has both sizes. For a string or a boolean, a precision stands in for a width.
        let both = width.stars() + precision.stars();
        let either = if width == Size::Absent { precision.stars() } else { width.stars() };
        let (stars, constant) = match letter {
            b'l' if self.eat(INTEGER_LETTERS) => (both, builtin::INT32),
            b'L' if self.eat(INTEGER_LETTERS) => (both, builtin::INT64),
            b'n' if self.eat(INTEGER_LETTERS) => (both, builtin::NATIVEINT),
            b'l' | b'L' | b'n' | b'N' => (0, builtin::INT),
            b'd' | b'i' | b'x' | b'X' | b'o' | b'u' => (both, builtin::INT),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => (both, builtin::FLOAT),
            b's' | b'S' => (either, builtin::STRING),
            b'b' | b'B' => (either, builtin::BOOL),
            b'c' | b'C' => (0, builtin::CHAR),
            b'[' => {
                self.character_set()?;
                (0, builtin::STRING)
            }
            _ => return Err(format!("there is no conversion `%{}`", letter.escape_ascii())),
        };
        if is_skipped {
            // Scanning an integer uses no precision, so OCaml lets that be anything.
            let is_integer = !matches!(constant, builtin::FLOAT | builtin::STRING | builtin::BOOL);
            let used = if is_integer { stars.min(width.stars()) } else { stars };
            return if used > 0 { Err(unfit('*', b'_')) } else { Ok(()) };
        }
        for _ in 0..stars {
            slots.push(self.value(builtin::INT));
        }
        slots.push(self.value(constant));
        Ok(())
    }

    /// Reads a format up to its `closing` bracket, adds a slot for a format of the same type, and
    /// returns what that format takes.
    fn inner_format(
        &mut self,
        closing: u8,
        modifiers: Modifiers,
        slots: &mut Vec<Slot>,
    ) -> Result<Vec<Slot>, String> {
        let inner = deeper(|| self.slots(Some(closing)))?;
        if inner.len() > MAX_INNER_CONVERSIONS {
            return Err(format!(
                "an inner format has more than {MAX_INNER_CONVERSIONS} conversions"
            ));
        }
        if !modifiers.is_skipped {
            slots.push(Slot::Value(self.format_type(&inner)));
        }
        Ok(inner)
    }

    /// Passes what follows `%[`. The set's first character may be `]`.
    fn character_set(&mut self) -> Result<(), String> {
        self.eat(b"^");
        let mut is_after_percent = self.next()? == b'%';
        loop {
            match self.next()? {
                b']' => return Ok(()),
                b'%' | b'@' | b'-' if is_after_percent => is_after_percent = false,
                _ if is_after_percent => return Err("`%` in a set is written `%%`".into()),
                byte => is_after_percent = byte == b'%',
            }
        }
    }
}

fn unfit(modifier: char, letter: u8) -> String {
    format!("`{modifier}` does not go with `%{}`", char::from(letter))
}
