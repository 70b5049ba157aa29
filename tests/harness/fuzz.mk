# Each fuzz_NAME.c is a libFuzzer entry point, with seeds in fuzz_NAME.seeds/.
# `make check` replays the seeds; `make fuzz` needs a build that is configured for it:
#   configure CC=clang CFLAGS='-O1 -g -fsanitize=address,undefined,fuzzer-no-link'
fuzz_targets := $(basename $(call tests_named,fuzz_*.c))
fuzzers = $(fuzz_targets:=.fuzzer)
fuzz_replayers = $(fuzz_targets:=.replayer)
FUZZ_SECONDS = 600

$(fuzzers): %.fuzzer: %.o $(test_libraries)
	$(AM_V_CCLD)$(LINK) $^ $(LIBS) -fsanitize=fuzzer

$(fuzz_replayers): %.replayer: %.o %D%/replay_seeds.o $(test_libraries)
	$(AM_V_CCLD)$(LINK) $^ $(LIBS)

%.run: %.fuzzer
	$(MKDIR_P) $*.corpus
	UBSAN_OPTIONS=halt_on_error=1 ./$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
		-artifact_prefix=$*- $*.corpus $(srcdir)/$*.seeds

fuzz: $(fuzzers) $(fuzz_targets:=.run)

.PHONY: fuzz
CLEANFILES += $(fuzz_replayers) $(fuzzers)
REPLAYER_LOG_COMPILER = bash $(srcdir)/%D%/replay_seeds.bash
