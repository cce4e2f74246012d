
// Where Streamlit meets the graphs in graph/. Either may load first, so calls wait in a queue.

const networks = new Map();
const graphs = new Set();

// Streamlit signals neither a change of theme nor, reliably, that a graph has left the page.
function refreshAll() {
  for (const graph of graphs) {
    if (graph.root.isConnected) {
      graph.refresh(networks.get(graph.wanted.network));
    } else {
      graph.destroy();
      graphs.delete(graph);
    }
  }
}

const functions = {
  receive({ data }) {
    const people = data.people.map(([id, label, capability, degree, x, y]) => ({ id, label, capability, degree, x, y }));
    networks.delete(data.name);
    networks.set(data.name, { ...data, people, index: new Map(people.map(({ id }, number) => [id, number])) });
    if (networks.size > 6) networks.delete(networks.keys().next().value);
  },
  draw({ data, parentElement, setTriggerValue }) {
    if (!graphs.has(parentElement.tpdGraph)) {
      parentElement.tpdGraph?.root.remove();
      graphs.add((parentElement.tpdGraph = new globalThis.TpdGraph(parentElement, graphs)));
    }
    parentElement.tpdGraph.want(data, setTriggerValue);
  },
};

if (!globalThis.tpdAnswer) {
  globalThis.tpdAnswer = () => {
    if (!globalThis.TpdGraph) return;
    for (const [name, component] of globalThis.tpdCalls?.splice(0) ?? []) functions[name](component);
    refreshAll();
  };
  setInterval(refreshAll, 700);
  globalThis.tpdAnswer();
}

export default () => {};
