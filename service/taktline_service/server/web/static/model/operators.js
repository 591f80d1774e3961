// A plan as the planner edits it: each operator's task ids in order.
//
// An operator has a station, a side and a number on that side. Their key is such as "3L", "3L.2" for the second on that
// side, or "3" on a one-sided line. Only this module knows which operators a station has, and how a key is made.
// On a U, "3" has the tasks of the way in and "3:out" those of the way out. A joint task is listed for each of its operators.

import { factsOf, stationLabel } from "./lines.js";
import { crewSize } from "./terms/crews.js";
import { isU } from "./terms/u_line.js";
import { sum } from "./words.js";

/** @type {{side: Side, letter: string, word: string}[]} */
const SIDES = [
  { side: "SIDE_LEFT", letter: "L", word: "left" },
  { side: "SIDE_RIGHT", letter: "R", word: "right" },
];
const OUT = ":out";
/** @type {WeakMap<Operators, Map<string, string>>} */
const placeMaps = new WeakMap();

/** @type {WeakMap<Line, number>} */
const crews = new WeakMap();
/** @type {(line: Line) => number} */
const crewOf = (line) => crews.get(line) ?? crews.set(line, crewSize(line)).get(line);

/** @type {(side?: Side) => string} */
export const sideLetter = (side) => SIDES.find((each) => each.side === side)?.letter ?? "";
/** @type {(side?: Side) => string} */
export const sideWord = (side) => SIDES.find((each) => each.side === side)?.word ?? "";
export const SIDE_CHOICES = [["", "either"], ...SIDES.map(({ side, word }) => [side, word])];

/** @type {(row: Row) => string} */
export const keyOf = ({ station, side, operator = 1, leg }) =>
  `${station}${sideLetter(side)}${operator > 1 ? `.${operator}` : ""}${leg === "LEG_OUT" ? OUT : ""}`;

/** The same for both legs of a U. @type {(key: string) => string} */
export const operatorKey = (key) => key.replace(OUT, "");

/** All of that operator's keys: on a U, both legs. @type {(line: Line, key: string) => string[]} */
export const legsOf = (line, key) => (isU(line) ? [operatorKey(key), operatorKey(key) + OUT] : [key]);

/** @type {(key: string) => boolean} */
const isOut = (key) => key.endsWith(OUT);

/** The key of the first operator on that side. @type {(key: string) => string} */
export const sideKey = (key) => keyOf({ ...placeOf(key), operator: 1 });

/** @type {(key: string) => number} */
export const stationOf = (key) => Number.parseInt(key, 10);

/** As messages have it: the first operator's number is unset. @type {(key: string) => Place} */
export function placeOf(key) {
  const [, station, letter, number] = operatorKey(key).match(/^(\d+)(\D?)(?:\.(\d+))?$/);
  return {
    station: Number(station),
    side: SIDES.find((each) => each.letter === letter)?.side,
    operator: Number(number) || undefined,
  };
}

/** What tells the operators of one station apart, such as "L" or "L2". @type {(key: string, line?: Line) => string} */
export const markOf = (key, line) => legWord(line, key) || key.replace(/^\d+/, "").replace(".", "");

/** @type {(line: Line, key: string) => string} */
export const legWord = (line, key) => (isOut(key) ? "out" : isU(line) ? "in" : "");

/** @type {(line: Line, key: string) => string} */
export function nameOf(line, key) {
  const { station, side, operator } = placeOf(key);
  const leg = legWord(line, key);
  return [
    `station ${stationLabel(line, station)} ${sideWord(side)}`.trim(),
    operator && `operator ${operator}`,
    leg && `way ${leg}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * Each side has a first operator, and as many more as the plan has there. A crew with room has an idle one too.
 * @type {(line: Line, operators: Operators, station: number) => string[]}
 */
export function keysAt(line, operators, station) {
  return (line.twoSided ? SIDES.map(({ side }) => side) : [undefined]).flatMap((side) => {
    const keys = [keyOf({ station, side })];
    while (keyOf({ station, side, operator: keys.length + 1 }) in operators)
      keys.push(keyOf({ station, side, operator: keys.length + 1 }));
    if (operators[keys.at(-1)]?.length && keys.length < crewOf(line))
      keys.push(keyOf({ station, side, operator: keys.length + 1 }));
    return keys.flatMap((key) => (isU(line) || operators[key + OUT]?.length ? [key, key + OUT] : [key]));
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
 * Where the way out has tasks, it takes all the time that does not lead up to a task of the way in.
 * @type {(key: string, schedule: Schedule) => [string, Schedule][]}
 */
function byLeg(key, schedule) {
  const out = schedule.tasks.filter(({ leg }) => leg === "LEG_OUT");
  if (!out.length) return [[key, schedule]];
  const tasks = schedule.tasks.filter((task) => !out.includes(task));
  const loads = schedule.loads.map(({ model }) => {
    const timings = tasks.flatMap((task) => task.timings.filter((each) => each.model === model));
    return { model, end: Math.max(0, ...timings.map(({ finish }) => finish)) };
  });
  return [
    [key, { ...schedule, tasks, loads }],
    [key + OUT, { ...schedule, tasks: out, from: loads.map(({ end }) => end) }],
  ];
}

/**
 * Each operator's schedule by key, with the station's copies.
 * @type {(plan?: Plan) => Map<string, Schedule>}
 */
export const schedulesOf = (plan) =>
  new Map(
    (plan?.stations ?? []).flatMap(({ number, sides, copies }) =>
      sides.map((side) => [keyOf({ ...side, station: number }), { ...side, copies: copies || 1 }]),
    ),
  );

/** The same, with each leg of a U under its own key. @type {(plan?: Plan) => Map<string, Schedule>} */
export const legSchedulesOf = (plan) => new Map([...schedulesOf(plan)].flatMap(([key, each]) => byLeg(key, each)));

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
      for (const { task, leg } of planned.filter((each) => tasks.has(each.task))) {
        const key = keyOf({ station, side, operator: last, leg });
        operators[key] ??= [];
        operators[key].push(task);
      }
    }
  }
  return operators;
}

/** @type {(plan: Plan) => number} */
export const stationCount = (plan) => sum(plan.stations.map(({ copies }) => copies || 1));

/** Each task's operator, or a joint task's first. @type {(operators: Operators) => Map<string, string>} */
export function placesOf(operators) {
  if (!placeMaps.has(operators)) {
    const places = new Map();
    for (const [key, tasks] of Object.entries(operators))
      for (const task of tasks) if (!places.has(task) || byNumber(key, places.get(task)) < 0) places.set(task, key);
    placeMaps.set(operators, places);
  }
  return placeMaps.get(operators);
}

/** @type {(one: string, other: string) => number} */
const byNumber = (one, other) => (placeOf(one).operator ?? 1) - (placeOf(other).operator ?? 1);

/** All who do a task. @type {(operators: Operators, task: string) => string[]} */
export const teamOf = (operators, task) =>
  Object.keys(operators)
    .filter((key) => operators[key].includes(task))
    .sort(byNumber);

/** @type {(operators: Operators, key: string, task: string) => string[]} */
export const othersAt = (operators, key, task) => (operators[key] ?? []).filter((each) => each !== task);

/**
 * The place in a partner's order that is nearest to `wanted`, and agrees with `index` in `order` on the tasks that both have.
 * @type {(tasks: string[], order: string[], index: number, wanted: number) => number}
 */
function agreeing(tasks, order, index, wanted) {
  const earliest = tasks.findLastIndex((task) => order.slice(0, index).includes(task)) + 1;
  const latest = tasks.findIndex((task) => order.slice(index).includes(task));
  return Math.max(earliest, Math.min(wanted, latest < 0 ? tasks.length : latest));
}

/**
 * `index` counts the operator's other tasks that come first. A task for `size` operators keeps its partners on its own
 * side, and elsewhere takes the first ones.
 * @type {(operators: Operators, task: string, key: string, index: number, size?: number) => Operators}
 */
export function withTaskAt(operators, task, key, index, size = 1) {
  const team = teamOf(operators, task);
  if (team.includes(key) && operators[key].indexOf(task) === index) return operators;
  const staying = team.slice(team.includes(key) ? 0 : 1).filter((each) => sideKey(each) === sideKey(key));
  const first = Array.from({ length: size }, (_, at) => keyOf({ ...placeOf(key), operator: at + 1 }));
  const order = othersAt(operators, key, task);
  const next = { ...operators };
  for (const each of team) next[each] = othersAt(operators, each, task);
  for (const each of [...new Set([key, ...staying, ...first])].slice(0, size)) {
    const tasks = next[each] ?? [];
    const wanted = staying.includes(each) ? operators[each].indexOf(task) : index;
    const at = each === key ? index : agreeing(tasks, order, index, wanted);
    next[each] = tasks.toSpliced(at, 0, task);
  }
  return next;
}

/**
 * An operator's way out is numbered on from their way in, so the order holds on a line that is no longer a U.
 * @type {(line: Line, operators: Operators, cycleTime?: number, staff?: Staff) => Assignment}
 */
export function assignmentOf(line, operators, cycleTime, staff) {
  /** @type {Map<string, Assignment["placements"][number]>} */
  const placements = new Map();
  // A stored plan may have a task at two stations, which is for the server to name.
  /** @type {Assignment["placements"]} */
  const repeated = [];
  for (const key of Object.keys(operators)) {
    const place = placeOf(key);
    const people = staff?.[operatorKey(key)];
    const leg = isU(line) ? (isOut(key) ? "LEG_OUT" : "LEG_IN") : undefined;
    const before = isOut(key) ? (operators[operatorKey(key)]?.length ?? 0) : 0;
    for (const [index, task] of operators[key].entries()) {
      const position = before + index + 1;
      const first = placements.get(task);
      if (!first) placements.set(task, { task, ...place, position, people, leg });
      else if (sideKey(keyOf(first)) === sideKey(key))
        first.jointPlacements = [...(first.jointPlacements ?? []), { operator: place.operator ?? 1, position, people }];
      else repeated.push({ task, ...place, position, people, leg });
    }
  }
  return { cycleTime, placements: [...placements.values(), ...repeated] };
}

/** Who does what, without times. @type {(operators: Operators) => Plan} */
export const outlineOf = (operators) => ({
  stations: Object.entries(operators).map(([key, tasks]) => {
    const { station, ...operator } = placeOf(key);
    return { number: station, sides: [{ ...operator, tasks: tasks.map((task) => ({ task })) }] };
  }),
});
