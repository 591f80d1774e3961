// Calls the server. URLs are relative, so the page also works under a proxy's path.

import { byId, pause } from "./dom.js";

export const MOST_BYTES = 64 * 2 ** 20;
const UNAVAILABLE = 14, RESOURCE_EXHAUSTED = 8;
const unreachable = { code: UNAVAILABLE, message: "The server cannot be reached." };
let signingIn = null;

class Refusal extends Error {
  constructor({ code, message, details = [] }) {
    super(message);
    this.passing = code === UNAVAILABLE || code === RESOURCE_EXHAUSTED;
    this.violations = details.flatMap((detail) => detail.fieldViolations ?? []);
    this.problems = this.violations.length ? this.violations.map((each) => each.description) : [message];
  }
}

export async function call(path, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem("token");
    byId("forget-token").hidden = !token;
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(path, { ...options, headers }).catch((error) => {
      throw error.name === "AbortError" ? error : new Refusal(unreachable);
    });
    if (response.ok) return response;
    // An answer that is not JSON comes from a proxy.
    const status = await response.json().catch(() => ({
      code: response.status >= 500 ? UNAVAILABLE : 0,
      message: `The server answered with status ${response.status}.`,
    }));
    const wantsToken = response.status === 401 && !status.message.includes("certificate");
    if (!wantsToken) throw new Refusal(status);
    if (token === sessionStorage.getItem("token") && !(await signIn(token))) {
      throw new Refusal({ message: "This server needs a token. Reload the page to give one." });
    }
  }
}

const bodyOf = (response) => response.json().catch((error) => {
  throw error instanceof TypeError ? new Refusal(unreachable) : error; // The connection broke within the answer.
});

export const json = async (path, options) => bodyOf(await call(path, options));

export const send = (method, path, message, signal, headers) =>
  call(path, { method, body: JSON.stringify(message), headers: { "Content-Type": "application/json", ...headers }, signal });

export const post = async (path, message, signal) => bodyOf(await send("POST", path, message, signal));

export const postText = (path, body) => json(path, { method: "POST", body });

export async function* stream(path, message, signal) {
  yield* events(await send("POST", path, message, signal, { Accept: "text/event-stream" }));
}

function signIn(refusedToken) {
  return (signingIn ??= new Promise((resolve) => {
    const dialog = byId("sign-in"), field = byId("token");
    sessionStorage.removeItem("token");
    byId("token-problem").textContent = refusedToken ? "The server does not know that token." : "";
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (dialog.returnValue) sessionStorage.setItem("token", field.value.trim());
      field.value = "";
      signingIn = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.showModal();
  }));
}

// Yields a job's events through any outage, and null while there is one. An EventSource could not send the token.
export async function* watch(id, signal) {
  let last = "0";
  for (;;) {
    try {
      const response = await call(`v1/jobs/${id}/events`, { headers: { "Last-Event-ID": last }, signal });
      for await (const event of events(response)) {
        last = event.sequence;
        yield event;
        if (event.job) return;
      }
    } catch (error) {
      // A connection that breaks while it is read gives a TypeError.
      if (!(error.passing || error instanceof TypeError)) throw error;
    }
    yield null;
    await pause(1000);
  }
}

async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const whole = (rest + part.value).split("\n\n");
    rest = whole.pop();
    for (const block of whole) {
      const data = block.match(/^data: (.*)$/m);
      if (block.startsWith("event: error")) throw new Refusal(JSON.parse(data[1]));
      if (data) yield JSON.parse(data[1]);
    }
  }
}
