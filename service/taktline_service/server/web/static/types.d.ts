// The page's types. `make lint` generates those of the messages from protos/.

import type * as jobs from "protos/jobs_pb.js";
import type * as line from "protos/line_pb.js";
import type * as plan from "protos/plan_pb.js";
import type * as revisions from "protos/revisions_pb.js";
import type * as roster from "protos/roster_pb.js";
import type * as saving from "protos/saving_pb.js";
import type * as scenarios from "protos/scenarios_pb.js";
import type * as sequencing from "protos/sequencing_pb.js";
import type * as solving from "protos/solving_pb.js";
import type { Verdicts } from "./model/verdicts.js";

/** No number in a checked message is infinite. */
type Finite<T> = T extends "NaN" | "Infinity" | "-Infinity"
  ? never
  : T extends object
    ? { [K in keyof T]: Finite<T[K]> }
    : T;

declare global {
  type Line = Finite<line.LineJson>;
  type Task = Finite<line.TaskJson>;
  type Rule = Finite<line.RuleJson>;
  type SetUps = Finite<line.SetUpsJson>;
  type Takt = Finite<line.TaktJson>;
  type Side = line.SideJson;
  type Plan = Finite<plan.PlanJson>;
  type StationSide = Finite<plan.StationSideJson>;
  type Assignment = Finite<plan.AssignmentJson>;
  type Evaluation = Finite<plan.EvaluationJson>;
  type SolveOptions = Finite<solving.SolveOptionsJson>;
  type SolveRequest = Finite<solving.SolveRequestJson>;
  type EvaluateRequest = Finite<solving.EvaluateRequestJson>;
  type Result = Finite<solving.ResultJson>;
  type Progress = Finite<solving.ProgressJson>;
  type SweepResult = Finite<solving.SweepResultJson>;
  type TradeOffPoint = Finite<solving.TradeOffPointJson>;
  type TradeOffResult = Finite<solving.TradeOffResultJson>;
  type Roster = Finite<roster.RosterJson>;
  type TrainingAdvice = Finite<roster.TrainingAdviceJson>;
  type Saving = Finite<saving.SavingJson>;
  type StationSavings = Finite<saving.StationSavingsJson>;
  type LaunchOrder = Finite<sequencing.LaunchOrderJson>;
  type Job = Finite<jobs.JobJson>;
  type Scenario = Finite<scenarios.ScenarioJson>;
  type Revision = Finite<revisions.RevisionJson>;
  type SharedLine = revisions.SharedLineJson;
  type LockMessage = scenarios.LockJson;

  /** All that the page knows. Every view is a function of it. */
  interface State {
    file: PlannerFile | null;
    /** It is in front of the file, if there are both. */
    draft: Draft | null;
    past: Draft[];
    future: Draft[];
    /** Where the server holds drafts of this history. */
    stored: Stored[];
    verdicts: Verdicts;
    /** The last checked plan, which stands in, greyed, while the next is checked. */
    lastChecked: { origin: DraftOrigin; plan: Plan } | null;
    /** The report's SVG of the last checked plan that needs more than bars. `models` has each one's charts. */
    schedule: { evaluation: Evaluation; address: string; shape: string[]; models: string[][]; note: string } | null;
    /** A field's text before Enter or leaving it makes that count. */
    typing: { key: string; text: string } | null;
    /** It is shown only beside the draft that it was said of. */
    hint: { text: string; draft: Draft; isMoving: boolean } | null;
    /** Why something failed, by where it is shown. `about` is the draft or file for which it holds. */
    refusals: Record<string, { problems: Problem[]; about: unknown }>;
    /** What is under way, such as "opening", "search" or the id of a download. */
    busy: string[];
    watching: { progress?: Progress; isLost?: boolean };
    view: View;
    panel: { id: string; data: any; isBusy: boolean; problems: Problem[] } | null;
    jobs: { listed: Job[]; wanted: number; hasMore: boolean; error?: string };
    scenarios: Scenario[];
    lines: SharedLine[];
    unsaved: Unsaved[];
    signIn: { wasRefused: boolean; done: (token: string | null) => void } | null;
    hasToken: boolean;
  }

  interface View {
    chosen: string | null;
    /** A new object has the chart bring that task into sight. */
    reveal: { task: string; centre?: boolean; focus?: boolean; stay?: boolean } | null;
    pointed: string[];
    /** A model's name, or "" for the mix. */
    model: string;
    zoom: number;
    search: string;
    movesFirst: boolean;
    settingsBeside: boolean;
    isDragOver: boolean;
  }

  /** What a file, job or scenario said, and what the planner typed over it, by the key of each slot. */
  interface Settings {
    said: { line: Line; options: SolveOptions };
    typed: Record<string, string>;
    startingPlan?: Assignment;
  }

  /** What follows from `Settings`. `named` is the line from which slots take their names. */
  interface Asked {
    line: Line;
    named: Line;
    options: SolveOptions;
    values: Record<string, any>;
    faults: Map<string, string>;
  }

  /** Each operator's task ids in order, by the operator's key. */
  type Operators = Record<string, string[]>;
  /** The names at each operator, by the same keys. */
  type Staff = Record<string, string[]>;
  type Place = { station?: number; side?: Side; operator?: number };
  /** What a key stands for: an operator, or on a U one of their two legs. */
  type Row = Place & { leg?: "LEG_UNSPECIFIED" | "LEG_IN" | "LEG_OUT" };
  /** On a U's way out, `from` is when the way in ends on each model. */
  type Schedule = StationSide & { copies: number; from?: number[] };
  type Locks = { tasks: string[]; operators: string[] };

  /** It is never changed in place. */
  interface Draft extends Settings {
    operators: Operators;
    /** It changes only together with `operators`. The server finds people for an operator that it lacks. */
    staff?: Staff;
    locks: Locks;
    /** The one that the plan was made for. */
    cycleTime?: number;
    /** The names of the starting plan's stations, which a search may have renumbered since. */
    startNames?: string[];
    origin: DraftOrigin;
  }

  /** Where a draft and its edits come from. */
  interface DraftOrigin {
    address: string;
    opened: Draft;
    plan?: Plan;
    job?: Job;
    drawing?: Drawing;
    jobId?: string;
  }

  type Stored = { address: string; draft: Draft; scenario?: Scenario; revision?: Revision };
  type Unsaved = { address: string; name: string; time: number; parts: Partial<Draft> };
  type Verdict = { evaluation?: Evaluation; error?: any; call?: Promise<Evaluation> };
  type Table = { title: string; header: string[]; rows: unknown[][]; total?: number };

  /** The server's words for a job. `blamed` are the locks that take part in its conflict. */
  interface Drawing {
    locks: LockMessage[];
    blamed: LockMessage[];
    kept: (Place & { tasks: string[]; isWhole: boolean })[];
    tone: string;
    sentences: string[];
    figures: { name: string; remark: string; proven: boolean }[];
    convergence: string[];
    findings: Table[];
  }

  interface PlannerFile extends Settings {
    content: File;
    /** What the example leaves unsaid. */
    defaults: { cycleTime?: number; timeUnit?: string };
    choices: Choices;
    /** Further files, by the reader's option. */
    extras: Record<string, File>;
    /** Set once a corrected file has taken over choices. It lists those that had to go. */
    dropped: string[] | null;
    isReading: boolean;
    found: Reading | null;
    preview: Preview | null;
    /** The notes under the typed terms. */
    notes: string[] | null;
  }

  /** How to read a table. `options` are the reader's own, and `texts` what was typed for some more. */
  interface Choices {
    options: Record<string, any>;
    columns: Record<string, { role: string; title?: string }>;
    first: string;
    last: string;
    leftOut: number[];
    texts: { columns: string; demand: string; levels: string };
  }

  /** The answer of page/read. */
  interface Reading {
    line?: Line;
    options?: SolveOptions;
    startingPlan?: Assignment;
    about?: string;
    notes: string[];
    problems: string[];
    remedies?: Remedy[][];
    guesses?: Problem[];
    unusedCells?: { table: string; cells: string; count: number; reason: string; text: string }[];
    columns?: Column[];
    taskRows?: number[];
    skippedRows?: { sheet: string; row: number; reason: string }[];
    mapping?: string;
  }

  type Column = { letter: string; title: string; role: string };

  /** The answer of page/preview. */
  interface Preview {
    sheets: string[];
    sheet: string;
    headerRow: number;
    columns: Column[];
    rows: [number, string[]][];
    roles: string[];
    singleRoles: string[];
  }

  type Problem = { text: string; remedies?: Remedy[] };
  /** A button that reads the file with further `options`, types into a `field`, or leads to a `control`. */
  type Remedy = { label: string; options?: Record<string, any>; field?: string; text?: string; control?: string };
  /** What the page calls one of the command's flags, and the control for it. `value` matches what may follow it. */
  type Flag = { name: string; control?: string; value?: RegExp; remedy?: (value: string) => Remedy | undefined };

  /** `parse` throws an error for a planner, and gives undefined for an empty field. */
  interface Kind {
    control: "number" | "text" | "tick" | "choice";
    choices?: string[][];
    parse(text: string): any;
    show(value: any): string;
  }

  /** A value of the options, the line or a task. With `names`, there is one for each. */
  interface Field<Owner = any> {
    id: string;
    label: string | ((line: Line, name: string) => string);
    kind: Kind;
    placeholder?: string | ((line: Line) => string);
    names?(line: Line): string[];
    isOffered?(line: Line): boolean;
    get(owner: Owner, name?: string): any;
    set?(owner: Owner, value: any, name?: string): Owner;
    /** The reader's option for it, which the reader's notes depend on. */
    readOption?: string;
    /** It has a view of its own, and is not among the settings. */
    standsApart?: boolean;
  }

  /** One control's worth of a field. */
  type Slot = { key: string; field: Field; name?: string; task?: string };

  /** All that the page knows of one of a plant's terms or kinds of rule. */
  interface Term {
    lineFields?: Field<Line>[];
    taskFields?: Field<Task>[];
    /** Whether a line has data for it, so that the terms are unfolded. */
    isHinted?(line: Line): unknown;
    /** What to say of a task. Entries that are not truthy are left out. */
    notes?(task: Task, line: Line): unknown[];
    /** A sentence for each of its kinds of `Rule`. */
    rules?: { [Name in keyof Rule]: (rule: Rule[Name], line: Line) => string };
    /** What else it lists among the rules, each with the line without it. */
    entries?(line: Line): Iterable<[string, () => Line]>;
    /** Ways to add to it there. */
    forms?: { id: string; label: string; inputs: Input[]; apply(line: Line, values: any): Line }[];
    /** A file that gives a part of the line. */
    file?: { id: string; option: string; part: "walks" | "setUps"; label: string; noun: string };
    roles?: Record<string, string>;
    flags?: Record<string, Flag>;
  }

  type Input = {
    name: string;
    label: string;
    kind: (line: Line) => Kind;
    placeholder?: string;
    required?: boolean;
    isOffered?(line: Line): boolean;
    suggestions?(line: Line): string[];
  };

  /** A button, and the dialog that it opens. */
  interface Panel<Data = any> {
    id: string;
    label: string;
    title?: string;
    /** Where the button stands: above the chart, below it, or in the settings. */
    place: "editing" | "questions" | "settings";
    size?: "wide" | "widest";
    isPrimary?: boolean;
    isOffered?(state: State): boolean;
    /** What it starts with. */
    data(state: State): Data;
    /** What it does on opening. */
    work?: Work<Data>;
    view(data: Data, state: State): unknown;
  }

  /** `show` changes the panel's data. Closing the panel aborts `signal`. */
  type Work<Data = any> = (session: {
    data: Data;
    show(parts: Partial<Data>): void;
    signal: AbortSignal;
  }) => Promise<void>;

  /** An element of the chart, which keeps what it was drawn from as properties. */
  type Part = HTMLElement & Record<string, any>;
}
