//! The types of polymorphic variants and of objects.

use super::heap::{Case, Value};
use super::names::word;
use super::nodes::{BOUND_VARIABLE, CONSTRUCTOR, FIELD, NIL, Node, OBJECT, VARIABLE, VARIANT};
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;
use rustc_hash::FxHashSet;

// The constructors of `Types.row_field`.
const PRESENT: Case = Case::Block(0);
const POSSIBLE: Case = Case::Block(1);
const ABSENT: Case = Case::Constant(0);

/// A tag or a method.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub name: Value<'a>,
    /// A tag's `Types.row_field`, or a method's type.
    pub contents: Value<'a>,
    /// It is a tag that the type is sure to have, or a public method.
    pub is_present: bool,
}

/// A variant or an object type, taken apart.
pub(super) struct Row<'a> {
    pub fields: Vec<Field<'a>>,
    /// What stands for all that it leaves undecided: a variable, or the `t#row` of a private row.
    pub rest: Option<Node<'a>>,
    is_closed: bool,
}

impl<'a> Row<'a> {
    /// The row of a type, if it is a variant or an object type.
    pub fn of(node: Node<'a>, release: Release) -> Result<Option<Row<'a>>> {
        match node.case {
            VARIANT => Row::variant(node.description.first()?, release).map(Some),
            OBJECT => Row::object(node.description.first()?, release).map(Some),
            _ => Ok(None),
        }
    }

    fn variant(row: Value<'a>, release: Release) -> Result<Row<'a>> {
        let [tags, rest, third, fourth] = row.fields()?;
        let is_closed = if release == Release::FourThirteen { fourth } else { third }.is_set()?;
        let mut fields = Vec::new();
        for tag in tags.list()? {
            let [name, contents] = tag.fields()?;
            let case = contents.case()?;
            if case != ABSENT {
                fields.push(Field { name, contents, is_present: case == PRESENT });
            }
        }
        let is_exact = is_closed && fields.iter().all(|tag| tag.is_present);
        Ok(Row { fields, rest: Some(Node::of(rest)?).filter(|_| !is_exact), is_closed })
    }

    fn object(methods: Value<'a>, release: Release) -> Result<Row<'a>> {
        let public = Case::Constant(i64::from(release != Release::FourThirteen));
        let mut fields = Vec::new();
        let mut seen = FxHashSet::default();
        let mut rest = Node::of(methods)?;
        while rest.case == FIELD && seen.insert(rest.identity) {
            let [name, kind, contents, next] = rest.description.fields()?;
            // The type of a class's self has a method that only keeps it open.
            if !name.bytes()?.starts_with(b"*") {
                fields.push(Field { name, contents, is_present: kind.case()? == public });
            }
            rest = Node::of(next)?;
        }
        let is_closed = rest.case == NIL;
        Ok(Row { fields, rest: Some(rest).filter(|_| !is_closed), is_closed })
    }

    pub fn variable(&self) -> Option<Node<'a>> {
        self.rest.filter(|rest| matches!(rest.case, VARIABLE | BOUND_VARIABLE))
    }
}

impl<'a> Writer<'a> {
    /// A row that has a variable goes by that variable's name, once an `as` has said what it is.
    pub fn row(&mut self, node: Node<'a>, row: &Row<'a>) -> Result<()> {
        if let Some(variable) = row.variable() {
            let name = self.variable(variable)?;
            if !self.variables.defined.insert(variable.identity) {
                return self.write(&[&name]);
            }
            self.write(&["("])?;
            self.listed_row(node, row)?;
            return self.write(&[" as ", &name, ")"]);
        }
        match row.rest {
            None => self.listed_row(node, row),
            Some(_) if self.variables.private_row == Some(node.identity) => {
                self.listed_row(node, row)
            }
            Some(rest) if rest.case == CONSTRUCTOR => self.application(rest.description),
            Some(_) => self.gap(gap::HIDDEN),
        }
    }

    fn listed_row(&mut self, node: Node<'a>, row: &Row<'a>) -> Result<()> {
        let present = row.fields.iter().filter(|field| field.is_present);
        if node.case == OBJECT {
            self.write(&["< "])?;
            for method in present {
                self.write(&[word(method.name)?, " : "])?;
                self.scheme(method.contents)?;
                self.write(&["; "])?;
            }
            return self.write(&[if row.is_closed { ">" } else { ".. >" }]);
        }
        let is_bounded = row.is_closed && row.rest.is_some();
        // No source can write a closed row with no tag, or an open one that may lack a tag.
        let may_lack = present.clone().count() < row.fields.len();
        let is_unwritable = if row.is_closed { row.fields.is_empty() } else { may_lack };
        if is_unwritable {
            return self.gap(gap::VARIANT);
        }
        let opening = match (row.is_closed, is_bounded) {
            (false, _) => "[> ",
            (true, true) => "[< ",
            (true, false) => "[ ",
        };
        self.write(&[opening])?;
        self.separated(&row.fields, " | ", Self::tag)?;
        let mut sign = " > `";
        for tag in present.filter(|_| is_bounded) {
            self.write(&[std::mem::replace(&mut sign, " `"), word(tag.name)?])?;
        }
        self.write(&[" ]"])
    }

    fn tag(&mut self, tag: Field<'a>) -> Result<()> {
        self.write(&["`", word(tag.name)?])?;
        let (types, sign) = match tag.contents.case()? {
            PRESENT => (Vec::from_iter(tag.contents.first()?.option()?), " of "),
            POSSIBLE => {
                let [is_bare, types, _is_matched, link] = tag.contents.fields()?;
                // The compiler follows every link before it saves a type.
                let Case::Constant(_) = link.first()?.case()? else { return Err(misshapen()) };
                (types.list()?, if is_bare.is_set()? { " of & " } else { " of " })
            }
            _ => return Err(misshapen()),
        };
        self.write(&[if types.is_empty() { "" } else { sign }])?;
        self.separated(&types, " & ", Self::operand)
    }
}
