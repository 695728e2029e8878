//! Recursive types. With `--rectypes`, a cycle that passes through no row becomes an equation the
//! moment that it is made. One through a row stays in the graph, since the row may still grow, and
//! becomes an equation when it is written out.

use super::{Args, Graph, GraphType, Shape};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Head, Kind, TypeId};
use typecert_syntax::knots::SCOPED;
use typecert_syntax::{Class, Diagnostic, Result, next_id};

/// The holes from this number up stand for rows that are being written out.
const FIRST_PLACEHOLDER: u32 = 1 << 29;

/// The state of writing out types that may have cycles.
#[derive(Default)]
pub(super) struct Knots {
    /// The rows that are being written.
    open: FxHashMap<GraphType, OpenRow>,
    /// The nodes that have been written within those.
    written: Vec<GraphType>,
    /// Some cycle could not be written.
    has_failed: bool,
}

struct OpenRow {
    /// How many nodes had been written when it was opened.
    written_count: usize,
    is_met_again: bool,
}

impl Graph {
    /// What stands for the copy of a node while that is being made, if the node is a row.
    pub(super) fn stand_in(&mut self, head: Head, level: u32) -> Option<GraphType> {
        matches!(head, Head::Row(_)).then(|| self.add(Shape::Unknown, level.max(self.level), &[]))
    }

    /// Closes any cycle through a copy that is complete, and returns the copy.
    pub(super) fn replace_stand_in(
        &mut self,
        stand_in: Option<GraphType>,
        copy: GraphType,
    ) -> GraphType {
        if let Some(stand_in) = stand_in {
            self.respell(stand_in, copy);
        }
        copy
    }

    fn placeholder(&mut self, row: GraphType) -> TypeId {
        self.tables.ty(Head::Hole(FIRST_PLACEHOLDER + row.0), &[])
    }

    /// What to write for a row within itself.
    pub(super) fn placeholder_if_open(&mut self, ty: GraphType) -> Option<TypeId> {
        if self.knots.open.is_empty() {
            return None;
        }
        if self.is_spent() {
            self.knots.has_failed = true;
            return Some(self.placeholder(ty));
        }
        self.knots.open.get_mut(&ty)?.is_met_again = true;
        Some(self.placeholder(ty))
    }

    pub(super) fn open_if_row(&mut self, ty: GraphType, head: Head) {
        if let Head::Row(_) = head {
            let written_count = self.knots.written.len();
            self.knots.open.insert(ty, OpenRow { written_count, is_met_again: false });
        }
    }

    /// What to write for a node whose parts have been written: `body`, or an equation for that.
    pub(super) fn tied_if_row(&mut self, ty: GraphType, body: TypeId) -> TypeId {
        if self.knots.open.is_empty() {
            return body;
        }
        let mut whole = body;
        if let Some(OpenRow { written_count, is_met_again: true }) = self.knots.open.remove(&ty) {
            // These may have the placeholder, and will be written again if they are needed.
            for inner in self.knots.written.drain(written_count..) {
                self.exported[inner.index()] = None;
            }
            let name = self.tables.name("'_");
            let placeholder = self.placeholder(ty);
            match self.tables.tied(name, placeholder, body) {
                Ok(equation) => whole = equation,
                Err(_) => self.knots.has_failed = true,
            }
        }
        if self.node(ty).arity > 0 {
            self.knots.written.push(ty);
        }
        whole
    }

    /// Fails if `export` has met a cycle that no equation can state.
    pub fn require_cycles_written(&self) -> Result<()> {
        if self.knots.has_failed {
            self.within_budget()?;
            return Err(Diagnostic::new(Class::Declined, format!("not supported: {SCOPED}")));
        }
        Ok(())
    }

    /// Whether a declaration is the equation of a recursive type.
    pub fn is_equation(&self, id: DeclId) -> bool {
        self.tables.declaration(id).kind == Kind::Equation
    }

    /// Whether a type, as it stands, names an equation or is a row.
    pub(super) fn is_recursive(&mut self, ty: GraphType) -> bool {
        match self.shape(ty) {
            Shape::Applied(Head::Con(id)) => self.is_equation(id),
            shape => matches!(shape, Shape::Applied(Head::Row(_))),
        }
    }

    /// The recursive type that solves `unknown = ty`, if an equation can state it. The other
    /// unknowns and variables of `ty` become the arguments of the equation.
    pub(super) fn recursive_solution(
        &mut self,
        unknown: GraphType,
        ty: GraphType,
    ) -> Option<GraphType> {
        // An equation has no owner, so no functor's application could make a copy of it.
        if self.mentions_scoped_type(ty) {
            return None;
        }
        let mut args = Args::new();
        let written = self.sketch(&[ty], &mut |leaf| {
            if leaf.ty() == unknown {
                return Head::Bound(0);
            }
            let parameter = Head::Var(next_id(&args));
            args.push(leaf.ty());
            parameter
        });
        let body = written[0];
        let name = self.tables.name("'_");
        if self.tables.is_quantified(body) {
            return None;
        }
        let solution = self.tables.recursive(name, body)?;
        Some(self.import(solution, &args))
    }

    /// The body of an equation, in which its recursive use is `ty` itself. That keeps unfolding
    /// finite.
    pub(super) fn unfolding(&mut self, ty: GraphType, id: DeclId, body: TypeId) -> GraphType {
        let mut images: Args = self.args(ty).into_iter().map(|arg| self.find(arg)).collect();
        // Equations that mention one another would otherwise unfold to new nodes for ever.
        let key = (id, images.clone());
        if let Some(&known) = self.unfoldings.get(&key) {
            return known;
        }
        let mut written_parameters = Vec::with_capacity(images.len());
        for index in 0..next_id(&images) {
            written_parameters.push(self.tables.ty(Head::Var(index), &[]));
        }
        let recursive_use = self.tables.ty(Head::Con(id), &written_parameters);

        // The recursive use is replaced as though it were one more parameter.
        let mut replaced = self.parameters(images.len());
        replaced.push(self.template(recursive_use));
        images.push(ty);
        let body = self.template(body);
        let unfolding = self.replace(body, &replaced, &images);
        self.unfoldings.insert(key, unfolding);
        unfolding
    }
}
