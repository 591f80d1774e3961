// The workbench by keyboard: the arrows go from task to task, or carry the task in hand.

import { NO_LOCKS } from "../model/locks.js";
import { choose, redo, toggleLocks, undo } from "../store/editing.js";
import { state } from "../store/store.js";
import { chart, focusedTask } from "./live.js";
import { aim, held, home, letGo, pickUp, putDown } from "./moving.js";

/** Across and up. @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

addEventListener("focusin", () => held && focusedTask() !== held.task && letGo());

/** @type {(task: string, across: number, up: number) => void} */
function carry(task, across, up) {
  const keys = [...chart.columns.keys()];
  const { key, index } = held.target ?? home(task);
  const next = keys[keys.indexOf(key) + across] ?? key;
  aim(next, index + up, next !== key);
  chart.columns.get(next).scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @type {(task: string, across: number, up: number) => void} */
function goFrom(task, across, up) {
  const rows = [...chart.columns.keys()].map((key) => state.draft.operators[key] ?? []);
  const all = [...rows, [...chart.unplaced.children].map((part) => /** @type {Part} */ (part).task)].filter(
    (row) => row.length,
  );
  const at = all.findIndex((row) => row.includes(task));
  const row = all[at + across] ?? all[at];
  choose(row[Math.max(0, Math.min(row.length - 1, all[at].indexOf(task) + up))], { focus: true });
}

/** Whether the key means something there. @type {(task: string, key: string) => boolean} */
function onTask(task, key) {
  if (ARROWS[key]) (held ? carry : goFrom)(task, ...ARROWS[key]);
  else if (key.toLowerCase() === "l") toggleLocks({ ...NO_LOCKS, tasks: [task] });
  else if (key !== " " && key !== "Enter") return false;
  else if (held) putDown();
  else if (pickUp(task, true)) aim(home(task).key, home(task).index);
  if (!held && !ARROWS[key]) choose(task, { focus: true });
  return true;
}

/** @param {KeyboardEvent} event */
export function onKey(event) {
  const target = /** @type {Part} */ (event.target);
  if (!state.draft || state.panel || state.signIn) return;
  const key = event.key?.toLowerCase();
  const isCommand = event.ctrlKey || event.metaKey;
  if (target.task !== undefined && !isCommand && !event.altKey && onTask(target.task, event.key))
    return event.preventDefault();
  if (key === "escape") return held ? letGo("The task stays.") : choose(null);
  // A field has an undo of its own while it is typed in.
  if (
    target.matches("input:not([type=checkbox], [type=radio]), textarea") &&
    (!isCommand || state.typing || target.type === "search")
  )
    return;
  if (key === "/") document.getElementById("search").focus();
  else if (isCommand && (key === "z" || key === "y")) (key === "y" || event.shiftKey ? redo : undo)();
  else return;
  event.preventDefault();
}
