/* The solution file of a plugin that has no terms of its own: atoms, masses and weights. */
#ifndef MWU_CERTIFICATE_GENERIC_H
#define MWU_CERTIFICATE_GENERIC_H

#include "core/objects.h"

#include <mwu/json.h>
#include <mwu/probe.h>

/* The members' names. Beside a plugin's own members they have a prefix, so that none can clash. So
 * do those of a `nearest` point beside a verify(), which would take it for a solution. */
typedef struct generic_keys {
    const char *atoms, *loads, *cost, *weights, *bound;
} generic_keys;

const generic_keys *generic_get_keys(const mwu_plugin *plugin, bool nearest);

mwu_status generic_write(mwu_context *context, mwu_json_writer *writer, const full_result *full);

/* Fails the reader unless its file is a solution for this plugin, and assumes its size. */
void solution_identify(mwu_json_reader *reader, mwu_instance *instance);

/* What a file comes to, in the user's units; infinite for a side that it has nothing for. */
typedef struct verdict {
    mwu_verdict proved;
    /* What its claims are held against. These differ from the bounds only where the contract gives
     * no way either to prove a number or to refute it. */
    double stated_lower, stated_upper;
} verdict;

/* Notes in the log what it could not check. */
mwu_status generic_verify(mwu_context *context, mwu_instance *instance, mwu_json_reader *reader,
                          verdict *found);

/* For a file that claims infeasibility, or with `unbounded` that: MWU_INFEASIBLE or MWU_UNBOUNDED,
 * with the reason, if that is so, and MWU_FAILED if nothing proves it. */
mwu_status generic_refute(mwu_context *context, mwu_instance *instance, mwu_json_reader *reader,
                          bool unbounded);

/* ---- Between generic_verify.c and generic_atoms.c */

/* A value that methods minimise, and the size of the terms that it is a sum of. */
typedef struct amount {
    double value, terms;
} amount;

typedef struct audit {
    mwu_context *context;
    mwu_json_reader *reader;
    const generic_keys *keys;
    const mwu_form *form;
    mwu_probe *probe;
    mwu_query query;  /* for the file's weights, which are 0 if it has none */
    double *floors;   /* [blocks]: what the oracle proves of each block's least value under those */
    double noise;     /* what cancellation may do to such a value */
    bool near;        /* the atoms are not claimed to meet the limits */
    double violation; /* the largest, relative, once the atoms are read */
} audit;

/* Fills in the hints of a query, and puts it to the oracle. */
mwu_status audit_ask(audit *self, mwu_query *query, const mwu_reply **reply);

/* What cancellation may do to a value, if the weights on the limits sum to `weighted_limits`. */
double audit_measure_noise(double weighted_limits);

/* Reads and checks the atoms, at which the reader stands. A failure may be left in the reader. */
mwu_status audit_atoms(audit *self, amount *primal);

#endif
