// Has the server's checker judge drafts, and hint where a task may go.

import { hasPlan } from "../model/drafts.js";
import { assignmentOf, keyOf } from "../model/operators.js";
import { hasAbsentee } from "../model/people.js";
import { judgedBy, seeksCycleTime } from "../model/requests.js";
import { askedOf } from "../model/settings.js";
import { isSearching } from "../model/state.js";
import { planShown } from "../model/status.js";
import { json } from "./api.js";
import { staffShown } from "./people.js";
import { pause, set, state } from "./store.js";

/** @type {Record<string, string>} */
const REASONS = {
  WRONG_SIDE: "it needs the other side",
  PREDECESSOR_DOWNSTREAM: "that breaks precedence",
  EARLY_START: "that breaks precedence",
  PAIR_NOT_FACING: "it must face its pair",
  PLANT_RULE: "that breaks a plant rule",
  STAFFING: "the person there cannot do it",
  OVER_CYCLE: "that runs over the cycle time",
  OVER_AVERAGE: "that runs over on average",
};

/** What need not be sent or written again: the last line's text, and the last verdict's stations by their digests. */
const last = { line: /** @type {Line} */ (null), text: "", stations: new Map() };
let isChecking = false;

/**
 * A line of text for all but the plan, which the server compiles only when it changes, and one for the plan.
 * @type {(draft: Draft, cycleTime?: number, staff?: Staff) => string}
 */
function checkBody(draft, cycleTime, staff = draft.staff) {
  const { line, ...rest } = judgedBy(draft, cycleTime);
  if (last.line !== line) Object.assign(last, { line, text: JSON.stringify(line) });
  return `{"line":${last.text},${JSON.stringify({ ...rest, noSimulation: true, restaff: hasAbsentee(draft) || undefined }).slice(1)}\n${JSON.stringify(assignmentOf(line, draft.operators, undefined, staff))}`;
}

/** The server leaves out the stations that are known here. @type {(draft: Draft) => Promise<Evaluation>} */
async function fetchEvaluation(draft) {
  const known = last.stations;
  const body = `${checkBody(draft)}\n${[...known.keys()].join(" ")}`;
  const answer = await json(`page/check${seeksCycleTime(draft) ? "?shortest=true" : ""}`, { method: "POST", body });
  last.stations = new Map(
    answer.digests.map((/** @type {string} */ digest) => [digest, known.get(digest) ?? answer.stations[digest]]),
  );
  answer.evaluation.plan.stations = [...last.stations.values()];
  return answer.evaluation;
}

/** @type {(draft: Draft) => Promise<Evaluation>} */
export async function evaluationOf(draft) {
  const verdict = state.verdicts.of(draft);
  if (verdict.evaluation) return verdict.evaluation;
  verdict.call ??= fetchEvaluation(draft);
  try {
    Object.assign(verdict, { evaluation: await verdict.call, error: undefined });
    return verdict.evaluation;
  } catch (error) {
    verdict.error = error;
    throw error;
  } finally {
    verdict.call = undefined;
    set({});
  }
}

function isCheckDue() {
  if (!state.draft || isSearching(state) || !hasPlan(state.draft)) return false;
  const { evaluation, error } = state.verdicts.of(state.draft);
  return !evaluation && (!error || Boolean(error.passing));
}

/** Follows the store. One call at a time, so that quick edits skip the verdicts in between. */
export async function checkDraft() {
  const { draft, lastChecked } = state;
  const plan = draft && state.verdicts.of(draft).evaluation?.plan;
  if (plan && plan !== lastChecked?.plan) {
    set({ lastChecked: { origin: draft.origin, plan } });
    // The server starts its checker and compiles the line on demand, which the first move should not wait for.
    if (!isSearching(state) && last.line !== askedOf(draft).line) fetchEvaluation(draft).catch(() => {});
  }
  if (isChecking) return;
  isChecking = true;
  while (isCheckDue()) await evaluationOf(state.draft).catch((error) => error.passing && pause(1000));
  isChecking = false;
}

/** @typedef {{kind: string, index: number, reason?: string}} Fit */

/**
 * For each operator, whether the task fits, at which position, and else why not.
 * @type {(task: string) => Promise<Map<string, Fit>>}
 */
export async function placesFor(task) {
  const body = checkBody(state.draft, planShown(state).plan?.cycleTime, staffShown(state));
  /** @type {{places: (Row & {fits: boolean | null, position: number, breaks: string[]})[]}} */
  const { places } = await json(`page/places?${new URLSearchParams({ task })}`, { method: "POST", body });
  return new Map(
    places.map(({ fits, position, breaks, ...place }) => {
      const kinds = breaks.map((kind) => kind.replace("VIOLATION_KIND_", ""));
      const misfit = kinds.every((kind) => kind.startsWith("OVER_")) ? "overloads" : "barred";
      return [
        keyOf(place),
        { kind: fits ? "fits" : fits === null ? "" : misfit, index: position - 1, reason: REASONS[kinds[0]] },
      ];
    }),
  );
}
