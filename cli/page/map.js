// The map, with the stops, routes and isochrones on it.

import { badge, letter } from "./dom.js";
import { sideBySide } from "./lanes.js";
import { Streets } from "./streets.js";

export const BAND_COLOURS = ["#e8a013", "#13a085", "#2757c9"];
const SPACING = 4.5;
const FIT = { padding: L.point(36, 36), maxZoom: 17, animate: false };

/** @param {Place} place */
const toLatLng = ([lng, lat]) => L.latLng(lat, lng);

/** @type {(at: L.LatLng) => Place} */
const toPlace = (at) => [Number(at.wrap().lng.toFixed(6)), Number(at.lat.toFixed(6))];

/**
 * A spot clear of the other numbers, where the route has the least company.
 * @type {(lane: {point: L.Point, company: number}[], taken: L.Point[]) => L.Point}
 */
function numberPlace(lane, taken) {
  const merits = lane.map(({ point, company }) => {
    const room = Math.min(...taken.map((other) => point.distanceTo(other)));
    return 1000 * Math.min(room, 30) - 500 * company + Math.min(room, 400);
  });
  return lane[merits.reduce((best, merit, index) => (merit > merits[best] ? index : best), 0)]
    .point;
}

export class TripMap {
  map = L.map("map", { minZoom: 3, maxZoom: 19, zoomControl: false, doubleClickZoom: false });
  stops = L.layerGroup().addTo(this.map);
  lines = L.layerGroup().addTo(this.map);
  bands = L.layerGroup().addTo(this.map);
  canvas = L.canvas();
  isDropping = false;
  redraw = () => {};

  /** @param {(place: Place) => void} onAdd */
  constructor(onAdd) {
    new Streets().addTo(this.map);
    L.control.zoom({ position: "topright" }).addTo(this.map);
    L.control.scale({ imperial: false }).addTo(this.map);
    this.map.on("click", (/** @type {L.LeafletMouseEvent} */ event) => {
      if (!this.isDropping) onAdd(toPlace(event.latlng));
    });
    this.map.on("zoomend", () => this.redraw());
    this.map.getContainer().addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === event.currentTarget)
        onAdd(toPlace(this.map.getCenter()));
    });
  }

  /** @param {GeoJSON.Geometry} shape */
  fitShape(shape) {
    this.map.fitBounds(L.geoJSON(shape).getBounds(), FIT);
  }

  /** @param {Place[]} places */
  fit(places) {
    this.map.fitBounds(L.latLngBounds(places.map(toLatLng)), FIT);
  }

  /** @type {(stops: Place[], onMove: (index: number, place: Place) => void) => void} */
  showStops(stops, onMove) {
    this.stops.clearLayers();
    stops.forEach((stop, index) => {
      const icon = L.divIcon({ className: "stop", html: letter(index), iconSize: [30, 30] });
      const marker = L.marker(toLatLng(stop), { icon, draggable: true, zIndexOffset: 1000 });
      marker.on("drag", () => onMove(index, toPlace(marker.getLatLng()))).addTo(this.stops);
      // A quick drag can end beside the stop, which the browser then reports as a click there.
      marker.on("dragend", () => {
        this.isDropping = true;
        setTimeout(() => (this.isDropping = false));
      });
    });
  }

  /** @type {(line: L.LatLng[], options: L.PolylineOptions) => L.Polyline} */
  stroke(line, options) {
    return L.polyline(line, { interactive: false, ...options }).addTo(this.lines);
  }

  /**
   * The last route may be the user's own, which is dotted.
   * @type {(routes: Route[], own: Route | undefined, chosen: Route | undefined, stops: Place[],
   *   onChoose: (route: Route) => void) => void}
   */
  showRoutes(routes, own, chosen, stops, onChoose) {
    this.redraw = () => this.showRoutes(routes, own, chosen, stops, onChoose);
    this.lines.clearLayers();
    const all = own ? [...routes, own] : routes;
    const pixels = (/** @type {Place[]} */ line) =>
      line.map((place) => this.map.project(toLatLng(place), this.map.getZoom()));
    const onMap = (/** @type {L.Point} */ point) => this.map.unproject(point, this.map.getZoom());
    const lanes = sideBySide(
      all.map((route) => pixels(route.line)),
      SPACING,
    );
    const lines = lanes.map((lane) => lane.map(({ point }) => onMap(point)));
    const taken = pixels(stops);

    for (const line of lines) this.stroke(line, { color: "#fff", weight: SPACING + 3.5 });
    all.forEach((route, index) => {
      const opacity = chosen && chosen !== route ? 0.3 : 1;
      const style =
        route === own
          ? { className: "own-route", dashArray: "0.1 6.5", weight: 4.5 }
          : { className: "route", weight: 3.8 };
      this.stroke(lines[index], {
        color: route.colour,
        opacity,
        interactive: true,
        bubblingMouseEvents: false,
        ...style,
      }).on("click", () => onChoose(route));
      if (route === own) return;
      taken.push(numberPlace(lanes[index], taken));
      const icon = L.divIcon({
        className: "badge route-number",
        html: badge(route.label, route.colour),
        iconSize: [23, 23],
      });
      L.marker(onMap(taken[taken.length - 1]), { icon, keyboard: false })
        .on("click", () => onChoose(route))
        .addTo(this.lines);
    });
    if (all.length > 0 && stops.length > 1) this.showWalks(all[0].line, stops);
  }

  /**
   * Joins the first and last stop to where the route really starts and ends.
   * @type {(line: Place[], stops: Place[]) => void}
   */
  showWalks(line, stops) {
    for (const ends of [
      [stops[0], line[0]],
      [stops[stops.length - 1], line[line.length - 1]],
    ]) {
      this.stroke(ends.map(toLatLng), { color: "#626c78", weight: 2, dashArray: "2 5" });
    }
  }

  /** @param {ReachRow[]} rows the widest first */
  showBands(rows) {
    this.bands.clearLayers();
    for (const part of /** @type {const} */ (["area", "streets"])) {
      rows.forEach((row, index) => {
        const style = {
          color: BAND_COLOURS[index],
          renderer: this.canvas,
          interactive: false,
          ...(part === "area" ? { weight: 1, opacity: 0.5, fillOpacity: 0.13 } : { weight: 2.2 }),
        };
        if (row[part]) L.geoJSON(row[part], { style, ...style }).addTo(this.bands);
      });
    }
  }
}
