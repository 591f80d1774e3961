import { deepEqual, equal, match } from "node:assert/strict";
import { test } from "node:test";
import { NO_LOCKS } from "../../service/taktline_service/server/web/static/model/locks.js";
import * as steps from "../../service/taktline_service/server/web/static/model/state.js";
import * as status from "../../service/taktline_service/server/web/static/model/status.js";
import { jobDraft, PLAN, typing } from "./samples.js";

const VALID = { valid: true, plan: PLAN, violations: [] };
const after = (state, step, ...parts) => ({ ...state, ...step(state, ...parts) });
const open = (draft) => after(steps.initialState(), steps.opened, { address: "job", draft });
const type = (state, ...entries) => after(state, steps.edited, { typed: typing(state.draft, ...entries).typed });
const save = (state, id) =>
  after(state, steps.withStored, { address: id, draft: state.draft, scenario: { id, name: id } });
const label = (state) => status.draftLabel(state).words;

test("proofs and the verdict go with an edit, and come back when it is undone or typed back", () => {
  const solved = open(jobDraft());
  solved.verdicts.of(solved.draft).evaluation = VALID;
  const said = (state) => [
    label(state),
    status.headlineOf(state).answer,
    status.verdictOf(state).words,
    status.tilesOf(state)[0].proven,
  ];
  for (const [entry, back] of [
    [["cycle-time", "45"], "50,0"],
    [["task-time", "21", "0", "a"], "20"],
  ]) {
    const edited = type(solved, entry);
    deepEqual(said(edited), ["Not saved", "Checking the plan…", "Checking…", false]);
    for (const state of [after(edited, steps.undone), type(edited, entry.with(1, back))]) {
      deepEqual(said(state), ["Done", "The job's answer.", "Keeps every rule", true]);
    }
  }
});

test("a conflict is no longer stated once its lock or its cap is gone", () => {
  const lock = { station: 1 };
  const result = { before: { plan: PLAN } };
  const state = open(
    jobDraft({
      result,
      options: { cycleTime: 50, maxMoves: 1 },
      locks: [lock],
      blamed: [lock],
      sentences: ["No plan exists."],
    }),
  );
  deepEqual(
    [status.headlineOf(state).answer, status.locksInTheWay(state).named[0].name],
    ["No plan exists.", "station 1"],
  );
  for (const freed of [after(state, steps.edited, { locks: NO_LOCKS }), type(state, ["most-moves", ""])]) {
    freed.verdicts.of(freed.draft).evaluation = VALID;
    deepEqual(status.headlineOf(freed), {
      answer: "2 stations and 2 operators at a cycle time of 50.",
      tone: "",
      proofs: "",
    });
    deepEqual(status.locksInTheWay(freed).named, []);
  }
});

test("a hint or a refusal goes with the draft that it was about", () => {
  const moved = type(open(jobDraft()), ["seed", "1"]);
  const state = {
    ...moved,
    hint: { text: "Moved.", draft: moved.draft },
    refusals: { rest: { problems: [{ text: "No." }], about: moved.draft } },
  };
  const said = (each) => [status.hintOf(each), status.refusalAt(each, "rest").length];
  deepEqual([state, after(state, steps.undone), type(state, ["seed", "2"])].map(said), [
    ["Moved.", 1],
    ["", 0],
    ["", 0],
  ]);
});

test("a draft is saved only while a scenario holds it as it is", () => {
  const first = save(type(open(jobDraft()), ["seed", "1"]), "one");
  const second = type(first, ["seed", "2"]);
  deepEqual(
    [first, second, after(save(second, "two"), steps.undone), after(save(second, "one"), steps.undone)].map(label),
    ["Saved", "Not saved", "Saved", "Not saved"],
  );
  equal(label(after(first, steps.withoutStored, "one")), "Not saved");
});

test("a deleted job is neither done nor searching", () => {
  const running = { ...open(jobDraft({ state: "RUNNING" })), watching: { isLost: true } };
  match(status.progressOf(running), /connection is lost/);
  for (const state of [running, open(jobDraft())].map((each) => after(each, steps.withoutStored, "job"))) {
    deepEqual(
      [label(state), status.progressOf(state), steps.isEditable(state), steps.homeOf(state)],
      ["Not saved", "", true, undefined],
    );
  }
});

test("a job says which features it waits for", () => {
  const lack = (state, unknownFeatures) => status.lackOf({ state: `JOB_STATE_${state}`, unknownFeatures });
  equal(lack("QUEUED", ["crews", "u_line"]), "Waits for a newer server, which knows crews, u_line");
  deepEqual([lack("SUCCEEDED", ["crews"]), lack("QUEUED", [])], ["Needs a newer server, which knows crews", ""]);
});

test("undo goes back 200 steps", () => {
  const state = Array.from({ length: 250 }).reduce(
    (each, _, step) => type(each, ["seed", `${step}`]),
    open(jobDraft()),
  );
  equal(state.past.length, 200);
});
