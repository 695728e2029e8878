//! Evaluates a witness's derivation with its types, which are kept as the prover's text. A wide
//! tuple is pairs nested to the right.

use super::dialect::{Dialect, OWN_NAMES};
use crate::identifiers::Identifiers;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_certs::witness::{Derivation, MAX_TEXT, Witness, too_long};
use typecert_kernel::{Form, Head, Name, StepId, Theorem, TypeId, builtin};
use typecert_syntax::print::TypeTable;
use typecert_syntax::{Class, Diagnostic, Result, deeper};

#[derive(Clone)]
pub(super) enum Value {
    Unit,
    Pair(Rc<[Value; 2]>),
    /// A function's step, and how many of its parameters are bound.
    Closure(StepId, usize, Rc<Environment>),
    /// A witness applied to an argument, waiting for the types of these levels.
    Converted(Rc<(Witness, Vec<u32>, Vec<String>, Value)>),
    Map(Rc<Mapping>),
    /// The first function, and then the second.
    Composed(Rc<[Value; 2]>),
    Stuck(Rc<Neutral>),
}

#[derive(Clone)]
pub(super) struct Mapping {
    /// `list` or `option`.
    pub container: &'static str,
    pub from: String,
    pub to: String,
    pub function: Option<Value>,
}

#[derive(Clone)]
pub(super) enum Elimination {
    Apply(Value),
    Type(String),
    Project(usize),
    Map(Rc<Mapping>),
}

#[derive(Clone)]
pub(super) struct Neutral {
    pub head: String,
    pub spine: Vec<Elimination>,
}

#[derive(Clone)]
enum Binding {
    Value(Value),
    Type(String),
    /// A part of the witness's argument, which is instantiated at each use.
    Parameter(Vec<u32>),
}

/// The witness's polymorphic argument, its levels, and the type for each that a use leaves open.
struct Argument {
    pattern: StepId,
    value: Value,
    levels: Vec<(u32, Option<TypeId>)>,
}

#[derive(Clone)]
pub(super) struct Environment {
    names: FxHashMap<Name, Binding>,
    types: Vec<String>,
    argument: Rc<Argument>,
}

impl Neutral {
    pub fn variable(name: &str) -> Neutral {
        Neutral { head: name.into(), spine: Vec::new() }
    }

    pub fn then(&self, elimination: Elimination) -> Neutral {
        Neutral { head: self.head.clone(), spine: [&self.spine[..], &[elimination]].concat() }
    }
}

impl From<Neutral> for Value {
    fn from(neutral: Neutral) -> Value {
        Value::Stuck(neutral.into())
    }
}

impl Value {
    pub fn conversion(
        witness: Witness,
        levels: Vec<u32>,
        variables: &[String],
        argument: Value,
    ) -> Value {
        Value::Converted((witness, levels, variables.to_vec(), argument).into())
    }
}

pub(super) struct Evaluator<'a> {
    pub steps: Derivation<'a>,
    pub dialect: Dialect,
    pub identifiers: Identifiers,
    /// The opaque types met so far, with their arities.
    pub constructors: Vec<(String, usize)>,
    known: FxHashMap<(Head, usize), String>,
    work: usize,
}

fn unsupported() -> Diagnostic {
    Diagnostic::new(
        Class::Declined,
        "not supported: exporting a witness that has polymorphism of its own",
    )
}

impl<'a> Evaluator<'a> {
    pub fn new(theorem: &'a Theorem, dialect: Dialect) -> Evaluator<'a> {
        let identifiers = Identifiers::new(&format!("{OWN_NAMES} {}", dialect.keywords()));
        Evaluator {
            steps: Derivation(theorem),
            dialect,
            identifiers,
            constructors: Vec::new(),
            known: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn spend(&mut self, text: String) -> Result<String> {
        self.work += text.len() + 1;
        if text.len() > MAX_TEXT || self.work > 32 * MAX_TEXT { Err(too_long()) } else { Ok(text) }
    }

    pub fn product(&self, components: &[String]) -> String {
        components
            .iter()
            .cloned()
            .rev()
            .reduce(|rest, first| format!("(both {first} {rest})"))
            .unwrap_or(self.dialect.unit().into())
    }

    pub fn type_text<Table: TypeTable>(
        &mut self,
        table: &Table,
        ty: Table::Id,
        free: &[String],
        bound: &mut Vec<String>,
    ) -> Result<String> {
        let node = table.node(ty);
        let program = &self.steps.0.certificate().program;
        if node.head.is_binder() {
            bound.push(self.identifiers.fresh("t"));
        }
        let args: Vec<String> = node
            .args
            .iter()
            .map(|&arg| deeper(|| self.type_text(table, arg, free, bound)))
            .collect::<Result<_>>()?;
        let text = match node.head {
            Head::Var(level) => {
                free.get(level as usize).map_or(self.dialect.unit().into(), String::clone)
            }
            Head::Bound(index) => bound[bound.len() - 1 - index as usize].clone(),
            Head::Forall(_) => self.dialect.for_all_types(&Vec::from_iter(bound.pop()), &args[0]),
            Head::ARROW => self.dialect.arrow(&args[0], &args[1]),
            Head::Product | Head::Con(builtin::UNIT) => self.product(&args),
            Head::Con(builtin::LIST) => format!("(list {})", args[0]),
            Head::Con(builtin::OPTION) => format!("(option {})", args[0]),
            head @ (Head::Con(_) | Head::Sum) => {
                let name = self.known.entry((head, args.len())).or_insert_with(|| {
                    let name = self.identifiers.fresh(if let Head::Con(id) = head {
                        &program.names[program.declarations[id.index()].name.index()]
                    } else {
                        "sum"
                    });
                    self.constructors.push((name.clone(), args.len()));
                    name
                });
                if args.is_empty() { name.clone() } else { format!("({name} {})", args.join(" ")) }
            }
            _ => {
                return Err(Diagnostic::new(
                    Class::Declined,
                    "not supported: exporting labels, weak variables or existential types",
                ));
            }
        };
        self.spend(text)
    }

    fn written(&mut self, ty: TypeId, environment: &Environment) -> Result<String> {
        self.type_text(&self.steps.0.certificate().program, ty, &environment.types, &mut Vec::new())
    }

    /// A polymorphic value at these types.
    pub fn at_types(&mut self, value: Value, types: &[String]) -> Result<Value> {
        let Value::Converted(converted) = &value else {
            return types.iter().try_fold(value, |value, ty| {
                self.eliminate(&value, Elimination::Type(ty.clone()))
            });
        };
        let (witness, levels, variables, value) = &**converted;
        let steps = self.steps;
        let instances = crate::witnesses::instances(steps, *witness);
        let own =
            crate::witnesses::levels(steps, steps.ty(witness.parameter), steps.depth(witness.body))
                .into_iter();
        let own = own.map(|level| {
            (
                level,
                instances.iter().find(|instance| instance.0 == level).map(|instance| instance.1),
            )
        });
        let argument =
            Argument { pattern: witness.parameter, value: value.clone(), levels: own.collect() }
                .into();
        let names = crate::witnesses::schemes(steps, *witness)
            .into_iter()
            .map(|(name, levels)| (name, Binding::Parameter(levels)))
            .collect();
        let mut environment = Environment {
            names,
            types: variables[..steps.depth(witness.body) as usize].to_vec(),
            argument,
        };
        if steps.0.certificate().program.system.has_local_polymorphism() {
            environment.types.fill(self.dialect.unit().into());
        }
        for (&level, ty) in levels.iter().zip(types) {
            environment.types[level as usize] = ty.clone();
        }
        self.evaluate(witness.body, &environment.into())
    }

    fn bind(
        &mut self,
        pattern: StepId,
        mut value: Value,
        environment: &mut Environment,
    ) -> Result<()> {
        let pattern = self.steps.bare(pattern);
        if let Form::Variable(name) = self.steps.form(pattern) {
            environment.names.insert(*name, Binding::Value(value));
            return Ok(());
        }
        let Some((last, parts)) = self.steps.step(pattern).premises.split_last() else {
            return Ok(());
        };
        for &part in parts {
            let first = self.eliminate(&value, Elimination::Project(0))?;
            deeper(|| self.bind(part, first, environment))?;
            value = self.eliminate(&value, Elimination::Project(1))?;
        }
        deeper(|| self.bind(*last, value, environment))
    }

    fn variable(&mut self, id: StepId, name: Name, environment: &Environment) -> Result<Value> {
        let types = &self.steps.step(id).types;
        let argument = &environment.argument;
        let levels = match &environment.names[&name] {
            Binding::Value(value) if types.is_empty() => return Ok(value.clone()),
            Binding::Parameter(levels) => levels,
            _ => return Err(unsupported()),
        };
        let mut instance = Vec::new();
        for &(level, default) in &argument.levels {
            let ty = levels
                .iter()
                .position(|&own| own == level)
                .map(|position| types[position])
                .or(default);
            instance.push(
                ty.map_or(Ok(self.dialect.unit().into()), |ty| self.written(ty, environment))?,
            );
        }
        let whole = self.at_types(argument.value.clone(), &instance)?;
        let mut parts = Environment {
            names: FxHashMap::default(),
            types: Vec::new(),
            argument: argument.clone(),
        };
        self.bind(argument.pattern, whole, &mut parts)?;
        match parts.names.remove(&name) {
            Some(Binding::Value(value)) => Ok(value),
            _ => Err(unsupported()),
        }
    }

    fn evaluate(&mut self, id: StepId, environment: &Rc<Environment>) -> Result<Value> {
        self.spend(" ".repeat(32))?;
        let id = self.steps.bare(id);
        let step = self.steps.step(id);
        let program = &self.steps.0.certificate().program;
        deeper(|| match (self.steps.form(id), &step.premises[..]) {
            (Form::Variable(name), _) => self.variable(id, *name, environment),
            (Form::Fun | Form::TypeFun(_), _) => Ok(Value::Closure(id, 0, environment.clone())),
            (Form::Map(container), _) => {
                let from = self.written(step.types[0], environment)?;
                let to = self.written(step.types[1], environment)?;
                Ok(Value::Map(
                    Mapping {
                        container: if *container == builtin::LIST { "list" } else { "option" },
                        from,
                        to,
                        function: None,
                    }
                    .into(),
                ))
            }
            (Form::Tuple, parts) => {
                let values: Vec<Value> = parts
                    .iter()
                    .map(|&part| self.evaluate(part, environment))
                    .collect::<Result<_>>()?;
                Ok(values
                    .into_iter()
                    .rev()
                    .reduce(|rest, first| Value::Pair([first, rest].into()))
                    .unwrap_or(Value::Unit))
            }
            (Form::Let, &[definition, body]) => {
                let binding = &self.steps.step(definition).premises;
                let mut inner = (**environment).clone();
                let value = self.evaluate(binding[1], environment)?;
                self.bind(binding[0], value, &mut inner)?;
                self.evaluate(body, &inner.into())
            }
            (Form::TypeApply(written), &[function]) => {
                let Head::Named(name) = program.types[written.index()].head else {
                    return Err(unsupported());
                };
                let Some(Binding::Type(ty)) = environment.names.get(&name) else {
                    return Err(unsupported());
                };
                self.evaluate(function, environment)
                    .and_then(|function| self.eliminate(&function, Elimination::Type(ty.clone())))
            }
            (_, parts) => parts[1..].iter().try_fold(
                self.evaluate(parts[0], environment)?,
                |function, &part| {
                    let argument = self.evaluate(part, environment)?;
                    self.eliminate(&function, Elimination::Apply(argument))
                },
            ),
        })
    }

    pub fn eliminate(&mut self, value: &Value, elimination: Elimination) -> Result<Value> {
        match (value, elimination) {
            (Value::Stuck(neutral), elimination) => Ok(neutral.then(elimination).into()),
            (Value::Pair(parts), Elimination::Project(position)) => Ok(parts[position].clone()),
            (Value::Composed(functions), argument) => {
                let middle = self.eliminate(&functions[0], argument)?;
                self.eliminate(&functions[1], Elimination::Apply(middle))
            }
            (Value::Map(mapping), Elimination::Apply(argument)) => match mapping.function {
                None => Ok(Value::Map(
                    Mapping { function: Some(argument), ..(**mapping).clone() }.into(),
                )),
                Some(_) => self.eliminate(&argument, Elimination::Map(mapping.clone())),
            },
            (&Value::Closure(id, bound, ref outer), elimination) => {
                let parts = &self.steps.step(id).premises;
                let mut inner = (**outer).clone();
                match (self.steps.form(id), elimination) {
                    (Form::TypeFun(name), Elimination::Type(ty)) => {
                        inner.types.push(ty.clone());
                        inner.names.insert(*name, Binding::Type(ty));
                    }
                    (_, Elimination::Apply(argument)) => {
                        self.bind(parts[bound], argument, &mut inner)?;
                    }
                    _ => return Err(unsupported()),
                }
                if bound + 2 < parts.len() {
                    Ok(Value::Closure(id, bound + 1, inner.into()))
                } else {
                    self.evaluate(parts[parts.len() - 1], &inner.into())
                }
            }
            _ => Err(unsupported()),
        }
    }

    pub fn quote(&mut self, value: &Value) -> Result<String> {
        let text = deeper(|| -> Result<String> {
            Ok(match value {
                Value::Unit => "tt".into(),
                Value::Pair(parts) => {
                    format!("(pair {} {})", self.quote(&parts[0])?, self.quote(&parts[1])?)
                }
                Value::Stuck(neutral) => self.quote_stuck(neutral)?,
                _ => {
                    let takes_type = matches!(value, Value::Closure(id, ..) if matches!(self.steps.form(*id), Form::TypeFun(_)));
                    let name = self.identifiers.fresh(if takes_type { "t" } else { "y" });
                    let argument = if takes_type {
                        Elimination::Type(name.clone())
                    } else {
                        Elimination::Apply(Neutral::variable(&name).into())
                    };
                    let body = self.eliminate(value, argument)?;
                    let body = self.quote(&body)?;
                    self.dialect.lambda(&name, &body)
                }
            })
        })?;
        self.spend(text)
    }

    pub fn quote_stuck(&mut self, neutral: &Neutral) -> Result<String> {
        let mut text = neutral.head.clone();
        let mut is_application = false;
        for elimination in &neutral.spine {
            let argument = match elimination {
                Elimination::Apply(argument) => self.quote(argument)?,
                Elimination::Type(ty) => ty.clone(),
                Elimination::Project(position) => {
                    text = format!("({} {text})", ["fst", "snd"][*position]);
                    is_application = true;
                    continue;
                }
                Elimination::Map(mapping) => {
                    let function = self.quote(mapping.function.as_ref().unwrap_or(&Value::Unit))?;
                    text = format!(
                        "({}Map {} {} {function} {text})",
                        mapping.container, mapping.from, mapping.to
                    );
                    continue;
                }
            };
            if std::mem::replace(&mut is_application, true) {
                text.pop();
            } else {
                text.insert(0, '(');
            }
            text.extend([" ", &argument, ")"]);
        }
        self.spend(text)
    }
}
