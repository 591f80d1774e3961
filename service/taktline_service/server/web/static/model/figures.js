// A plan's few figures, named as in the reports.

import { stationLabel, withUnit } from "./lines.js";
import { keyOf, markOf, placeOf, schedulesOf, stationCount, stationOf } from "./operators.js";
import { percent, rounded, sum } from "./words.js";

/** @typedef {{name: string, number?: number, format: (number: number) => string, remark?: string}} Figure */

/**
 * Of those who use the largest share of their time, on a model or on average, the one with the most work.
 * @type {(line: Line, plan: Plan) => Figure}
 */
function bottleneck(line, plan) {
  const used = [...schedulesOf(plan)].flatMap(([key, { loads, copies, average = 0, peak = 0 }]) => {
    const cycle = plan.cycleTime * copies;
    const work = sum(loads.map(({ load }) => load)) / copies;
    const window = cycle * (1 + (line.overrun ?? 0) / 100);
    const limits = [
      ...loads.map(({ end, model }) => ({ time: end, allowed: window, where: loads.length > 1 ? ` on ${model}` : "" })),
      { time: peak, allowed: window, where: "" },
      { time: average, allowed: cycle, where: " on average" },
    ];
    return limits.map((limit) => ({ ...limit, key, work, share: Math.round((1e9 * limit.time) / limit.allowed) }));
  });
  const { key, time, allowed, where } = used.reduce((most, each) =>
    (each.share - most.share || each.work - most.work) > 0 ? each : most,
  );
  const label = stationLabel(line, stationOf(key));
  const isFirstOfCrew = schedulesOf(plan).has(keyOf({ ...placeOf(key), operator: 2 })) && !placeOf(key).operator;
  const mark = `${markOf(key)}${isFirstOfCrew ? 1 : ""}`.replace(/^\d/, "#$&");
  const operator = `${label}${/\d$/.test(label) ? "" : " "}${mark}`.trim();
  return {
    name: "Bottleneck",
    format: () => `Station ${operator}`,
    remark: `needs ${rounded(time)} of ${withUnit(line, rounded(allowed))}${where}`,
  };
}

/** @type {(line: Line, plan: Plan) => Figure[]} */
export const figuresOf = (line, plan) => [
  { name: "Stations", number: stationCount(plan), format: String },
  { name: "Operators", number: plan.operatorCount, format: String },
  { name: "Cycle time", number: plan.cycleTime, format: (time) => withUnit(line, Number(time.toFixed(6))) },
  { name: "Line efficiency", number: plan.lineEfficiency, format: percent, remark: "of the operators' time is work" },
  bottleneck(line, plan),
  { name: "Smoothness", number: plan.smoothness, format: (index) => index.toFixed(2), remark: "lower is more even" },
];
