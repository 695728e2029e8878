//! A Java search's hit as an adapter class. Where an argument or a result is adapted too, it is
//! wrapped in a nested class of the same kind.

use super::classes::{Class, Service, services};
use typecert_certs::coercion::{Comparisons, Conversion};
use typecert_kernel::{Head, Program, Theorem};
use typecert_syntax::{self as syntax, Diagnostic, Result};

const RETHROW: &str = "    // Lets a checked exception of the adapted method through.
    @SuppressWarnings(\"unchecked\")
    private static <E extends Throwable> E rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }
";

/// Its methods return `None` where the certificate is not one that a Java search would write.
struct Writer<'a> {
    program: &'a Program,
    comparisons: Comparisons<'a>,
    /// The name of the outer class.
    stem: &'a str,
    /// The comparisons that need an adapter class, that of the hit first. It grows as they are written.
    adapters: Vec<u32>,
}

/// The class `stem`, which adapts the left class of the comparison `root` to the right one.
pub(crate) fn file(theorem: &Theorem, root: u32, stem: &str) -> Result<String> {
    if !is_class_name(stem) {
        let message = format!(
            "`{}` cannot be the name of a Java class, so the file needs another",
            stem.escape_debug()
        );
        return Err(Diagnostic::new(syntax::Class::Input, message));
    }
    let mut writer = Writer {
        program: &theorem.certificate().program,
        comparisons: Comparisons::new(theorem),
        stem,
        adapters: vec![root],
    };
    writer.file().ok_or_else(|| {
        Diagnostic::new(
            syntax::Class::Declined,
            "not supported: exporting to Java a certificate that is not from a Java search",
        )
    })
}

fn is_class_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// The package of a class: the words of its name before the first in upper case, if there is such a one.
fn package(class: &str) -> Option<String> {
    let words: Vec<&str> = class.split('.').collect();
    let length = words.iter().position(|word| word.starts_with(char::is_uppercase))?;
    (length > 0).then(|| words[..length].join("."))
}

fn indented(text: &str) -> String {
    let indent = |line: &str| if line.is_empty() { "\n".into() } else { format!("    {line}\n") };
    text.lines().map(indent).collect()
}

impl<'a> Writer<'a> {
    /// The class that a comparison offers, and the one that it wants.
    fn classes(&self, index: u32) -> Option<[Class<'a>; 2]> {
        let comparison = &self.comparisons.all[index as usize];
        let offered = Class::of(self.program, comparison.left)?;
        let wanted = Class::of(self.program, comparison.right)?;
        Some([offered, wanted])
    }

    fn file(&mut self) -> Option<String> {
        let [offered, wanted] = self.classes(self.adapters[0])?;
        let mut text = format!(
            "// {} as a {}, from a certificate that typecert's kernel has accepted.\n",
            offered.name, wanted.name
        );
        if let Some(package) = package(wanted.name) {
            text += &format!("package {package};\n");
        }
        text += &format!("\n@SuppressWarnings(\"all\")\npublic final {}", self.class(0)?);
        let mut next = 1;
        while next < self.adapters.len() {
            let nested = format!("private static final {}}}", self.class(next)?);
            text.push('\n');
            text += &indented(&nested);
            next += 1;
        }
        Some(format!("{text}\n{RETHROW}}}\n"))
    }

    /// The name of the class for an entry of `adapters`.
    fn class_name(&self, number: usize) -> String {
        if number == 0 { self.stem.into() } else { format!("{}{number}", self.stem) }
    }

    /// The class for an entry of `adapters`, without its modifiers and its closing brace.
    fn class(&mut self, number: usize) -> Option<String> {
        let name = self.class_name(number);
        let index = self.adapters[number];
        let [offered, wanted] = self.classes(index)?.map(|class| class.name);
        let mut text = format!(
            "class {name} implements {wanted} {{
    private final {offered} inner;

    public {name}({offered} inner) {{
        this.inner = inner;
    }}

    private static {wanted} wrap$({offered} inner) {{
        return inner == null ? null : new {name}(inner);
    }}
"
        );
        for service in services(self.program, &mut self.comparisons, index)? {
            if !service.wanted.is_bridged {
                text += &self.method(&service, offered)?;
            }
        }
        Some(text)
    }

    /// A wanted method, which calls the offered one on the field `inner`, of the class `inner_class`.
    fn method(&mut self, service: &Service, inner_class: &str) -> Option<String> {
        let mut parameters = Vec::new();
        for (position, ty) in service.wanted.parameters.iter().enumerate() {
            parameters.push(format!("{ty} p{position}"));
        }
        Some(format!(
            "
    public {result} {name}({parameters}) {{
        try {{
            {body};
        }} catch (Throwable thrown) {{
            throw {outer}.<RuntimeException>rethrow(thrown);
        }}
    }}
",
            result = service.wanted.result,
            name = service.wanted.name,
            parameters = parameters.join(", "),
            body = self.body(service, inner_class)?,
            outer = self.stem,
        ))
    }

    /// The statements that make the call and return its result, without the last semicolon.
    fn body(&mut self, service: &Service, inner_class: &str) -> Option<String> {
        let Service { wanted, offered, comparison } = service;
        // Two methods of the very same type have a comparison with no premises.
        let (of_parameters, of_results) =
            match self.comparisons.all[*comparison as usize].premises[..] {
                [parameters, results] => (Some(parameters), Some(results)),
                _ => (None, None),
            };
        let arguments = self.arguments(&offered.parameters, of_parameters)?;
        let receiver = if offered.through == inner_class {
            "inner".into()
        } else {
            format!("(({}) inner)", offered.through)
        };
        let call = format!("{receiver}.{}({})", offered.name, arguments.join(", "));
        Some(match (wanted.result, offered.result) {
            ("void", _) => call,
            (_, "void") => format!("{call};\n            return null"),
            (ty, _) => format!("return ({ty}) {}", self.converted(call, of_results)?),
        })
    }

    /// An argument for each of these types, made from the adapter's parameters as a comparison says.
    fn arguments(&mut self, types: &[&str], comparison: Option<u32>) -> Option<Vec<String>> {
        let rearrangement = comparison
            .filter(|&index| !matches!(self.comparisons.conversion(index), Conversion::Identity));
        let mut arguments = Vec::new();
        for (position, ty) in types.iter().enumerate() {
            let argument = match rearrangement {
                Some(index) => {
                    let server = *self.comparisons.servers(index).get(position)?;
                    let premise = self.comparisons.all[index as usize].premises[position];
                    self.converted(format!("p{server}"), Some(premise))?
                }
                None => format!("p{position}"),
            };
            // The cast picks the overload that was matched.
            arguments.push(format!("({ty}) {argument}"));
        }
        Some(arguments)
    }

    /// A value of a comparison's left type as one of its right type. It is wrapped in an adapter only
    /// where the right type is an interface that the left one does not implement already.
    fn converted(&mut self, value: String, comparison: Option<u32>) -> Option<String> {
        let Some(index) = comparison else { return Some(value) };
        if !matches!(self.comparisons.conversion(index), Conversion::Parts) {
            return Some(value);
        }
        let [left, _] = self.comparisons.sides(index);
        if left.head == Head::Top {
            return Some(value);
        }
        let [offered, wanted] = self.classes(index)?;
        if offered.ancestors.contains(&wanted.name) || !wanted.is_open {
            return Some(value);
        }
        let number = self.adapter_for(index);
        Some(format!("{}.wrap$(({}) {value})", self.class_name(number), offered.name))
    }

    /// The position of a comparison in `adapters`, to which it is added if it is new.
    fn adapter_for(&mut self, index: u32) -> usize {
        if let Some(number) = self.adapters.iter().position(|&known| known == index) {
            return number;
        }
        self.adapters.push(index);
        self.adapters.len() - 1
    }
}
