/* The shipped plugin named by SPOIL_PLUGIN, with the fault named by SPOIL_FAULT in one extension,
 * and without the extensions listed in SPOIL_DROP. Options would come too late for extension(). */
#include <mwu/json.h>
#include <mwu/mwu.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static mwu_plugin *plugin;
static const mwu_plugin_table *inner;
static mwu_problem described;

static bool commits(const char *fault)
{
    const char *chosen = getenv("SPOIL_FAULT");
    return chosen && strcmp(chosen, fault) == 0;
}

__attribute__((destructor)) static void unload(void)
{
    mwu_plugin_close(plugin);
}

static mwu_status open_file(mwu_context *context, const char *path, const mwu_options *options,
                            void **instance)
{
    (void)options;
    mwu_options *defaults = NULL;
    mwu_status status = mwu_options_create(context, inner->options, &defaults);
    if (status == MWU_OK) {
        status = inner->open(context, path, defaults, instance);
    }
    mwu_options_destroy(defaults);
    return status;
}

static void close_file(void *instance)
{
    inner->close(instance);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    const mwu_status status = inner->describe(context, instance, problem);
    described = *problem;
    return status;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    return inner->respond(context, instance, scratch, query, answer, bound);
}

static void *create_scratch(const void *instance)
{
    return inner->create_scratch ? inner->create_scratch(instance) : malloc(1);
}

static void destroy_scratch(void *scratch)
{
    (inner->create_scratch ? inner->destroy_scratch : free)(scratch);
}

static mwu_status solve(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_answer *answer, double *cost_weight,
                        double *bound)
{
    const mwu_ext_aggregate *real = inner->extension(MWU_EXT_AGGREGATE);
    if (commits("aggregate-bound")) {
        const mwu_status status =
            real->solve(context, instance, scratch, query, answer, cost_weight, bound);
        *bound += *cost_weight;
        return status;
    }
    /* Every column, or none. */
    mwu_query plain = *query;
    *cost_weight = plain.cost_weight = commits("aggregate-dear") ? 1e-9 : 1e9;
    return inner->respond(context, instance, scratch, &plain, answer, bound);
}

static mwu_status prove(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_proof *proof)
{
    const mwu_ext_tighten *real = inner->extension(MWU_EXT_TIGHTEN);
    const mwu_status status = real->prove(context, instance, scratch, query, proof);
    for (int32_t i = 0; i < described.resources; i++) {
        proof->weights[i] *= commits("tighten-sign") ? -1 : 1.2;
    }
    return status;
}

static void lend(const void *instance, mwu_columns *columns)
{
    ((const mwu_ext_columns *)inner->extension(MWU_EXT_COLUMNS))->lend(instance, columns);
    if (commits("columns-costs")) {
        static double costs[1 << 16];
        columns->costs = costs;
    }
}

static mwu_status repair(mwu_context *context, const void *instance, void *scratch, double *masses)
{
    const mwu_ext_columns *real = inner->extension(MWU_EXT_COLUMNS);
    const mwu_status status = real->repair(context, instance, scratch, masses);
    for (int32_t block = 0; block < described.blocks; block++) {
        masses[block] *= 0.999;
    }
    return status;
}

static mwu_status evaluate(mwu_context *context, const void *instance, const void *store,
                           double *cost, double *violation)
{
    const mwu_ext_dense *real = inner->extension(MWU_EXT_DENSE);
    const mwu_status status = real->evaluate(context, instance, store, cost, violation);
    *cost -= fabs(*cost);
    return status;
}

static mwu_status copy_nothing(mwu_context *context, const void *instance, void *to,
                               const void *from)
{
    (void)context, (void)instance, (void)to, (void)from;
    return MWU_OK;
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper)
{
    const mwu_ext_solution *real = inner->extension(MWU_EXT_SOLUTION);
    const mwu_status status = real->build(context, instance, certificate, solution, lower, upper);
    *lower *= 2;
    *upper *= 2;
    return status;
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    (void)context, (void)instance;
    verdict->lower = mwu_json_find(reader, "lower") ? mwu_json_read_real(reader) : -INFINITY;
    verdict->upper = mwu_json_find(reader, "upper") ? mwu_json_read_real(reader) : INFINITY;
    verdict->lower *= commits("verify-differs") ? 0.9 : 1;
    return MWU_OK;
}

static mwu_status write_instance(mwu_context *context, const mwu_options *options, uint64_t seed,
                                 FILE *stream)
{
    (void)context, (void)options, (void)seed;
    fprintf(stream, "nonsense%ld\n", commits("generate-rand") ? random() : 0);
    return MWU_OK;
}

static void lend_fewer_rows(const void *instance, mwu_rows *rows)
{
    const mwu_ext_rows *real = inner->extension(MWU_EXT_ROWS);
    real->lend(instance, rows);
    rows->count = 1;
}

static const void *spoil(const char *name, const void *real)
{
    static const mwu_ext_aggregate aggregate = {solve};
    static const mwu_ext_tighten tighten = {prove};
    static const mwu_ext_columns columns = {lend, repair};
    static const mwu_ext_rows rows = {lend_fewer_rows};
    static const mwu_ext_verify verifier = {verify};
    static const mwu_ext_width no_measure = {NULL};
    static const mwu_option unsettable[] = {{.name = "a=b"}, {0}};
    static mwu_ext_generate generator = {.write = write_instance};
    static mwu_ext_dense dense;
    static mwu_ext_solution solution;
    generator.options = commits("generate-option") ? unsettable : NULL;
    if (strcmp(name, MWU_EXT_ROWS) == 0) {
        return &rows;
    }
    if (strcmp(name, MWU_EXT_DENSE) == 0) {
        dense = *(const mwu_ext_dense *)real;
        dense.copy = commits("dense-copy") ? copy_nothing : dense.copy;
        dense.evaluate = commits("dense-cost") ? evaluate : dense.evaluate;
        return &dense;
    }
    if (strcmp(name, MWU_EXT_SOLUTION) == 0) {
        solution = *(const mwu_ext_solution *)real;
        solution.build = build;
        return &solution;
    }
    return strcmp(name, MWU_EXT_AGGREGATE) == 0 ? (const void *)&aggregate
           : strcmp(name, MWU_EXT_TIGHTEN) == 0 ? (const void *)&tighten
           : strcmp(name, MWU_EXT_COLUMNS) == 0 ? (const void *)&columns
           : strcmp(name, MWU_EXT_VERIFY) == 0  ? (const void *)&verifier
           : strcmp(name, MWU_EXT_WIDTH) == 0   ? (const void *)&no_measure
                                                : (const void *)&generator;
}

static const void *find_extension(const char *name)
{
    if (!plugin) {
        mwu_context *context = mwu_context_create();
        if (!context || mwu_plugin_load(context, getenv("SPOIL_PLUGIN"), &plugin) != MWU_OK) {
            abort();
        }
        mwu_context_destroy(context);
        inner = mwu_plugin_get_table(plugin);
    }
    const bool lax = commits("prefix") && strncmp(name, MWU_EXT_WIDTH, strlen("mwu.width")) == 0;
    const void *real = inner->extension(lax ? MWU_EXT_WIDTH : name);
    const char *dropped = getenv("SPOIL_DROP");
    if (!real || (dropped && strstr(dropped, name))) {
        return NULL;
    }
    /* A fault's name starts with that of its extension. */
    const char *fault = getenv("SPOIL_FAULT");
    const bool chosen =
        fault && *fault && strncmp(name + strlen("mwu."), fault, strcspn(fault, "-")) == 0;
    return chosen ? spoil(name, real) : real;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "spoil",
              .summary = "another plugin, with one fault",
              .open = open_file,
              .close = close_file,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = destroy_scratch,
              .extension = find_extension};
