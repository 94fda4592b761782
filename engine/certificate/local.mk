pkginclude_HEADERS += engine/include/mwu/json.h

libmwu_la_SOURCES += \
	engine/io/json_document.c \
	engine/certificate/format.h \
	engine/certificate/generic.c \
	engine/certificate/generic.h \
	engine/certificate/generic_atoms.c \
	engine/certificate/generic_verify.c \
	engine/io/output.c \
	engine/io/output.h \
	engine/io/json_reader.c \
	engine/io/json_reader.h \
	engine/certificate/result.c \
	engine/certificate/tables.c \
	engine/certificate/verify.c \
	engine/io/json_writer.c
