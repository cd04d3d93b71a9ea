// Starts the page, and shows the bar at the top and the view that is due.
import { download, redo, undo } from "./actions.js";
import { button, byId, fill, make } from "./dom.js";
import { showPlan } from "./plan.js";
import { takeToken } from "./server.js";
import { showSetup } from "./setup.js";
import { act, onChange, refresh, store, update } from "./store.js";

const DOWNLOADS = {
  "For people": {
    zip: ["Hand-outs", "A page for each person, for phone or paper"],
    xlsx: ["Workbook", "A sheet for each route"],
    html: ["Overview", "The map and all lists in one page"],
    png: ["Picture", "The map"],
    svg: ["Drawing", "The map, sharp at any size"],
    gpx: ["Routes for a navigator"],
  },
  "For programs": {
    csv: ["List of stops"],
    json: ["Result"],
    geojson: ["Routes for a map"],
    sol: ["VRPLIB solution"],
  },
};

const hasPlan = () => Boolean(store.desk.plan || store.desk.solve);

function currentView() {
  if (store.needsToken) return "sign-in";
  if (!store.desk) return null;
  if (!store.desk.files.main) return "welcome";
  return store.desk.solve || (store.view === "plan" && hasPlan()) ? "plan" : "setup";
}

function show() {
  const view = currentView();
  const isAtWork = view === "setup" || view === "plan";
  for (const section of document.querySelector("main").children) section.hidden = section.id !== view;
  document.body.ariaBusy = String(store.pending > 0);
  byId("trouble").hidden = !store.trouble;
  byId("trouble").firstChild.textContent = store.trouble;
  byId("steps").hidden = !isAtWork;
  byId("tools").hidden = !(isAtWork || (view === "welcome" && (store.desk.can_undo || store.desk.can_redo)));
  if (!store.desk) return;
  const { solve, plan, files } = store.desk;
  document.title = files.main ? `${files.main} · Lexitour` : "Lexitour";
  for (const step of ["setup", "plan"]) byId(`to-${step}`).ariaCurrent = view === step ? "step" : null;
  byId("to-setup").disabled = Boolean(solve);
  byId("to-plan").disabled = !hasPlan();
  byId("undo").disabled = Boolean(solve) || !store.desk.can_undo;
  byId("redo").disabled = Boolean(solve) || !store.desk.can_redo;
  byId("download").disabled = Boolean(solve) || !plan;
  if (view === "setup") showSetup();
  if (view === "plan") showPlan();
}

function listDownloads() {
  const { plan } = store.desk;
  const entry = ([format, [name, remark]]) => {
    const parts = [make("b", {}, name), make("code", {}, `.${format}`), remark && make("small", {}, remark)];
    return button(parts, () => {
      byId("downloads").hidePopover();
      download(format);
    });
  };
  const isOffered = ([format]) => store.reading.problem.formats.includes(format);
  fill(
    byId("downloads"),
    plan.violations.length > 0 && make("p.notice.bad", {}, "This plan breaks rules. The files will say so."),
    plan.unrelieved.length > 0 &&
      make("p.notice", {}, "Someone who is absent still has stops. Replan first."),
    ...Object.entries(DOWNLOADS).map(([heading, formats]) => [
      make("h3", {}, heading),
      ...Object.entries(formats).filter(isOffered).map(entry),
    ]),
  );
}

function open(token) {
  takeToken(token);
  act(refresh);
}

byId("to-setup").onclick = () => update({ view: "setup" });
byId("to-plan").onclick = () => update({ view: "plan" });
byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("download").onclick = listDownloads;
byId("trouble").lastChild.onclick = () => update({ trouble: null });
byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  open(event.target.elements.token.value);
};
addEventListener("hashchange", () => open());
addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input:not([type=checkbox])");
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
});
onChange(show);
open();
