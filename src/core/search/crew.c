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
	uint32_t source_index; /* of its latest task */
	IdaqTrees trees;

	atomic_bool has_trees;

	pthread_t thread;
	jmp_buf stop;
} Worker;

typedef struct IdaqCrew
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
} IdaqCrew;

static uint64_t
task_count(const IdaqPlan *plan)
{
	return (uint64_t) plan->query.source_count * plan->block_count;
}

static void
run_task(Worker *worker, uint64_t number)
{
	const IdaqPlan *plan = worker->crew->plan;
	uint32_t source_index = (uint32_t) (number / plan->block_count);
	IdaqTask task = {.plan = plan,
					 .source = plan->query.sources[source_index],
					 .block = (uint32_t) (number % plan->block_count),
					 .continues = source_index == worker->source_index};

	worker->meter.host->poll(worker->meter.host);
	worker->source_index = source_index;
	worker->trees = worker->crew->engine->search(&worker->meter, worker->workspace, &task);
}

static void
announce(IdaqCrew *crew, atomic_bool *flag, bool value)
{
	pthread_mutex_lock(&crew->lock);
	atomic_store(flag, value);
	pthread_mutex_unlock(&crew->lock);
	pthread_cond_broadcast(&crew->changed);
}

/* Claims and runs tasks until none is left; hand_in returns once the trees have been taken. */
static void
work(Worker *worker, void (*hand_in)(Worker *worker))
{
	IdaqCrew *crew = worker->crew;
	uint64_t first;

	while ((first = atomic_fetch_add(&crew->next_task, crew->tasks_per_claim)) <
		   task_count(crew->plan))
	{
		for (uint32_t i = 0; i < crew->tasks_per_claim; i++)
		{
			run_task(worker, first + i);
			hand_in(worker);
		}
	}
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
		work(argument, hand_in_on_thread);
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
			crew->sink->finish(crew->sink, (int) desk,
							   crew->plan->query.sources[crew->oldest_source]);
		crew->blocks_taken[desk] = 0;
		crew->oldest_source++;
	}
}

/* The poll of the caller's thread. */
static void
deliver(IdaqHost *host)
{
	IdaqCrew *crew = ((Worker *) host)->crew;
	Worker *worker;

	for (crew->host->poll(crew->host); (worker = find_ready(crew)) != NULL;
		 crew->host->poll(crew->host))
	{
		uint32_t desk = worker->source_index % crew->desk_count;

		crew->sink->take(crew->sink, (int) desk, &worker->trees);
		crew->blocks_taken[desk]++;
		if (worker == crew->worker)
			atomic_store(&worker->has_trees, false);
		else
			announce(crew, &worker->has_trees, false);
		finish_complete_sources(crew);
	}
}

/* Waits a moment for the other threads, and delivers what they have. */
static void
await_trees(IdaqCrew *crew)
{
	struct timespec deadline;

	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_nsec += NANOSECONDS_PER_POLL;
	deadline.tv_sec += deadline.tv_nsec / NANOSECONDS_PER_SECOND;
	deadline.tv_nsec %= NANOSECONDS_PER_SECOND;

	pthread_mutex_lock(&crew->lock);
	if (find_ready(crew) == NULL)
		pthread_cond_timedwait(&crew->changed, &crew->lock, &deadline);
	pthread_mutex_unlock(&crew->lock);
	deliver(&crew->worker->host);
}

static void
hand_in_on_caller(Worker *worker)
{
	atomic_store(&worker->has_trees, true);
	deliver(&worker->host);
	while (atomic_load(&worker->has_trees))
		await_trees(worker->crew);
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

void
idaq_crew_run(IdaqHost *host, const IdaqEngine *engine, const IdaqPlan *plan, void **workspaces,
			  int workspace_count, IdaqSink *sink, IdaqReport *report)
{
	IdaqCrew *crew = IDAQ_NEW(host, IdaqCrew, 1);
	bool by_source = plan->query.source_count >= (uint32_t) workspace_count;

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

		worker->host.poll = i == 0 ? deliver : poll_on_thread;
		worker->crew = crew;
		worker->workspace = workspaces[i];
		worker->meter.host = &worker->host;
		worker->source_index = IDAQ_NONE;
	}

	if (workspace_count > 1)
		start_threads(crew, workspace_count);
	crew->desk_count = by_source ? crew->running : 1;
	work(crew->worker, hand_in_on_caller);
	while (crew->oldest_source < plan->query.source_count)
		await_trees(crew);
	idaq_stop_threads(host);

	report->threads = crew->running;
	for (int i = 0; i < crew->running; i++)
		add_counters(&report->counters, &crew->worker[i].meter.counters);
	idaq_free(host, crew->worker);
	idaq_free(host, crew);
}
