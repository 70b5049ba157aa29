EXTRA_DIST += %D%/libraries.sh %D%/windows.sh

# A cross build configures a copy of the release's files, which serves even where this build is
# inside the source tree.
windows: distdir
	+$(srcdir)/%D%/windows.sh '$(abs_builddir)/$(distdir)' windows $(distdir)-windows

.PHONY: windows
