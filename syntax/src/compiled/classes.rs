//! Classes and class types. Each is written with all that it inherits.

use super::heap::{Case, Value};
use super::names::word;
use super::nodes::Node;
use super::rows::Row;
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;

// The constructors of `Types.class_type`.
const NAMED: Case = Case::Block(0);
const SIGNATURE: Case = Case::Block(1);
const ARROW: Case = Case::Block(2);

/// `word` if a flag is set, and otherwise nothing.
fn mark(is_set: bool, word: &str) -> &str {
    if is_set { word } else { "" }
}

impl<'a> Writer<'a> {
    /// What follows `class`, `class type` or `and`. The sign is a class's `:`, or else `=`.
    pub fn class(&mut self, name: &str, declaration: Value<'a>, sign: &str) -> Result<()> {
        let [parameters, mut body, _path, constructor] = declaration.fields()?;
        let mut arrows = Vec::new();
        while body.case()? != SIGNATURE {
            let [label, parameter, rest] = body.fields()?;
            match body.case()? {
                ARROW => arrows.push((label, parameter)),
                NAMED => {}
                _ => return Err(misshapen()),
            }
            body = rest;
        }
        let signature = body.first()?;
        let row = Row::of(Node::of(signature.first()?)?, self.release)?.ok_or_else(misshapen)?;
        self.forget_variables();
        // Any type that has the row variable of self is self.
        self.variables.defined.extend(row.variable().map(|variable| variable.identity));
        let (names, constraints) = self.parameters(parameters)?;
        // Whether a class type is virtual follows from its members.
        let is_virtual = sign == "=" || constructor.option()?.is_none();
        let list = format!("[ {} ] ", names.join(", "));
        let head = [mark(is_virtual, "virtual "), mark(!names.is_empty(), &list), name];
        self.write(&[&head.concat(), " ", sign, " "])?;
        let Some(variable) = row.variable() else { return self.gap(gap::CLOSED_CLASS) };
        let own_type = self.variable(variable)?;
        for (label, parameter) in arrows {
            let parameter = self.label(label, parameter)?;
            self.operand(parameter)?;
            self.write(&[" -> "])?;
        }
        self.write(&["object (", &own_type, ")", &constraints])?;
        self.class_members(signature, &row)?;
        self.write(&["\nend"])
    }

    fn class_members(&mut self, signature: Value<'a>, row: &Row<'a>) -> Result<()> {
        let [_self, second, third, fourth] = signature.fields()?;
        let is_oldest = self.release == Release::FourThirteen;
        for node in self.tree_nodes(if is_oldest { second } else { third }, 3)? {
            let [_left, name, variable] = node.fields()?;
            let [mutability, concreteness, ty] = variable.fields()?;
            let mutable = mark(mutability.is_set()?, "mutable ");
            let marks = [mutable, mark(!concreteness.is_set()?, "virtual ")].concat();
            self.write(&["\nval ", &marks, word(name)?, " : "])?;
            self.ty(ty)?;
        }
        if is_oldest {
            let mut concrete = Vec::new();
            for node in self.tree_nodes(third, 2)? {
                concrete.push(node.fields::<2>()?[1].bytes()?);
            }
            concrete.sort_unstable();
            for method in &row.fields {
                let is_concrete = concrete.binary_search(&method.name.bytes()?).is_ok();
                self.method(method.name, [method.is_present, is_concrete], method.contents)?;
            }
            return Ok(());
        }
        for node in self.tree_nodes(fourth, 3)? {
            let [_left, name, method] = node.fields()?;
            let [privacy, concreteness, ty] = method.fields()?;
            self.method(name, [privacy.case()? == Case::Constant(0), concreteness.is_set()?], ty)?;
        }
        Ok(())
    }

    fn method(
        &mut self,
        name: Value<'a>,
        [is_public, is_concrete]: [bool; 2],
        ty: Value<'a>,
    ) -> Result<()> {
        let marks = [mark(!is_public, "private "), mark(!is_concrete, "virtual ")].concat();
        self.write(&["\nmethod ", &marks, word(name)?, " : "])?;
        self.scheme(ty)
    }

    /// The nodes of a set or a map, in order. Each has its right subtree in the field at `right`.
    fn tree_nodes(&mut self, tree: Value<'a>, right: usize) -> Result<Vec<Value<'a>>> {
        if tree.case()? == Case::Constant(0) {
            return Ok(Vec::new());
        }
        let after = tree.fields::<4>()?[right];
        self.nested(|this| {
            let before = this.tree_nodes(tree.first()?, right)?;
            Ok([before, vec![tree], this.tree_nodes(after, right)?].concat())
        })
    }
}
