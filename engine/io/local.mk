pkginclude_HEADERS += engine/include/mwu/csv.h engine/include/mwu/model.h engine/include/mwu/table.h engine/include/mwu/text.h
libmwu_la_SOURCES += \
	engine/io/archive.h \
	engine/io/bytes.h \
	engine/io/csv_layout.c \
	engine/io/csv_numbers.c \
	engine/io/csv_rows.c \
	engine/io/csv_table.h \
	engine/io/decode.c \
	engine/io/failure.c \
	engine/io/model.c \
	engine/io/read.c \
	engine/io/scanner.h \
	engine/io/span.c \
	engine/io/table.h \
	engine/io/table_columns.c \
	engine/io/table_header.c \
	engine/io/table_rows.c \
	engine/io/text.c \
	engine/io/unpack.c \
	engine/io/words.c

pkglib_LTLIBRARIES += modules/support-archive.la
modules_support_archive_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(ARCHIVE_CFLAGS) $(EXPAT_CFLAGS)
modules_support_archive_la_LDFLAGS = $(MODULE_FLAGS)
modules_support_archive_la_LIBADD = libmwu.la $(ARCHIVE_LIBS) $(EXPAT_LIBS) -lbz2
modules_support_archive_la_SOURCES = engine/io/archive.c engine/io/workbook.c
