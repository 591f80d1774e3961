// Starts and stops searches.

import { searchOf } from "../model/requests.js";
import { validAsked } from "../model/settings.js";
import { homeOf, isEditable, isUnsaved } from "../model/state.js";
import { taktTime } from "../model/takt.js";
import { call, post } from "./api.js";
import { go } from "./opening.js";
import { readWithTerms, settingsWith, whenRead } from "./reading.js";
import { attempt, state } from "./store.js";

/**
 * The server adds what makes a search keep the locks, and put `first` "moves" or the "line".
 * @type {(search: Scenario, first?: string, signal?: AbortSignal) => Promise<{request: SolveRequest}>}
 */
export const jobRequest = (search, first = "", signal = undefined) =>
  post(`page/job-request?first=${first}`, search, signal);

/** @type {(from: Settings & Partial<Draft>, fromChart?: boolean, first?: string, start?: SolveRequest) => Promise<void>} */
async function run(from, fromChart, first, start) {
  const search = searchOf(from, fromChart);
  const asked = await jobRequest({ ...search, request: { ...search.request, ...start } }, first);
  const { job } = await post("v1/jobs", { ...asked, scenarioId: from.origin && homeOf(state)?.scenario?.id });
  // The job stores the line and its starting plan. Any other plan that was edited by hand would be lost.
  const holdsEdits = fromChart || !isUnsaved(state) || from.operators === from.origin?.opened.operators;
  await go(job.id, { from, holdsEdits });
}

async function runFile() {
  await whenRead();
  const { options, line } = validAsked(state.file);
  const found = await readWithTerms(options.cycleTime ?? (options.takt && taktTime(options.takt, line)));
  if (found.problems.length) throw found;
  await run(settingsWith(state.file, found));
}

/** With the settings as they stand. */
export function balance() {
  if (state.draft && !isEditable(state)) return;
  attempt("search", "question", () => (state.draft ? run(state.draft) : runFile()));
}

/** From the plan in the chart, or from the `start` that it was before its tasks changed. @param {SolveRequest} [start] */
export function reoptimise(start) {
  if (isEditable(state))
    attempt("search", "rest", () => run(state.draft, true, state.view.movesFirst ? "moves" : "line", start));
}

export const stop = () =>
  attempt("stop", "trouble", () => call(`v1/jobs/${state.draft.origin.job.id}/cancel`, { method: "POST" }));
