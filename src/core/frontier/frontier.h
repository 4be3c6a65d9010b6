/*
 * The state of a frontier search, shared by its three parts: refining the envelope (frontier.c),
 * asking the engine (frontier_questions.c) and dropping spare routes (frontier_prune.c).
 */
#ifndef IDAQ_FRONTIER_H
#define IDAQ_FRONTIER_H

#include "envelope.h"

/* Enough to spread the cost of a sample search, and few enough that most are still open. */
#define IDAQ_MAX_QUESTIONS 256

typedef struct IdaqFrontierRoute
{
	IdaqPath path;
	double lambda[IDAQ_MAX_FRONTIER_OBJECTIVES]; /* one for which it is optimal */
	bool is_dropped;
} IdaqFrontierRoute;

/* Which route is best for a lambda, if it costs less than to_beat? */
typedef struct IdaqQuestion
{
	double lambda[IDAQ_MAX_FRONTIER_OBJECTIVES];
	double to_beat;
	IdaqCorner *corner;
	bool is_beaten;
	IdaqPath answer; /* overwritten only if is_beaten */
} IdaqQuestion;

typedef struct IdaqFrontier
{
	IdaqMeter meter;
	IdaqSearcher *searcher;
	const IdaqGraph *graph;
	const IdaqTrip *trip;
	bool is_exact;
	double factor; /* 1 + tolerance; 1 + IDAQ_ROUNDING if exact */

	IdaqEnvelope envelope;
	IdaqFrontierRoute **route; /* numbered as in the envelope */
	IdaqArena arena;           /* the routes */

	IdaqQuestion *question;
	uint32_t question_count;
	uint32_t most_questions; /* how many have been initialised */
	uint64_t asked;
	IdaqBounds *bounds;
} IdaqFrontier;

/* Appends a question. */
extern IdaqQuestion *idaq_frontier_pose(IdaqFrontier *frontier, const double *lambda,
										double to_beat);

/* Appends the question whether a corner, which has a cost, is too far from the optimum. */
extern void idaq_frontier_pose_corner(IdaqFrontier *frontier, IdaqCorner *corner);

/* Answers all questions in one search. */
extern void idaq_frontier_ask(IdaqFrontier *frontier);

extern void idaq_frontier_free_questions(IdaqFrontier *frontier);

/*
 * Makes every weight positive and ties most unlikely, raising the cost of the given totals by less
 * than the budget. No route's cost falls.
 */
extern void idaq_frontier_nudge(const IdaqFrontier *frontier, double *lambda, const double *totals,
								double budget);

/* Drops routes until none can be spared. If exact, gives the rest lambdas at which none ties. */
extern void idaq_frontier_prune(IdaqFrontier *frontier);

#endif
