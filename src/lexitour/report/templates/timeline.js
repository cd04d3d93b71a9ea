// The timeline: its axis and zoom, and the chosen visit, which it shares with the map.
const times = JSON.parse(document.getElementById("times").textContent);
const [days, dayRows, ticks, readout] = ["days", "day-rows", "ticks", "readout"].map((id) =>
  document.getElementById(id),
);
const rows = byRoute(".day");
const invitation = readout.textContent;
const DAY = 86400;
const CLOCK_STEPS = [1, 5, 15, 30, 60, 300, 600, 900, 1800, 3600, 7200, 10800, 14400, 21600, 43200, DAY];
const MOST_STRETCH = 64;

let stretch = 1;
// A salesman's number, and a place in his path. `standsOut` dims the other routes on the map.
let chosen = null;

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const percent = (place) => `${(100 * place) / times.width}%`;
const chosenCity = () => plan.routes[chosen.route].path[chosen.order];

function tickText(time) {
  if (!times.isClock) return String(Number(time.toPrecision(12)));
  const clock = new Date(1000 * (time % DAY)).toISOString().slice(11, time % 60 ? 19 : 16);
  return time < DAY ? clock : `${clock} +${Math.floor(time / DAY)}d`;
}

function tickStep(least) {
  const step = times.isClock && CLOCK_STEPS.find((step) => step >= least);
  const unit = times.isClock ? DAY : 1;
  const power = unit * 10 ** Math.floor(Math.log10(least / unit));
  return step || power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

function drawTicks() {
  if (!ticks.clientWidth) return;
  const span = times.last - times.first;
  const pixels = times.isClock && times.last < DAY && span / stretch > 900 ? 48 : 72;
  const step = tickStep((span * pixels) / ticks.clientWidth);
  const first = Math.ceil(Math.max(0, times.first) / step) * step;
  const labels = Array.from({ length: Math.floor((times.last - first) / step) + 1 }, (_, count) => {
    const time = first + count * step;
    const label = element("span", { textContent: tickText(time) });
    label.style.left = `${(100 * (time - times.first)) / span}%`;
    // A label that the edge would cut is left out.
    label.hidden = ((times.last - time) / span) * ticks.clientWidth < 4 + 7.5 * label.textContent.length;
    return label;
  });
  ticks.replaceChildren(...labels);
  dayRows.style.setProperty("--first-tick", `${((first - times.first) / span) * ticks.clientWidth}px`);
  dayRows.style.setProperty("--tick-step", `${(step / span) * ticks.clientWidth}px`);
}

function zoomTime(factor) {
  const names = ticks.offsetLeft;
  const half = (days.clientWidth - names) / 2;
  const middle = (days.scrollLeft + half) / ticks.clientWidth;
  stretch = Math.min(MOST_STRETCH, Math.max(1, stretch * factor));
  dayRows.style.width = `calc(${stretch} * (100% - var(--names)) + var(--names))`;
  days.scrollLeft = middle * ticks.clientWidth - half;
  if (chosen) scrollToChosen();
}

// The list has the times as text already.
function timesText({ route, order }) {
  const table = lists[route].querySelector("table");
  const named = ({ textContent: text, dataset }) =>
    text.startsWith("leave") ? text : `${dataset.label.toLowerCase()} ${text}`;
  return [...table.tBodies[0].rows[order].querySelectorAll(".time:not(:empty)")].map(named).join(" · ");
}

function mark([left, right], properties) {
  const bar = element("i", properties);
  Object.assign(bar.style, { left: percent(left), width: percent(right - left) });
  return bar;
}

function choose(visit) {
  if (JSON.stringify(visit) === JSON.stringify(chosen)) return;
  chosen = visit;
  for (const old of days.querySelectorAll(".track > i")) old.remove();
  requestDraw();
  if (!chosen) return readout.replaceChildren(invitation);
  const { route, order } = chosen;
  const { label, stops, firstStop } = plan.routes[route];
  const number = order + 1 - firstStop;
  const isStop = number > 0 && number <= stops;
  const slots = isStop ? times.slots[chosenCity()] : [];
  rows[route].lastElementChild.append(
    mark(times.visits[route][order], { id: "chosen" }),
    ...slots.map((slot) => mark(slot, { className: "slot" })),
  );
  const role = isStop ? `stop ${number} of ${stops}` : order ? "end" : "start";
  const name = element("b", { textContent: plan.names[chosenCity()], dir: "auto" });
  readout.replaceChildren(name, " (", element("bdi", { textContent: label }), `, ${role}): ${timesText(chosen)}`);
}

// Only the timeline scrolls. The page must not move under the pointer.
function scrollToChosen() {
  const [box, frame] = [document.getElementById("chosen"), days].map((own) => own.getBoundingClientRect());
  const beyond = (low, high, least, most) => Math.min(low - least, Math.max(0, high - most));
  days.scrollBy(
    beyond(box.left, box.right, frame.left + ticks.offsetLeft + 20, frame.left + days.clientWidth - 20),
    beyond(box.top, box.bottom, frame.top + ticks.offsetHeight + 7, frame.top + days.clientHeight - 7),
  );
}

function bringIntoMap() {
  const [x, y] = [screenX(chosenCity()), screenY(chosenCity())];
  if (x < 0 || y < 0 || x > view.width || y > view.height) move(view.width / 2 - x, view.height / 2 - y);
}

function visitNear(route, place) {
  const distances = times.visits[route].map(([left, right]) => Math.max(left - place, place - right));
  const order = distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0);
  return distances.length ? { route, order, standsOut: true } : null;
}

function visitUnder({ target, clientX }) {
  const track = target.closest(".track");
  if (!track) return null;
  const { left, width } = track.getBoundingClientRect();
  return visitNear(rows.indexOf(track.parentElement), ((clientX - left) / width) * times.width);
}

function visitAfterKey(key) {
  const going = [...days.querySelectorAll(".day")]
    .map((row) => Number(row.dataset.route))
    .filter((route) => routeIsOn[route] && times.visits[route].length);
  if (!chosen) return going.length ? { route: going[0], order: 0, standsOut: true } : null;
  const { route, order } = chosen;
  const last = times.visits[route].length - 1;
  const next = { ArrowLeft: order - 1, ArrowRight: order + 1, Home: 0, End: last }[key];
  if (next !== undefined) return { route, order: Math.min(last, Math.max(0, next)), standsOut: true };
  const other = going[going.indexOf(route) + (key === "ArrowUp" ? -1 : 1)];
  return other === undefined ? chosen : visitNear(other, times.visits[route][order][0]);
}

// A visit that is clicked, tapped or reached by key stays chosen when the pointer has left.
let kept = null;

function keep(visit) {
  kept = visit;
  choose(kept);
  tip.hidden = true;
  if (!chosen) return;
  scrollToChosen();
  bringIntoMap();
}

days.addEventListener("pointermove", (event) => event.pointerType === "touch" || choose(visitUnder(event) ?? kept));
days.addEventListener("pointerleave", () => choose(kept));
days.addEventListener("click", (event) => keep(visitUnder(event)));
days.addEventListener("keydown", (event) => {
  const factor = { "+": 2, "=": 2, "-": 1 / 2 }[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (factor) zoomTime(factor);
  else if (event.key === "Escape") keep(null);
  else if (/^(Arrow|Home$|End$)/.test(event.key)) keep(visitAfterKey(event.key));
  else return;
  event.preventDefault();
});
on("time-in", "click", () => zoomTime(2));
on("time-out", "click", () => zoomTime(1 / 2));

let pointed = null;
canvas.addEventListener("pointed", ({ detail: city }) => {
  pointed = routeOf[city] >= 0 ? { route: routeOf[city], order: placeOf[city], standsOut: false } : null;
  choose(pointed ?? kept);
  if (pointed) scrollToChosen();
});
canvas.addEventListener("pointerdown", () => {
  kept = pointed;
  choose(kept);
});
canvas.addEventListener("pointerleave", () => choose(kept));
canvas.addEventListener("switched", () => {
  for (const [route, row] of rows.entries()) row.hidden = !routeIsOn[route];
  if ([chosen, kept].some((visit) => visit && !routeIsOn[visit.route])) keep(null);
});
canvas.addEventListener("drawn", () => {
  if (!chosen) return;
  const [route, city] = [plan.routes[chosen.route], chosenCity()];
  if (chosen.standsOut) {
    pen.fillStyle = "#fffa";
    pen.fillRect(0, 0, view.width, view.height);
    const isCrowded = citiesInView.length > MOST_NAMES_TRIED;
    drawRoute(route, isCrowded ? 2 : 2.5, isCrowded ? 20 : 30);
    drawCities(route.path, isCrowded ? 1 : 2.5, route.stops);
    if (route.stops <= MOST_NAMES_TRIED) drawNumbers(route.path);
  }
  pen.beginPath();
  pen.arc(screenX(city), screenY(city), 11, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 2.5 }).stroke();
  if (!chosen.standsOut) return;
  Object.assign(pen, { font: "700 13px system-ui, sans-serif", strokeStyle: "white", fillStyle: INK, lineWidth: 4 });
  const width = pen.measureText(plan.names[city]).width;
  const x = screenX(city) + (screenX(city) + 16 + width < view.width - 50 ? 16 : -16 - width);
  pen.strokeText(plan.names[city], x, screenY(city) + 4);
  pen.fillText(plan.names[city], x, screenY(city) + 4);
});
addEventListener("beforeprint", () => {
  keep(null);
  draw();
});
new ResizeObserver(drawTicks).observe(ticks);
