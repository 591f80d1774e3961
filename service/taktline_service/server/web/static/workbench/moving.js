// A task in hand, by pointer or by keyboard: where it may go, where it would land, and putting it down.

import { byId, element, pause } from "../dom.js";
import { draft, edit, isEditable, onDraft } from "./draft.js";
import { taskTitle } from "./lines.js";
import { lockedTasks } from "./locks.js";
import { nameOf, othersAt, placesOf, withTaskAt } from "./operators.js";
import { placesFor } from "./places.js";
import { evaluationOf } from "./verdict.js";
import { chart, say } from "./view.js";

const REST_MS = 80;
const marker = element("div", { className: "marker" });

// The `task`, the draft that it was taken `from`, its `places` once they are known, its `target`, and the
// plan that was checked `ahead`.
export let held = null;

export function pickUp(task, byKeys = false) {
  if (!isEditable()) return false;
  if (lockedTasks(draft).has(task)) {
    say(`Task ${task} is locked. Free it to move it.`);
    return false;
  }
  const mine = (held = { task, byKeys, from: draft, places: null, target: null });
  chart.markTasks("held", [task]);
  byId("hint").className = "moving";
  showPlaces();
  say(`Moving ${taskTitle(draft.line, task)}.`);
  placesFor(draft, task).then((places) => {
    if (held !== mine) return;
    held.places = places;
    showPlaces();
    if (held.target) aim(held.target.key, held.target.wanted, held.target.snap);
  }, () => {}); // The verdict on the drop says what is wrong.
  return true;
}

const kindAt = (key) => (draft.locks.operators.includes(key) ? "barred" : held.places?.get(key)?.kind);

function showPlaces() {
  const keys = held ? [...chart.columns.keys()] : [];
  for (const kind of ["fits", "overloads", "barred"]) chart.markOperators(kind, keys.filter((key) => kindAt(key) === kind));
  for (const key of keys) if (kindAt(key) === "fits") chart.columns.get(key).bar.style.setProperty("--fit", `${heightAt(key, held.places.get(key).index)}px`);
}

// Where a position is drawn in an operator's bar.
function heightAt(key, index) {
  const before = othersAt(draft.operators, key, held.task).slice(0, index).map((id) => chart.tasks.get(id));
  const below = before.findLast((part) => part.parentNode === chart.columns.get(key).bar);
  return below ? parseFloat(below.style.bottom) + parseFloat(below.style.height) : 0;
}

// With `snap`, the task takes the hinted position instead, once that is known. It does anyway where both are drawn alike.
export function aim(key, wanted, snap = false) {
  const column = chart.columns.get(key);
  chart.markOperators("aimed", [key]);
  if (!column) {
    held.target = null;
    return marker.remove();
  }
  const place = held.places?.get(key), kind = kindAt(key);
  let index = Math.max(0, Math.min(othersAt(draft.operators, key, held.task).length, wanted));
  if (place && (snap || (kind === "fits" && !held.byKeys && heightAt(key, index) === heightAt(key, place.index)))) index = place.index;
  held.target = { key, wanted, snap, index };
  checkAhead(held, key, index);
  marker.style.bottom = `${heightAt(key, index)}px`;
  column.bar.append(marker);
  const fit = kind === "fits" && (index === place.index ? "it fits" : `it is known to fit at position ${place.index + 1}`);
  const remark = draft.locks.operators.includes(key) ? "that is locked" : fit || place?.reason;
  say(`Task ${held.task} to ${nameOf(draft.line, key)}, position ${index + 1}${remark ? `: ${remark}` : ""}.`);
}

const isAt = (place, key, index) => place?.key === key && place.index === index;

// While the task rests over a place, its verdict is fetched, to be ready at the drop.
async function checkAhead(mine, key, index) {
  await pause(REST_MS);
  if (held !== mine || !isAt(mine.target, key, index) || isAt(mine.ahead, key, index) || mine.ahead?.check.call) return;
  const operators = withTaskAt(draft.operators, mine.task, key, index);
  if (operators === draft.operators) return;
  mine.ahead = { key, index, check: {} };
  await evaluationOf({ ...draft, operators, check: mine.ahead.check }).catch(() => {});
  if (held === mine && mine.target) checkAhead(mine, mine.target.key, mine.target.index);
}

// Where the task is now, or the start of the line if it is not placed.
export function home(task) {
  const key = placesOf(draft.operators).get(task);
  return key ? [key, draft.operators[key].indexOf(task)] : [chart.columns.keys().next().value, 0];
}

export function letGo(words = "") {
  held = null;
  marker.remove();
  showPlaces();
  chart.markOperators("aimed", []);
  chart.markTasks("held", []);
  byId("hint").className = "";
  say(words);
}

export function putDown() {
  const { task, target, ahead } = held;
  letGo();
  if (target) move(task, target.key, target.index, isAt(ahead, target.key, target.index) ? ahead.check : undefined);
}

export function move(task, key, index, check) {
  if (draft.locks.operators.includes(key)) return say(`Task ${task} stays, since ${nameOf(draft.line, key)} is locked.`);
  const operators = withTaskAt(draft.operators, task, key, index);
  if (operators !== draft.operators) say(`Task ${task} is now at ${nameOf(draft.line, key)}, position ${index + 1}.`);
  edit(check ? { operators, check } : { operators });
}

onDraft(() => held && held.from !== draft && letGo());
