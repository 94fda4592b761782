#include "program/report/figure.h"

#include <inttypes.h>
#include <string.h>

static const char *const PREFIXES[TOPIC_COUNT] = {"report-gap-", "report-profile-",
                                                  "report-rounds-", "report-growth-"};

void series_add(arena *memory, series *line, figure_point point)
{
    line->points = arena_extend(memory, line->points, line->count, sizeof point);
    line->points[line->count++] = point;
}

void figure_add(arena *memory, figure *plot, series line)
{
    if (line.count > 0) {
        plot->lines = arena_extend(memory, plot->lines, plot->count, sizeof line);
        plot->lines[plot->count++] = line;
    }
}

void gallery_add(gallery *all, figure plot)
{
    if (plot.count == 0) {
        return;
    }
    int64_t number = 1;
    for (int64_t k = 0; k < all->count; k++) {
        number += all->figures[k].topic == plot.topic;
    }
    plot.stem = arena_print(all->memory, "%s%" PRId64, PREFIXES[plot.topic], number);
    all->figures = arena_extend(all->memory, all->figures, all->count, sizeof plot);
    all->figures[all->count++] = plot;
}

int64_t gallery_admit(gallery *all, figure_topic topic, int64_t count)
{
    const int64_t shown = count < all->limit ? count : all->limit;
    all->left_out[topic] = count - shown;
    return shown;
}

bool figure_owns_file(const char *name)
{
    for (int topic = 0; topic < TOPIC_COUNT; topic++) {
        const size_t length = strlen(PREFIXES[topic]);
        if (strncmp(name, PREFIXES[topic], length) == 0) {
            const size_t digits = strspn(name + length, "0123456789");
            const char *end = name + length + digits;
            return digits > 0 && (!strcmp(end, ".dat") || !strcmp(end, ".gp") ||
                                  !strcmp(end, ".pdf") || !strcmp(end, ".svg"));
        }
    }
    return false;
}
