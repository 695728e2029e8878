//! Walks a theorem's steps and comparisons, and lays them out as a tree for each definition or claim.
//! Nothing in one tree depends on the numbering of tables.

mod lines;
mod modules;

use super::{Context, Line, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use typecert_certs::coercion::Comparisons;
use typecert_kernel::{
    Claim, DeclId, Judgement, ModuleId, Name, Origin, Role, Rule, Step, StepId, Theorem, Ty,
};
use typecert_syntax::print::{Names, Types};
use typecert_syntax::{Diagnostic, Result};

/// How much of a type, or of a term without parts, a line shows.
const TYPE_WIDTH: usize = 400;
/// The most bytes in all lines. Each tree repeats the comparisons that it needs.
const MAX_TEXT: usize = 64 << 20;
/// What a line takes beside its conclusion.
const LINE_BYTES: usize = 32;

/// What a line can show.
#[derive(Clone, Copy)]
enum Node {
    Step(StepId),
    Comparison(u32),
}

/// A node that is still to get its line.
struct Pending {
    node: Node,
    depth: usize,
    /// The path of the module that it helps to define, with a dot unless it is empty. An expression
    /// or a functor's argument defines no member, and has none.
    holder: Option<Rc<str>>,
}

/// Whether some tree already has a line for a step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    No,
    /// `context` is the entry of `Reader::contexts` for a step that takes this one as its context.
    Yes {
        context: Option<usize>,
    },
}

/// What is kept from one tree to the next.
struct Reader<'a> {
    theorem: &'a Theorem,
    names: &'a Names<'a>,
    comparisons: Comparisons<'a>,
    /// One for each step.
    shown: Vec<Shown>,
    contexts: Vec<Context>,
    /// For a `Fresh` step, what the source calls its variables.
    source_names: FxHashMap<StepId, Vec<(Name, Ty)>>,
    /// What each local owner declares.
    local_declarations: FxHashMap<ModuleId, Vec<DeclId>>,
    /// What is left of `MAX_TEXT`.
    room: usize,
}

/// The trees of a theorem's claims, and the contexts that their lines refer to.
pub(super) fn read(theorem: &Theorem) -> Result<(Vec<Tree>, Vec<Context>)> {
    let certificate = theorem.certificate();
    let names = Names::new(&certificate.program);
    let mut reader = Reader {
        theorem,
        names: &names,
        comparisons: Comparisons::new(theorem),
        shown: vec![Shown::No; certificate.steps.len()],
        contexts: Vec::new(),
        source_names: source_names(theorem),
        local_declarations: modules::local_declarations(&certificate.program),
        room: MAX_TEXT,
    };
    let mut trees = Vec::new();
    for claim in &certificate.claims {
        reader.add_trees(claim, &mut trees)?;
    }
    Ok((trees, reader.contexts))
}

/// For each step that a `Names` step extends, the entries of the first such extension.
fn source_names(theorem: &Theorem) -> FxHashMap<StepId, Vec<(Name, Ty)>> {
    let mut found = FxHashMap::default();
    for (step, judgement) in theorem.certificate().steps.iter().zip(theorem.judgements()) {
        if step.rule == Rule::Names
            && let Some(fresh) = step.context
            && let Judgement::Context(context) = judgement
        {
            found.entry(fresh).or_insert_with(|| theorem.context(*context).entries.to_vec());
        }
    }
    found
}

impl<'a> Reader<'a> {
    fn step(&self, id: StepId) -> Step<'a> {
        self.theorem.certificate().step(id)
    }

    fn add_trees(&mut self, claim: &Claim, trees: &mut Vec<Tree>) -> Result<()> {
        match claim {
            Claim::Program(last) => {
                // Each definition makes the context of the next.
                let backwards: Vec<StepId> =
                    std::iter::successors(*last, |&step| self.step(step).context).collect();
                for &definition in backwards.iter().rev() {
                    let names = self.defined_by(definition, "");
                    trees.push(self.tree(names, Node::Step(definition), &[])?);
                }
            }
            // A value that only instantiates its scheme has nothing to show.
            Claim::Value { step, .. } if self.step(*step).premises.is_empty() => {}
            Claim::Value { term, step, names: variables, .. } => {
                // All such claims share one `Fresh` step, so it belongs to none of their trees.
                if let Some(fresh) = self.unshown_context(*step) {
                    self.shown[fresh.index()] = Shown::Yes { context: self.context_of(fresh) };
                }
                let title = self.names.brief_term(*term, TYPE_WIDTH);
                trees.push(self.tree(vec![title], Node::Step(*step), variables)?);
            }
            Claim::Compared { comparison, names: variables } => {
                let root = Node::Comparison(*comparison);
                trees.push(self.tree(vec!["comparison".into()], root, variables)?);
            }
            Claim::Instance { types, step, .. } => {
                trees.push(self.tree(vec!["instance".into()], Node::Step(*step), &types.names)?);
            }
            Claim::Isomorphic { types, forward, backward } => {
                for (title, step) in [("forward", forward), ("backward", backward)] {
                    trees.push(self.tree(vec![title.into()], Node::Step(*step), &types.names)?);
                }
            }
            // The kernel checks these directly, with no steps.
            Claim::Unifies { .. }
            | Claim::Signature { .. }
            | Claim::Member { .. }
            | Claim::Matches(_) => {}
        }
        Ok(())
    }

    /// The full names that an item of the module `holder` binds, sorted, or `_` if it binds none.
    fn defined_by(&self, definition: StepId, holder: &str) -> Vec<String> {
        let mut names: Vec<String> = Vec::from_iter(self.submodule(definition));
        if let Judgement::Context(context) = self.theorem.judgements()[definition.index()] {
            let entries = self.theorem.context(context).entries.iter();
            names.extend(entries.map(|&(name, _)| self.names.value(name).into()));
        }
        names.sort();
        if names.is_empty() {
            names.push("_".into());
        }
        names.into_iter().map(|name| [holder, &name].concat()).collect()
    }

    /// The name that a step binds, if it is for an item `module M = E`.
    fn submodule(&self, item: StepId) -> Option<String> {
        let Judgement::Context(context) = self.theorem.judgements()[item.index()] else {
            return None;
        };
        let Origin::Module { module, .. } = self.theorem.context(context).origin else {
            return None;
        };
        let is_named = self.names.program.role(module) == Some(Role::Module);
        is_named.then(|| self.names.short_name(module).into())
    }

    /// The holder of a step's premises, given its own.
    fn holder_above(&self, id: StepId, holder: Rc<str>) -> Option<Rc<str>> {
        match (self.step(id).rule, self.submodule(id)) {
            (_, Some(name)) => Some(format!("{holder}{name}.").into()),
            (Rule::Module | Rule::Functor | Rule::Ascribe | Rule::Struct, _) => Some(holder),
            _ => None,
        }
    }

    /// The entry of `contexts` under which a step holds.
    fn context_of(&self, id: StepId) -> Option<usize> {
        let maker = self.step(id).context?;
        match self.shown[maker.index()] {
            Shown::Yes { context } => context,
            Shown::No => None,
        }
    }

    /// The step that makes a step's context, if it has no line yet.
    fn unshown_context(&self, id: StepId) -> Option<StepId> {
        self.step(id).context.filter(|maker| self.shown[maker.index()] == Shown::No)
    }

    /// The tree under a root. `variables` are the names of its first type variables.
    fn tree(&mut self, names: Vec<String>, root: Node, variables: &[Name]) -> Result<Tree> {
        // Steps conclude with the kernel's types, and comparisons with those of the certificate.
        let mut computed = Types::new(self.names, self.theorem).naming(variables.iter().copied());
        let mut written = self.names.types().naming(variables.iter().copied());
        let mut compared = FxHashSet::default();
        let mut lines = Vec::new();
        let mut pending = vec![Pending { node: root, depth: 0, holder: Some("".into()) }];
        while let Some(Pending { node, depth, holder }) = pending.pop() {
            if let Node::Step(id) = node
                && let Some(maker) = self.unshown_context(id)
            {
                // Show the context first, and then come back to this step.
                pending.push(Pending { node, depth, holder });
                pending.push(Pending { node: Node::Step(maker), depth, holder: None });
                continue;
            }
            let premises = self.premises(node);
            let is_repeated = match node {
                Node::Step(id) => self.shown[id.index()] != Shown::No,
                Node::Comparison(index) => !compared.insert(index),
            };
            let mut line = match node {
                Node::Step(id) => {
                    self.step_line(id, depth, holder.as_deref().unwrap_or_default(), &mut computed)
                }
                Node::Comparison(index) => self.comparison_line(index, depth, &mut written),
            };
            let mut holder_above = None;
            if let (Node::Step(id), Some(holder)) = (node, holder) {
                let is_item =
                    matches!(self.step(id).rule, Rule::Define | Rule::Module | Rule::Fits);
                if is_item && depth > 0 {
                    line.defines = self.defined_by(id, &holder);
                }
                holder_above = self.holder_above(id, holder);
            }
            self.make_room_for(&line)?;
            if is_repeated && !premises.is_empty() {
                line.conclusion.push_str("  (as above)");
            } else {
                for node in premises.into_iter().rev() {
                    pending.push(Pending { node, depth: depth + 1, holder: holder_above.clone() });
                }
            }
            let adds_nothing = line.extends && line.conclusion.is_empty();
            if !adds_nothing {
                lines.push(line);
            }
        }
        Ok(Tree { names, lines })
    }

    /// What is shown under a node.
    fn premises(&mut self, node: Node) -> Vec<Node> {
        let mut premises = Vec::new();
        match node {
            Node::Comparison(index) => {
                for &premise in &self.comparisons.all[index as usize].premises {
                    premises.push(Node::Comparison(self.comparisons.contents(premise)));
                }
            }
            Node::Step(id) => {
                let step = self.step(id);
                // The patterns of `Bind` are shown under the rule that they belong to.
                if step.rule != Rule::Bind {
                    premises.extend(step.premises.iter().copied().map(Node::Step));
                }
                if step.rule == Rule::Coerce {
                    premises.push(Node::Comparison(step.numbers[0]));
                }
            }
        }
        premises
    }

    fn make_room_for(&mut self, line: &Line) -> Result<()> {
        let names: usize = line.defines.iter().map(String::len).sum();
        let Some(room) = self.room.checked_sub(LINE_BYTES + line.conclusion.len() + names) else {
            let message = format!("a derivation may print as at most {} MiB", MAX_TEXT >> 20);
            return Err(Diagnostic::limit(message));
        };
        self.room = room;
        Ok(())
    }
}
