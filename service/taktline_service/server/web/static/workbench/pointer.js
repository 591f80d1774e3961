// Dragging a task with a mouse, a pen or a finger. A press without a drag chooses the task.

import { element, pause } from "../dom.js";
import { draft, isEditable } from "./draft.js";
import { taskTitle } from "./lines.js";
import { aim, held, home, letGo, pickUp, putDown } from "./moving.js";
import { othersAt } from "./operators.js";
import { chart, choose } from "./view.js";

const DRAG_PIXELS = 4, EDGE_PIXELS = 20, SCROLL_PIXELS_PER_MS = 0.9, SCROLL_AFTER_MS = 250;
const ghost = element("div", { className: "ghost" });
let press = null;

chart.holder.addEventListener("pointerdown", ({ target, button, isPrimary, pointerId, clientX, clientY }) => {
  const task = target.closest(".task")?.task;
  if (task === undefined || button !== 0 || !isPrimary || !isEditable()) return;
  if (held) letGo();
  press = { task, pointerId, x: clientX, y: clientY, dragging: false };
});

// On the window, since a verdict may redraw the task under the pointer.
addEventListener("pointermove", follow);
addEventListener("pointerup", (event) => {
  if (event.pointerId !== press?.pointerId) return;
  follow(event);
  const { task } = press;
  endPress();
  if (held) putDown();
  choose(task, { focus: true });
});
addEventListener("pointercancel", () => {
  if (press && held) letGo();
  endPress();
});

function endPress() {
  press = null;
  ghost.remove();
}

function follow({ pointerId, clientX: x, clientY: y }) {
  if (pointerId !== press?.pointerId) return;
  if (!press.dragging) {
    if (Math.hypot(x - press.x, y - press.y) < DRAG_PIXELS) return;
    press.dragging = true;
    if (!pickUp(press.task)) return;
    ghost.textContent = taskTitle(draft.line, press.task);
    document.body.append(ghost);
    choose(press.task, { focus: true });
  }
  if (!held) return ghost.remove();
  Object.assign(press, { x, y });
  ghost.style.translate = `${Math.min(x + 12, innerWidth - ghost.offsetWidth - 20)}px ${y + 12}px`;
  aimAtPointer();
  scrollAtEdge(press);
}

function aimAtPointer() {
  const column = document.elementFromPoint(press.x, press.y)?.closest(".operator");
  if (!chart.holder.contains(column)) return aim(null);
  const isBelow = (id) => {
    const part = chart.tasks.get(id), { top, bottom } = part.getBoundingClientRect();
    return part.parentNode === column.bar && (top + bottom) / 2 > press.y;
  };
  const others = othersAt(draft.operators, column.key, held.task), [key, index] = home(held.task);
  const wanted = others.findLastIndex(isBelow) + 1;
  // Tasks that the model lacks lie between those shown, and a task that has passed none of the shown ones stays.
  const stays = column.key === key && wanted <= index && others.slice(wanted, index).every((id) => chart.tasks.get(id).parentNode !== column.bar);
  // Above another operator's tasks, the planner has named no position.
  const isAbove = [...column.bar.querySelectorAll(".task")].every((part) => part.getBoundingClientRect().top > press.y);
  aim(column.key, stays ? index : wanted, column.key !== key && isAbove);
}

// A pointer that rests near the chart's edge scrolls it.
async function scrollAtEdge(mine) {
  if (mine.scrolling) return;
  mine.scrolling = true;
  const direction = () => {
    const { left, right } = chart.scroller.getBoundingClientRect();
    return press === mine && held ? Number(mine.x > right - EDGE_PIXELS) - Number(mine.x < left + EDGE_PIXELS) : 0;
  };
  if (direction()) await pause(SCROLL_AFTER_MS);
  for (let before = performance.now(); direction(); ) {
    const now = performance.now();
    chart.scroller.scrollLeft += direction() * SCROLL_PIXELS_PER_MS * Math.min(50, now - before);
    before = now;
    aimAtPointer();
    await new Promise(requestAnimationFrame);
  }
  mine.scrolling = false;
}
