// The planner's edits: typing, locking, choosing a task, undo and redo.

import { toggled, without } from "../model/locks.js";
import { legsOf } from "../model/operators.js";
import { askedOf, textOf, withTyped } from "../model/settings.js";
import { edited, redone, settingsOf, undone } from "../model/state.js";
import { set, state } from "./store.js";

/** @type {(parts: Partial<Draft>) => void} */
export const edit = (parts) => set(edited(state, parts));
export const undo = () => set(undone(state));
export const redo = () => set(redone(state));

/** Makes a field's text count, for the draft or else the file. @type {(slot: Slot, text: string) => void} */
export function enter(slot, text) {
  const settings = settingsOf(state);
  if (state.typing?.key === slot.key) set({ typing: null });
  if (!settings || text === textOf(settings, slot)) return;
  const { typed } = withTyped(settings, { [slot.key]: text });
  if (state.draft) edit({ typed });
  else set({ file: { ...state.file, typed } });
}

/** @param {Locks} locks */
export function toggleLocks(locks) {
  const operators = [...new Set(locks.operators.flatMap((key) => legsOf(askedOf(state.draft).line, key)))];
  edit({ locks: toggled(state.draft.locks, { ...locks, operators }) });
}

/** @type {(locks: Locks) => void} */
export const free = (locks) => edit({ locks: without(state.draft.locks, locks) });

/** @param {Partial<View>} parts */
export function setView(parts) {
  const isChange = Object.entries(parts).some(([name, part]) => part !== state.view[/** @type {keyof View} */ (name)]);
  if (isChange) set({ view: { ...state.view, ...parts } });
}

/** @type {(task: string | null, how?: Omit<View["reveal"], "task">) => void} */
export const choose = (task, how) => setView({ chosen: task, reveal: how && task !== null ? { task, ...how } : null });

/** @type {(text: string, isMoving?: boolean) => void} */
export function say(text, isMoving = false) {
  const { hint, draft } = state;
  if (hint?.text !== text || hint.draft !== draft || hint.isMoving !== isMoving)
    set({ hint: { text, draft, isMoving } });
}
