//! Generalisation and instantiation.

use super::{Args, GENERIC, Graph, Shape, T};
use rustc_hash::FxHashSet;
use typecert_kernel::StepId;
use typecert_syntax::deeper;

#[derive(Clone, Debug)]
pub struct Scheme {
    pub ty: T,
    /// Its generalised variables, in the order in which the kernel quantifies them.
    pub variables: Args,
}

impl Graph {
    /// Makes the unknowns above the current level into variables of a `Fresh` step, and counts them.
    pub fn generalise(&mut self, types: impl IntoIterator<Item = T>, scope: StepId) -> u32 {
        let mut count = 0;
        types.into_iter().for_each(|ty| _ = self.generalise_part(ty, scope, &mut count));
        count
    }

    fn generalise_part(&mut self, ty: T, scope: StepId, count: &mut u32) -> u32 {
        let ty = self.find(ty);
        let level = self.node(ty).level;
        if level <= self.level || level == GENERIC {
            return level;
        }
        self.node(ty).level = if self.node(ty).shape == Shape::Unknown {
            self.node(ty).shape = Shape::Variable { scope: Some(scope), index: *count };
            *count += 1;
            GENERIC
        } else {
            let shape = self.node(ty).shape;
            let floor = self.floor(shape);
            deeper(|| {
                self.args(ty)
                    .into_iter()
                    .fold(floor, |most, arg| most.max(self.generalise_part(arg, scope, count)))
            })
        };
        self.node(ty).level
    }

    /// The relaxed value restriction: only unknowns in covariant places stay above the current level.
    /// Returns any rigid variable that cannot.
    pub fn restrict(&mut self, root: T) -> Option<T> {
        let mut rigid = None;
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(root, false)]);
        while let Some((ty, weak)) = pending.pop() {
            let (head, ty) = self.head(ty);
            if self.node(ty).level <= self.level || !seen.insert((ty, weak)) || self.is_spent() {
                continue;
            }
            let Some(head) = head else {
                rigid = rigid.or(self.keep_at(if weak { ty } else { self.unit }, self.level));
                continue;
            };
            for (n, arg) in self.args(ty).into_iter().enumerate() {
                pending.push((arg, weak || self.tables.program.variance_of(head, n).negative));
            }
        }
        rigid
    }

    /// One more generalised variable of a `Fresh` step.
    pub fn generic(&mut self, scope: StepId, index: u32) -> T {
        self.add(Shape::Variable { scope: Some(scope), index }, GENERIC, &[])
    }

    /// Generalised variables that only stand in a scheme, and never in a step.
    pub fn placeholders(&mut self, count: usize) -> Args {
        (0..).take(count).map(|index| self.generic(StepId(0), index)).collect()
    }

    pub fn is_generic(&mut self, ty: T) -> bool {
        self.level_of(ty) == GENERIC
    }

    pub fn scheme(&mut self, ty: T) -> Scheme {
        if self.level_of(ty) != GENERIC {
            return Scheme { ty, variables: Args::new() };
        }
        let mut variables: Vec<(u32, T)> = Vec::new();
        for node in self.reachable(&[ty], GENERIC) {
            if let Shape::Variable { index, .. } = self.node(node).shape {
                variables.push((index, node));
            }
        }
        variables.sort_unstable();
        Scheme { ty, variables: variables.into_iter().map(|(_, variable)| variable).collect() }
    }

    /// An instance at new unknowns, and those unknowns.
    pub fn instantiate(&mut self, scheme: &Scheme) -> (T, Args) {
        let args = self.unknowns(scheme.variables.len());
        (self.replace(scheme.ty, &scheme.variables, &args), args)
    }

    /// A copy of a type with `args` for its generalised `variables`.
    pub fn replace(&mut self, ty: T, variables: &[T], args: &[T]) -> T {
        self.start_walk();
        for (&variable, &arg) in variables.iter().zip(args) {
            self.first_visit(variable);
            self.node(variable).image = arg;
        }
        self.copy(ty)
    }

    fn copy(&mut self, ty: T) -> T {
        let ty = self.find(ty);
        if self.node(ty).level != GENERIC {
            return ty;
        }
        if self.first_visit(ty) {
            self.node(ty).image = match self.node(ty).shape {
                Shape::Applied(head) => {
                    let mut args = self.args(ty);
                    deeper(|| args.iter_mut().for_each(|arg| *arg = self.copy(*arg)));
                    self.make(head, &args)
                }
                _ => ty,
            };
        }
        self.node(ty).image
    }
}
