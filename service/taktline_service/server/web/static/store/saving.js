// Saves the open draft as a scenario or a revision, and fetches its files.

import { hasPlan, isSame, scenarioAddress } from "../model/drafts.js";
import { hasLocks } from "../model/locks.js";
import { scenarioOf } from "../model/requests.js";
import { linePath, revisionPath } from "../model/revisions.js";
import { exists, homeOf, storedAs, withoutStored, withStored } from "../model/state.js";
import { call, post, send } from "./api.js";
import { evaluationOf } from "./checking.js";
import { refreshLists } from "./lists.js";
import { set, state } from "./store.js";

/** @type {(draft: Draft, name: string) => Promise<Scenario>} */
const checkedScenario = async (draft, name) =>
  scenarioOf(draft, name, hasPlan(draft) ? (await evaluationOf(draft)).plan : undefined);

/**
 * `requestId` keeps a second try, after an answer was lost, from making a second one.
 * @type {(name: string, how: {replaced?: Scenario, requestId?: string}) => Promise<void>}
 */
export async function save(name, { replaced, requestId }) {
  const { draft } = state;
  const contents = await checkedScenario(draft, name);
  const { scenario } = replaced
    ? await (
        await send("PATCH", `v1/scenarios/${replaced.id}`, {
          scenario: { ...contents, etag: replaced.etag },
          updateMask: "*",
        })
      ).json()
    : await post("v1/scenarios", { scenario: contents, requestId });
  if ([state.draft, ...state.past, ...state.future].includes(draft))
    set(withStored(state, { address: scenarioAddress(scenario.id), draft, scenario }));
  refreshLists();
}

/** @type {(name: string, how: {note: string, baseNumber: number, requestId: string}) => Promise<Revision>} */
export async function propose(name, how) {
  const { request, plan, locks } = await checkedScenario(state.draft, name);
  return (await post(`${linePath(name)}/revisions`, { request, plan, locks, ...how })).revision;
}

/** A job's own files have its proofs. Those that rest on locks are of no use without them. @param {State} now */
export function hasJobsFiles(now) {
  const { job, opened } = now.draft.origin;
  return (
    Boolean(job?.result) &&
    exists(now, job.id) &&
    isSame(now.draft, opened) &&
    !(hasLocks(opened.locks) && job.result.plan)
  );
}

/** A plain link could not send the token. @type {(kind: string) => Promise<File>} */
export async function fetchFile(kind) {
  const { draft } = state;
  const { job } = draft.origin;
  /** @param {any} error */
  const ifGone = (error) => (error.isGone ? set(withoutStored(state, job.id)) : Promise.reject(error));
  // Only a revision's own files carry its approval. Any edit makes them drafts.
  const { revision } = storedAs(state) ?? {};
  const own = revision
    ? await call(`${revisionPath(revision)}/${kind}`)
    : hasJobsFiles(state) && (await call(`v1/jobs/${job.id}/${kind}`).catch(ifGone));
  const response =
    own || (await send("POST", `v1/${kind}`, await checkedScenario(draft, homeOf(state)?.scenario?.name ?? "")));
  return new File(
    [await response.blob()],
    decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]),
  );
}
