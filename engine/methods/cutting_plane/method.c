/* The analytic-centre cutting-plane method on the weights (Goffin, Haurie and Vial, 1992), with
 * the solution recovered from the hull of the oracle's answers (Lee, Sidford and Wong, 2015). */
#include "centre.h"
#include "core/stall.h"
#include "hull.h"

#include <math.h>
#include <stdlib.h>

/* More parts mean fewer rounds and more cuts in each. By default there are this many. */
enum { PARTS_PER_ROW = 8, FEWEST_PARTS = 256 };

/* The volume argument promises to halve the gap in some multiple of `rows` rounds. After this
 * many without that, rounding or the oracle's error is in the way. */
enum { PATIENCE_PER_ROW = 30, LEAST_PATIENCE = 100 };

/* The oracle's accuracy is halved whenever its error exceeds this share of the model's gap. */
static const double ORACLE_SHARE = 0.05;
static const double FIRST_ACCURACY = 1e-2, FINEST_ACCURACY = 1e-12;

static const double BOX_GROWTH = 10;
static const double MOST_GROWTH = 1e60; /* far beyond the range of data in one problem */
static const double SIMPLEX_BOX = 2;    /* holds the simplex, and the cold start sums to 1 */
static const double FINEST_GAP = 1e-13; /* of the model's terms: below it lies rounding */

typedef struct cutting_plane {
    cut_set set;
    centre middle;
    mwu_mix *mix;
    double *weights, *loads; /* [resources] */
    double *vertex;          /* [rows] */
    double accuracy;
    double cost_size;   /* of the first answer with a cost, which sizes the box; else 0 */
    double first_level; /* which holds in every box */
    stall progress;     /* of the model's gap */
} cutting_plane;

static const mwu_option OPTIONS[] = {
    {"max_resources", MWU_OPTION_INTEGER, "500",
     "refuse more resources than this: a round's time grows as their cube", NULL, 1, INT32_MAX},
    {"parts", MWU_OPTION_INTEGER, "0",
     "split each answer into at most this many cuts; 0 chooses by the resources", NULL, 0,
     INT32_MAX},
    {0}};

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    const int32_t rows = form->at_most + form->at_least + form->equal;
    return rows > mwu_options_integer(options, "max_resources")
               ? "it is meant for up to a few hundred resources; raise max_resources to go on"
               : NULL;
}

static void destroy(void *state)
{
    cutting_plane *self = state;
    cuts_clear(&self->set);
    centre_clear(&self->middle);
    free(self->weights);
    free(self->loads);
    free(self->vertex);
    free(self);
}

static int32_t count_parts(const mwu_form *form, const mwu_options *options)
{
    const int64_t given = mwu_options_integer(options, "parts");
    const int64_t rows = form->at_most + form->at_least + form->equal;
    const int64_t parts = given > 0 ? given : FEWEST_PARTS + PARTS_PER_ROW * rows;
    return parts < form->blocks ? (int32_t)parts : form->blocks;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    const mwu_form *form = mwu_run_get_form(run);
    cutting_plane *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->weights = mwu_array_create(form->resources, sizeof(double));
    self->loads = mwu_array_create(form->resources, sizeof(double));
    self->vertex = mwu_array_create(form->resources, sizeof(double));
    if (!self->weights || !self->loads || !self->vertex ||
        !cuts_init(&self->set, form, count_parts(form, options)) ||
        !centre_init(&self->middle, &self->set)) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->accuracy = FIRST_ACCURACY;
    self->middle.box = SIMPLEX_BOX;
    self->middle.level = self->first_level = -INFINITY;
    return mwu_mix_create(run, &self->mix);
}

static void resize_box(cutting_plane *self, double box)
{
    self->middle.box = box;
    self->middle.warm = false;
    self->progress = (stall){0};
}

/* A scaled weight is a share of the cost, so the first costs seen give the size of the box. */
static void size_box(cutting_plane *self, const mwu_reply *reply)
{
    if (!self->set.by_cost || self->cost_size > 0) {
        return;
    }
    for (int64_t k = 0; k < reply->count; k++) {
        self->cost_size += fabs(reply->atoms[k].cost);
    }
    if (self->cost_size > 0) {
        resize_box(self, self->cost_size);
        self->middle.level = self->first_level;
    }
}

/* Asks the oracle at a point, and keeps its cuts. A cost weight of 0 tests for infeasibility. */
static mwu_status ask(mwu_run *run, cutting_plane *self, const double *point, double cost_weight)
{
    cut_set *set = &self->set;
    const int32_t resources = set->form->resources;
    const mwu_reply *reply = NULL;
    cuts_weigh(set, point, self->weights);
    const mwu_status status = mwu_run_respond(run, self->weights, cost_weight, 0, set->form->blocks,
                                              self->accuracy, true, &reply);
    if (status != MWU_OK) {
        return status;
    }
    if (cost_weight > 0) {
        const double cost = mwu_reply_sum(reply, resources, self->loads);
        const double value = (set->by_cost ? cost : 0) + dot(resources, self->weights, self->loads);
        const double level = reply->bound - dot(set->rows, set->limits, point);
        self->middle.level = fmax(self->middle.level, level);
        self->first_level = set->count == 0 ? level : self->first_level;
        if (value - reply->bound > ORACLE_SHARE * self->middle.gap) {
            self->accuracy = fmax(self->accuracy / 2, FINEST_ACCURACY);
        }
    }
    size_box(self, reply);
    return cuts_add(set, reply) ? MWU_OK : MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
}

/* The first cuts: the cheapest answer, and the one that loads the resources best. */
static mwu_status begin(mwu_run *run, cutting_plane *self)
{
    const cut_set *set = &self->set;
    mwu_status status = MWU_OK;
    if (set->by_cost) {
        status = ask(run, self, self->vertex, 1);
    }
    for (int32_t row = 0; row < set->rows; row++) {
        self->vertex[row] = 1.0 / set->rows;
    }
    return status == MWU_OK ? ask(run, self, self->vertex, set->by_cost ? 0 : 1) : status;
}

static mwu_status prove(mwu_run *run, cutting_plane *self, const double *point)
{
    const double accuracy = fmin(self->accuracy, ORACLE_SHARE * mwu_run_get_standing(run)->gap);
    cuts_weigh(&self->set, point, self->weights);
    return mwu_run_prove(run, self->weights, 1, accuracy, NULL);
}

/* The LP's multipliers are the top of the model: once the cuts are all there, the optimum. */
static mwu_status recover(mwu_run *run, void *state)
{
    cutting_plane *self = state;
    const centre *middle = &self->middle;
    if (self->set.count == 0 || mwu_context_stopped(mwu_run_get_context(run))) {
        return MWU_OK;
    }
    const double size = fabs(middle->level) + (middle->lost ? 0 : middle->gap);
    bool found = false;
    const mwu_status status =
        hull_offer(run, &self->set, self->mix, isnormal(size) ? size : 1, self->vertex, &found);
    return status == MWU_OK && found ? prove(run, self, self->vertex) : status;
}

/* Why more rounds would be of no use, or NULL. */
static const char *find_obstacle(cutting_plane *self, int64_t round)
{
    const centre *middle = &self->middle;
    double terms = fabs(middle->level);
    for (int32_t row = 0; row < self->set.rows; row++) {
        terms += fabs(self->set.limits[row] * middle->point[row]);
    }
    if (middle->box > MOST_GROWTH * (self->cost_size > 0 ? self->cost_size : 1)) {
        return "the weights grow without end: the limits may leave no room";
    }
    if (middle->lost || middle->gap < FINEST_GAP * terms) {
        return "the cuts have closed in on the weights as far as rounding allows";
    }
    const int64_t patience = LEAST_PATIENCE + (int64_t)PATIENCE_PER_ROW * self->set.rows;
    return stall_count(&self->progress, round, middle->gap, 0.5) >= patience
               ? "the cuts have stopped closing in on the weights"
               : NULL;
}

/* Only OpenBLAS has these, and it would otherwise take every core. */
__attribute__((weak)) int openblas_get_num_threads(void);
__attribute__((weak)) void openblas_set_num_threads(int count);

/* Returns the count that it had. */
static int set_blas_threads(int count)
{
    const int before = openblas_get_num_threads ? openblas_get_num_threads() : count;
    if (before != count) {
        openblas_set_num_threads(count);
    }
    return before;
}

static mwu_status step(mwu_run *run, void *state)
{
    cutting_plane *self = state;
    centre *middle = &self->middle;
    mwu_context *context = mwu_run_get_context(run);
    mwu_status status = self->set.count == 0 ? begin(run, self) : MWU_OK;
    if (status == MWU_OK && !isfinite(middle->level)) {
        mwu_run_end(run, "the oracle gives no bound");
        return MWU_OK;
    }
    const int blas_threads = set_blas_threads(mwu_run_get_standing(run)->threads);
    status = status == MWU_OK ? centre_find(context, middle, &self->set) : status;
    set_blas_threads(blas_threads);
    if (status != MWU_OK) {
        return status;
    }
    const char *obstacle = find_obstacle(self, mwu_run_get_standing(run)->rounds);
    if (obstacle) {
        mwu_run_end(run, obstacle);
        return MWU_OK;
    }
    status = cuts_prune(&self->set) ? ask(run, self, middle->point, 1) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK && middle->pressed) {
        resize_box(self, BOX_GROWTH * middle->box);
        status = ask(run, self, middle->point, 0);
    }
    if (status != MWU_OK || !mwu_run_is_due(run, middle->level + middle->gap / 2)) {
        return status;
    }
    status = recover(run, self);
    return status == MWU_OK && self->set.form->has_tighten ? prove(run, self, middle->point)
                                                           : status;
}

MWU_METHOD = {
    .abi_version = MWU_ABI_VERSION,
    .name = "cutting-plane",
    .summary = "analytic-centre cuts on the weights, then an LP; for a few hundred resources",
    .options = OPTIONS,
    .refuse = refuse,
    .create = create,
    .step = step,
    .finish = recover,
    .destroy = destroy,
};
