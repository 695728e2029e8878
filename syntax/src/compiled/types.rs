//! Type expressions.

use super::heap::{Case, Value};
use super::names::word;
use super::paths::{DOT, ROOT};
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;
use typecert_kernel::Space;

// The constructors of `Types.type_desc`.
pub(super) const VARIABLE: Case = Case::Block(0);
pub(super) const ARROW: Case = Case::Block(1);
const TUPLE: Case = Case::Block(2);
const CONSTRUCTOR: Case = Case::Block(3);
const OBJECT: Case = Case::Block(4);
const LINK: Case = Case::Block(6);
const VARIANT: Case = Case::Block(8);
const BOUND_VARIABLE: Case = Case::Block(9);
const SCHEME: Case = Case::Block(10);
const PACKAGE: Case = Case::Block(11);

/// A type, past any links and empty quantifiers.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    /// Two variables are the same just if this is.
    pub identity: usize,
    pub case: Case,
    pub description: Value<'a>,
}

impl<'a> Node<'a> {
    pub fn of(mut ty: Value<'a>) -> Result<Node<'a>> {
        loop {
            let description = ty.first()?;
            let case = description.case()?;
            let binds_nothing = case == SCHEME && description.fields::<2>()?[1].option()?.is_none();
            if case != LINK && !binds_nothing {
                return Ok(Node { identity: ty.identity()?, case, description });
            }
            ty = description.first()?;
        }
    }
}

impl<'a> Writer<'a> {
    /// Starts an item, whose variables are its own.
    pub fn forget_variables(&mut self) {
        self.variables = Default::default();
        self.variable_names = Default::default();
    }

    /// A variable's name, with its quote. It keeps the one that it was given, if that is plain and free.
    pub fn variable(&mut self, node: Node<'a>) -> Result<String> {
        if let Some(name) = self.variables.get(&node.identity) {
            return Ok(name.clone());
        }
        let given = node.description.first()?.option()?.and_then(|name| word(name).ok());
        let given = given.filter(|name| !name.starts_with('_') && !name.contains('\''));
        let letters = ('a'..='z').map(String::from);
        let numbered = (self.variables.len()..).map(|number| format!("a{number}"));
        let name = (given.map(String::from).into_iter().chain(letters).chain(numbered))
            .find(|name| !self.variable_names.contains(name))
            .unwrap_or_default();
        self.variables.insert(node.identity, format!("'{name}"));
        self.variable_names.insert(name.clone());
        Ok(format!("'{name}"))
    }

    /// The type of a field, which may start with a quantifier.
    pub fn scheme(&mut self, ty: Value<'a>) -> Result<()> {
        let node = Node::of(ty)?;
        if node.case != SCHEME {
            return self.ty(ty);
        }
        let [body, variables] = node.description.fields()?;
        self.separated(&variables.list()?, " ", Self::ty)?;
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

    pub fn ty(&mut self, ty: Value<'a>) -> Result<()> {
        let node = Node::of(ty)?;
        if !self.enclosing.insert(node.identity) {
            return self.gap(gap::RECURSIVE_TYPE);
        }
        self.nested(|this| this.node(node))?;
        self.enclosing.remove(&node.identity);
        Ok(())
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
            OBJECT => self.gap(gap::OBJECT),
            VARIANT => self.gap(gap::VARIANT),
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

    fn tuple(&mut self, mut components: Vec<Value<'a>>) -> Result<()> {
        if components.len() < 2 {
            return Err(misshapen());
        }
        if self.release >= Release::FiveFour {
            for component in &mut components {
                let [label, ty] = component.fields()?;
                if label.option()?.is_some() {
                    return self.gap(gap::LABELLED_TUPLE);
                }
                *component = ty;
            }
        }
        self.separated(&components, " * ", Self::operand)
    }

    fn application(&mut self, description: Value<'a>) -> Result<()> {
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
