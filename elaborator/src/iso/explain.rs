//! Normal forms as text, and the reason for a "no".

use super::forest::{Forest, Kind, Origin, Tree};
use super::renaming::Failure;
use typecert_kernel::{Head, Pair, TypeId};
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Tables, deeper, next_id};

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
    /// A node as a type. `binders` are the variables bound around it.
    fn written(&self, tables: &mut Tables, id: usize, binders: &mut Vec<Option<usize>>) -> TypeId {
        let (node, outside) = (&self.nodes[id], binders.len());
        let mut quantifiers = Vec::new();
        for &child in &node.children {
            if let Kind::Binder(n) = self.nodes[child].kind
                && let Origin::Bound(name) = self.variables[n]
            {
                binders.push(Some(n));
                quantifiers.push(name);
            }
        }
        binders.extend(matches!(node.kind, Kind::Opaque(head) if head.is_binder()).then_some(None));
        let children = node
            .children
            .iter()
            .filter(|&&child| !matches!(self.nodes[child].kind, Kind::Binder(_)));
        let parts: Vec<TypeId> =
            deeper(|| children.map(|&child| self.written(tables, child, binders)).collect());
        binders.truncate(outside);
        match (node.kind, &parts[..]) {
            (Kind::Variable(n) | Kind::Binder(n), _) => match self.variables[n] {
                Origin::Free(level) => tables.ty(Head::Var(level), &[]),
                Origin::Bound(_) => {
                    let position = binders.iter().rposition(|&bound| bound == Some(n)).unwrap_or(0);
                    tables.ty(Head::Bound(next_id(&binders[position + 1..])), &[])
                }
            },
            (Kind::Opaque(head), _)
            | (Kind::Container(head @ Head::Product), _)
            | (Kind::Container(head), [_]) => tables.ty(head, &parts),
            (Kind::Container(head), _) => {
                let tuple = tables.ty(Head::Product, &parts);
                tables.ty(head, &[tuple])
            }
            (Kind::Coordinate, _) => {
                let (arguments, result) = parts.split_at(parts.len() - 1);
                let function = arguments
                    .iter()
                    .rfold(result[0], |to, &from| tables.ty(Head::ARROW, &[from, to]));
                quantifiers
                    .iter()
                    .rfold(function, |body, &name| tables.ty(Head::Forall(name), &[body]))
            }
        }
    }

    fn texts(
        &self,
        tables: &Tables,
        pair: &Pair,
        trees: &[Tree],
        width: Option<usize>,
    ) -> Result<Vec<String>> {
        let mut tables = tables.clone();
        let types: Vec<TypeId> = trees
            .iter()
            .map(|tree| self.written(&mut tables, tree.root(), &mut Vec::new()))
            .collect();
        let names = Names::new(&tables.program);
        let mut printer = names.types().naming(pair.names.iter().copied());
        types
            .into_iter()
            .map(|ty| match width {
                Some(width) => Ok(printer.brief(ty, width)),
                None => printer.whole(ty),
            })
            .collect()
    }

    pub(super) fn normal_forms(
        &self,
        tables: &Tables,
        pair: &Pair,
        partners: Option<&Vec<usize>>,
    ) -> Result<NormalForms> {
        let [left, right] = &self.sides;
        let name = |n: usize| {
            tables
                .text(match self.variables[n] {
                    Origin::Free(level) => pair.names[level as usize],
                    Origin::Bound(name) => name,
                })
                .to_owned()
        };
        let partners = partners.cloned().unwrap_or_default();
        // After a match, a variable's colour is its partner's position.
        let renaming = |(tree, &partner): (&Tree, &usize)| {
            tree.variables
                .clone()
                .map(|n| (name(n), name(right[partner].variables.start + self.colours[n] as usize)))
                .collect()
        };
        Ok(NormalForms {
            coordinates: [
                self.texts(tables, pair, left, None)?,
                self.texts(tables, pair, right, None)?,
            ],
            renamings: left.iter().zip(&partners).map(renaming).collect(),
            partners,
        })
    }

    pub(super) fn reason(&self, tables: &Tables, pair: &Pair, failure: Failure) -> String {
        let [left, right] = &self.sides;
        match failure {
            Failure::Count => format!(
                "in normal form A has {} coordinate(s), and B has {}",
                left.len(),
                right.len()
            ),
            Failure::NoPartner(position) => {
                let text = self
                    .texts(tables, pair, &left[position..=position], Some(400))
                    .unwrap_or_default()
                    .concat();
                format!("the coordinate `{text}` of A has no partner in B")
            }
        }
    }
}
