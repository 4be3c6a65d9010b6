// Keeps the state in the page's address, so that a trip can be shared.

import { roundish } from "./dom.js";

export const MOST_STOPS = 26;

/** @param {number[][]} rows */
export const packed = (rows) => rows.map((row) => row.join(",")).join(";");

/** @param {string | null} text */
const unpacked = (text) => (text ? text.split(";").map((row) => row.split(",").map(Number)) : []);

/**
 * About what 2 km cost, or a third of the way across a small map.
 * @type {(about: About, measure: number) => number}
 */
export function usualLimit(about, measure) {
  const km = Math.min(2, 37 * (about.bounds[3] - about.bounds[1]));
  return roundish(km * (about.objectives[measure].perKm ?? 0) || 1);
}

/**
 * What is absent takes its default; so does what is wrong, and its name is then returned.
 * @param {About} about
 * @returns {{state: State, wrong: string[]}}
 */
export function readAddress(about) {
  const given = new URLSearchParams(location.hash.slice(1));
  const width = about.objectives.length;
  const isObjective = (/** @type {number} */ index) => index in about.objectives;
  const wrong = /** @type {string[]} */ ([]);

  /** @type {(name: string, usual: number[][], fits: (row: number[]) => boolean) => number[][]} */
  function read(name, usual, fits) {
    const rows = unpacked(given.get(name));
    if (!given.has(name) || (rows.length === 0 && name !== "stops")) return usual;
    if (rows.length <= MOST_STOPS && rows.every((row) => row.every(Number.isFinite) && fits(row)))
      return rows;
    wrong.push(name);
    return usual;
  }

  const [[measure]] = read("measure", [[0]], (row) => row.every(isObjective));
  const stops = read(
    "stops",
    given.has("stops") ? [] : about.sampleTrip,
    (row) => row.length === 2 && Math.abs(row[0]) <= 180 && Math.abs(row[1]) <= 90,
  );
  const state = /** @type {State} */ ({
    view: given.get("view") === "reach" ? "reach" : "routes",
    stops: [...stops],
    weights: [
      ...read(
        "weights",
        [about.weightings[0].lambda],
        (row) => row.length === width && row.every((weight) => weight >= 0),
      )[0],
    ],
    axes: read(
      "axes",
      [[0, Math.min(1, width - 1)]],
      (row) => row.length === 2 && row.every(isObjective),
    )[0],
    measure,
    limit: read("limit", [[usualLimit(about, measure)]], (row) => row[0] > 0)[0][0],
  });
  return { state, wrong };
}

/** @param {State} state */
export function writeAddress({ view, stops, weights, axes, measure, limit }) {
  const rest =
    view === "reach"
      ? `view=reach&measure=${measure}&limit=${limit}`
      : `weights=${weights}&axes=${axes}`;
  history.replaceState(null, "", `#stops=${packed(stops)}&${rest}`.replaceAll("+", ""));
}
