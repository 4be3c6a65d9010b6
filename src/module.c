/* Loading the library. It needs no preloading. */
#include "postgres.h"

#include "fmgr.h"

#include "pg/scan/scan.h"
#include "pg/settings.h"

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	idaq_define_settings();
	idaq_install_scan();
}
