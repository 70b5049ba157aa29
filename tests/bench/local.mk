# `make bench CORES='/path/a_libretro.so ...'` also times other cores, which get our boot ROM.
if HAVE_LIBRETRO
check_PROGRAMS += %D%/bench
%C%_bench_SOURCES = %D%/bench.c %D%/core_speed.c %D%/core_speed.h $(flat_sources)
%C%_bench_LDADD = libtools.la libcore.la

%D%/lynxboot.img: $(BOOT_ROM)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp $< $@
CLEANFILES += %D%/lynxboot.img

bench: $(call cart_files,$(bench_carts)) %D%/bench %D%/lynxboot.img mathland_libretro.so
	@%D%/bench $(<D) %D% ./mathland_libretro.so $(abspath $(CORES))
	@$(MAKE) --no-print-directory bench-sweep
endif
.PHONY: bench
