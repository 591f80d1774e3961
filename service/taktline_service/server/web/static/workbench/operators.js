// A plan as the planner edits it: each operator's task ids in order, under a key such as "3L", or "3" on a one-sided line.

import { factsOf, stationLabel } from "./lines.js";

const LETTERS = { SIDE_LEFT: "L", SIDE_RIGHT: "R" };
const SIDES = { L: "SIDE_LEFT", R: "SIDE_RIGHT" };
const WORDS = { L: " left", R: " right" };
const placeMaps = new WeakMap();

export const keyOf = (station, side) => `${station}${LETTERS[side] ?? ""}`;
export const stationOf = (key) => parseInt(key);
export const letterOf = (key) => key.replace(/\d+/, "");
export const placeOf = (key) => ({ station: stationOf(key), side: SIDES[letterOf(key)] });
export const nameOf = (line, key) => `station ${stationLabel(line, stationOf(key))}${WORDS[letterOf(key)] ?? ""}`;
export const keysAt = (line, station) => (line.twoSided ? [`${station}L`, `${station}R`] : [`${station}`]);
export const keysUpTo = (line, stations) => Array.from({ length: stations }, (_, index) => keysAt(line, index + 1)).flat();

export const lastStation = (operators) =>
  Object.entries(operators).reduce((last, [key, tasks]) => (tasks.length ? Math.max(last, stationOf(key)) : last), 0);

// The plan's `StationSide` messages by key, each with its station's copies.
export const sidesOf = (plan) => new Map((plan?.stations ?? []).flatMap(({ number, sides, copies }) =>
  sides.map((side) => [keyOf(number, side.side), { ...side, copies: copies || 1 }])));

// A stored scenario's plan is as its caller gave it: with tasks that the line lacks, perhaps, or without sides.
export function operatorsOf(line, plan) {
  const { tasks } = factsOf(line), operators = {};
  for (const { number, sides } of plan?.stations ?? []) {
    for (const { side, tasks: planned } of sides) {
      const key = line.twoSided ? `${number}${LETTERS[side] ?? "L"}` : `${number}`;
      (operators[key] ??= []).push(...planned.map(({ task }) => task).filter((task) => tasks.has(task)));
    }
  }
  return operators;
}

export const stationCount = (plan) => plan.stations.reduce((sum, { copies }) => sum + (copies || 1), 0);

// Each task's operator.
export function placesOf(operators) {
  if (!placeMaps.has(operators)) {
    placeMaps.set(operators, new Map(Object.entries(operators).flatMap(([key, tasks]) => tasks.map((task) => [task, key]))));
  }
  return placeMaps.get(operators);
}

export const othersAt = (operators, key, task) => (operators[key] ?? []).filter((each) => each !== task);

// `index` counts the operator's other tasks that come first.
export function withTaskAt(operators, task, key, index) {
  const from = placesOf(operators).get(task);
  if (from === key && operators[key].indexOf(task) === index) return operators;
  const without = from ? { [from]: othersAt(operators, from, task) } : {};
  return { ...operators, ...without, [key]: othersAt(operators, key, task).toSpliced(index, 0, task) };
}

export const assignmentOf = (operators, cycleTime) => ({
  cycleTime,
  placements: Object.entries(operators).flatMap(([key, tasks]) =>
    tasks.map((task, index) => ({ task, ...placeOf(key), position: index + 1 }))),
});
