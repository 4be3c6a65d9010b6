// The page. An action changes `state`; update() then asks what has changed, and show() draws it.

import { MOST_STOPS, packed, readAddress, usualLimit, writeAddress } from "./address.js";
import { channel, get, tell } from "./api.js";
import { byId } from "./dom.js";
import { saveReach, saveRoutes, saveTracks } from "./files.js";
import { TripMap } from "./map.js";
import * as panel from "./panel.js";
import { showPlot, sweep } from "./plot.js";

const COLOURS = [
  "#e0413a",
  "#1f6fe0",
  "#13985a",
  "#e07f00",
  "#8e44c9",
  "#0097ab",
  "#c9348c",
  "#7d6410",
];
const OWN_COLOUR = "#1d2530";
// A route that costs within this share of a weighting's best stands in for it.
const TOLERANCE = 0.01;
// Enough of the first objective to settle ties, as between two routes without any toll.
const TRACE = 1e-9;

// Without these facts there is nothing to show but the error, so the page goes no further.
const about = /** @type {About} */ ((await get("about", "about")) ?? (await new Promise(() => {})));
const { objectives, weightings } = about;
const largestWeights = objectives.map(
  (_, index) => Math.max(...weightings.map(({ lambda }) => lambda[index])) || 1,
);
const state = readAddress(about).state;
const found = {
  routes: /** @type {Route[]} */ ([]),
  own: /** @type {Route[]} */ ([]),
  front: /** @type {Route[]} */ ([]),
  reach: /** @type {ReachRow[]} */ ([]),
  movedOrigins: /** @type {number[]} */ ([]),
  sql: { routes: "", own: "", front: "", reach: "" },
};
let chosenName = "";
let wantsFit = false;
let addressTimer = 0;

const shownRoutes = () => [...found.routes, ...found.own];
const chosen = () => shownRoutes().find((route) => route.name === chosenName);
const shownSql = () =>
  [found.sql.routes, found.sql.own, found.sql.reach].filter(Boolean).join("\n\n");

/** @param {Route} route */
function choose(route) {
  chosenName = route.name === chosenName ? "" : route.name;
  show();
}

function show() {
  const {
    routes,
    own: [own],
    front,
    reach,
  } = found;
  const hasRoutes = shownRoutes().length > 0;
  if (wantsFit && routes.length > 0)
    map.fit([...state.stops, ...routes.flatMap((route) => route.line)]);
  wantsFit &&= routes.length === 0;
  byId("routes-section").hidden = !hasRoutes;
  byId("plot-section").hidden = !hasRoutes || objectives.length < 2;
  byId("output-section").hidden = !hasRoutes && reach.length === 0;
  byId("sql").textContent = shownSql();
  map.showRoutes(routes, own, chosen(), state.stops, choose);
  panel.showStops(state, routes[0]?.moved ?? found.movedOrigins, (index) =>
    changeStops(() => state.stops.splice(index, 1)),
  );
  panel.showTable(objectives, routes, own, chosen(), choose);
  showPlot(
    { objectives, axes: state.axes, front, routes, own },
    (route) => update({ weights: route.lambda }),
    choose,
  );
}

/**
 * @type {(topic: "routes" | "own" | "front", looks: (row: TripRow,
 *   index: number) => {label: string, name: string,
 *   colour: string}) => (path: string | null) => void}
 */
const tripChannel = (topic, looks) =>
  channel(topic, (/** @type {Answer<TripRow> | null} */ answer, query) => {
    const lambdas = query.get("lambdas")?.split(";") ?? [];
    found[topic] = (answer?.rows ?? []).map((row, index) => ({
      ...looks(row, index),
      totals: row.totals,
      moved: row.moved,
      line: row.geom.coordinates,
      lambda: lambdas[row.lambda_ids[row.lambda_ids.length >> 1] - 1].split(",").map(Number),
    }));
    found.sql[topic] = answer?.sql ?? "";
    show();
  });

const askRoutes = tripChannel("routes", (row, index) => ({
  label: String(index + 1),
  colour: COLOURS[index % COLOURS.length],
  name: row.lambda_ids.map((id) => weightings[id - 1].name).join(", "),
}));
const askOwn = tripChannel("own", () => ({ label: "⋯", name: "your weights", colour: OWN_COLOUR }));
const askFront = tripChannel("front", () => ({ label: "", name: "", colour: "" }));
const askReach = channel("reach", (/** @type {Answer<ReachRow> | null} */ answer) => {
  found.reach = answer?.rows ?? [];
  found.movedOrigins = answer?.moved?.map((metres) => metres ?? 0) ?? [];
  found.sql.reach = answer?.sql ?? "";
  map.showBands(found.reach);
  if (wantsFit && found.reach[0]?.area) {
    map.fitShape(found.reach[0].area);
    wantsFit = false;
  }
  panel.showBands(found.reach, objectives[state.measure]);
  show();
});

function ask() {
  const { view, stops, weights, axes, measure, limit } = state;
  const question = (/** @type {number[][]} */ lambdas) =>
    `stops=${packed(stops)}&lambdas=${packed(lambdas)}`.replaceAll("+", "");
  const isTrip = view === "routes" && stops.length > 1;
  const hasWeight = weights.some((weight) => weight > 0);
  const measureAlone = objectives.map((_, index) => Number(index === measure));
  const limits = [1, 2, 3].map((thirds) => Number(((limit * thirds) / 3).toPrecision(6)));
  tell("weights", isTrip && !hasWeight ? ["Give at least one objective some weight."] : []);
  askRoutes(
    isTrip
      ? `trip?${question(weightings.map(({ lambda }) => lambda))}&tolerance=${TOLERANCE}`
      : null,
  );
  const untied = [
    weights[0] || Number((TRACE * largestWeights[0]).toPrecision(1)),
    ...weights.slice(1),
  ];
  askOwn(isTrip && hasWeight ? `trip?${question([untied])}` : null);
  askFront(
    isTrip && objectives.length > 1 ? `trip?${question(sweep(about, axes, largestWeights))}` : null,
  );
  askReach(
    view === "reach" && stops.length > 0
      ? `reach?${question([measureAlone])}&limits=${limits.join(";")}`
      : null,
  );
}

/** @param {Partial<State>} changes */
function update(changes = {}) {
  Object.assign(state, changes);
  document.body.classList.toggle("reach", state.view === "reach");
  for (const view of ["routes", "reach"])
    byId(`show-${view}`).setAttribute("aria-pressed", String(view === state.view));
  const fields = {
    "plot-x": state.axes[0],
    "plot-y": state.axes[1],
    measure: state.measure,
    limit: state.limit,
  };
  for (const [id, value] of Object.entries(fields)) byId(id).value = String(value);
  moveSliders(state.weights);
  // Browsers limit how often a page may change its address.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => writeAddress(state), 150);
  ask();
  show();
}

/** @param {() => unknown} change */
function changeStops(change) {
  change();
  wantsFit = false;
  tell("address", []);
  map.showStops(state.stops, (index, place) => {
    state.stops[index] = place;
    update();
  });
  update();
}

function openAddress() {
  const { state: given, wrong } = readAddress(about);
  const corners = /** @type {Place[]} */ ([about.bounds.slice(0, 2), about.bounds.slice(2)]);
  if (packed(given.stops) !== packed(state.stops)) found.routes = [];
  Object.assign(state, given);
  // The routes are asked for first, so that they do not wait behind the tiles.
  ask();
  map.fit(state.stops.length > 1 ? state.stops : [...corners, ...state.stops]);
  changeStops(() => {});
  wantsFit = found.routes.length === 0;
  tell(
    "address",
    wrong.map((name) => `The address has a wrong value for "${name}", which was left out.`),
  );
}

async function copySql() {
  try {
    await navigator.clipboard.writeText(shownSql());
    byId("copy").textContent = "Copied";
    setTimeout(() => {
      byId("copy").textContent = "Copy SQL";
    }, 1500);
  } catch {
    // Only a page from this machine, or over HTTPS, may write to the clipboard.
    byId("sql").closest("details")?.setAttribute("open", "");
    getSelection()?.selectAllChildren(byId("sql"));
  }
}

const routesToSave = () => shownRoutes().filter((route) => route === (chosen() ?? route));
const BUTTONS = {
  "show-routes": () => update({ view: "routes" }),
  "show-reach": () => update({ view: "reach" }),
  reverse: () => changeStops(() => state.stops.reverse()),
  clear: () => changeStops(() => state.stops.splice(0)),
  geojson: () =>
    state.view === "reach"
      ? saveReach(found.reach, objectives[state.measure])
      : saveRoutes(routesToSave(), objectives),
  gpx: () => saveTracks(routesToSave()),
  copy: copySql,
};

const map = new TripMap((place) =>
  state.stops.length < MOST_STOPS
    ? changeStops(() => state.stops.push(place))
    : tell("address", [`A trip can have ${MOST_STOPS} stops.`]),
);
const moveSliders = panel.makeSliders(objectives, largestWeights, (index, weight) =>
  update({ weights: state.weights.map((old, other) => (other === index ? weight : old)) }),
);
panel.makeChoice("plot-x", objectives, (index) => update({ axes: [index, state.axes[1]] }));
panel.makeChoice("plot-y", objectives, (index) => update({ axes: [state.axes[0], index] }));
panel.makeChoice("measure", objectives, (measure) =>
  update({ measure, limit: usualLimit(about, measure) }),
);
byId("limit").addEventListener("change", () =>
  update(Number(byId("limit").value) > 0 ? { limit: Number(byId("limit").value) } : {}),
);
for (const [id, act] of Object.entries(BUTTONS)) byId(id).addEventListener("click", act);
addEventListener("hashchange", openAddress);
byId("network").textContent = `${about.schema} · ${about.profile}`;
document.title = `${about.schema} · idaq`;
openAddress();
