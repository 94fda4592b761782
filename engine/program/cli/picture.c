/* A link's load shows in both its width and its darkness, and the bottleneck in a halo too, so that
 * nothing rests on hue. */
#include "program/cli/picture.h"

#include "program/report/escape.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LINKS = 1500, /* more are neither legible nor quick to lay out */
    MOST_LABELS = 80,
    SIZE = 900,
    MARGIN = 70,
    LEGEND = 64
};

static const struct shade {
    double below, width;
    const char *colour, *label;
} SHADES[] = {{1e-9, 0.7, "#cccccc", "unused"},    {0.25, 1.1, "#9ecae1", "under 25%"},
              {0.5, 1.7, "#5aa2d0", "under 50%"},  {0.75, 2.3, "#2171b5", "under 75%"},
              {0.99, 2.9, "#08458a", "under 99%"}, {INFINITY, 3.6, "#000000", "full"}};
enum { SHADE_COUNT = sizeof SHADES / sizeof *SHADES };
static const char HALO[] = "stroke='#e69f00' stroke-width='13'";

typedef struct picture {
    const mwu_drawing *network;
    FILE *stream;
    int32_t *links, count; /* those shown */
    uint8_t *roles;        /* [nodes]: 0 if not shown, 1 if shown, 2 at the bottleneck */
    double *places;
    int32_t node_count;
} picture;

static void show_link(picture *self, int32_t link)
{
    const mwu_drawing *net = self->network;
    const int32_t ends[] = {net->tails[link], net->heads[link]};
    self->links[self->count++] = link;
    for (int k = 0; k < 2; k++) {
        self->node_count += self->roles[ends[k]] == 0;
        self->roles[ends[k]] = net->marked[link] || self->roles[ends[k]] == 2 ? 2 : 1;
    }
}

/* All links; or, ring by ring, those around the fullest of the bottleneck. */
static void choose_links(picture *self, bool *shown, bool *reached)
{
    const mwu_drawing *net = self->network;
    int32_t centre = 0;
    for (int32_t link = 0; link < net->links; link++) {
        if (net->links <= MOST_LINKS) {
            show_link(self, link);
        } else if (net->marked[link] + net->fills[link] >
                   net->marked[centre] + net->fills[centre]) {
            centre = link;
        }
    }
    for (int32_t done = -1;
         net->links > MOST_LINKS && done < self->count && self->count < MOST_LINKS;) {
        done = self->count;
        for (int32_t link = 0; link < net->links && self->count < MOST_LINKS; link++) {
            if (!shown[link] &&
                (link == centre || reached[net->tails[link]] || reached[net->heads[link]])) {
                shown[link] = true;
                show_link(self, link);
            }
        }
        for (int32_t k = done; k < self->count; k++) {
            reached[net->tails[self->links[k]]] = reached[net->heads[self->links[k]]] = true;
        }
    }
}

/* Each axis is stretched to the page, as longitudes and latitudes have no common unit. */
static void fit_to_page(const picture *self)
{
    for (int axis = 0; axis < 2; axis++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (int64_t node = 0; node < self->network->nodes; node++) {
            least = self->roles[node] ? fmin(least, self->places[2 * node + axis]) : least;
            most = self->roles[node] ? fmax(most, self->places[2 * node + axis]) : most;
        }
        for (int64_t node = 0; node < self->network->nodes; node++) {
            double *place = &self->places[2 * node + axis];
            const double share = isnormal(most - least) ? (*place - least) / (most - least) : 0.5;
            *place = MARGIN + (axis ? 1 - share : share) * (SIZE - 2 * MARGIN);
        }
    }
}

/* A directed link keeps to the right, so that the two ways lie side by side. */
static void put_line(const picture *self, int32_t link, double offset)
{
    const mwu_drawing *net = self->network;
    const double *from = self->places + 2 * (int64_t)net->tails[link];
    const double *to = self->places + 2 * (int64_t)net->heads[link];
    const double length = hypot(to[0] - from[0], to[1] - from[1]);
    const double aside = net->directed && length > 0 ? offset / length : 0;
    const double x = (from[1] - to[1]) * aside;
    const double y = (to[0] - from[0]) * aside;
    fprintf(self->stream, "<line x1='%.1f' y1='%.1f' x2='%.1f' y2='%.1f' ", from[0] + x,
            from[1] + y, to[0] + x, to[1] + y);
}

static void put_links(const picture *self)
{
    const mwu_drawing *net = self->network;
    for (int32_t k = 0; k < self->count; k++) {
        if (net->marked[self->links[k]]) {
            put_line(self, self->links[k], 2);
            fprintf(self->stream, "%s/>\n", HALO);
        }
    }
    for (const struct shade *at = SHADES; at < SHADES + SHADE_COUNT; at++) {
        for (int32_t k = 0; k < self->count; k++) {
            const int32_t link = self->links[k];
            if (net->fills[link] < at->below &&
                (at == SHADES || net->fills[link] >= at[-1].below)) {
                put_line(self, link, at->width / 2 + 0.3);
                fprintf(self->stream, "stroke='%s' stroke-width='%g'><title>", at->colour,
                        at->width);
                escape_html(self->stream, net->names[net->tails[link]]);
                fputs(net->directed ? " to " : " - ", self->stream);
                escape_html(self->stream, net->names[net->heads[link]]);
                fprintf(self->stream, ": %.1f%%</title></line>\n", 100 * net->fills[link]);
            }
        }
    }
}

/* A label goes on the first side of its node that is free. It is written twice, first as a white
 * outline. */
static void put_nodes(const picture *self)
{
    const bool all = self->node_count <= MOST_LABELS;
    double taken[MOST_LABELS][3];
    int labels = 0;
    for (int64_t node = 0; node < self->network->nodes; node++) {
        const double *at = self->places + 2 * node;
        if (self->roles[node]) {
            fprintf(self->stream,
                    "<circle cx='%.1f' cy='%.1f' r='%g' fill='white' stroke='#555'/>\n", at[0],
                    at[1], all ? 3.5 : 1.6);
        }
    }
    for (int64_t node = 0; node < self->network->nodes && labels < MOST_LABELS; node++) {
        if (self->roles[node] < (all ? 1 : 2)) {
            continue;
        }
        const char *name = self->network->names[node];
        double *spot = taken[labels];
        spot[2] = 3.8 * escape_measure(name);
        const double shifts[][2] = {{0, -9}, {spot[2] + 9, 4}, {-spot[2] - 9, 4}, {0, 18}};
        bool clashes = true;
        for (int side = 0; clashes && side < 4; side++) {
            spot[0] = self->places[2 * node] + shifts[side][0];
            spot[1] = self->places[2 * node + 1] + shifts[side][1];
            clashes = false;
            for (int k = 0; k < labels; k++) {
                clashes |= fabs(taken[k][0] - spot[0]) < taken[k][2] + spot[2] &&
                           fabs(taken[k][1] - spot[1]) < 13;
            }
            for (int64_t other = 0; all && other < self->network->nodes; other++) {
                const double *at = self->places + 2 * other;
                clashes |= other != node && self->roles[other] &&
                           fabs(at[0] - spot[0]) < spot[2] + 4 && fabs(at[1] - spot[1] + 4) < 11;
            }
        }
        labels++;
        for (int pass = 0; pass < 2; pass++) {
            fprintf(self->stream, "<text x='%.1f' y='%.1f' text-anchor='middle'%s%s>", spot[0],
                    spot[1], self->roles[node] == 2 ? " font-weight='bold'" : "",
                    pass ? "" : " stroke='white' stroke-width='3.5' stroke-linejoin='round'");
            escape_html(self->stream, name);
            fputs("</text>\n", self->stream);
        }
    }
}

static void put_legend(const picture *self)
{
    enum { SPACING = 120, LEFT = 30, SAMPLE = 26 };
    for (int k = 0; k <= SHADE_COUNT; k++) {
        const int x = LEFT + k * SPACING;
        fprintf(self->stream, "<path d='M%d %dh%d' ", x, SIZE, SAMPLE);
        if (k < SHADE_COUNT) {
            fprintf(self->stream, "stroke='%s' stroke-width='%g'", SHADES[k].colour,
                    SHADES[k].width);
        }
        fprintf(self->stream, "%s/><text x='%d' y='%d'>%s</text>\n", k < SHADE_COUNT ? "" : HALO,
                x + SAMPLE + 12, SIZE + 4, k < SHADE_COUNT ? SHADES[k].label : "bottleneck");
    }
    fprintf(self->stream, "<text x='%d' y='%d'>Links by the share of their capacity in use.%s",
            LEFT, SIZE + LEGEND / 2,
            self->network->directed ? " Each keeps to the right of its way." : "");
    if (self->count < self->network->links) {
        fprintf(self->stream, " Drawn in part: %d of %d links, around the bottleneck.", self->count,
                self->network->links);
    }
    fputs("</text>\n", self->stream);
}

mwu_status picture_draw(mwu_context *context, const mwu_drawing *network, FILE *stream)
{
    picture self = {.network = network,
                    .stream = stream,
                    .links = mwu_array_create(MOST_LINKS, sizeof(int32_t)),
                    .roles = mwu_array_create(network->nodes, sizeof(uint8_t)),
                    .places = mwu_array_create(network->nodes, 2 * sizeof(double))};
    bool *marks = mwu_array_create((int64_t)network->links + network->nodes, sizeof *marks);
    mwu_status status =
        self.links && self.roles && self.places && marks ? MWU_OK : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        choose_links(&self, marks, marks + network->links);
        for (int64_t k = 0; network->places && k < 2 * (int64_t)network->nodes; k++) {
            self.places[k] = network->places[k];
        }
        status = network->places
                     ? MWU_OK
                     : picture_lay_out(context, network, self.links, self.count, self.places);
    }
    if (status == MWU_OK) {
        fit_to_page(&self);
        fprintf(
            stream,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' "
            "font-size='13' stroke-linecap='round'>\n<rect width='100%%' height='100%%' "
            "fill='white'/>\n",
            SIZE, SIZE + LEGEND);
        put_links(&self);
        put_nodes(&self);
        put_legend(&self);
        fputs("</svg>\n", stream);
    }
    if (status == MWU_OK && self.count < network->links) {
        mwu_log(context, MWU_LOG_NOTE, "the network is drawn in part: %d of %d links", self.count,
                network->links);
    }
    free(self.links);
    free(self.roles);
    free(self.places);
    free(marks);
    return status;
}
