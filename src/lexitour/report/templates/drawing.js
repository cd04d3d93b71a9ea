// Draws the map on a canvas, which stays quick with very many cities.
const plan = JSON.parse(document.getElementById("plan").textContent);
const canvas = document.getElementById("map");
const pen = canvas.getContext("2d");
const INK = "#1c2430";
const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;
const MOST_TILES_KEPT = 500;
const MOST_NAMES_TRIED = 500;
const DISC_RADIUS = 8;
const MOST_DOTS = 4000;

// The middle of the canvas shows the point x, y, and a length of 1 takes `scale` pixels.
const view = { x: 0, y: 0, scale: 1, widest: 1, width: 0, height: 0, hasStreets: false };
const routeIsOn = plan.routes.map(() => true);
const bases = new Set(plan.bases);
const routeOf = new Int32Array(plan.x.length).fill(-1);
// A stop's place in its route's path, which begins with a base unless the start is open.
const placeOf = new Int32Array(plan.x.length);
plan.routes.forEach((route, number) => {
  // Along the streets, each leg has a list of bends.
  route.bends = plan.lines?.[number];
  for (let place = route.firstStop; place < route.firstStop + route.stops; place++) {
    routeOf[route.path[place]] = number;
    placeOf[route.path[place]] = place;
  }
});
const numberOf = (city) => placeOf[city] + 1 - plan.routes[routeOf[city]].firstStop;
const tiles = new Map();
let citiesInView = [];
let numbered = new Set();
let drawIsDue = false;

const screenX = (city) => (plan.x[city] - view.x) * view.scale + view.width / 2;
const screenY = (city) => (plan.y[city] - view.y) * view.scale + view.height / 2;

// biome-ignore lint/correctness/noUnusedVariables: controls.js calls it.
function fit() {
  const range = (values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const bends = plan.lines?.flat(2) ?? [];
  const [left, right] = range(plan.x.concat(bends.map(([x]) => x)));
  const [top, bottom] = range(plan.y.concat(bends.map(([, y]) => y)));
  view.x = (left + right) / 2;
  view.y = (top + bottom) / 2;
  view.scale = view.widest = Math.min(
    (0.82 * view.width) / Math.max(right - left, 1e-6),
    (0.88 * view.height) / Math.max(bottom - top, 1e-6),
  );
  requestDraw();
}

function requestDraw() {
  if (!drawIsDue) requestAnimationFrame(draw);
  drawIsDue = true;
}

function draw() {
  drawIsDue = false;
  pen.setTransform(canvas.width / view.width, 0, 0, canvas.height / view.height, 0, 0);
  pen.fillStyle = "white";
  pen.fillRect(0, 0, view.width, view.height);
  if (view.hasStreets) drawStreets();
  citiesInView = [];
  let crowd = 1;
  for (let city = 0; city < plan.x.length; city++) {
    const [x, y] = [screenX(city), screenY(city)];
    if (x < 0 || y < 0 || x > view.width || y > view.height) continue;
    crowd++;
    if (routeOf[city] < 0 || routeIsOn[routeOf[city]]) citiesInView.push(city);
  }
  const room = Math.sqrt((view.width * view.height) / crowd);
  const thickness = Math.min(2.5, Math.max(1, room / 16));
  for (const [number, route] of plan.routes.entries()) if (routeIsOn[number]) drawRoute(route, thickness, room);
  drawCities(citiesInView, thickness, crowd);
  const hasRoom = citiesInView.length <= MOST_NAMES_TRIED;
  numbered = new Set(hasRoom ? drawNumbers(citiesInView) : []);
  // Names would bury a map on which many stops have no room even for their numbers.
  const stops = citiesInView.filter((city) => routeOf[city] >= 0).length;
  if (hasRoom) drawNames(numbered.size >= 0.8 * stops ? citiesInView : citiesInView.filter((city) => bases.has(city)));
  canvas.dispatchEvent(new Event("drawn"));
}

function drawStreets() {
  const level = Math.min(DEEPEST_TILES, Math.max(0, Math.round(Math.log2(view.scale / TILE_PIXELS))));
  const count = 2 ** level;
  const size = view.scale / count;
  const left = view.x * count - view.width / 2 / size;
  const top = view.y * count - view.height / 2 / size;
  if (tiles.size > MOST_TILES_KEPT) tiles.clear();
  pen.globalAlpha = 0.55;
  for (let row = Math.max(0, Math.floor(top)); row < Math.min(count, top + view.height / size); row++) {
    for (let column = Math.floor(left); column < left + view.width / size; column++) {
      const tile = tileAt({ z: level, x: ((column % count) + count) % count, y: row });
      if (tile.naturalWidth) pen.drawImage(tile, (column - left) * size, (row - top) * size, size, size);
    }
  }
  pen.globalAlpha = 1;
}

function tileAt(place) {
  const src = plan.tiles.replace(/[{]([zxy])[}]/g, (_, letter) => place[letter]);
  if (!tiles.has(src)) {
    const onerror = () => (document.getElementById("tiles-failed").hidden = !view.hasStreets);
    // The site's own policy might withhold the Referer, which tile servers ask for.
    tiles.set(src, Object.assign(new Image(), { referrerPolicy: "origin", onload: requestDraw, onerror, src }));
  }
  return tiles.get(src);
}

function drawRoute(route, thickness, room) {
  // Dashes along a leg that runs far off the canvas would take very long.
  const isDashed = room > 12 && view.scale < 200 * view.widest;
  pen.strokeStyle = pen.fillStyle = route.colour;
  pen.lineWidth = thickness;
  pen.lineJoin = "round";
  pen.setLineDash(isDashed ? route.dashes.map((length) => length * thickness) : []);
  const arrows = [];
  pen.beginPath();
  for (let leg = 1; leg < route.path.length; leg++) {
    const [from, to] = [route.path[leg - 1], route.path[leg]];
    const [x0, y0, x1, y1] = [screenX(from), screenY(from), screenX(to), screenY(to)];
    if (route.bends?.[leg - 1].length) {
      const middle = traceBends([x0, y0], route.bends[leg - 1], [x1, y1]);
      if (room > 25 && middle) arrows.push(middle);
      continue;
    }
    if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > view.width) continue;
    if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > view.height) continue;
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
    if (room > 25 && Math.hypot(x1 - x0, y1 - y0) > 50) arrows.push([x0, y0, x1, y1]);
  }
  pen.stroke();
  pen.setLineDash([]);
  for (const [x0, y0, x1, y1] of arrows) {
    pen.save();
    pen.translate((x0 + x1) / 2, (y0 + y1) / 2);
    pen.rotate(Math.atan2(y1 - y0, x1 - x0));
    pen.fill(new Path2D("M6 0L-5 5V-5Z"));
    pen.restore();
  }
}

// Adds a leg to the pen's path. If enough of it is in view, returns the middle stretch, for an arrow.
function traceBends(start, bends, end) {
  const onScreen = ([x, y]) => [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];
  const stretches = [];
  let [[x0, y0], length, isDrawing] = [start, 0, false];
  for (const [x1, y1] of [...bends.map(onScreen), end]) {
    const isInView =
      Math.max(x0, x1) >= 0 && Math.min(x0, x1) <= view.width && Math.max(y0, y1) >= 0 && Math.min(y0, y1) <= view.height;
    if (isInView) {
      if (!isDrawing) pen.moveTo(x0, y0);
      pen.lineTo(x1, y1);
      length += Math.hypot(x1 - x0, y1 - y0);
      stretches.push({ length, ends: [x0, y0, x1, y1] });
    }
    [x0, y0, isDrawing] = [x1, y1, isInView];
  }
  return length > 50 && stretches.find((stretch) => stretch.length >= length / 2).ends;
}

function drawCities(cities, thickness, crowd) {
  pen.lineWidth = 1.2;
  for (const city of cities) {
    const route = plan.routes[routeOf[city]];
    if (route ? crowd > MOST_DOTS : city in plan.reasons) continue;
    pen.beginPath();
    pen.arc(screenX(city), screenY(city), 1.9 * thickness, 0, 2 * Math.PI);
    pen.fillStyle = route ? route.colour : "white";
    pen.fill();
    pen.strokeStyle = route ? "white" : "#777";
    if (!route || thickness > 2) pen.stroke();
  }
  for (const city of cities.filter((city) => city in plan.reasons)) drawCross(city, Math.max(3, 2 * thickness));
  pen.fillStyle = "white";
  pen.strokeStyle = INK;
  pen.lineWidth = 2.5;
  for (const city of bases) {
    pen.fillRect(screenX(city) - 6, screenY(city) - 6, 12, 12);
    pen.strokeRect(screenX(city) - 6, screenY(city) - 6, 12, 12);
  }
}

// Marks a city that a partial plan leaves out.
function drawCross(city, size) {
  const [x, y] = [screenX(city) - size, screenY(city) - size];
  pen.strokeStyle = "#b3261e";
  pen.lineWidth = size / 2;
  pen.stroke(new Path2D(`M${x} ${y}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`));
}

// Numbers each stop whose disc would cover no other disc and no base, and returns those stops.
function drawNumbers(cities) {
  const taken = [...bases];
  const distance = (a, b) => Math.hypot(screenX(a) - screenX(b), screenY(a) - screenY(b));
  pen.save();
  Object.assign(pen, { font: "600 10px system-ui, sans-serif", textAlign: "center", lineWidth: 2 });
  for (const city of cities) {
    if (routeOf[city] < 0 || taken.some((other) => distance(city, other) < 2 * DISC_RADIUS)) continue;
    taken.push(city);
    pen.beginPath();
    pen.arc(screenX(city), screenY(city), DISC_RADIUS, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: "white", strokeStyle: plan.routes[routeOf[city]].colour });
    pen.fill();
    pen.stroke();
    pen.fillStyle = INK;
    pen.fillText(numberOf(city), screenX(city), screenY(city) + 3.5, 2 * DISC_RADIUS - 3);
  }
  pen.restore();
  return taken.slice(bases.size);
}

// Names the bases, and then each city whose name finds room on one of its sides.
function drawNames(cities) {
  const taken = [];
  const dots = citiesInView.map((city) => [screenX(city), screenY(city), numbered.has(city) ? DISC_RADIUS + 1 : 3]);
  const coversNoDot = (left, y, width) =>
    dots.every(([a, b, reach]) => a < left - reach || a > left + width + reach || b < y - 10 - reach || b > y + 1 + reach);
  const isFree = (left, y, width) =>
    left >= 0 &&
    left + width <= view.width &&
    taken.every(([a, row, length]) => Math.abs(row - y) > 13 || left > a + length + 4 || a > left + width + 4);
  pen.strokeStyle = "white";
  pen.fillStyle = INK;
  pen.lineWidth = 3;
  for (const city of [...cities].sort((a, b) => bases.has(b) - bases.has(a))) {
    pen.font = `${bases.has(city) ? 700 : 400} 12px system-ui, sans-serif`;
    const [x, y, width] = [screenX(city), screenY(city), pen.measureText(plan.names[city]).width];
    const spots = [[x + 11, y - 6], [x - 11 - width, y - 6], [x + 11, y + 15], [x - 11 - width, y + 15]];
    const free = spots.filter((spot) => isFree(...spot, width));
    const spot = free.find((spot) => coversNoDot(...spot, width)) ?? (bases.has(city) && !numbered.size && free[0]);
    if (!spot) continue;
    taken.push([...spot, width]);
    pen.strokeText(plan.names[city], ...spot);
    pen.fillText(plan.names[city], ...spot);
  }
}
