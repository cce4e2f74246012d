// One graph, on vis-network. Its `network` is the people and ties, and its `look` is how the server styled them.
// People are known by their number in the network, but the chosen are kept by id, which outlasts an edit.

const PEOPLE_IN_A_CLOSE_VIEW = 40;
const FILLING = { least: 220, most: 540, margin: 10 };
const MILLISECONDS_AFTER_A_ZOOM = 120;

class Graph {
  constructor(parent, graphs) {
    this.graphs = graphs;
    this.chosen = new Set();
    this.stage = Object.assign(element("div", "tpd-stage"), { role: "img" });
    this.legend = element("div", "tpd-legend");
    this.root = Object.assign(element("div", "tpd-graph", this.stage, this.legend), { role: "group" });
    parent.append(this.root);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.view = new vis.Network(this.stage, { nodes: this.nodes, edges: this.edges }, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false },
      nodes: { shape: "dot", chosen: false, borderWidth: OUTLINE },
      edges: { smooth: false, chosen: false },
      interaction: { zoomView: false, selectConnectedEdges: false },
    });
    this.camera = new Camera(this.view, () => this.moved());
    this.tools = new Tools(this);
    this.pointer = new Pointer(this);
    this.view.on("afterDrawing", (context) => this.finishDrawing(context));
    this.resizes = new ResizeObserver(() => globalThis.tpdAnswer());
    this.resizes.observe(this.stage);
    // A note that comes or goes above the graph changes the page's height, and the room that is left.
    this.page = parent.closest('[data-testid="stMainBlockContainer"]') ?? document.body;
    this.resizes.observe(this.page);
  }

  destroy() {
    clearTimeout(this.resizing);
    this.resizes.disconnect();
    this.view.destroy();
  }

  want(look, tell) {
    Object.assign(this, { wanted: look, wantedText: JSON.stringify(look), tell });
    this.root.classList.toggle("tpd-filling", !look.height);
  }

  // The height at which the first graph that fills the window is whole before any scrolling.
  get roomLeft() {
    const first = this.page.querySelector(".tpd-filling") ?? this.root;
    const top = first.getBoundingClientRect().top - this.page.getBoundingClientRect().top;
    return clamp(Math.floor(innerHeight - top - FILLING.margin), FILLING.least, FILLING.most);
  }

  // Do only what the change calls for: new colours need no new layout.
  refresh(network) {
    if (!document.fullscreenElement) this.root.style.height = `${this.wanted.height ?? this.roomLeft}px`;
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!network || !width) return;
    const dark = parseInt(getComputedStyle(this.root).color.match(/\d+/)) > 128;
    const layout = `${network.name} ${width} ${height}`;
    if (layout === this.layout && dark === this.dark && this.wantedText === this.lookText) return;
    const [before, look] = [this.look, this.wanted];
    const isRefiltered = String(before?.hidden) !== String(look.hidden);
    const pose = !isRefiltered && !this.isFitted && this.resembles(network) && this.camera.pose;
    const isMoved = layout !== this.layout;
    Object.assign(this, { network, look, lookText: this.wantedText, layout, dark, theme: look.themes[dark ? "dark" : "light"] });
    if (isMoved) this.place(width, height);
    if (isMoved && pose) this.camera.take(pose);
    else if (isMoved || isRefiltered) this.fitThoseInView();
    if (look.selected && JSON.stringify(look.selected) !== JSON.stringify(before?.selected)) this.follow(look.selected, !before);
    this.paint();
  }

  // Whether this is the network on screen after an edit, rather than another.
  resembles({ people }) {
    const stayed = ({ id, x }) => this.network?.people[this.network.index.get(id)]?.x === x;
    return people.filter(stayed).length > people.length / 2;
  }

  place(width, height) {
    const { people } = this.network;
    // vis-network draws at each step below, and there is nothing to add to that until `paint`.
    Object.assign(this, { order: null, painted: new Map() });
    this.camera.frame(people, width, height);
    this.view.setSize(`${width}px`, `${height}px`);
    this.edges.clear();
    this.nodes.clear();
    this.chosen = new Set([...this.chosen].filter((id) => this.network.index.has(id)));
    this.root.dataset.layouts = Number(this.root.dataset.layouts ?? 0) + 1;
  }

  // The scale at which names have room.
  get closeScale() {
    return Math.max(1, Math.sqrt(this.network.people.length / PEOPLE_IN_A_CLOSE_VIEW));
  }

  fit(numbers) {
    this.camera.fit(numbers.map((number) => this.network.people[number]), 2.5 * this.closeScale);
  }

  fitThoseInView() {
    const hidden = new Set(this.look.hidden);
    this.fit(this.look.order.filter((number) => !hidden.has(number)));
    for (const graph of [this, ...this.linked]) graph.isFitted = true;
  }

  zoom(factor) {
    const chosen = this.dots().filter(({ isChosen }) => isChosen);
    const mean = (axis) => chosen.reduce((sum, dot) => sum + dot[axis], 0) / chosen.length;
    if (!chosen.length || factor < 1) return this.camera.zoom(factor);
    this.camera.moveTo(Math.min(MOST_SCALE, this.camera.scale * factor), this.view.DOMtoCanvas({ x: mean("x"), y: mean("y") }));
  }

  get linked() {
    // One that still shows the last network would be thrown by a pose in this one's units.
    const isAlike = (other) => other.look.link === this.look.link && other.network.name === this.network.name;
    return [...this.graphs].filter((other) => other !== this && other.order && this.look.link && isAlike(other));
  }

  moved() {
    for (const other of this.linked) other.camera.take(this.camera.pose);
    for (const graph of [this, ...this.linked]) {
      graph.isFitted = false;
      // Sizing everyone again for each notch of the wheel would make zooming stutter.
      clearTimeout(graph.resizing);
      graph.resizing = setTimeout(() => graph.camera.scale === graph.paintedScale || graph.paint(), MILLISECONDS_AFTER_A_ZOOM);
    }
  }

  choose(ids) {
    for (const graph of [this, ...this.linked]) {
      graph.chosen = new Set(ids.filter((id) => graph.network.index.has(id)));
      graph.paint();
    }
    if (this.look.selected) this.tell("picked", { ids: [...this.chosen] });
  }

  find(id) {
    this.tools.sheet.replaceChildren();
    this.centreOn(id);
    this.choose([id]);
  }

  centreOn(id) {
    this.camera.centre(this.network.people[this.network.index.get(id)], this.closeScale);
  }

  // Take the page's selection. Someone who was not clicked here was searched for, and is brought to the centre.
  follow(ids, isFirstLook) {
    const isSearch = ids.length === 1 && !this.chosen.has(ids[0]);
    const isInSight = isFirstLook && this.network.people.length <= MOST_LABELS;
    this.chosen = new Set(ids);
    if (isSearch && !isInSight) this.centreOn(ids[0]);
  }

  paint() {
    const { network: { people, ties }, look, theme, camera, root } = this;
    const [hidden, inPlot] = [new Set(look.hidden), (this.inPlot = new Set(look.plot))];
    const isChosen = (number) => this.chosen.has(people[number].id);
    const others = look.order.filter((number) => !isChosen(number) && (inPlot.has(number) || !hidden.has(number)));
    this.order = [...look.order.filter(isChosen), ...others];
    const shown = new Set(this.order);
    const scale = (this.paintedScale = camera.scale);
    // People grow more slowly than the zoom, so that zooming in makes room for labels.
    const room = 0.165 * Math.sqrt((camera.width * camera.height) / people.length) * scale ** 0.4;
    const radius = clamp(room * (people.length / (shown.size || 1)) ** 0.08, 3, 22);
    this.styles = people.map(({ label }, number) => ({
      number, label, w: look.sizes[number] * radius, h: look.sizes[number] * radius, fill: theme.fills[number],
      outline: inPlot.has(number) ? theme.ink : theme.muted, inPlot: inPlot.has(number), isChosen: isChosen(number),
    }));
    this.ties = ties.map(([from, to], number) => {
      const [thickness, colour] = [look.tieWidths?.[number] ?? 1, theme.tieFills?.[number]];
      if (inPlot.has(from) && inPlot.has(to)) return { from, to, colour: theme.plot, thickness: thickness + 2 };
      const isStressed = this.chosen.size === 1 && (isChosen(from) || isChosen(to));
      return { from, to, colour: colour ?? (isStressed ? theme.muted : theme.tie), thickness: thickness + 0.6 * isStressed };
    });
    const { emitter } = this.view.body;
    emitter.emit("_blockRedraw"); // Or vis-network draws everything after each of these steps.
    this.update(this.nodes, this.styles.map(({ w, fill, outline }, id) => ({
      id, ...camera.toCanvas(people[id]), hidden: !shown.has(id),
      ...(shown.has(id) && { size: camera.units(w), color: { background: fill, border: outline } }),
    })));
    // vis-network leaves out the ties of those who are hidden.
    this.update(this.edges, this.ties.map(({ from, to, colour, thickness }, id) => (
      shown.has(from) && shown.has(to) && { id, from, to, color: colour, width: camera.units(thickness) }
    )));
    if (look.movable !== this.movable) this.view.setOptions({ interaction: { dragNodes: (this.movable = look.movable) } });
    emitter.emit("_allowRedraw");
    emitter.emit("_requestRedraw");
    root.style.setProperty("--paper", theme.paper);
    this.describe();
  }

  // vis-network is slow to take an item, so it gets only those that changed.
  update(dataSet, items) {
    const before = this.painted.get(dataSet) ?? [];
    const now = items.map((item, id) => (item ? JSON.stringify(item) : before[id]));
    this.painted.set(dataSet, now);
    dataSet.update(items.filter((_, id) => now[id] !== before[id]));
  }

  describe() {
    const { network: { people, tieCount }, look, root } = this;
    const hint = this.order.length > MOST_LABELS ? [element("small", "", "Zoom for more names")] : [];
    this.legend.replaceChildren(...legendEntries(this.theme.keys, look.remarks), ...hint);
    this.tools.update();
    root.ariaLabel = look.title;
    this.stage.ariaLabel = `${counted(people.length, "person", "people")} and ${counted(tieCount, "tie")}. “More for this graph” has them as a table.`;
    Object.assign(root.dataset, {
      people: people.length,
      shown: this.order.length,
      coverage: (look.coverage ?? []).reduce((sum, share) => sum + share, 0).toFixed(1),
      teams: look.teams,
      plot: look.plot.length,
    });
  }

  // Those who are shown, in the order of their labels, as boxes in pixels.
  dots() {
    const [positions, growth] = [this.view.getPositions(this.order), this.camera.scale / this.paintedScale];
    return this.order.map((number) => {
      const style = this.styles[number];
      return { ...style, ...this.view.canvasToDOM(positions[number]), w: style.w * growth, h: style.h * growth };
    });
  }

  shownTies() {
    const shown = new Set(this.order);
    return this.ties.filter(({ from, to }) => shown.has(from) && shown.has(to));
  }

  boxOf(part) {
    const [{ left, top, width, height }, stage] = [part.getBoundingClientRect(), this.stage.getBoundingClientRect()];
    return { x: left - stage.left + width / 2, y: top - stage.top + height / 2, w: width / 2, h: height / 2 };
  }

  finishDrawing(context) {
    if (!this.order) return;
    const dots = this.dots();
    const covered = [this.tools.buttons, ...this.tools.notices.children, this.legend].map((part) => this.boxOf(part));
    context.save();
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.labels = placeLabels(dots, this.camera, covered, context);
    drawOverlay(context, dots, this.labels, this.theme);
    context.restore();
    this.root.dataset.labels = this.labels.length;
  }
}

globalThis.TpdGraph ??= Graph;

export default () => globalThis.tpdAnswer?.();
