// A plan as the planner edits it: each operator's task ids in order.
//
// An operator has a station, a side and a number on that side. Their key is such as "3L", "3L.2" for the second on that
// side, or "3" on a one-sided line. Only this module knows which operators a station has, and how a key is made.

import { factsOf, stationLabel } from "./lines.js";
import { sum } from "./words.js";

/** @type {{side: Side, letter: string, word: string}[]} */
const SIDES = [
  { side: "SIDE_LEFT", letter: "L", word: "left" },
  { side: "SIDE_RIGHT", letter: "R", word: "right" },
];
/** @type {WeakMap<Operators, Map<string, string>>} */
const placeMaps = new WeakMap();

/** @type {(side?: Side) => string} */
export const sideLetter = (side) => SIDES.find((each) => each.side === side)?.letter ?? "";
/** @type {(side?: Side) => string} */
export const sideWord = (side) => SIDES.find((each) => each.side === side)?.word ?? "";
export const SIDE_CHOICES = [["", "either"], ...SIDES.map(({ side, word }) => [side, word])];

/** @type {(place: Place) => string} */
export const keyOf = ({ station, side, operator = 1 }) =>
  `${station}${sideLetter(side)}${operator > 1 ? `.${operator}` : ""}`;

/** @type {(key: string) => number} */
export const stationOf = (key) => Number.parseInt(key, 10);

/** As messages have it: the first operator's number is unset. @type {(key: string) => Place} */
export function placeOf(key) {
  const [, station, letter, number] = key.match(/^(\d+)(\D?)(?:\.(\d+))?$/);
  return {
    station: Number(station),
    side: SIDES.find((each) => each.letter === letter)?.side,
    operator: Number(number) || undefined,
  };
}

/** What tells the operators of one station apart, such as "L" or "L2". @type {(key: string) => string} */
export const markOf = (key) => key.replace(/^\d+/, "").replace(".", "");

/** @type {(line: Line, key: string) => string} */
export function nameOf(line, key) {
  const { station, side, operator } = placeOf(key);
  return `station ${stationLabel(line, station)} ${sideWord(side)}`.trim() + (operator ? `, operator ${operator}` : "");
}

/**
 * Each side has a first operator, and as many more as the plan has there.
 * @type {(line: Line, operators: Operators, station: number) => string[]}
 */
export function keysAt(line, operators, station) {
  return (line.twoSided ? SIDES.map(({ side }) => side) : [undefined]).flatMap((side) => {
    const keys = [keyOf({ station, side })];
    while (keyOf({ station, side, operator: keys.length + 1 }) in operators)
      keys.push(keyOf({ station, side, operator: keys.length + 1 }));
    return keys;
  });
}

/** @type {(operators: Operators) => number} */
export const lastStation = (operators) =>
  Object.entries(operators).reduce((last, [key, tasks]) => (tasks.length ? Math.max(last, stationOf(key)) : last), 0);

/**
 * The stations up to the last, each as its number and its operators. A run of three or more empty ones is given by its
 * first, `until` the last.
 * @type {(line: Line, operators: Operators) => {number: number, until: number, keys: string[]}[]}
 */
export function stationsOf(line, operators) {
  const staffed = [...new Set([...placesOf(operators).values()].map(stationOf))].sort((one, other) => one - other);
  const station = (/** @type {number} */ number, until = number) => ({
    number,
    until,
    keys: keysAt(line, operators, number),
  });
  return staffed.flatMap((number, index) => {
    const first = (staffed[index - 1] ?? 0) + 1;
    const empty =
      number - first > 2
        ? [station(first, number - 1)]
        : Array.from({ length: number - first }, (_, at) => station(first + at));
    return [...empty, station(number)];
  });
}

/**
 * Each operator's schedule by key, with the station's copies.
 * @type {(plan?: Plan) => Map<string, StationSide & {copies: number}>}
 */
export const schedulesOf = (plan) =>
  new Map(
    (plan?.stations ?? []).flatMap(({ number, sides, copies }) =>
      sides.map((side) => [keyOf({ ...side, station: number }), { ...side, copies: copies || 1 }]),
    ),
  );

/**
 * A stored scenario's plan is as its caller gave it: with tasks that the line lacks, perhaps, or without sides.
 * @type {(line: Line, plan?: Plan) => Operators}
 */
export function operatorsOf(line, plan) {
  const { tasks } = factsOf(line);
  /** @type {Operators} */
  const operators = {};
  for (const { number: station, sides } of plan?.stations ?? []) {
    for (const { side: given, operator: last = 1, tasks: planned } of sides) {
      const side = line.twoSided ? (sideLetter(given) ? given : SIDES[0].side) : undefined;
      for (let operator = 1; operator <= last; operator++) operators[keyOf({ station, side, operator })] ??= [];
      operators[keyOf({ station, side, operator: last })].push(
        ...planned.map(({ task }) => task).filter((task) => tasks.has(task)),
      );
    }
  }
  return operators;
}

/** @type {(plan: Plan) => number} */
export const stationCount = (plan) => sum(plan.stations.map(({ copies }) => copies || 1));

/** Each task's operator. @type {(operators: Operators) => Map<string, string>} */
export function placesOf(operators) {
  if (!placeMaps.has(operators)) {
    placeMaps.set(
      operators,
      new Map(Object.entries(operators).flatMap(([key, tasks]) => tasks.map((task) => [task, key]))),
    );
  }
  return placeMaps.get(operators);
}

/** @type {(operators: Operators, key: string, task: string) => string[]} */
export const othersAt = (operators, key, task) => (operators[key] ?? []).filter((each) => each !== task);

/**
 * `index` counts the operator's other tasks that come first.
 * @type {(operators: Operators, task: string, key: string, index: number) => Operators}
 */
export function withTaskAt(operators, task, key, index) {
  const from = placesOf(operators).get(task);
  if (from === key && operators[key].indexOf(task) === index) return operators;
  const without = from ? { [from]: othersAt(operators, from, task) } : {};
  return { ...operators, ...without, [key]: othersAt(operators, key, task).toSpliced(index, 0, task) };
}

/** @type {(operators: Operators, cycleTime?: number, staff?: Staff) => Assignment} */
export const assignmentOf = (operators, cycleTime, staff) => ({
  cycleTime,
  placements: Object.entries(operators).flatMap(([key, tasks]) => {
    const place = placeOf(key);
    return tasks.map((task, index) => ({ task, ...place, position: index + 1, people: staff?.[key] }));
  }),
});

/** Who does what, without times. @type {(operators: Operators) => Plan} */
export const outlineOf = (operators) => ({
  stations: Object.entries(operators).map(([key, tasks]) => {
    const { station, ...operator } = placeOf(key);
    return { number: station, sides: [{ ...operator, tasks: tasks.map((task) => ({ task })) }] };
  }),
});
