/*
 * Threads search; the caller's thread only takes their trees and polls the host.
 *
 * A thread runs nothing but an engine, on a workspace made beforehand and with all signals blocked.
 * Its host can do one thing: jump out of the search once the crew is told to stop. The caller's
 * thread may leave by an error from any callback, so it never holds the lock across one, and all
 * that the threads read is on the heap, where it lasts until idaq_stop_threads has joined them.
 */
#include "crew.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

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

	pthread_t thread;
	jmp_buf stop;
	pthread_cond_t trees_taken;
	bool has_trees; /* under the lock */
} Worker;

typedef struct IdaqCrew
{
	const IdaqEngine *engine;
	const IdaqPlan *plan;
	Worker *worker;
	int running;

	/* With enough sources a thread takes a whole one, which saves repeating its sample search. */
	uint32_t tasks_per_claim;
	atomic_uint_fast64_t next_task;
	atomic_bool stopping;
	pthread_mutex_t lock;
	pthread_cond_t trees_ready;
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
poll_worker(IdaqHost *host)
{
	Worker *worker = (Worker *) host;

	if (atomic_load_explicit(&worker->crew->stopping, memory_order_relaxed))
		longjmp(worker->stop, 1);
}

static void
hand_in_trees(Worker *worker)
{
	IdaqCrew *crew = worker->crew;

	pthread_mutex_lock(&crew->lock);
	worker->has_trees = true;
	pthread_cond_signal(&crew->trees_ready);
	while (worker->has_trees && !atomic_load(&crew->stopping))
		pthread_cond_wait(&worker->trees_taken, &crew->lock);
	pthread_mutex_unlock(&crew->lock);
	poll_worker(&worker->host);
}

static void
work(Worker *worker)
{
	IdaqCrew *crew = worker->crew;
	uint64_t first;

	while ((first = atomic_fetch_add(&crew->next_task, crew->tasks_per_claim)) <
		   task_count(crew->plan))
	{
		for (uint32_t i = 0; i < crew->tasks_per_claim; i++)
		{
			run_task(worker, first + i);
			hand_in_trees(worker);
		}
	}
}

static void *
thread_main(void *argument)
{
	if (setjmp(((Worker *) argument)->stop) == 0)
		work(argument);
	return NULL;
}

/* A thread inherits the signal mask of its creator. */
static void
start_threads(IdaqHost *host, IdaqCrew *crew, int count)
{
	sigset_t all;
	sigset_t before;

	pthread_mutex_init(&crew->lock, NULL);
	pthread_cond_init(&crew->trees_ready, NULL);
	host->crew = crew;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	while (crew->running < count)
	{
		Worker *worker = &crew->worker[crew->running];

		pthread_cond_init(&worker->trees_taken, NULL);
		if (pthread_create(&worker->thread, NULL, thread_main, worker) != 0)
		{
			pthread_cond_destroy(&worker->trees_taken);
			break;
		}
		crew->running++;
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

	pthread_mutex_lock(&crew->lock);
	atomic_store(&crew->stopping, true);
	for (int i = 0; i < crew->running; i++)
		pthread_cond_signal(&crew->worker[i].trees_taken);
	pthread_mutex_unlock(&crew->lock);

	for (int i = 0; i < crew->running; i++)
	{
		pthread_join(crew->worker[i].thread, NULL);
		pthread_cond_destroy(&crew->worker[i].trees_taken);
	}
	pthread_cond_destroy(&crew->trees_ready);
	pthread_mutex_destroy(&crew->lock);
}

static Worker *
find_ready(IdaqCrew *crew, uint64_t source_end)
{
	for (int i = 0; i < crew->running; i++)
		if (crew->worker[i].has_trees && crew->worker[i].source_index < source_end)
			return &crew->worker[i];
	return NULL;
}

/* Waits a moment for trees of a source before source_end; NULL if none came. */
static Worker *
await_trees(IdaqCrew *crew, uint64_t source_end)
{
	struct timespec deadline;

	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_nsec += NANOSECONDS_PER_POLL;
	deadline.tv_sec += deadline.tv_nsec / NANOSECONDS_PER_SECOND;
	deadline.tv_nsec %= NANOSECONDS_PER_SECOND;

	pthread_mutex_lock(&crew->lock);

	Worker *worker = find_ready(crew, source_end);

	if (worker == NULL)
	{
		pthread_cond_timedwait(&crew->trees_ready, &crew->lock, &deadline);
		worker = find_ready(crew, source_end);
	}
	pthread_mutex_unlock(&crew->lock);
	return worker;
}

static void
release_worker(Worker *worker)
{
	pthread_mutex_lock(&worker->crew->lock);
	worker->has_trees = false;
	pthread_mutex_unlock(&worker->crew->lock);
	pthread_cond_signal(&worker->trees_taken);
}

static void
finish_source(const IdaqPlan *plan, IdaqSink *sink, int desk, uint32_t source_index)
{
	if (sink->finish != NULL)
		sink->finish(sink, desk, plan->query.sources[source_index]);
}

static void
collect_from_threads(IdaqHost *host, IdaqCrew *crew, IdaqSink *sink)
{
	const IdaqPlan *plan = crew->plan;
	uint32_t desks = crew->tasks_per_claim == plan->block_count ? crew->running : 1;
	uint32_t blocks_taken[IDAQ_MAX_THREADS] = {0};

	for (uint32_t oldest = 0; oldest < plan->query.source_count; oldest++)
	{
		while (blocks_taken[oldest % desks] < plan->block_count)
		{
			Worker *worker = await_trees(crew, (uint64_t) oldest + desks);

			host->poll(host);
			if (worker == NULL)
				continue;

			int desk = (int) (worker->source_index % desks);

			sink->take(sink, desk, &worker->trees);
			blocks_taken[desk]++;
			release_worker(worker);
		}
		blocks_taken[oldest % desks] = 0;
		finish_source(plan, sink, (int) (oldest % desks), oldest);
	}
}

static void
run_alone(IdaqHost *host, IdaqCrew *crew, IdaqSink *sink)
{
	const IdaqPlan *plan = crew->plan;
	Worker *worker = &crew->worker[0];

	worker->meter.host = host;
	for (uint64_t number = 0; number < task_count(plan); number++)
	{
		run_task(worker, number);
		sink->take(sink, 0, &worker->trees);
		if ((number + 1) % plan->block_count == 0)
			finish_source(plan, sink, 0, worker->source_index);
	}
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
	IdaqCrew *crew = IDAQ_NEW_ZEROED(host, IdaqCrew, 1);
	bool by_source = plan->query.source_count >= (uint32_t) workspace_count;

	crew->engine = engine;
	crew->plan = plan;
	crew->tasks_per_claim = by_source ? plan->block_count : 1;
	crew->worker = IDAQ_NEW_ZEROED(host, Worker, workspace_count);
	for (int i = 0; i < workspace_count; i++)
	{
		Worker *worker = &crew->worker[i];

		worker->host.poll = poll_worker;
		worker->crew = crew;
		worker->workspace = workspaces[i];
		worker->meter.host = &worker->host;
		worker->source_index = IDAQ_NONE;
	}

	if (workspace_count > 1)
		start_threads(host, crew, workspace_count);
	if (crew->running > 0)
		collect_from_threads(host, crew, sink);
	else
		run_alone(host, crew, sink);
	idaq_stop_threads(host);

	report->threads = crew->running > 0 ? crew->running : 1;
	for (int i = 0; i < workspace_count; i++)
		add_counters(&report->counters, &crew->worker[i].meter.counters);
	idaq_free(host, crew->worker);
	idaq_free(host, crew);
}
