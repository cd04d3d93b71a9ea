// The second step: the summary, the map and what was found. `board.js` has the lists.
import { placeOf, search, stopSearch } from "./actions.js";
import { withAdvice } from "./advice.js";
import { showBoard } from "./board.js";
import { amount, button, byId, counted, fill, make } from "./dom.js";
import { dragStop } from "./dragging.js";
import { showFields } from "./fields.js";
import { RouteMap } from "./map.js";
import { showSelection } from "./selection.js";
import { fetchJson } from "./server.js";
import { store, update } from "./store.js";

const MOST_FINDINGS = 50;

const map = new RouteMap(byId("map").querySelector("canvas"));
const streetsSwitch = byId("streets").firstChild;
// The bends of the legs along the roads, and the plan for which they were last asked.
let streets = { bends: {}, problem: null, plan: null };
let shown = { plan: null, selected: null };

export function showPlan() {
  const plan = store.desk.solve ? planSoFar(store.live) : store.desk.plan;
  showFields();
  if (store.desk.solve) showSearch(store.live);
  else showVerdict(plan);
  byId("running").hidden = !store.desk.solve;
  byId("replanning").hidden = Boolean(store.desk.solve);
  byId("now").hidden = !store.reading.problem.has_clock;
  if (plan !== shown.plan) showFindings(plan);
  showMap(plan);
  showBoard(plan, map);
  showSelection();
  shown = { plan, selected: store.selected };
}

// Gives a result JSON the shape of the desk's plan.
function planSoFar(result) {
  const { unit } = store.reading.problem;
  const routes = (result?.routes ?? []).map(({ cities, cost }) => ({
    cities,
    cost,
    workload: `${counted(cities.length, "stop")}, ${unit ? "" : "cost "}${amount(cost, unit)}`,
  }));
  const { locked = [], absent = [] } = store.desk.plan ?? {};
  return { routes, locked, absent, unvisited: [], violations: [], changes: [], warnings: [] };
}

function showSearch(result) {
  const { objective, unit } = store.reading.problem;
  // With priorities, another plan may be better by leaving out less, whatever it costs.
  const gap = store.reading.problem.has_priorities && result?.skipped.length ? null : (result?.gap ?? null);
  const most = `At most ${(Math.ceil(gap * 1e4) / 100).toFixed(2)}% is left to gain.`;
  // A charge may be in another unit than the routes are.
  const hasCharges = Object.values(result?.charges ?? {}).some(Boolean);
  byId("cost-name").textContent =
    `${hasCharges ? "Cost" : objective === "total" ? "Total" : "Longest route"} so far`;
  byId("cost").textContent = result?.routes.length ? amount(result.cost, hasCharges ? null : unit) : "…";
  byId("cost-parts").textContent = "";
  byId("verdict").className = "";
  byId("verdict").textContent = result
    ? `Looking for a better plan. ${gap === null ? "" : most}`
    : "Looking for a first plan.";
  byId("stop").textContent = result ? "Stop and keep this plan" : "Stop";
  if (result) byId("elapsed").value = result.seconds / (store.desk.search_settings.time_limit || 1);
  else byId("elapsed").removeAttribute("value");
}

function showVerdict(plan) {
  const away = plan.unrelieved;
  const names = away.map((salesman) => store.reading.problem.team[salesman].name).join(", ");
  byId("cost-name").textContent = plan.cost_name ?? "Result";
  byId("cost-parts").textContent = plan.cost_parts?.join(", ");
  byId("cost").textContent = plan.cost_text ?? "No full plan";
  byId("verdict").className = away.length ? "stale" : plan.status;
  fill(
    byId("verdict"),
    away.length ? `Absent: ${names}. Replan to give those stops to the others.` : withAdvice(plan.verdict),
  );
  byId("replan").disabled = !store.desk.has_old_plan;
}

function showFindings(plan) {
  const { names, warnings } = store.reading.problem;
  const item = ({ message, city }) =>
    make("li", {}, city === null ? message : button(message, () => update({ selected: city }), ".plain"));
  const list = (kind, heading, items) => {
    const rest = items.length - MOST_FINDINGS;
    const entries = [
      ...items.slice(0, MOST_FINDINGS).map(item),
      rest > 0 && make("li", {}, `And ${rest} more.`),
    ];
    return (
      items.length > 0 && make(`section.notice${kind}`, {}, make("h2", {}, heading), make("ul", {}, entries))
    );
  };
  const changes = plan.changes.map(([name, from, to]) => ({
    message: `${name}: ${from ?? "not planned"} → ${to ?? "not planned"}`,
    city: names.includes(name) ? names.indexOf(name) : null,
  }));
  const skipped = plan.unvisited.filter(({ reason }) => !reason);
  const toSkipped = button("Show", () => update({ selected: skipped[0].city }), ".remedy");
  const toWarnings = button(
    `See ${counted(warnings.length, "warning")}`,
    () => update({ view: "setup" }),
    ".remedy",
  );
  fill(
    byId("findings"),
    list(".bad", counted(plan.violations.length, "broken rule"), plan.violations),
    plan.partial_note && make("p.notice.bad", {}, plan.partial_note),
    skipped.length > 0 &&
      make(
        "p.notice.calm",
        {},
        `This plan leaves out ${counted(skipped.length, "optional stop")}. `,
        toSkipped,
      ),
    plan.warnings.map((warning) => make("p.notice", {}, withAdvice(warning))),
    list(".calm", `${counted(changes.length, "stop")} changed hands`, changes),
    warnings.length > 0 &&
      !store.desk.solve &&
      make("p.notice", {}, "Some of the file may not be read as you meant. ", toWarnings),
  );
}

function showMap(plan) {
  const { problem } = store.reading;
  const { tiles, tile_origin: origin } = store.desk.server;
  const hasTiles = problem.is_globe && streetsSwitch.checked;
  byId("streets").hidden = !problem.is_globe;
  byId("streets").lastChild.textContent = `Streets, from ${new URL(origin).host}`;
  byId("credit").hidden = !(hasTiles || problem.has_roads);
  byId("map-note").textContent = problem.map_note;
  if (streets.problem !== problem) streets = { bends: {}, problem, plan: null };
  if (problem.has_roads && plan === store.desk.plan && plan !== streets.plan) fetchStreets(plan);
  map.setPlaces(problem);
  map.show({
    routes: plan.routes,
    absent: plan.absent,
    broken: [...plan.violations, ...plan.unvisited.filter(({ reason }) => reason)]
      .map(({ city }) => city)
      .filter((city) => city !== null),
    selected: store.selected,
    emphasised:
      store.selected === null || plan.routes.length <= 7 ? null : placeOf(store.selected, plan).salesman,
    bends: streets.bends,
    tileAddress: hasTiles && tiles,
  });
  if (store.selected !== null && store.selected !== shown.selected) map.bringIntoView(store.selected);
}

// No move waits for these. Until they come, or if they never do, a leg is a straight line.
async function fetchStreets(plan) {
  const asking = Object.assign(streets, { plan });
  const found = await fetchJson("GET", "desk/streets").catch(() => ({}));
  if (found.reading === store.reading.id) Object.assign(asking.bends, found.bends);
  map.refit();
}

function stopAt(event) {
  const { bases } = store.reading.problem;
  return store.desk.solve ? null : map.cityAt(event, (city) => !bases.includes(city));
}

// Each Enter goes on to the next stop that fits.
function findStop(text) {
  const { names, addresses, bases } = store.reading.problem;
  const folded = (words) => words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = folded(text.trim());
  const found = [...names.keys()].filter(
    (city) => !bases.includes(city) && folded(`${names[city]} ${addresses[city]}`).includes(wanted),
  );
  if (!wanted || store.desk.solve) return;
  const selected = found.find((city) => city > (store.selected ?? -1)) ?? found[0] ?? null;
  update({
    selected,
    lastMove: selected === null ? { text: `No stop has “${text}” in its name or address`, tone: "" } : null,
  });
}

map.listen();
map.onTap = (event) => update({ selected: stopAt(event) });
map.onPress = (event) => {
  const city = event.pointerType === "touch" ? null : stopAt(event);
  if (city !== null) dragStop(event, city, map);
  return city !== null;
};
map.canvas.addEventListener("tileerror", () => {
  if (streetsSwitch.checked) byId("map-note").textContent = "The streets cannot be loaded.";
});
streetsSwitch.checked = sessionStorage.getItem("streets") === "true";
streetsSwitch.onchange = () => {
  sessionStorage.setItem("streets", streetsSwitch.checked);
  update();
};
byId("find").onkeydown = (event) => event.key === "Enter" && findStop(event.target.value);
byId("zoom-in").onclick = () => map.zoom(1.6);
byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
byId("zoom-fit").onclick = () => map.fit();
byId("stop").onclick = stopSearch;
byId("replan").onclick = () => search("replan");
