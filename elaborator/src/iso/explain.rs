//! Writes normal forms as text, and gives the reason for a "no".

use super::forest::{Forest, Kind, Node, Origin, Tree};
use super::renaming::Failure;
use typecert_kernel::{Head, Name, Pair, System, TypeId};
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Tables, deeper, next_id};

/// How much of a coordinate the reason for a "no" shows.
const REASON_WIDTH: usize = 400;

/// The normal forms of two types. They explain an answer, and are no part of its proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForms {
    /// The coordinates of each type.
    pub coordinates: [Vec<String>; 2],
    /// If the types are isomorphic: for each coordinate of the first, its partner's position.
    pub partners: Vec<usize>,
    /// For each of those, what its variables are called in its partner.
    pub renamings: Vec<Vec<(String, String)>>,
}

impl Forest {
    /// Both normal forms. `partners` is empty if they did not match.
    pub(super) fn normal_forms(
        &self,
        tables: &Tables,
        pair: &Pair,
        partners: &[usize],
    ) -> Result<NormalForms> {
        let left = self.texts(tables, pair, &self.left)?;
        let right = self.texts(tables, pair, &self.right)?;
        let renamings = self
            .left
            .iter()
            .zip(partners)
            .map(|(tree, &partner)| self.renaming_text(tables, pair, tree, &self.right[partner]))
            .collect();
        Ok(NormalForms { coordinates: [left, right], partners: partners.to_vec(), renamings })
    }

    /// A sentence on why the normal forms did not match.
    pub(super) fn reason(&self, tables: &Tables, pair: &Pair, failure: Failure) -> String {
        match failure {
            Failure::Count => format!(
                "in normal form A has {} coordinate(s), and B has {}",
                self.left.len(),
                self.right.len()
            ),
            Failure::NoPartner(position) => {
                let mut writer = Writer::new(self, tables);
                let ty = writer.ty(self.left[position].root());
                let names = Names::new(&writer.tables.program);
                let text = names.types().naming(pair.names.iter().copied()).brief(ty, REASON_WIDTH);
                format!("the coordinate `{text}` of A has no partner in B")
            }
        }
    }

    fn texts(&self, tables: &Tables, pair: &Pair, trees: &[Tree]) -> Result<Vec<String>> {
        let mut writer = Writer::new(self, tables);
        let mut types = Vec::new();
        for tree in trees {
            types.push(writer.ty(tree.root()));
        }
        let names = Names::new(&writer.tables.program);
        let mut printer = names.types().naming(pair.names.iter().copied());
        let mut texts = Vec::new();
        for ty in types {
            texts.push(printer.whole(ty)?);
        }
        Ok(texts)
    }

    /// The name of each variable of a tree on the left, and that of its image in the tree's partner.
    fn renaming_text(
        &self,
        tables: &Tables,
        pair: &Pair,
        tree: &Tree,
        partner: &Tree,
    ) -> Vec<(String, String)> {
        let text = |variable: usize| {
            let name = match self.variables[variable] {
                Origin::Free(level) => pair.names[level as usize],
                Origin::Bound(name) => name,
            };
            tables.text(name).to_owned()
        };
        // After a match, a variable's colour is its image's position.
        let image = |variable: usize| partner.variables.start + self.colours[variable] as usize;
        let pairs = tree.variables.clone().map(|variable| (text(variable), text(image(variable))));
        // The variables of rows have no names.
        let has_rows = tables.program.system == System::Ocaml;
        pairs.filter(|(from, to)| !has_rows || (from != "_" && to != "_")).collect()
    }
}

/// Turns nodes back into types, which can be printed.
struct Writer<'f> {
    forest: &'f Forest,
    /// A copy, so that an explanation adds nothing to the certificate.
    tables: Tables,
    /// The variables bound around the node at hand, with `None` for the binder of an opaque type.
    binders: Vec<Option<usize>>,
}

impl<'f> Writer<'f> {
    fn new(forest: &'f Forest, tables: &Tables) -> Writer<'f> {
        Writer { forest, tables: tables.clone(), binders: Vec::new() }
    }

    fn ty(&mut self, id: usize) -> TypeId {
        let forest = self.forest;
        let node = &forest.nodes[id];
        let outer_binders = self.binders.len();
        let quantifiers = self.bind(node);
        let mut parts = Vec::new();
        for &child in &node.children {
            if !matches!(forest.nodes[child].kind, Kind::Binder(_)) {
                parts.push(deeper(|| self.ty(child)));
            }
        }
        self.binders.truncate(outer_binders);
        match node.kind {
            Kind::Variable(variable) | Kind::Binder(variable) => self.variable(variable),
            Kind::Opaque(head) => self.tables.ty(head, &parts),
            Kind::Container(head) => self.container(head, &parts),
            Kind::Coordinate => self.coordinate(&quantifiers, &parts),
        }
    }

    /// Brings into scope what a node binds, and returns the names of its quantifiers.
    fn bind(&mut self, node: &Node) -> Vec<Name> {
        let mut quantifiers = Vec::new();
        for &child in &node.children {
            if let Kind::Binder(variable) = self.forest.nodes[child].kind
                && let Origin::Bound(name) = self.forest.variables[variable]
            {
                self.binders.push(Some(variable));
                quantifiers.push(name);
            }
        }
        if matches!(node.kind, Kind::Opaque(head) if head.is_binder()) {
            self.binders.push(None);
        }
        quantifiers
    }

    fn variable(&mut self, variable: usize) -> TypeId {
        let head = match self.forest.variables[variable] {
            Origin::Free(level) => Head::Var(level),
            Origin::Bound(_) => {
                let position = self.binders.iter().rposition(|&bound| bound == Some(variable));
                let nearer_binders = &self.binders[position.unwrap_or(0) + 1..];
                Head::Bound(next_id(nearer_binders))
            }
        };
        self.tables.ty(head, &[])
    }

    /// A tuple of some coordinates, or a list or an option that holds them.
    fn container(&mut self, head: Head, coordinates: &[TypeId]) -> TypeId {
        if head == Head::Product || coordinates.len() == 1 {
            return self.tables.ty(head, coordinates);
        }
        let tuple = self.tables.ty(Head::Product, coordinates);
        self.tables.ty(head, &[tuple])
    }

    /// A curried function with all its quantifiers in front. `parts` ends with the result.
    fn coordinate(&mut self, quantifiers: &[Name], parts: &[TypeId]) -> TypeId {
        let (&result, arguments) = parts.split_last().expect("a coordinate has a result");
        let mut ty = result;
        for &argument in arguments.iter().rev() {
            ty = self.tables.ty(Head::ARROW, &[argument, ty]);
        }
        for &name in quantifiers.iter().rev() {
            ty = self.tables.ty(Head::Forall(name), &[ty]);
        }
        ty
    }
}
