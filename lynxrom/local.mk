# The 6502 programs. A release tarball ships them built, so these rules need cc65 only in a checkout.
#
# A folder adds the path of each program, without its .s or .c, to INSTALLED_CARTS or, if it is not
# installed, to OTHER_CARTS; and adds its sources to EXTRA_DIST. Any further .s or .c
# file of a program is a prerequisite of $(call cart_files,PATH).
INSTALLED_CARTS =
OTHER_CARTS =
cart_files = $(foreach extension,lnx o sym dbg,$(addsuffix .$(extension),$(1)))

cartsdir = $(pkgdatadir)/carts
dist_carts_DATA = $(call cart_files,$(INSTALLED_CARTS))
dist_noinst_DATA = $(call cart_files,$(OTHER_CARTS))

BOOT_ROM = %D%/boot/boot.bin
bootromdir = $(pkgdatadir)
dist_bootrom_DATA = $(BOOT_ROM)
cartlibdir = $(pkgdatadir)/lib
dist_cartlib_DATA = %D%/lib/cart.cfg %D%/lib/font.s %D%/lib/hardware.inc %D%/lib/headers.s \
	%D%/lib/lib.h %D%/lib/lib.inc %D%/lib/print.s %D%/lib/screen.s %D%/lib/serial.s \
	%D%/lib/startup.s %D%/lib/suzy.s %D%/lib/tap.s
CART_LIBRARY = %D%/build-cart $(dist_cartlib_DATA)
EXTRA_DIST += %D%/boot/boot.s %D%/build-cart
MAINTAINERCLEANFILES += $(BOOT_ROM) $(dist_carts_DATA) $(dist_noinst_DATA)

# The installed script looks beside itself first, so that an installation can be moved.
bin_SCRIPTS = mathland-build-cart
CLEANFILES += mathland-build-cart
mathland-build-cart: %D%/build-cart Makefile
	$(AM_V_GEN)sed '/^lib=/s|/lib$$|/../share/$(PACKAGE)/lib; [ -d "$$lib" ] \|\| lib="$(cartlibdir)"|' \
		$(srcdir)/%D%/build-cart >$@.tmp && chmod +x $@.tmp && mv $@.tmp $@

if HAVE_CC65
$(BOOT_ROM): %D%/boot/boot.s %D%/lib/hardware.inc
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(CA65) -I $(srcdir)/%D%/lib -o $@.obj $< && \
		$(LD65) -t none -o $@ $@.obj && rm $@.obj

cart_inputs = $(CART_LIBRARY) $(wildcard $(srcdir)/%D%/*/*.inc $(srcdir)/%D%/*/*.h)
build_cart = $(AM_V_GEN)CA65='$(CA65)' CC65='$(CC65)' LD65='$(LD65)' DEFINE=$(1) STRICT=1 \
	$(SHELL) $(srcdir)/%D%/build-cart $(basename $@) \
	$(filter-out $(addprefix %,$(CART_LIBRARY)) %.inc %.h,$^)

$(call cart_files,lynxrom/%): lynxrom/%.s $(cart_inputs)
	$(build_cart)

$(addprefix lynxrom/%,.lnx .o .sym .dbg): lynxrom/%.c $(cart_inputs)
	$(build_cart)
else
# However old it looks, a shipped NAME.o is a cart, and not for the host's compiler to remake.
$(call cart_files,lynxrom/%): lynxrom/%.c ;
endif

test_carts = %D%/tests/math %D%/tests/math-assumed
INSTALLED_CARTS += $(test_carts)
EXTRA_DIST += $(test_carts:=.c) %D%/tests/rig.c %D%/tests/rig.h
if HAVE_CC65
$(call cart_files,$(test_carts)): %D%/tests/rig.c
endif
