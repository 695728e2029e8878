//! Proof trees for `pdflatex`, with no package beyond the base ones. A premise that would not fit
//! the page becomes a part of its own, with a number.

mod layout;

use super::{Derivation, Tree};
use layout::{CONCLUSION_WIDTH, MAX_PREMISES, PAGE_WIDTH, Sequent, wrapped};
use std::collections::VecDeque;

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

/// The premises that are drawn apart. Their numbers run through the whole document.
#[derive(Default)]
struct Parts {
    count: usize,
    undrawn: VecDeque<Part>,
}

struct Part {
    number: usize,
    /// The position of its conclusion in the tree.
    root: usize,
}

impl Parts {
    /// Makes a part of the lines under `root`, and returns the reference that stands in its place.
    fn refer_to(&mut self, root: usize) -> String {
        self.count += 1;
        self.undrawn.push_back(Part { number: self.count, root });
        reference(self.count)
    }
}

fn reference(number: usize) -> String {
    format!("\\see{{{number}}}")
}

/// A whole document: the report, and then each tree.
pub fn latex(derivation: &Derivation) -> String {
    let mut text = String::from(PREAMBLE);
    for line in derivation.report.text().lines() {
        for row in wrapped(line, PAGE_WIDTH) {
            text += &format!("\\mbox{{{}}}\\par\n", code(&row));
        }
    }
    text += "\\medskip $\\Gamma$ is the context of the conclusion below.\\par\n";
    let mut parts = Parts::default();
    for tree in &derivation.trees {
        text += &section(derivation, tree, &mut parts);
    }
    text + "\\end{document}\n"
}

/// A tree under its title, followed by its parts.
fn section(derivation: &Derivation, tree: &Tree, parts: &mut Parts) -> String {
    let sequents = layout::sequents(derivation, tree);
    let title = code(&wrapped(&tree.title(), CONCLUSION_WIDTH)[0]);
    let mut text = format!("\\bigskip\\goodbreak{{\\normalsize {title}}}\\par\\nobreak\n");
    if let Some(root) = tree.root() {
        text += &format!("\\derivation{{}}{{{}}}\n", draw(&sequents, root, parts));
    }
    while let Some(part) = parts.undrawn.pop_front() {
        let name = format!("{} $=$\\quad", reference(part.number));
        text += &format!("\\derivation{{{name}}}{{{}}}\n", draw(&sequents, part.root, parts));
    }
    text
}

/// One inference, with its premises above the bar.
fn draw(sequents: &[Sequent], position: usize, parts: &mut Parts) -> String {
    let sequent = &sequents[position];
    let mut premises = Vec::new();
    for &premise in &sequent.premises {
        if sequents[premise].is_part {
            premises.push(parts.refer_to(premise));
        } else {
            premises.push(draw(sequents, premise, parts));
        }
    }
    if premises.len() > MAX_PREMISES {
        // They are all parts, with consecutive numbers, so the first and the last say enough.
        premises.splice(1..premises.len() - 1, [r"$\cdots$".into()]);
    }
    if sequent.is_cut {
        premises.push(r"$\vdots$".into());
    }
    let rows: String =
        sequent.rows.iter().map(|row| format!("\\row{{{}}}%\n", code(row))).collect();
    format!("\\by{{{}}}{{{}}}{{%\n{rows}}}", sequent.rule, premises.join("\\also%\n"))
}

/// Text in the typewriter font.
fn code(text: &str) -> String {
    format!(r"\code{{{}}}", text.chars().map(escaped).collect::<String>())
}

/// Every character that could mean something to TeX goes by its code, so that no text can be a command.
fn escaped(character: char) -> String {
    match character {
        'Γ' => r"$\Gamma$".into(),
        '⊢' => r"$\vdash$".into(),
        '⊤' => r"$\top$".into(),
        '⊥' => r"$\bot$".into(),
        ' ' => r"\ ".into(),
        // The font has curly quotes at the codes of these two, and plain ones here.
        '\'' => r"\char13{}".into(),
        '`' => r"\char18{}".into(),
        _ if character.is_ascii_alphanumeric() || ".,:;()=*+/".contains(character) => {
            character.to_string()
        }
        _ => {
            let printable = if character.is_ascii_graphic() { character } else { '?' };
            format!(r"\char{}{{}}", u32::from(printable))
        }
    }
}
