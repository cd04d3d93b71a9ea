// A map on a canvas that can be moved and zoomed. `painting.js` draws what is on it.
import { paint } from "./painting.js";

const REACH = 14;
const MARGIN = 36;

export class RouteMap {
  // These are for whoever uses the map to set. `onPress` returns true if it takes the pointer.
  onPress = () => false;
  onTap = () => {};

  // The middle of the canvas shows the point x, y, and a length of 1 takes `scale` pixels.
  x = 0;
  y = 0;
  scale = 1;
  width = 0;
  height = 0;
  places = null;
  scene = {};
  #isFitted = true;
  #isDrawDue = false;

  constructor(canvas) {
    this.canvas = canvas;
    new ResizeObserver(() => this.#resize()).observe(canvas);
  }

  // Lets the planner move and zoom it.
  listen() {
    this.canvas.onpointerdown = (event) => this.#press(event);
    this.canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(
        2 ** (-Math.max(-120, Math.min(120, event.deltaY * (event.deltaMode ? 40 : 1))) / 300),
        this.#pointer(event),
      );
    };
    this.canvas.onpointermove = (event) => {
      const city = this.cityAt(event);
      this.canvas.title = city === null ? "" : this.places.names[city];
      this.canvas.style.cursor = city === null ? "" : "pointer";
    };
  }

  setPlaces(places) {
    if (places === this.places) return;
    this.places = places;
    this.scene = {};
    this.fit();
  }

  show(scene) {
    this.scene = scene;
    this.redraw();
  }

  toScreen(x, y) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  spotOf(city) {
    return this.toScreen(this.places.x[city], this.places.y[city]);
  }

  isInView([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  // Returns the city nearest to the pointer, or null if none is close.
  cityAt(event, accepts = () => true) {
    const [x, y] = this.#pointer(event);
    let [nearest, least] = [null, REACH];
    for (const city of this.places.x.keys()) {
      const [a, b] = this.spotOf(city);
      const distance = Math.hypot(a - x, b - y);
      if (distance < least && accepts(city)) [nearest, least] = [city, distance];
    }
    return nearest;
  }

  fit() {
    this.#isFitted = true;
    if (!this.places || !this.width) return;
    const bends = Object.values(this.scene.bends ?? {}).flat();
    const [across, down] = [this.places.x, this.places.y].map((ofCities, axis) => {
      const values = ofCities.concat(bends.map((bend) => bend[axis]));
      const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
      return { middle: (least + most) / 2, length: Math.max(most - least, 1e-6) };
    });
    const room = (pixels, margin) => Math.max(pixels / 2, pixels - 2 * margin);
    [this.x, this.y] = [across.middle, down.middle];
    this.scale = Math.min(
      room(this.width, 1.6 * MARGIN) / across.length,
      room(this.height, MARGIN) / down.length,
    );
    this.fittedScale = this.scale;
    this.redraw();
  }

  // Fits it again, unless the planner has moved it.
  refit() {
    if (this.#isFitted) this.fit();
    this.redraw();
  }

  zoom(factor, [x, y] = this.#focus()) {
    const scale = Math.min(Math.max(this.scale * factor, this.fittedScale / 4), this.fittedScale * 5000);
    const shift = 1 / this.scale - 1 / scale;
    this.scale = scale;
    this.#moveBy((x - this.width / 2) * shift, (y - this.height / 2) * shift);
  }

  bringIntoView(city) {
    if (!this.isInView(this.spotOf(city)))
      this.#moveBy(this.places.x[city] - this.x, this.places.y[city] - this.y);
  }

  redraw() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      if (this.places && this.width) paint(this);
    });
  }

  // The chosen stop if it is in view, or else the middle.
  #focus() {
    const spot = this.spotOf(this.scene.selected);
    return this.isInView(spot) ? spot : [this.width / 2, this.height / 2];
  }

  #moveBy(x, y) {
    this.x += x;
    this.y += y;
    this.#isFitted = false;
    this.redraw();
  }

  #pointer(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  #resize() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (!this.width) return;
    this.canvas.width = Math.round(this.width * devicePixelRatio);
    this.canvas.height = Math.round(this.height * devicePixelRatio);
    this.refit();
    // A canvas that is resized is blank, and would flicker until the next frame.
    if (this.places) paint(this);
  }

  #press(press) {
    if (press.button !== 0 || this.onPress(press)) return;
    const over = new AbortController();
    const on = (type, listener) => this.canvas.addEventListener(type, listener, { signal: over.signal });
    let last = press;
    this.canvas.setPointerCapture(press.pointerId);
    on("pointermove", (event) => {
      const [x, y] = [last.clientX - event.clientX, last.clientY - event.clientY];
      if (event.pointerId !== press.pointerId || (last === press && Math.hypot(x, y) < 4)) return;
      this.#moveBy(x / this.scale, y / this.scale);
      last = event;
    });
    on("pointerup", () => last === press && this.onTap(press));
    on("lostpointercapture", () => over.abort());
  }
}
