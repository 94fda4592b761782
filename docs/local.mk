dist_man_MANS = docs/mwu.1
completiondir = $(datadir)/bash-completion/completions

# Patterns, so that a new page or example cannot be left out. The installed tree has the layout of
# the source, which keeps its links and the paths in its INI files working.
MANUAL = \
	$(srcdir)/README.md \
	$(srcdir)/CONTRIBUTING.md \
	$(srcdir)/NEWS \
	$(srcdir)/docs/*.md \
	$(srcdir)/docs/*.svg \
	$(srcdir)/conf/*.ini \
	$(srcdir)/conf/adapters/*.py \
	$(srcdir)/conf/instances/* \
	$(srcdir)/examples/*/*.c \
	$(srcdir)/examples/*/sample.txt
EXTRA_DIST += $(MANUAL)

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	$(INSTALL_DATA) $(srcdir)/docs/completion.bash '$(DESTDIR)$(completiondir)/mwu'
	for file in $(MANUAL); do \
	    to='$(DESTDIR)$(docdir)'/$${file#$(srcdir)/}; \
	    $(MKDIR_P) "$${to%/*}" && $(INSTALL_DATA) "$$file" "$$to" || exit; \
	done
	chmod a+x '$(DESTDIR)$(docdir)/conf/adapters/highs.py'

uninstall-local:
	rm -f '$(DESTDIR)$(completiondir)/mwu'
	for file in $(MANUAL); do rm -f '$(DESTDIR)$(docdir)'/"$${file#$(srcdir)/}"; done
