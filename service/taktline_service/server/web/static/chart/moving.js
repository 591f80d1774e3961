// A task in hand, by pointer or by keyboard: where it may go, where it would land, and putting it down.

import { factsOf, taskTitle } from "../model/lines.js";
import { lockedTasks } from "../model/locks.js";
import { nameOf, othersAt, placesOf, withTaskAt } from "../model/operators.js";
import { askedOf } from "../model/settings.js";
import { isEditable } from "../model/state.js";
import { evaluationOf, placesFor } from "../store/checking.js";
import { edit, say } from "../store/editing.js";
import { pause, state } from "../store/store.js";
import { element } from "./element.js";
import { chart } from "./live.js";

const REST_MS = 80;
const marker = element("div", { className: "marker" });

/**
 * The gesture under way. `ahead` is the plan that was checked while the task rested over a place.
 * @typedef {{key: string, index: number}} Spot
 * @typedef {{task: string, byKeys: boolean, from: Draft, places?: Map<string, import("../store/checking.js").Fit>,
 *   target?: Spot & {wanted: number, snap: boolean}, ahead?: Spot & {operators: Operators, isBusy: boolean}}} Hand
 * @type {Hand | null}
 */
export let held = null;

/** @type {(task: string) => string} */
const called = (task) => `Task ${taskTitle(state.draft.said.line, task)}`;
/** @type {(key: string) => string} */
const where = (key) => nameOf(askedOf(state.draft).line, key);
/** @type {(key: string) => boolean} */
const isLocked = (key) => state.draft.locks.operators.includes(key);
/** @type {(key: string) => string} */
const kindAt = (key) => (isLocked(key) ? "barred" : held.places?.get(key)?.kind);
/** @type {(spot: Spot | undefined, other: Spot) => boolean} */
const isAt = (spot, { key, index }) => spot?.key === key && spot.index === index;

/** @type {(task: string, key: string, index: number) => Operators} */
function afterMove(task, key, index) {
  const { operators, said } = state.draft;
  return withTaskAt(operators, task, key, index, factsOf(said.line).tasks.get(task).operators || 1);
}

/** @type {(task: string, byKeys?: boolean) => boolean} */
export function pickUp(task, byKeys = false) {
  if (!isEditable(state)) return false;
  if (lockedTasks(state.draft).has(task)) {
    say(`${called(task)} is locked. Free it to move it.`);
    return false;
  }
  /** @type {Hand} */
  const mine = { task, byKeys, from: state.draft };
  held = mine;
  chart.markTasks("held", [task]);
  showPlaces();
  say(`${called(task)} is in hand.`, true);
  placesFor(task).then(
    (places) => {
      if (held !== mine) return;
      held.places = places;
      showPlaces();
      if (held.target) aim(held.target.key, held.target.wanted, held.target.snap);
    },
    () => {},
  ); // The verdict on the drop says what is wrong.
  return true;
}

function showPlaces() {
  const keys = held ? [...chart.columns.keys()] : [];
  for (const kind of ["fits", "overloads", "barred"])
    chart.markOperators(
      kind,
      keys.filter((key) => kindAt(key) === kind),
    );
  for (const key of keys)
    if (kindAt(key) === "fits")
      chart.columns.get(key).bar.style.setProperty("--fit", `${heightAt(key, held.places.get(key).index)}px`);
}

/** Where a position is drawn in an operator's bar. @type {(key: string, index: number) => number} */
function heightAt(key, index) {
  const before = othersAt(state.draft.operators, key, held.task)
    .slice(0, index)
    .map((id) => chart.partAt(key, id));
  const below = before.findLast((part) => part.parentNode === chart.columns.get(key).bar);
  return below ? Number.parseFloat(below.style.bottom) + Number.parseFloat(below.style.height) : 0;
}

/**
 * With `snap`, the task takes the hinted position instead, once that is known. It does anyway where both are drawn
 * alike.
 * @type {(key: string | null, wanted?: number, snap?: boolean) => void}
 */
export function aim(key, wanted = 0, snap = false) {
  const column = chart.columns.get(key);
  chart.markOperators("aimed", [key]);
  if (!column) {
    held.target = undefined;
    marker.remove();
    return say(`${called(held.task)} is in hand.`, true);
  }
  const place = held.places?.get(key);
  const kind = kindAt(key);
  let index = Math.max(0, Math.min(othersAt(state.draft.operators, key, held.task).length, wanted));
  if (place && (snap || (kind === "fits" && !held.byKeys && heightAt(key, index) === heightAt(key, place.index))))
    index = place.index;
  held.target = { key, wanted, snap, index };
  checkAhead(held, held.target);
  marker.style.bottom = `${heightAt(key, index)}px`;
  column.bar.append(marker);
  const fit =
    kind === "fits" && (index === place.index ? "it fits" : `it is known to fit at position ${place.index + 1}`);
  const remark = isLocked(key) ? "that is locked" : fit || place?.reason;
  say(`${called(held.task)} to ${where(key)}, position ${index + 1}${remark ? `: ${remark}` : ""}.`, true);
}

/**
 * While the task rests over a place, its verdict is fetched, to be ready at the drop.
 * @type {(mine: Hand, spot: Spot) => Promise<void>}
 */
async function checkAhead(mine, spot) {
  await pause(REST_MS);
  if (held !== mine || !isAt(mine.target, spot) || isAt(mine.ahead, spot) || mine.ahead?.isBusy) return;
  const operators = afterMove(mine.task, spot.key, spot.index);
  if (operators === state.draft.operators) return;
  mine.ahead = { ...spot, operators, isBusy: true };
  await evaluationOf({ ...state.draft, operators }).catch(() => {});
  mine.ahead.isBusy = false;
  if (held === mine && mine.target) checkAhead(mine, mine.target);
}

/** Where the task is now, or the start of the line if it is not placed. @type {(task: string) => Spot} */
export function home(task) {
  const { operators } = state.draft;
  const key = placesOf(operators).get(task);
  return key ? { key, index: operators[key].indexOf(task) } : { key: chart.columns.keys().next().value, index: 0 };
}

export function letGo(words = "") {
  held = null;
  marker.remove();
  showPlaces();
  chart.markOperators("aimed", []);
  chart.markTasks("held", []);
  say(words);
}

export function putDown() {
  const { task, target, ahead } = held;
  letGo();
  if (target) move(task, target.key, target.index, isAt(ahead, target) ? ahead.operators : undefined);
}

/**
 * `operators` is the plan after the move, if it is known by that very object.
 * @type {(task: string, key: string, index: number, operators?: Operators) => void}
 */
export function move(task, key, index, operators = afterMove(task, key, index)) {
  if (isLocked(key)) return say(`${called(task)} stays, since ${where(key)} is locked.`);
  const before = state.draft;
  edit({ operators });
  say(state.draft === before ? "" : `${called(task)} is now at ${where(key)}, position ${index + 1}.`);
}

/** To the hinted position at an operator. @type {(task: string, key: string) => Promise<void>} */
export async function moveToBest(task, key) {
  const { draft } = state;
  const places = await placesFor(task).catch(() => new Map());
  if (draft === state.draft) move(task, key, places.get(key)?.index ?? othersAt(draft.operators, key, task).length);
}

/** Follows the store, since a task cannot be held across an undo. */
export const followHand = () => held && held.from !== state.draft && letGo();
