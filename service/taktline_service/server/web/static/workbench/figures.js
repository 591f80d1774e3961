// A plan's few figures, named as in the reports.

import { percent, rounded } from "../dom.js";
import { stationLabel, withUnit } from "./lines.js";
import { letterOf, sidesOf, stationCount, stationOf } from "./operators.js";

// Of those who use the largest share of their time, on a model or on average, the one with the most work.
function bottleneck(line, plan) {
  const used = [...sidesOf(plan)].flatMap(([key, { loads, copies, average = 0 }]) => {
    const cycle = plan.cycleTime * copies, work = loads.reduce((sum, { load }) => sum + load, 0) / copies;
    const limits = [
      ...loads.map(({ end, model }) => [end, cycle * (1 + (line.overrun ?? 0) / 100), loads.length > 1 ? ` on ${model}` : ""]),
      [average, cycle, " on average"],
    ];
    return limits.map(([time, allowed, where]) => ({ key, work, time, allowed, where, share: Math.round((1e9 * time) / allowed) }));
  });
  const { key, time, allowed, where } = used.reduce((most, each) => ((each.share - most.share || each.work - most.work) > 0 ? each : most));
  const label = stationLabel(line, stationOf(key)), operator = `${label}${/\d$/.test(label) ? "" : " "}${letterOf(key)}`.trim();
  return { name: "Bottleneck", format: () => `Station ${operator}`, remark: `needs ${rounded(time)} of ${withUnit(line, rounded(allowed))}${where}` };
}

export function figuresOf(line, plan) {
  const figure = (name, number, format, remark = "") => ({ name, number, format, remark });
  return [
    figure("Stations", stationCount(plan), String),
    figure("Operators", plan.operatorCount, String),
    figure("Cycle time", plan.cycleTime, (time) => withUnit(line, `${Number(time.toFixed(6))}`)),
    figure("Line efficiency", plan.lineEfficiency, percent, "of the operators' time is work"),
    bottleneck(line, plan),
    figure("Smoothness", plan.smoothness, (index) => index.toFixed(2), "lower is more even"),
  ];
}
