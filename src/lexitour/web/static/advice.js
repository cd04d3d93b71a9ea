// The reader's messages name the command's options. Here each becomes a button that does the same.
import { changeSettings, setRoles } from "./actions.js";
import { button } from "./dom.js";
import { fieldCalled } from "./fields.js";
import { store, update } from "./store.js";

const VALUE = /"[^"]*"|[\p{L}\p{N}_.-]*[\p{L}\p{N}_]/u.source;
const COLUMN = new RegExp(`(\\w+)=(${VALUE})`, "gu");
const COLUMNS = `(?:,?${COLUMN.source})+`;
const OPTION = new RegExp(`--columns ${COLUMNS}(?: or ${COLUMNS})*|--[a-z-]+(?: (?:${VALUE}))?`, "gu");
const FIELDS = { salesmen: "people", break: "breaks", roads: "by_road", open: "is_open" };
const WORDS = {
  columns: "the menus above the columns",
  team: "a team file",
  geocode: "a server that is started with --geocode",
  roads: "a server that is started with --roads",
};

// Returns texts and buttons.
export function withAdvice(message) {
  const parts = [];
  let done = 0;
  for (const found of message.matchAll(OPTION)) {
    parts.push(message.slice(done, found.index), ...replaced(found[0]));
    done = found.index + found[0].length;
  }
  return [...parts, message.slice(done)];
}

function replaced(text) {
  const [, flag, rest] = text.match(/^--([a-z-]+)(.*)/);
  if (flag === "columns" && rest.includes("=")) {
    const buttons = rest.match(new RegExp(COLUMNS, "gu")).map(columnsButton).filter(Boolean);
    return buttons.length ? buttons.flatMap((own) => [" or ", own]).slice(1) : [WORDS.columns];
  }
  if (flag === "roads" && !store.desk.server.has_roads) return [WORDS.roads, rest];
  const field = fieldCalled(FIELDS[flag] ?? flag.replaceAll("-", "_"));
  if (!field) return flag in WORDS ? [WORDS[flag], rest] : [text];
  const label = field.labels[0].querySelector("span").textContent;
  const [value, shown] = valueFor(field, rest.trim()) ?? [];
  if (value)
    return [button(`${label}: ${shown}`, () => changeSettings(() => ({ [field.name]: value })), ".remedy")];
  // A word in capitals stands for a value, as in "--depot NAME".
  return [button(label, () => goTo(field), ".remedy"), /^ [A-Z]+$/.test(rest) ? "" : rest];
}

// Returns the value and its label, unless the word is only the sentence's next one.
function valueFor(field, word) {
  const choice = [...(field.options ?? [])].find((own) => own.value === word);
  if (field.type !== "text") return choice && [word, choice.text.toLowerCase()];
  const isValue =
    /^"|\w-\w/.test(word) || (field.name === "depot" && store.reading.problem?.names.includes(word));
  const value = word.replace(/^"(.*)"$/, "$1");
  return isValue ? [value, value] : null;
}

function columnsButton(text) {
  const known = store.reading.tables.flatMap((table) => table.columns.map((column) => ({ table, column })));
  const choices = [...text.matchAll(COLUMN)].map(([, role, typed]) => ({
    role: role === "ignore" ? null : role,
    ...known.find(({ column }) => column.typed === typed),
  }));
  if (!choices.every(({ column, table, role }) => column && (!role || role in table.choices))) return null;
  const labels = choices.map(({ column, table, role }) =>
    role ? `“${column.heading}” as ${table.choices[role]}` : `Ignore “${column.heading}”`,
  );
  return button(
    labels.join(", "),
    () => setRoles(choices.map(({ column, role }) => [column.key, role])),
    ".remedy",
  );
}

function goTo(field) {
  update({ view: "setup" });
  field.closest("details")?.setAttribute("open", "");
  field.focus();
}
