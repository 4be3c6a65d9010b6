# make fuzz         the reader of stored graphs under libFuzzer: a short, seeded run
# make big-endian   the format's tests built for s390x and run by qemu-user
#
# For a longer run: make fuzz FUZZ_OPTIONS=-max_total_time=600

FUZZ_OPTIONS ?= -seed=1 -runs=30000
FLAGS_fuzz = $(FLAGS_asan) -fsanitize=fuzzer-no-link
FLAGS_s390x = $(FLAGS_arm)

fuzz:
	@$(ROOT)/scripts/install-packages clang libclang-rt-dev
	@$(MAKE) --no-print-directory $(ALL_CPUS) run-fuzzer VARIANT=fuzz CC=clang

# As for ThreadSanitizer, clang 14's runtime needs addresses that are not randomised.
run-fuzzer: $(BUILD)/fuzz_format
	setarch $(shell uname -m) -R $< -max_len=4096 -len_control=0 -timeout=20 -verbosity=0 \
		-print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/ $(FUZZ_OPTIONS)

$(BUILD)/fuzz_format: ../fuzz/fuzz_format.c $(SUPPORT) $(CORE)
	@$(CC) $(FLAGS) -fsanitize=fuzzer -o $@ $^ -lm

big-endian:
	@$(ROOT)/scripts/install-packages gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user
	@$(MAKE) --no-print-directory check VARIANT=s390x TESTS=test_format CC=s390x-linux-gnu-gcc \
		RUNNER=qemu-s390x

.PHONY: fuzz run-fuzzer big-endian
