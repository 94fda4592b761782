/* The constraints with their multipliers, and X wherever some F_k has an entry. */
#include "common/tables.h"
#include "sdp.h"

typedef struct listing {
    const sdpa_model *model;
    int64_t *offsets; /* [blocks], into a vector */
    double *vector;   /* [order] */
    double *entries;  /* of X, beside the model's */
    double *values;   /* [constraints + 1]: each F_k . X */
} listing;

static void add_vector(const listing *self)
{
    for (int64_t k = 0; k < self->model->count; k++) {
        const sdpa_entry *entry = &self->model->entries[k];
        const double *part = self->vector + self->offsets[entry->block];
        self->entries[k] += part[entry->row] * part[entry->column];
    }
}

static void list_both(const listing *self, const double *y, mwu_tables *tables)
{
    const sdpa_model *model = self->model;
    for (int64_t k = 0; k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        self->values[entry->matrix] +=
            (entry->row == entry->column ? 1 : 2) * entry->value * self->entries[k];
    }
    bool wanted = tables->begin(tables, "constraints", "constraints by multiplier",
                                "constraint,value,right_side,y");
    for (int32_t k = 0; wanted && k < model->constraints; k++) {
        ADD_ROW(tables, fabs(y[k]), NUMBER(k + 1), NUMBER(self->values[k + 1]),
                NUMBER(model->sides[k]), NUMBER(y[k]));
    }
    wanted = tables->begin(tables, "entries", NULL, "matrix,block,row,column,coefficient,x");
    for (int64_t k = 0; wanted && k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        ADD_ROW(tables, 0, NUMBER(entry->matrix), NUMBER(entry->block + 1), NUMBER(entry->row + 1),
                NUMBER(entry->column + 1),
                NUMBER((entry->row == entry->column ? 1 : 2) * entry->value),
                NUMBER(self->entries[k]));
    }
}

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const sdpa_model *model = &((const sdp_instance *)instance)->model;
    const sdp_answer found = built ? *(const sdp_answer *)built : (sdp_answer){0};
    const listing self = {model, mwu_array_create(model->blocks, sizeof(int64_t)),
                          mwu_array_create(model->order, sizeof(double)),
                          mwu_array_create(model->count, sizeof(double)),
                          mwu_array_create(model->constraints + 1LL, sizeof(double))};
    double *y = tables_fetch(found.y, reader, "y", model->constraints);
    const bool fits = self.offsets && self.vector && self.entries && self.values && y;
    for (int32_t block = 1; fits && block < model->blocks; block++) {
        self.offsets[block] = self.offsets[block - 1] + abs(model->sizes[block - 1]);
    }
    for (int64_t term = 0; fits && found.store && term < found.store->count; term++) {
        sdp_store_get_vector(found.store, term, self.vector);
        add_vector(&self);
    }
    if (fits && reader && mwu_json_find(reader, "vectors")) {
        for (mwu_json_enter_array(reader); mwu_json_next_element(reader);) {
            mwu_json_read_reals(reader, self.vector, model->order);
            add_vector(&self);
        }
    }
    if (fits && !(reader && mwu_json_status(reader) != MWU_OK)) {
        list_both(&self, y, tables);
    }
    free(self.offsets);
    free(self.vector);
    free(self.entries);
    free(self.values);
    free(y);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

const mwu_ext_tables sdp_tables = {list};
