"""The demo on a map: a generated town, or an OpenStreetMap extract."""

import json
from dataclasses import asdict
from pathlib import Path

import database
import osm
import route_map
from database import DemoError
from routes import Route, as_table, counted, headline

OBJECTIVES = {
    "distance": "metres",
    "bike_cost": "halved on cycle lanes",
    "highway_cost": "halved off main roads",
    "building_cost": "halved in the open",
}
FARTHEST_START = 1000  # metres from the nearest street
LonLat = tuple[float, float]


def _ewkt(place: LonLat) -> str:
    return f"SRID=4326;POINT({place[0]} {place[1]})"


def _check_on_map(option: str, place: LonLat) -> None:
    is_near, west, south, east, north = database.run(
        """SELECT json_build_array(
                      bool_or(ST_DistanceSphere(point, :'place'::geometry) < :metres),
                      min(ST_X(point)), min(ST_Y(point)), max(ST_X(point)), max(ST_Y(point)))
           FROM way_nodes""", place=_ewkt(place), metres=FARTHEST_START)
    if not is_near:
        raise DemoError(f"{option}={place[0]},{place[1]} is over {FARTHEST_START} m from any "
                        f"street. Longitude comes first; the extract spans {west:.4f},{south:.4f} "
                        f"to {east:.4f},{north:.4f}")


def _derive_edges() -> None:
    database.run_file("cycling.sql")
    count = database.run("SELECT count(*) FROM edges")
    if count == 0:
        raise DemoError("the extract holds no street that a bicycle may use")
    print(f"Cycling network: {counted(count, 'edge')}")


def _find_routes(origin: LonLat, destination: LonLat) -> list[Route]:
    rows = database.run_file("routes.sql", origin=_ewkt(origin), destination=_ewkt(destination))
    if not rows:
        raise DemoError("no route that a bicycle may take leads from FROM to TO")
    if rows[0]["totals"][0] == 0:
        raise DemoError("FROM and TO lie at the same junction; choose points farther apart")
    return [Route(**row | {"line": [complex(*point) for point in row["line"]]}) for row in rows]


def _report(routes: list[Route], credit: str, directory: Path) -> None:
    frame = route_map.Frame.around(routes)
    background = database.run_file("background.sql", **asdict(frame))
    picture, features = directory / "routes.svg", directory / "routes.geojson"
    directory.mkdir(parents=True, exist_ok=True)
    picture.write_text(route_map.draw(routes, OBJECTIVES, frame, background, credit), "utf-8")
    features.write_text(json.dumps(database.run_file("geojson.sql", credit=credit)) + "\n")
    print(f"\n{headline(routes)}, with totals in metres (* lowest):\n")
    print(as_table(routes, list(OBJECTIVES), ".0f"))
    print("\nWeightings 1 to 4 each favour one objective, in that order; the others are mixes.")
    print(f"{credit}\nMap:     {picture}\nGeoJSON: {features}")


def run_town(directory: Path) -> None:
    database.run_file("streets.sql")
    origin, destination = database.run_file("town.sql")
    _derive_edges()
    _report(_find_routes(origin, destination), "A generated town", directory)


def run_extract(extract: Path, origin: LonLat, destination: LonLat, directory: Path) -> None:
    database.run_file("streets.sql")
    osm.load(extract)
    _derive_edges()
    _check_on_map("FROM", origin)
    _check_on_map("TO", destination)
    _report(_find_routes(origin, destination),
            "Map data © OpenStreetMap contributors, ODbL", directory)
