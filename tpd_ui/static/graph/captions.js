// The graph in words: its legend, a person's tooltip, and the table of all that it shows.

function swatch(className, colours) {
  const made = element("i", className);
  made.style.background = colours.length > 1 ? `linear-gradient(90deg, ${colours})` : colours[0];
  made.dataset.colours = colours;
  return made;
}

function legendEntries(keys, remarks) {
  const words = (text) => element("bdi", "", shortened(text, 28));
  const entries = keys.flatMap(({ title, swatches, ramp, low, high }) => [
    ...(title ? [element("b", "", words(title))] : []),
    ...(ramp.length ? [element("span", "", words(low), swatch("tpd-ramp", ramp), words(high))] : []),
    ...swatches.map(([label, colour]) => (
      element("span", "", ...(colour ? [swatch("tpd-dot", [colour]), words(label)] : [element("bdi", "", label)]))
    )),
  ]);
  return [...entries, ...remarks.map((remark) => element("small", "", element("bdi", "", shortened(remark, 60))))];
}

// Each is a title and one text a person.
function columnsOf({ network, look }) {
  return [...new Map([...look.columns, ...network.attributes])];
}

function tooltipLines(graph, number) {
  const { label, capability, degree } = graph.network.people[number];
  const figures = [`Capability ${Number(capability.toPrecision(3))}`, counted(degree, "tie")];
  if (graph.look.coverage) figures.unshift(`Watched ${percent(graph.look.coverage[number])} of the time`);
  const values = columnsOf(graph).filter(([, texts]) => texts[number]).map(([title, texts]) => `${title}: ${shortened(texts[number], 60)}`);
  return [element("bdi", "", label), element("div", "", figures.join(" · ")), element("div", "", values.join(" · "))];
}

function tableOf(graph) {
  const { network: { people }, look: { coverage, plot, title }, inPlot } = graph;
  const contacts = people.map(() => []);
  for (const { from, to } of graph.shownTies()) {
    contacts[from].push(people[to].label);
    contacts[to].push(people[from].label);
  }
  const columns = [
    ...(plot.length ? [["In the plot", (number) => (inPlot.has(number) ? "Yes" : "No")]] : []),
    ...(coverage ? [["Coverage", (number) => percent(coverage[number])]] : []),
    ["Capability", (number) => Number(people[number].capability.toPrecision(4))],
    ...columnsOf(graph).map(([heading, texts]) => [heading, (number) => texts[number]]),
    ["Ties shown", (number) => contacts[number].join(", ")],
  ];
  const heading = (text, scope) => Object.assign(element("th", "", text), { scope });
  const rows = graph.order.map((number) => (
    element("tr", "", heading(people[number].label, "row"), ...columns.map(([, cell]) => element("td", "", cell(number))))
  ));
  const headings = element("tr", "", ...["Person", ...columns.map(([text]) => text)].map((text) => heading(text, "col")));
  return Object.assign(element("table", "", headings, ...rows), { ariaLabel: title });
}
