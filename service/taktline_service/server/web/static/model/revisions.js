// Where a shared line's revisions are, and their states in words.

/** @type {Record<string, {tone: string, words: string}>} */
const STATES = {
  REVISION_STATE_DRAFT: { tone: "running", words: "Draft" },
  REVISION_STATE_SCHEDULED: { tone: "", words: "Approved for later" },
  REVISION_STATE_IN_FORCE: { tone: "succeeded", words: "In force" },
  REVISION_STATE_SUPERSEDED: { tone: "failed", words: "Superseded" },
};

/** @typedef {Pick<Revision, "name" | "number">} Named */

/** @type {(name: string) => string} */
export const linePath = (name) => `v1/lines/${encodeURIComponent(name)}`;
/** @type {(revision: Named) => string} */
export const revisionPath = ({ name, number }) => `${linePath(name)}/revisions/${number}`;
/** @type {(revision: Named) => string} */
export const revisionAddress = ({ name, number }) => `line/${encodeURIComponent(name)}/${number}`;
/** @type {(revision: Named) => string} */
export const revisionName = ({ name, number }) => `${name}, revision ${number}`;

/**
 * `line` may have been read since the revision was, and then tells what has come into force.
 * @type {(revision: Revision, line?: SharedLine) => {tone: string, words: string}}
 */
export function revisionLabel({ number, approval, state }, line) {
  if (number === line?.inForceNumber && state !== "REVISION_STATE_SUPERSEDED") return STATES.REVISION_STATE_IN_FORCE;
  return approval && number < line?.inForceNumber ? STATES.REVISION_STATE_SUPERSEDED : STATES[state];
}

/** The revision that a draft came from, by way of any files and searches. @type {(draft?: Draft) => Named | undefined} */
export function baseOf(draft) {
  const [, name, number] = draft?.said.line.basedOn?.match(/^(.+)@(\d+)$/) ?? [];
  return name ? { name, number: Number(number) } : undefined;
}

/** A date and perhaps a time, as an input gives them, with this browser's offset on that day. @type {(local: string) => string} */
export function withOffset(local) {
  const minutes = -new Date(local).getTimezoneOffset();
  const parts = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return `${local}${minutes < 0 ? "-" : "+"}${parts.map((part) => `${part}`.padStart(2, "0")).join(":")}`;
}
