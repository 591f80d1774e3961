// The state at the start, and the steps of its history. Each step gives the parts of the state that change.

import { isSame } from "./drafts.js";
import { Verdicts } from "./verdicts.js";

const MOST_STEPS = 200;

/** @type {() => State} */
export const initialState = () => ({
  file: null,
  draft: null,
  past: [],
  future: [],
  stored: [],
  verdicts: new Verdicts(),
  lastChecked: null,
  schedule: null,
  typing: null,
  hint: null,
  refusals: {},
  busy: [],
  watching: {},
  view: {
    chosen: null,
    reveal: null,
    pointed: [],
    model: "",
    zoom: 1,
    search: "",
    movesFirst: true,
    settingsBeside: false,
    isDragOver: false,
  },
  panel: null,
  jobs: { listed: [], wanted: 8, hasMore: false },
  scenarios: [],
  lines: [],
  unsaved: [],
  signIn: null,
  hasToken: false,
});

/** Those that the form shows. @type {(state: State) => Settings | null} */
export const settingsOf = ({ draft, file }) => draft ?? file;

/** @type {(state: State, address: string) => boolean} */
export const exists = ({ stored }, address) => stored.some((each) => each.address === address);

/** @type {(state: State) => boolean} */
export function isSearching(state) {
  const job = state.draft?.origin.job;
  return Boolean(job) && !job.endTime && exists(state, job.id);
}

/** @type {(state: State) => boolean} */
export const isEditable = (state) => Boolean(state.draft) && !isSearching(state) && !state.busy.includes("search");
/** @type {(state: State) => boolean} */
export const canUndo = (state) => isEditable(state) && state.past.length > 0;
/** @type {(state: State) => boolean} */
export const canRedo = (state) => isEditable(state) && state.future.length > 0;

/** The job or scenario that holds the draft as it is. @type {(state: State) => Stored | undefined} */
export const storedAs = ({ draft, stored }) =>
  draft ? stored.findLast((each) => isSame(each.draft, draft)) : undefined;

/** @type {(state: State) => boolean} */
export const isUnsaved = (state) => Boolean(state.draft) && !storedAs(state);

/**
 * What a reload opens: where the draft is stored, or else what it is an edit of.
 * @type {(state: State) => Stored | undefined}
 */
export const homeOf = (state) =>
  storedAs(state) ?? state.stored.findLast((each) => each.draft.origin === state.draft?.origin);

/** The one that saving may replace. @type {(state: State) => Scenario | undefined} */
export const scenarioOpen = (state) =>
  homeOf(state)?.scenario ?? state.stored.findLast((each) => each.scenario)?.scenario;

/** @type {(state: State, entry: Stored) => Partial<State>} */
export const withStored = ({ stored }, entry) => ({
  stored: [...stored.filter((each) => each.address !== entry.address), entry],
});

/** @type {(state: State, address: string) => Partial<State>} */
export const withoutStored = ({ stored }, address) => ({ stored: stored.filter((each) => each.address !== address) });

/** Starts a new history. @type {(state: State, entry?: Stored) => Partial<State>} */
export const opened = ({ view }, entry) => ({
  draft: entry?.draft ?? null,
  stored: entry ? [entry] : [],
  past: [],
  future: [],
  typing: null,
  view: { ...view, chosen: null, reveal: null, pointed: [], search: "", model: "" },
});

/** @type {(state: State, draft: Draft) => Partial<State>} */
export const followedBy = (state, draft) => ({
  draft,
  past: [...state.past.slice(1 - MOST_STEPS), state.draft],
  future: [],
});

/** @type {(state: State, parts: Partial<Draft>) => Partial<State>} */
export function edited(state, parts) {
  const isChange = Object.entries(parts).some(
    ([name, part]) => part !== state.draft?.[/** @type {keyof Draft} */ (name)],
  );
  return isEditable(state) && isChange ? followedBy(state, { ...state.draft, ...parts }) : {};
}

/** @type {(state: State) => Partial<State>} */
export const undone = (state) =>
  canUndo(state)
    ? { draft: state.past.at(-1), past: state.past.slice(0, -1), future: [...state.future, state.draft], hint: null }
    : {};

/** @type {(state: State) => Partial<State>} */
export const redone = (state) =>
  canRedo(state)
    ? { draft: state.future.at(-1), future: state.future.slice(0, -1), past: [...state.past, state.draft], hint: null }
    : {};
