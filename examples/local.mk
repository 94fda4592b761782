# Each example is a plugin as a user would write it. `make gallery` builds them in gallery/, and
# `mwu new --from` holds their text. They are installed with the manual, as source.
GALLERY = trees cutting-stock held-karp assignment matroid-intersection submodular submodular-flow
GALLERY_FILES = \
	examples/trees/trees.c examples/trees/sample.txt \
	examples/trees/compare.ini \
	examples/cutting-stock/cutting-stock.c examples/cutting-stock/sample.txt \
	examples/cutting-stock/compare.ini \
	examples/held-karp/held-karp.c examples/held-karp/sample.txt \
	examples/held-karp/compare.ini \
	examples/assignment/assignment.c examples/assignment/sample.txt \
	examples/assignment/compare.ini \
	examples/matroid-intersection/matroid-intersection.c examples/matroid-intersection/sample.txt \
	examples/matroid-intersection/compare.ini \
	examples/submodular/submodular.c examples/submodular/sample.txt \
	examples/submodular/compare.ini \
	examples/submodular-flow/submodular-flow.c examples/submodular-flow/sample.txt \
	examples/submodular-flow/compare.ini
EXTRA_DIST += $(GALLERY_FILES)

.PHONY: gallery
gallery: all
	$(AM_V_GEN)$(MKDIR_P) gallery && for name in $(GALLERY); do \
	    $(CC) $(CFLAGS) -fPIC -shared -o gallery/$$name.so $(srcdir)/examples/$$name/$$name.c \
	        $$(PKG_CONFIG_PATH=.libs/pkgconfig $(PKG_CONFIG) --cflags --libs mwu) || exit; \
	done
CLEANFILES += gallery/*.so
