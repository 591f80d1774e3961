// Starts a new job from the open draft: with its settings as they stand, or from the plan that it shows.

import { post } from "../api.js";
import { byId, count, numberIn, setText, showProblems } from "../dom.js";
import { go } from "../opening.js";
import { draft, edit, isEditable } from "./draft.js";
import { hasLocks, lockedLine, lockedTasks, NO_LOCKS } from "./locks.js";
import { assignmentOf } from "./operators.js";
import { hasCycleTime, lackedRoom, ranked, roomFor } from "./ranking.js";
import { namesOfStart } from "./sources.js";
import { evaluationOf, hasPlan } from "./verdict.js";

let submitting = false;

export const shownPlan = () => assignmentOf(draft.operators, draft.cycleTime);

export function solveRequest(startingPlan) {
  const { line, labels } = lockedLine(draft), { maxMoves, renumberStations, ...options } = draft.options;
  if (startingPlan) Object.assign(options, { maxMoves, renumberStations });
  // The paper's algorithm can neither close an operator nor renumber stations.
  if (draft.locks.operators.length || options.renumberStations) Object.assign(options, { algorithm: undefined, paperGa: undefined });
  const stationNames = startingPlan && startingPlan === draft.startingPlan ? namesOfStart(draft) : line.stationNames;
  return { request: { line: { ...line, stationNames }, options, startingPlan }, labels };
}

// Without `movesFirst`, the settings decide the ranking.
export async function run(startingPlan, movesFirst) {
  if (submitting || !isEditable()) return;
  submitting = true;
  try {
    const from = draft, asked = solveRequest(startingPlan);
    if (movesFirst) await evaluationOf(from);
    const { job } = await post("v1/jobs", movesFirst === undefined ? asked : ranked(asked, movesFirst, from));
    // The job stores the line and its starting plan. Any other plan that was edited by hand would be lost.
    const isStored = from.operators === from.source.stored.operators || (startingPlan && startingPlan !== from.startingPlan);
    await go(job.id, { from, isStored });
  } finally {
    submitting = false;
  }
}

export function showRunning() {
  const { locks, options } = draft, parts = [[locks.tasks.length, "task"], [locks.operators.length, "operator"]].filter(([number]) => number);
  byId("rest").hidden = !isEditable() || !hasPlan(draft);
  setText("locks", hasLocks(locks) ? `Locked: ${parts.map((part) => count(...part)).join(" and ")}.` : "Nothing is locked.");
  const locked = lockedTasks(draft), isLocked = ({ tasks }) => tasks.length && tasks.every((task) => locked.has(task));
  byId("locked-fault").hidden = !draft.check.evaluation?.violations.some(isLocked);
  setText("best-line-words", `${hasCycleTime(options) ? "Fewest stations" : "Shortest cycle time"}: move whatever that takes`);
  byId("nothing-to-move").hidden = !byId("fewest-moves").checked || !draft.check.evaluation?.valid;
  byId("free-all").hidden = !hasLocks(locks);
  if (document.activeElement !== byId("max-moves")) byId("max-moves").value = options.maxMoves ?? "";
  const room = byId("max-stations");
  if (document.activeElement !== room) room.value = options.stations ?? "";
  room.required = !hasCycleTime(options);
  if (draft.check.evaluation) room.placeholder = byId("fewest-moves").checked ? roomFor(draft) : "Any";
  byId("more-room").hidden = !lackedRoom(draft.source) || Boolean(options.stations) || draft.check.evaluation?.valid !== false;
  byId("keep-stations").checked = Boolean(options.renumberStations);
}

byId("free-all").onclick = () => edit({ locks: NO_LOCKS });
byId("rest").onchange = ({ target }) => {
  if (target.type === "radio") return showRunning();
  if (!byId("rest").reportValidity()) return;
  edit({ options: { ...draft.options, stations: numberIn("max-stations"), maxMoves: numberIn("max-moves"), renumberStations: byId("keep-stations").checked } });
};
byId("rest").onsubmit = (event) => {
  event.preventDefault();
  showProblems("rest-problems", []);
  run(shownPlan(), byId("fewest-moves").checked).catch((error) => showProblems("rest-problems", error));
};
