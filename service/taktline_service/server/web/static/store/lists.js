// The caller's jobs and scenarios, and the shared lines.

import { scenarioAddress } from "../model/drafts.js";
import { storedAs, withoutStored } from "../model/state.js";
import { call, json } from "./api.js";
import { latestOnly, refuse, set, state } from "./store.js";

const REFRESH_MS = 3000;
const nextRefresh = latestOnly();

/**
 * @type {(kind: string, wanted: number, signal?: AbortSignal, path?: string) => Promise<{all: any[], hasMore: boolean}>}
 */
export async function list(kind, wanted, signal, path = `v1/${kind}`) {
  const all = [];
  let pageToken = "";
  do {
    const page = await json(
      `${path}?${new URLSearchParams({ pageSize: `${Math.min(500, wanted - all.length)}`, pageToken })}`,
      { signal },
    );
    all.push(...page[kind]);
    pageToken = page.nextPageToken;
  } while (pageToken && all.length < wanted);
  return { all, hasMore: Boolean(pageToken) };
}

/** Also notices what has been deleted or replaced elsewhere. */
export async function refreshLists() {
  const signal = nextRefresh();
  const again = () => setTimeout(() => signal.aborted || refreshLists(), REFRESH_MS);
  const before = state.stored;
  try {
    const [jobs, scenarios, lines] = await Promise.all([
      list("jobs", state.jobs.wanted, signal),
      list("scenarios", Infinity, signal),
      // Jobs and scenarios are listed even by a replica that has no shared lines, or cannot make their tables.
      list("lines", Infinity, signal).catch(() => ({ all: state.lines })),
    ]);
    if (signal.aborted) return;
    /** @type {(entry: Stored) => boolean} */
    const isThere = ({ address, scenario }) =>
      scenario
        ? scenarios.all.some(({ id, etag }) => id === scenario.id && etag === scenario.etag)
        : jobs.hasMore || jobs.all.some(({ id }) => id === address);
    const stored = state.stored.filter((entry) => !before.includes(entry) || entry.revision || isThere(entry));
    set({
      jobs: { wanted: state.jobs.wanted, listed: jobs.all, hasMore: jobs.hasMore },
      scenarios: scenarios.all,
      lines: lines.all,
      stored,
    });
    if (jobs.all.some((job) => !job.endTime)) again();
  } catch (error) {
    if (!error.passing) return refuse("trouble", error);
    set({ jobs: { ...state.jobs, error: error.message } });
    again();
  }
}

export function showOlderJobs() {
  set({ jobs: { ...state.jobs, wanted: state.jobs.wanted + 24 } });
  refreshLists();
}

/** @type {(path: string, address: string) => Promise<void>} */
async function remove(path, address) {
  try {
    await call(path, { method: "DELETE" }).catch((error) => error.isGone || Promise.reject(error));
    // What was open is closed, unless it has edits that would go with it.
    if (storedAs(state)?.address === address) location.hash = "";
    else set(withoutStored(state, address));
  } catch (error) {
    refuse("trouble", error);
  }
  await refreshLists();
}

/** @type {(job: Job) => Promise<void>} */
export const deleteJob = ({ id }) => remove(`v1/jobs/${id}`, id);
/** @type {(scenario: Scenario) => Promise<void>} */
export const deleteScenario = ({ id, etag }) =>
  remove(`v1/scenarios/${id}?${new URLSearchParams({ etag })}`, scenarioAddress(id));
