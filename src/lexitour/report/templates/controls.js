// Moving and zooming the map, names on hover, the switches, and printing.
const tip = document.getElementById("tip");
// The page groups routes by person, and the plan has them in the order of the team.
const byRoute = (selector) =>
  [...document.querySelectorAll(`${selector}[data-route]`)].sort((a, b) => a.dataset.route - b.dataset.route);
const switches = byRoute("input");
const lists = byRoute("details");
const allLists = [...document.querySelectorAll("details")];
const pointers = new Map();
const HOVER_PIXELS = 16;
const on = (id, event, action) => document.getElementById(id)?.addEventListener(event, action);

function move(right, down) {
  view.x -= right / view.scale;
  view.y -= down / view.scale;
  tip.hidden = true;
  requestDraw();
}

// The point under x, y stays where it is.
function zoom(factor, x = view.width / 2, y = view.height / 2) {
  move(view.width / 2 - x, view.height / 2 - y);
  view.scale = Math.min(1e5 * view.widest, Math.max(view.widest / 4, view.scale * factor));
  move(x - view.width / 2, y - view.height / 2);
}

function showTip(x, y) {
  let [nearest, least] = [-1, HOVER_PIXELS];
  for (const city of citiesInView) {
    const distance = Math.hypot(screenX(city) - x, screenY(city) - y);
    if (distance < least) [nearest, least] = [city, distance];
  }
  tip.hidden = nearest < 0;
  canvas.dispatchEvent(new CustomEvent("pointed", { detail: nearest }));
  if (tip.hidden) return;
  const route = plan.routes[routeOf[nearest]];
  const name = Object.assign(document.createElement("b"), { textContent: plan.names[nearest] });
  const reason = plan.reasons[nearest];
  const priority = plan.priorities[nearest];
  const unvisited = priority ? `skipped, priority ${priority}` : "not visited";
  const role = bases.has(nearest) ? "base" : reason ? `Left out. ${reason}` : unvisited;
  tip.replaceChildren(name, route ? `${route.label}, stop ${numberOf(nearest)} of ${route.stops}` : role);
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(x + 12, view.width - tip.offsetWidth - 4))}px`;
  tip.style.top = `${y > 70 ? y - tip.offsetHeight - 10 : y + 18}px`;
}

const daysOf = (box) => [...box.closest(".person").querySelectorAll("[data-route]")];

function applySwitches() {
  switches.forEach((box, number) => {
    routeIsOn[number] = box.checked;
    lists[number].hidden = !box.checked;
  });
  for (const box of document.querySelectorAll(".all-days")) {
    const states = daysOf(box).map((day) => day.checked);
    box.checked = states.includes(true);
    box.indeterminate = box.checked && states.includes(false);
  }
  canvas.dispatchEvent(new Event("switched"));
  tip.hidden = true;
  requestDraw();
}

function setSwitches(isOn) {
  for (const box of switches) box.checked = isOn(box);
  applySwitches();
}

canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  showTip(event.offsetX, event.offsetY);
});
canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
  if (!pointers.has(pointerId)) return showTip(x, y);
  const [lastX, lastY] = pointers.get(pointerId);
  const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
  pointers.set(pointerId, [x, y]);
  if (!other) return move(x - lastX, y - lastY);
  const reach = (a, b) => Math.max(1, Math.hypot(a - other[0], b - other[1]));
  zoom(reach(x, y) / reach(lastX, lastY), ...other);
});
for (const end of ["pointerup", "pointercancel"]) {
  canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
}
canvas.addEventListener("mouseleave", () => (tip.hidden = true));
canvas.addEventListener("dblclick", (event) => zoom(2, event.offsetX, event.offsetY));
canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
  },
  { passive: false },
);
canvas.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
  const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };
  if (event.ctrlKey || event.metaKey || !(event.key in step || event.key in factor)) return;
  event.preventDefault();
  if (event.key in step) move(...step[event.key]);
  else zoom(factor[event.key]);
});
on("zoom-in", "click", () => zoom(2));
on("zoom-out", "click", () => zoom(1 / 2));
on("zoom-fit", "click", fit);
on("team", "change", ({ target }) => {
  if (target.matches(".all-days")) for (const day of daysOf(target)) day.checked = target.checked;
  applySwitches();
});
for (const button of document.querySelectorAll("#days-shown button")) {
  button.addEventListener("click", () => setSwitches((box) => box.dataset.day === button.dataset.day));
}
on("show-all", "click", () => setSwitches(() => true));
on("show-none", "click", () => setSwitches(() => false));
on("streets", "change", (event) => {
  view.hasStreets = event.target.checked;
  document.getElementById("credit")?.toggleAttribute("hidden", !view.hasStreets);
  // Only a page from a web server sends a Referer. A refusal may load like any other picture.
  const isServed = location.protocol.startsWith("http");
  document.getElementById("tiles-from-disk").hidden = isServed || !view.hasStreets;
  document.getElementById("tiles-failed").hidden = true;
  tiles.clear();
  requestDraw();
});

new ResizeObserver(() => {
  if (!canvas.clientWidth || !canvas.clientHeight || matchMedia("print").matches) return;
  const isWhole = view.scale === view.widest;
  [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
  canvas.width = Math.round(view.width * devicePixelRatio);
  canvas.height = Math.round(view.height * devicePixelRatio);
  if (isWhole) fit();
  draw();
}).observe(canvas);

let closedLists = [];
addEventListener("beforeprint", () => {
  closedLists = allLists.filter((list) => !list.open);
  for (const list of closedLists) list.open = true;
});
addEventListener("afterprint", () => {
  for (const list of closedLists) list.open = false;
  document.body.classList.remove("one-list");
});
for (const button of document.querySelectorAll(".print")) {
  button.addEventListener("click", () => {
    for (const list of lists) list.classList.toggle("chosen", list.contains(button));
    document.body.classList.add("one-list");
    print();
  });
}
