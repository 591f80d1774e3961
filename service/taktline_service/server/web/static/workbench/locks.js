// Locks, and the rules that make a search keep them. They stay apart from the line's own rules everywhere else.

import { keyOf, keysAt, lastStation, placeOf, placesOf, stationOf } from "./operators.js";

export const NO_LOCKS = { tasks: [], operators: [] };
const LABEL = "first-lock-rule";
const LIMIT = "room at locked operators";

export const hasLocks = ({ tasks, operators }) => tasks.length + operators.length > 0;

export const lockedTasks = ({ locks, operators }) =>
  new Set([...locks.tasks, ...locks.operators.flatMap((key) => operators[key] ?? [])]);

// Locks them all, or frees them if all are locked.
export function toggled(locks, kind, names) {
  const others = locks[kind].filter((name) => !names.includes(name));
  return { ...locks, [kind]: names.every((name) => locks[kind].includes(name)) ? others : [...others, ...names] };
}

// A pin keeps each locked task. One limit keeps new tasks from all locked operators: a task of theirs uses the whole of it,
// and every free task a little. The job's label says where these rules begin.
export function lockedLine(draft) {
  const { line, operators, locks } = draft;
  if (!hasLocks(locks)) return { line, labels: {} };
  const places = placesOf(operators), locked = lockedTasks(draft), amount = line.tasks.length;
  const firsts = new Set(locks.operators.flatMap((key) => operators[key]?.slice(0, 1) ?? []));
  const empty = locks.operators.filter((key) => !operators[key]?.length && stationOf(key) <= lastStation(operators));
  const rules = [
    ...line.rules,
    ...[...locked].filter((task) => places.has(task)).map((task) => ({ pin: { task, ...placeOf(places.get(task)) } })),
    ...empty.map((key) => ({ closedSide: placeOf(key) })),
    ...(firsts.size ? [{ limit: { name: LIMIT, amount } }] : []),
  ];
  const use = ({ id }) => (firsts.has(id) ? amount : Number(!locked.has(id)));
  const tasks = firsts.size ? line.tasks.map((task) => ({ ...task, uses: { ...task.uses, [LIMIT]: use(task) } })) : line.tasks;
  return { line: { ...line, tasks, rules }, labels: { [LABEL]: `${line.rules.length}` } };
}

// The reverse of `lockedLine`.
export function unlockedLine(line, labels) {
  if (!/^\d+$/.test(labels?.[LABEL])) return { line, locks: NO_LOCKS };
  const added = line.rules.slice(Number(labels[LABEL])), keyIn = ({ station, side }) => keyOf(station, side);
  const pins = new Map(added.filter((rule) => rule.pin).map(({ pin }) => [pin.task, keyIn(pin)]));
  const operators = [
    ...line.tasks.filter((task) => pins.has(task.id) && task.uses?.[LIMIT]).map((task) => pins.get(task.id)),
    ...added.filter((rule) => rule.closedSide).map((rule) => keyIn(rule.closedSide)),
  ];
  const tasks = line.tasks.map(({ uses: { [LIMIT]: _, ...uses } = {}, ...task }) => ({ ...task, uses }));
  return {
    line: { ...line, tasks, rules: line.rules.slice(0, Number(labels[LABEL])) },
    locks: { tasks: [...pins.keys()].filter((task) => !operators.includes(pins.get(task))), operators },
  };
}

// As a scenario's `Lock` messages, and back.
export const lockMessages = (locks) => [...locks.tasks.map((task) => ({ task })), ...locks.operators.map(placeOf)];

export const locksIn = (line, messages) => ({
  tasks: messages.filter((lock) => !lock.station).map((lock) => lock.task),
  operators: [...new Set(messages.filter((lock) => lock.station).flatMap(({ station, side }) =>
    (side === "SIDE_UNSPECIFIED" ? keysAt(line, station) : [keyOf(station, side)])))],
});
