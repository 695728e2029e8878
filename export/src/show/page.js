"use strict";
// Only the rows that are open exist, so a large derivation costs nothing until it is explored.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const tree = byId("tree");
const MOST_LISTED = 300;
const MOST_OPENED = 3000;

const roots = [];
const path = [];
for (const [index, [depth, rule, conclusion, context, span, extends_]] of data.lines.entries()) {
  const parent = path[depth - 1];
  path[depth] = { index, depth, rule, conclusion, context, span, extends_, parent, premises: [], row: null, isOpen: false };
  (parent ? parent.premises : roots).push(path[depth]);
}
let chosen = null;

function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

function rows(steps) {
  const all = document.createDocumentFragment();
  for (const step of steps) {
    const row = (step.row = document.createElement("div"));
    Object.assign(row, { id: "s" + step.index, step, className: step.extends_ ? "extends" : "" });
    row.setAttribute("role", "treeitem");
    row.setAttribute("aria-level", step.depth + 1);
    row.style.paddingLeft = 2 * Math.min(step.depth, 60) + "ch";
    row.append(element("b", step.rule), "  " + step.conclusion);
    setOpen(step, false);
    all.append(row);
  }
  return all;
}

function setOpen(step, isOpen) {
  step.isOpen = isOpen;
  if (step.premises.length) step.row.setAttribute("aria-expanded", isOpen);
}

function open(step) {
  if (step.isOpen) return;
  step.row.after(rows(step.premises));
  setOpen(step, true);
}

function close(step) {
  while (step.row.nextSibling?.step.depth > step.depth) step.row.nextSibling.remove();
  setOpen(step, false);
}

function openAll(step) {
  const pending = [step];
  for (let n = 0; n < pending.length && pending.length < MOST_OPENED; n++) {
    open(pending[n]);
    for (const premise of pending[n].premises) pending.push(premise);
  }
}

function list(id, texts) {
  byId(id).replaceChildren(...texts.slice(0, MOST_LISTED).map((text) => element("li", text)));
  if (texts.length > MOST_LISTED) byId(id).append(element("li", "…"));
}

function mark(step) {
  while (step && !step.span) step = step.parent;
  const [start, end] = step ? step.span : [0, 0];
  const [before, marked, after] = byId("source").children;
  before.textContent = data.source.slice(0, start);
  marked.textContent = data.source.slice(start, end);
  after.textContent = data.source.slice(end);
  marked.scrollIntoView({ block: "nearest" });
}

function choose(step) {
  if (!step) return;
  chosen?.row.removeAttribute("aria-selected");
  chosen = step;
  step.row.setAttribute("aria-selected", true);
  tree.setAttribute("aria-activedescendant", step.row.id);
  mark(step);
  const left = tree.scrollLeft;
  step.row.scrollIntoView({ block: "nearest" });
  tree.scrollLeft = left;
  byId("rule").textContent = step.rule;
  byId("conclusion").textContent = step.conclusion;
  list("premises", step.premises.filter((premise) => !premise.extends_).map((premise) => premise.conclusion));
  const entries = [];
  for (let at = step.context; at !== null && entries.length <= MOST_LISTED; at = data.contexts[at][0]) {
    entries.push(data.contexts[at][1]);
  }
  list("context", entries.length ? entries : ["empty"]);
}

const toggle = () => (chosen.isOpen ? close(chosen) : open(chosen));
const keys = {
  ArrowDown: () => choose(chosen.row.nextSibling?.step),
  ArrowUp: () => choose(chosen.row.previousSibling?.step),
  ArrowRight: () => (chosen.isOpen ? choose(chosen.premises[0]) : open(chosen)),
  ArrowLeft: () => (chosen.isOpen && chosen.premises.length ? close(chosen) : choose(chosen.parent)),
  Home: () => choose(tree.firstChild.step),
  End: () => choose(tree.lastChild.step),
  Enter: toggle,
  " ": toggle,
  "*": () => openAll(chosen),
};

tree.addEventListener("keydown", (event) => {
  if (!chosen || !Object.hasOwn(keys, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});

// A click chooses a step and opens it, and a second one closes it.
tree.addEventListener("click", (event) => {
  const step = event.target.closest("[role=treeitem]")?.step;
  if (!step) return;
  if (step === chosen) return toggle();
  choose(step);
  open(step);
});

tree.replaceChildren(rows(roots));
if (data.lines.length < 60) roots.forEach(openAll);
if (roots.length) choose(roots[0]);
else tree.append("The kernel checks these claims directly, with no steps.");
tree.focus();
