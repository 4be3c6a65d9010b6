# The native programs link the extension's own object files, so they time the code that ships.

BENCH_CXXFLAGS = -std=c++17 -O3 -g -DNDEBUG -ffp-contract=off -pthread -Wall -Wextra -Isrc
BENCH_SHARED = $(filter build/obj/core/%,$(OBJS)) build/bench/obj/host.o build/bench/obj/networks.o

build/bench/engines: $(BENCH_SHARED) \
	$(addprefix build/bench/obj/,engines.o problem.o contender.o boost_dijkstra.o)
	$(CXX) -pthread -o $@ $^ -lz

build/bench/obj/%.o: bench/native/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(BENCH_CXXFLAGS) -MMD -MP -c -o $@ $<

-include $(wildcard build/bench/obj/*.d)
