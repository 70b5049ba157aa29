# A .vsix is a zip of the extension, with two files that describe it.
vsix = mathland.vsix
vsix_sources = %D%/content-types.xml %D%/extension.js %D%/extension.vsixmanifest %D%/package.json
EXTRA_DIST += $(vsix_sources)
CLEANFILES += $(vsix)
if HAVE_ZIP
if !CROSS_COMPILING
pkgdata_DATA = $(vsix)
endif
endif

stamp_version = sed 's/0\.0\.0/$(VERSION)/'
$(vsix): $(vsix_sources) LICENSE Makefile mathland$(EXEEXT)
	$(AM_V_GEN)rm -rf $@ $@.parts && $(MKDIR_P) $@.parts/extension && \
	cat $(srcdir)/%D%/content-types.xml >'$@.parts/[Content_Types].xml' && \
	$(stamp_version) $(srcdir)/%D%/extension.vsixmanifest >$@.parts/extension.vsixmanifest && \
	./mathland$(EXEEXT) dap --schema >$@.parts/schema && \
	$(stamp_version) $(srcdir)/%D%/package.json | \
		sed -e '/"made from.*"/r $@.parts/schema' -e 's/"made from.*"//' \
		>$@.parts/extension/package.json && rm $@.parts/schema && \
	cat $(srcdir)/%D%/extension.js >$@.parts/extension/extension.js && \
	cat $(srcdir)/LICENSE >$@.parts/extension/LICENSE.txt && \
	(cd $@.parts && zip -qrXD ../$@ .) && rm -r $@.parts
