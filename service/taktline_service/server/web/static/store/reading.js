// Uploads the planner's file, and reads it again whenever a choice changes.

import { carriedOver, NO_CHOICES, readOptions } from "../model/choices.js";
import { spelledOut } from "../model/lines.js";
import { problemsOf } from "../model/messages.js";
import { only, slotOf, termOptions } from "../model/settings.js";
import { TERM_FILES } from "../model/terms/index.js";
import { call, MOST_BYTES, upload, uploadFor } from "./api.js";
import { go } from "./opening.js";
import { attempt, latestOnly, refuse, set, state } from "./store.js";

const NOTHING_SAID = { line: { tasks: /** @type {Task[]} */ ([]), rules: /** @type {Rule[]} */ ([]) }, options: {} };
const UNIT = slotOf("time-unit").key;
const nextReading = latestOnly();
const nextNotes = latestOnly();
/** What the file and its notes were last read with, and the reading that is under way. */
const last = { unit: /** @type {string} */ (undefined), terms: "", reading: Promise.resolve() };

/** @type {(parts: Partial<PlannerFile>) => void} */
const setFile = (parts) => set({ file: { ...state.file, ...parts } });

/** A browser refuses to read a file again once it has been saved anew. @type {(file: File) => Promise<File>} */
export const copyOf = async (file) => (file.size > MOST_BYTES ? file : new File([await file.arrayBuffer()], file.name));

/**
 * A corrected file of the same name keeps all that was chosen and typed.
 * @type {(given: File, defaults?: PlannerFile["defaults"]) => Promise<void>}
 */
export async function chooseFile(given, defaults = {}) {
  try {
    const content = await copyOf(given);
    const before = state.file;
    const isCorrected = content.name === before?.content.name;
    if (location.hash || state.draft) await go("");
    // A mapping is meant for the next file too, and the time to search belongs to none.
    const extras = before?.extras.mapping ? { mapping: before.extras.mapping } : {};
    const typed = only(before?.typed ?? {}, (key) => key === slotOf("time-limit").key);
    /** @type {Omit<PlannerFile, "content" | "defaults">} */
    const fresh = {
      said: NOTHING_SAID,
      typed,
      choices: NO_CHOICES,
      extras,
      dropped: null,
      isReading: true,
      found: null,
      preview: null,
      notes: null,
    };
    set({ file: { ...(isCorrected ? before : fresh), content, defaults }, typing: null });
    await read(isCorrected);
  } catch (error) {
    refuse("trouble", error);
  }
}

export const chooseExample = () =>
  attempt("example", "trouble", async () =>
    chooseFile(new File([await (await call("page/chassis.csv")).blob()], "chassis.csv"), {
      cycleTime: 60,
      timeUnit: "s",
    }),
  );

/** @param {Choices} choices */
export function chooseReading(choices) {
  setFile({ choices, dropped: null });
  return read();
}

/** Without a file, it stops using the one for that option. @type {(option: string, given?: File) => Promise<void>} */
export async function attach(option, given) {
  const copy = given && (await copyOf(given));
  const others = Object.entries(state.file.extras).filter(([each]) => each !== option);
  setFile({ extras: Object.fromEntries(copy ? [...others, [option, copy]] : others) });
  if (option === "mapping" && copy) setFile({ choices: NO_CHOICES });
  if (!isTermFile(option)) await read();
}

export function forgetChoices() {
  setFile({ extras: {} });
  return chooseReading(NO_CHOICES);
}

/** @type {(option: string) => boolean} */
const isTermFile = (option) => TERM_FILES.some((file) => file.option === option);

/** @type {(file: PlannerFile) => object} */
const optionsOf = ({ choices, typed, preview, defaults }) => ({
  ...readOptions(choices),
  time_unit: (preview && typed[UNIT]) || defaults.timeUnit,
});

/**
 * A saved workbook brings its settings, except for how its search was run.
 * @type {(file: PlannerFile, found: Reading) => Settings["said"]}
 */
function saidBy({ defaults }, { line, options }) {
  /** @type {SolveOptions} */
  const own = { ...options, generations: undefined, seed: undefined, algorithm: undefined };
  const question = { cycleTime: line.cycleTime ?? defaults.cycleTime, stations: line.stations };
  return spelledOut({
    line,
    options: { ...own, ...question },
  });
}

/** Without the typed terms, so that it gives what the file itself says. */
function read(isCorrected = false) {
  const signal = nextReading();
  last.unit = state.file.typed[UNIT];
  setFile({ isReading: true });
  const extras = Object.fromEntries(Object.entries(state.file.extras).filter(([option]) => !isTermFile(option)));
  /** @type {(route: string, more?: object) => Promise<any>} */
  const ask = (route, more) =>
    uploadFor(route, state.file.content, { ...optionsOf(state.file), ...more }, extras, { signal });
  async function work() {
    try {
      if (isCorrected) setFile(carriedOver(state.file.choices, await ask("preview", { columns: {} })));
      /** @type {Reading} */
      const found = await ask("read");
      const preview = await ask("preview");
      setFile({
        found,
        preview,
        ...(found.line && { said: saidBy(state.file, found), startingPlan: found.startingPlan ?? undefined }),
      });
    } catch (error) {
      if (signal.aborted) return;
      setFile({ found: { notes: [], problems: problemsOf(error).map(({ text }) => text) } });
    }
    last.terms = "";
    setFile({ isReading: false, notes: null });
    set({ refusals: {} });
  }
  last.reading = work();
  return last.reading;
}

/** @type {(file: PlannerFile | null) => boolean} */
export const isUsable = (file) => Boolean(file?.found?.line) && !file.found.problems.length;

export async function whenRead() {
  followTerms();
  while (state.file.isReading) await last.reading;
}

/**
 * The file under the typed terms, with its problems at a cycle time by row and column.
 * @type {(cycleTime?: number, signal?: AbortSignal) => Promise<Reading>}
 */
export function readWithTerms(cycleTime, signal) {
  const { file } = state;
  return uploadFor("read", file.content, { ...optionsOf(file), ...termOptions(file) }, file.extras, {
    cycleTime,
    signal,
  });
}

/** @type {(file: PlannerFile, found: Reading) => Settings} */
export const settingsWith = (file, found) => ({
  said: saidBy(file, found),
  typed: file.typed,
  startingPlan: file.startingPlan,
});

/** Follows the store. The notes say which columns are not in force, so they follow the terms. */
export function followTerms() {
  const { file } = state;
  if (!file || file.isReading) return;
  if (file.typed[UNIT] !== last.unit) {
    read();
    return;
  }
  const parts = [termOptions(file), TERM_FILES.map(({ option }) => file.extras[option]?.lastModified)];
  const terms = JSON.stringify(parts);
  if (!isUsable(file) || terms === last.terms) return;
  const isPlain = !Object.keys(parts[0]).length && !TERM_FILES.some(({ option }) => file.extras[option]);
  const signal = nextNotes();
  last.terms = terms;
  if (isPlain) setFile({ notes: null });
  // What is wrong with the terms is said when the line is balanced.
  else
    readWithTerms(undefined, signal).then(
      (found) => found.line && state.file.found === file.found && setFile({ notes: found.notes }),
      () => {},
    );
}

export async function cleanTable() {
  const { file } = state;
  const response = await upload("clean", file.content, { ...optionsOf(file), ...termOptions(file) }, file.extras);
  return new File([await response.blob()], `${file.content.name.replace(/\.[^.]*$/, "")}-clean.xlsx`);
}
