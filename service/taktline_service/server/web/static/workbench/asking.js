// A dialog that asks the server a longer question about the open draft. Closing it stops the search.

import { byId, element, showProblems } from "../dom.js";
import { draft, edit } from "./draft.js";
import { operatorsOf } from "./operators.js";

const dialog = byId("study");

let latest;

// `answer` gets a function that shows what is known so far, and the signal for its calls. A `form` asks again.
export function onAsk(id, title, answer, form) {
  const ask = async () => {
    latest?.abort();
    const closing = (latest = new AbortController()), body = byId("study-answer");
    dialog.onclose = () => dialog.open || closing.abort();
    byId("study-title").textContent = title;
    byId("study-busy").hidden = false;
    showProblems("study-problems", []);
    body.replaceChildren();
    if (!dialog.open) dialog.showModal();
    await answer((...parts) => closing.signal.aborted || body.replaceChildren(...parts), closing.signal)
      .catch((error) => closing.signal.aborted || showProblems("study-problems", error));
    if (!closing.signal.aborted) byId("study-busy").hidden = true;
  };
  byId(id).onclick = () => {
    for (const each of dialog.querySelectorAll(".asks-again")) each.hidden = each !== form;
    form?.reset();
    ask();
  };
  form?.addEventListener("submit", (event) => {
    event.preventDefault();
    ask();
  });
}

// Takes a plan into the workbench, as an edit that can be undone.
export const takeButton = (plan, parts) => element("button", {
  onclick: () => {
    dialog.close();
    edit({ operators: operatorsOf(draft.line, plan), cycleTime: plan.cycleTime, ...parts });
  },
}, "Take this plan");
