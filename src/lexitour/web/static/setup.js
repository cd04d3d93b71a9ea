// The first step: the files, how they were read, and the settings.
import { changeSettings, clearDesk, removeFile, search, setRoles, takeExample, upload } from "./actions.js";
import { withAdvice } from "./advice.js";
import { button, byId, counted, fill, make, option } from "./dom.js";
import { showFields, showPlaceholders } from "./fields.js";
import { RouteMap } from "./map.js";
import { store } from "./store.js";

const KINDS_OF_FILE = {
  main: "",
  team: "Team: ",
  places: "Places: ",
  orders: "Orders: ",
  depots: "Depots: ",
};
const KINDS_OF_TABLE = { places: "Places", team: "Team", pairs: "Costs", unknown: "Table" };

const preview = new RouteMap(byId("preview").querySelector("canvas"));
let shownReading = null;

export function showSetup() {
  const { desk, reading } = store;
  showFields();
  byId("replan-changed").hidden = !desk.has_old_plan;
  byId("solve").textContent = desk.has_old_plan ? "Make a new plan" : "Make a plan";
  if (reading === shownReading) return;
  shownReading = reading;
  const { problem, error, tables } = reading;
  byId("people").hidden = Boolean(desk.files.team);
  byId("team-drop").textContent = desk.files.team
    ? `From ${desk.files.team}. Drop another here`
    : "Or drop a team file here";
  byId("roads").hidden = !desk.server.has_roads;
  byId("country").hidden = !desk.server.has_geocoder;
  byId("preview").hidden = !problem;
  byId("ready").textContent = problem ? described(problem) : "The file cannot be read yet.";
  showFiles();
  fill(
    byId("notices"),
    error && make("p.notice.bad", {}, withAdvice(error)),
    (problem?.warnings ?? []).map((warning) => make("p.notice", {}, withAdvice(warning))),
  );
  showTables(tables);
  showPlaceholders();
  if (!problem) return;
  fill(
    byId("understood"),
    problem.understood && withAdvice(`Read ${problem.understood}. `),
    problem.map_note,
  );
  preview.setPlaces(problem);
}

function described({ names, bases, team, even_counts: counts }) {
  const stops = names.length - bases.length;
  const each = team.length > 1 && counts ? `, ${[...new Set(counts)].join(" to ")} each` : "";
  return `${counted(stops, "stop")} on ${counted(team.length, "route")}${each}`;
}

function showFiles() {
  const { files, settings } = store.desk;
  const chip = ([kind, name]) =>
    make(
      "div.file",
      {},
      make("b", {}, `${KINDS_OF_FILE[kind]}${name}`),
      kind === "main"
        ? button("Replace", () => pick(kind), ".quiet")
        : button("Remove", () => removeFile(kind), ".quiet"),
    );
  const hasChoices = settings.ignored.length + Object.keys(settings.columns).length > 0;
  fill(
    byId("files"),
    Object.entries(files).map(chip),
    hasChoices &&
      button("Reset the columns", () => changeSettings(() => ({ columns: {}, ignored: [] })), ".quiet"),
    button("Start again", clearDesk, ".quiet"),
  );
}

// The tables are made anew, but stay scrolled as they were, and keep the focus.
function showTables(tables) {
  const all = (selector) => [...byId("tables").querySelectorAll(selector)];
  const [offsets, focused] = [
    all(".cells").map((own) => own.scrollLeft),
    all("select").indexOf(document.activeElement),
  ];
  fill(byId("tables"), tables.map(tableCard));
  for (const [at, own] of all(".cells").entries()) own.scrollLeft = offsets[at] ?? 0;
  all("select")[focused]?.focus({ preventScroll: true });
}

function tableCard(table, number) {
  const { columns } = table;
  const row = (cell) => make("tr", {}, columns.map(cell));
  const className = (column) => (column.role ? "" : "unread");
  const source = [table.file, table.sheet, counted(table.rows, "row"), counted(columns.length, "column")]
    .filter(Boolean)
    .join(" · ");
  const head = row((column) => make("th", { scope: "col", className: className(column) }, column.heading));
  const menus = row((column) => make("td", { className: className(column) }, roleMenu(table, column)));
  const body = columns[0].cells.map((_, at) =>
    row((column) => make("td", { className: className(column) }, column.cells[at])),
  );
  return make(
    "section.card.table",
    {},
    make("header", {}, make("h2", {}, KINDS_OF_TABLE[table.kind]), make("small", {}, source)),
    number === 0 && make("p", {}, "Each menu shows what its column is read as. Change any that is wrong."),
    make("div.cells", {}, make("table", {}, make("thead", {}, menus, head), make("tbody", {}, body))),
  );
}

function roleMenu(table, column) {
  const choices = { ...table.choices, ...(column.role && { [column.role]: column.label }) };
  const menu = make(
    "select",
    { ariaLabel: `Read ${column.heading} as`, onchange: () => setRoles([[column.key, menu.value || null]]) },
    option("", table.kind === "places" && !store.reading.error ? "Only copied" : "Not read"),
    Object.entries(choices).map(([role, label]) =>
      Object.assign(option(role, label), { disabled: !(role in table.choices) }),
    ),
  );
  // After a refusal, the reader may not have come as far as the planner's own choice.
  const told = Object.keys(choices).find((role) => store.desk.settings.columns[role] === column.key);
  menu.value = column.role ?? told ?? "";
  return menu;
}

function pick(kind) {
  const picker = byId("picker");
  picker.value = "";
  picker.onchange = () => picker.files[0] && upload(kind, picker.files[0]);
  picker.click();
}

// A file that is dropped anywhere else is the problem's own, unless the server finds it to be a team.
function dropZoneAt(event) {
  const zone = event.target.closest?.("[data-pick]");
  for (const own of document.querySelectorAll(".over")) own.classList.remove("over");
  if (event.type === "dragover") zone?.classList.add("over");
  event.preventDefault();
  return zone?.dataset.pick ?? "main";
}

for (const own of document.querySelectorAll("[data-pick]")) own.onclick = () => pick(own.dataset.pick);
for (const own of document.querySelectorAll("[data-example]"))
  own.onclick = () => takeExample(own.dataset.example);
byId("solve").onclick = () => search("solve");
byId("replan-changed").onclick = () => search("replan");
addEventListener("dragover", dropZoneAt);
addEventListener("dragleave", dropZoneAt);
addEventListener("drop", (event) => {
  const kind = dropZoneAt(event);
  if (store.desk) for (const file of event.dataTransfer.files) upload(kind, file);
});
