// Choosing whom to protect, and downloading the plan.

import { work } from "./api.js";
import { axis, chartBox, draw, stroke } from "./charts.js";
import { card, empty, figures, fill, h, heading, notes, table } from "./dom.js";
import { button, checkbox, form, offer, selectField, submit, textField } from "./fields.js";
import { number, percent, whole, words } from "./format.js";
import { protectionMethods } from "./network.js";
import { runNameField } from "./outbreak.js";
import { scenarioLine } from "./scenario.js";
import { downloadButton, task } from "./task.js";

const OBJECTIVES = { steady: "Infected in the long run", outbreak: "Ever infected", reproduction: "R" };
const MEANINGS = {
  saving: "what it adds to the picks before it",
  saving_alone: "what it would save as the only pick",
  loss_if_dropped: "what the plan would lose without it",
  chance_infected: "with no plan",
  onward_infections: "how many it would infect if all its contacts could catch it",
};
const ESTIMATED = "These are estimates. To test plans by simulation, use Compare.";
const ROWS = 100;

export function protectView(network) {
  const about = h("p.hint");
  const budget = textField("Budget", "5%", "How many nodes can be protected: a count, or a share.");
  const contain = checkbox("Or as few as bring R under 1");
  const method = selectField("Method", ["optimal"], "Optimal searches for the best plan for this scenario.");
  const name = runNameField(network, "page_plan");
  const results = h("div.stack", empty("No plan yet", "Say how many you can protect, and choose Make a plan."));
  const [listing, { element: status, run }] = [task(), task()];

  const plan = () =>
    run("Planning", async (watch) => {
      const size = contain.input.checked ? { contain: true } : { budget: budget.text() };
      const request = { scenario: network.scenario.read(), method: method.text(), ...size };
      const body = { ...request, ...network.storing(name.text()) };
      const { result, tables } = await work(`${network.path}/rankings`, body, watch);
      await network.stored("rank", result.run);
      watch.check();
      await report(results, network, result, tables);
    });

  contain.input.addEventListener("input", () => (budget.input.disabled = contain.input.checked));
  listing.run("Listing the methods", async (watch) => offer(method.input, await protectionMethods(watch.signal)));
  const controls = form(plan, about, budget, contain, method, listing, name, submit("Make a plan"));
  const element = h(
    "div.stack",
    heading("Whom should we protect?", "A protected node neither catches it nor passes it on."),
    h("div.split.slim", controls, h("div.stack", status, results)),
  );
  return { element, shown: () => fill(about, scenarioLine(network)) };
}

function report(results, network, result, tables) {
  const { ranking, before, after, why } = result;
  const [objective, chart] = [OBJECTIVES[result.objective], chartBox("What is left as more nodes are protected")];
  const charted = before != null && ranking.length > 0 && ranking.every((pick) => pick.saving != null);
  const row = (pick) => [pick.rank, pick.id, ...["saving", ...why].map((key) => number(pick[key]))];
  const titles = ["#Rank", "Id", "#Saving", ...why.map((key) => `#${words(key)}`)];
  const fall = before > 0 && after != null && `${percent(1 - after / before)} less`;
  const explained = ["saving", ...why].filter((key) => key in MEANINGS);
  const simulate = () => {
    network.scenario.refresh(result.run);
    location.hash = network.link("outbreak");
  };
  fill(
    results,
    figures(
      ["Protected", whole(ranking.length), `${percent(ranking.length / network.info.nodes)}, by ${result.method}`],
      objective && ["Without the plan", number(before), objective],
      objective && ["With the plan", number(after), fall],
    ),
    h(
      "div.row",
      downloadButton("Download the plan", tables.ranking, `${network.name}-plan.csv`),
      result.run && button("Use it in a simulation", simulate),
      result.run && h("a", { href: network.link("map") }, "See it on the map"),
    ),
    notes(result.notes),
    charted && card("What each further pick saves", chart, h("p.hint", ESTIMATED)),
    card(
      "The plan, best first",
      ranking.length ? table("The plan", titles, ranking.slice(0, ROWS).map(row)) : h("p", "It protects nobody."),
      ranking.length > ROWS && h("p.hint", `The first ${ROWS} of ${whole(ranking.length)}. The download has all.`),
      notes(explained.map((key) => `${words(key)}: ${MEANINGS[key]}.`)),
    ),
  );
  if (!charted) return null;
  let left = before;
  const y = [before, ...ranking.map((pick) => (left -= pick.saving))];
  const line = { type: "scatter", mode: "lines", y, line: stroke(0), fill: "tozeroy", fillcolor: "#0072B21a" };
  const hovertemplate = "%{y:,.4~r} with %{x:,} protected<extra></extra>";
  const yaxis = axis(objective, { tickformat: ",~r" });
  return draw(chart, [{ ...line, hovertemplate }], { xaxis: axis("Nodes protected"), yaxis });
}
