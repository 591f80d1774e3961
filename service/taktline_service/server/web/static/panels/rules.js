// The line's rules, walks and set-ups: listed, added and removed.

import { askedOf, withLine } from "../model/settings.js";
import { entriesOf, RULE_FORMS, TERM_FILES } from "../model/terms/index.js";
import { uploadFor } from "../store/api.js";
import { edit } from "../store/editing.js";
import { perform, setData } from "../store/panel.js";
import { copyOf } from "../store/reading.js";
import { state } from "../store/store.js";
import { guard, html, live } from "../vendor/lit.js";
import { dropDown } from "../views/fields.js";
import { fileButton, onSubmit, targetOf, when } from "../views/parts.js";

const MOST_ROWS = 100;

/** @typedef {{filter: string, form: string, texts: Record<string, string>}} Data */

/**
 * The server reads the changed line first, so that a faulty one never becomes the draft.
 * @type {(changed: (line: Line) => Line, from?: {file: Term["file"], content: File}) => Promise<void>}
 */
const change = (changed, from) =>
  perform(async ({ signal }) => {
    const { draft } = state;
    const line = changed(askedOf(draft).line);
    const extras = from ? { [from.file.option]: await copyOf(from.content) } : {};
    /** @type {Reading} */
    const found = await uploadFor("read", new File([JSON.stringify(line)], "line.json"), {}, extras, { signal });
    if (found.problems.length) throw found;
    if (state.draft === draft)
      edit(withLine(draft, from ? { ...line, [from.file.part]: found.line[from.file.part] } : line));
  });

/** @type {(line: Line, filter: string) => unknown} */
function listView(line, filter) {
  const rows = [];
  for (const [words, without] of entriesOf(line)) {
    if (!words.toLowerCase().includes(filter.trim().toLowerCase())) continue;
    if (rows.length === MOST_ROWS)
      return [...rows, html`<li class="note">There are more. Type above to find one.</li>`];
    rows.push(
      html`<li>
        <bdi>${words}</bdi
        ><button class="quiet" aria-label="Remove: ${words}" @click=${() => change(without)}>Remove</button>
      </li>`,
    );
  }
  return rows.length ? rows : html`<li class="note">None.</li>`;
}

/** @type {(line: Line, data: Data) => unknown} */
function formView(line, { form, texts }) {
  const { inputs, apply } = RULE_FORMS.find(({ id }) => id === form);
  const offered = inputs.filter((input) => input.isOffered?.(line) ?? true);
  /** @param {Input} input */
  const inputView = ({ name, label, kind, placeholder = "", suggestions }) => {
    const type = (/** @type {string} */ text) => setData({ texts: { ...state.panel.data.texts, [name]: text } });
    const { choices, control } = kind(line);
    if (choices) return html`<label>${label}${dropDown(`rule-${name}`, choices, texts[name] ?? "", type)}</label>`;
    return html`<label
      >${label}<input
        name=${name}
        list="rule-${name}-list"
        inputmode=${control === "number" ? "decimal" : "text"}
        autocomplete="off"
        placeholder=${placeholder}
        .value=${live(texts[name] ?? "")}
        @input=${(/** @type {Event} */ event) => type(targetOf(event).value)}
      />
      <datalist id="rule-${name}-list">
        ${suggestions?.(line).map((each) => html`<option value=${each}></option>`)}
      </datalist></label
    >`;
  };
  /** @param {Input} input */
  const entry = ({ name, label, kind, required }) => {
    try {
      if (required && !texts[name]?.trim()) throw new Error("Fill it in.");
      return [name, kind(line).parse(texts[name] ?? "")];
    } catch (error) {
      throw new Error(`${label}: ${error.message}`);
    }
  };
  return html`<form
    id="new-rule"
    @submit=${onSubmit(() => change((now) => apply(now, Object.fromEntries(offered.map(entry)))))}
  >
    <label
      >Add or
      change${dropDown(
        "rule-kind",
        RULE_FORMS.map(({ id, label }) => [id, label]),
        form,
        (id) => setData({ form: id }),
      )}</label
    >
    ${offered.map(inputView)}<button id="add-rule">Apply</button>
  </form>`;
}

/** @type {(line: Line, file: Term["file"]) => unknown} */
function fileView(line, file) {
  /** @param {Line} each */
  const emptied = (each) => ({ ...each, [file.part]: /** @type {never[]} */ ([]) });
  return html`${fileButton(`new-${file.noun}`, `Read ${file.noun} from a file`, (content) => change(emptied, { file, content }))}
  ${when(line[file.part]?.length, () => html`<button id="no-${file.noun}" class="quiet" @click=${() => change(emptied)}>Remove all ${file.noun}</button>`)}`;
}

/** @type {Panel<Data>} */
export default {
  id: "edit-rules",
  label: "Rules, walks and set-ups…",
  title: "Rules, walks and set-ups",
  place: "settings",
  size: "wide",
  data: () => ({ filter: "", form: RULE_FORMS[0].id, texts: {} }),
  view(data, { draft }) {
    const { line } = askedOf(draft);
    return html`<input
        id="rule-filter"
        type="search"
        placeholder="Find"
        aria-label="Find a rule"
        .value=${live(data.filter)}
        @input=${(/** @type {Event} */ event) => setData({ filter: targetOf(event).value })}
      />
      <ul id="rule-list">
        ${guard([line, data.filter], () => listView(line, data.filter))}
      </ul>
      ${formView(line, data)}
      <p class="actions">${TERM_FILES.map((file) => fileView(line, file))}</p>`;
  },
};
