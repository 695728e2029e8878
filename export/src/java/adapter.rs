//! A Java search's hit as an adapter class. Where an argument or a result is adapted too, it is
//! wrapped in a nested class of the same kind.

use super::classes::{Class, Method, services};
use typecert_certs::coercion::{Comparisons, Conversion};
use typecert_kernel::{Head, Program, Theorem};
use typecert_syntax::{Diagnostic, Result};

const RETHROW: &str = "    // Lets a checked exception of the adapted method through.
    @SuppressWarnings(\"unchecked\")
    private static <E extends Throwable> E rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }
";

struct Writer<'a> {
    program: &'a Program,
    comparisons: Comparisons<'a>,
    stem: &'a str,
    /// The comparisons that have a class, that of the hit first.
    wrapped: Vec<u32>,
}

pub(crate) fn file(theorem: &Theorem, root: u32, stem: &str) -> Result<String> {
    if !(stem.starts_with(|c: char| c.is_ascii_alphabetic())
        && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
    {
        return Err(Diagnostic::new(
            typecert_syntax::Class::Input,
            format!(
                "`{}` cannot be the name of a Java class, so the file needs another",
                stem.escape_debug()
            ),
        ));
    }
    let mut writer = Writer {
        program: &theorem.certificate().program,
        comparisons: Comparisons::new(theorem),
        stem,
        wrapped: vec![root],
    };
    writer.file().ok_or_else(|| {
        Diagnostic::new(
            typecert_syntax::Class::Declined,
            "not supported: exporting to Java a certificate that is not from a Java search",
        )
    })
}

impl<'a> Writer<'a> {
    fn classes(&self, index: u32) -> Option<[Class<'a>; 2]> {
        let comparison = &self.comparisons.all[index as usize];
        Some([
            Class::of(self.program, comparison.left)?,
            Class::of(self.program, comparison.right)?,
        ])
    }

    fn file(&mut self) -> Option<String> {
        let [offered, wanted] = self.classes(self.wrapped[0])?;
        let package: Vec<&str> = wanted
            .name
            .split('.')
            .take_while(|word| !word.starts_with(char::is_uppercase))
            .collect();
        let mut text = format!(
            "// {} as a {}, from a certificate that typecert's kernel has accepted.\n",
            offered.name, wanted.name
        );
        text.extend(
            (!package.is_empty() && package.len() <= wanted.name.matches('.').count())
                .then(|| format!("package {};\n", package.join("."))),
        );
        text += &format!("\n@SuppressWarnings(\"all\")\npublic final {}", self.class(0)?);
        let mut next = 1;
        while next < self.wrapped.len() {
            let class = format!("private static final {}}}", self.class(next)?);
            text.extend(["\n".into()].into_iter().chain(
                class.lines().map(|line| {
                    if line.is_empty() { "\n".into() } else { format!("    {line}\n") }
                }),
            ));
            next += 1;
        }
        Some(format!("{text}\n{RETHROW}}}\n"))
    }

    fn name(&self, n: usize) -> String {
        if n == 0 { self.stem.into() } else { format!("{}{n}", self.stem) }
    }

    /// Without its modifiers and its closing brace.
    fn class(&mut self, n: usize) -> Option<String> {
        let (name, [Class { name: from, .. }, Class { name: to, .. }]) =
            (self.name(n), self.classes(self.wrapped[n])?);
        let mut text = format!(
            "class {name} implements {to} {{\n    private final {from} inner;\n\n    public {name}({from} inner) {{\n        this.inner = inner;\n    }}\n"
        );
        text += &format!(
            "\n    private static {to} wrap$({from} inner) {{\n        return inner == null ? null : new {name}(inner);\n    }}\n"
        );
        for (wanted, offered, index) in
            services(self.program, &mut self.comparisons, self.wrapped[n])?
                .into_iter()
                .filter(|service| !service.0.is_bridged)
        {
            let parameters: Vec<String> =
                wanted.parameters.iter().enumerate().map(|(n, ty)| format!("{ty} p{n}")).collect();
            text += &format!(
                "\n    public {} {}({}) {{\n        try {{\n            {};\n        }} catch (Throwable thrown) {{\n            throw {}.<RuntimeException>rethrow(thrown);\n        }}\n    }}\n",
                wanted.result,
                wanted.name,
                parameters.join(", "),
                self.call(&wanted, &offered, index, from)?,
                self.stem
            );
        }
        Some(text)
    }

    fn call(&mut self, wanted: &Method, offered: &Method, index: u32, own: &str) -> Option<String> {
        let (parameters, result) = match self.comparisons.all[index as usize].premises[..] {
            [parameters, result] => (Some(parameters), Some(result)),
            _ => (None, None),
        };
        let inner = parameters
            .filter(|&index| !matches!(self.comparisons.conversion(index), Conversion::Identity));
        let mut arguments = Vec::new();
        for (n, ty) in offered.parameters.iter().enumerate() {
            let (source, premise) = match inner {
                Some(index) => (
                    *self.comparisons.servers(index).get(n)?,
                    Some(self.comparisons.all[index as usize].premises[n]),
                ),
                None => (n, None),
            };
            // The cast picks the overload that was matched.
            arguments.push(format!("({ty}) {}", self.converted(format!("p{source}"), premise)?));
        }
        let receiver = if offered.through == own {
            "inner".into()
        } else {
            format!("(({}) inner)", offered.through)
        };
        let call = format!("{receiver}.{}({})", offered.name, arguments.join(", "));
        Some(match (wanted.result, offered.result) {
            ("void", _) => call,
            (_, "void") => format!("{call};\n            return null"),
            (ty, _) => format!("return ({ty}) {}", self.converted(call, result)?),
        })
    }

    fn converted(&mut self, value: String, index: Option<u32>) -> Option<String> {
        let Some(index) = index.filter(|&index| {
            matches!(self.comparisons.conversion(index), Conversion::Parts)
                && self.comparisons.sides(index)[0].head != Head::Top
        }) else {
            return Some(value);
        };
        let [offered, wanted] = self.classes(index)?;
        if offered.ancestors.contains(&wanted.name) || !wanted.is_open {
            return Some(value);
        }
        let n = self.wrapped.iter().position(|&known| known == index).unwrap_or_else(|| {
            self.wrapped.push(index);
            self.wrapped.len() - 1
        });
        Some(format!("{}.wrap$(({}) {value})", self.name(n), offered.name))
    }
}
