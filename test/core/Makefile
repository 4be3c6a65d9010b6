# Tests of the core, which need no server. Each test_*.c is one program.
#
#   make check   under AddressSanitizer and UndefinedBehaviorSanitizer
#   make tsan    the threads' tests under ThreadSanitizer
#   make arm     built for ARM64 and run by qemu-user
#
# TESTS=test_engines picks some.

ROOT = ../..
VARIANT ?= asan
BUILD = $(ROOT)/build/core-$(VARIANT)

TESTS ?= $(basename $(sort $(wildcard test_*.c)))
CORE = $(patsubst $(ROOT)/src/%.c,$(BUILD)/%.o,$(wildcard $(ROOT)/src/core/*/*.c))
SUPPORT = $(patsubst %.c,$(BUILD)/%.o,$(wildcard support/*.c))

FLAGS_asan = -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS_tsan = -O1 -fsanitize=thread
FLAGS_arm = -O2 -static
FLAGS = -std=gnu11 -g -Wall -Wextra -ffp-contract=off -pthread -I$(ROOT)/src $(FLAGS_$(VARIANT))

# Compiling the kernels under a sanitizer is slow, so every CPU is used.
ALL_CPUS = --jobs=$(shell getconf _NPROCESSORS_ONLN) --output-sync=target

check:
	@$(MAKE) --no-print-directory $(ALL_CPUS) $(TESTS:%=run-%)

run-test_%: $(BUILD)/test_%
	@$(RUNNER) $<

# ThreadSanitizer cannot start where the kernel randomises many address bits.
tsan:
	@$(MAKE) --no-print-directory check VARIANT=tsan TESTS='test_threads test_faults' \
		RUNNER='setarch $(shell uname -m) -R'

arm:
	@$(ROOT)/scripts/install-packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	@$(MAKE) --no-print-directory check VARIANT=arm CC=aarch64-linux-gnu-gcc RUNNER=qemu-aarch64

$(BUILD)/test_threads: LDFLAGS += -Wl,--wrap=pthread_create

$(BUILD)/test_%: $(BUILD)/test_%.o $(SUPPORT) $(CORE)
	@$(CC) $(FLAGS) $(LDFLAGS) -o $@ $^ -lm

$(BUILD)/core/%.o: $(ROOT)/src/core/%.c Makefile
	@mkdir -p $(@D)
	@$(CC) $(FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	@$(CC) $(FLAGS) -MMD -MP -c -o $@ $<

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d $(BUILD)/*/*/*.d) $(wildcard fuzz.mk)

.PHONY: check tsan arm
.SECONDARY:
