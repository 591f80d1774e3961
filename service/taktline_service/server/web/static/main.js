// Wires the page together: the store's followers, the drawing, and what the window itself is told.

import { onKey } from "./chart/keyboard.js";
import { showChart } from "./chart/live.js";
import { followHand } from "./chart/moving.js";
import { followPeople } from "./chart/people.js";
import { followPointer, isDragging } from "./chart/pointer.js";
import { dropFile } from "./panels/new_tasks.js";
import { checkDraft } from "./store/checking.js";
import { setView } from "./store/editing.js";
import { refreshLists } from "./store/lists.js";
import { followAddress, keepAddress } from "./store/opening.js";
import { followTerms } from "./store/reading.js";
import { drawSchedule } from "./store/schedule.js";
import { set, state, subscribe } from "./store/store.js";
import { keepUnsaved } from "./store/unsaved.js";
import { drawPage } from "./views/page.js";

let isPressed = false;

// What a press is on must stay where it is until the click, even if leaving a field has changed the draft.
function draw() {
  if (isPressed && !isDragging()) return;
  drawPage(state);
  showChart();
}

function release() {
  isPressed = false;
  draw();
}

addEventListener("mousedown", ({ target, button }) => {
  isPressed = button === 0 && !(/** @type {Element} */ (target).closest("select"));
});
// A tick is not done until its change, and a press that ends elsewhere has no click at all.
addEventListener("click", ({ target }) => /** @type {Element} */ (target).closest("input, label") || release());
for (const type of ["mouseup", "dragend", "contextmenu", "blur"]) addEventListener(type, () => setTimeout(release));

// The check goes first, so that the server works while the page draws.
for (const follower of [checkDraft, followTerms, keepAddress, followHand, draw, drawSchedule]) subscribe(follower);

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setView({ isDragOver: type === "dragover" });
    if (type === "drop") dropFile(event.dataTransfer.files[0]);
  });
}
addEventListener("keydown", onKey);
addEventListener("hashchange", () => followAddress());
addEventListener("focus", refreshLists);
followPointer();
followPeople();
keepUnsaved();
set({ hasToken: Boolean(sessionStorage.getItem("token")) });
followAddress();
