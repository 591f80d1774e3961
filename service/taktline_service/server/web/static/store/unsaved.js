// Keeps unsaved edits when the planner turns to something else or reloads, to offer them back.

import { homeOf, isUnsaved } from "../model/state.js";
import { draftName } from "../model/status.js";
import { set, state } from "./store.js";

const KEY = "unsaved";

/** @returns {Unsaved[]} */
function withDraft() {
  if (!isUnsaved(state)) return state.unsaved;
  const { origin, ...parts } = state.draft;
  return [
    ...state.unsaved,
    { address: homeOf(state)?.address ?? origin.address, name: draftName(state), time: Date.now(), parts },
  ];
}

/** @param {Unsaved[]} entries */
function store(entries) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(entries));
  } catch {
    // Too large for the browser's storage. They last while the page does, and it warns before it is left.
  }
}

/** @param {Unsaved[]} unsaved */
function keep(unsaved) {
  store(unsaved);
  set({ unsaved });
}

export const setAside = () => keep(withDraft());
/** @type {(entry: Unsaved) => void} */
export const discard = (entry) => keep(state.unsaved.filter((each) => each !== entry));

export function keepUnsaved() {
  /** @type {(Unsaved & {parts: Settings["said"]})[]} */
  const entries = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");
  // A tab may have been open since release 1.1.0, which kept the line and the options at the top.
  set({
    unsaved: entries.map(({ parts: { line, options, ...parts }, ...entry }) => ({
      ...entry,
      parts: { said: { line, options }, typed: {}, ...parts },
    })),
  });
  addEventListener("beforeunload", (event) => withDraft().length && event.preventDefault());
  addEventListener("pagehide", () => store(withDraft()));
}

export function signOut() {
  set({ draft: null, unsaved: [] });
  sessionStorage.clear();
  location.replace(location.pathname);
}
