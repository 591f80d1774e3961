// Makes a draft of a job or a scenario.

import { lineAfter, spelledOut } from "./lines.js";
import { locksIn, unlockedLine } from "./locks.js";
import { keyOf, operatorsOf, placesOf } from "./operators.js";
import { unranked } from "./ranking.js";

export const scenarioAddress = (id) => `scenario/${id}`;

function draftOf(parts, plan, source) {
  const draft = { ...parts, operators: operatorsOf(parts.line, plan), cycleTime: plan?.cycleTime || undefined, source: { moves: [], ...source } };
  draft.source.opened = draft.source.stored = draft;
  return draft;
}

// Without a plan of its own, a job shows its starting plan, which may then be mended.
export function draftOfJob(job) {
  const { request, result } = job, { line, options } = unranked(spelledOut(request), job.labels);
  const plan = result?.plan ?? result?.before?.plan;
  // Release 1.0.0 stored plans without some figures, which a check brings.
  const isWhole = result?.plan?.lineEfficiency !== undefined;
  const check = isWhole ? { evaluation: { valid: true, plan, violations: [], undecidedStations: [] } } : {};
  const parts = { ...unlockedLine(lineAfter(line, result), job.labels), options, startingPlan: request.startingPlan, check, searching: !job.endTime };
  return draftOf(parts, plan, { address: job.id, job, plan, solved: check, moves: result?.moves ?? [] });
}

export function draftOfScenario(scenario) {
  const { request, plan, id } = scenario, { line, options } = spelledOut(request);
  const parts = { line, options, startingPlan: request.startingPlan, locks: locksIn(line, scenario.locks), check: {} };
  return draftOf(parts, plan, { address: scenarioAddress(id), scenario });
}

// The starting plan's stations have other names than the draft's after a search has inserted or removed some.
export function namesOfStart({ line, source }) {
  return source.job?.result?.renumbering ? source.job.request.line.stationNames : line.stationNames;
}

// Where each moved task came from: by the search that made the plan, or by hand since.
export function movesOf({ operators, source }) {
  const opened = placesOf(source.opened.operators), moved = new Map();
  const before = new Map(source.moves.map((move) => [move.task, keyOf(move.fromStation, move.fromSide)]));
  for (const [task, key] of placesOf(operators)) {
    const from = before.get(task) ?? opened.get(task);
    if (key === opened.get(task) ? before.has(task) : from && from !== key) moved.set(task, from);
  }
  return moved;
}
