// What part of the network is on screen. At scale 1, everyone fits.
// A pose is a scale and a centre in the layout's own units, so that it carries over to a graph of another size.

const MOST_SCALE = 30;
// vis-network rounds positions to whole units of its canvas, so these are fine enough for the closest zoom.
const UNITS_A_PIXEL = 2 * MOST_SCALE;
const MARGIN = { across: 110, down: 84 };
const CLEAR_OF_TOOLS = 12;

// Across and down: the middle of these points, and the scale at which they fill the room.
function spans(points, width, height) {
  return [["x", width - MARGIN.across], ["y", height - MARGIN.down]].map(([axis, room]) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, scale: Math.max(room, 20) / Math.max(high - low, 1e-9) };
  });
}

class Camera {
  constructor(view, onMove) {
    Object.assign(this, { view, onMove });
  }

  frame(people, width, height) {
    const [across, down] = spans(people, width, height);
    const stretch = 1.8 * Math.min(across.scale, down.scale);
    for (const axis of [across, down]) axis.scale = Math.min(axis.scale, stretch) * UNITS_A_PIXEL;
    Object.assign(this, { across, down, width, height });
  }

  toCanvas({ x, y }) {
    return { x: (x - this.across.middle) * this.across.scale, y: (y - this.down.middle) * this.down.scale };
  }

  toLayout({ x, y }) {
    return { x: x / this.across.scale + this.across.middle, y: y / this.down.scale + this.down.middle };
  }

  // A length on screen, in the canvas's units.
  units(pixels, scale = this.scale) {
    return (pixels * UNITS_A_PIXEL) / scale;
  }

  get scale() {
    return this.view.getScale() * UNITS_A_PIXEL;
  }

  get pose() {
    return { scale: this.scale, ...this.toLayout(this.view.getViewPosition()) };
  }

  take(pose) {
    this.view.moveTo({ scale: pose.scale / UNITS_A_PIXEL, position: this.toCanvas(pose) });
  }

  moveTo(scale, position) {
    this.take({ scale, ...this.toLayout(position) });
    this.onMove();
  }

  // The point under `anchor`, in pixels, stays where it is.
  zoom(factor, anchor = { x: this.width / 2, y: this.height / 2 }) {
    const scale = Math.min(this.scale * factor, MOST_SCALE);
    if (scale < 1.01) return this.moveTo(1, { x: 0, y: -this.units(CLEAR_OF_TOOLS, 1) });
    const { x, y } = this.view.DOMtoCanvas(anchor);
    this.moveTo(scale, { x: x - this.units(anchor.x - this.width / 2, scale), y: y - this.units(anchor.y - this.height / 2, scale) });
  }

  fit(people, most) {
    if (!people.length) return this.zoom(0);
    const [across, down] = spans(people.map((person) => this.toCanvas(person)), this.width, this.height);
    const scale = clamp(Math.min(across.scale, down.scale) * UNITS_A_PIXEL, 1, Math.min(most, MOST_SCALE));
    this.moveTo(scale, { x: across.middle, y: down.middle - this.units(CLEAR_OF_TOOLS, scale) });
  }

  centre(person, leastScale) {
    this.moveTo(Math.max(this.scale, leastScale), this.toCanvas(person));
  }
}
