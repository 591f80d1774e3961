// The tasks' times and their unit.

import { choice, number } from "../kinds.js";
import { factsOf, labelWithUnit } from "../lines.js";

const UNITS = [
  ["", "not stated"],
  ["s", "seconds"],
  ["min", "minutes"],
  ["h", "hours"],
  ["ms", "milliseconds"],
  ["cmin", "centiminutes"],
  ["tmu", "TMU"],
];

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "time-unit",
      label: "Times' unit",
      kind: choice(...UNITS),
      get: (line) => line.timeUnit || undefined,
      // A unit that is given settles any guess at it.
      set: (line, timeUnit) => ({
        ...line,
        timeUnit,
        guesses: line.guesses?.filter((guess) => !guess.includes("--time-unit")),
      }),
    },
  ],
  flags: {
    "time-unit": {
      name: "the times' unit",
      control: "time-unit",
      value: /(?:s|min|h|ms|cmin|tmu)\b/,
      remedy: (unit) => ({
        label: `Take the times as ${UNITS.find(([each]) => each === unit)[1]}`,
        options: { time_unit: unit },
      }),
    },
  },
  taskFields: [
    {
      id: "task-time",
      names: (line) => factsOf(line).models.map((_, index) => `${index}`),
      label: (line, index) => labelWithUnit(line, line.models?.length > 1 ? line.models[Number(index)].name : "Time"),
      kind: number({ required: true }),
      get: (task, index) => task.times[Number(index)],
      set: (task, time, index) => ({ ...task, times: task.times.with(Number(index), time) }),
    },
  ],
};
