// What would save a station of the open plan.

import { hasPlan } from "../model/drafts.js";
import { spelledOut, taskTitle } from "../model/lines.js";
import { hasLocks, NO_LOCKS } from "../model/locks.js";
import { forCycleTime, withLine } from "../model/settings.js";
import { html } from "../vendor/lit.js";
import { table, when } from "../views/parts.js";
import { askOfPlan } from "./asking.js";
import { takeButton } from "./taking.js";

/** @type {Record<string, string>} */
const TITLES = {
  SAVING_KIND_REBALANCE: "Rebalancing alone",
  SAVING_KIND_CYCLE_TIME: "A longer cycle time",
  SAVING_KIND_DROP_RULE: "Dropping a rule",
  SAVING_KIND_SHORTEN_TASKS: "Shorter tasks",
};

/** @type {(draft: Draft, saving: Saving) => unknown} */
function wayView(draft, { kind, message, plan, line, cuts = [] }) {
  const longer = plan && kind === "SAVING_KIND_CYCLE_TIME" ? forCycleTime(draft, plan.cycleTime) : null;
  const parts = () => ({
    locks: NO_LOCKS,
    ...(line && withLine(draft, spelledOut({ line }).line)),
    ...(longer && { typed: longer.typed }),
  });
  const rows = cuts.map(({ task, model, fromTime, toTime }) => [
    taskTitle(draft.said.line, task),
    model,
    fromTime,
    toTime,
  ]);
  return html`<li>
    <div>
      <h3>${TITLES[kind]}</h3>
      <p>${message} <b>${longer?.words}</b></p>
      ${when(rows.length, () => table({ title: "Cuts", header: ["Task", "Model", "Now", "Needed"], rows }))}
    </div>
    ${when(plan, () => takeButton(plan, parts, longer?.words))}
  </li>`;
}

/** @type {Panel<{found?: StationSavings}>} */
export default {
  id: "save-station",
  label: "What would save a station?",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft),
  data: () => ({}),
  work: askOfPlan("v1/save-station"),
  view: ({ found }, { draft }) =>
    when(
      found,
      () =>
        html`<p class="lead">${found.message}</p>
          <ul class="ways">
            ${found.savings.map((saving) => wayView(draft, saving))}
          </ul>
          <p class="note">
            These plans do not count moves.
            ${when(hasLocks(draft.locks), () => "They do not keep the locks, and taking one frees them.")}
          </p>`,
    ),
};
