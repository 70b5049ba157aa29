manual = $(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/%D%/*.md $(srcdir)/%D%/*.png))

# The README links to doc/, so the pages keep that folder.
dist_doc_DATA = README.md CONTRIBUTING.md NEWS
manualdir = $(docdir)/doc
dist_manual_DATA = $(manual)

logsdir = $(pkgdatadir)/logs
dist_logs_DATA = $(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/%D%/measurements/*.log))

EXTRA_DIST += %D%/make-man.sh %D%/mathland.1.in
CLEANFILES += %D%/mathland.1

# The man page comes from the program's --help, which a cross-compiled program cannot give here.
if !CROSS_COMPILING
man1_MANS = %D%/mathland.1
endif
%D%/mathland.1: %D%/mathland.1.in %D%/make-man.sh mathland$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SHELL) $(srcdir)/%D%/make-man.sh ./mathland$(EXEEXT) \
		'$(VERSION)' '$(pkgdatadir)' '$(manualdir)' <$< >$@.new && mv $@.new $@
