/* operator new is replaced here, so that the peers get huge pages as the core does. */
#include "host.hpp"

#include <chrono>
#include <cstdlib>

#include <sys/mman.h>

void *
operator new(size_t size)
{
	constexpr uintptr_t huge_page = 2 << 20;
	auto *memory = static_cast<char *>(malloc(size == 0 ? 1 : size));

	if (memory == nullptr)
		throw std::bad_alloc();

	size_t lead = -reinterpret_cast<uintptr_t>(memory) % huge_page;

	if (size >= lead + huge_page)
		madvise(memory + lead, (size - lead) / huge_page * huge_page, MADV_HUGEPAGE);
	return memory;
}

void
operator delete(void *memory) noexcept
{
	free(memory);
}

void
operator delete(void *memory, size_t /* size */) noexcept
{
	free(memory);
}

double
now_ms()
{
	auto now = std::chrono::steady_clock::now().time_since_epoch();

	return std::chrono::duration<double, std::milli>(now).count();
}

static void *
allocate_block(IdaqHost *core, size_t size)
{
	Host &host = *static_cast<Host *>(core);

	if (host.held + size > host.memory_limit)
		throw Capped("memory");
	host.held += size;
	host.peak = std::max(host.peak, host.held);
	return *host.blocks.insert(operator new(size)).first;
}

static void
release_block(IdaqHost *core, void *memory, size_t size)
{
	Host &host = *static_cast<Host *>(core);

	host.held -= size;
	host.blocks.erase(memory);
	operator delete(memory);
}

static void
check_deadline(IdaqHost *core)
{
	double deadline_ms = static_cast<Host *>(core)->deadline_ms;

	if (!std::isinf(deadline_ms) && now_ms() > deadline_ms)
		throw Capped("time");
}

static void
throw_failure(IdaqHost * /* core */, IdaqFailure /* failure */, const char *detail)
{
	throw std::runtime_error(detail != nullptr ? detail : "a cost overflowed");
}

Host::Host() : IdaqHost{}
{
	allocate = allocate_block;
	release = release_block;
	poll = check_deadline;
	fail = throw_failure;
	hash_seed = 1;
}

Host::~Host()
{
	idaq_stop_threads(this);
	for (void *block : blocks)
		operator delete(block);
}
