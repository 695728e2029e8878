//! Polymorphic variants and object types.
//!
//! A row's variable stands for the whole row. Two rows are unified by making the one that says all
//! that both do, and putting that for both variables. `find` then leads from the old rows to it.

use super::{Args, Clash, GROUND, Graph, GraphType, Node, Shape};
use std::collections::BTreeMap;
use typecert_kernel::{Head, Name, Presence, RowKind, tag_code};
use typecert_syntax::rows::{Conjunction, Field, IMPLICIT_ROW, Merged, Row, RowClash};

/// Whether two rows that do not unify may yet be equal at some instance of a rigid variable.
fn may_have_equal_instances(left: &Row<GraphType>, right: &Row<GraphType>) -> bool {
    let is_rigid = |row: &Row<GraphType>| row.is_fixed && row.variable.is_some();
    (is_rigid(left) || is_rigid(right)) && !left.excludes(right) && !right.excludes(left)
}

impl Graph {
    /// The row that has been put for the variable of a row, if one has.
    pub(super) fn refinement(&mut self, row: GraphType) -> Option<GraphType> {
        let first_arg = self.node(row).first_arg;
        let mut variable = self.args[first_arg as usize];
        while let Shape::Link(next) = self.node(variable).shape {
            variable = next;
        }
        let Shape::Applied(Head::Row(_) | Head::Con(_)) = self.node(variable).shape else {
            return None;
        };
        self.respell(row, variable);
        Some(variable)
    }

    /// The row that a type is, or that bounds it if it is a private row type.
    pub fn row(&mut self, ty: GraphType) -> Option<Row<GraphType>> {
        let ty = self.expand(ty);
        let mut args = self.args(ty);
        let kind = match self.shape(ty) {
            Shape::Applied(Head::Row(kind)) => kind,
            Shape::Applied(Head::Con(id)) => {
                let bound = self.tables.owned_node(self.tables.private_row(id)?);
                let Head::Row(kind) = bound.head else { return None };
                args = bound.args.iter().map(|&part| self.import(part, &args)).collect();
                args[0] = ty;
                kind
            }
            _ => return None,
        };
        let mut row = Row::new(kind);
        if kind.has_variable() {
            let variable = self.find(args.remove(0));
            // A rigid type has been put for the variable, and a pattern has shown which row that is.
            if let Shape::Variable { .. } = self.shape(variable)
                && self.expand(variable) != variable
            {
                return self.row(variable);
            }
            row.is_fixed = self.shape(variable) != Shape::Unknown;
            row.variable = Some(variable);
        }
        for field in args {
            let Shape::Applied(head) = self.shape(field) else { return None };
            let types =
                self.args(field).into_iter().map(|ty| self.find_unless_ambivalent(ty)).collect();
            row.fields.insert(head.field()?, Field { presence: head.presence(), types });
        }
        Some(row)
    }

    /// Whether a type is a row with no variable, and lacks a tag.
    pub fn is_exactly_without(&mut self, ty: GraphType, name: Name) -> bool {
        let ty = self.expand(ty);
        self.shape(ty) == Shape::Applied(Head::Row(RowKind::Exact))
            && self.field(ty, name).is_none()
    }

    /// What a type says of one tag or method, if it is a row that lists it.
    pub fn field(&mut self, ty: GraphType, name: Name) -> Option<(Head, Args)> {
        let ty = self.expand(ty);
        let Node { shape: Shape::Applied(Head::Row(kind)), first_arg, arity, .. } = *self.node(ty)
        else {
            return None;
        };
        let fields =
            &self.args[first_arg as usize..][usize::from(kind.has_variable())..arity as usize];
        let head_of = |field: GraphType| match self.nodes[field.index()].shape {
            Shape::Applied(head) => Some(head),
            _ => None,
        };
        let position =
            fields.binary_search_by_key(&Some(name), |&field| head_of(field)?.field()).ok()?;
        let field = fields[position];
        Some((head_of(field)?, self.args(field)))
    }

    /// Whether a row is rigid only because it is under a written quantifier that it mentions.
    pub fn is_implicitly_quantified(&mut self, ty: GraphType) -> bool {
        let name = self.row(ty).and_then(|row| self.given_names.get(&row.variable?));
        name.is_some_and(|&name| self.tables.text(name) == IMPLICIT_ROW)
    }

    /// A row with a new variable, if it needs one.
    pub fn flexible(&mut self, mut row: Row<GraphType>) -> GraphType {
        row.variable = Some(self.unknown());
        row.build(|head, args| self.make(head, args))
    }

    /// An open row with just one tag or method.
    pub fn row_with(&mut self, kind: RowKind, name: Name, field: Field<GraphType>) -> GraphType {
        self.flexible(Row { fields: BTreeMap::from([(name, field)]), ..Row::new(kind) })
    }

    /// For a row that may lack a tag and can still change, an open one with its other tags.
    pub(super) fn opened_row(&mut self, ty: GraphType) -> Option<GraphType> {
        if !matches!(self.shape(ty), Shape::Applied(Head::Row(_) | Head::Con(_))) {
            return None;
        }
        let mut row = self.row(ty).filter(|row| row.kind() == RowKind::AtMost && !row.is_fixed)?;
        row.is_closed = false;
        row.fields.retain(|_, field| field.presence == Presence::Present);
        Some(self.flexible(row))
    }

    /// As `unify`, where the left type is the row of a pattern.
    pub fn unify_matched(&mut self, pattern: GraphType, ty: GraphType) -> Result<(), Clash> {
        self.conjunction = Conjunction::Unified;
        let outcome = self.unify(pattern, ty);
        self.conjunction = Conjunction::Kept;
        outcome
    }

    /// Unifies two types if one of their expansions is a row and the other has one.
    pub(super) fn unify_if_rows(
        &mut self,
        written: [GraphType; 2],
        expansions: [GraphType; 2],
    ) -> Option<Result<(), Clash>> {
        if !expansions.iter().any(|&ty| matches!(self.shape(ty), Shape::Applied(Head::Row(_)))) {
            return None;
        }
        let rows = [self.row(expansions[0])?, self.row(expansions[1])?];
        if written != expansions && !self.assumed.insert(expansions.into()) {
            return Some(Ok(()));
        }
        // A rigid variable is a row only by an equality, so a row's variable becomes the row itself.
        let spelt = [0, 1].map(|side| {
            if matches!(self.shape(written[side]), Shape::Variable { .. }) {
                expansions[side]
            } else {
                written[side]
            }
        });
        Some(self.unify_rows(spelt, rows))
    }

    fn unify_rows(
        &mut self,
        written: [GraphType; 2],
        [mut left, mut right]: [Row<GraphType>; 2],
    ) -> Result<(), Clash> {
        let clash = |cause| Clash::Rows { left: written[0], right: written[1], cause };
        if left.is_object != right.is_object {
            return Err(Clash::Differ { left: written[0], right: written[1] });
        }
        if let Some(cause) = self.colliding_tags(&left, &right) {
            return Err(clash(cause));
        }
        if left.variable == right.variable {
            left.is_fixed = true;
            right.is_fixed = true;
        }
        // Only the outermost rows are a pattern's.
        let conjunction = std::mem::replace(&mut self.conjunction, Conjunction::Kept);
        let Merged { row, pairs } = match left.merge(&right, conjunction) {
            // An instance of a rigid row may be what the pattern says, so nothing is learnt.
            Err(_) if self.is_learning() && may_have_equal_instances(&left, &right) => {
                self.forget_equality();
                return Ok(());
            }
            merged => merged.map_err(clash)?,
        };
        if let (true, true, Some(left), Some(right)) =
            (left.is_fixed, right.is_fixed, left.variable, right.variable)
            && !self.is_learning()
        {
            self.unify_parts(left, right).map_err(|_| clash(RowClash::Fixed))?;
        }
        let solved = self.make_one(written, [&left, &right], row)?;
        // If the fields agree only under an equality, so do the rows that have been made one.
        self.noting_ambivalence(solved.map(|variable| variable.unwrap_or(self.unit)), |graph| {
            for [left, right] in pairs {
                graph.unify_parts(left, right)?;
            }
            Ok(())
        })
    }

    /// Makes two rows their common instance, and returns the variable of each that this solves.
    fn make_one(
        &mut self,
        written: [GraphType; 2],
        sides: [&Row<GraphType>; 2],
        common: Row<GraphType>,
    ) -> Result<[Option<GraphType>; 2], Clash> {
        let mut solved = sides.map(|side| side.variable.filter(|_| !side.is_fixed));
        if let Some(kept) = self.side_to_keep(sides, &common) {
            let other = 1 - kept;
            let twin = sides[kept].variable.filter(|_| sides[other].says_all_of(&common));
            self.refine(written[other], solved[other], written[kept], twin)?;
            solved[kept] = None;
        } else {
            let common = self.flexible(common);
            self.refine(written[0], solved[0], common, None)?;
            self.refine(written[1], solved[1], common, None)?;
        }
        Ok(solved)
    }

    /// The side that can serve as the common instance: a fixed one, or else one that says it all. Of
    /// two such the older one does.
    fn side_to_keep(
        &mut self,
        sides: [&Row<GraphType>; 2],
        common: &Row<GraphType>,
    ) -> Option<usize> {
        if let Some(fixed) = sides.iter().position(|side| side.is_fixed) {
            return Some(fixed);
        }
        let [left_level, right_level] =
            sides.map(|side| side.variable.map(|variable| self.level_of(variable)));
        let order = if left_level < right_level { [0, 1] } else { [1, 0] };
        order.into_iter().find(|&side| sides[side].says_all_of(common))
    }

    /// Puts an instance for the variable of a row. `twin` is the variable of the instance, if that
    /// says no more than the row.
    fn refine(
        &mut self,
        row: GraphType,
        variable: Option<GraphType>,
        instance: GraphType,
        twin: Option<GraphType>,
    ) -> Result<(), Clash> {
        let Some(variable) = variable else { return Ok(()) };
        // The variable may be older than the row, as it is in `'a. [> `A of 'a ]`.
        let level = self.level_of(variable);
        let has_newer_part = self.level_of(row) > level;
        if has_newer_part && let Some(twin) = twin {
            return self.bind(variable, twin);
        }
        if has_newer_part && self.keep_at(row, level).is_some() {
            return Err(Clash::Outgrown { ty: row });
        }
        self.bind(variable, instance)
    }

    /// Two tags, one of each row, that a match could not tell apart.
    fn colliding_tags(&self, left: &Row<GraphType>, right: &Row<GraphType>) -> Option<RowClash> {
        let code = |name: Name| tag_code(self.tables.text(name));
        let only_left = left.fields.keys().filter(|name| !right.fields.contains_key(name));
        let codes: BTreeMap<u32, Name> = only_left.map(|&name| (code(name), name)).collect();
        if left.is_object || codes.is_empty() {
            return None;
        }
        right
            .fields
            .keys()
            .find_map(|&name| Some(RowClash::SameCode([*codes.get(&code(name))?, name])))
    }

    /// If a named type hides a row and mentions a node, respells it as its definition. Every cycle
    /// then passes through a row of the graph.
    pub(super) fn spelt_with_its_rows(
        &mut self,
        ty: GraphType,
        mentioned: GraphType,
    ) -> Option<GraphType> {
        let Shape::Applied(Head::Con(id)) = self.shape(ty) else { return None };
        let declaration = self.tables.declaration(id);
        let is_equation = self.is_equation(id);
        let body =
            declaration.manifest.filter(|_| is_equation || declaration.expansion().is_some())?;
        let body = self.tables.expanded(body);
        let is_row_or_equation = |head| {
            matches!(head, Head::Row(_)) || matches!(head, Head::Con(id) if self.is_equation(id))
        };
        let has_row = self
            .tables
            .parts(body)
            .into_iter()
            .any(|part| is_row_or_equation(self.tables.node(part).head));
        if !has_row || self.rectypes || !self.reachable(&[ty], GROUND).contains(&mentioned) {
            return None;
        }
        if !is_equation {
            return self.unabbreviate(ty);
        }
        let unfolding = self.expand(ty);
        self.respell(ty, unfolding);
        Some(unfolding)
    }
}
