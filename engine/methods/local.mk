libmwu_la_SOURCES += \
	engine/methods/builtin.h \
	engine/methods/hedge.c \
	engine/methods/proximal/bundle.c \
	engine/methods/proximal/bundle.h \
	engine/methods/proximal/dense.c \
	engine/methods/proximal/gradient.c \
	engine/methods/proximal/gradient.h \
	engine/methods/proximal/newton.c \
	engine/methods/proximal/newton.h \
	engine/methods/proximal/passes.c \
	engine/methods/proximal/passes.h \
	engine/methods/proximal/pooled.c \
	engine/methods/proximal/pooled.h \
	engine/methods/proximal/pooled_start.c \
	engine/methods/proximal/potential.c \
	engine/methods/proximal/potential.h \
	engine/methods/proximal/shift.c \
	engine/methods/proximal/shift.h \
	engine/methods/proximal/proximal.c \
	engine/methods/proximal/rows.c \
	engine/methods/proximal/simplex.c \
	engine/methods/proximal/simplex.h \
	engine/methods/proximal/signed.c \
	engine/methods/proximal/variants.h \
	engine/methods/registry.c \
	engine/methods/volume.c

include engine/methods/proximal/columns.mk
include engine/methods/column_generation/local.mk
include engine/methods/cutting_plane/local.mk
include engine/methods/game/local.mk
include engine/methods/stepping/local.mk
