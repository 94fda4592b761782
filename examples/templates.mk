TEMPLATES = \
	examples/embed.sh \
	examples/method/compare.ini \
	examples/method/head.mk \
	examples/method/module.c \
	examples/method/sample.txt \
	examples/plugin/compare.ini \
	examples/plugin/head.mk \
	examples/plugin/module.c \
	examples/plugin/sample.txt \
	examples/python/module.py \
	examples/rules.mk
EXTRA_DIST += $(TEMPLATES)

nodist_engine_program_cli_mwu_SOURCES = engine/program/cli/templates.c
CLEANFILES += engine/program/cli/templates.c
engine/program/cli/templates.c: $(TEMPLATES) $(GALLERY_FILES) config.status
	$(AM_V_GEN)$(MKDIR_P) engine/program/cli && \
	$(SHELL) $(srcdir)/examples/embed.sh $(srcdir)/examples '$(docdir)/docs' $(GALLERY) >$@.new && \
	mv $@.new $@

# A project looks for mwu.pc beside libmwu; this one serves those made before installing.
noinst_DATA = .libs/pkgconfig/mwu.pc
.libs/pkgconfig/mwu.pc: mwu.pc
	$(AM_V_GEN)$(MKDIR_P) .libs/pkgconfig && sed \
	    -e 's|^libdir=.*|libdir=$(abs_builddir)/.libs|' \
	    -e 's|^program=.*|program=$(abs_builddir)/mwu|' \
	    -e 's|^includedir=.*|includedir=$(abs_srcdir)/engine/include|' \
	    -e 's|^Cflags:.*|& -I$(abs_srcdir)/oracles/include -I$(abs_srcdir)/plugins/include|' \
	    mwu.pc >$@
