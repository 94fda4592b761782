noinst_LTLIBRARIES += engine/libreport.la
engine_libreport_la_CPPFLAGS = $(ENGINE_CPPFLAGS)
engine_libreport_la_SOURCES = \
	engine/program/report/arena.c \
	engine/program/report/arena.h \
	engine/program/report/audit.c \
	engine/program/report/escape.c \
	engine/program/report/escape.h \
	engine/program/report/figure.c \
	engine/program/report/figure.h \
	engine/program/report/gaps.c \
	engine/program/report/gnuplot.c \
	engine/program/report/gnuplot.h \
	engine/program/report/growth.c \
	engine/program/report/page.c \
	engine/program/report/profiles.c \
	engine/program/report/report.c \
	engine/program/report/report.h \
	engine/program/report/script.c \
	engine/program/report/sheet.c \
	engine/program/report/sheet.h \
	engine/program/report/study.c \
	engine/program/report/study.h \
	engine/program/report/summary.c \
	engine/program/report/tables.h

EXTRA_DIST += conf/compare-cover.ini conf/compare-demo.ini conf/compare-flow.ini \
	conf/compare-maxcut.ini conf/width.ini
