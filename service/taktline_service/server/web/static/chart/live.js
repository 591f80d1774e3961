// The workbench's own chart, which shows the open draft.

import { MIX } from "../model/bars.js";
import { hasPlan, movesOf } from "../model/drafts.js";
import { factsOf, tasksMatching } from "../model/lines.js";
import { lockedTasks, NO_LOCKS } from "../model/locks.js";
import { placesOf } from "../model/operators.js";
import { askedOf } from "../model/settings.js";
import { isSearching } from "../model/state.js";
import { planShown } from "../model/status.js";
import { toggleLocks } from "../store/editing.js";
import { state } from "../store/store.js";
import { Chart } from "./chart.js";
import { Overview } from "./overview.js";

export const ZOOMS = [0.7, 1, 1.5, 2.2, 3.3];
const CYCLE_PIXELS = 360;

export const chart = new Chart((operators) => toggleLocks({ ...NO_LOCKS, operators }));
export const overview = new Overview(chart);
Object.assign(chart.holder, { id: "plan", role: "application", ariaLabel: "Yamazumi chart" }).setAttribute(
  "aria-describedby",
  "keys",
);

/** What the chart was last drawn from. @type {{draft?: Draft, view?: View, plan?: Plan, editable?: boolean}} */
let drawn = {};

/** Its index, or MIX. @param {State} now */
export function modelShown({ draft, view }) {
  const { models } = factsOf(draft.said.line);
  return models.length > 1 ? Math.max(MIX, models.indexOf(view.model)) : 0;
}

/** @returns {string | undefined} */
export const focusedTask = () => /** @type {Part} */ (document.activeElement).task;

export function showChart() {
  const { draft, view } = state;
  if (!draft || !hasPlan(draft)) {
    drawn = {};
    return chart.clear();
  }
  const before = drawn;
  const { plan, isStale } = planShown(state);
  const editable = !isSearching(state);
  const evaluation = state.verdicts.of(draft).evaluation;
  drawn = { draft, view, plan, editable };
  if (draft === before.draft && view === before.view && plan === before.plan && editable === before.editable) return;

  const { line, options } = askedOf(draft);
  const { operators } = draft;
  const facts = factsOf(line);
  const focused = focusedTask();
  const cycleTime = (isStale && options.cycleTime) || (plan?.cycleTime ?? draft.cycleTime ?? 1);
  chart.draw({
    line,
    operators,
    plan,
    cycleTime,
    model: modelShown(state),
    cyclePixels: CYCLE_PIXELS * ZOOMS[view.zoom],
    editable,
  });
  chart.markTasks("broken", evaluation?.violations.flatMap((violation) => violation.tasks) ?? []);
  chart.markTasks("locked", lockedTasks(draft));
  chart.markLocked(draft.locks.operators);
  chart.markTasks("moved", movesOf(draft).keys());
  chart.markTasks("chosen", [view.chosen]);
  chart.markTasks("before", facts.tasks.get(view.chosen)?.predecessors ?? []);
  chart.markTasks("after", facts.successors.get(view.chosen) ?? []);
  chart.markTasks("found", tasksMatching(line, view.search));
  chart.markTasks("pointed", draft === before.draft ? view.pointed : []);
  if (editable) chart.setTabStop(view.chosen ?? placesOf(operators).keys().next().value);
  overview.show();

  // A task that changes its operator is taken out of the page, and loses the focus.
  if (document.activeElement === document.body) chart.tasks.get(focused)?.focus({ preventScroll: true });
  if (!state.past.length && !state.future.length && draft.origin.address !== before.draft?.origin.address)
    chart.scroller.scrollLeft = 0;
  if (before.draft?.origin === draft.origin && before.draft.operators !== operators)
    follow(before.draft.operators, operators);
  if (view.reveal && view.reveal !== before.view?.reveal) bringIntoSight(view.reveal);
}

/**
 * Keeps a single task that has moved in sight, however far it went.
 * @type {(before: Operators, after: Operators) => void}
 */
function follow(before, after) {
  const moved = [...placesOf(after)].filter(([task, key]) => placesOf(before).get(task) !== key);
  if (moved.length !== 1) return;
  const { left, right } = chart.columns.get(moved[0][1]).closest(".station").getBoundingClientRect();
  const sight = chart.scroller.getBoundingClientRect();
  if (right - 40 < sight.left || left + 40 > sight.right)
    chart.scroller.scrollLeft += (left + right - sight.left - sight.right) / 2;
}

/** @param {View["reveal"]} reveal */
function bringIntoSight({ task, centre, focus, stay }) {
  const part = chart.tasks.get(task);
  if (!stay) part?.scrollIntoView({ block: "nearest", inline: centre ? "center" : "nearest" });
  if (focus && part !== document.activeElement) part?.focus({ preventScroll: true });
}
