mathland_SOURCES += %D%/bus.c %D%/bus.h \
	%D%/cart_text.c %D%/cart_text.h %D%/command.c %D%/command.h %D%/dap.c %D%/info.c \
	%D%/main.c %D%/make_cart.c %D%/memory_range.c %D%/memory_range.h %D%/parse.c %D%/parse.h %D%/play.c \
	%D%/parts.c %D%/parts.h %D%/rig.c %D%/rig.h %D%/shared_options.c

include %D%/calc/local.mk
include %D%/capture/local.mk
include %D%/compare/local.mk
include %D%/debug/local.mk
include %D%/mcp/local.mk
include %D%/run/local.mk
include %D%/snes/local.mk
include %D%/sweep/local.mk
include %D%/test/local.mk

# bash-completion loads a file that has the command's name.
completiondir = $(datadir)/bash-completion/completions
completion_DATA = %D%/completion/mathland
CLEANFILES += $(completion_DATA)
EXTRA_DIST += %D%/completion.bash
%D%/completion/mathland: %D%/completion.bash
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cat $< >$@
