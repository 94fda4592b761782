/* Packs the working set so that a sweep reads it in order, and unpacks the outcome. */
#include "methods/multipliers/columns.h"

#include <stdlib.h>
#include <string.h>

/* Columns are sorted by length up to this, so that the loops over short ones are predicted. */
#define SORTED_LENGTHS 32
/* In one round a centre may grow to this many times its own start or the mean. A row whose good
 * columns are all outside the set would otherwise grow without bound. */
#define MOST_GROWTH 30
/* Far above any optimal weight, yet safe to multiply by exp(COLUMNS_LARGEST_EXPONENT) and sum. */
#define HIGHEST_CEILING 1e250
/* Rows share this many marks, which then stay in the cache. A clash only ends a batch early. */
#define MARKS 16384
/* In columns: enough to hide a miss in the last cache. */
#define PREFETCH_AHEAD 12

/* One window while it is packed. Its columns are known by their place in the whole matrix's order.
 */
typedef struct packer {
    columns_set *set;
    const columns_point *point;
    columns_window *window;
    int32_t first, count;
    int32_t ids[COLUMNS_WINDOW];
    int32_t lengths[COLUMNS_WINDOW]; /* in the chosen rows */
    int32_t order[COLUMNS_WINDOW];   /* the places, as they are packed */
} packer;

bool columns_set_init(columns_set *set, const mwu_form *form)
{
    const int64_t rows = form->resources;
    const int64_t columns = form->blocks;
    set->positions = mwu_array_create(rows, sizeof *set->positions);
    set->pinned = mwu_array_create(rows + columns, sizeof *set->pinned);
    set->weights = mwu_array_create(5 * rows, sizeof *set->weights);
    set->ids = mwu_array_create(columns + 1, sizeof *set->ids);
    set->masses = mwu_array_create(3 * columns, sizeof *set->masses);
    set->rests = mwu_array_create(columns, sizeof *set->rests);
    set->batches = mwu_array_create(columns, sizeof *set->batches);
    const int64_t windows = columns / COLUMNS_WINDOW + 1;
    set->windows = mwu_array_create(windows, sizeof *set->windows);
    set->window_order = mwu_array_create(windows, sizeof *set->window_order);
    if (!set->positions || !set->pinned || !set->weights || !set->ids || !set->masses ||
        !set->rests || !set->batches || !set->windows || !set->window_order) {
        return false;
    }
    set->chosen = set->pinned + rows;
    set->centres = set->weights + rows;
    set->ceilings = set->weights + 2 * rows;
    set->weight_sums = set->weights + 3 * rows;
    set->exponents = set->weights + 4 * rows;
    set->costs = set->masses + columns;
    set->mass_sums = set->masses + 2 * columns;
    return true;
}

void columns_set_clear(columns_set *set)
{
    free(set->positions);
    free(set->pinned);
    free(set->weights);
    free(set->ids);
    free(set->masses);
    free(set->rests);
    free(set->batches);
    free(set->windows);
    free(set->window_order);
    free(set->indices);
    free(set->loads);
}

static void pack_rows(columns_set *set, const columns_point *point,
                      const step_parameters *parameters)
{
    for (int32_t i = 0; i < point->form->resources; i++) {
        const int32_t row = set->positions[i];
        if (row < 0) {
            continue;
        }
        const double centre =
            fmax(point->weights[i] / point->scales[i], parameters->multiplier_floor);
        set->centres[row] = centre;
        set->ceilings[row] = fmin(HIGHEST_CEILING, MOST_GROWTH * fmax(centre, point->mean_weight));
        set->exponents[row] = parameters->eta * point->violations[i];
        set->weights[row] = centre * columns_exp(set->exponents[row]);
        set->weight_sums[row] = 0;
    }
}

/* Lists the chosen columns in `ids` and deals them into windows. Returns the room for entries that
 * they need: that of whole columns, and one more in each window. */
static int64_t plan_windows(columns_set *set, const columns_point *point, mwu_random *random)
{
    const int64_t *starts = point->matrix->starts;
    const bool *chosen = set->chosen;
    int32_t *ids = set->ids;
    const int32_t blocks = point->form->blocks;
    int32_t count = 0;
    for (int32_t j = 0; j < blocks; j++) {
        ids[count] = j;
        count += chosen[j];
    }
    set->columns = count;
    set->window_count = 0;
    int64_t room = 0;
    for (int32_t n = 0; n < count; n++) {
        if (n % COLUMNS_WINDOW == 0) {
            set->window_order[set->window_count] = set->window_count;
            set->windows[set->window_count++] =
                (columns_window){.entry = room++, .seed = mwu_random_bits(random)};
        }
        room += starts[ids[n] + 1] - starts[ids[n]];
    }
    return room;
}

/* Counts each column's entries in the chosen rows. Going in order, it also brings into the cache
 * what is then copied in random order. */
static void measure_columns(packer *work)
{
    const mwu_columns *matrix = work->point->matrix;
    const int32_t *positions = work->set->positions;
    const bool all_rows = work->set->rows == work->point->form->resources;
    for (int32_t n = 0; n < work->count; n++) {
        if (n + PREFETCH_AHEAD < work->count) {
            const int32_t later = work->ids[n + PREFETCH_AHEAD];
            __builtin_prefetch(matrix->indices + matrix->starts[later]);
            __builtin_prefetch(matrix->indices + matrix->starts[later + 1]);
            __builtin_prefetch(matrix->costs + later);
            __builtin_prefetch(work->point->masses + later);
        }
        const int32_t j = work->ids[n];
        int32_t length = (int32_t)(matrix->starts[j + 1] - matrix->starts[j]);
        for (int64_t k = matrix->starts[j]; !all_rows && k < matrix->starts[j + 1]; k++) {
            length -= positions[matrix->indices[k]] < 0;
        }
        work->lengths[n] = length;
    }
}

static inline int32_t length_class(int32_t length)
{
    return length < SORTED_LENGTHS ? length : SORTED_LENGTHS;
}

/* Sets `order`: by length, and at random among columns of one length. */
static void order_columns(packer *work)
{
    int32_t starts[SORTED_LENGTHS + 2] = {0};
    for (int32_t n = 0; n < work->count; n++) {
        starts[length_class(work->lengths[n]) + 1]++;
    }
    for (int32_t length = 0; length < SORTED_LENGTHS; length++) {
        starts[length + 1] += starts[length];
    }
    for (int32_t n = 0; n < work->count; n++) {
        work->order[starts[length_class(work->lengths[n])]++] = n;
    }
    mwu_random random = {work->window->seed};
    for (int32_t length = 0, first = 0; length <= SORTED_LENGTHS; first = starts[length++]) {
        mwu_random_shuffle(&random, work->order + first, starts[length] - first);
    }
}

/* Copies a column's entries in the chosen rows, and may write one more. Returns where they end. */
static int64_t copy_entries(columns_set *set, const columns_point *point, int32_t j, int64_t entry)
{
    const mwu_columns *matrix = point->matrix;
    const int64_t last = matrix->starts[j + 1];
    for (int64_t k = matrix->starts[j]; k < last; k++) {
        const int32_t i = matrix->indices[k];
        const int32_t row = set->positions[i];
        set->indices[entry] = row;
        if (!point->unit) {
            set->loads[entry] = point->scales[i] * (matrix->loads ? matrix->loads[k] : 1);
        }
        entry += row >= 0;
    }
    return entry;
}

static void copy_columns(const packer *work)
{
    columns_set *set = work->set;
    const columns_point *point = work->point;
    const double unit = point->unit ? point->unit_scale : 1;
    int64_t entry = work->window->entry;
    for (int32_t n = 0; n < work->count; n++) {
        const int32_t column = work->first + n;
        const int32_t j = work->ids[work->order[n]];
        set->ids[column] = j;
        set->masses[column] = point->masses[j];
        set->costs[column] = fabs(point->matrix->costs[j]) / unit;
        set->mass_sums[column] = 0;
        set->rests[column] = 0;
        entry = copy_entries(set, point, j, entry);
    }
    work->window->entries = entry - work->window->entry;
}

/* Each packed column joins the last batch if it can, or else starts one. */
static void form_batches(const packer *work)
{
    uint16_t marks[MARKS]; /* the last batch with such a row, from 1 */
    memset(marks, 0, (work->set->rows < MARKS ? work->set->rows : MARKS) * sizeof *marks);
    columns_batch *batches = work->set->batches + work->first;
    int32_t count = 0;
    int64_t entry = work->window->entry;
    for (int32_t n = 0; n < work->count; n++) {
        const int32_t length = work->lengths[work->order[n]];
        const int32_t marked = length < SORTED_LENGTHS ? length : 0;
        const int32_t *rows = work->set->indices + entry;
        bool joins = count > 0 && batches[count - 1].length == length &&
                     batches[count - 1].count < COLUMNS_BATCH && length < SORTED_LENGTHS;
        for (int32_t k = 0; k < marked; k++) {
            joins &= marks[(uint32_t)rows[k] % MARKS] != count;
        }
        if (!joins) {
            batches[count++] = (columns_batch){entry, work->first + n, 0, length};
        }
        batches[count - 1].count++;
        for (int32_t k = 0; k < marked; k++) {
            marks[(uint32_t)rows[k] % MARKS] = (uint16_t)count;
        }
        entry += length;
    }
    work->window->batch_count = count;
}

static void pack_window(columns_set *set, const columns_point *point, int32_t number)
{
    packer work; /* its arrays are too large to zero for a few columns */
    work.set = set;
    work.point = point;
    work.window = &set->windows[number];
    work.first = number * COLUMNS_WINDOW;
    const int32_t left = set->columns - work.first;
    work.count = left < COLUMNS_WINDOW ? left : COLUMNS_WINDOW;
    memcpy(work.ids, set->ids + work.first, (size_t)work.count * sizeof *work.ids);
    measure_columns(&work);
    order_columns(&work);
    copy_columns(&work);
    form_batches(&work);
}

bool columns_pack(columns_set *set, const columns_point *point, const step_parameters *parameters,
                  mwu_random *random)
{
    pack_rows(set, point, parameters);
    const int64_t room = plan_windows(set, point, random);
    if (!mwu_array_reserve(&set->indices, &set->index_capacity, room, sizeof *set->indices) ||
        (!point->unit &&
         !mwu_array_reserve(&set->loads, &set->load_capacity, room, sizeof *set->loads))) {
        return false;
    }
#pragma omp parallel for num_threads(point->parts) schedule(dynamic)
    for (int32_t number = 0; number < set->window_count; number++) {
        pack_window(set, point, number);
    }
    set->entries = 0;
    for (int32_t number = 0; number < set->window_count; number++) {
        set->entries += set->windows[number].entries;
    }
    return true;
}

void columns_unpack(const columns_set *set, columns_point *point, int64_t moves)
{
    for (int32_t i = 0; i < point->form->resources; i++) {
        const int32_t row = set->positions[i];
        point->weights[i] = row < 0 ? 0 : set->weight_sums[row] / (double)moves * point->scales[i];
    }
#pragma omp parallel for num_threads(point->parts) schedule(static)
    for (int32_t column = 0; column < set->columns; column++) {
        point->masses[set->ids[column]] = set->mass_sums[column] / (double)moves;
    }
}
