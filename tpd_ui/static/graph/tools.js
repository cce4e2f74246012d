// The buttons over a graph, what they unfold, and the notices of who is hidden.

const MOST_MATCHES = 8;

function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

class Tools {
  constructor(graph) {
    this.graph = graph;
    this.fitPlot = button("Fit plot", "Fit the plot", () => graph.fit(graph.look.plot));
    const zooms = element(
      "span", "tpd-zooms",
      button("+", "Zoom in", () => graph.zoom(1.5)),
      button("−", "Zoom out", () => graph.zoom(1 / 1.5)),
      button("Fit", "Fit everyone shown", () => graph.fit(graph.order)),
      this.fitPlot,
    );
    this.buttons = element(
      "div", "tpd-tools", zooms,
      button("Find", "Find a person", () => this.toggle("search", () => this.search())),
      button("•••", "More for this graph", () => this.toggle("menu", () => this.menu())),
    );
    this.notices = element("div", "tpd-notices");
    this.panel = element("div", "tpd-panel");
    this.sheet = Object.assign(element("div", "tpd-sheet"), { tabIndex: 0 });
    graph.root.append(element("div", "tpd-bar", this.notices, this.buttons), this.sheet, this.panel);
    graph.root.addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
    graph.stage.addEventListener("pointerdown", () => this.close(), { capture: true });
  }

  update() {
    const { look, network, order } = this.graph;
    this.fitPlot.hidden = !look.plot.length;
    const [hidden, all] = [network.people.length - order.length, network.people.length].map((count) => count.toLocaleString("en"));
    const showAll = button("Show all", "Show all", () => this.graph.tell("cleared", true));
    const notices = [
      ...(hidden === "0" ? [] : [element("span", "tpd-hidden", element("bdi", "", `${hidden} of ${all} hidden`), showAll)]),
      ...this.neighbourhood(),
    ];
    // A button that is replaced while it is being pressed loses the click.
    const html = notices.map((notice) => notice.outerHTML).join("");
    if (html !== this.notices.innerHTML) this.notices.replaceChildren(...notices);
    if (this.sheet.firstChild) this.showTable();
  }

  neighbourhood() {
    const { look, network, chosen } = this.graph;
    const id = chosen.size === 1 ? [...chosen][0] : look.focus;
    if (!look.hasView || !network.index.has(id)) return [];
    const { label } = network.people[network.index.get(id)];
    const choices = [1, 2].map((steps) => {
      const isOn = id === look.focus && steps === look.steps;
      const name = `Show only those within ${counted(steps, "step")} of ${label}`;
      const choose = () => this.graph.tell("focused", { id: isOn ? "" : id, steps });
      return Object.assign(button(counted(steps, "step"), name, choose), { ariaPressed: isOn });
    });
    return [element("span", "", "Neighbours", ...choices)];
  }

  toggle(name, contents) {
    if (this.open === name) return this.close();
    this.open = name;
    this.panel.replaceChildren(...contents());
    this.panel.firstChild.focus();
  }

  close() {
    if (this.panel.contains(document.activeElement)) this.buttons.children[this.open === "menu" ? 2 : 1].focus();
    this.open = null;
    this.panel.replaceChildren();
  }

  item(text, act) {
    return button(text, text, () => {
      this.close();
      act();
    });
  }

  menu() {
    const { graph, sheet } = this;
    return [
      document.fullscreenElement
        ? this.item("Leave full screen", () => document.exitFullscreen())
        : this.item("Full screen", () => graph.root.requestFullscreen()),
      sheet.firstChild ? this.item("Show as a graph", () => sheet.replaceChildren()) : this.item("Show as a table", () => this.showTable()),
      this.item("Save as PNG", () => savePicture(graph, ".png")),
      this.item("Save as SVG", () => savePicture(graph, ".svg")),
    ];
  }

  showTable() {
    this.sheet.replaceChildren(tableOf(this.graph));
  }

  search() {
    const { network, look } = this.graph;
    const people = network.people.map(({ id, label }, number) => ({
      id, label, text: folded([label, id, ...(look.aliases[number] ?? [])].join(" ")),
    }));
    const input = Object.assign(element("input"), { placeholder: "Name or id", ariaLabel: "Whom to find", autocomplete: "off", spellcheck: false });
    const matches = element("div");
    input.oninput = () => {
      const typed = folded(input.value.trim());
      const closeness = ({ label, text }) => (folded(label) === typed) + text.startsWith(typed);
      const found = people.filter(({ text }) => typed.split(/\s+/).every((word) => text.includes(word)));
      const best = found.sort((a, b) => closeness(b) - closeness(a)).slice(0, MOST_MATCHES);
      const items = best.map(({ id, label }) => this.item(label, () => this.graph.find(id)));
      matches.replaceChildren(...(items.length ? items : [element("small", "", "Nobody matches.")]));
    };
    input.onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // It would go on to press the button that takes the focus.
      matches.querySelector("button")?.click();
    };
    return [input, matches];
  }
}
