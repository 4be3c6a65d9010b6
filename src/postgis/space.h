/*
 * The coordinate system of the edges. Distances are in metres for longitude and latitude, and
 * otherwise in the system's own unit. They ignore Z. The caller connects to SPI first.
 */
#ifndef IDAQ_POSTGIS_SPACE_H
#define IDAQ_POSTGIS_SPACE_H

#include "shape.h"

typedef struct IdaqSpace
{
	IdaqPostgis *postgis;
	int32 srid;
	bool is_lon_lat;
} IdaqSpace;

extern IdaqSpace idaq_space(IdaqPostgis *postgis, int32 srid);

extern double idaq_distance(const IdaqSpace *space, IdaqVertex a, IdaqVertex b);
extern double idaq_line_length(const IdaqSpace *space, const IdaqShape *line);

/* With its unit, for a message. */
extern char *idaq_distance_text(const IdaqSpace *space, double distance);

/* A geometry whose bounding box holds all that is within radius of centre. */
extern Datum idaq_box_around(const IdaqSpace *space, IdaqVertex centre, double radius);

/* Reads an argument that must be a point, or else empty. */
extern IdaqShape idaq_point_argument(IdaqPostgis *postgis, Datum geometry, const char *name);

/* Transforms such a point if it has an SRID other than the space's. */
extern IdaqVertex idaq_place_point(const IdaqSpace *space, IdaqShape point, const char *name);

#endif
