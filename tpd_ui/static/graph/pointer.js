// What the mouse does on a graph: point, click, drag a person or a box, and zoom.

const LEAST_REACH = 6;

class Pointer {
  constructor(graph) {
    const { root, stage, view } = (this.graph = graph);
    this.tooltip = element("div", "tpd-tooltip");
    this.box = Object.assign(element("div", "tpd-box"), { hidden: true });
    root.append(this.box, this.tooltip);
    view.on("click", ({ pointer, event }) => this.click(pointer.DOM, event.srcEvent));
    view.on("dragging", ({ nodes }) => (graph.look.movable && nodes.length) || graph.camera.onMove());
    view.on("dragEnd", ({ nodes }) => graph.look.movable && nodes.length && this.drop(nodes[0]));
    stage.addEventListener("mousemove", (event) => graph.look && this.hover(this.placeOf(event)));
    stage.addEventListener("mouseleave", () => this.tooltip.replaceChildren());
    stage.addEventListener("pointerdown", (event) => event.shiftKey && this.dragBox(event), { capture: true });
    stage.addEventListener("wheel", (event) => this.wheel(event), { capture: true, passive: false });
  }

  placeOf({ clientX, clientY }) {
    const { left, top } = this.graph.stage.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  // The one on top or, as dots can be tiny, the nearest within reach.
  personAt({ x, y }) {
    const distance = (dot) => Math.hypot(dot.x - x, dot.y - y);
    const near = this.graph.dots().filter((dot) => distance(dot) <= Math.max(dot.w, LEAST_REACH));
    return (near.find((dot) => distance(dot) <= dot.w) ?? near.sort((a, b) => distance(a) - distance(b))[0])?.number;
  }

  hover(place) {
    const { graph, tooltip } = this;
    const number = this.personAt(place);
    graph.stage.style.cursor = number === undefined ? "" : "pointer";
    if (number === undefined) return tooltip.replaceChildren();
    tooltip.replaceChildren(...tooltipLines(graph, number));
    tooltip.style.left = `${clamp(place.x + 12, 0, graph.camera.width - tooltip.offsetWidth)}px`;
    tooltip.style.top = `${place.y > graph.camera.height / 2 ? place.y - 12 - tooltip.offsetHeight : place.y + 16}px`;
  }

  click(place, { ctrlKey, metaKey, shiftKey }) {
    const { graph } = this;
    const id = graph.network.people[this.personAt(place)]?.id;
    if (graph.look.selectsMany && (ctrlKey || metaKey || shiftKey)) {
      if (id === undefined) return;
      graph.choose(graph.chosen.has(id) ? [...graph.chosen].filter((other) => other !== id) : [...graph.chosen, id]);
    } else if (id !== undefined && graph.look.opens) {
      graph.tell("opened", id);
    } else {
      graph.choose(id === undefined ? [] : [id]);
    }
  }

  drop(number) {
    const { camera, view, network } = this.graph;
    this.graph.tell("moved", { id: network.people[number].id, ...camera.toLayout(view.getPosition(number)) });
  }

  dragBox(down) {
    const { graph, box } = this;
    if (!graph.look.selectsMany) return;
    down.stopPropagation();
    down.preventDefault();
    const [start, ended] = [this.placeOf(down), new AbortController()];
    const boxTo = ({ x, y }) => ({ x: (x + start.x) / 2, y: (y + start.y) / 2, w: Math.abs(x - start.x) / 2, h: Math.abs(y - start.y) / 2 });
    addEventListener("pointermove", (event) => {
      const { x, y, w, h } = boxTo(this.placeOf(event));
      Object.assign(box.style, { left: `${x - w}px`, top: `${y - h}px`, width: `${2 * w}px`, height: `${2 * h}px` });
      box.hidden = false;
    }, { signal: ended.signal });
    addEventListener("pointerup", (event) => {
      ended.abort();
      box.hidden = true;
      const area = boxTo(this.placeOf(event));
      if (area.w + area.h < 2) return this.click(start, event);
      const inside = graph.dots().filter(({ x, y }) => !isFree({ x, y, w: 0, h: 0 }, [area]));
      graph.choose([...graph.chosen, ...inside.map(({ number }) => graph.network.people[number].id)]);
    }, { signal: ended.signal });
  }

  // The wheel scrolls the page, as it does everywhere else. With Ctrl, by a pinch or in full screen, it zooms.
  wheel(event) {
    event.stopPropagation();
    if (!event.ctrlKey && !document.fullscreenElement) return;
    event.preventDefault();
    this.graph.camera.zoom(event.deltaY < 0 ? 1.12 : 1 / 1.12, this.placeOf(event));
  }
}
