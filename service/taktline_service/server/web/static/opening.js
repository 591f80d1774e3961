// Opens what the address names: a job at #ID, or a scenario at #scenario/ID.

import { json } from "./api.js";
import { byId, showStage, showTrouble } from "./dom.js";
import { followJob } from "./job.js";
import { refreshJobs } from "./jobs.js";
import { refreshScenarios } from "./scenarios.js";
import { draft, onDraft, open } from "./workbench/draft.js";
import { draftOfScenario } from "./workbench/sources.js";
import { setAside } from "./workbench/unsaved.js";
import { resetView } from "./workbench/view.js";

let leaving = null, listed = "";

// The lists mark what is open, which undoing and saving change too.
onDraft(() => {
  const now = `${draft?.source.address} ${draft?.source.scenario?.etag}`;
  if (listed === now) return;
  listed = now;
  refreshJobs();
  refreshScenarios();
});

export function go(address, options) {
  if (location.hash.slice(1) !== address) history.pushState(null, "", address ? `#${address}` : location.pathname);
  return followAddress(options);
}

// A job that was started `from` the open draft carries on its history. `isStored` says that it holds all of its edits.
export async function followAddress({ from = null, isStored = false } = {}) {
  leaving?.abort();
  const { signal } = (leaving = new AbortController());
  const [, isScenario, id] = location.hash.match(/^#(scenario\/)?([\w-]+)$/) ?? [];
  const leave = (next) => {
    if (!isStored || draft !== from) setAside();
    if (next && from) next.source.scenario = from.source.scenario;
    if (!from) resetView();
    open(next, Boolean(from));
    showStage(next ? "job" : byId("question-fields").disabled ? "welcome" : "reading");
    if (!next) document.title = "Taktline";
    else byId("answer").focus({ preventScroll: true });
    if (next && !from) scrollTo(0, 0);
    else if (next) byId("job").scrollIntoView({ block: "nearest" });
  };
  try {
    if (!id) leave(null);
    else if (isScenario) leave(draftOfScenario((await json(`v1/scenarios/${id}`, { signal })).scenario));
    else await followJob(id, signal, leave);
  } catch (error) {
    if (signal.aborted) return;
    leave(null);
    showTrouble(error);
  }
}
