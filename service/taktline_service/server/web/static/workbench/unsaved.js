// Keeps unsaved edits when the planner turns to something else or reloads, and offers them back.

import { byId, element, moment, showStage } from "../dom.js";
import { go } from "../opening.js";
import { draft, edit, isUnsaved, open } from "./draft.js";
import { draftOfScenario } from "./sources.js";

const KEY = "unsaved";
let kept = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");

function entryOf({ line, options, operators, locks, cycleTime, startingPlan, source }) {
  const name = source.scenario?.name || line.name || "an unnamed line";
  return { address: source.address, name, time: Date.now(), parts: { line, options, operators, locks, cycleTime, startingPlan } };
}

function store(entries) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(entries));
  } catch {
    // Too large for the browser's storage. They last while the page does, and it warns before it is left.
  }
}

function keep(entries) {
  store((kept = entries));
  byId("unsaved").replaceChildren(...kept.map((entry) => element("p", {},
    element("span", {}, "Unsaved edits of ", element("bdi", {}, entry.name), `, from ${moment(entry.time)}.`),
    element("button", { className: "quiet", onclick: () => restore(entry) }, "Restore"),
    element("button", { className: "quiet", onclick: () => discard(entry) }, "Discard"))));
}

const discard = (entry) => keep(kept.filter((each) => each !== entry));

export const setAside = () => isUnsaved() && keep([...kept, entryOf(draft)]);

export function forgetUnsaved() {
  open(null);
  keep([]);
}

async function restore(entry) {
  const { address, parts } = entry;
  await go(address);
  // What they were edits of is gone, but they can still be saved.
  if (draft?.source.address !== address) open(draftOfScenario({ id: "", name: entry.name, request: parts, locks: [] }));
  showStage("job");
  edit(parts);
  discard(entry);
}

addEventListener("beforeunload", (event) => (isUnsaved() || kept.length) && event.preventDefault());
addEventListener("pagehide", () => store(isUnsaved() ? [...kept, entryOf(draft)] : kept));
keep(kept);
