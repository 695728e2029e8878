//! Three algorithms for first-order unification, from the appendix of Giannini's report.

mod huet;
mod paterson_wegman;
mod robinson;

use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, Claim, Head, Type, TypeId};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Tables};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    Robinson,
    PatersonWegman,
    #[default]
    Huet,
}

/// Bindings to apply one after another, so each may mention variables that later ones bind.
type Unifier = Vec<(u32, TypeId)>;

enum Failure {
    Clash(TypeId, TypeId),
    /// The first would have to be the second, which contains it.
    Cycle(TypeId, TypeId),
}

/// What an algorithm did to two types.
type Event = (&'static str, TypeId, TypeId);

struct Problem<'a> {
    tables: &'a mut Tables,
    trace: Option<Vec<Event>>,
}

pub struct Outcome {
    /// The certificate, or why there is no unifier.
    pub answer: Result<Certificate, String>,
    pub trace: Vec<String>,
}

pub fn solve(
    Stated { mut tables, pair }: Stated,
    algorithm: Algorithm,
    traces: bool,
) -> Result<Outcome> {
    let [left, right] = [pair.left, pair.right].map(|ty| tables.expanded(ty));
    let mut problem = Problem { tables: &mut tables, trace: traces.then(Vec::new) };
    let solved = match algorithm {
        Algorithm::Robinson => robinson::unify(&mut problem, left, right)?,
        Algorithm::PatersonWegman => paterson_wegman::unify(&mut problem, left, right),
        Algorithm::Huet => huet::unify(&mut problem, left, right),
    };
    let (events, names) = (problem.trace.unwrap_or_default(), Names::new(&tables.program));
    let mut printer =
        names.types().naming(pair.names.iter().copied().take(if traces || solved.is_err() {
            usize::MAX
        } else {
            0
        }));
    let mut text = |ty: TypeId| printer.brief(ty, 200);
    let trace = events
        .into_iter()
        .map(|(action, one, other)| format!("{action:<10}{}  with  {}", text(one), text(other)))
        .collect();
    let answer = match solved {
        Err(Failure::Clash(one, other)) => {
            Err(format!("`{}` clashes with `{}`", text(one), text(other)))
        }
        Err(Failure::Cycle(part, whole)) => Err(format!(
            "there is a cycle: `{}` would have to be `{}`, and so to occur in itself",
            text(part),
            text(whole)
        )),
        Ok(solution) => Ok(Certificate {
            claims: vec![Claim::Unifies { types: pair, solution }],
            program: tables.program,
            comparisons: Vec::new(),
            steps: Vec::new(),
        }),
    };
    Ok(Outcome { answer, trace })
}

impl Problem<'_> {
    fn note(&mut self, action: &'static str, one: TypeId, other: TypeId) {
        self.trace.iter_mut().for_each(|trace| trace.push((action, one, other)));
    }

    fn level(&self, ty: TypeId) -> Option<u32> {
        if let Head::Var(level) = self.tables.node(ty).head { Some(level) } else { None }
    }

    /// The pairs of arguments of two types that are no variables.
    fn arguments(&mut self, one: TypeId, other: TypeId) -> Result<Vec<(TypeId, TypeId)>, Failure> {
        self.note("decompose", one, other);
        let (left, right) = (self.tables.node(one), self.tables.node(other));
        if left.head != right.head || left.args.len() != right.args.len() {
            return Err(Failure::Clash(one, other));
        }
        Ok(left.args.iter().copied().zip(right.args.iter().copied()).collect())
    }

    /// The unifier for classes of equal nodes, each of which comes before the classes of its arguments.
    fn unifier(&mut self, classes: Vec<Vec<TypeId>>) -> Unifier {
        // A class goes by its last variable, if it has one, which keeps the unifier small.
        let (mut names, mut unifier): (FxHashMap<TypeId, TypeId>, Unifier) = Default::default();
        for class in classes.into_iter().rev() {
            let structure = class.iter().find(|&&node| self.level(node).is_none()).map(|&node| {
                let Type { head, args } = self.tables.node(node);
                let (head, args): (Head, Vec<TypeId>) =
                    (*head, args.iter().map(|arg| names[arg]).collect());
                self.tables.ty(head, &args)
            });
            let mut variables: Vec<(u32, TypeId)> =
                class.iter().filter_map(|&node| Some((self.level(node)?, node))).collect();
            variables.sort_unstable();
            let last = variables.pop();
            let name = last.map(|variable| variable.1).or(structure).expect("a class has a member");
            unifier
                .extend(last.zip(structure).map(|(variable, structure)| (variable.0, structure)));
            unifier.extend(variables.into_iter().rev().map(|variable| (variable.0, name)));
            names.extend(class.into_iter().map(|node| (node, name)));
        }
        unifier.reverse();
        unifier
    }
}
