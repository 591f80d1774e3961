// The time between two particular tasks.

import { number } from "../kinds.js";
import { requiredInput, taskInput } from "../rules.js";

/** @type {(row: SetUps) => {to: string, time: number, back: number}[]} */
const pairsOf = ({ toTasks = [], times = [], returnTimes = [] }) =>
  toTasks.map((to, index) => ({ to, time: times[index] ?? 0, back: returnTimes[index] ?? 0 }));

/**
 * Without `times`, the set-up is removed.
 * @type {(line: Line, fromTask: string, to: string, times?: {time: number, back: number}) => Line}
 */
function withSetUp(line, fromTask, to, times) {
  const rows = line.setUps ?? [];
  const pairs = pairsOf(rows.find((each) => each.fromTask === fromTask) ?? {}).filter((pair) => pair.to !== to);
  if (times) pairs.push({ to, ...times });
  const row = {
    fromTask,
    toTasks: pairs.map((pair) => pair.to),
    times: pairs.map((pair) => pair.time),
    returnTimes: pairs.map((pair) => pair.back),
  };
  return { ...line, setUps: [...rows.filter((each) => each.fromTask !== fromTask), ...(pairs.length ? [row] : [])] };
}

/** @type {Term} */
export default {
  *entries(line) {
    for (const row of line.setUps ?? []) {
      for (const { to, time, back } of pairsOf(row)) {
        yield [
          `The set-up from task ${row.fromTask} to ${to} takes ${time}, and ${back} on the return`,
          () => withSetUp(line, row.fromTask, to),
        ];
      }
    }
  },
  forms: [
    {
      id: "setUp",
      label: "a set-up",
      inputs: [
        taskInput("fromTask", "From task"),
        taskInput("toTask", "To task"),
        requiredInput("time", "Time"),
        { name: "returnTime", label: "Return time", placeholder: "The same", kind: () => number() },
      ],
      apply: (line, { fromTask, toTask, time, returnTime }) =>
        withSetUp(line, fromTask, toTask, { time, back: returnTime ?? time }),
    },
  ],
  file: { id: "set-ups", option: "set_ups", part: "setUps", label: "Set-up times", noun: "set-ups" },
};
