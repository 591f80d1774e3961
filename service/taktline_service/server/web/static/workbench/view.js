// The workbench's own chart: which model it shows, how tall it is, and which task is chosen.

import { byId, element } from "../dom.js";
import { MIX } from "./bars.js";
import { Chart, EXTRA_NAMES, MODEL_COLOURS, modelClass } from "./chart.js";
import { announce, draft, edit, isEditable } from "./draft.js";
import { factsOf, withUnit } from "./lines.js";
import { lockedTasks, toggled } from "./locks.js";
import { placesOf } from "./operators.js";
import { movesOf } from "./sources.js";
import { hasPlan } from "./verdict.js";

const CYCLE_PIXELS = 360, ZOOMS = [0.7, 1, 1.5, 2.2, 3.3];
let model = MIX, zoom = 1, models = "", legend = "", source = null, lastPlan = null;

export const toggleLock = (kind, names) => edit({ locks: toggled(draft.locks, kind, names) });
export const chart = new Chart(byId("plan"), (keys) => toggleLock("operators", keys));
export let chosen = null;

export const say = (text) => (byId("hint").textContent = text);

export function choose(task, { reveal = false, focus = false } = {}) {
  const isNew = task !== chosen;
  chosen = task;
  if (isNew) announce();
  const part = chart.tasks.get(task);
  if (reveal) part?.scrollIntoView({ block: "nearest", inline: reveal === true ? "nearest" : reveal });
  if (focus && part !== document.activeElement) part?.focus({ preventScroll: true });
}

// For a plan that has nothing to do with the last.
export function resetView() {
  chosen = null;
  byId("search").value = "";
  chart.scroller.scrollLeft = 0;
}

export function showChart() {
  const { line, operators, options, check, locks } = draft, facts = factsOf(line);
  if (draft.source !== source) {
    [source, lastPlan] = [draft.source, draft.source.plan];
    say("");
  }
  if (!facts.tasks.has(chosen)) chosen = null;
  byId("yamazumi").hidden = !hasPlan(draft);
  if (!hasPlan(draft)) return chart.clear();
  lastPlan = check.evaluation?.plan ?? lastPlan;
  showModels(facts.models);
  const focused = document.activeElement.task;
  const cycleTime = check.evaluation?.plan.cycleTime ?? options.cycleTime ?? lastPlan?.cycleTime ?? draft.cycleTime ?? 1;
  chart.draw({ line, operators, plan: lastPlan, cycleTime, model, cyclePixels: CYCLE_PIXELS * ZOOMS[zoom], editable: isEditable() });
  // Focusing lays the page out, so it waits until every part has been changed.
  if (focused !== document.activeElement.task) queueMicrotask(() => document.activeElement === document.body && chart.tasks.get(focused)?.focus({ preventScroll: true }));

  const violations = check.evaluation?.violations ?? [], moved = [...movesOf(draft).keys()];
  const stop = chosen ?? placesOf(operators).keys().next().value;
  chart.markTasks("broken", violations.flatMap((violation) => violation.tasks));
  chart.markTasks("locked", lockedTasks(draft));
  chart.markLocked(locks.operators);
  chart.markTasks("moved", moved);
  chart.markTasks("chosen", [chosen]);
  chart.markTasks("before", facts.tasks.get(chosen)?.predecessors ?? []);
  chart.markTasks("after", facts.successors.get(chosen) ?? []);
  if (isEditable()) chart.setTabStop(stop);
  byId("about-mix").hidden = model !== MIX;
  showLegend(moved.length > 0);
}

function showModels(names) {
  if (models === JSON.stringify(names)) return;
  models = JSON.stringify(names);
  model = names.length > 1 ? MIX : 0;
  const choices = names.length > 1 ? [["Mix", MIX], ...names.map((name, index) => [name, index])] : [];
  byId("models").replaceChildren(...choices.map(([name, value]) =>
    element("button", { value, title: name, ariaPressed: String(value === model) }, name)));
}

function showLegend(hasMoves) {
  const { line } = draft, names = factsOf(line).models, kinds = new Set(line.tasks.map(({ id }) => modelClass(line, id)));
  const isColoured = (index) => names.length <= MODEL_COLOURS && (model === MIX || kinds.has(`model-${index}`));
  const entries = [
    ["takt", `Takt ${withUnit(line, chart.cycleTime)}`],
    line.overrun && ["limit", `Overrun ${line.overrun}%`],
    ...(names.length > 1 ? [["every-model", "Every model"], ...names.map((name, index) => isColoured(index) && [`model-${index}`, name])] : []),
    kinds.has("some-models") && ["some-models", "Some models"],
    ...Object.entries(EXTRA_NAMES).filter(([kind]) => chart.row.getElementsByClassName(kind)[0]),
    hasMoves && ["moved", "Moved"],
    ...(chosen === null ? [] : [["before", "Predecessor"], ["after", "Successor"]]),
  ].filter(Boolean);
  if (legend === (legend = JSON.stringify(entries))) return;
  byId("legend").replaceChildren(...entries.map(([kind, text]) =>
    element("li", {}, element("span", { className: `swatch ${kind}` }), element("bdi", {}, text))));
}

byId("models").onclick = ({ target }) => {
  if (!target.matches("button")) return;
  for (const button of byId("models").children) button.ariaPressed = String(button === target);
  model = Number(target.value);
  announce();
};

for (const [id, step] of [["shorter", -1], ["taller", 1]]) {
  byId(id).onclick = () => {
    zoom = Math.min(ZOOMS.length - 1, Math.max(0, zoom + step));
    announce();
  };
}
