/* Raw questions, and the solution file of a plugin that neither writes nor verifies one. */
#include "support/files.h"
#include "support/planted.h"

#include <mwu/probe.h>

#include <jansson.h>
#include <math.h>

enum { RESOURCES = 8, BLOCKS = 6 };

typedef struct sample {
    mwu_context *context;
    mwu_plugin *plugin;
    mwu_instance *instance;
    double optimum;
    json_t *file;
} sample;

static sample solve_sample(planted_kind kind)
{
    sample self = {.context = mwu_context_create()};
    mwu_solver *solver = NULL;
    mwu_result *result = NULL;
    assert_int_equal(mwu_plugin_register(self.context, &planted_plugin, &self.plugin), MWU_OK);
    self.instance = planted_open(self.context, self.plugin,
                                 (planted_recipe){kind, RESOURCES, BLOCKS, 3, 2.5}, &self.optimum);
    assert_int_equal(mwu_solver_create(self.context, NULL, &solver), MWU_OK);
    assert_int_equal(mwu_solver_run(self.context, solver, self.instance, &result), MWU_OK);
    assert_int_equal(result->outcome, MWU_OUTCOME_SOLVED);
    assert_int_equal(mwu_result_save(self.context, result, scratch_path("good.json")), MWU_OK);
    self.file = json_load_file(scratch_path("good.json"), 0, NULL);
    assert_non_null(self.file);
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    return self;
}

static void clear_sample(sample *self)
{
    json_decref(self->file);
    mwu_instance_close(self->instance);
    mwu_plugin_close(self->plugin);
    mwu_context_destroy(self->context);
}

/* Whatever is accepted must hold the planted optimum. */
static mwu_status verify(const sample *self)
{
    static const char *path;
    path = path ? path : scratch_path("changed.json");
    double lower = 0;
    double upper = 0;
    assert_int_equal(json_dump_file(self->file, path, 0), 0);
    const mwu_status status =
        mwu_instance_verify(self->context, self->instance, path, &lower, &upper);
    const double rounding = 1e-8 * fabs(self->optimum);
    assert_true(status != MWU_OK ||
                (lower <= self->optimum + rounding && self->optimum - rounding <= upper));
    return status;
}

/* `key` names a member, or is NULL for the element `at`. Takes the value over. */
static void put(json_t *holder, const char *key, size_t at, json_t *value)
{
    assert_int_equal(
        key ? json_object_set_new(holder, key, value) : json_array_set_new(holder, at, value), 0);
}

static void tamper(const sample *self, json_t *holder, const char *key, size_t at)
{
    json_t *kept = json_incref(key ? json_object_get(holder, key) : json_array_get(holder, at));
    assert_true(json_is_number(kept));
    for (int way = -1; way <= 1; way += 2) {
        put(holder, key, at, json_real(json_number_value(kept) + way * 0.01));
        if (verify(self) != MWU_FAILED) {
            fail_msg("a change to %s %zu was not refused", key ? key : "element", at);
        }
    }
    put(holder, key, at, kept);
}

static void tamper_each(const sample *self, json_t *array)
{
    assert_true(json_array_size(array) > 0);
    for (size_t at = 0; at < json_array_size(array); at++) {
        tamper(self, array, NULL, at);
    }
}

static void every_number_counts(void **state)
{
    (void)state;
    const char *const keys[] = {"lower", "upper", "objective", "total_cost", "oracle_bound"};
    for (planted_kind kind = 0; kind < PLANTED_KINDS; kind++) {
        sample self = solve_sample(kind);
        assert_int_equal(verify(&self), MWU_OK);
        for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
            tamper(&self, self.file, keys[k], 0);
        }
        tamper_each(&self, json_object_get(self.file, "weights"));
        tamper_each(&self, json_object_get(self.file, "total_loads"));
        const json_t *atoms = json_object_get(self.file, "atoms");
        for (size_t at = 0; at < json_array_size(atoms); at++) {
            json_t *atom = json_array_get(atoms, at);
            tamper(&self, atom, "mass", at);
            /* A change of 0.01 times this mass must exceed the tolerance of the total cost. */
            if (json_number_value(json_object_get(atom, "mass")) >
                1e-5 + 1e-6 * fabs(self.optimum)) {
                tamper(&self, atom, "cost", at);
                tamper_each(&self, json_object_get(atom, "loads"));
            }
        }
        assert_int_equal(verify(&self), MWU_OK);
        clear_sample(&self);
    }
}

/* Leaves only the atoms and the weights, so that a forgery need agree with nothing else. */
static void strip(sample *self)
{
    json_t *bare = json_pack("{sOsO}", "atoms", json_object_get(self->file, "atoms"), "weights",
                             json_object_get(self->file, "weights"));
    json_decref(self->file);
    self->file = bare;
    assert_int_equal(verify(self), MWU_OK);
}

static void forgeries_are_refused(void **state)
{
    (void)state;
    static const struct {
        planted_kind kind;
        mwu_status status;
        const char *key, *value, *reason;
    } cases[] = {
        {PLANTED_MIN_MAX, MWU_FAILED, "loads", "[0, 0, 0]", "is none of the plugin's"},
        {PLANTED_MAX_MIN, MWU_FAILED, "loads", "[9, 9, 9]", "is none of the plugin's"},
        {PLANTED_CHEAPEST, MWU_FAILED, "cost", "0", "is none of the plugin's"},
        {PLANTED_CHEAPEST, MWU_FAILED, "loads", "[9e9, 9e9, 9e9]", "breaks its limit"},
        {PLANTED_MIN_MAX, MWU_FAILED, "mass", "0", "must sum to 1"},
        {PLANTED_PACKING, MWU_FAILED, "mass", "1.5", "must sum to at most 1"},
        {PLANTED_PACKING, MWU_FAILED, "mass", "-1", "has the mass -1"},
        {PLANTED_MIN_MAX, MWU_FAILED, "loads", "[1, -1, 1]", "negatively"},
        {PLANTED_MIN_MAX, MWU_FAILED, "resources", "[1, 2, 1]", "twice"},
        {PLANTED_MIN_MAX, MWU_FAILED, "resources", "[1, 2, 8]", "no resource 8"},
        {PLANTED_MIN_MAX, MWU_FAILED, "resources", "[0,0,0,0,0,0,0,0,0]", "more than the 8"},
        {PLANTED_MIN_MAX, MWU_FAILED, "block", "6", "no block 6"},
        {PLANTED_MIN_MAX, MWU_BAD_INPUT, "loads", "[1]", "a load for each"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        sample self = solve_sample(cases[k].kind);
        strip(&self);
        json_object_set_new(json_array_get(json_object_get(self.file, "atoms"), 0), cases[k].key,
                            json_loads(cases[k].value, JSON_DECODE_ANY, NULL));
        assert_int_equal(verify(&self), cases[k].status);
        assert_contains(mwu_context_message(self.context), cases[k].reason);
        clear_sample(&self);
    }
}

/* With no weights to show it up, only the weights that favour the atom can. */
static void a_forged_atom_is_challenged(void **state)
{
    (void)state;
    sample self = solve_sample(PLANTED_MIN_MAX);
    strip(&self);
    json_object_del(self.file, "weights");
    assert_int_equal(verify(&self), MWU_OK);
    json_object_set_new(json_array_get(json_object_get(self.file, "atoms"), 0), "loads",
                        json_pack("[fff]", 1e-3, 1e-3, 1e-3));
    assert_int_equal(verify(&self), MWU_FAILED);
    assert_contains(mwu_context_message(self.context), "is none of the plugin's");
    clear_sample(&self);
}

static void a_probe_answers_sound_queries_only(void **state)
{
    (void)state;
    sample self = solve_sample(PLANTED_MIN_MAX);
    mwu_probe *probe = NULL;
    const mwu_reply *reply = NULL;
    double weights[RESOURCES] = {1, 2, 3, 4, 5, 6, 7, 8};
    mwu_query query = {.weights = weights, .first = 2, .last = 3};
    assert_int_equal(mwu_probe_create(self.context, self.instance, &probe), MWU_OK);
    assert_int_equal(mwu_probe_respond(self.context, probe, &query, &reply), MWU_OK);
    assert_int_equal(reply->count, 1);
    assert_int_equal(reply->atoms->block, 2);
    assert_true(reply->bound == mwu_atom_value(reply->atoms, &query));

    assert_int_equal(mwu_probe_aggregate(self.context, probe, &query, &reply), MWU_UNSUITED);
    const mwu_query unsound[] = {{.weights = weights, .last = BLOCKS + 1},
                                 {.weights = weights, .last = 1, .cost_weight = 1},
                                 {.weights = (const double[RESOURCES]){-1}, .last = 1}};
    for (size_t k = 0; k < sizeof unsound / sizeof *unsound; k++) {
        assert_int_equal(mwu_probe_respond(self.context, probe, &unsound[k], &reply),
                         MWU_BAD_INPUT);
    }
    mwu_probe_destroy(probe);
    clear_sample(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_number_counts),
                                       cmocka_unit_test(forgeries_are_refused),
                                       cmocka_unit_test(a_forged_atom_is_challenged),
                                       cmocka_unit_test(a_probe_answers_sound_queries_only)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
