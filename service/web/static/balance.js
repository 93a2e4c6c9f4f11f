// Balance and camps of a signed network.

import { work } from "./api.js";
import { axis, chartBox, COLOURS, draw } from "./charts.js";
import { card, empty, figures, fill, h, heading, notes, table } from "./dom.js";
import { form, submit } from "./fields.js";
import { percent, whole } from "./format.js";
import { runNameField } from "./outbreak.js";
import { downloadButton, task } from "./task.js";

const ABOUT =
  "A triangle is balanced when all three are friends, or when two friends share an enemy. " +
  "A perfectly balanced network splits into two camps, with friends within and enemies between.";

export function balanceView(network) {
  const name = runNameField(network, "page_balance");
  const results = h("div.stack", empty("Not measured yet", "Choose Find the camps."));
  const { element: status, run } = task();

  const measure = () =>
    run("Finding the camps", async (watch) => {
      const { result, tables } = await work(`${network.path}/balance`, network.storing(name.text()), watch);
      await network.stored("balance", result.run);
      watch.check();
      await report(results, network, result, tables);
    });

  const controls = form(measure, h("p.hint", ABOUT), name, submit("Find the camps"));
  const element = h(
    "div.stack",
    heading("Friends, enemies and camps", "How close this network is to two opposed sides."),
    h("div.split.slim", controls, h("div.stack", status, results)),
  );
  return { element };
}

function report(results, network, result, tables) {
  const { camps, between_camps: between, unbalanced_nodes: torn, triangles } = result;
  const chart = chartBox("Triangles of each kind, found and expected by chance");
  const campRows = [
    ...camps.map((each) => [`Within camp ${each.camp}`, whole(each.nodes), whole(each.friendly), whole(each.hostile)]),
    ["Between them", null, whole(between.friendly), whole(between.hostile)],
  ];
  // The page shows no energy, so a note about it would only puzzle.
  const told = result.notes.filter((note) => !note.includes("pair energy"));
  const tornRows = torn.map((node) => [node.id, node.camp, whole(node.unbalanced), percent(node.unbalanced_share)]);
  const tornTitles = ["Id", "#Camp", "#Unbalanced triangles", "#Share of its triangles"];
  fill(
    results,
    figures(
      ["Balanced triangles", percent(result.balanced_share), `of ${whole(triangles)}`],
      ["Expected by chance", percent(result.shuffled_share), "with the signs shuffled"],
      ["Edges that defy the camps", whole(result.frustration), `of ${whole(result.edges)}; the fewest found`],
    ),
    card("The two camps", table("Camps", ["Edges", "#Nodes", "#Friendly", "#Hostile"], campRows), notes(told)),
    h(
      "div.row",
      downloadButton("Download each node's camp", tables.nodes, `${network.name}-camps.csv`),
      result.run && h("a", { href: network.link("map") }, "See the camps on the map"),
    ),
    triangles > 0 && card("Triangles", chart),
    torn.length > 0 && card("The most torn nodes", table("The most torn nodes", tornTitles, tornRows)),
  );
  if (triangles === 0) return null;
  const x = result.kinds.map((kind) => `${[...kind.signs].join(" ")}<br>${kind.balanced ? "" : "un"}balanced`);
  const bars = (name, key, color) =>
    ({ type: "bar", name, x, y: result.kinds.map((kind) => kind[key]), marker: { color } });
  const traces = [bars("Found", "count", COLOURS[0]), bars("By chance", "shuffled", "#b4bec8")];
  return draw(chart, traces, { xaxis: axis("Signs", { type: "category" }), yaxis: axis("Triangles") });
}
