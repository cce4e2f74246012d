
// The interactive graph, on vis-network. Names reach the page as text only: by textContent or fillText.

const FONT = '12px "Source Sans", system-ui, sans-serif';
const MOST_LABELS = 80;
const LABEL_SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.6, 1], [-0.6, 1], [0.6, -1], [-0.6, -1]];
const THEMES = {
  light: { ink: "#1b2430", muted: "#667180", paper: "#ffffff", tie: "#ccd2da", plain: "#b9c6d6", faded: "#eef1f5" },
  dark: { ink: "#f0f2f6", muted: "#98a2b0", paper: "#171715", tie: "#3b4351", plain: "#5d6d83", faded: "#232935" },
};

const networks = new Map();
const graphs = new Set();

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function blend(stops, share) {
  const place = Math.min(share, 0.9999) * (stops.length - 1);
  const [from, to] = [stops[Math.floor(place)], stops[Math.floor(place) + 1]];
  const channel = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(channel(from, at) + (place % 1) * (channel(to, at) - channel(from, at))))})`;
}

function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return share > 0.99 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

class Graph {
  constructor(parent) {
    this.root = element("div", "tpd-graph");
    this.stage = element("div", "tpd-stage");
    this.legend = element("div", "tpd-legend");
    this.tooltip = element("div", "tpd-tooltip");
    this.root.append(this.stage, this.legend, this.zoomButtons(), this.tooltip);
    parent.append(this.root);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.view = new vis.Network(this.stage, { nodes: this.nodes, edges: this.edges }, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false },
      nodes: { shape: "dot", chosen: false },
      edges: { smooth: false, chosen: false },
      interaction: { zoomView: false, selectConnectedEdges: false },
    });
    this.view.on("afterDrawing", (context) => this.drawLabels(context));
    this.view.on("click", ({ pointer }) => this.pick(this.view.getNodeAt(pointer.DOM)));
    this.view.on("dragEnd", ({ nodes }) => nodes.length && this.move(nodes[0]));
    this.stage.addEventListener("mousemove", (event) => this.hover(event));
    this.stage.addEventListener("mouseleave", () => this.tooltip.replaceChildren());
    // The wheel scrolls the page, as it does everywhere else; with Ctrl, or a pinch, it zooms.
    this.root.addEventListener("wheel", (event) => {
      event.stopPropagation();
      if (event.ctrlKey) {
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.12 : 1 / 1.12);
      }
    }, { capture: true, passive: false });
    this.resizes = new ResizeObserver(() => this.refresh());
    this.resizes.observe(this.stage);
  }

  zoomButtons() {
    const buttons = element("div", "tpd-zoom");
    for (const [text, title, factor] of [["+", "Zoom in", 1.5], ["−", "Zoom out", 1 / 1.5], ["Fit", "Show everyone", 0]]) {
      buttons.append(Object.assign(element("button", "", text), { title, onclick: () => this.zoom(factor) }));
    }
    return buttons;
  }

  zoom(factor) {
    const scale = Math.max(1, Math.min(30, this.view.getScale() * factor));
    this.view.moveTo(scale > 1 ? { scale } : { scale, position: { x: 0, y: 0 } });
    this.paint();
  }

  // Do only what the change calls for: new colours need no new layout.
  refresh() {
    const network = networks.get(this.look?.network);
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!network || !width) return;
    const dark = parseInt(getComputedStyle(this.root).color.match(/\d+/)) > 128;
    const layout = `${network.name} ${width} ${height}`;
    const colouring = JSON.stringify([layout, dark, this.look]);
    this.dark = dark;
    if (layout !== this.layout) this.place(network, width, height);
    if (colouring !== this.colouring) this.paint();
    Object.assign(this, { layout, colouring });
  }

  place(network, width, height) {
    const sameView = this.network?.people.length === network.people.length && this.width === width;
    Object.assign(this, { network, width, height, labelOrder: null });
    const span = (axis, room) => {
      const values = network.people.map((person) => person[axis]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, scale: room / Math.max(high - low, 1e-9) };
    };
    const [across, down] = [span("x", width - 110), span("y", height - 70)];
    const stretch = 1.8 * Math.min(across.scale, down.scale);
    for (const axis of [across, down]) axis.scale = Math.min(axis.scale, stretch);
    Object.assign(this, { across, down });
    this.radius = Math.max(3, Math.min(22, 0.165 * Math.sqrt((width * height) / network.people.length)));
    this.view.setSize(`${width}px`, `${height}px`);
    this.edges.clear();
    this.nodes.clear();
    this.nodes.add(network.people.map(({ x, y }, id) => (
      { id, x: (x - across.middle) * across.scale, y: (y - down.middle) * down.scale }
    )));
    this.edges.add(network.ties.map(([from, to], id) => ({ id, from, to })));
    if (!sameView) this.view.moveTo({ scale: 1, position: { x: 0, y: 0 } });
    this.root.dataset.layouts = Number(this.root.dataset.layouts ?? 0) + 1;
  }

  paint() {
    const { coverage, teams, top, palette, plot, selected, movable } = this.look;
    const theme = (this.theme = THEMES[this.dark ? "dark" : "light"]);
    const ramp = this.dark ? palette.dark : palette.light;
    const inPlot = (this.inPlot = new Set(plot));
    // People grow more slowly than the zoom, so that zooming in makes room for labels.
    this.sizes = this.network.people.map(({ size }) => (size * this.radius) / this.view.getScale() ** 0.6);
    this.nodes.update(this.sizes.map((size, id) => {
      let background = coverage ? blend(ramp, coverage[id] / top) : theme.plain;
      if (teams) background = teams.colours[teams.of[id]] ?? theme.paper;
      if (plot.length) background = inPlot.has(id) ? palette.plot : theme.faded;
      return { id, size, color: { background, border: inPlot.has(id) ? theme.ink : theme.muted } };
    }));
    this.edges.update(this.network.ties.map(([from, to], id) => {
      const [plotted, chosen] = [inPlot.has(from) && inPlot.has(to), from === selected || to === selected];
      const width = (plotted ? 3 : chosen ? 1.6 : 1) / this.view.getScale();
      return { id, width, color: plotted ? palette.plot : chosen ? theme.muted : theme.tie };
    }));
    const weight = (id) => (id === selected) * 4e6 + inPlot.has(id) * 2e6 + (coverage?.[id] ?? 0) * 1e6 + this.network.people[id].degree;
    this.labelOrder = this.sizes.map((_, id) => id).sort((a, b) => weight(b) - weight(a));
    this.view.setOptions({ interaction: { dragNodes: movable } });
    this.root.style.setProperty("--paper", theme.paper);
    this.writeLegend(ramp);
    this.root.dataset.people = this.sizes.length;
    this.root.dataset.coverage = (coverage ?? []).reduce((sum, share) => sum + share, 0).toFixed(1);
    this.root.dataset.teams = teams?.names.length ?? 0;
    this.root.dataset.plot = plot.length;
  }

  writeLegend(ramp) {
    const { people, ties, tieCount } = this.network;
    const swatch = (className, background) => Object.assign(element("i", className), { style: `background: ${background}` });
    const parts = [];
    if (this.look.plot.length) parts.push(swatch("tpd-dot", this.look.palette.plot), "In the plot");
    else if (this.look.coverage && !this.look.teams) parts.push("Coverage 0%", swatch("tpd-ramp", `linear-gradient(90deg, ${ramp})`), percent(this.look.top));
    const remarks = [];
    if (people.some(({ size }) => size !== people[0].size)) remarks.push("Larger: more capable");
    if (people.length > MOST_LABELS) remarks.push("Zoom for more names");
    if (ties.length < tieCount) remarks.push(`${ties.length.toLocaleString()} of ${tieCount.toLocaleString()} ties`);
    this.legend.replaceChildren(...parts, element("span", "", remarks.join(" · ")));
  }

  // The most important people are labelled first, each on a side where it covers nothing.
  drawLabels(context) {
    if (!this.labelOrder) return;
    const scale = this.view.getScale();
    const positions = this.view.getPositions();
    const spots = this.sizes.map((size, id) => ({ ...this.view.canvasToDOM(positions[id] ?? { x: 1e6, y: 1e6 }), w: size * scale, h: size * scale }));
    const inView = ({ x, y, w, h }) => x >= w && y >= h && x + w <= this.width && y + h <= this.height;
    const people = spots.filter(inView);
    const labels = [];
    const isFree = (box, others) => !others.some((o) => Math.abs(o.x - box.x) < o.w + box.w && Math.abs(o.y - box.y) < o.h + box.h);
    context.save();
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    for (const id of this.labelOrder.filter((id) => inView(spots[id])).slice(0, 4 * MOST_LABELS)) {
      const [spot, stressed] = [spots[id], id === this.look.selected || this.inPlot.has(id)];
      const name = [...this.network.people[id].label];
      const text = name.length > 28 ? `${name.slice(0, 27).join("")}…` : name.join("");
      context.font = (stressed ? "600 " : "") + FONT;
      const [w, h, ring] = [context.measureText(text).width / 2 + 1, 6.5, id === this.look.selected ? 5 : 0];
      // A plotter's label goes away from the plot's own ties.
      const towardsPlot = ([x, y]) => this.look.plot.slice(0, 50).reduce((sum, other) => sum + x * (spots[other].x - spot.x) + y * (spots[other].y - spot.y), 0);
      const boxes = (this.inPlot.has(id) ? [...LABEL_SIDES].sort((a, b) => towardsPlot(a) - towardsPlot(b)) : LABEL_SIDES)
        .map(([x, y]) => ({ x: spot.x + x * (w + spot.w + ring + 1.5), y: spot.y + y * (h + spot.h + ring + 1.5), w, h }))
        .filter((box) => inView(box) && isFree(box, labels));
      const pushy = labels.length < (stressed || people.length > MOST_LABELS ? 12 : 5);
      const box = boxes.find((box) => isFree(box, people)) ?? (pushy ? boxes[0] : undefined);
      if (ring) {
        Object.assign(context, { strokeStyle: this.theme.ink, lineWidth: 2 });
        context.beginPath();
        context.arc(spot.x, spot.y, spot.w + ring - 1, 0, 2 * Math.PI);
        context.stroke();
      }
      if (!box) continue;
      const fillStyle = this.inPlot.size && !stressed ? this.theme.muted : this.theme.ink;
      Object.assign(context, { strokeStyle: this.theme.paper, lineWidth: 3, fillStyle });
      context.strokeText(text, box.x, box.y);
      context.fillText(text, box.x, box.y);
      if (labels.push(box) === MOST_LABELS) break;
    }
    context.restore();
    this.root.dataset.labels = labels.length;
  }

  hover({ offsetX: x, offsetY: y }) {
    const id = this.view.getNodeAt({ x, y });
    this.stage.style.cursor = id !== undefined && this.look.pickable ? "pointer" : "";
    if (id === undefined) return this.tooltip.replaceChildren();
    const { label, capability, degree } = this.network.people[id];
    const facts = [`Capability ${Number(capability.toPrecision(3))}`, `${degree} ${degree === 1 ? "tie" : "ties"}`];
    if (this.look.coverage) facts.unshift(`Watched ${percent(this.look.coverage[id])} of the time`);
    if (this.look.teams) facts.unshift(this.look.teams.names[this.look.teams.of[id]] ?? "In no caseload");
    this.tooltip.replaceChildren(element("bdi", "", label), element("div", "", facts.join(" · ")));
    this.tooltip.style.left = `${Math.max(0, Math.min(x + 12, this.width - this.tooltip.offsetWidth))}px`;
    this.tooltip.style.top = `${y > this.height / 2 ? y - 12 - this.tooltip.offsetHeight : y + 16}px`;
  }

  pick(id) {
    if (this.look.pickable) this.tell("picked", { id: this.network.people[id]?.id ?? null });
  }

  move(id) {
    if (!this.look.movable) return;
    const { x, y } = this.view.getPosition(id);
    const [across, down] = [this.across, this.down];
    this.tell("moved", { id: this.network.people[id].id, x: x / across.scale + across.middle, y: y / down.scale + down.middle });
  }
}

// Streamlit signals neither a change of theme nor, reliably, that a graph has left the page.
function refreshAll() {
  for (const graph of graphs) {
    if (graph.root.isConnected) {
      graph.refresh();
    } else {
      graph.resizes.disconnect();
      graph.view.destroy();
      graphs.delete(graph);
    }
  }
}

const functions = {
  receive({ data }) {
    const people = data.people.map(([id, label, capability, size, degree, x, y]) => ({ id, label, capability, size, degree, x, y }));
    networks.delete(data.name);
    networks.set(data.name, { ...data, people });
    if (networks.size > 6) networks.delete(networks.keys().next().value);
  },
  draw({ data, parentElement, setTriggerValue }) {
    if (!graphs.has(parentElement.tpdGraph)) {
      parentElement.tpdGraph?.root.remove();
      graphs.add((parentElement.tpdGraph = new Graph(parentElement)));
    }
    Object.assign(parentElement.tpdGraph, { look: data, tell: setTriggerValue });
    parentElement.tpdGraph.root.style.height = `${data.height}px`;
  },
};

if (!globalThis.tpdAnswer) {
  globalThis.tpdAnswer = () => {
    for (const [name, component] of globalThis.tpdCalls?.splice(0) ?? []) functions[name](component);
    refreshAll();
  };
  setInterval(refreshAll, 700);
  globalThis.tpdAnswer();
}

export default () => {};
