// The one store. Its followers hear of changes once the code that made them has finished.

import { problemsOf } from "../model/messages.js";
import { initialState } from "../model/state.js";

/** @type {(() => unknown)[]} */
const followers = [];
let isTelling = false;

export let state = initialState();

/** @type {(follower: () => unknown) => void} */
export const subscribe = (follower) => void followers.push(follower);

/** @param {Partial<State>} parts */
export function set(parts) {
  state = { ...state, ...parts };
  if (isTelling) return;
  isTelling = true;
  queueMicrotask(() => {
    isTelling = false;
    for (const follower of followers) follower();
  });
}

/**
 * Shows an error at `where`, for as long as the draft or the file's settings stay. Without one, it clears the place.
 * @type {(where: string, error?: any) => void}
 */
export function refuse(where, error) {
  if (error?.name === "AbortError") return;
  const refusal = { problems: error ? problemsOf(error) : [], about: state.draft ?? state.file?.typed };
  set({ refusals: { ...state.refusals, [where]: refusal } });
}

/**
 * Marks `name` as busy, unless it is already, and shows any error at `where`.
 * @type {(name: string, where: string, work: () => Promise<unknown>) => Promise<void>}
 */
export async function attempt(name, where, work) {
  if (state.busy.includes(name)) return;
  refuse(where);
  set({ busy: [...state.busy, name] });
  try {
    await work();
  } catch (error) {
    refuse(where, error);
  }
  set({ busy: state.busy.filter((each) => each !== name) });
}

/** @type {(milliseconds: number) => Promise<void>} */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Each call aborts the signal of the one before. @type {() => () => AbortSignal} */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
