//! The commands `subtype` and `equal`, which compare recursive types. Even a "no" is certified.

use crate::cli::answers::{no, report_with};
use crate::cli::inputs::{Types, usage};
use crate::cli::outputs::Saving;
use crate::{Proof, Result, Source};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::coercion::{self, Comparisons, Description};
use typecert_certs::command::Console;
use typecert_elaborator::subtype::{self, Question};
use typecert_kernel::{Claim, Relation, System, Theorem};
use typecert_syntax::lower::{self, Stated};
use typecert_syntax::print::Names;

/// Which of the two commands was given.
#[derive(Clone, Copy, PartialEq)]
pub enum Asked {
    /// Whether the first type is a subtype of the second.
    Subtype,
    /// Whether the types are equal.
    Equal,
}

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

impl Compare {
    pub fn run(&self, console: &mut Console, asked: Asked) -> Result<()> {
        let question = Question {
            relation: Relation { equal: asked == Asked::Equal, permutes: self.ac },
            flatten: self.flatten,
            coercions: self.all.into(),
        };
        let (certificate, more_fit) = subtype::decide(self.stated()?, question)?;
        let proof = Proof::certify(certificate)?;
        let decision = Decision::new(proof.theorem(), more_fit)?;
        let answer = self.saving.deliver(&proof, || {
            if console.json {
                report_with(&proof, decision.json())
            } else {
                Ok(decision.text(self.all).into())
            }
        })?;
        let outcome = if decision.holds { answer.into() } else { no(answer) };
        console.report(None, Ok(outcome));
        Ok(())
    }

    /// The two types, with the equations and the order of atoms under which they are compared.
    fn stated(&self) -> Result<Stated> {
        let [left, right] = self.types.texts()?;
        let equations = match &self.equations {
            Some(path) => Some(self.saving.read_input(path)?),
            None => None,
        };
        let mut order = Vec::new();
        for chain in self.order.iter().flat_map(|chains| chains.split(',')) {
            order.extend(ordered_pairs(chain)?);
        }
        let types = [&Source::new("A", &left), &Source::new("B", &right)];
        lower::types(types, System::Sub, equations.as_ref(), &order)
    }
}

/// Each atom of a chain such as `nat <= int <= float`, with the one above it.
fn ordered_pairs(chain: &str) -> Result<Vec<[Source; 2]>> {
    let chain = chain.replace('≤', "<").replace("<=", "<");
    let atoms: Vec<Source> = chain.split('<').map(|atom| Source::new("--order", atom)).collect();
    if atoms.len() < 2 {
        return Err(usage("--order takes atoms between `<=`, as in 'nat <= int'"));
    }
    Ok(atoms.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).collect())
}

/// The answer to a comparison, in words.
struct Decision {
    holds: bool,
    /// One for each coercion, or else one for the refutation. All have the same sentence.
    claims: Vec<Description>,
    /// Whether there are coercions besides those. This alone is not certified.
    more_fit: bool,
}

impl Decision {
    fn new(theorem: &Theorem, more_fit: bool) -> Result<Decision> {
        let certificate = theorem.certificate();
        let mut comparisons = Comparisons::new(theorem);
        let names = Names::new(&certificate.program);
        let mut holds = true;
        let mut claims = Vec::new();
        for claim in &certificate.claims {
            let Claim::Compared { comparison, names: variables } = claim else { continue };
            if !certificate.comparisons[*comparison as usize].holds {
                holds = false;
            }
            claims.push(coercion::describe(&mut comparisons, &names, *comparison, variables)?);
        }
        Ok(Decision { holds, claims, more_fit })
    }

    fn json(&self) -> Value {
        if !self.holds {
            return json!({ "path": self.claims[0].evidence });
        }
        let coercions: Vec<&Vec<String>> =
            self.claims.iter().map(|claim| &claim.evidence).collect();
        json!({ "coercions": coercions, "more": self.more_fit })
    }

    /// `wanted` is how many coercions were asked for.
    fn text(&self, wanted: u16) -> String {
        let mut text = format!("{}\n", self.claims[0].sentence);
        for (number, claim) in (1..).zip(&self.claims) {
            if self.claims.len() > 1 {
                text += &format!("coercion {number}:\n");
            }
            for line in &claim.evidence {
                text += &format!("  {line}\n");
            }
        }
        if self.more_fit && wanted == 1 {
            text += "more than one coercion fits; --all lists them\n";
        } else if self.more_fit {
            text += "more coercions fit; --all=N lists N\n";
        }
        text
    }
}
