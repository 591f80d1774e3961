// What the planner wants a search to keep. The server turns it into rules, which never come back into a draft.

import { stationLabel, taskTitle } from "./lines.js";
import { keyOf, keysAt, nameOf, operatorKey, placeOf, placesOf, sideLetter, stationOf } from "./operators.js";

/** @type {Locks} */
export const NO_LOCKS = { tasks: [], operators: [] };

/** @type {(locks: Locks) => boolean} */
export const hasLocks = ({ tasks, operators }) => tasks.length + operators.length > 0;

/** @type {(locks: Locks, others: Locks) => boolean} */
export const includes = (locks, others) =>
  others.tasks.every((task) => locks.tasks.includes(task)) &&
  others.operators.every((key) => locks.operators.includes(key));

/** @type {(locks: Locks, others: Locks) => Locks} */
export const without = (locks, others) => ({
  tasks: locks.tasks.filter((task) => !others.tasks.includes(task)),
  operators: locks.operators.filter((key) => !others.operators.includes(key)),
});

/** Locks them all, or frees them if all are locked. @type {(locks: Locks, others: Locks) => Locks} */
export function toggled(locks, others) {
  const rest = without(locks, others);
  return includes(locks, others)
    ? rest
    : { tasks: [...rest.tasks, ...others.tasks], operators: [...rest.operators, ...others.operators] };
}

/** @type {(draft: Pick<Draft, "locks" | "operators">) => Set<string>} */
export const lockedTasks = ({ locks, operators }) =>
  new Set([...locks.tasks, ...locks.operators.flatMap((key) => operators[key] ?? [])]);

/**
 * The locks that hold any of these tasks, and those of their whole stations.
 * @type {(draft: Draft, tasks: string[]) => Locks}
 */
export function locksOn({ locks, operators }, tasks) {
  const keys = tasks.map((task) => placesOf(operators).get(task)).filter((key) => locks.operators.includes(key));
  return {
    tasks: locks.tasks.filter((task) => tasks.includes(task)),
    operators: locks.operators.filter((key) => keys.some((each) => stationOf(each) === stationOf(key))),
  };
}

/**
 * As the planner set them: a whole station is one.
 * @type {(line: Line, operators: Operators, locks: Locks) => {name: string, locks: Locks}[]}
 */
export function namedLocks(line, operators, locks) {
  const stations = [...new Set(locks.operators.map(stationOf))].sort((one, other) => one - other);
  const places = stations.flatMap((station) => {
    const all = keysAt(line, operators, station);
    const locked = locks.operators.filter((key) => stationOf(key) === station);
    if (all.every((key) => locked.includes(key)))
      return [{ name: `station ${stationLabel(line, station)}`, locks: { ...NO_LOCKS, operators: locked } }];
    return locked.map((key) => ({ name: nameOf(line, key), locks: { ...NO_LOCKS, operators: [key] } }));
  });
  return [
    ...places,
    ...locks.tasks.map((task) => ({ name: `task ${taskTitle(line, task)}`, locks: { ...NO_LOCKS, tasks: [task] } })),
  ];
}

/** @type {(locks: Locks) => LockMessage[]} */
export const lockMessages = (locks) => [
  ...locks.tasks.map((task) => ({ task })),
  ...[...new Set(locks.operators.map(operatorKey))].map(placeOf),
];

/** @type {(line: Line, operators: Operators, messages: LockMessage[]) => Locks} */
export const locksIn = (line, operators, messages) => ({
  tasks: messages.filter((lock) => !lock.station).map((lock) => lock.task),
  operators: [
    ...new Set(
      messages
        .filter((lock) => lock.station)
        .flatMap((lock) =>
          sideLetter(lock.side) || lock.operator ? [keyOf(lock)] : keysAt(line, operators, lock.station),
        ),
    ),
  ],
});
