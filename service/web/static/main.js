// The frame: which network and which view the address names. A view keeps its state until the network changes.

import { get } from "./api.js";
import { balanceView } from "./balance.js";
import { compareView } from "./compare.js";
import { fill, h } from "./dom.js";
import { drawingView } from "./drawing.js";
import { button, offer } from "./fields.js";
import { loadView } from "./load.js";
import { openNetwork } from "./network.js";
import { outbreakView } from "./outbreak.js";
import { overviewView } from "./overview.js";
import { protectView } from "./protect.js";
import { queryView } from "./query.js";
import { task } from "./task.js";

// A view is a function of the open network. It gives its `element`, and may ask to be told when it is `shown`.
const VIEWS = new Map([
  ["summary", { title: "Summary", make: overviewView }],
  ["outbreak", { title: "Outbreak", make: outbreakView }],
  ["protect", { title: "Protect", make: protectView }],
  ["compare", { title: "Compare", make: compareView }],
  ["map", { title: "Map", make: drawingView }],
  ["balance", { title: "Balance", make: balanceView, suits: (info) => info.signed }],
  ["query", { title: "Query", make: queryView }],
]);

const [main, tabs, chooser, names] = ["main", "tabs", "chooser", "networks"].map((id) => document.getElementById(id));
const opening = task(() => h("div", button("Try again", route)));
const stage = h("div");
let [network, views, service] = [null, new Map(), null];

const address = (name, view = "summary") => `#/${encodeURIComponent(name)}/${view}`;

/** Goes to a network that was just stored, or to the start when there is none. */
function changed(name) {
  network = null;
  history.pushState(null, "", name ? address(name) : "#/");
  route();
}

function route() {
  const [, encoded, wanted] = location.hash.split("/");
  if (network && encoded === encodeURIComponent(network.name)) return show(wanted);
  tabs.hidden = stage.hidden = true;
  network = null;
  return opening.run("Opening", async (watch) => {
    service ??= await get("/v1/service", watch.signal);
    const stored = (await get("/v1/networks", watch.signal)).networks;
    watch.check();
    const name = decodeURIComponent(encoded ?? "");
    offer(names, [["", "Choose…"], ...stored.map((each) => each.name)], name);
    chooser.hidden = stored.length === 0;
    const opened = name && (await openNetwork(name, service, changed, watch.signal));
    watch.check();
    [network, views, stage.hidden] = [opened, new Map(), false];
    fill(stage, !network && loadView({ stored, service, address, changed }));
    document.title = "Epigraph";
    if (network) show(wanted);
  });
}

function show(wanted) {
  const offered = [...VIEWS].filter(([, view]) => view.suits?.(network.info) ?? true);
  const [key, { title, make }] = offered.find(([each]) => each === wanted) ?? offered[0];
  const link = ([each, view]) =>
    h("a", { href: address(network.name, each), "aria-current": each === key && "page" }, view.title);
  fill(tabs, offered.map(link)).hidden = false;
  if (!views.has(key)) stage.append(views.set(key, make(network)).get(key).element);
  for (const [each, view] of views) view.element.hidden = each !== key;
  document.title = `${title} · ${network.name} · Epigraph`;
  if (document.activeElement !== names) views.get(key).element.querySelector("h1").focus({ preventScroll: true });
  scrollTo(0, 0);
  views.get(key).shown?.();
}

fill(main, opening.element, stage);
names.addEventListener("change", () => (location.hash = names.value ? address(names.value) : "#/"));
addEventListener("hashchange", route);
route();
