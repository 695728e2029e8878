//! What an argument owes the functor that it is given to.

use super::Lowering;
use super::matching::Demand;
use super::modules::Around;
use super::scope::Meaning;
use super::types::{Site, Variables};
use crate::ast::ModuleType;
use crate::interfaces::{Entity, Module};
use crate::{Diagnostic, Result, Span, next_id};
use typecert_kernel::{DeclId, Form, Head, builtin};

impl<'a> Lowering<'a> {
    pub(super) fn application(
        &mut self,
        functor: &'a ModuleType<'a>,
        argument: Option<&'a ModuleType<'a>>,
        span: Span,
    ) -> Result<Module> {
        let functor = self.unnamed_module("_", functor, span)?;
        let wanted = self.interfaces.parameter(functor, span)?;
        let actual =
            self.unnamed_module("_", argument.unwrap_or(&ModuleType::Signature(&[])), span)?;
        if wanted.is_some() || argument.is_some() {
            self.match_argument(functor, wanted, actual, span)?;
        }
        self.around.iter_mut().for_each(|around| around.push(Around::Application));
        self.interfaces.apply(functor, actual, span)
    }

    /// These wait for the end of a top-level item, since what they owe are items too.
    pub(super) fn match_applications_in_types(&mut self) -> Result<()> {
        for (functor, actual, span) in std::mem::take(&mut self.applied_in_types) {
            if self.matched.contains(&(functor, actual)) {
                continue;
            }
            if self.interfaces.path(actual).contains('%') {
                return Err(Diagnostic::unsupported(
                    span,
                    "applying a functor to a local module only in a type",
                ));
            }
            let wanted = self.interfaces.parameter(functor, span)?;
            self.match_argument(functor, wanted, actual, span)?;
            self.finish_bodies()?;
        }
        Ok(())
    }

    fn match_argument(
        &mut self,
        functor: Module,
        wanted: Option<Module>,
        actual: Module,
        span: Span,
    ) -> Result<()> {
        let path = self.interfaces.path(functor).trim_start_matches("Stdlib.");
        let wanted =
            wanted.ok_or_else(|| Diagnostic::ill_typed(span, format!("`{path}` takes `()`")))?;
        self.matched.insert((functor, actual));
        for (name, _, demand) in self.demands(functor, wanted, actual, span)? {
            let problem = match demand {
                Demand::Value(entity, Some(meaning)) => {
                    self.obligation(
                        entity,
                        meaning,
                        format!("this is `{name}` of the argument of `{path}`"),
                        span,
                    )?;
                    continue;
                }
                Demand::Value(_, None) => format!("lacks the value `{name}`"),
                Demand::Missing(what) => format!("lacks the {what} `{name}`"),
                Demand::Differs(what, how) => {
                    format!("has another {what} `{name}` than it should: {how}")
                }
            };
            return Err(Diagnostic::ill_typed(span, format!("the argument of `{path}` {problem}")));
        }
        Ok(())
    }

    /// `let _ : 'a. t = x`, for a value that a functor asks for. It always has a quantifier, which keeps
    /// `x` from dropping optional parameters.
    fn obligation(
        &mut self,
        asked: Entity,
        offered: Meaning,
        remark: String,
        span: Span,
    ) -> Result<()> {
        let mut site = Site::new(Some(asked.at), Variables::Quantified(Default::default()));
        let ty = self.ty(&self.interfaces.value(asked)?.ty, &mut site)?;
        let variables: Vec<_> = (0..).zip(self.names_of(&site)).collect();
        let mut scheme = self.out.tables.quantify(ty, &variables);
        if variables.is_empty() {
            scheme = self.out.tables.ty(Head::Forall(builtin::ALPHA), &[ty]);
        }
        let (form, any) = (self.named_value(offered)?, self.emit(Form::Any, Vec::new(), span));
        let parts = vec![
            self.emit(Form::Annotate(scheme), vec![any], span),
            self.emit(form, Vec::new(), span),
        ];
        self.out.remarks.insert(parts[1], remark);
        let (declared, term) = (
            next_id(&self.out.tables.program.declarations),
            self.emit(Form::Define { recursive: false, names: [].into() }, parts, span),
        );
        self.add_definition(term, DeclId(declared));
        Ok(())
    }
}
