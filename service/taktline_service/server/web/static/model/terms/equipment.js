// Fixed equipment: tasks that may be only at some stations, and tools that stand at some and may be out of service.

import { TEXT } from "../kinds.js";
import { stationLabel } from "../lines.js";
import { placesOf, stationOf } from "../operators.js";
import { requiredInput, stationsInput, taskInput, withRule } from "../rules.js";

/** @typedef {Rule["fixedTool"]} FixedTool */

/** @type {(line: Line, stations: number[]) => string} */
const inWords = (line, stations) =>
  `station${stations.length === 1 ? "" : "s"} ${stations.map((each) => stationLabel(line, each)).join(", ")}`;

/** As in a file, letter case does not count. @type {(one: string | undefined, other: string) => boolean} */
const isSame = (one, other) => one?.toLowerCase() === other.toLowerCase();

/** @type {(task: Task, name: string) => boolean} */
const needs = (task, name) => (task.needs ?? []).some((tool) => isSame(tool, name));

/** The server compares names exactly, so the tasks get one spelling. @type {(line: Line, tool: FixedTool) => Line} */
export function withFixedTool(line, tool) {
  const name = line.rules.find((rule) => isSame(rule.tool?.name, tool.name))?.tool.name ?? tool.name;
  const tasks = line.tasks.map((task) =>
    needs(task, name) ? { ...task, needs: task.needs.map((each) => (isSame(each, name) ? name : each)) } : task,
  );
  return withRule({ ...line, tasks }, { fixedTool: { ...tool, name } }, (rule) => isSame(rule.fixedTool?.name, name));
}

/**
 * Each tool that tasks need. Without a rule, it stands where the plan uses it.
 * @type {(line: Line, operators: Operators) => FixedTool[]}
 */
export function toolsOf(line, operators) {
  const places = placesOf(operators);
  const spellings = [...new Set(line.tasks.flatMap((task) => task.needs ?? []))];
  const names = spellings.filter((name) => spellings.find((first) => isSame(first, name)) === name).sort();
  return names.map((name) => {
    const users = line.tasks.filter((task) => needs(task, name) && places.has(task.id));
    const used = [...new Set(users.map(({ id }) => stationOf(places.get(id))))].sort((one, other) => one - other);
    const given = line.rules.find((rule) => isSame(rule.fixedTool?.name, name))?.fixedTool;
    return { name, stations: given?.stations?.length ? given.stations : used, down: given?.down ?? [] };
  });
}

/** @type {Term} */
export default {
  rules: {
    allowedStations: ({ task, stations = [] }, line) => `Task ${task} is allowed only at ${inWords(line, stations)}`,
    fixedTool({ name, stations = [], down = [] }, line) {
      const stands = stations.length ? `stands at ${inWords(line, stations)}` : "stands where the plan uses it";
      return `${name} ${stands}${down.length ? `, and is out of service at ${inWords(line, down)}` : ""}`;
    },
  },
  forms: [
    {
      id: "allowedStations",
      label: "allowed stations",
      inputs: [taskInput("task", "Task"), stationsInput("stations", "Stations")],
      apply: (line, allowedStations) =>
        withRule(line, { allowedStations }, (rule) => rule.allowedStations?.task === allowedStations.task),
    },
    {
      id: "fixedTool",
      label: "a tool's stations",
      inputs: [requiredInput("name", "Tool", TEXT), stationsInput("stations", "Stations")],
      apply(line, fixedTool) {
        if (!line.tasks.some((task) => needs(task, fixedTool.name)))
          throw new Error(`No task needs the tool “${fixedTool.name}”.`);
        return withFixedTool(line, fixedTool);
      },
    },
  ],
  roles: { allowed_stations: "allowed stations" },
  flags: { "tool-at": { name: "the tool's stations" } },
};
