// Tools of which the plant has only so many.

import { LIST, property, STATION_COUNT, TEXT } from "../kinds.js";
import { requiredInput, withRule } from "../rules.js";
import { count } from "../words.js";

/** @type {(line: Line) => string[]} */
const names = ({ tasks, rules }) => [
  ...new Set([
    ...tasks.flatMap((task) => task.needs ?? []),
    ...rules.filter((rule) => rule.tool).map(({ tool }) => tool.name),
  ]),
];

/** @type {(line: Line, stations: number, name: string) => Line} */
const set = (line, stations, name) =>
  withRule(line, stations && { tool: { name, stations } }, (rule) => rule.tool?.name === name);

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "tool",
      names,
      label: (_, name) => `Most stations with ${name}`,
      kind: STATION_COUNT,
      placeholder: "Any",
      readOption: "tools",
      get: ({ rules }, name) => rules.find((rule) => rule.tool?.name === name)?.tool.stations,
      set,
    },
  ],
  taskFields: [{ id: "needs", label: "Tools (a, b)", kind: LIST, ...property("needs") }],
  isHinted: (line) => names(line).length,
  rules: { tool: ({ name, stations }) => `${name} is at ${count(stations, "station")} at most` },
  forms: [
    {
      id: "tool",
      label: "a scarce tool",
      inputs: [requiredInput("name", "Name", TEXT), requiredInput("stations", "Most stations", STATION_COUNT)],
      apply: (line, { name, stations }) => set(line, stations, name),
    },
  ],
  roles: { needs: "tools needed" },
  flags: { tool: { name: "a cap on a tool's stations", control: "tool-0", value: /NAME=STATIONS/ } },
};
