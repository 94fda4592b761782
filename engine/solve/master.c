#include "solve/master.h"

#include "solve/simplex.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Clp asserts that its data are moderate. An atom with a larger entry could have no mass to speak
 * of, and gets none. */
static const double LARGEST_ENTRY = 1e14;

/* A mass below this is what rounding leaves of 0. */
static const double DUST = 1e-14;

/* Atoms that have been idle for more rounds than this only slow the simplex method down. */
enum { RECENT = 15 };

typedef struct master {
    simplex_program lp; /* a row for each resource, then one for each block */
    pool_entry **atoms; /* [columns] */
    double *masses;     /* [columns] */
    int32_t *room;      /* [resources] */
} master;

static bool allocate(master *self, const pool *atoms)
{
    simplex_program *lp = &self->lp;
    int64_t columns = 0;
    int64_t entries = 0;
    for (int32_t block = 0; block < atoms->blocks; block++) {
        POOL_EACH (entry, atoms, block) {
            columns++;
            entries += entry->count + 1;
        }
    }
    const int64_t rows = (int64_t)atoms->resources + atoms->blocks;
    if (entries + rows >= INT_MAX) {
        return false;
    }
    lp->starts = mwu_array_create(columns + 1, sizeof(int));
    lp->indices = mwu_array_create(entries, sizeof(int));
    lp->entries = mwu_array_create(entries, sizeof(double));
    lp->costs = mwu_array_create(columns, sizeof(double));
    lp->most = mwu_array_create(columns, sizeof(double));
    lp->lower = mwu_array_create(rows, sizeof(double));
    lp->upper = mwu_array_create(rows, sizeof(double));
    self->atoms = mwu_array_create(columns, sizeof(pool_entry *));
    self->masses = mwu_array_create(columns, sizeof(double));
    self->room = mwu_array_create(atoms->resources, sizeof(int32_t));
    return lp->starts && lp->indices && lp->entries && lp->costs && lp->most && lp->lower &&
           lp->upper && self->atoms && self->masses && self->room;
}

static void release(master *self)
{
    free(self->lp.starts);
    free(self->lp.indices);
    free(self->lp.entries);
    free(self->lp.costs);
    free(self->lp.most);
    free(self->lp.lower);
    free(self->lp.upper);
    free(self->atoms);
    free(self->masses);
    free(self->room);
}

/* The atom's block has the next row. */
static void add_column(master *self, const mwu_form *form, pool_entry *entry, double cost)
{
    simplex_program *lp = &self->lp;
    const mwu_atom atom = pool_expand(entry, 0, self->room);
    int at = lp->starts[lp->columns];
    bool moderate = fabs(cost) <= LARGEST_ENTRY;
    for (int32_t k = 0; k < atom.count; k++) {
        const int32_t i = atom.indices ? atom.indices[k] : k;
        lp->indices[at] = i;
        lp->entries[at] = form->factors[i] * (atom.loads ? atom.loads[k] : atom.load);
        moderate &= fabs(lp->entries[at]) <= LARGEST_ENTRY;
        at += lp->entries[at] != 0;
    }
    at = moderate ? at : lp->starts[lp->columns];
    lp->indices[at] = lp->rows;
    lp->entries[at] = 1;
    lp->costs[lp->columns] = moderate ? cost : 0;
    lp->most[lp->columns] = moderate ? DBL_MAX : 0;
    self->atoms[lp->columns] = entry;
    self->masses[lp->columns] = moderate ? entry->mass : 0;
    lp->starts[++lp->columns] = at + 1;
}

static void fill(master *self, const mwu_run *run, const pool *atoms)
{
    const mwu_form *form = run->form;
    simplex_program *lp = &self->lp;
    const double size = fmax(fabs(run->standing.dual), run->bound_terms) / form->blocks;
    for (int32_t i = 0; i < form->resources; i++, lp->rows++) {
        lp->upper[i] = form->factors[i] * form->limits[i];
        lp->lower[i] = form->relations[i] == MWU_EQUAL ? lp->upper[i] : -DBL_MAX;
    }
    for (int32_t block = 0; block < form->blocks; block++, lp->rows++) {
        POOL_EACH (entry, atoms, block) {
            if (entry->mass > 0 || entry->life > POOL_LIFE - RECENT) {
                add_column(self, form, entry, size > 0 ? entry->cost / size : entry->cost);
            }
        }
        lp->lower[lp->rows] = form->flags & MWU_OPTIONAL_BLOCKS ? -DBL_MAX : 1;
        lp->upper[lp->rows] = 1;
    }
}

static mwu_status offer(master *self, mwu_run *run, mwu_mix *mix)
{
    mwu_mix *vertex = run->vertex;
    mwu_status status = vertex ? mwu_mix_scale(vertex, 0, run->form->blocks, 0)
                               : mix_create(run, true, &run->vertex);
    for (int column = 0; status == MWU_OK && column < self->lp.columns; column++) {
        const int32_t block =
            self->lp.indices[self->lp.starts[column + 1] - 1] - mix->atoms.resources;
        const mwu_atom atom = pool_expand(self->atoms[column], block, self->room);
        status =
            mwu_mix_add(run->vertex, &atom, self->masses[column] > DUST ? self->masses[column] : 0);
    }
    return status == MWU_OK ? mwu_run_offer(run, run->vertex, 1, NULL) : status;
}

mwu_status master_offer(mwu_run *run, mwu_mix *mix)
{
    mwu_support *support = NULL;
    const void *found = NULL;
    if (run->lacks_simplex) {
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
        const bool solved = simplex->solve(run->context, &self.lp, self.masses);
        mwu_log(run->context, MWU_LOG_DEBUG, "the LP over %d pooled atoms has %s solution",
                self.lp.columns, solved ? "a" : "no");
        status = solved ? offer(&self, run, mix) : MWU_OK;
    }
    release(&self);
    mwu_support_close(support);
    return status;
}
