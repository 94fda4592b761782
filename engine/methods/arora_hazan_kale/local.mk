libmwu_la_SOURCES += \
	engine/methods/arora_hazan_kale/loop.c \
	engine/methods/arora_hazan_kale/loop.h \
	engine/methods/arora_hazan_kale/search.c \
	engine/methods/arora_hazan_kale/setup.c \
	engine/methods/arora_hazan_kale/softened.c \
	engine/methods/arora_hazan_kale/softened.h \
	engine/methods/arora_hazan_kale/linear.c \
	engine/methods/arora_hazan_kale/optimistic.c
