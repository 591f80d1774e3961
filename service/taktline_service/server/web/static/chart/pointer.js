// Dragging a task with a mouse, a pen or a finger. A press without a drag chooses the task.

import { taskTitle } from "../model/lines.js";
import { othersAt } from "../model/operators.js";
import { isEditable } from "../model/state.js";
import { choose } from "../store/editing.js";
import { pause, state } from "../store/store.js";
import { element } from "./element.js";
import { chart } from "./live.js";
import { aim, held, home, letGo, pickUp, putDown } from "./moving.js";

const DRAG_PIXELS = 4;
const EDGE_PIXELS = 20;
const SCROLL_PIXELS_PER_MS = 0.9;
const SCROLL_AFTER_MS = 250;
const IN_PLACE = { focus: true, stay: true };
const ghost = element("div", { className: "ghost" });

/** @type {{task: string, pointerId: number, x: number, y: number, dragging?: boolean, scrolling?: boolean} | null} */
let press = null;

export const isDragging = () => Boolean(press?.dragging);

export function followPointer() {
  chart.holder.addEventListener("pointerdown", ({ target, button, isPrimary, pointerId, clientX, clientY }) => {
    const task = /** @type {Part} */ (/** @type {Element} */ (target).closest(".task"))?.task;
    if (task === undefined || button !== 0 || !isPrimary || !isEditable(state)) return;
    if (held) letGo();
    press = { task, pointerId, x: clientX, y: clientY };
  });
  // On the window, since a verdict may redraw the task under the pointer.
  addEventListener("pointermove", follow);
  addEventListener("pointerup", (event) => {
    if (event.pointerId !== press?.pointerId) return;
    follow(event);
    const { task } = press;
    if (held) putDown();
    choose(task, IN_PLACE);
    // After the drawing that the drop has asked for.
    queueMicrotask(endPress);
  });
  addEventListener("pointercancel", () => {
    if (press && held) letGo();
    endPress();
  });
}

function endPress() {
  press = null;
  ghost.remove();
}

/** @param {PointerEvent} event */
function follow({ pointerId, clientX: x, clientY: y }) {
  if (pointerId !== press?.pointerId) return;
  if (!press.dragging) {
    if (Math.hypot(x - press.x, y - press.y) < DRAG_PIXELS) return;
    press.dragging = true;
    choose(press.task, IN_PLACE);
    // A finger leaves a field only now, and what was typed there must count first.
    chart.tasks.get(press.task)?.focus({ preventScroll: true });
    if (!pickUp(press.task)) return;
    ghost.textContent = taskTitle(state.draft.said.line, press.task);
    document.body.append(ghost);
  }
  if (!held) return ghost.remove();
  Object.assign(press, { x, y });
  ghost.style.translate = `${Math.min(x + 12, innerWidth - ghost.offsetWidth - 20)}px ${y + 12}px`;
  aimAtPointer();
  scrollAtEdge(press);
}

function aimAtPointer() {
  const column = /** @type {Part} */ (document.elementFromPoint(press.x, press.y)?.closest(".operator"));
  if (!chart.holder.contains(column)) return aim(null);
  /** @param {string} id */
  const isShown = (id) => chart.partAt(column.key, id).parentNode === column.bar;
  /** @param {string} id */
  const isBelow = (id) => {
    const { top, bottom } = chart.partAt(column.key, id).getBoundingClientRect();
    return isShown(id) && (top + bottom) / 2 > press.y;
  };
  const others = othersAt(state.draft.operators, column.key, held.task);
  const { key, index } = home(held.task);
  const wanted = others.findLastIndex(isBelow) + 1;
  // Tasks that the model lacks lie between those shown, and a task that has passed none of the shown ones stays.
  const stays = column.key === key && wanted <= index && !others.slice(wanted, index).some(isShown);
  // Above another operator's tasks, the planner has named no position.
  const isAbove = [...column.bar.querySelectorAll(".task")].every((part) => part.getBoundingClientRect().top > press.y);
  aim(column.key, stays ? index : wanted, column.key !== key && isAbove);
}

/** A pointer that rests near the chart's edge scrolls it. @param {typeof press} mine */
async function scrollAtEdge(mine) {
  if (mine.scrolling) return;
  mine.scrolling = true;
  const direction = () => {
    const { left, right } = chart.scroller.getBoundingClientRect();
    return press === mine && held ? Number(mine.x > right - EDGE_PIXELS) - Number(mine.x < left + EDGE_PIXELS) : 0;
  };
  if (direction()) await pause(SCROLL_AFTER_MS);
  for (let before = performance.now(); direction();) {
    const now = performance.now();
    chart.scroller.scrollLeft += direction() * SCROLL_PIXELS_PER_MS * Math.min(50, now - before);
    before = now;
    aimAtPointer();
    await new Promise(requestAnimationFrame);
  }
  mine.scrolling = false;
}
