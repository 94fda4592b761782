libmwu_la_SOURCES += \
	engine/methods/multipliers/columns.c \
	engine/methods/multipliers/columns.h \
	engine/methods/multipliers/columns_choose.c \
	engine/methods/multipliers/columns_point.c \
	engine/methods/multipliers/columns_set.c \
	engine/methods/multipliers/columns_sweep.c
