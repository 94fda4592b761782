/* The restricted master problem: the LP over the atoms of a pool. Its vertices meet equations and
 * tight limits exactly, which a first-order method does only in the limit. */
#include "solve/run.h"
#include "solve/simplex.h"

#include <math.h>

/* A mass below this is what rounding leaves of 0. */
static const double DUST = 1e-14;

/* Atoms that have been idle for more rounds than this only slow the simplex method down. */
enum { RECENT = 15 };

typedef struct master {
    lp_lines columns, rows; /* a row for each resource, then one for each block */
    pool_entry **atoms;     /* [columns] */
    double *masses;         /* [columns] */
    int32_t *room;          /* [resources] */
} master;

static bool allocate(master *self, const pool *atoms)
{
    int64_t columns = 0;
    int64_t entries = 0;
    for (int32_t block = 0; block < atoms->blocks; block++) {
        POOL_EACH (entry, atoms, block) {
            columns++;
            entries += entry->count + 1;
        }
    }
    self->atoms = mwu_array_create(columns, sizeof(pool_entry *));
    self->masses = mwu_array_create(columns, sizeof(double));
    self->room = mwu_array_create(atoms->resources, sizeof(int32_t));
    return lines_init(&self->columns, columns, entries) &&
           lines_init(&self->rows, (int64_t)atoms->resources + atoms->blocks, 0) && self->atoms &&
           self->masses && self->room;
}

static void release(master *self)
{
    free(self->columns.entries);
    free(self->rows.entries);
    free(self->atoms);
    free(self->masses);
    free(self->room);
}

/* The atom's block has the last row. */
static void add_column(master *self, const mwu_form *form, pool_entry *entry, double cost)
{
    const mwu_atom atom = pool_expand(entry, 0, self->room);
    bool moderate = fabs(cost) <= LARGEST_ENTRY;
    self->atoms[self->columns.count] = entry;
    self->masses[self->columns.count] = entry->mass;
    lines_begin(&self->columns, 0, DBL_MAX, cost);
    for (int32_t k = 0; k < atom.count; k++) {
        const int32_t i = atom.indices ? atom.indices[k] : k;
        const double load = form->factors[i] * (atom.loads ? atom.loads[k] : atom.load);
        lines_put(&self->columns, i, load);
        moderate &= fabs(load) <= LARGEST_ENTRY;
    }
    lines_put(&self->columns, self->rows.count - 1, 1);
    self->columns.count -= !moderate;
}

static void fill(master *self, const mwu_run *run, const pool *atoms)
{
    const mwu_form *form = run->form;
    const double size = fmax(fabs(run->standing.dual), run->bound_terms) / form->blocks;
    for (int32_t i = 0; i < form->resources; i++) {
        const double limit = form->factors[i] * form->limits[i];
        lines_begin(&self->rows, form->relations[i] == MWU_EQUAL ? limit : -DBL_MAX, limit, 0);
    }
    for (int32_t block = 0; block < form->blocks; block++) {
        lines_begin(&self->rows, form->flags & MWU_OPTIONAL_BLOCKS ? -DBL_MAX : 1, 1, 0);
        POOL_EACH (entry, atoms, block) {
            if (entry->mass > 0 || entry->life > POOL_LIFE - RECENT) {
                add_column(self, form, entry, size > 0 ? entry->cost / size : entry->cost);
            }
        }
    }
}

static mwu_status offer(master *self, mwu_run *run, mwu_mix *mix)
{
    mwu_mix *vertex = run->vertex;
    mwu_status status = vertex ? mwu_mix_scale(vertex, 0, run->form->blocks, 0)
                               : mix_create(run, true, &run->vertex);
    for (int column = 0; status == MWU_OK && column < self->columns.count; column++) {
        const int32_t block =
            self->columns.indices[self->columns.starts[column + 1] - 1] - mix->atoms.resources;
        const mwu_atom atom = pool_expand(self->atoms[column], block, self->room);
        status =
            mwu_mix_add(run->vertex, &atom, self->masses[column] > DUST ? self->masses[column] : 0);
    }
    return status == MWU_OK ? mwu_run_offer(run, run->vertex, 1, NULL) : status;
}

mwu_status mwu_run_offer_vertex(mwu_run *run, mwu_mix *mix)
{
    mwu_support *support = NULL;
    const void *found = NULL;
    if (run->lacks_simplex || mix->atoms.blocks == 0 || run->form->goal != MWU_MIN_COST) {
        return MWU_OK;
    }
    if (mwu_support_load(run->context, SIMPLEX_MODULE, SIMPLEX_SYMBOL, &support, &found) !=
        MWU_OK) {
        mwu_log(run->context, MWU_LOG_WARNING, "going on without an LP over the pool: %s",
                run->context->message);
        run->lacks_simplex = true;
        return MWU_OK;
    }
    const simplex_table *simplex = found;
    master self = {0};
    mwu_status status = allocate(&self, &mix->atoms) ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
    if (status == MWU_OK) {
        fill(&self, run, &mix->atoms);
        const bool solved = simplex->solve(run->context, &self.columns, &self.rows, self.masses);
        mwu_log(run->context, MWU_LOG_DEBUG, "the LP over %d pooled atoms has %s solution",
                self.columns.count, solved ? "a" : "no");
        status = solved ? offer(&self, run, mix) : MWU_OK;
    }
    release(&self);
    mwu_support_close(support);
    return status;
}
