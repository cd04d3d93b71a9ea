// Draws a map's scene: street tiles, routes, stops and names. The more crowded it is, the less detail.

const INK = "#1c2430";
const SOFT = "#7b8696";
const RED = "#b3261e";
const ACCENT = "#1d5fb4";
const DISC = 9;
const MOST_LABELLED = 400;
const MOST_BASES_NAMED = 10;
const ROOM_FOR_NAMES = 48;
const LONGEST_NAME = 24;
const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;
const MOST_TILES_KEPT = 400;

const tiles = new Map();

export function paint(map) {
  const pen = map.canvas.getContext("2d");
  const { routes = [], tileAddress, selected = null } = map.scene;
  pen.setTransform(map.canvas.width / map.width, 0, 0, map.canvas.height / map.height, 0, 0);
  pen.clearRect(0, 0, map.width, map.height);
  pen.lineJoin = "round";
  if (tileAddress) paintTiles(pen, map);
  const spots = map.places.x.map((_, city) => map.spotOf(city));
  const inView = [...spots.keys()].filter((city) => map.isInView(spots[city]));
  const room = Math.sqrt((map.width * map.height) / (inView.length + 1));
  const thickness = Math.min(2.5, Math.max(1, room / 16));
  const visits = new Map();
  for (const [salesman, { cities }] of routes.entries()) {
    if (cities.length) paintRoute(pen, map, salesman, spots, thickness);
    for (const [at, city] of cities.entries()) visits.set(city, { salesman, number: at + 1 });
  }
  const taken = paintPlaces(pen, map, { spots, inView, visits, thickness });
  if (selected !== null) circle(pen, spots[selected], DISC + 5, null, ACCENT, 3);
  const named = inView.length <= MOST_LABELLED && room > ROOM_FOR_NAMES ? inView : [];
  paintNames(
    pen,
    map,
    new Set([...(selected === null ? [] : [selected]), ...map.places.bases, ...named]),
    spots,
    taken,
  );
}

function circle(pen, [x, y], radius, inside, edge, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (inside) Object.assign(pen, { fillStyle: inside }).fill();
  if (edge) Object.assign(pen, { strokeStyle: edge, lineWidth: width }).stroke();
}

function paintRoute(pen, map, salesman, spots, thickness) {
  const { start, end, colour, dashes } = map.places.team[salesman];
  const { routes, bends = {}, absent = [], emphasised = null } = map.scene;
  const path = [start, ...routes[salesman].cities, end].filter((city) => city !== null);
  // Dashes along a leg that runs far off the canvas would take very long.
  const isDashed = thickness > 1 && map.scale < 50 * map.fittedScale;
  pen.globalAlpha = absent.includes(salesman) || (emphasised !== null && emphasised !== salesman) ? 0.3 : 1;
  pen.setLineDash(isDashed ? dashes.map((length) => length * thickness) : []);
  pen.beginPath();
  pen.moveTo(...spots[path[0]]);
  for (let leg = 1; leg < path.length; leg++) {
    for (const bend of bends[`${path[leg - 1]} ${path[leg]}`] ?? []) pen.lineTo(...map.toScreen(...bend));
    pen.lineTo(...spots[path[leg]]);
  }
  Object.assign(pen, { strokeStyle: colour, lineWidth: thickness }).stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

// Returns the boxes that the marks take, each as left, top, right and bottom.
function paintPlaces(pen, map, { spots, inView, visits, thickness }) {
  const { team, bases } = map.places;
  const boxAround = ([x, y], reach) => [x - reach, y - reach, x + reach, y + reach];
  const colourOf = (city) => team[visits.get(city)?.salesman]?.colour ?? SOFT;
  const stops = inView.filter((city) => !bases.includes(city));
  const [discs, dots] = [bases.map((city) => boxAround(spots[city], 7)), []];
  for (const city of stops) circle(pen, spots[city], 1.6 * thickness, colourOf(city));
  Object.assign(pen, { font: "600 10px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  for (const city of inView.length <= MOST_LABELLED ? stops : []) {
    const box = boxAround(spots[city], DISC - 1);
    const hasDisc = visits.has(city) && thickness > 2 && !discs.some((other) => overlap(box, other));
    if (hasDisc) {
      discs.push(box);
      circle(pen, spots[city], DISC, "white", colourOf(city), 2);
      Object.assign(pen, { fillStyle: INK }).fillText(
        visits.get(city).number,
        spots[city][0],
        spots[city][1] + 0.5,
        15,
      );
    } else dots.push(boxAround(spots[city], 4));
  }
  for (const city of map.scene.broken ?? []) circle(pen, spots[city], DISC + 3, null, RED, 2.5);
  Object.assign(pen, { fillStyle: "white", strokeStyle: INK, lineWidth: 2.5 });
  for (const [x, y] of bases.map((city) => spots[city])) {
    pen.fillRect(x - 6, y - 6, 12, 12);
    pen.strokeRect(x - 6, y - 6, 12, 12);
  }
  return [...discs, ...dots];
}

const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

const shortened = (name) =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 7)}…${name.slice(-6)}` : name;

// A name goes on whichever side of its city has room. The chosen stop and the bases need none.
function paintNames(pen, map, cities, spots, taken) {
  Object.assign(pen, {
    textAlign: "left",
    textBaseline: "top",
    strokeStyle: "white",
    fillStyle: INK,
    lineWidth: 3,
  });
  for (const city of cities) {
    const isChosen = city === map.scene.selected;
    const isNeeded =
      isChosen || (map.places.bases.length <= MOST_BASES_NAMED && map.places.bases.includes(city));
    pen.font = `${isNeeded ? 700 : 400} 12px system-ui, sans-serif`;
    const [[x, y], name, gap] = [spots[city], shortened(map.places.names[city]), isChosen ? 18 : 12];
    const { width } = pen.measureText(name);
    const corners = [
      [x + gap, y - 6],
      [x - gap - width, y - 6],
      [x - width / 2, y - gap - 13],
      [x - width / 2, y + gap],
    ];
    const boxes = corners.map(([left, top]) => [left, top, left + width, top + 13]);
    const onCanvas = boxes.filter((box) => map.isInView(box) && map.isInView(box.slice(2)));
    const box =
      onCanvas.find((own) => !taken.some((other) => overlap(own, other))) ?? (isNeeded && onCanvas[0]);
    if (!box) continue;
    taken.push([box[0] - 4, box[1], box[2] + 4, box[3]]);
    pen.strokeText(name, box[0], box[1]);
    pen.fillText(name, box[0], box[1]);
  }
}

function paintTiles(pen, map) {
  const z = Math.max(0, Math.min(DEEPEST_TILES, Math.round(Math.log2(map.scale / TILE_PIXELS))));
  const count = 2 ** z;
  const range = (middle, pixels) =>
    [-1, 1].map((side) => Math.floor((middle + (side * pixels) / 2 / map.scale) * count));
  const [[west, east], [north, south]] = [range(map.x, map.width), range(map.y, map.height)];
  if (tiles.size > MOST_TILES_KEPT) tiles.clear();
  pen.globalAlpha = 0.6;
  for (let y = Math.max(north, 0); y <= Math.min(south, count - 1); y++) {
    for (let x = west; x <= east; x++) {
      const tile = tileOf(map, { z, x: x & (count - 1), y });
      if (tile.naturalWidth)
        pen.drawImage(tile, ...map.toScreen(x / count, y / count), map.scale / count, map.scale / count);
    }
  }
  pen.globalAlpha = 1;
}

function tileOf(map, numbers) {
  const src = map.scene.tileAddress.replace(/\{(.)\}/g, (_, letter) => numbers[letter]);
  if (!tiles.has(src)) {
    const tile = new Image();
    // Tile servers ask for a Referer, which the page otherwise withholds.
    tile.referrerPolicy = "origin";
    tile.onload = () => map.redraw();
    tile.onerror = () => map.canvas.dispatchEvent(new Event("tileerror"));
    tile.src = src;
    tiles.set(src, tile);
  }
  return tiles.get(src);
}
