/** Longitude and latitude. */
type Place = [number, number];

interface Objective {
  name: string;
  meaning: string | null;
  perKm: number | null;
}
interface Weighting {
  name: string;
  lambda: number[];
}

/** What /api/about says of the import. */
interface About {
  schema: string;
  file: string;
  profile: string;
  importedAt: string;
  bounds: [number, number, number, number];
  sampleTrip: Place[];
  objectives: Objective[];
  weightings: Weighting[];
}

/** All that the address holds. */
interface State {
  view: "routes" | "reach";
  stops: Place[];
  weights: number[];
  axes: number[];
  measure: number;
  limit: number;
}

interface Answer<Row> {
  rows: Row[];
  moved: (number | null)[] | null;
  messages: string[];
  sql: string;
}
interface TripRow {
  lambda_ids: number[];
  totals: number[];
  moved: number[];
  geom: { coordinates: Place[] };
}
interface ReachRow {
  max_cost: number;
  streets: GeoJSON.Geometry;
  area: GeoJSON.Geometry;
}
interface Tile {
  paths: Record<string, string>;
  labels: { name: string; ends: number[][] }[];
}

/** A route as the page shows it. */
interface Route {
  label: string;
  name: string;
  colour: string;
  lambda: number[];
  totals: number[];
  moved: number[];
  line: Place[];
}
