# Checks that take too long for `make check`, or need files that are not ours to ship.
check-multiplier: tests/core/suzy/math/every_pair
	./$<

check-snes-exhaustive: tests/core/snes/exhaustive
	./$<

check-lynx-tests: tests/suite/score
	@test -n '$(CARTS)' || { echo 'usage: make $@ CARTS=FOLDER' >&2; exit 2; }
	@./$< $(srcdir)/tests/suite/lynx-tests.txt '$(CARTS)'

check-captures: $(captured_carts:=.o) mathland tests/tools/captures/lose_ticks
	@test -d '$(CAPTURES)' || { echo 'usage: make $@ CAPTURES=FOLDER' >&2; exit 2; }
	@bash $(srcdir)/tests/tools/captures/public.bash '$(CAPTURES)' $(filter %.o,$^)

check-sh3-vectors: tests/core/sh3/vectors
	@test -d '$(VECTORS)' || { echo 'Set VECTORS to a checkout of SingleStepTests/sh4.' >&2; exit 2; }
	./$< '$(VECTORS)'/*.json.bin

# `make bench CORES='/path/a_libretro.so ...'` also times other cores, which get our boot ROM.
bench: $(call cart_files,$(bench_carts)) tests/bench/bench tests/bench/lynxboot.img \
		mathland_libretro.so
	@tests/bench/bench $(<D) tests/bench ./mathland_libretro.so $(abspath $(CORES))
	@$(MAKE) --no-print-directory bench-check bench-sweep bench-profile

bench-check: $(addsuffix .lnx,$(bench_carts)) tests/tools/check/bench
	@tests/tools/check/bench $(filter %.lnx,$^)

bench-sweep: tests/carts/bench/bench-math.lnx lynxrom/fixed/fixed.lnx tests/tools/sweep/bench
	@tests/tools/sweep/bench $(wordlist 1,2,$^)

bench-profile: $(addsuffix .lnx,$(bench_carts)) tests/tools/profile/bench
	@tests/tools/profile/bench $(filter %.lnx,$^)

tests/bench/lynxboot.img: $(BOOT_ROM)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp $< $@
CLEANFILES += tests/bench/lynxboot.img

.PHONY: check-multiplier check-snes-exhaustive check-lynx-tests check-sh3-vectors bench \
	bench-check bench-sweep bench-profile check-captures
