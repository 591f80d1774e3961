// The workbench by keyboard: the arrows go from task to task, or carry the task in hand.

import { byId } from "../dom.js";
import { draft, redo, undo } from "./draft.js";
import { aim, held, home, letGo, pickUp, putDown } from "./moving.js";
import { chart, choose, toggleLock } from "./view.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

chart.holder.addEventListener("keydown", (event) => {
  const { key, target: { task } } = event;
  if (task === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
  if (ARROWS[key]) (held ? carry : goFrom)(task, ...ARROWS[key]);
  else if (key === " " || key === "Enter") held ? putDown() : pickUp(task, true) && aim(...home(task));
  else if (key.toLowerCase() === "l") toggleLock("tasks", [task]);
  else return;
  event.preventDefault();
  if (!held && !ARROWS[key]) choose(task, { focus: true, reveal: true });
});

addEventListener("focusin", ({ target }) => held && target.task !== held.task && letGo());

function carry(task, across, up) {
  const keys = [...chart.columns.keys()], [from, position] = home(task), { key = from, index = position } = held.target ?? {};
  const next = keys[keys.indexOf(key) + across] ?? key;
  aim(next, index + up, next !== key);
  chart.columns.get(next).scrollIntoView({ block: "nearest", inline: "nearest" });
}

function goFrom(task, across, up) {
  const rows = [...chart.columns.keys()].map((key) => draft.operators[key] ?? []);
  const all = [...rows, [...chart.unplaced.children].map((part) => part.task)].filter((row) => row.length);
  const at = all.findIndex((row) => row.includes(task)), row = all[at + across] ?? all[at];
  choose(row[Math.max(0, Math.min(row.length - 1, all[at].indexOf(task) + up))], { focus: true, reveal: true });
}

addEventListener("keydown", (event) => {
  if (!draft || event.target.closest("dialog")) return;
  const key = event.key?.toLowerCase();
  if (key === "escape") return held ? letGo("The task stays.") : choose(null);
  if (event.target.matches("input:not([type=checkbox]), textarea")) return;
  if (key === "/") byId("search").focus();
  else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) (key === "y" || event.shiftKey ? redo : undo)();
  else return;
  event.preventDefault();
});
