//! The types of OCaml's format strings. Each is an assumption, named by the literal itself.

mod conversions;

use crate::{Tables, next_id};
use conversions::type_of_format;
use typecert_kernel::{Assumption, AssumptionId, DeclId, format_name};

/// The names under which interfaces declare the type of format strings.
const FORMAT_TYPE_NAMES: [&str; 2] = ["CamlinternalFormatBasics.format6", "Stdlib.format6"];

impl Tables {
    /// Whether a declaration is OCaml's `format6`, the type of format strings.
    pub fn is_format(&self, id: DeclId) -> bool {
        let declaration = self.declaration(id);
        declaration.assumed
            && declaration.parameters.len() == 6
            && declaration.expansion().is_none()
            && FORMAT_TYPE_NAMES.contains(&self.text(declaration.name))
    }

    /// Assumes the type that OCaml gives a format string, or says why it is none.
    pub fn assume_format(&mut self, format6: DeclId, text: &[u8]) -> Result<AssumptionId, String> {
        let ty = type_of_format(self, format6, text)?;
        let name = self.name(&format_name(text));
        let id = AssumptionId(next_id(&self.program.assumptions));
        self.program.assumptions.push(Assumption { name, ty, raises: false, home: None });
        Ok(id)
    }
}

/// The format string that an assumption's name spells, if it spells one.
pub fn spelt_by(name: &str) -> Option<Vec<u8>> {
    let mut bytes = name.strip_prefix('"')?.strip_suffix('"')?.bytes();
    let mut text = Vec::new();
    while let Some(byte) = bytes.next() {
        let meant = if byte == b'\\' { read_escape(&mut bytes)? } else { byte };
        text.push(meant);
    }
    // A string has many spellings, and only the kernel's is its name.
    if format_name(&text) == name { Some(text) } else { None }
}

/// The byte that is meant by what follows a backslash.
fn read_escape(bytes: &mut impl Iterator<Item = u8>) -> Option<u8> {
    match bytes.next()? {
        b'n' => Some(b'\n'),
        b'r' => Some(b'\r'),
        b't' => Some(b'\t'),
        b'x' => {
            let digits = [bytes.next()?, bytes.next()?];
            u8::from_str_radix(str::from_utf8(&digits).ok()?, 16).ok()
        }
        itself => Some(itself),
    }
}

#[cfg(test)]
mod tests {
    use super::spelt_by;
    use crate::Tables;
    use crate::print::Names;
    use typecert_kernel::{DeclId, Declaration, System, Variance, builtin, format_name};

    fn declare(tables: &mut Tables, name: &str, arity: usize) -> DeclId {
        let parameters = vec![(builtin::ALPHA, Variance::BOTH); arity];
        let declaration = Declaration::new(tables.name(name), parameters);
        tables.declare(Declaration { assumed: true, ..declaration })
    }

    /// The type of a format string as it prints, or why it has none.
    fn type_of(format: &str) -> Result<String, String> {
        let mut tables = Tables::new(System::Ocaml);
        let format6 = declare(&mut tables, "Stdlib.format6", 6);
        let id = tables.assume_format(format6, format.as_bytes())?;
        let assumption = &tables.program.assumptions[id.index()];
        assert_eq!(tables.text(assumption.name), format_name(format.as_bytes()));
        Ok(Names::new(&tables.program).types().whole(assumption.ty).unwrap())
    }

    #[test]
    fn each_plain_conversion_takes_its_values() {
        let cases = [
            ("", ""),
            ("100%% %! %@ %, @[<2>", ""),
            ("%d %i %x %X %o %u", "int -> int -> int -> int -> int -> int -> "),
            ("%ld %Lx %nu", "int32 -> int64 -> nativeint -> "),
            ("%l %L %n %N", "int -> int -> int -> int -> "),
            ("%f %E %g %h", "float -> float -> float -> float -> "),
            ("%s %S %b %B", "string -> string -> bool -> bool -> "),
            ("%c %C", "char -> char -> "),
            ("%[a-z] %[]%%] %[^]] %d", "string -> string -> string -> int -> "),
            ("%-+ #08.3f", "float -> "),
            ("%_d %_[a] %s", "string -> "),
            ("%*d", "int -> int -> "),
            ("%*.*f", "int -> int -> float -> "),
            ("%.-3f", "float -> "),
            ("%_.*d", ""),
            // A string has a width or a precision, and never both.
            ("%.*s", "int -> string -> "),
            ("%*.*s", "int -> string -> "),
            ("%5.*s", "string -> "),
            ("%0.*s", "string -> "),
            ("%-0.*s", "int -> string -> "),
            ("%0-.*B", "int -> bool -> "),
        ];
        for (format, arguments) in cases {
            let expected = format!("({arguments}'a, 'b, 'c, 'd, 'd, 'a) format6");
            assert_eq!(type_of(format), Ok(expected), "{format}");
        }
    }

    #[test]
    fn printers_and_readers_share_the_channel() {
        let cases = [
            ("%a", "(('a -> 'b -> 'c) -> 'b -> 'd, 'a, 'c, 'e, 'e, 'd) format6"),
            ("%t", "(('a -> 'b) -> 'c, 'a, 'b, 'd, 'd, 'c) format6"),
            ("%r", "('a -> 'b, 'c, 'd, ('c -> 'a) -> 'e, 'e, 'b) format6"),
            ("%_r", "('a, 'b, 'c, ('b -> 'd) -> 'e, 'e, 'a) format6"),
        ];
        for (format, expected) in cases {
            assert_eq!(type_of(format).as_deref(), Ok(expected), "{format}");
        }
    }

    #[test]
    fn an_inner_format_is_taken_and_in_parentheses_also_used() {
        let inner = "(int -> 'a, 'b, 'c, 'd, 'd, 'a) format6";
        let rest = "'e, 'f, 'g, 'h, 'h, 'e) format6";
        assert_eq!(type_of("%{%d%}"), Ok(format!("({inner} -> {rest}")));
        assert_eq!(type_of("%(%d%)"), Ok(format!("({inner} -> int -> {rest}")));
        assert_eq!(type_of("%_{%d%}"), type_of(""));
        assert_eq!(type_of("%_(%d%)"), type_of("%d"));
    }

    #[test]
    fn a_bad_format_is_refused_with_its_reason() {
        let cases = [
            ("%", "it ends inside a conversion"),
            ("%5.", "it ends inside a conversion"),
            ("%[]", "it ends inside a conversion"),
            ("%y", "there is no conversion `%y`"),
            ("%\n", "there is no conversion `%\\n`"),
            ("%{%)", "there is no conversion `%)`"),
            ("%.-*f", "there is no conversion `%*`"),
            ("%{%d", "`%}` is missing"),
            ("%(", "`%)` is missing"),
            ("%*c", "`*` does not go with `%c`"),
            ("%*[a]", "`*` does not go with `%[`"),
            ("%_*d", "`*` does not go with `%_`"),
            ("%_a", "`_` does not go with `%a`"),
            ("%[a%b]", "`%` in a set is written `%%`"),
        ];
        for (format, reason) in cases {
            assert_eq!(type_of(format), Err(reason.into()), "{format}");
        }
    }

    #[test]
    fn an_inner_format_has_at_most_a_thousand_conversions() {
        let with = |count: usize| type_of(&format!("%_{{{}%}}", "%d".repeat(count)));
        assert_eq!(with(1000), type_of(""));
        assert_eq!(with(1001), Err("an inner format has more than 1000 conversions".into()));
    }

    #[test]
    fn only_the_assumed_format6_is_the_type_of_formats() {
        let mut tables = Tables::new(System::Ocaml);
        let format6 = declare(&mut tables, "CamlinternalFormatBasics.format6", 6);
        let elsewhere = declare(&mut tables, "Other.format6", 6);
        let shorter = declare(&mut tables, "Stdlib.format6", 5);
        assert!(tables.is_format(format6));
        assert!(!tables.is_format(elsewhere));
        assert!(!tables.is_format(shorter));
        tables.program.declarations[format6.index()].assumed = false;
        assert!(!tables.is_format(format6));
    }

    #[test]
    fn a_name_spells_a_format_in_one_way_only() {
        let every_byte: Vec<u8> = (0..=u8::MAX).collect();
        assert_eq!(spelt_by(&format_name(&every_byte)), Some(every_byte));
        assert_eq!(spelt_by(r#""%d\x20\n""#), Some(b"%d \n".to_vec()));
        assert_eq!(spelt_by(r#""""#), Some(Vec::new()));
        for name in ["x", r#"""#, r#""a b""#, r#""\x41""#, r#""\x4""#, r#""\""#, r#""\q""#] {
            assert_eq!(spelt_by(name), None, "{name}");
        }
    }
}
