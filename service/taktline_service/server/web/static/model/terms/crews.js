// Several operators on one side of a station, some of whom may do a task together.

import { number, property } from "../kinds.js";

/** @type {(line: Line) => number} */
export const crewSize = ({ crew, tasks }) =>
  crew || tasks.reduce((most, task) => Math.max(most, task.operators ?? 1), 1);

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "crew",
      label: "Operators on a side, at most",
      kind: number({ min: 1, max: 32, whole: true }),
      placeholder: (line) => `${crewSize({ ...line, crew: 0 })}`,
      readOption: "crew",
      ...property("crew", 0),
    },
  ],
  isHinted: (line) => crewSize(line) > 1,
  notes: ({ operators }) => [operators > 1 && `takes ${operators} operators`],
  roles: { operators: "operators needed" },
  flags: { crew: { name: "the crew size", control: "crew" } },
};
