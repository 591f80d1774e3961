// Opens what the address names, and follows a job while it runs.
// A job is at #ID, a scenario at #scenario/ID and a revision at #line/NAME/NUMBER.

import { draftOfJob, draftOfScenario } from "../model/drafts.js";
import { hasLocks } from "../model/locks.js";
import { revisionAddress } from "../model/revisions.js";
import { edited, followedBy, homeOf, opened, withoutStored, withStored } from "../model/state.js";
import { json, post, watch } from "./api.js";
import { refreshLists } from "./lists.js";
import { latestOnly, pause, refuse, set, state } from "./store.js";
import { discard, setAside } from "./unsaved.js";

const MOST_POINTS = 120;
const nextOpening = latestOnly();

/**
 * @typedef {{from?: Partial<Draft>, holdsEdits?: boolean}} Start A job that was started `from` a draft carries on its
 *   history.
 */

/** @type {(job: Job, drawing: Drawing, from?: Partial<Draft>) => Stored} */
function storedJob(job, drawing, from) {
  const draft = draftOfJob(job, drawing, from);
  const plan = job.result?.plan;
  // A plan of release 1.0.0 lacks some figures, and one with locks has had their order restored.
  if (plan?.lineEfficiency !== undefined && !hasLocks(draft.locks)) {
    state.verdicts.of(draft).evaluation = { valid: true, plan, violations: [], undecidedStations: [] };
  }
  return { address: job.id, draft };
}

/** @type {(address: string, signal?: AbortSignal, from?: Partial<Draft>) => Promise<Stored>} */
export async function load(address, signal, from) {
  const [kind, id, number] = address.split("/");
  if (kind === "line" && number) {
    const { revision } = await json(`v1/lines/${id}/revisions/${number}`, { signal });
    return { address: revisionAddress(revision), draft: draftOfScenario(revision, address), revision };
  }
  if (id) {
    const { scenario } = await json(`v1/scenarios/${id}`, { signal });
    return { address, draft: draftOfScenario(scenario), scenario };
  }
  const { job, drawing } = await post(`page/jobs/${address}/draw?includeRequest=true`, {}, signal);
  return storedJob(job, drawing, from);
}

/** @type {(address: string, start?: Start) => Promise<void>} */
export function go(address, start) {
  if (location.hash.slice(1) !== address) history.pushState(null, "", address ? `#${address}` : location.pathname);
  return followAddress(start);
}

/** @param {Start} start */
export async function followAddress({ from, holdsEdits } = {}) {
  const signal = nextOpening();
  const [, address] = location.hash.match(/^#((?:scenario\/)?[\w-]+|line\/[\w%-][\w%.-]*\/\d+)$/) ?? [];
  /** @type {Stored} */
  let entry;
  let failure;
  set({ busy: [...state.busy, "opening"] });
  refreshLists();
  while (address && !entry && (!failure || failure.passing) && !signal.aborted) {
    try {
      entry = await load(address, signal, from);
    } catch (error) {
      failure = error;
      refuse("trouble", error);
      if (error.passing) await pause(1000);
    }
  }
  if (signal.aborted) return;
  const carriesOn = entry && state.draft && from === state.draft;
  if (!carriesOn || !holdsEdits) setAside();
  set(carriesOn ? { ...followedBy(state, entry.draft), ...withStored(state, entry) } : opened(state, entry));
  const job = entry?.draft.origin.job;
  set({ busy: state.busy.filter((each) => each !== "opening"), watching: { progress: job?.progress }, refusals: {} });
  if (!entry) refuse("trouble", failure);
  if (job && !job.endTime) follow(job, from, signal);
}

/** Follows the store, since undoing and saving change where the draft is stored. */
export function keepAddress() {
  if (!state.draft || state.busy.includes("opening")) return;
  const address = homeOf(state)?.address;
  if (location.hash.slice(1) !== (address ?? ""))
    history.replaceState(null, "", address ? `#${address}` : location.pathname);
}

/**
 * Keeps the curve to a fixed number of points, however long the search runs.
 * @type {(curve: {points: Progress[], gap: number}, progress: Progress) => void}
 */
function remember(curve, progress) {
  const { points } = curve;
  if (points.length > 2 && points.at(-1).elapsedSeconds - points.at(-2).elapsedSeconds < curve.gap) points.pop();
  points.push(progress);
  if (points.length <= MOST_POINTS) return;
  curve.points = points.filter((_, index) => index % 2 === 0);
  curve.gap = (2 * progress.elapsedSeconds) / MOST_POINTS;
}

/**
 * The plan comes with its state, its words and its curve, so that they cannot disagree.
 * @type {(first: Job, from: Partial<Draft>, signal: AbortSignal) => Promise<void>}
 */
async function follow(first, from, signal) {
  const curve = { points: /** @type {Progress[]} */ ([]), gap: 0 };
  const drawer = { isDue: false, isBusy: false, hasEnded: false, isEnding: false };
  /** @param {any} error */
  const giveUp = (error) => {
    if (signal.aborted) return;
    set(withoutStored(state, first.id));
    refuse("trouble", error);
    drawer.hasEnded = true;
  };

  // One drawing at a time, with a rest after each, so that watching takes little from the search.
  async function redraw() {
    drawer.isDue = true;
    if (drawer.isBusy) return;
    drawer.isBusy = true;
    while (drawer.isDue && !drawer.hasEnded && !signal.aborted) {
      drawer.isDue = false;
      const began = performance.now();
      try {
        const { job, drawing } = await post(`page/jobs/${first.id}/draw`, { history: curve.points }, signal);
        if (signal.aborted) return;
        if (job.state !== state.draft.origin.job.state) refreshLists();
        const entry = storedJob({ ...job, request: first.request }, drawing, from);
        set({ draft: entry.draft, ...withStored(state, entry) });
        drawer.hasEnded = Boolean(job.endTime);
      } catch (error) {
        drawer.isDue = error.passing;
        if (error.passing) await pause(1000);
        else giveUp(error);
      }
      if (!drawer.isEnding) await pause(Math.min(3000, Math.max(300, performance.now() - began)));
    }
    drawer.isBusy = false;
  }

  try {
    for await (const { isLost = false, progress, sequence, job } of watch(first.id, signal)) {
      if (progress) remember(curve, progress);
      if (Number(sequence) < Number(first.sequence)) continue;
      set({ watching: { isLost, progress: progress ?? state.watching.progress } });
      drawer.isEnding = Boolean(job);
      if (sequence) redraw();
    }
  } catch (error) {
    giveUp(error);
  }
}

/** @param {Unsaved} entry */
export async function restore(entry) {
  const { address, parts } = entry;
  await go(address);
  if (!state.draft) {
    // What they were edits of is gone, but they can still be saved.
    set({ draft: draftOfScenario({ id: "", request: parts.said, locks: [] }), refusals: {} });
  }
  const changes = edited(state, parts);
  set(changes);
  if (changes.draft) discard(entry);
}
