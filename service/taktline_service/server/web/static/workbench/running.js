// Starts a new job from the open draft: with its settings as they stand, or from the plan that it shows.

import { post } from "../api.js";
import { byId, count, numberIn, setText, showProblems } from "../dom.js";
import { go } from "../opening.js";
import { draft, edit, isEditable } from "./draft.js";
import { hasLocks, lockedLine, lockedTasks, NO_LOCKS } from "./locks.js";
import { assignmentOf } from "./operators.js";
import { hasPlan } from "./verdict.js";

let submitting = false;

export const shownPlan = () => assignmentOf(draft.operators, draft.cycleTime);

export function solveRequest(startingPlan) {
  const { line, labels } = lockedLine(draft), { maxMoves, renumberStations, ...options } = draft.options;
  if (startingPlan) Object.assign(options, { maxMoves, renumberStations });
  // The paper's algorithm can neither close an operator nor renumber stations.
  if (draft.locks.operators.length || options.renumberStations) Object.assign(options, { algorithm: undefined, paperGa: undefined });
  return { request: { line, options, startingPlan }, labels };
}

export async function run(startingPlan) {
  if (submitting || !isEditable()) return;
  submitting = true;
  try {
    const from = draft, { job } = await post("v1/jobs", solveRequest(startingPlan));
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
  byId("free-all").hidden = !hasLocks(locks);
  if (document.activeElement !== byId("max-moves")) byId("max-moves").value = options.maxMoves ?? "";
  byId("keep-stations").checked = Boolean(options.renumberStations);
}

byId("free-all").onclick = () => edit({ locks: NO_LOCKS });
byId("rest").onchange = () => {
  if (!byId("rest").reportValidity()) return;
  edit({ options: { ...draft.options, maxMoves: numberIn("max-moves"), renumberStations: byId("keep-stations").checked } });
};
byId("rest").onsubmit = (event) => {
  event.preventDefault();
  showProblems("rest-problems", []);
  run(shownPlan()).catch((error) => showProblems("rest-problems", error));
};
