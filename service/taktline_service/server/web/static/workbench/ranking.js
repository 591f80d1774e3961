// Whether a search from the open plan puts few moves first, or a better line.
//
// Moves come first exactly when a request has both a cycle time and stations. Where the planner's settings say otherwise,
// the request is adapted, and the job's label says how, so that it opens with those settings again.

import { stationCount } from "./operators.js";

const LABEL = "ranking-by", MOST_STATIONS = 10_000;

export const hasCycleTime = ({ cycleTime, takt }) => Boolean(cycleTime || takt);
const isRoomAdded = (labels) => labels?.[LABEL] === "added-stations";

// Whether the job found no plan within stations that the planner did not ask for.
export const lackedRoom = ({ job }) => isRoomAdded(job?.labels) && Boolean(job.result) && !job.result.plan;

// The stations that a checked draft gets if the planner names none: its own, or more in step with a shorter cycle time,
// or more than its job had if those were too few.
export function roomFor({ check: { evaluation: { valid, plan } }, cycleTime = plan.cycleTime, source }) {
  if (valid) return stationCount(plan);
  const grown = Math.ceil(stationCount(plan) * Math.max(1, cycleTime / plan.cycleTime));
  const retried = lackedRoom(source) ? [source.job.request.options.stations + 1, source.job.result.stationLowerBound ?? 0] : [];
  return Math.min(MOST_STATIONS, Math.max(grown, ...retried));
}

export function ranked({ request, labels }, movesFirst, checked) {
  const { line, options } = request, { stations, ...uncapped } = options;
  const adapted = (how, parts) => ({ request: { ...request, ...parts }, labels: { ...labels, [LABEL]: how } });
  if (movesFirst === (hasCycleTime(options) && Boolean(stations))) return { request, labels };
  if (!movesFirst) return adapted("stations-as-rule", { options: uncapped, line: { ...line, rules: [...line.rules, { maxStations: stations }] } });
  if (stations) return adapted("added-cycle-time", { options: { ...options, cycleTime: checked.check.evaluation.plan.cycleTime } });
  return adapted("added-stations", { options: { ...options, stations: roomFor(checked) } });
}

// The reverse of `ranked`.
export function unranked({ line, options }, labels) {
  const how = labels?.[LABEL], stations = line.rules.at(-1)?.maxStations;
  if (how === "stations-as-rule" && stations) return { line: { ...line, rules: line.rules.slice(0, -1) }, options: { ...options, stations } };
  if (how === "added-cycle-time" && options.stations) return { line, options: { ...options, cycleTime: undefined } };
  if (isRoomAdded(labels) && hasCycleTime(options)) return { line, options: { ...options, stations: undefined } };
  return { line, options };
}
