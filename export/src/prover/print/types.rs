//! Types, and the parameters that stand for them.

use super::helpers::Helper;
use super::{Layout, Level, Phrase, Printer};
use crate::prover::tree::{Role, Shape, Size, Type, Variable};
use typecert_syntax::{Result, deeper};

impl<'p> Printer<'p> {
    pub(super) fn ty<'a>(&mut self, ty: &'a Type<'a>) -> Result<Phrase<'p>> {
        self.count_nodes(1)?;
        deeper(|| match ty.shape {
            Shape::Variable(variable) => Ok(self.variable(variable)),
            Shape::Bool => {
                self.helpers.insert(Helper::Bool);
                Ok(self.atom(self.notation.bool_type))
            }
            Shape::Arrow(..) => self.arrows(ty),
            Shape::Product([]) => Ok(self.unit_type()),
            Shape::Product([only]) => self.ty(only),
            Shape::Product(components) => self.product(components),
            Shape::Container(container, element) => {
                self.helpers.insert(Helper::Container(container));
                let element = self.ty(element)?;
                Ok(self.applied(self.atom(self.notation.container(container).ty), vec![element]))
            }
            Shape::Opaque(constructor, parts) => {
                let constructor = self.variable(constructor);
                let arguments =
                    parts.iter().map(|part| self.type_argument(part)).collect::<Result<_>>()?;
                Ok(self.applied(constructor, arguments))
            }
            Shape::Forall(..) => self.quantified(ty),
        })
    }

    /// Only an unknown that nothing determined is out of scope, and any type will do for that.
    pub(super) fn variable<'a>(&mut self, variable: &'a Variable<'a>) -> Phrase<'p> {
        match self.scope.mention(variable.resolved()) {
            Some(name) => self.atom(name),
            None => self.unit_type(),
        }
    }

    fn unit_type(&mut self) -> Phrase<'p> {
        self.helpers.insert(Helper::Unit);
        self.atom(self.notation.unit_type)
    }

    /// A type that is passed to a variable.
    pub(super) fn type_argument<'a>(&mut self, ty: &'a Type<'a>) -> Result<Phrase<'p>> {
        let (phrase, has_product) = self.watching(Helper::Product, |printer| printer.ty(ty))?;
        if has_product {
            self.helpers.insert(Helper::ProductAsArgument);
        }
        Ok(phrase)
    }

    pub(super) fn arrows<'a>(&mut self, ty: &'a Type<'a>) -> Result<Phrase<'p>> {
        let (parameters, result) = ty.uncurried();
        let mut parts = Vec::new();
        for parameter in parameters {
            parts.push(self.ty(parameter)?.at(Level::Product));
        }
        parts.push(self.ty(result)?.layout);
        Ok(Phrase { layout: self.separated(parts, self.notation.arrow), level: Level::Any })
    }

    fn product<'a>(&mut self, components: &[&'a Type<'a>]) -> Result<Phrase<'p>> {
        self.helpers.insert(Helper::Product);
        let mut parts = Vec::new();
        for component in components {
            parts.push(self.ty(component)?.at(Level::Application));
        }
        Ok(Phrase { layout: self.separated(parts, self.notation.times), level: Level::Product })
    }

    fn quantified<'a>(&mut self, ty: &'a Type<'a>) -> Result<Phrase<'p>> {
        let mut variables = Vec::new();
        let mut body = ty;
        while let Shape::Forall(variable, inner) = body.shape {
            self.scope.enter(variable);
            variables.push(variable);
            body = inner;
        }
        let body = self.ty(body)?.layout;
        let names = variables.iter().map(|variable| self.scope.leave(variable)).collect();
        let [before, after] = self.notation.forall;
        let binder = self.text(before) + self.annotated(names, self.small_universe()) + after;
        Ok(Phrase { layout: self.hanging(2, [binder, body]), level: Level::Any })
    }

    pub(super) fn small_universe(&self) -> Layout<'p> {
        self.text(self.notation.universe(Size::Small))
    }

    /// As in `{a b : Type} {box : Type -> Type}`.
    pub(super) fn implicit_parameters(&self, parameters: &[&Variable]) -> Vec<Layout<'p>> {
        let runs = parameters.chunk_by(|one, other| self.kind(one) == self.kind(other));
        let binder = |run: &[&Variable]| {
            let names = run.iter().map(|parameter| self.scope.parameter(parameter).to_owned());
            self.annotated(names.collect(), self.text(self.kind(run[0]))).braces()
        };
        runs.map(binder).collect()
    }

    fn kind(&self, parameter: &Variable) -> String {
        let arguments = if let Role::Opaque(_, sizes) = parameter.role { sizes } else { &[] };
        let result = arguments.iter().copied().max().unwrap_or(Size::Small);
        let mut kind = String::new();
        for &size in arguments {
            kind += &format!("{}{} ", self.notation.universe(size), self.notation.arrow);
        }
        kind + self.notation.universe(result)
    }
}
