// Makes a draft of a job or a scenario, and compares drafts.

import { factsOf, lineAfter, spelledOut } from "./lines.js";
import { includes, locksIn } from "./locks.js";
import { keyOf, operatorsOf, placesOf, sideKey, withTaskAt } from "./operators.js";
import { staffIn } from "./people.js";
import { askedOf, isOption, only } from "./settings.js";
import { isU } from "./terms/u_line.js";

/** @type {(id: string) => string} */
export const scenarioAddress = (id) => `scenario/${id}`;

/** @type {(parts: Omit<Draft, "origin">, origin: Omit<DraftOrigin, "opened">) => Draft} */
function draftOf(parts, origin) {
  const draft = /** @type {Draft} */ (parts);
  draft.origin = { ...origin, opened: draft };
  return draft;
}

/**
 * Puts what a job's locks kept into a plan that may lack it.
 * @type {(line: Line, operators: Operators, kept: Drawing["kept"]) => Operators}
 */
function withKept(line, operators, kept) {
  let all = operators;
  for (const { tasks, isWhole, ...place } of kept) {
    const key = keyOf(place);
    for (const task of tasks) {
      const now = placesOf(all).get(task);
      if (!now || sideKey(now) !== key)
        all = withTaskAt(all, task, key, 0, factsOf(line).tasks.get(task)?.operators || 1);
    }
    if (isWhole && !isU(line)) all = { ...all, [key]: tasks };
  }
  return all;
}

/**
 * Without a plan of its own, a job shows the one that it was started `from`, which may then be mended. What was typed
 * for the search stays as it was typed.
 * @type {(job: Job, drawing: Drawing, from?: Partial<Draft>) => Draft}
 */
export function draftOfJob(job, drawing, from) {
  const { request, result } = job;
  const { line: before, options } = spelledOut(request);
  const line = lineAfter(before, result);
  const plan = result?.plan ?? result?.before?.plan;
  const given = result?.plan
    ? operatorsOf(line, plan)
    : withKept(line, from?.operators ?? operatorsOf(line, plan), drawing.kept);
  const parts = {
    said: { line, options },
    typed: only(from?.typed ?? {}, isOption),
    operators: given,
    staff: (!result?.plan && from?.staff) || staffIn(plan),
    locks: locksIn(line, given, drawing.locks),
    cycleTime: plan?.cycleTime || from?.cycleTime,
    startingPlan: request.startingPlan,
    startNames: before.stationNames,
  };
  return draftOf(parts, { address: job.id, plan, job, drawing, jobId: job.id });
}

/** A revision has the same parts, and an address of its own. @type {(scenario: Scenario, address?: string) => Draft} */
export function draftOfScenario({ id, request, plan, locks, jobId }, address = scenarioAddress(id)) {
  const said = spelledOut(request);
  const operators = operatorsOf(said.line, plan);
  const parts = {
    said,
    typed: {},
    operators,
    staff: staffIn(plan),
    locks: locksIn(said.line, operators, locks),
    cycleTime: plan?.cycleTime || undefined,
    startingPlan: request.startingPlan,
    startNames: said.line.stationNames,
  };
  return draftOf(parts, { address, jobId });
}

/** @type {(draft: Pick<Draft, "operators">) => boolean} */
export const hasPlan = ({ operators }) => placesOf(operators).size > 0;

/** @type {(one: Draft, other: Draft, parts: (options: SolveOptions) => unknown) => boolean} */
function agree(one, other, parts) {
  const [first, second] = [askedOf(one), askedOf(other)];
  const isSamePlan = one.operators === other.operators && first.line === second.line;
  return (
    isSamePlan &&
    !first.faults.size &&
    !second.faults.size &&
    JSON.stringify(parts(first.options)) === JSON.stringify(parts(second.options))
  );
}

/** Whether saving both would store the same. @type {(one: Draft, other: Draft) => boolean} */
export const isSame = (one, other) =>
  one === other ||
  (agree(one, other, (options) => options) &&
    one.startingPlan === other.startingPlan &&
    includes(one.locks, other.locks) &&
    includes(other.locks, one.locks));

/**
 * Whether its job's words and proofs still speak of it. A further lock takes nothing from them.
 * @type {(draft: Draft) => boolean}
 */
export function isAsSolved(draft) {
  const { job, opened } = draft.origin;
  /** @type {(options: SolveOptions) => unknown} */
  const question = (options) => [
    options.cycleTime,
    options.takt,
    options.stations,
    options.noSharing,
    options.maxMoves,
    options.renumberStations,
  ];
  return Boolean(job) && agree(draft, opened, question) && includes(draft.locks, opened.locks);
}

/** A scenario has one list of names, which must fit its starting plan too. @type {(draft: Draft) => boolean} */
export const startFitsNames = (draft) => `${draft.startNames ?? ""}` === `${askedOf(draft).line.stationNames ?? ""}`;

/**
 * Where each moved task came from: by the search that made the plan, or by hand since.
 * @type {(draft: Draft) => Map<string, {from: string, bySearch: boolean}>}
 */
export function movesOf({ operators, origin }) {
  const opened = placesOf(origin.opened.operators);
  const solved = (origin.job?.result?.moves ?? []).map((move) => ({
    task: move.task,
    station: move.fromStation,
    side: move.fromSide,
    operator: move.fromOperator,
  }));
  const before = new Map(solved.map((move) => [move.task, keyOf(move)]));
  const moved = new Map();
  for (const [task, key] of placesOf(operators)) {
    const from = before.get(task) ?? opened.get(task);
    if (key === opened.get(task) ? before.has(task) : from && from !== key)
      moved.set(task, { from, bySearch: before.has(task) });
  }
  return moved;
}
