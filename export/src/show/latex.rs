//! Proof trees for `pdflatex`, with no package beyond the base ones. A premise that would not fit
//! the page becomes a part of its own, with a number.

use super::{Derivation, Tree};
use std::collections::VecDeque;

/// The room on a page, in characters and in lines.
const PAGE_WIDTH: usize = 160;
const PAGE_HEIGHT: usize = 36;
const CONCLUSION_WIDTH: usize = 130;
const GAP: usize = 4;
/// The width of a reference to a part.
const REFERENCE: usize = 6;
/// A rule with more premises than this refers to a range of parts.
const MAX_PREMISES: usize = 12;
/// How many entries of a context a sequent spells out.
const MAX_ENTRIES: usize = 3;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=1.5cm]{geometry}
\setlength{\parindent}{0pt}
\raggedbottom
\newcommand{\code}[1]{{\ttfamily #1}}
\newcommand{\row}[1]{\hfil\strut#1\hfil&\cr}
% \by{rule}{premises}{rows of the conclusion}
\newcommand{\by}[3]{\vbox{\offinterlineskip\halign{##&##\cr\hfil#2\hfil&\cr\noalign{\kern1pt}%
  \hrulefill&\smash{\lower1.5pt\hbox{\,\scshape\scriptsize#1}}\cr\noalign{\kern1pt}#3}}}
\newcommand{\also}{\hskip1.5em\relax}
\newcommand{\see}[1]{\strut$\mathcal{D}_{#1}$}
\newcommand{\derivation}[2]{\par\bigskip\hbox to\linewidth{\hfil#1#2\hfil}\par}
\begin{document}
\footnotesize
";

/// Every character but a letter or a digit goes by its code, so that no text can be a command.
fn code(text: &str) -> String {
    let escaped = |c: char| match c {
        'Γ' => r"$\Gamma$".into(),
        '⊢' => r"$\vdash$".into(),
        '⊤' => r"$\top$".into(),
        '⊥' => r"$\bot$".into(),
        ' ' => r"\ ".into(),
        '\'' => r"\char13{}".into(),
        '`' => r"\char18{}".into(),
        _ if c.is_ascii_alphanumeric() || ".,:;()=*+/".contains(c) => c.to_string(),
        _ => format!(r"\char{}{{}}", if c.is_ascii_graphic() { c as u32 } else { 63 }),
    };
    format!(r"\code{{{}}}", text.chars().map(escaped).collect::<String>())
}

/// Breaks at spaces where it can.
fn wrapped(text: &str, width: usize) -> Vec<String> {
    let (characters, mut rows): (Vec<char>, Vec<String>) = (text.chars().collect(), Vec::new());
    let mut rest = &characters[..];
    while rest.len() > width {
        let end = rest[..width]
            .iter()
            .rposition(|&c| c == ' ')
            .filter(|&space| space > width / 2)
            .map_or(width, |space| space + 1);
        rows.push(rest[..end].iter().collect());
        rest = &rest[end..];
    }
    rows.push(rest.iter().collect());
    rows
}

struct Sequent {
    rule: &'static str,
    rows: Vec<String>,
    premises: Vec<usize>,
    is_cut: bool,
    is_part: bool,
    width: usize,
    height: usize,
}

pub fn latex(derivation: &Derivation) -> String {
    let (mut text, mut parts) = (String::from(PREAMBLE), 0);
    text.extend(
        derivation
            .report
            .text()
            .lines()
            .flat_map(|line| wrapped(line, PAGE_WIDTH))
            .map(|row| format!("\\mbox{{{}}}\\par\n", code(&row))),
    );
    text.push_str("\\medskip $\\Gamma$ is the context of the conclusion below.\\par\n");
    for tree in &derivation.trees {
        let sequents = sequents(derivation, tree);
        let title = code(&wrapped(&tree.title(), CONCLUSION_WIDTH)[0]);
        text += &format!("\\bigskip\\goodbreak{{\\normalsize {title}}}\\par\\nobreak\n");
        let mut pending = VecDeque::from_iter(
            tree.lines.iter().rposition(|line| line.depth == 0).map(|root| (root, String::new())),
        );
        while let Some((root, name)) = pending.pop_front() {
            let mut refer = |line: usize| {
                parts += 1;
                pending.push_back((line, format!("\\see{{{parts}}} $=$\\quad")));
                format!("\\see{{{parts}}}")
            };
            text += &format!("\\derivation{{{name}}}{{{}}}\n", draw(&sequents, root, &mut refer));
        }
    }
    text + "\\end{document}\n"
}

/// What a line's context has beyond that of the conclusion below it.
fn hypotheses(derivation: &Derivation, own: Option<usize>, below: Option<usize>) -> String {
    let chain = std::iter::successors(own, |&context| derivation.contexts[context].0)
        .take_while(|&context| Some(context) != below);
    let mut added: Vec<String> = chain
        .take(MAX_ENTRIES + 1)
        .map(|context| {
            wrapped(
                &String::from_iter(
                    derivation.contexts[context].1.chars().take(2 * CONCLUSION_WIDTH),
                ),
                CONCLUSION_WIDTH,
            )
        })
        .map(|rows| rows[0].clone() + if rows.len() > 1 { "..." } else { "" })
        .collect();
    added.iter_mut().skip(MAX_ENTRIES).for_each(|entry| *entry = "...".into());
    added.iter().rev().fold("Γ".into(), |text, entry| text + ", " + entry)
}

/// Sizes each line from the leaves down, and makes parts of premises until it fits.
fn sequents(derivation: &Derivation, tree: &Tree) -> Vec<Sequent> {
    let (premises, mut below) = (tree.premises(), vec![None; tree.lines.len()]);
    premises.iter().enumerate().for_each(|(n, own)| {
        own.iter().for_each(|&premise| below[premise] = tree.lines[n].context)
    });
    let sequent = |((line, premises), below): ((&super::Line, Vec<usize>), Option<usize>)| {
        let below =
            if line.depth == 0 && line.rule.ends_with("Define") { line.context } else { below };
        let text = if line.step.is_none() {
            line.conclusion.clone()
        } else {
            format!("{} ⊢ {}", hypotheses(derivation, line.context, below), line.conclusion)
        };
        let mut rows = wrapped(&text, CONCLUSION_WIDTH);
        if rows.len() > PAGE_HEIGHT / 2 {
            rows.splice(PAGE_HEIGHT / 2.., ["...".into()]);
        }
        Sequent {
            rule: line.rule,
            rows,
            premises: premises.into_iter().filter(|&n| !tree.lines[n].extends).collect(),
            is_cut: line.is_cut,
            is_part: false,
            width: 0,
            height: 0,
        }
    };
    let mut all: Vec<Sequent> = tree.lines.iter().zip(premises).zip(below).map(sequent).collect();
    for n in (0..all.len()).rev() {
        let (premises, label, rows) =
            (all[n].premises.clone(), all[n].rule.len() + 1, all[n].rows.len());
        premises.iter().for_each(|&premise| {
            all[premise].is_part =
                premises.len() > MAX_PREMISES || all[premise].height + rows > PAGE_HEIGHT
        });
        let above = |all: &[Sequent]| {
            premises
                .iter()
                .take(MAX_PREMISES)
                .map(|&n| GAP + if all[n].is_part { REFERENCE } else { all[n].width })
                .sum::<usize>()
        };
        while above(&all) + label > PAGE_WIDTH
            && let Some(&widest) =
                premises.iter().filter(|&&n| !all[n].is_part).max_by_key(|&&n| all[n].width)
        {
            all[widest].is_part = true;
        }
        all[n].width =
            label + all[n].rows.iter().map(|row| row.chars().count()).fold(above(&all), usize::max);
        all[n].height = rows
            + premises
                .iter()
                .map(|&n| if all[n].is_part { 1 } else { all[n].height })
                .max()
                .unwrap_or(0);
    }
    all
}

fn draw(all: &[Sequent], line: usize, refer: &mut dyn FnMut(usize) -> String) -> String {
    let own = &all[line];
    let mut premises: Vec<String> = own
        .premises
        .iter()
        .map(|&n| if all[n].is_part { refer(n) } else { draw(all, n, refer) })
        .collect();
    if premises.len() > MAX_PREMISES {
        premises.splice(1..premises.len() - 1, [r"$\cdots$".into()]);
    }
    premises.extend(own.is_cut.then(|| r"$\vdots$".into()));
    let rows: String = own.rows.iter().map(|row| format!("\\row{{{}}}%\n", code(row))).collect();
    format!("\\by{{{}}}{{{}}}{{%\n{rows}}}", own.rule, premises.join("\\also%\n"))
}
