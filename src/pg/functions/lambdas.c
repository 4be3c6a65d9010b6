/* idaq_lambdas: an even grid of weightings. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"

#include "pg/arguments.h"

/* The ways to share the steps among the objectives: steps + objectives - 1 choose steps. */
static int
count_mixes(int objectives, int steps)
{
	int64 count = 1;

	for (int j = 1; j < objectives; j++)
	{
		count = count * ((int64) steps + j) / j;
		if (count > IDAQ_MAX_LAMBDAS)
			ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
					errmsg("%d objectives in %d steps exceed the limit of %d lambdas", objectives,
						   steps, IDAQ_MAX_LAMBDAS),
					errhint("Use fewer steps."));
	}
	return (int) count;
}

/* Moves to the next mix in descending lexicographic order, unless this is the last. */
static void
advance(int *share, int objectives)
{
	int last = objectives - 1;
	int giver = last - 1;
	int carried = share[last];

	while (giver >= 0 && share[giver] == 0)
		giver--;
	if (giver < 0)
		return;
	share[last] = 0;
	share[giver]--;
	share[giver + 1] = carried + 1;
}

PG_FUNCTION_INFO_V1(idaq_lambdas);

Datum
idaq_lambdas(PG_FUNCTION_ARGS)
{
	int objectives = PG_GETARG_INT32(0);
	int steps = PG_GETARG_INT32(1);

	if (objectives < 1 || steps < 1)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s must be at least 1", objectives < 1 ? "objectives" : "steps"));
	idaq_check_objective_count(objectives);

	int count = count_mixes(objectives, steps);
	int share[IDAQ_MAX_OBJECTIVES] = {steps};
	Datum *weights = palloc(sizeof(Datum) * count * objectives);

	for (int i = 0; i < count; i++)
	{
		for (int j = 0; j < objectives; j++)
			weights[i * objectives + j] = Float8GetDatum((double) share[j] / steps);
		advance(share, objectives);
		CHECK_FOR_INTERRUPTS();
	}
	PG_RETURN_ARRAYTYPE_P(construct_md_array(weights, NULL, 2, (int[]){count, objectives},
											 (int[]){1, 1}, FLOAT8OID, sizeof(float8),
											 FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}
