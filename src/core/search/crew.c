/*
 * Every worker searches. The first is the caller's own thread, which also delivers everyone's
 * trees: it looks for them whenever its engine polls, so no thread waits long and none is needed
 * just to deliver.
 *
 * Any other thread runs nothing but an engine, on a workspace made beforehand and with all signals
 * blocked. Its host can do one thing: jump out of the search once the crew is told to stop. The
 * caller's thread may leave by an error from any callback, so it never holds the lock across one,
 * and all that the others read is on the heap, where it lasts until idaq_stop_threads joins them.
 */
#include "crew.h"

#include <pthread.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* Trees are mostly taken sooner than a sleeping thread would wake up. */
#define YIELDS_BEFORE_SLEEP 1000

#define NANOSECONDS_PER_POLL 2000000
#define NANOSECONDS_PER_SECOND 1000000000

typedef struct Worker
{
	_Alignas(64) IdaqHost host; /* first, so that poll finds its worker */
	struct IdaqCrew *crew;
	void *workspace;
	IdaqMeter meter;
	uint64_t next_task; /* of those it has claimed */
	uint32_t tasks_left;
	uint32_t source_index; /* of its latest task */
	IdaqTrees trees;

	atomic_bool has_trees;

	pthread_t thread;
	jmp_buf stop;
} Worker;

struct IdaqCrew
{
	const IdaqEngine *engine;
	const IdaqPlan *plan;
	Worker *worker;

	/* With enough sources a worker takes a whole one, which saves repeating its sample search. */
	uint32_t tasks_per_claim;
	atomic_uint_fast64_t next_task;
	atomic_bool stopping;
	pthread_mutex_t lock;
	pthread_cond_t changed; /* trees were handed in or taken, or the crew must stop */

	/* The rest is the caller's thread's alone. */
	IdaqHost *host;
	IdaqSink *sink;
	int running;
	uint32_t desk_count;
	uint32_t oldest_source; /* the first that is not finished */
	uint32_t blocks_taken[IDAQ_MAX_THREADS];
	Worker *kept; /* whose trees the sink is still reading */
};

static uint64_t
task_count(const IdaqPlan *plan)
{
	return (uint64_t) plan->query.sources.count * plan->block_count;
}

/* Searches the worker's next task. Returns false if none is left. */
static bool
run_task(Worker *worker)
{
	IdaqCrew *crew = worker->crew;
	const IdaqPlan *plan = crew->plan;

	if (worker->tasks_left == 0)
	{
		worker->next_task = atomic_fetch_add(&crew->next_task, crew->tasks_per_claim);
		worker->tasks_left = crew->tasks_per_claim;
	}
	if (worker->next_task >= task_count(plan))
		return false;

	uint32_t source = (uint32_t) (worker->next_task / plan->block_count);
	IdaqTask task = {.plan = plan,
					 .source = source,
					 .block = (uint32_t) (worker->next_task % plan->block_count),
					 .continues = source == worker->source_index};

	worker->next_task++;
	worker->tasks_left--;
	worker->meter.host->poll(worker->meter.host);
	worker->source_index = source;
	worker->trees = crew->engine->search(&worker->meter, worker->workspace, &task);
	return true;
}

static void
announce(IdaqCrew *crew, atomic_bool *flag, bool value)
{
	pthread_mutex_lock(&crew->lock);
	atomic_store(flag, value);
	pthread_mutex_unlock(&crew->lock);
	pthread_cond_broadcast(&crew->changed);
}

static void
poll_on_thread(IdaqHost *host)
{
	Worker *worker = (Worker *) host;

	if (atomic_load_explicit(&worker->crew->stopping, memory_order_relaxed))
		longjmp(worker->stop, 1);
}

static void
hand_in_on_thread(Worker *worker)
{
	IdaqCrew *crew = worker->crew;

	announce(crew, &worker->has_trees, true);
	for (int i = 0; i < YIELDS_BEFORE_SLEEP && atomic_load(&worker->has_trees); i++)
		sched_yield();
	pthread_mutex_lock(&crew->lock);
	while (atomic_load(&worker->has_trees) && !atomic_load(&crew->stopping))
		pthread_cond_wait(&crew->changed, &crew->lock);
	pthread_mutex_unlock(&crew->lock);
	poll_on_thread(&worker->host);
}

static void *
thread_main(void *argument)
{
	if (setjmp(((Worker *) argument)->stop) == 0)
		while (run_task(argument))
			hand_in_on_thread(argument);
	return NULL;
}

/* A thread inherits the signal mask of its creator. */
static void
start_threads(IdaqCrew *crew, int worker_count)
{
	sigset_t all;
	sigset_t before;

	pthread_mutex_init(&crew->lock, NULL);
	pthread_cond_init(&crew->changed, NULL);
	crew->host->crew = crew;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	for (; crew->running < worker_count; crew->running++)
	{
		Worker *worker = &crew->worker[crew->running];

		if (pthread_create(&worker->thread, NULL, thread_main, worker) != 0)
			break;
	}
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void
idaq_stop_threads(IdaqHost *host)
{
	IdaqCrew *crew = host->crew;

	if (crew == NULL)
		return;
	host->crew = NULL;
	announce(crew, &crew->stopping, true);
	for (int i = 1; i < crew->running; i++)
		pthread_join(crew->worker[i].thread, NULL);
	pthread_cond_destroy(&crew->changed);
	pthread_mutex_destroy(&crew->lock);
}

/* A worker with trees of a source that has a desk, or NULL. */
static Worker *
find_ready(const IdaqCrew *crew)
{
	for (Worker *worker = crew->worker; worker < crew->worker + crew->running; worker++)
		if (atomic_load(&worker->has_trees) &&
			worker->source_index - crew->oldest_source < crew->desk_count)
			return worker;
	return NULL;
}

static void
finish_complete_sources(IdaqCrew *crew)
{
	uint32_t desk;

	while (crew->blocks_taken[desk = crew->oldest_source % crew->desk_count] ==
		   crew->plan->block_count)
	{
		if (crew->sink->finish != NULL)
			crew->sink->finish(crew->sink, (int) desk, crew->oldest_source);
		crew->blocks_taken[desk] = 0;
		crew->oldest_source++;
	}
}

static void
release_trees(IdaqCrew *crew, Worker *worker)
{
	crew->blocks_taken[worker->source_index % crew->desk_count]++;
	if (worker == crew->worker)
		atomic_store(&worker->has_trees, false);
	else
		announce(crew, &worker->has_trees, false);
	finish_complete_sources(crew);
}

/* Returns whether there was anything to deliver. */
static bool
deliver(IdaqCrew *crew)
{
	Worker *worker;
	bool any = false;

	crew->host->poll(crew->host);
	while (crew->kept == NULL && (worker = find_ready(crew)) != NULL)
	{
		crew->sink->take(crew->sink, (int) (worker->source_index % crew->desk_count),
						 &worker->trees);
		if (crew->sink->keeps_trees)
			crew->kept = worker;
		else
			release_trees(crew, worker);
		crew->host->poll(crew->host);
		any = true;
	}
	return any;
}

void
idaq_crew_collect(IdaqCrew *crew)
{
	if (crew->sink->keeps_trees)
		crew->host->poll(crew->host);
	else
		deliver(crew);
}

static void
poll_on_caller(IdaqHost *host)
{
	idaq_crew_collect(((Worker *) host)->crew);
}

/* Waits a moment for the other threads. */
static void
await_trees(IdaqCrew *crew)
{
	struct timespec deadline;

	for (int i = 0; i < YIELDS_BEFORE_SLEEP && find_ready(crew) == NULL; i++)
		sched_yield();
	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_nsec += NANOSECONDS_PER_POLL;
	deadline.tv_sec += deadline.tv_nsec / NANOSECONDS_PER_SECOND;
	deadline.tv_nsec %= NANOSECONDS_PER_SECOND;

	pthread_mutex_lock(&crew->lock);
	if (find_ready(crew) == NULL)
		pthread_cond_timedwait(&crew->changed, &crew->lock, &deadline);
	pthread_mutex_unlock(&crew->lock);
}

bool
idaq_crew_step(IdaqCrew *crew)
{
	Worker *caller = crew->worker;
	Worker *kept = crew->kept;

	crew->kept = NULL;
	if (kept != NULL)
		release_trees(crew, kept);
	if (crew->oldest_source == crew->plan->query.sources.count)
		return false;
	if (crew->running > 1 && deliver(crew))
		return true;
	if (!atomic_load(&caller->has_trees) && run_task(caller))
		atomic_store(&caller->has_trees, true);
	else
		await_trees(crew);
	deliver(crew);
	return true;
}

static void
add_counters(IdaqCounters *sum, const IdaqCounters *part)
{
	sum->developed += part->developed;
	sum->scanned += part->scanned;
	sum->adapted += part->adapted;
	sum->dominance_checks += part->dominance_checks;
	sum->optimality_checks += part->optimality_checks;
}

IdaqCrew *
idaq_crew_start(IdaqHost *host, const IdaqEngine *engine, const IdaqPlan *plan, void **workspaces,
				int workspace_count, IdaqSink *sink)
{
	IdaqCrew *crew = IDAQ_NEW(host, IdaqCrew, 1);
	bool by_source = plan->query.sources.count >= (uint32_t) workspace_count;

	*crew = (IdaqCrew){.engine = engine,
					   .plan = plan,
					   .tasks_per_claim = by_source ? plan->block_count : 1,
					   .host = host,
					   .sink = sink,
					   .running = 1};
	crew->worker = IDAQ_NEW_ZEROED(host, Worker, workspace_count);
	for (int i = 0; i < workspace_count; i++)
	{
		Worker *worker = &crew->worker[i];

		worker->host.poll = i == 0 ? poll_on_caller : poll_on_thread;
		worker->crew = crew;
		worker->workspace = workspaces[i];
		worker->meter.host = &worker->host;
		worker->source_index = IDAQ_NONE;
	}

	if (workspace_count > 1)
		start_threads(crew, workspace_count);
	crew->desk_count = by_source ? crew->running : 1;
	return crew;
}

bool
idaq_crew_end(IdaqCrew *crew, IdaqReport *report)
{
	IdaqHost *host = crew->host;
	bool finished = crew->oldest_source == crew->plan->query.sources.count;

	if (host->crew == crew)
		idaq_stop_threads(host);
	report->threads = crew->running;
	for (int i = 0; i < crew->running; i++)
		add_counters(&report->counters, &crew->worker[i].meter.counters);
	idaq_free(host, crew->worker);
	idaq_free(host, crew);
	return finished;
}
