libmwu_la_SOURCES += \
	engine/methods/builtin.h \
	engine/methods/arora_hazan_kale/hedge.c \
	engine/methods/multipliers/bundle.c \
	engine/methods/multipliers/bundle.h \
	engine/methods/low_rank.c \
	engine/methods/multipliers/gradient.c \
	engine/methods/multipliers/gradient.h \
	engine/methods/multipliers/newton.c \
	engine/methods/multipliers/newton.h \
	engine/methods/multipliers/passes.c \
	engine/methods/multipliers/passes.h \
	engine/methods/multipliers/pooled.c \
	engine/methods/multipliers/pooled.h \
	engine/methods/multipliers/pooled_start.c \
	engine/methods/multipliers/potential.c \
	engine/methods/multipliers/potential.h \
	engine/methods/multipliers/shift.c \
	engine/methods/multipliers/shift.h \
	engine/methods/handover.c \
	engine/methods/handover.h \
	engine/methods/auto.c \
	engine/methods/pdhg/restart.h \
	engine/methods/pdhg/rows.c \
	engine/methods/pdhg/simplex.c \
	engine/methods/pdhg/simplex.h \
	engine/methods/pdhg/signed.c \
	engine/methods/internal.h \
	engine/methods/softmax.h \
	engine/methods/solver.c \
	engine/methods/registry.c \
	engine/methods/volume.c

include engine/methods/multipliers/columns.mk
include engine/methods/column_generation/local.mk
include engine/methods/cutting_plane/local.mk
include engine/methods/arora_hazan_kale/local.mk
include engine/methods/stepping/local.mk
