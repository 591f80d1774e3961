// What is sent to the server for a draft. Each of these refuses settings that have faults.

import { hasPlan, startFitsNames } from "./drafts.js";
import { lockMessages } from "./locks.js";
import { assignmentOf, outlineOf } from "./operators.js";
import { hasCycleTime } from "./options.js";
import { askedOf, validAsked } from "./settings.js";

/**
 * With stations alone, nobody set a cycle time, so the plan is judged at the shortest that it fits.
 * @type {(draft: Draft) => boolean}
 */
export function seeksCycleTime(draft) {
  const { options } = askedOf(draft);
  return !hasCycleTime(options) && Boolean(options.stations);
}

/**
 * What a plan is judged by. `cycleTime` applies if the settings give none.
 * @type {(draft: Draft, cycleTime?: number) => EvaluateRequest}
 */
export function judgedBy(draft, cycleTime = draft.cycleTime) {
  const { line, options } = validAsked(draft);
  const { takt, stations, noSharing } = options;
  return { line, takt, cycleTime: takt ? undefined : (options.cycleTime ?? cycleTime), stations, noSharing };
}

/** @type {(options: SolveOptions) => SolveOptions} */
const withoutMoves = (options) => ({ ...options, maxMoves: undefined, renumberStations: undefined });

/**
 * The body of page/job-request. A search starts from the plan in the chart, or else as the settings say.
 * @type {(settings: Settings & Partial<Draft>, fromChart?: boolean) => Scenario}
 */
export function searchOf(settings, fromChart = false) {
  const { line, options, values } = validAsked(settings);
  if (!hasCycleTime(options) && !options.stations && !line.people?.length)
    throw new Error("Give a cycle time, a number of stations, or both.");
  const { operators = {}, locks, cycleTime, startNames = line.stationNames } = settings;
  const own = values["from-plan"] ? settings.startingPlan : undefined;
  const startingPlan = fromChart ? assignmentOf(line, operators, cycleTime, settings.staff) : own;
  const stationNames = own && !fromChart ? startNames : line.stationNames;
  return {
    request: { line: { ...line, stationNames }, options: startingPlan ? options : withoutMoves(options), startingPlan },
    plan: outlineOf(operators),
    locks: locks && lockMessages(locks),
  };
}

/** `plan` is the checked one. @type {(draft: Draft, name: string, plan?: Plan) => Scenario} */
export function scenarioOf(draft, name, plan) {
  const { line, options } = validAsked(draft);
  const startingPlan = (startFitsNames(draft) && draft.startingPlan) || undefined;
  const request = { line, options: startingPlan || hasPlan(draft) ? options : withoutMoves(options), startingPlan };
  return { name, request, plan, locks: lockMessages(draft.locks), jobId: draft.origin.jobId };
}
