// Dragging a person's name, from the chart or from the list of people, to an operator's bar.

import { isEditable } from "../model/state.js";
import { placePerson } from "../store/people.js";
import { state } from "../store/store.js";
import { element } from "./element.js";
import { chart } from "./live.js";

const ghost = element("div", { className: "ghost" });
/** @type {string | undefined} */
let held;

/** @type {(event: PointerEvent, selector: string) => Part | null} */
function under({ clientX, clientY }, selector) {
  const part = /** @type {Part} */ (document.elementFromPoint(clientX, clientY)?.closest(selector));
  return chart.holder.contains(part) ? part : null;
}

function end() {
  held = undefined;
  ghost.remove();
  chart.markOperators("aimed-at", []);
}

export function followPeople() {
  addEventListener("pointerdown", ({ target, button }) => {
    const part = /** @type {HTMLElement} */ (/** @type {Element} */ (target).closest("[data-person]"));
    held = button === 0 && isEditable(state) ? part?.dataset.person : undefined;
  });
  addEventListener("pointermove", (event) => {
    if (held === undefined) return;
    ghost.textContent = held;
    ghost.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
    document.body.append(ghost);
    chart.markOperators("aimed-at", [under(event, ".operator")?.key]);
  });
  addEventListener("pointerup", (event) => {
    if (held === undefined) return;
    const key = under(event, ".operator")?.key;
    if (key) placePerson(held, key, under(event, "[data-person]")?.dataset.person);
    end();
  });
  addEventListener("pointercancel", end);
}
