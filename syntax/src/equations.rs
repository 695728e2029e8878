//! Recursive types in a table. `mu 'a. t` is an equation whose parameters are the other variables
//! of `t`, and whose name is that of the variable.

use crate::{Tables, next_id};
use rustc_hash::FxHashSet;
use typecert_kernel::{
    DeclId, Declaration, Head, Kind, Name, Program, Type, TypeId, Variance, builtin,
};

impl Tables {
    /// A type whose head is no abbreviation or equation, if unfolding comes to one.
    pub fn unfolded(&mut self, mut ty: TypeId) -> Option<TypeId> {
        // Cyclic abbreviations may grow without repeating.
        let most = self.program.types.len() + 16 * self.program.declarations.len();
        let mut seen = FxHashSet::default();
        while let Type { head: Head::Con(id), args } = self.node(ty) {
            let declaration = self.declaration(*id);
            let Some(body) = declaration
                .expansion()
                .or(declaration.manifest.filter(|_| declaration.kind == Kind::Equation))
            else {
                break;
            };
            if !seen.insert(ty) || seen.len() > most {
                return None;
            }
            ty = self.substitute(body, &args.clone());
        }
        Some(ty)
    }

    /// As `unfolded`, where every equation is known to be contractive; and with no abbreviation inside.
    pub fn normal(&mut self, ty: TypeId) -> TypeId {
        let ty = self.expanded(ty);
        let Type { head: Head::Con(id), args } = self.node(ty) else { return ty };
        let &Declaration { kind: Kind::Equation, manifest: Some(body), .. } = self.declaration(*id)
        else {
            return ty;
        };
        let (args, body) = (args.clone(), self.expanded(body));
        self.substitute(body, &args)
    }

    /// The recursive type in which `Bound(0)` of `body` is the whole, unless that is not contractive.
    pub fn recursive(&mut self, name: Name, body: TypeId) -> Option<TypeId> {
        let is_leaf = |head: Head| {
            matches!(
                head,
                Head::Var(_) | Head::Bound(_) | Head::Named(_) | Head::Hole(_) | Head::Weak(_)
            )
        };
        let outside =
            |head: Head| if let Head::Bound(index) = head { Head::Bound(index - 1) } else { head };
        let mut leaves: Vec<Head> = self
            .parts(body)
            .into_iter()
            .map(|part| self.node(part).head)
            .filter(|&head| is_leaf(head))
            .collect();
        let Some(position) = leaves.iter().position(|&head| head == Head::Bound(0)) else {
            return Some(
                self.rebuild(body, &mut |tables, head, args, _| tables.ty(outside(head), args)),
            );
        };
        leaves.remove(position);
        let body = self.unfolded(body).filter(|&body| !is_leaf(self.node(body).head))?;
        let head = Declaration::new(name, vec![(builtin::ALPHA, Variance::NEITHER); leaves.len()]);
        let id = self.declare(Declaration { kind: Kind::Equation, ..head });
        let parameters: Vec<TypeId> =
            (0..next_id(&leaves)).map(|level| self.ty(Head::Var(level), &[])).collect();
        let body = self.rebuild(body, &mut |tables, head, args, _| match head {
            Head::Bound(0) => tables.ty(Head::Con(id), &parameters),
            _ if is_leaf(head) => {
                parameters[leaves.iter().take_while(|&&leaf| leaf != head).count()]
            }
            _ => tables.ty(head, args),
        });
        self.program.declarations[id.index()].manifest = Some(body);
        self.settle_variance(&[id]);
        let args: Vec<TypeId> =
            leaves.into_iter().map(|leaf| self.ty(outside(leaf), &[])).collect();
        Some(self.ty(Head::Con(id), &args))
    }

    /// Raises the variance of these declarations' parameters until it covers their bodies.
    pub(crate) fn settle_variance(&mut self, group: &[DeclId]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in group {
                let found = occurrences(&self.program, id);
                for (parameter, variance) in
                    self.program.declarations[id.index()].parameters.iter_mut().zip(found)
                {
                    changed |= std::mem::replace(&mut parameter.1, variance) != variance;
                }
            }
        }
    }
}

/// The variance of each parameter, given the present variance of the types in the body.
fn occurrences(program: &Program, id: DeclId) -> Vec<Variance> {
    let declaration = &program.declarations[id.index()];
    let mut found: Vec<Variance> =
        declaration.parameters.iter().map(|parameter| parameter.1).collect();
    let mut pending =
        Vec::from_iter(declaration.manifest.map(|manifest| (manifest, Variance::POSITIVE)));
    for component in &declaration.components {
        let variance = if component.mutable { Variance::BOTH } else { Variance::POSITIVE };
        pending.extend(component.types.iter().map(|&ty| (ty, variance)));
    }
    let mut seen = FxHashSet::default();
    while let Some((ty, variance)) = pending.pop().filter(|_| !found.is_empty()) {
        let node = &program.types[ty.index()];
        if let Head::Var(n) = node.head
            && let Some(found) = found.get_mut(n as usize)
        {
            found.positive |= variance.positive;
            found.negative |= variance.negative;
        }
        if seen.insert((ty, variance)) {
            let arguments = node.args.iter().enumerate();
            pending.extend(
                arguments.map(|(n, &arg)| (arg, variance.then(program.variance_of(node.head, n)))),
            );
        }
    }
    found
}
