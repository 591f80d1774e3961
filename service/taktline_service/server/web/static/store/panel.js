// The open panel, its data, and the one piece of work that it may have under way.

import { problemsOf } from "../model/messages.js";
import { latestOnly, set, state } from "./store.js";

const nextWork = latestOnly();

/** @type {(parts: Partial<State["panel"]>) => void} */
const setPanel = (parts) => set({ panel: state.panel && { ...state.panel, ...parts } });

/** @type {(parts: object) => void} */
export const setData = (parts) => setPanel({ data: { ...state.panel?.data, ...parts } });

/** @param {Panel} panel */
export function openPanel(panel) {
  set({ panel: { id: panel.id, data: panel.data(state), isBusy: false, problems: [] } });
  if (panel.work) perform(panel.work);
}

export function closePanel() {
  nextWork();
  set({ panel: null });
}

/** It ends the work before it, and the panel shows its error. @param {Work} work */
export async function perform(work) {
  const signal = nextWork();
  setPanel({ isBusy: true, problems: [] });
  try {
    await work({ data: state.panel.data, show: (parts) => signal.aborted || setData(parts), signal });
  } catch (error) {
    if (!signal.aborted) setPanel({ problems: problemsOf(error) });
  }
  if (!signal.aborted) setPanel({ isBusy: false });
}
