//! Whether a certificate is about a source file. The file is lowered afresh and compared by
//! structure, so a producer may number its tables as it likes.

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    AssumptionId, Certificate, Claim, DeclId, Declaration, Export, Form, Head, Kind, Label,
};
use typecert_kernel::{Literal, MemberId, Name, Program, System, TermId, Theorem, TypeId};
use typecert_syntax::format_strings::spelt_by;
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::print::{Names, is_anonymous};
use typecert_syntax::{Class, Diagnostic, Result, Source, Span, Tables, deeper, systems};

/// Requires a theorem to type this very program, and to assume only what its interfaces say.
pub fn is_about(theorem: &Theorem, source: &Source, reading: &Reading) -> Result<()> {
    locate(theorem, source, reading).map(drop)
}

/// As `is_about`, and says where in the source each term is.
pub fn locate(
    theorem: &Theorem,
    source: &Source,
    reading: &Reading,
) -> Result<Vec<(TermId, Span)>> {
    let Certificate { program, claims, .. } = theorem.certificate();
    let refusal = |problem: String| {
        Diagnostic::new(
            Class::No,
            format!("the certificate is not about {}: {problem}", source.name()),
        )
    };
    if !claims.iter().any(|claim| matches!(claim, Claim::Program(_))) {
        return Err(refusal("it types no program".into()));
    }
    // Claims may mention outside types that the program does not.
    let assumed = program.declarations.iter().filter(|declaration| declaration.assumed);
    let mentioned: Vec<&str> =
        assumed.map(|declaration| program.names[declaration.name.index()].as_str()).collect();
    let mut lowered = lower::program_mentioning(source, reading, &mentioned)?;
    assume_formats(program, &mut lowered.tables);
    let erases =
        program.system == System::FErased && lowered.tables.program.system.is_impredicative();
    let erased =
        erases.then(|| lowered.erased()).transpose().map_err(|error| error.within(source))?;
    let actual = erased.as_ref().map_or(&lowered.tables.program, |erased| &erased.0);
    let allows_nonsense = (program.system, actual.system) == (System::SubI16, System::Sub);
    if program.system != actual.system && !erases && !allows_nonsense {
        let (ours, theirs) = (systems::name(program.system), systems::name(actual.system));
        return Err(refusal(format!("it is in system `{ours}`, and the file is in `{theirs}`"))
            .note("`--system` overrides the file's system"));
    }
    if !lowered.rectypes
        && program.declarations.iter().any(|declaration| declaration.kind == Kind::Equation)
    {
        return Err(refusal("it has recursive types".into())
            .note("a certificate made with `--rectypes` is verified with it"));
    }
    if !program.order.is_empty() {
        return Err(refusal("it assumes an order of atoms".into()));
    }
    let mut comparison = Comparison::new(program, actual);
    let written: FxHashMap<TermId, usize> = erased
        .iter()
        .flat_map(|(_, moved)| moved.iter().copied().enumerate().rev())
        .map(|(old, new)| (new, old))
        .collect();
    let at = |term: TermId| lowered.notes[*written.get(&term).unwrap_or(&term.index())].span;
    let differs =
        |term: TermId| refusal("it has another term here".into()).at(at(term)).within(source);
    let outcome = program
        .items
        .iter()
        .zip(&actual.items)
        .try_for_each(|(&ours, &theirs)| comparison.terms(ours, theirs));
    outcome.map_err(differs)?;
    if program.items.len() != actual.items.len() {
        return Err(refusal(format!(
            "it has {} definition(s), and the file has {}",
            program.items.len(),
            actual.items.len()
        )));
    }
    let hint = "a certificate made with the built-in prelude is verified with `--prelude`";
    comparison.trusted().map_err(|problem| refusal(problem).note(hint))?;
    let exports = program
        .exports
        .iter()
        .zip(&actual.exports)
        .all(|(ours, theirs)| comparison.exports(ours, theirs));
    if exports && program.exports.len() == actual.exports.len() {
        Ok(comparison.paired_terms.into_iter().map(|(ours, theirs)| (ours, at(theirs))).collect())
    } else {
        Err(refusal("its signature has other entries".into()))
    }
}

/// Which strings are formats depends on types, so the certificate says; what their types are is read afresh.
fn assume_formats(program: &Program, tables: &mut Tables) {
    let Some(format6) =
        (0..).map(DeclId).take(tables.program.declarations.len()).find(|&id| tables.is_format(id))
    else {
        return;
    };
    for text in program
        .assumptions
        .iter()
        .filter_map(|assumption| spelt_by(&program.names[assumption.name.index()]))
    {
        _ = tables.assume_format(format6, &text);
    }
}

/// Throughout, the first of a pair is the certificate's and the second is the source's.
struct Comparison<'a> {
    ours: &'a Program,
    theirs: &'a Program,
    /// The `n`th declaration of a name is paired with the `n`th, and likewise for assumptions.
    declarations: Vec<Option<DeclId>>,
    assumptions: Vec<Option<AssumptionId>>,
    /// The certificate's declarations that have a component of each name.
    owners: FxHashMap<Name, Vec<DeclId>>,
    equal_types: FxHashSet<(TypeId, TypeId)>,
    equal_members: FxHashSet<(MemberId, MemberId)>,
    paired_terms: Vec<(TermId, TermId)>,
}

fn pair_by_name<'a, Id>(
    ours: impl Iterator<Item = &'a str>,
    theirs: impl Iterator<Item = &'a str>,
    id: fn(u32) -> Id,
) -> Vec<Option<Id>> {
    let mut waiting: FxHashMap<&str, std::collections::VecDeque<u32>> = FxHashMap::default();
    theirs.zip(0..).for_each(|(name, index)| waiting.entry(name).or_default().push_back(index));
    ours.map(|name| waiting.get_mut(name)?.pop_front().map(id)).collect()
}

fn each<T>(ours: &[T], theirs: &[T], mut same: impl FnMut(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| same(ours, theirs))
}

impl<'a> Comparison<'a> {
    fn new(ours: &'a Program, theirs: &'a Program) -> Comparison<'a> {
        let declared = |program: &'a Program| {
            program.declarations.iter().map(|entry| program.names[entry.name.index()].as_str())
        };
        let assumed = |program: &'a Program| {
            program.assumptions.iter().map(|entry| program.names[entry.name.index()].as_str())
        };
        let mut owners: FxHashMap<Name, Vec<DeclId>> = FxHashMap::default();
        for (id, declaration) in (0..)
            .map(DeclId)
            .zip(&ours.declarations)
            .filter(|(_, owner)| owner.kind != Kind::Exception)
        {
            declaration
                .components
                .iter()
                .for_each(|component| owners.entry(component.name).or_default().push(id));
        }
        Comparison {
            ours,
            theirs,
            declarations: pair_by_name(declared(ours), declared(theirs), DeclId),
            assumptions: pair_by_name(assumed(ours), assumed(theirs), AssumptionId),
            owners,
            equal_types: FxHashSet::default(),
            equal_members: FxHashSet::default(),
            paired_terms: Vec::new(),
        }
    }

    fn names(&self, ours: Name, theirs: Name) -> bool {
        self.ours.names[ours.index()] == self.theirs.names[theirs.index()]
    }

    fn labels(&self, ours: Label, theirs: Label) -> bool {
        std::mem::discriminant(&ours) == std::mem::discriminant(&theirs)
            && ours.name().zip(theirs.name()).is_none_or(|(a, b)| self.names(a, b))
    }

    fn paired(&self, ours: DeclId, theirs: DeclId) -> bool {
        self.declarations.get(ours.index()) == Some(&Some(theirs))
    }

    fn types(&mut self, ours: TypeId, theirs: TypeId) -> bool {
        if self.equal_types.contains(&(ours, theirs)) {
            return true;
        }
        let (one, other) = (&self.ours.types[ours.index()], &self.theirs.types[theirs.index()]);
        let heads = match (one.head, other.head) {
            (Head::Con(a), Head::Con(b)) => self.paired(a, b),
            (Head::Named(a), Head::Named(b)) => self.names(a, b),
            (Head::Arrow(a), Head::Arrow(b)) => self.labels(a, b),
            (Head::Field(a), Head::Field(b)) => self.names(a, b),
            (a, b) if a.is_binder() => std::mem::discriminant(&a) == std::mem::discriminant(&b),
            (a, b) => a == b,
        };
        heads
            && deeper(|| each(&one.args, &other.args, |&a, &b| self.types(a, b)))
            && self.equal_types.insert((ours, theirs))
    }

    /// The certificate may allow a use fewer meanings than the source does, but no others.
    fn members(&mut self, ours: MemberId, theirs: MemberId) -> bool {
        if self.equal_members.contains(&(ours, theirs)) {
            return true;
        }
        let (one, other) = (&self.ours.members[ours.index()], &self.theirs.members[theirs.index()]);
        let mut meant =
            self.owners.get(&one.name).into_iter().flatten().filter(|id| one.types.contains(id));
        self.names(one.name, other.name)
            && one.exception.is_none_or(|a| other.exception.is_some_and(|b| self.paired(a, b)))
            && meant
                .all(|id| self.declarations[id.index()].is_some_and(|id| other.types.contains(&id)))
            && self.equal_members.insert((ours, theirs))
    }

    /// A failure is the source's term at which the two part.
    fn terms(&mut self, ours: TermId, theirs: TermId) -> Result<(), TermId> {
        let mut pending = vec![(ours, theirs)];
        while let Some((ours, theirs)) = pending.pop() {
            let (one, other) = (&self.ours.terms[ours.index()], &self.theirs.terms[theirs.index()]);
            if one.parts.len() != other.parts.len() || !self.forms(&one.form, &other.form) {
                return Err(theirs);
            }
            self.paired_terms.push((ours, theirs));
            pending.extend(one.parts.iter().copied().zip(other.parts.iter().copied()).rev());
        }
        Ok(())
    }

    fn forms(&mut self, ours: &Form, theirs: &Form) -> bool {
        match (ours, theirs) {
            (Form::Variable(a), Form::Variable(b))
            | (Form::Alias(a), Form::Alias(b))
            | (Form::TypeFun(a), Form::TypeFun(b))
            | (Form::Unpack(a), Form::Unpack(b))
            | (Form::Select(a), Form::Select(b))
            | (Form::Tag(a), Form::Tag(b))
            | (Form::Literal(Literal::Float(a)), Form::Literal(Literal::Float(b))) => {
                self.names(*a, *b)
            }
            (Form::Assumed(a), Form::Assumed(b)) => self.assumptions[a.index()] == Some(*b),
            (
                Form::Define { recursive: a, names: ours },
                Form::Define { recursive: b, names: theirs },
            ) => a == b && each(ours, theirs, |&a, &b| self.names(a, b)),
            (Form::LabelledFun(a), Form::LabelledFun(b)) => self.labels(*a, *b),
            (Form::LabelledApply(a), Form::LabelledApply(b)) => {
                each(a, b, |&a, &b| self.labels(a, b))
            }
            (Form::Structure(a), Form::Structure(b)) => each(a, b, |&a, &b| self.names(a, b)),
            (Form::LetException(a), Form::LetException(b)) => self.paired(*a, *b),
            (Form::Annotate(a), Form::Annotate(b)) | (Form::TypeApply(a), Form::TypeApply(b)) => {
                self.types(*a, *b)
            }
            (Form::LetType(x, a), Form::LetType(y, b)) => self.names(*x, *y) && self.types(*a, *b),
            (Form::Pack(a, c), Form::Pack(b, d)) => self.types(*a, *b) && self.types(*c, *d),
            (Form::Construct(a), Form::Construct(b))
            | (Form::Field(a), Form::Field(b))
            | (Form::Assign(a), Form::Assign(b)) => self.members(*a, *b),
            (Form::Record(a), Form::Record(b)) | (Form::Update(a), Form::Update(b)) => {
                each(a, b, |&a, &b| self.members(a, b))
            }
            _ => ours == theirs,
        }
    }

    fn same_declaration(&mut self, one: &Declaration, other: &Declaration) -> bool {
        (one.kind, one.private, one.assumed) == (other.kind, other.private, other.assumed)
            && each(&one.parameters, &other.parameters, |a, b| a.1 == b.1)
            && each(&one.attributes, &other.attributes, |&a, &b| self.names(a, b))
            && each(one.manifest.as_slice(), other.manifest.as_slice(), |&a, &b| self.types(a, b))
            && each(&one.components, &other.components, |a, b| {
                self.names(a.name, b.name)
                    && (a.mutable, a.hidden.len()) == (b.mutable, b.hidden.len())
                    && each(&a.types, &b.types, |&a, &b| self.types(a, b))
            })
    }

    /// Every declaration and assumption of the certificate is one of the source's.
    fn trusted(&mut self) -> Result<(), String> {
        let (ours, theirs) = (self.ours, self.theirs);
        for (id, one) in (0..).map(DeclId).zip(&ours.declarations) {
            // A derivation may name recursive types of its own.
            let is_own = is_anonymous(ours, one) && !one.assumed;
            if is_own && self.declarations[id.index()].is_none() {
                continue;
            }
            if !self.declarations[id.index()].is_some_and(|other| {
                self.same_declaration(one, &theirs.declarations[other.index()])
            }) {
                return Err(format!(
                    "its `{}` is not declared so by the file or its interfaces",
                    Names::new(ours).declaration(id)
                ));
            }
        }
        for (id, one) in (0..).map(AssumptionId).zip(&ours.assumptions) {
            let other =
                self.assumptions[id.index()].map(|other| &theirs.assumptions[other.index()]);
            if !other
                .is_some_and(|other| (other.raises || !one.raises) && self.types(one.ty, other.ty))
            {
                return Err(format!(
                    "what it assumes of `{}` is not what the file or its interfaces say",
                    Names::new(ours).assumption(id)
                ));
            }
        }
        Ok(())
    }

    fn exports(&mut self, ours: &Export, theirs: &Export) -> bool {
        match (ours, theirs) {
            (Export::Value(a), Export::Value(b)) => self.terms(*a, *b).is_ok(),
            (
                Export::External { name, term, symbols, attributes },
                Export::External { name: own, term: other, symbols: named, attributes: marks },
            ) => {
                self.terms(*term, *other).is_ok()
                    && self.names(*name, *own)
                    && symbols == named
                    && each(attributes, marks, |a, b| a.0 == b.0 && self.names(a.1, b.1))
            }
            (
                Export::Types { declarations: a, recursive },
                Export::Types { declarations: b, recursive: other },
            ) => recursive == other && each(a, b, |&a, &b| self.paired(a, b)),
            (
                Export::Module { name, alias, is_type },
                Export::Module { name: own, alias: other, is_type: kind },
            ) => {
                is_type == kind
                    && self.names(*name, *own)
                    && each(alias.as_slice(), other.as_slice(), |&a, &b| self.names(a, b))
            }
            _ => false,
        }
    }
}
