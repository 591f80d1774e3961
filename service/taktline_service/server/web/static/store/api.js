// Calls the server. URLs are relative, so the page also works under a proxy's path.

import { pause, set, state } from "./store.js";

export const MOST_BYTES = 64 * 2 ** 20;
const NOT_FOUND = 5;
const RESOURCE_EXHAUSTED = 8;
const UNAVAILABLE = 14;
const UNREACHABLE = { code: UNAVAILABLE, message: "The server cannot be reached." };

/** @typedef {{method?: string, body?: BodyInit, headers?: Record<string, string>, signal?: AbortSignal}} Options */

class Refusal extends Error {
  /** @param {{code?: number, message: string, details?: {fieldViolations?: {description: string}[]}[]}} status */
  constructor({ code, message, details = [] }) {
    super(message);
    this.passing = code === UNAVAILABLE || code === RESOURCE_EXHAUSTED;
    this.isGone = code === NOT_FOUND;
    const violations = details.flatMap((detail) => detail.fieldViolations ?? []);
    this.problems = violations.length ? violations.map((each) => each.description) : [message];
  }
}

/** @type {(path: string, options?: Options) => Promise<Response>} */
export async function call(path, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem("token");
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(path, { ...options, headers }).catch((error) => {
      throw error.name === "AbortError" ? error : new Refusal(UNREACHABLE);
    });
    if (response.ok) return response;
    // An answer that is not JSON comes from a proxy.
    const status = await response.json().catch(() => ({
      code: response.status >= 500 ? UNAVAILABLE : 0,
      message: `The server answered with status ${response.status}.`,
    }));
    const wantsToken = response.status === 401 && !status.message.includes("certificate");
    if (!wantsToken) throw new Refusal(status);
    if (token === sessionStorage.getItem("token") && !(await signIn(Boolean(token)))) {
      throw new Refusal({ message: "This server needs a token. Reload the page to give one." });
    }
  }
}

/** All calls that want a token wait for the same answer. @type {(wasRefused: boolean) => Promise<boolean>} */
function signIn(wasRefused) {
  sessionStorage.removeItem("token");
  const earlier = state.signIn;
  return new Promise((resolve) => {
    /** @param {string | null} token */
    const done = (token) => {
      if (token) sessionStorage.setItem("token", token);
      earlier?.done(token);
      set({ signIn: null, hasToken: Boolean(token) });
      resolve(Boolean(token));
    };
    set({ signIn: { wasRefused: wasRefused || Boolean(earlier?.wasRefused), done }, hasToken: false });
  });
}

/** For a `requestId`. */
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @type {(response: Response) => Promise<any>} */
const bodyOf = (response) =>
  response.json().catch((error) => {
    throw error instanceof TypeError ? new Refusal(UNREACHABLE) : error; // The connection broke within the answer.
  });

/** @type {(path: string, options?: Options) => Promise<any>} */
export const json = async (path, options) => bodyOf(await call(path, options));

/**
 * @type {(method: string, path: string, message: unknown, signal?: AbortSignal, headers?: Options["headers"]) =>
 *   Promise<Response>}
 */
export const send = (method, path, message, signal, headers) =>
  call(path, {
    method,
    body: JSON.stringify(message),
    headers: { "Content-Type": "application/json", ...headers },
    signal,
  });

/** @type {(path: string, message: unknown, signal?: AbortSignal) => Promise<any>} */
export const post = async (path, message, signal) => bodyOf(await send("POST", path, message, signal));

/**
 * Further files follow the table in one body, which the server cuts by their sizes.
 * @type {(route: string, table: File, options: object, extras: Record<string, File>, more?: {cycleTime?: number,
 *   signal?: AbortSignal}) => Promise<Response>}
 */
export function upload(route, table, options, extras, { cycleTime, signal } = {}) {
  const body = new Blob([table, ...Object.values(extras)]);
  if (body.size > MOST_BYTES) throw new Error("The file is over the size limit of 64 MiB.");
  const files = Object.fromEntries(Object.entries(extras).map(([option, { name, size }]) => [option, { name, size }]));
  const query = new URLSearchParams({ name: table.name, options: JSON.stringify({ ...options, files }) });
  if (cycleTime) query.set("cycleTime", `${cycleTime}`);
  return call(`page/${route}?${query}`, { method: "POST", body, signal });
}

/** @type {(...parts: Parameters<typeof upload>) => Promise<any>} */
export const uploadFor = async (...parts) => bodyOf(await upload(...parts));

/** @param {string} path @param {unknown} message @param {AbortSignal} signal */
export async function* stream(path, message, signal) {
  yield* events(await send("POST", path, message, signal, { Accept: "text/event-stream" }));
}

/**
 * Yields a job's events through any outage, and says when the connection is lost or back. An EventSource could not send
 * the token.
 * @param {string} id @param {AbortSignal} signal
 * @returns {AsyncGenerator<{isLost?: boolean, sequence?: string, state?: string, progress?: Progress, job?: Job}>}
 */
export async function* watch(id, signal) {
  let last = "0";
  for (;;) {
    try {
      const response = await call(`v1/jobs/${id}/events`, { headers: { "Last-Event-ID": last }, signal });
      yield { isLost: false };
      for await (const event of events(response)) {
        last = event.sequence;
        yield event;
        if (event.job) return;
      }
    } catch (error) {
      // A connection that breaks while it is read gives a TypeError.
      if (!(error.passing || error instanceof TypeError)) throw error;
    }
    yield { isLost: true };
    await pause(1000);
  }
}

/** @param {Response} response @returns {AsyncGenerator<any>} */
async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const whole = (rest + part.value).split("\n\n");
    rest = whole.pop();
    for (const block of whole) {
      const data = block.match(/^data: (.*)$/m);
      if (block.startsWith("event: error")) throw new Refusal(JSON.parse(data[1]));
      if (data) yield JSON.parse(data[1]);
    }
  }
}
