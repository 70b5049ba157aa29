logsdir = $(pkgdatadir)/logs
dist_logs_DATA = %D%/logs/sh3-mac.log %D%/logs/snes-5a22.log %D%/logs/suzy-measured.log

TESTS += %D%/capture.sh %D%/cart.sh %D%/compare.sh %D%/make-cart.sh %D%/manual.sh
EXTRA_DIST += %D%/capture.sh %D%/cart.sh %D%/compare.sh %D%/make-cart.sh %D%/manual.sh \
	%D%/fuzz_log.c %D%/fuzz_log.seeds %D%/fuzz_maker.c %D%/fuzz_maker.seeds \
	%D%/fuzz_transcript.c %D%/fuzz_transcript.seeds %D%/version-0.1

if HAVE_CHECK
check_PROGRAMS += %D%/adapter %D%/damage %D%/fit %D%/maker %D%/probes %D%/reader %D%/wire
TESTS += %D%/adapter %D%/damage %D%/fit %D%/maker %D%/probes %D%/reader %D%/wire
%C%_adapter_SOURCES = %D%/adapter.c %D%/mock_adapter.c %D%/mock_adapter.h
%C%_damage_SOURCES = %D%/damage.c %D%/outcome.c %D%/outcome.h
%C%_fit_SOURCES = %D%/fit.c %D%/outcome.c %D%/outcome.h
%C%_maker_SOURCES = %D%/maker.c %D%/outcome.c %D%/outcome.h
%C%_probes_SOURCES = %D%/probes.c %D%/outcome.c %D%/outcome.h
%C%_reader_SOURCES = %D%/reader.c %D%/outcome.c %D%/outcome.h
%C%_wire_SOURCES = %D%/wire.c
endif
