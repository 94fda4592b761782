/* Lays the model's matrices over one pattern, so that a weighted sum of them takes one pass. */
#include "sdp.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A side below this share of its constraint's terms is taken for rounding noise, which no point
 * could meet in relative terms. */
static const double FINEST_SIDE = 1e-6;

/* Methods square loads and costs. */
static const double LARGEST_TERM = 1e100;

/* For each row and constraint, this share of the norm covers the rounding of a Cholesky
 * factorisation, which is at most about order^1.5 roundings. */
static const double PADDING = 1e-13;

/* A penalty is clipped at this many times the norm of the rest. In a row with other entries, that
 * raises the top eigenvalue by up to the norm over the depth. */
static const double LONE_DEPTH = 10, COUPLED_DEPTH = 1e6;

/* An entry off the diagonal, or its mirror image. */
typedef struct position {
    int32_t row, column;
    int64_t *slot;
} position;

static int compare_positions(const void *left, const void *right)
{
    const position *a = left;
    const position *b = right;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static bool place_entries(const sdpa_model *model, sdp_form *form)
{
    int32_t *firsts = mwu_array_create(model->blocks, sizeof *firsts);
    if (!firsts) {
        return false;
    }
    for (int32_t block = 1; block < model->blocks; block++) {
        firsts[block] = firsts[block - 1] + abs(model->sizes[block - 1]);
    }
    for (int64_t k = 0; k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        form->places[k].row = firsts[entry->block] + entry->row;
        form->places[k].column = firsts[entry->block] + entry->column;
    }
    free(firsts);
    return true;
}

static bool build_pattern(const sdpa_model *model, sdp_form *form)
{
    position *positions = mwu_array_create(2 * model->count, sizeof *positions);
    if (!positions) {
        return false;
    }
    int64_t count = 0;
    for (sdp_place *place = form->places; place < form->places + model->count; place++) {
        if (place->row != place->column) {
            positions[count++] = (position){place->row, place->column, &place->slots[0]};
            positions[count++] = (position){place->column, place->row, &place->slots[1]};
        }
    }
    qsort(positions, (size_t)count, sizeof *positions, compare_positions);
    int64_t slots = 0;
    for (int64_t k = 0; k < count; k++) {
        if (k == 0 || compare_positions(&positions[k - 1], &positions[k]) != 0) {
            form->indices[slots++] = positions[k].column;
            form->starts[positions[k].row + 1]++;
        }
        *positions[k].slot = slots - 1;
    }
    for (int32_t i = 0; i < model->order; i++) {
        form->starts[i + 1] += form->starts[i];
    }
    free(positions);
    return true;
}

/* `sums` has a zero for each row, and is left so. */
static void measure_matrices(const sdpa_model *model, sdp_form *form, double *sums)
{
    for (int64_t k = 0, first = 0; k < model->count; k++) {
        const int32_t matrix = model->entries[k].matrix;
        const sdp_place *place = &form->places[k];
        const double size =
            fabs(model->entries[k].value) * form->scales[place->row] * form->scales[place->column];
        sums[place->row] += size;
        sums[place->column] += place->row != place->column ? size : 0;
        form->norms[matrix] =
            fmax(form->norms[matrix], fmax(sums[place->row], sums[place->column]));
        form->peaks[matrix] = fmax(form->peaks[matrix], size);
        const bool ends = k + 1 == model->count || model->entries[k + 1].matrix != matrix;
        for (; ends && first <= k; first++) {
            sums[form->places[first].row] = sums[form->places[first].column] = 0;
        }
    }
}

static mwu_status set_sizes(mwu_context *context, const sdp_instance *sdp, sdp_form *form)
{
    const sdpa_model *model = &sdp->model;
    for (int32_t k = 0; k <= model->constraints; k++) {
        if (!(form->norms[k] * form->trace <= LARGEST_TERM)) {
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "%s:%lld: within the trace, matrix %d can give more than %g; scale it",
                            sdp->path, (long long)model->sides_line, k, LARGEST_TERM);
        }
    }
    for (int32_t k = 0; k < model->constraints; k++) {
        /* The constraint's largest term, were X's trace spread evenly. */
        const double term = form->peaks[k + 1] * form->trace / model->order;
        const double unit = term > 0 ? fmin(term, 1) : 1;
        const double side = fabs(model->sides[k]);
        form->sizes[k] = fmax(side == 0 ? unit : fmax(side, FINEST_SIDE * unit), 1 / LARGEST_TERM);
    }
    return MWU_OK;
}

mwu_status sdp_form_build(mwu_context *context, const sdp_instance *sdp, sdp_form *form)
{
    const sdpa_model *model = &sdp->model;
    form->places = mwu_array_create(model->count, sizeof *form->places);
    form->starts = mwu_array_create((int64_t)model->order + 1, sizeof *form->starts);
    form->indices = mwu_array_create(2 * model->count, sizeof *form->indices);
    form->scales = mwu_array_create(model->order, sizeof(double));
    form->sizes = mwu_array_create(model->constraints, sizeof(double));
    form->norms = mwu_array_create((int64_t)model->constraints + 1, sizeof(double));
    form->peaks = mwu_array_create((int64_t)model->constraints + 1, sizeof(double));
    double *sums = mwu_array_create(model->order, sizeof *sums);
    const bool fits = form->places && form->starts && form->indices && form->scales &&
                      form->sizes && form->norms && form->peaks && sums &&
                      place_entries(model, form) && build_pattern(model, form);
    mwu_status status = fits ? sdp_find_trace(context, sdp, form) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        measure_matrices(model, form, sums);
        status = set_sizes(context, sdp, form);
    }
    free(sums);
    return status;
}

void sdp_form_clear(sdp_form *form)
{
    free(form->places);
    free(form->starts);
    free(form->indices);
    free(form->scales);
    free(form->sizes);
    free(form->norms);
    free(form->peaks);
    *form = (sdp_form){0};
}

bool sdp_sum_init(sdp_sum *sum, const sdpa_model *model, const sdp_form *form)
{
    sum->values = mwu_array_create(form->starts[model->order], sizeof *sum->values);
    sum->diagonal = mwu_array_create(3 * (int64_t)model->order, sizeof *sum->diagonal);
    sum->penalties = sum->diagonal ? sum->diagonal + model->order : NULL;
    sum->rests = sum->diagonal ? sum->penalties + model->order : NULL;
    sum->matrix = (mwu_symmetric){model->order,  form->starts, form->indices, sum->values, 1,
                                  sum->diagonal, form->scales};
    return sum->values && sum->diagonal;
}

void sdp_sum_clear(sdp_sum *sum)
{
    free(sum->values);
    free(sum->diagonal);
}

static void set_padding(sdp_sum *sum, const sdpa_model *model, const sdp_form *form, double norm)
{
    /* An entry takes a rounding for each matrix, and a few more as it is scaled and shifted. */
    const double roundings = (double)model->constraints + 16;
    sum->error = (roundings * DBL_EPSILON + form->trace_error) * norm;
    sum->padding = 4 * sum->error + PADDING * model->order * norm;
}

void sdp_sum_fill(sdp_sum *sum, const sdpa_model *model, const sdp_form *form, double cost_weight,
                  const double *y)
{
    memset(sum->values, 0, (size_t)form->starts[model->order] * sizeof *sum->values);
    memset(sum->diagonal, 0, (size_t)model->order * sizeof *sum->diagonal);
    for (int64_t k = 0; k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        const sdp_place *place = &form->places[k];
        const double term = entry->value * (entry->matrix ? -y[entry->matrix - 1] : cost_weight);
        if (place->row == place->column) {
            sum->diagonal[place->row] += term;
        } else {
            sum->values[place->slots[1]] = sum->values[place->slots[0]] += term;
        }
    }
    double norm = cost_weight * form->norms[0];
    for (int32_t k = 0; k < model->constraints; k++) {
        norm += fabs(y[k]) * form->norms[k + 1];
    }
    set_padding(sum, model, form, norm);
}

bool sdp_sum_clip(sdp_sum *sum, const sdpa_model *model, const sdp_form *form, double cost_weight,
                  const double *y)
{
    memset(sum->penalties, 0, 2 * (size_t)model->order * sizeof(double));
    for (int64_t k = 0; k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        const sdp_place *place = &form->places[k];
        const double size =
            fabs(entry->value * (entry->matrix ? y[entry->matrix - 1] : cost_weight)) *
            form->scales[place->row] * form->scales[place->column];
        const bool diagonal = place->row == place->column;
        (diagonal && !entry->matrix && entry->value < 0 ? sum->penalties
                                                        : sum->rests)[place->row] += size;
        sum->rests[place->column] += diagonal ? 0 : size;
    }
    double rest = 0;
    double lightest = INFINITY;
    for (int32_t i = 0; i < model->order; i++) {
        rest = fmax(rest, sum->rests[i]);
        lightest = fmin(lightest, sum->penalties[i]);
    }
    rest = fmax(rest, lightest);
    double deepest = 0;
    bool clipped = false;
    for (int32_t i = 0; i < model->order; i++) {
        const double depth =
            rest * (form->starts[i + 1] > form->starts[i] ? COUPLED_DEPTH : LONE_DEPTH);
        if (sum->penalties[i] > 2 * depth && depth > 0) {
            sum->diagonal[i] = -depth / (form->scales[i] * form->scales[i]);
            sum->penalties[i] = depth;
            clipped = true;
        }
        deepest = fmax(deepest, sum->penalties[i]);
    }
    if (clipped) {
        set_padding(sum, model, form, rest + deepest);
    }
    return clipped;
}

void sdp_add_products(const sdpa_model *model, const sdp_form *form, const double *u,
                      double *products, double *terms)
{
    for (int64_t k = 0; k < model->count; k++) {
        const sdp_place *place = &form->places[k];
        const double term = model->entries[k].value * u[place->row] * u[place->column] *
                            (place->row == place->column ? 1 : 2);
        products[model->entries[k].matrix] += term;
        if (terms) {
            terms[model->entries[k].matrix] += fabs(term);
        }
    }
}

double sdp_get_bound(const sdpa_model *model, const sdp_form *form, const double *y,
                     double eigenvalue)
{
    long double bound =
        (long double)form->trace * (form->assumed ? fmax(eigenvalue, 0) : eigenvalue);
    long double terms = fabsl(bound);
    for (int32_t k = 0; k < model->constraints; k++) {
        bound += (long double)model->sides[k] * y[k];
        terms += fabsl((long double)model->sides[k] * y[k]);
    }
    return (double)(bound + ((long double)model->constraints * LDBL_EPSILON + DBL_EPSILON) * terms);
}

double sdp_get_violation(const sdpa_model *model, const sdp_form *form, const double *products)
{
    double worst = 0;
    for (int32_t k = 0; k < model->constraints; k++) {
        const double violation = fabs(products[k + 1] - model->sides[k]) / form->sizes[k];
        worst = isnan(violation) ? INFINITY : fmax(worst, violation);
    }
    return worst;
}
