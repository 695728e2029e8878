use super::{Saving, Types, report_with, usage};
use crate::{Class, Proof, Result, Source};
use serde_json::json;
use std::path::PathBuf;
use typecert_certs::coercion;
use typecert_certs::command::{Console, Outcome};
use typecert_elaborator::subtype::{self, Question};
use typecert_kernel::{Claim, Relation, System};
use typecert_syntax::lower;
use typecert_syntax::print::Names;

#[derive(clap::Args)]
pub struct Compare {
    #[command(flatten)]
    types: Types,
    /// Let the components of products be permuted
    #[arg(long)]
    ac: bool,
    /// A file of types that may mention one another, such as `type t = int * u and u = t list`
    #[arg(long, visible_alias = "defs", value_name = "FILE")]
    equations: Option<PathBuf>,
    /// Put one atom below another, as in 'nat <= int'
    #[arg(long, value_name = "A<=B")]
    order: Vec<String>,
    /// Merge the products inside products first
    #[arg(long)]
    flatten: bool,
    /// List up to N coercions, where several fit
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_value_t = 1, default_missing_value = "100", value_parser = clap::value_parser!(u16).range(1..))]
    all: u16,
    #[command(flatten)]
    saving: Saving,
}

fn atoms(order: &str) -> Result<Vec<[Source; 2]>> {
    let chain: Vec<Source> = order
        .replace('≤', "<")
        .replace("<=", "<")
        .split('<')
        .map(|atom| Source::new("--order", atom))
        .collect();
    if chain.len() < 2 {
        return Err(usage("--order takes atoms between `<=`, as in 'nat <= int'"));
    }
    Ok(chain.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).collect())
}

impl Compare {
    pub fn run(&self, console: &mut Console, equal: bool) -> Result<()> {
        let ([left, right], equations) = (
            self.types.texts()?,
            self.equations.as_deref().map(|path| self.saving.source(path)).transpose()?,
        );
        let order = self
            .order
            .iter()
            .flat_map(|order| order.split(','))
            .map(atoms)
            .collect::<Result<Vec<_>>>()?
            .concat();
        let stated = lower::types(
            [&Source::new("A", &left), &Source::new("B", &right)],
            System::Sub,
            equations.as_ref(),
            &order,
        )?;
        let question = Question {
            relation: Relation { equal, permutes: self.ac },
            flatten: self.flatten,
            coercions: self.all.into(),
        };
        let (certificate, more) = subtype::decide(stated, question)?;
        let (proof, mut described, mut holds) = (Proof::of(certificate)?, Vec::new(), true);
        let (mut comparisons, names) = (
            coercion::Comparisons::new(proof.theorem()),
            Names::new(&proof.theorem().certificate().program),
        );
        for claim in &proof.theorem().certificate().claims {
            let Claim::Compared { comparison, names: variables } = claim else { continue };
            holds &= proof.theorem().certificate().comparisons[*comparison as usize].holds;
            described.push(coercion::describe(&mut comparisons, &names, *comparison, variables)?);
        }
        let answer = self.saving.deliver(&proof, || {
            let lines: Vec<&Vec<String>> = described.iter().map(|claim| &claim.evidence).collect();
            if console.json {
                return report_with(
                    &proof,
                    if holds {
                        json!({ "coercions": lines, "more": more })
                    } else {
                        json!({ "path": lines[0] })
                    },
                );
            }
            let mut text = format!("{}\n", described[0].sentence);
            for (n, equations) in (1..).zip(&lines) {
                text.extend((lines.len() > 1).then(|| format!("coercion {n}:\n")));
                text.extend(equations.iter().map(|line| format!("  {line}\n")));
            }
            text.push_str(match (more, self.all) {
                (false, _) => "",
                (true, 1) => "more than one coercion fits; --all lists them\n",
                (true, _) => "more coercions fit; --all=N lists N\n",
            });
            Ok(text.into())
        })?;
        console.report(None, Ok(Outcome { answer, class: (!holds).then_some(Class::No) }));
        Ok(())
    }
}
