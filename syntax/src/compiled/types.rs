//! Type expressions.

use super::heap::{Case, Value};
use super::names::word;
use super::nodes::{ARROW, BOUND_VARIABLE, CONSTRUCTOR, Node, PACKAGE, SCHEME, TUPLE, VARIABLE};
use super::paths::{DOT, ROOT};
use super::rows::Row;
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;
use typecert_kernel::Space;

impl<'a> Writer<'a> {
    /// Starts an item, whose variables are its own.
    pub fn forget_variables(&mut self) {
        self.variables = Default::default();
    }

    /// A variable's name, with its quote. It keeps the one that it was given, if that is plain and free.
    pub fn variable(&mut self, node: Node<'a>) -> Result<String> {
        if let Some(name) = self.variables.names.get(&node.identity) {
            return Ok(name.clone());
        }
        let given = node.description.first()?.option()?.and_then(|name| word(name).ok());
        let name = self.variables.fresh(given);
        self.variables.names.insert(node.identity, name.clone());
        Ok(name)
    }

    /// The type of a field or a method, which may start with a quantifier.
    pub fn scheme(&mut self, ty: Value<'a>) -> Result<()> {
        let node = Node::of(ty)?;
        if node.case != SCHEME {
            return self.ty(ty);
        }
        let [body, variables] = node.description.fields()?;
        let variables = variables.list()?.into_iter().map(Node::of).collect::<Result<Vec<_>>>()?;
        for &variable in &variables {
            // The file may share a scheme, and each copy must say which variables are rows.
            self.variables.defined.remove(&variable.identity);
            let name = self.variable(variable)?;
            self.write(&[&name, " "])?;
        }
        self.write(&[". "])?;
        self.ty(body)
    }

    /// A type, in parentheses if it is an arrow or a tuple.
    pub fn operand(&mut self, ty: Value<'a>) -> Result<()> {
        if !matches!(Node::of(ty)?.case, ARROW | TUPLE) {
            return self.ty(ty);
        }
        self.write(&["("])?;
        self.ty(ty)?;
        self.write(&[")"])
    }

    /// A type. One that contains itself is named by an `as`.
    pub fn ty(&mut self, ty: Value<'a>) -> Result<()> {
        let node = Node::of(ty)?;
        let row = Row::of(node, self.release)?;
        if let Some(row) = row.as_ref().filter(|row| row.variable().is_some()) {
            return self.nested(|this| this.row(node, row));
        }
        if let Some(known) = self.variables.enclosing.remove(&node.identity) {
            let name = known.unwrap_or_else(|| self.variables.fresh(None));
            self.variables.enclosing.insert(node.identity, Some(name.clone()));
            return self.write(&[&name]);
        }
        self.variables.enclosing.insert(node.identity, None);
        let start = self.text.len();
        self.nested(|this| match &row {
            Some(row) => this.row(node, row),
            None => this.node(node),
        })?;
        let Some(Some(name)) = self.variables.enclosing.remove(&node.identity) else {
            return Ok(());
        };
        self.text.insert(start, '(');
        self.write(&[" as ", &name, ")"])
    }

    fn node(&mut self, node: Node<'a>) -> Result<()> {
        match node.case {
            VARIABLE | BOUND_VARIABLE => {
                let name = self.variable(node)?;
                self.write(&[&name])
            }
            ARROW => {
                let [label, parameter, result] = node.description.fields()?;
                let parameter = self.label(label, parameter)?;
                self.operand(parameter)?;
                self.write(&[" -> "])?;
                self.ty(result)
            }
            TUPLE => self.tuple(node.description.first()?.list()?),
            CONSTRUCTOR => self.application(node.description),
            PACKAGE => self.package(node.description),
            _ => Err(misshapen()),
        }
    }

    /// Writes any label of a parameter, and gives the type that is to follow it. In the file, an
    /// optional parameter's type is an option.
    pub fn label(&mut self, label: Value<'a>, parameter: Value<'a>) -> Result<Value<'a>> {
        match label.case()? {
            Case::Constant(0) => return Ok(parameter),
            Case::Block(0) => {
                self.write(&[word(label.first()?)?, ":"])?;
                return Ok(parameter);
            }
            Case::Block(1) => self.write(&["?", word(label.first()?)?, ":"])?,
            _ => return Err(misshapen()),
        }
        let node = Node::of(parameter)?;
        let [path, arguments] = node.description.fields()?;
        if node.case != CONSTRUCTOR || self.path(Space::Type, path)?.as_deref() != Some("^option") {
            return Err(misshapen());
        }
        arguments.first()
    }

    fn tuple(&mut self, components: Vec<Value<'a>>) -> Result<()> {
        if components.len() < 2 {
            return Err(misshapen());
        }
        if self.release < Release::FiveFour {
            return self.separated(&components, " * ", Self::operand);
        }
        self.separated(&components, " * ", |this, component| {
            let [label, ty] = component.fields()?;
            if let Some(label) = label.option()? {
                this.write(&[word(label)?, ":"])?;
            }
            this.operand(ty)
        })
    }

    pub fn application(&mut self, description: Value<'a>) -> Result<()> {
        let [path, arguments] = description.fields()?;
        let Some(path) = self.path(Space::Type, path)? else { return self.gap(gap::HIDDEN) };
        match arguments.list()?[..] {
            [] => return self.write(&[&path]),
            [only] => self.operand(only)?,
            ref several => {
                self.write(&["("])?;
                self.separated(several, ", ", Self::ty)?;
                self.write(&[")"])?;
            }
        }
        self.write(&[" ", &path])
    }

    fn package(&mut self, description: Value<'a>) -> Result<()> {
        let is_record = self.release >= Release::FiveFour;
        let [path, constraints] =
            if is_record { description.first()? } else { description }.fields()?;
        let Some(path) = self.path(Space::ModuleType, path)? else { return self.gap(gap::HIDDEN) };
        let constraints = constraints.list()?;
        self.write(&["(module ", &path, if constraints.is_empty() { "" } else { " with " }])?;
        self.separated(&constraints, " and ", |this, constraint| {
            let [name, ty] = constraint.fields()?;
            this.write(&["type "])?;
            if is_record {
                this.separated(&name.list()?, ".", |this, part| this.write(&[word(part)?]))?;
            } else {
                this.long_name(name)?;
            }
            this.write(&[" = "])?;
            this.operand(ty)
        })?;
        self.write(&[")"])
    }

    /// The `M.t` that a package constrains.
    fn long_name(&mut self, name: Value<'a>) -> Result<()> {
        match name.case()? {
            ROOT => self.write(&[word(name.first()?)?]),
            DOT => {
                let [module, last] = name.fields()?;
                self.nested(|this| this.long_name(module))?;
                self.write(&[".", word(last)?])
            }
            _ => Err(misshapen()),
        }
    }
}
