//! One step of evaluation for each form of expression, and the application of functions.

use super::code::Code;
use super::errors::{fails, stuck};
use super::machine::{Machine, Next};
use super::values::{Environment, Primitive, Thunk, Value};
use typecert_kernel::{Form, Rule};
use typecert_syntax::Result;

impl<'a> Machine<'a> {
    /// Takes one step. The rule is asked before the form, since a step that only changes a type has
    /// the same term as its premise.
    pub fn reduce(&mut self, code: Code<'a>, environment: Environment) -> Result<Next<'a>> {
        self.spend(1)?;
        match code.step().rule {
            Rule::Generalise
            | Rule::Subsume
            | Rule::Annotate
            | Rule::TypeFun
            | Rule::TypeApply
            | Rule::LetType => return Ok(Next::Run(code.part(0), environment)),
            Rule::Nonsense => return Ok(Next::Value(Value::Top)),
            Rule::Coerce => return self.coercion(code, environment).map(Next::Value),
            _ => {}
        }
        match code.form() {
            Form::Apply => self.application(code, environment),
            Form::If => self.conditional(code, environment),
            Form::Switch => self.switch(code, environment),
            Form::Let => {
                let inner = self.define(code.part(0), environment);
                Ok(Next::Run(code.part(1), inner))
            }
            Form::Match => {
                let subject = self.delay(code.part(0), environment);
                self.first_case(code.parts().skip(1), subject, environment)
            }
            form => self.value_of(code, form, environment).map(Next::Value),
        }
    }

    /// Evaluates a form that does not end in another expression.
    fn value_of(
        &mut self,
        code: Code<'a>,
        form: &'a Form,
        environment: Environment,
    ) -> Result<Value<'a>> {
        match form {
            &Form::Variable(name) => {
                let thunk = self.look_up(name, environment)?;
                self.force(thunk)
            }
            Form::Assumed(id) => {
                let name = code.program().assumptions[id.index()].name;
                self.standard_value(code.text(name))
            }
            Form::Add => Ok(Value::primitive(Primitive::Add)),
            Form::Equals => self.standard_value("="),
            Form::Fix => self.standard_value("reynolds_fix"),
            Form::ListChoose => self.standard_value("reynolds_lchoose"),
            Form::Literal(literal) => Value::of_literal(code, literal),
            Form::Fun | Form::Function | Form::Choose => {
                Ok(Value::Closure { code, bound: 0, environment })
            }
            Form::Tuple => Ok(self.tuple(code, environment)),
            Form::List => Ok(self.list(code, environment)),
            &Form::Construct(member) => Ok(self.construction(code, member, environment)),
            Form::Structure(labels) => Ok(self.structure(code, labels, environment)),
            Form::Record(members) | Form::Update(members) => {
                self.record(code, members, environment)
            }
            &Form::Tag(name) => {
                let contents = self.delay(code.part(0), environment);
                Ok(Value::Tag { label: code.text(name), contents })
            }
            &Form::Inject { position, width } => {
                let contents = self.delay(code.part(0), environment);
                Ok(Value::Inject { position, width, contents })
            }
            Form::Pack(..) => Ok(Value::Package(self.delay(code.part(0), environment))),
            _ => self.selection(code, environment),
        }
    }

    /// A value of `pure.mli`. `library.ml` has no modules, so `List.map` is `list_map` there.
    fn standard_value(&mut self, name: &str) -> Result<Value<'a>> {
        let flat_name = name.replace("List.", "list_").replace("Option.", "option_");
        if let Some(&value) = self.library.get(flat_name.as_str()) {
            return self.force(value);
        }
        Primitive::named(name).map(Value::primitive).ok_or_else(stuck)
    }

    fn conditional(&mut self, code: Code<'a>, environment: Environment) -> Result<Next<'a>> {
        if self.evaluate(code.part(0), environment)?.is_true() {
            return Ok(Next::Run(code.part(1), environment));
        }
        match code.parts().nth(2) {
            Some(otherwise) => Ok(Next::Run(otherwise, environment)),
            None => Ok(Next::Value(Value::Tuple([].into()))),
        }
    }

    /// Reynolds's `case`, which picks a branch by its number, from one.
    fn switch(&mut self, code: Code<'a>, environment: Environment) -> Result<Next<'a>> {
        let Value::Int(selector) = self.evaluate(code.part(0), environment)? else {
            return Err(stuck());
        };
        let branches = 1..code.parts().len();
        match usize::try_from(selector) {
            Ok(branch) if branches.contains(&branch) => {
                Ok(Next::Run(code.part(branch), environment))
            }
            _ => Err(fails(format!("`case` has no branch {selector}"))),
        }
    }

    /// Gives a function its arguments one at a time.
    fn application(&mut self, code: Code<'a>, environment: Environment) -> Result<Next<'a>> {
        let mut next = Next::Run(code.part(0), environment);
        for argument in code.parts().skip(1) {
            let function = self.finish(next)?;
            let argument = self.delay(argument, environment);
            next = self.apply(function, argument)?;
        }
        Ok(next)
    }

    /// Gives a function one argument.
    pub fn apply(&mut self, function: Value<'a>, argument: Thunk) -> Result<Next<'a>> {
        match function {
            Value::Closure { code, bound, environment } => match code.form() {
                Form::Fun => Ok(self.apply_fun(code, bound, argument, environment)),
                Form::Function => self.first_case(code.parts(), argument, environment),
                _ => self.apply_choose(code, argument, environment),
            },
            Value::Converted { function, conversion } => {
                self.apply_converted(function, &conversion, argument).map(Next::Value)
            }
            Value::Primitive { primitive, first } => {
                self.apply_primitive(primitive, first, argument).map(Next::Value)
            }
            _ => Err(stuck()),
        }
    }

    /// Binds the next parameter of a `fun`, whose parts are its parameters and then its body.
    fn apply_fun(
        &mut self,
        code: Code<'a>,
        bound: u32,
        argument: Thunk,
        environment: Environment,
    ) -> Next<'a> {
        let environment = self.bind_lazily(code.part(bound as usize), argument, environment);
        let bound = bound + 1;
        let parameters = code.parts().len() - 1;
        if (bound as usize) < parameters {
            Next::Value(Value::Closure { code, bound, environment })
        } else {
            Next::Run(code.part(parameters), environment)
        }
    }

    /// Reynolds's `choose`, which has a function for each alternative of a sum.
    fn apply_choose(
        &mut self,
        code: Code<'a>,
        argument: Thunk,
        environment: Environment,
    ) -> Result<Next<'a>> {
        let Value::Inject { position, contents, .. } = self.force(argument)? else {
            return Err(stuck());
        };
        let branch = self.evaluate(code.part(position as usize - 1), environment)?;
        self.nested(|machine| machine.apply(branch, contents))
    }
}
