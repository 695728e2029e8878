//! Java source. Generics are erased here, and names are resolved once the whole library is known.

use super::{Class, Method};
use rustc_hash::FxHashSet;
use tree_sitter::{Node, Parser};
use typecert_syntax::{Diagnostic, Result, Source, Span, deeper};

const DECLARATIONS: [&str; 4] =
    ["interface_declaration", "class_declaration", "enum_declaration", "record_declaration"];
pub(super) const PRIMITIVES: [&str; 9] =
    ["void", "boolean", "byte", "char", "short", "int", "long", "float", "double"];

struct Reader<'a> {
    text: &'a str,
    imports: Vec<String>,
    /// The type variables in scope, each with its erasure.
    variables: Vec<(&'a str, String)>,
    classes: Vec<Class>,
}

fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

fn child<'t>(node: Node<'t>, kinds: &[&str]) -> Option<Node<'t>> {
    children(node).into_iter().find(|child| kinds.contains(&child.kind()))
}

fn has_modifier(node: Node, modifier: &str) -> bool {
    child(node, &["modifiers"]).is_some_and(|modifiers| child(modifiers, &[modifier]).is_some())
}

pub(super) fn classes(source: &Source) -> Result<Vec<Class>> {
    let mut parser = Parser::new();
    let tree = parser
        .set_language(&tree_sitter_java::LANGUAGE.into())
        .ok()
        .and_then(|()| parser.parse(source.text(), None));
    let tree = tree.ok_or_else(|| {
        Diagnostic::new(typecert_syntax::Class::Internal, "the parser of Java does not start")
    })?;
    let faulty = std::iter::successors(Some(tree.root_node()).filter(Node::has_error), |node| {
        children(*node)
            .into_iter()
            .find(Node::has_error)
            .or(node.children(&mut node.walk()).find(Node::has_error))
    });
    if let Some(node) = faulty.last() {
        return Err(Diagnostic::syntax(
            Span { start: node.start_byte() as u32, end: node.end_byte() as u32 },
            "this is not Java",
        )
        .within(source));
    }
    let (mut reader, mut package) = (
        Reader {
            text: source.text(),
            imports: Vec::new(),
            variables: Vec::new(),
            classes: Vec::new(),
        },
        String::new(),
    );
    for node in children(tree.root_node()) {
        let name = child(node, &["scoped_identifier", "identifier"])
            .map(|name| reader.text(name).split_whitespace().collect::<String>())
            .unwrap_or_default();
        match node.kind() {
            "package_declaration" => package = name + ".",
            "import_declaration" => reader.imports.push(if child(node, &["asterisk"]).is_some() {
                name + ".*"
            } else {
                name
            }),
            _ => reader.declaration(node, &package, true, false),
        }
    }
    Ok(reader.classes)
}

impl<'a> Reader<'a> {
    fn text(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    fn name(&self, node: Node) -> &'a str {
        node.child_by_field_name("name").map_or("", |name| self.text(name))
    }

    /// The erasure of a type.
    fn ty(&self, node: Node) -> String {
        let parts = || {
            children(node).into_iter().filter(|part| {
                part.is_named()
                    && !part.kind().contains("annotation")
                    && part.kind() != "type_arguments"
            })
        };
        deeper(|| match node.kind() {
            "dimensions" => "[]".repeat(self.text(node).matches('[').count()),
            "scoped_type_identifier" => {
                parts().map(|part| self.ty(part)).collect::<Vec<_>>().join(".")
            }
            "generic_type" | "array_type" | "annotated_type" => {
                parts().map(|part| self.ty(part)).collect()
            }
            _ => self
                .variables
                .iter()
                .rfind(|variable| variable.0 == self.text(node))
                .map_or(self.text(node).into(), |variable| variable.1.clone()),
        })
    }

    /// A node's type, with any brackets that follow its name.
    fn typed(&self, node: Node) -> String {
        if node.kind() == "spread_parameter" {
            return children(node)
                .into_iter()
                .find(|part| part.kind() != "modifiers")
                .map(|ty| self.ty(ty))
                .unwrap_or_default()
                + "[]";
        }
        ["type", "dimensions"]
            .into_iter()
            .filter_map(|field| node.child_by_field_name(field))
            .map(|part| self.ty(part))
            .collect()
    }

    fn parameters(&self, node: Node<'a>) -> Vec<Node<'a>> {
        node.child_by_field_name("parameters")
            .into_iter()
            .flat_map(children)
            .filter(|part| matches!(part.kind(), "formal_parameter" | "spread_parameter"))
            .collect()
    }

    fn bind_variables(&mut self, node: Node) {
        for parameter in node.child_by_field_name("type_parameters").into_iter().flat_map(children)
        {
            let bound = child(parameter, &["type_bound"])
                .and_then(|bound| bound.named_child(0))
                .map_or("java.lang.Object".into(), |bound| self.ty(bound));
            self.variables.extend(
                child(parameter, &["type_identifier", "identifier"])
                    .map(|name| (self.text(name), bound)),
            );
        }
    }

    fn declaration(&mut self, node: Node<'a>, prefix: &str, is_visible: bool, in_interface: bool) {
        if !DECLARATIONS.contains(&node.kind()) {
            return;
        }
        let (outside, is_interface, name) = (
            self.variables.len(),
            node.kind() == DECLARATIONS[0],
            format!("{prefix}{}", self.name(node)),
        );
        self.bind_variables(node);
        let lists = children(node).into_iter().filter(|part| {
            matches!(part.kind(), "superclass" | "super_interfaces" | "extends_interfaces")
        });
        let written: Vec<Node> = lists
            .flat_map(|list| children(child(list, &["type_list"]).unwrap_or(list)))
            .filter(Node::is_named)
            .collect();
        let supertypes = written.iter().map(|&ty| self.ty(ty)).collect();
        let is_generic = node.child_by_field_name("type_parameters").is_some();
        let instantiated = (0..written.len())
            .filter(|&n| is_interface && !is_generic && written[n].kind() == "generic_type")
            .collect();
        let (is_public, position) =
            (is_visible && (in_interface || has_modifier(node, "public")), self.classes.len());
        let accessor = |component: Node<'a>| Method {
            name: self.name(component).into(),
            parameters: Vec::new(),
            result: self.typed(component),
            is_bridge: false,
        };
        let methods = self.parameters(node).into_iter().map(accessor).collect();
        self.classes.push(Class {
            name: name.clone(),
            is_public,
            is_open: is_interface && !has_modifier(node, "sealed"),
            supertypes,
            methods,
            imports: Some(self.imports.clone()),
            instantiated,
        });
        let members = node
            .child_by_field_name("body")
            .map(|body| children(child(body, &["enum_body_declarations"]).unwrap_or(body)));
        for member in members.unwrap_or_default() {
            let is_callable = if is_interface {
                !has_modifier(member, "private")
            } else {
                has_modifier(member, "public")
            };
            if member.kind() == "method_declaration"
                && is_callable
                && !has_modifier(member, "static")
            {
                let inside = self.variables.len();
                self.bind_variables(member);
                let parameters = self
                    .parameters(member)
                    .into_iter()
                    .map(|parameter| self.typed(parameter))
                    .collect();
                let method = Method {
                    name: self.name(member).into(),
                    parameters,
                    result: self.typed(member),
                    is_bridge: false,
                };
                self.classes[position].methods.push(method);
                self.variables.truncate(inside);
            }
            deeper(|| self.declaration(member, &format!("{name}."), is_public, is_interface));
        }
        self.variables.truncate(outside);
    }
}

impl Class {
    /// Makes the names of a class that was read from source full ones, and returns those that nothing
    /// in sight declares. They are taken to be of `java.lang`, unless they are imported or qualified.
    pub(super) fn resolve(&mut self, known: &FxHashSet<String>) -> Vec<String> {
        let (Some(imports), mut unknown) = (self.imports.take(), Vec::new()) else {
            return Vec::new();
        };
        let around: Vec<String> = std::iter::successors(Some(&*self.name), |name| {
            name.rsplit_once('.').map(|split| split.0)
        })
        .map(|outer| format!("{outer}."))
        .chain([String::new()])
        .collect();
        let types = self
            .methods
            .iter_mut()
            .flat_map(|method| method.parameters.iter_mut().chain([&mut method.result]));
        for ty in types.chain(&mut self.supertypes) {
            let (name, brackets) = ty.split_at(ty.find('[').unwrap_or(ty.len()));
            if PRIMITIVES.contains(&name) {
                continue;
            }
            let first = name.split('.').next().unwrap_or(name);
            let imported = imports.iter().find_map(|import| {
                import.strip_suffix(first).filter(|package| package.ends_with('.'))
            });
            let prefixes = around
                .iter()
                .map(String::as_str)
                .chain(imports.iter().filter_map(|import| import.strip_suffix('*')))
                .chain(["java.lang."]);
            let found = imported.into_iter().chain(prefixes).find(|prefix| {
                Some(*prefix) == imported || known.contains(&format!("{prefix}{name}"))
            });
            let is_qualified = first != name && first.starts_with(char::is_lowercase);
            unknown.extend((found.is_none() && !is_qualified).then(|| name.to_owned()));
            *ty = format!(
                "{}{name}{brackets}",
                found.unwrap_or(if is_qualified { "" } else { "java.lang." })
            );
        }
        unknown
    }
}
