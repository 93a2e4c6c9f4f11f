// The map: the network drawn, coloured by risk, with the protected nodes marked.

import { get, work } from "./api.js";
import { chartBox, draw } from "./charts.js";
import { card, fill, h, heading, notes } from "./dom.js";
import { edgeTraces, nodeTraces } from "./drawing_traces.js";
import { button, offer, selectField } from "./fields.js";
import { whole } from "./format.js";
import { task } from "./task.js";

const USUAL_EDGES = 20_000;
const EDGES = [[String(USUAL_EDGES), `Up to ${whole(USUAL_EDGES)}`], ["Infinity", "All"], ["0", "None"]];
const ZOOM = { "+": 0.7, "=": 0.7, "-": 1 / 0.7 };
const PAN = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function drawingView(network) {
  const colour = selectField("Colour by", []);
  const plan = selectField("Mark the protected", []);
  const edges = selectField("Edges", EDGES);
  const [chart, caption] = [chartBox("The network", ".tall"), h("div.stack")];
  const { element: status, run } = task(() => h("div", button("Try again", redraw)));
  let [layout, seen, ways] = [null, null, new Map()];

  function redraw() {
    return run("Drawing", async (watch) => {
      if (!hasWebGl()) throw new Error("The map needs WebGL, which this browser has turned off.");
      const frame = frameOf(chart);
      layout ??= (await work(`${network.path}/layouts`, { seed: 1 }, watch)).result;
      const way = ways.get(colour.input.value);
      const marked = plan.text() && `${plan.text()}_protected`;
      const values = await valuesOf(network, layout, [way.property, marked].filter(Boolean), watch.signal);
      watch.check();
      const most = Number(edges.text());
      const nodes = nodeTraces(layout, way, values.get(way.property) ?? layout.degree, values.get(marked));
      fill(caption, notes(captions(layout, most)));
      await draw(chart, [...edgeTraces(layout, most), ...nodes], frame, { scrollZoom: true });
    });
  }

  function shown() {
    if (seen === network.latest && layout) return;
    seen = network.latest;
    ways = colourings(network);
    const risk = seen.simulate && `${seen.simulate}_ever_infected`;
    const newest = seen.kind === "balance" ? `${seen.balance}_camp` : risk;
    offer(colour.input, [...ways].map(([key, way]) => [key, way.label]), newest ?? ways.keys().next().value);
    const plans = network.runs("rank", "protected");
    offer(plan.input, [...plans.map((each) => [each, `Plan: ${each}`]), ["", "Nobody"]], seen.rank ?? plans[0]);
    colour.about.textContent = network.runs("simulate", "infected").length ? "" : "Simulate an outbreak to see risk.";
    plan.about.textContent = plans.length ? "" : "Make a plan to see it here.";
    redraw();
  }

  chart.tabIndex = 0;
  chart.addEventListener("keydown", (event) => steer(chart, event));
  const help = h("p.hint", "Drag or use the arrow keys to move. Scroll or press + and − to zoom.");
  const controls = h("div.card.stack", { oninput: redraw }, colour.element, plan.element, edges.element, help, caption);
  const element = h(
    "div.stack",
    heading("Where is the risk?", "Close-knit groups are drawn together. Larger nodes have more contacts."),
    h("div.split.slim", controls, card(null, status, chart)),
  );
  return { element, shown };
}

/** The ranges keep the circle round. Plotly's own lock on the aspect would recompute every point at each move. */
function frameOf({ offsetWidth, offsetHeight }) {
  const margin = { l: 0, r: 80, t: 30, b: 0, autoexpand: false };
  const aspect = (offsetWidth - margin.r) / (offsetHeight - margin.t);
  const hidden = (stretch) => ({ visible: false, range: [-1.02, 1.02].map((end) => end * Math.max(1, stretch)) });
  const legend = { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top", itemsizing: "constant" };
  const axes = { xaxis: hidden(aspect), yaxis: hidden(1 / aspect) };
  return { ...axes, margin, legend, showlegend: true, dragmode: "pan", uirevision: 1 };
}

/** What the nodes can be coloured by, the most telling first. */
function colourings(network) {
  const of = (kind, suffix, label, more) =>
    network.runs(kind, suffix).map((run) => ({ property: `${run}_${suffix}`, label: `${label} (${run})`, ...more }));
  const own = network.ownProperties();
  const ways = [
    ...of("simulate", "ever_infected", "Risk", { title: "Chance of infection", share: true }),
    ...of("simulate", "infected", "Infected at the end", { title: "Chance at the end", share: true }),
    ...of("balance", "camp", "Camp", { title: "Camp", groups: true }),
    { property: "", label: "Number of contacts", title: "Contacts", skewed: true },
    ...own.map(({ name, type }) => ({ property: name, label: name, title: name, groups: /text|boolean/.test(type) })),
  ];
  return new Map(ways.map((way) => [way.property, way]));
}

/** Node properties, in the layout's order. */
async function valuesOf(network, layout, properties, signal) {
  if (properties.length === 0) return new Map();
  const query = new URLSearchParams([["max_edges", 0], ...properties.map((key) => ["properties", key])]);
  const view = await get(`${network.path}/graph?${query}`, signal);
  const place = new Map(view.ids.map((id, at) => [id, at]));
  return new Map(properties.map((key) => [key, layout.ids.map((id) => view.properties[key][place.get(id)] ?? null)]));
}

function captions(layout, most) {
  const [nodes, edges] = [layout.ids.length, layout.source.length];
  const ofNodes = layout.nodes_left_out
    ? `Only the ${whole(nodes)} best connected of ${whole(nodes + layout.nodes_left_out)} nodes are drawn.`
    : `All ${whole(nodes)} nodes are drawn.`;
  const all = whole(edges + layout.edges_left_out);
  const part = most < edges ? `the ${whole(most)} shortest` : layout.edges_left_out > 0 && whole(edges);
  const ofEdges = most === 0 ? "No" : part ? `Only ${part} of ${all}` : `All ${all}`;
  return [ofNodes, `${ofEdges} edges are drawn.`, ...(layout.directed ? ["Directions are not shown."] : [])];
}

function hasWebGl() {
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

function steer(chart, event) {
  if (!chart.layout || event.ctrlKey || event.metaKey || !(event.key in ZOOM || event.key in PAN)) return;
  event.preventDefault();
  const moved = ([low, high], direction) => {
    const [middle, half] = [(low + high) / 2 + 0.15 * direction * (high - low), (high - low) / 2];
    return [-1, 1].map((side) => middle + side * half * (ZOOM[event.key] ?? 1));
  };
  const [across, up] = PAN[event.key] ?? [0, 0];
  const { xaxis, yaxis } = chart.layout;
  window.Plotly.relayout(chart, { "xaxis.range": moved(xaxis.range, across), "yaxis.range": moved(yaxis.range, up) });
}
