// What the page looks up in a line. A line is never changed in place, so this is worked out once for each.

import { sum } from "./words.js";

/** @type {WeakMap<Line, ReturnType<typeof workOut>>} */
const known = new WeakMap();

/** @param {Line} line */
function workOut(line) {
  const models = line.models?.length ? line.models : [{ name: "default" }];
  const weights = models.map((model) => model.demandShare ?? 1);
  /** @type {Map<string, string[]>} */
  const successors = new Map(line.tasks.map((task) => [task.id, /** @type {string[]} */ ([])]));
  for (const task of line.tasks) for (const before of task.predecessors ?? []) successors.get(before)?.push(task.id);
  const pairs = (line.syncPairs ?? []).flatMap((pair) => [pair, { first: pair.second, second: pair.first }]);
  return {
    tasks: new Map(line.tasks.map((task) => [task.id, task])),
    models: models.map((model) => model.name),
    shares: weights.map((weight) => weight / (sum(weights) || 1)),
    successors,
    partners: new Map(pairs.map(({ first, second }) => [first, second])),
  };
}

/** @param {Line} line */
export function factsOf(line) {
  if (!known.has(line)) known.set(line, workOut(line));
  return known.get(line);
}

/** @type {(line: Line, text: string | number) => string} */
export const withUnit = (line, text) => (line.timeUnit ? `${text} ${line.timeUnit}` : `${text}`);

/** @type {(line: Line, label: string) => string} */
export const labelWithUnit = (line, label) => (line.timeUnit ? `${label} (${line.timeUnit})` : label);

/**
 * As `Line.station_names` says: past the last name, S3 is followed by S4 if it is the third, and OP40 by OP40+1.
 * @type {(line: Line, number: number) => string}
 */
export function stationLabel({ stationNames: names = [] }, number) {
  if (number <= names.length || !names.length) return names[number - 1] ?? `${number}`;
  const last = names.at(-1);
  const [, stem, digits] = last.match(/^(.*?)(\d*)$/);
  const [, base = last, steps = 0] = last.match(/^(.+)\+(\d{1,6})$/) ?? [];
  if (Number(digits) === names.length) return stem + `${number}`.padStart(digits.length, "0");
  return `${base}+${Number(steps) + number - names.length}`;
}

/** The line with the names that its stations have in a result's plan. @type {(line: Line, result?: Result) => Line} */
export const lineAfter = (line, result) =>
  result?.renumbering?.stationNames?.length ? { ...line, stationNames: result.renumbering.stationNames } : line;

/** @type {(line: Line, id: string) => string} */
export function taskTitle(line, id) {
  const name = factsOf(line).tasks.get(id)?.name;
  return name ? `${id} ${name}` : id;
}

/**
 * A request that names neither a cycle time nor stations means the line's own. The server adds the features rule
 * itself.
 * @type {(request: SolveRequest) => Settings["said"]}
 */
export function spelledOut({ line, options = {} }) {
  const { cycleTime, stations, ...rest } = line;
  const isAsked = options.cycleTime || options.takt || options.stations;
  return {
    line: { ...rest, tasks: line.tasks ?? [], rules: (line.rules ?? []).filter((rule) => !rule.features) },
    options: isAsked ? options : { ...options, cycleTime, stations },
  };
}

/** By id or name, with the very id first. @type {(line: Line, search: string) => string[]} */
export function tasksMatching(line, search) {
  const text = search.trim().toLowerCase();
  const found = text
    ? line.tasks.map(({ id }) => id).filter((id) => taskTitle(line, id).toLowerCase().includes(text))
    : [];
  return [...new Set([...found.filter((id) => id.toLowerCase() === text), ...found])];
}
