//! Checks and translates the two ways of making a data type, `record` and `image`.

use super::checker::{Checked, Checker};
use super::signatures::require_distinct;
use super::tree::{ANONYMOUS, Kind, Node, Tree, Variable};
use std::rc::Rc;
use typecert_syntax::Result;

/// The operation that makes a record from its fields.
const MAKE_RECORD: &str = "mkrec";

/// An operation of a new data type, which is a function whose parameters have no names.
struct Operation<'a> {
    name: &'a str,
    parameters: Vec<Tree>,
    result: Tree,
}

impl Checker {
    /// A record has an operation that reads each field, and `mkrec`. Its values become tuples.
    pub(super) fn record(&mut self, node: &Tree, names: &[Rc<str>]) -> Result<Checked> {
        let fields = &node.parts;
        require_distinct(names.iter().map(|name| &**name).chain([MAKE_RECORD]), node.span)?;
        let itself = self.numbering.fresh("r");
        for field in fields {
            self.check_signature(field)?;
        }
        let carrier = self.carrier(node, 0)?;

        let mut operations = Vec::new();
        let mut selectors = String::new();
        let mut parameters = String::from(if fields.is_empty() { " ()" } else { "" });
        let mut components = String::new();
        for (number, (name, field)) in (1..).zip(names.iter().zip(fields)) {
            let result = field.clone();
            operations.push(Operation { name, parameters: vec![itself.used()], result });
            selectors += &format!("(fun (r : {carrier}) -> r.{number}), ");
            parameters += &format!(" (x{number} : {})", self.ty(field, node, 0)?);
            components += &format!("x{number}, ");
        }
        let result = itself.used();
        operations.push(Operation { name: MAKE_RECORD, parameters: fields.clone(), result });
        Ok(Checked {
            signature: self.type_signature(itself, operations),
            text: format!("({selectors}(fun{parameters} -> ({components}())), ())"),
        })
    }

    /// `image(S)` has operations `in` and `out`, from and to `S`. It becomes a declared type with
    /// one constructor, so `S` may mention the image itself.
    pub(super) fn image(&mut self, node: &Tree, number: usize) -> Result<Checked> {
        let mut itself = node.binds[0].clone();
        let contents = &node.parts[0];
        self.declare(&itself, Node::any_type(itself.clone()));
        self.values.insert(itself.number, node.clone());
        self.check_signature(contents)?;
        let carrier = self.carrier(node, 0)?;
        let inside = self.ty(contents, node, 0)?;
        let constructor = format!("Image{number}");
        self.images.insert(number, format!("{carrier} = {constructor} of {inside}"));

        // The signature mentions the type itself, which therefore needs a name.
        if &*itself.name == ANONYMOUS {
            itself.name = "i".into();
        }
        let operations = vec![
            Operation { name: "in", parameters: vec![contents.clone()], result: itself.used() },
            Operation { name: "out", parameters: vec![itself.used()], result: contents.clone() },
        ];
        let wrap = format!("(fun (x : {inside}) : {carrier} -> {constructor} x)");
        let unwrap = format!("(fun ({constructor} x : {carrier}) -> x)");
        Ok(Checked {
            signature: self.type_signature(itself, operations),
            text: format!("({wrap}, {unwrap}, ())"),
        })
    }

    /// `type itself[operations]`.
    fn type_signature(&mut self, itself: Variable, operations: Vec<Operation>) -> Tree {
        let mut names = Vec::new();
        let mut signatures = Vec::new();
        for Operation { name, parameters, result } in operations {
            let mut binds = Vec::new();
            for _ in &parameters {
                binds.push(self.numbering.fresh(ANONYMOUS));
            }
            let mut parts = parameters;
            parts.push(result);
            names.push(name.into());
            signatures.push(Node::made(Kind::FunSignature, binds, parts));
        }
        Node::made(Kind::TypeSignature(names), vec![itself], signatures)
    }
}
