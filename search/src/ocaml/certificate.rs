//! Writes the certificate that some values fit a query. It assumes each value, and defines an
//! adapter that gives it the query's type. `spec/index.md` lists the claims.

use super::Options;
use super::fitting::{Closeness, Fit, Wanted, renumbered};
use super::labels::{parameter_count, with_implicit_options, without_labels};
use super::query::Query;
use super::reader::{Reader, Spelling};
use super::stored::Value;
use crate::index::Index;
use typecert_elaborator::infer::{Adapter, elaborate};
use typecert_elaborator::iso::witness;
use typecert_kernel::{Assumption, AssumptionId, Certificate, Export, Form, Pair, TermId, TypeId};
use typecert_syntax::lower::Lowered;
use typecert_syntax::{Class, Result, Tables, next_id};

/// A certificate that the kernel has yet to check.
pub(super) struct Certified {
    pub certificate: Certificate,
    /// How near the first value is to the query.
    pub closeness: Closeness,
}

/// A value whose type is in the table, and fits.
struct Fitted<'a> {
    name: &'a str,
    is_schematic: bool,
    /// Its type, with abbreviations as they were written.
    declared: TypeId,
    fit: Fit,
}

/// The certificate of one or more values, from their declared types alone. There is none if an
/// adapter does not have the query's type, as when the value restriction leaves it a weak variable.
pub(super) fn certify(
    query: &Query,
    values: &[Value],
    indexes: &[&Index],
    options: Options,
) -> Result<Option<Certified>> {
    // The table is a new one, so that it has nothing of the other types that the search tried.
    let mut reader = Reader::new(indexes);
    reader.tables.program.nolabels = options.nolabels;
    let wanted = Wanted::new(query, &mut reader, options)?;
    let mut fitted = Vec::new();
    for value in values {
        let declared = reader.scheme(&value.ty, query.variable_count(), Spelling::Written)?;
        let expanded = reader.tables.expanded(declared);
        let Some(name) = value.names.first() else { return Ok(None) };
        let Some(fit) = wanted.fit(&mut reader.tables, expanded).best else { return Ok(None) };
        fitted.push(Fitted { name, is_schematic: value.is_schematic, declared, fit });
    }
    let closeness = fitted[0].fit.rank.closeness;
    match certificate(reader.tables, &wanted, &fitted) {
        Ok(certificate) => Ok(Some(Certified { certificate, closeness })),
        Err(error) if error.class() == Class::No => Ok(None),
        Err(error) => Err(error),
    }
}

fn certificate(mut tables: Tables, wanted: &Wanted, values: &[Fitted]) -> Result<Certificate> {
    let mut adapters = Vec::new();
    for (number, value) in (1..).zip(values) {
        let stem = if value.is_schematic { "schematic" } else { "adapter" };
        let name = if values.len() == 1 { stem.into() } else { format!("{stem}{number}") };
        adapters.push(add_adapter(&mut tables, wanted, value, &name)?);
    }
    elaborate(Lowered::of(tables), |inference, claims| {
        for adapter in adapters {
            claims.extend(inference.adapter(adapter)?);
        }
        Ok(())
    })
}

/// Adds a value and its adapter to the program, and returns what is to be proved of them.
fn add_adapter(
    tables: &mut Tables,
    wanted: &Wanted,
    value: &Fitted,
    adapter_name: &str,
) -> Result<Adapter> {
    let Fit { route, forest, partners, .. } = &value.fit;
    let assumption = assume(tables, value);

    // The claims of an instance and of an isomorphism are about types without labels.
    let called = without_labels(tables, route.called);
    let instance = without_labels(tables, route.instance);
    let query = without_labels(tables, route.query);

    // The library's variables come after the query's, and have no names.
    let unnamed = tables.name("_");
    let mut names = wanted.names.clone();
    let mut quantified = Vec::new();
    for level in tables.variables(called) {
        if names.len() <= level as usize {
            names.resize(level as usize + 1, unnamed);
        }
        quantified.push((level, unnamed));
    }
    let scheme = tables.quantify(called, &quantified);

    let types = Pair { left: instance, right: query, names };
    let [forward, backward] = witness::both(tables, forest, &types, partners)?;
    let witnesses = [forward.emit(tables), backward.emit(tables)];

    let labelled_types = [route.instance, route.query];
    let body = witness::adapter(tables, forest, labelled_types, partners, assumption)?.emit(tables);
    let body = without_optionals(tables, body, value);
    let pattern = define(tables, adapter_name, body);
    // The adapter has the query's type as it was written, unless that had wildcards to fill.
    let adapter_type =
        if wanted.has_wildcard() { with_implicit_options(tables, route.query) } else { wanted.ty };
    Ok(Adapter { export: (pattern, adapter_type), scheme, types, witnesses })
}

/// An adapter that is the value itself would keep the optional arguments that the call leaves out.
/// It becomes `fun x y -> value x y`, which drops them.
fn without_optionals(tables: &mut Tables, adapter: TermId, value: &Fitted) -> TermId {
    let declared = tables.expanded(value.declared);
    let count = parameter_count(tables, value.fit.route.called);
    let is_bare = matches!(tables.program.term(adapter).form, Form::Assumed(_));
    if !is_bare || count == 0 || count == parameter_count(tables, declared) {
        return adapter;
    }
    let mut parameters = Vec::new();
    let mut application = vec![adapter];
    for number in 1..=count {
        let name = tables.name(&if count == 1 { "x".into() } else { format!("x{number}") });
        parameters.push(tables.term(Form::Variable(name), []));
        application.push(tables.term(Form::Variable(name), []));
    }
    parameters.push(tables.term(Form::Apply, application));
    tables.term(Form::Fun, parameters)
}

/// Adds the assumption that a value has its declared type.
fn assume(tables: &mut Tables, value: &Fitted) -> AssumptionId {
    let id = AssumptionId(next_id(&tables.program.assumptions));
    let ty = renumbered(tables, value.declared);
    let name = tables.name(value.name);
    tables.program.assumptions.push(Assumption { name, ty, raises: false, home: None });
    id
}

/// Adds and exports the item `let name = body`, and returns its pattern.
fn define(tables: &mut Tables, name: &str, body: TermId) -> TermId {
    let name = tables.name(name);
    let pattern = tables.term(Form::Variable(name), []);
    let item = tables.term(Form::Define { recursive: false, names: [].into() }, [pattern, body]);
    tables.program.items.push(item);
    tables.program.exports.push(Export::Value(pattern));
    pattern
}
