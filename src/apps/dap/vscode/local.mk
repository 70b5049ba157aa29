# A .vsix is a zip of the extension, with two files that describe it.
vsix = mathland.vsix
vsix_sources = %D%/content-types.xml %D%/extension.js %D%/extension.vsixmanifest %D%/package.json
EXTRA_DIST += $(vsix_sources)
CLEANFILES += $(vsix)
if HAVE_ZIP
pkgdata_DATA = $(vsix)
endif

stamp_version = sed 's/0\.0\.0/$(VERSION)/'
$(vsix): $(vsix_sources) LICENSE Makefile
	$(AM_V_GEN)rm -rf $@ $@.parts && $(MKDIR_P) $@.parts/extension && \
	cat $(srcdir)/%D%/content-types.xml >'$@.parts/[Content_Types].xml' && \
	$(stamp_version) $(srcdir)/%D%/extension.vsixmanifest >$@.parts/extension.vsixmanifest && \
	$(stamp_version) $(srcdir)/%D%/package.json >$@.parts/extension/package.json && \
	cat $(srcdir)/%D%/extension.js >$@.parts/extension/extension.js && \
	cat $(srcdir)/LICENSE >$@.parts/extension/LICENSE.txt && \
	(cd $@.parts && zip -qrXD ../$@ .) && rm -r $@.parts
