//! Reads Java's source. Generics are erased here, but names are left as they were written.

use super::class::{Class, Method, OBJECT};
use tree_sitter::{Node, Parser, Tree};
use typecert_syntax::{Class as ErrorClass, Diagnostic, Result, Source, Span, deeper};

const INTERFACE_DECLARATION: &str = "interface_declaration";
/// The kinds of node that declare a type.
const DECLARATIONS: [&str; 4] =
    [INTERFACE_DECLARATION, "class_declaration", "enum_declaration", "record_declaration"];

/// The classes that a file declares, each before those that are nested in it.
pub(super) fn classes(source: &Source) -> Result<Vec<Class>> {
    let tree = parse(source)?;
    let mut reader = Reader {
        text: source.text(),
        imports: Vec::new(),
        variables: Vec::new(),
        classes: Vec::new(),
    };
    let mut package = Owner { prefix: String::new(), is_public: true, is_interface: false };
    for node in children(tree.root_node()) {
        match node.kind() {
            "package_declaration" => package.prefix = reader.dotted_name(node) + ".",
            "import_declaration" => reader.import(node),
            _ => reader.declaration(node, &package),
        }
    }
    Ok(reader.classes)
}

/// The tree of a file that has no syntax error.
fn parse(source: &Source) -> Result<Tree> {
    let does_not_start =
        || Diagnostic::new(ErrorClass::Internal, "the parser of Java does not start");
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).map_err(|_| does_not_start())?;
    let tree = parser.parse(source.text(), None).ok_or_else(does_not_start)?;
    if tree.root_node().has_error() {
        let fault = innermost_fault(tree.root_node());
        let span = Span { start: fault.start_byte() as u32, end: fault.end_byte() as u32 };
        return Err(Diagnostic::syntax(span, "this is not Java").within(source));
    }
    Ok(tree)
}

/// Follows an error down from a node that has one. Text that the parser skipped is an extra child,
/// and is blamed only if no other child has an error.
fn innermost_fault(mut node: Node<'_>) -> Node<'_> {
    loop {
        let among_ordinary = children(node).into_iter().find(Node::has_error);
        let among_all = node.children(&mut node.walk()).find(Node::has_error);
        match among_ordinary.or(among_all) {
            Some(faulty) => node = faulty,
            None => return node,
        }
    }
}

/// A node's children, without extras such as comments.
fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// The first child that is of one of these kinds.
fn child<'tree>(node: Node<'tree>, kinds: &[&str]) -> Option<Node<'tree>> {
    children(node).into_iter().find(|child| kinds.contains(&child.kind()))
}

/// The children of one of a node's fields, or none if it lacks the field.
fn children_of_field<'tree>(node: Node<'tree>, field: &str) -> Vec<Node<'tree>> {
    node.child_by_field_name(field).map(children).unwrap_or_default()
}

fn has_modifier(node: Node, modifier: &str) -> bool {
    child(node, &["modifiers"]).is_some_and(|modifiers| child(modifiers, &[modifier]).is_some())
}

/// The parameters of a method, or the components of a record.
fn parameters(node: Node<'_>) -> Vec<Node<'_>> {
    let mut parts = children_of_field(node, "parameters");
    parts.retain(|part| matches!(part.kind(), "formal_parameter" | "spread_parameter"));
    parts
}

/// The types that a declaration extends and implements.
fn supertypes(declaration: Node<'_>) -> Vec<Node<'_>> {
    let mut supertypes = Vec::new();
    for clause in children(declaration) {
        if matches!(clause.kind(), "superclass" | "super_interfaces" | "extends_interfaces") {
            let list = child(clause, &["type_list"]).unwrap_or(clause);
            supertypes.extend(children(list).into_iter().filter(Node::is_named));
        }
    }
    supertypes
}

/// What is in a declaration's body. In an enum, that is what follows the constants.
fn members(declaration: Node<'_>) -> Vec<Node<'_>> {
    let Some(body) = declaration.child_by_field_name("body") else { return Vec::new() };
    children(child(body, &["enum_body_declarations"]).unwrap_or(body))
}

/// The package or the type that something is declared in.
struct Owner {
    /// Its full name and a dot, or nothing for the unnamed package.
    prefix: String,
    is_public: bool,
    /// The members of an interface are public without saying so.
    is_interface: bool,
}

impl Owner {
    /// Whether one of its members is a method that anyone can call on an object.
    fn offers_method(&self, member: Node) -> bool {
        if member.kind() != "method_declaration" || has_modifier(member, "static") {
            return false;
        }
        if self.is_interface {
            !has_modifier(member, "private")
        } else {
            has_modifier(member, "public")
        }
    }
}

struct TypeVariable<'a> {
    name: &'a str,
    /// The erasure of its first bound, or `Object`.
    erasure: String,
}

/// Walks one file.
struct Reader<'a> {
    text: &'a str,
    /// The imports so far. One of a whole package ends in `.*`.
    imports: Vec<String>,
    /// The type variables in scope, the innermost last.
    variables: Vec<TypeVariable<'a>>,
    classes: Vec<Class>,
}

impl<'a> Reader<'a> {
    fn text(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    fn name(&self, node: Node) -> &'a str {
        node.child_by_field_name("name").map_or("", |name| self.text(name))
    }

    /// The name in a declaration of a package or an import, without any spaces.
    fn dotted_name(&self, node: Node) -> String {
        match child(node, &["scoped_identifier", "identifier"]) {
            Some(name) => self.text(name).split_whitespace().collect(),
            None => String::new(),
        }
    }

    fn import(&mut self, node: Node) {
        let mut name = self.dotted_name(node);
        if child(node, &["asterisk"]).is_some() {
            name.push_str(".*");
        }
        self.imports.push(name);
    }

    /// A type without its arguments and annotations, and with bounds in place of variables.
    fn erasure(&self, ty: Node) -> String {
        deeper(|| match ty.kind() {
            "dimensions" => "[]".repeat(self.text(ty).matches('[').count()),
            "scoped_type_identifier" => self.erased_parts(ty).join("."),
            "generic_type" | "array_type" | "annotated_type" => self.erased_parts(ty).concat(),
            _ => {
                let name = self.text(ty);
                match self.variables.iter().rfind(|variable| variable.name == name) {
                    Some(variable) => variable.erasure.clone(),
                    None => name.into(),
                }
            }
        })
    }

    fn erased_parts(&self, ty: Node) -> Vec<String> {
        let survives = |part: &Node| {
            part.is_named()
                && !part.kind().contains("annotation")
                && part.kind() != "type_arguments"
        };
        children(ty).into_iter().filter(survives).map(|part| self.erasure(part)).collect()
    }

    /// The erased type of a parameter or of a method's result, with any brackets after its name.
    fn declared_type(&self, node: Node) -> String {
        if node.kind() == "spread_parameter" {
            let element = children(node).into_iter().find(|part| part.kind() != "modifiers");
            return element.map(|ty| self.erasure(ty)).unwrap_or_default() + "[]";
        }
        ["type", "dimensions"]
            .into_iter()
            .filter_map(|field| node.child_by_field_name(field))
            .map(|part| self.erasure(part))
            .collect()
    }

    /// Brings the type parameters of a class or a method into scope.
    fn bind_variables(&mut self, node: Node) {
        for parameter in children_of_field(node, "type_parameters") {
            let Some(name) = child(parameter, &["type_identifier", "identifier"]) else { continue };
            let bounds = child(parameter, &["type_bound"]);
            let erasure = match bounds.and_then(|bounds| bounds.named_child(0)) {
                Some(first_bound) => self.erasure(first_bound),
                None => OBJECT.into(),
            };
            self.variables.push(TypeVariable { name: self.text(name), erasure });
        }
    }

    /// If a node declares a type, adds that type and those that are nested in it.
    fn declaration(&mut self, node: Node, owner: &Owner) {
        if !DECLARATIONS.contains(&node.kind()) {
            return;
        }
        let outer_variables = self.variables.len();
        self.bind_variables(node);
        let class = self.class_without_body(node, owner);
        let inside = Owner {
            prefix: format!("{}.", class.name),
            is_public: class.is_public,
            is_interface: node.kind() == INTERFACE_DECLARATION,
        };
        let position = self.classes.len();
        self.classes.push(class);
        for member in members(node) {
            if inside.offers_method(member) {
                let method = self.method(member);
                self.classes[position].methods.push(method);
            }
            deeper(|| self.declaration(member, &inside));
        }
        self.variables.truncate(outer_variables);
    }

    /// What a declaration says before its body. The only methods there are a record's accessors.
    fn class_without_body(&self, node: Node, owner: &Owner) -> Class {
        let is_interface = node.kind() == INTERFACE_DECLARATION;
        let is_generic = node.child_by_field_name("type_parameters").is_some();
        let supertypes = supertypes(node);
        // The raw type of a generic interface has raw supertypes, so it keeps no type arguments.
        let mut instantiated = Vec::new();
        if is_interface && !is_generic {
            let has_arguments = |&position: &usize| supertypes[position].kind() == "generic_type";
            instantiated = (0..supertypes.len()).filter(has_arguments).collect();
        }
        Class {
            name: format!("{}{}", owner.prefix, self.name(node)),
            is_public: owner.is_public && (owner.is_interface || has_modifier(node, "public")),
            is_open: is_interface && !has_modifier(node, "sealed"),
            supertypes: supertypes.iter().map(|&ty| self.erasure(ty)).collect(),
            methods: parameters(node).into_iter().map(|part| self.accessor(part)).collect(),
            imports: Some(self.imports.clone()),
            instantiated,
        }
    }

    /// The method that returns a component of a record.
    fn accessor(&self, component: Node) -> Method {
        Method {
            name: self.name(component).into(),
            parameters: Vec::new(),
            result: self.declared_type(component),
            is_bridge: false,
        }
    }

    fn method(&mut self, node: Node) -> Method {
        let outer_variables = self.variables.len();
        self.bind_variables(node);
        let method = Method {
            name: self.name(node).into(),
            parameters: parameters(node).into_iter().map(|part| self.declared_type(part)).collect(),
            result: self.declared_type(node),
            is_bridge: false,
        };
        self.variables.truncate(outer_variables);
        method
    }
}
