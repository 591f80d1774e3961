// The open draft, and its history for undo and redo.
//
// A draft is never changed in place. It has a `line`, `options`, `operators`, `locks`, its plan's `cycleTime`, perhaps a
// `startingPlan`, and two parts that it shares with its neighbours in the history:
//   source  where it came from: the `address`, the `job` or `scenario`, and the drafts that were `opened` and last `stored`
//   check   the verdict on this very line and plan, once it has come. So a late one cannot pass for a newer edit's.

const MOST_STEPS = 200;
const listeners = [];
let past = [], future = [];

export let draft = null;

export const onDraft = (listener) => listeners.push(listener);
export const announce = () => listeners.forEach((listener) => listener(draft));
export const isUnsaved = () => Boolean(draft) && draft !== draft.source.stored;
export const isEditable = () => Boolean(draft) && !draft.searching;
export const canUndo = () => isEditable() && past.length > 0;
export const canRedo = () => isEditable() && future.length > 0;
// Whether the search's proofs still speak of it.
export const isAsSolved = () => draft.check === draft.source.solved;

// With `keepHistory`, undo leads back to the drafts before.
export function open(next, keepHistory = false) {
  if (!keepHistory) past = [];
  else if (draft && !draft.searching) past.push(draft);
  future = [];
  draft = next;
  announce();
}

export function edit(parts) {
  if (!isEditable() || Object.entries(parts).every(([name, part]) => part === draft[name])) return;
  const next = { ...draft, ...parts };
  const asked = ({ options: { cycleTime, takt, stations, noSharing } }) => JSON.stringify([cycleTime, takt, stations, Boolean(noSharing)]);
  if (next.line !== draft.line || next.operators !== draft.operators || asked(next) !== asked(draft)) next.check = parts.check ?? {};
  past = past.slice(1 - MOST_STEPS);
  open(next, true);
}

function step(from, to) {
  to.push(draft);
  draft = from.pop();
  history.replaceState(null, "", `#${draft.source.address}`);
  announce();
}

export const undo = () => canUndo() && step(past, future);
export const redo = () => canRedo() && step(future, past);
