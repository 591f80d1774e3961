// Stations that are built several times.

import { number, property, TICK } from "../kinds.js";

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "parallel",
      label: "Parallel benches for long tasks",
      kind: TICK,
      readOption: "parallel",
      ...property("parallel", false),
    },
  ],
  taskFields: [
    {
      id: "benches",
      label: "Benches",
      kind: number({ min: 1, max: 100, whole: true }),
      placeholder: (line) => (line.parallel ? "Fewest" : "1"),
      ...property("benches", 0),
    },
  ],
  isHinted: (line) => line.parallel,
  flags: { parallel: { name: "parallel benches", control: "parallel" } },
};
