// Has the server's checker judge the open draft.

import { post } from "../api.js";
import { pause } from "../dom.js";
import { announce, draft } from "./draft.js";
import { assignmentOf, lastStation } from "./operators.js";

let busy = false, isWarm = false;

export const hasPlan = (each) => lastStation(each.operators) > 0;

// The line, the plan and the cycle time, as the calls that take a given plan want them.
export function planRequest({ line, options: { cycleTime, takt }, operators, cycleTime: own }) {
  return { line, assignment: assignmentOf(operators), takt, cycleTime: takt ? undefined : cycleTime ?? own };
}

// The checker knows no options, so the cap on stations goes as a rule.
export function checkRequest(each) {
  const { line, options: { stations, noSharing } } = each;
  const rules = stations ? [...line.rules, { maxStations: stations }] : line.rules;
  return { ...planRequest(each), line: { ...line, rules }, noSharing, noSimulation: true };
}

export async function evaluationOf(each) {
  const { check } = each;
  check.evaluation ??= (await (check.call ??= post("v1/evaluate", checkRequest(each))).finally(() => delete check.call)).evaluation;
  delete check.error;
  return check.evaluation;
}

// One call at a time, so that quick edits skip the verdicts in between.
export async function checkDraft() {
  // The server starts its checker on demand, which the first edit should not wait for.
  if (!isWarm && draft.check.evaluation) post("v1/evaluate", checkRequest(draft)).catch(() => {});
  isWarm ||= hasPlan(draft);
  if (busy) return;
  busy = true;
  while (draft && !draft.searching && hasPlan(draft) && !draft.check.evaluation && (draft.check.error?.passing ?? true)) {
    const { check } = draft;
    await evaluationOf(draft).catch((error) => (check.error = Object.assign(error, { passing: Boolean(error.passing) })));
    if (check === draft?.check) announce();
    if (check.error?.passing) await pause(1000);
  }
  busy = false;
}
