/* The plugin as a user meets it: a solve, its solution file, and generated instances. */
#include "program/check/trial.h"

#include <mwu/json.h>

#include <errno.h>
#include <sys/mman.h>

enum { PATH_SIZE = 32 };

/* A file in memory, which a crash cannot leave behind. */
typedef struct draft {
    FILE *stream;
    char path[PATH_SIZE];
} draft;

static draft create_draft(trial *self)
{
    const int descriptor = memfd_create("mwu-check", 0);
    draft file = {.stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+")};
    if (!file.stream) {
        trial_abandon(self, MWU_FAIL(self->context, MWU_FAILED, "cannot make a scratch file: %s",
                                     strerror(errno)));
    }
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", descriptor);
    return file;
}

typedef struct solving {
    trial *owner;
    mwu_result *result;
    double lower, upper; /* the engine's own, before the plugin has built a solution */
} solving;

static void follow(void *user, const mwu_result *progress)
{
    solving *run = user;
    run->lower = progress->lower;
    run->upper = progress->upper;
    trial_enter(run->owner, "a solve by %s, after round %lld", progress->method,
                (long long)progress->rounds);
}

static mwu_status solve_by(trial *self, const char *name, solving *run)
{
    char seed[PATH_SIZE];
    snprintf(seed, sizeof seed, "%llu", (unsigned long long)self->plan->seed);
    /* Any interval will do, but a narrow one shows more. */
    const char *const settings[][2] = {{"eps", "1e-3"},
                                       {"max_rounds", "300"},
                                       {"time_limit", self->plan->thorough ? "10" : "0.5"},
                                       {"seed", seed}};
    mwu_method *method = NULL;
    mwu_solver *solver = NULL;
    trial_enter(self, "a solve by %s", name);
    trial_require(self, mwu_method_load(self->context, name, &method));
    trial_require(self, mwu_solver_create(self->context, method, &solver));
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
        trial_require(self, mwu_options_set(self->context, mwu_solver_get_options(solver),
                                            settings[k][0], settings[k][1]));
    }
    mwu_solver_on_progress(solver, follow, run);
    const mwu_status status = mwu_solver_run(self->context, solver, self->instance, &run->result);
    mwu_solver_destroy(solver);
    return status;
}

/* The result is NULL if no method suits the form. */
static solving solve_briefly(trial *self)
{
    const char *const methods[] = {"auto", "hedge", "cutting-plane"};
    solving run = {.owner = self, .lower = -INFINITY, .upper = INFINITY};
    if (!self->instance) {
        trial_prepare(self);
    }
    for (size_t k = 0; k < sizeof methods / sizeof *methods && !run.result; k++) {
        const mwu_status status = solve_by(self, methods[k], &run);
        trial_require(self, status == MWU_UNSUITED ? MWU_OK : status);
    }
    return run;
}

static solving solve_or_skip(trial *self)
{
    const solving run = solve_briefly(self);
    if (!run.result) {
        trial_skip(self, "no method suits this form");
    }
    if (!isfinite(run.result->lower) && !isfinite(run.result->upper)) {
        trial_skip(self, "a short solve gave no bound: %s", run.result->reason);
    }
    return run;
}

static void destroy_result(trial *self, mwu_result *result)
{
    trial_enter(self, "destroy() of a solution");
    mwu_result_destroy(result);
}

bool trial_is_feasible(trial *self)
{
    const solving run = solve_briefly(self);
    const bool feasible =
        run.result && isfinite(run.result->objective) && !(run.result->violation > ROUNDING);
    destroy_result(self, run.result);
    return feasible;
}

typedef struct challenge {
    trial *owner;
    const question *asked;
} challenge;

static mwu_status challenge_answer(void *user, const mwu_atom *atom, double mass)
{
    (void)mass;
    const challenge *round = user;
    const question *asked = round->asked;
    const double value = mwu_atom_value(atom, &asked->query);
    const double size = atom_measure_terms(atom, &asked->query) + asked->sizes[atom->block];
    if (asked->values[atom->block] > value + question_allow(asked, size) + asked->doubt) {
        trial_fail(round->owner, "the atom of least value in each block, or a bound that admits it",
                   "the oracle is not optimal where atoms nearly tie, and its bound is too high",
                   "under %s block %d got the value %.12g; an atom of the solution has %.12g",
                   asked->name, atom->block, asked->values[atom->block], value);
    }
    return MWU_OK;
}

/* Near the optimum many atoms almost tie, which random weights never bring about. */
void test_solve(trial *self)
{
    question asked = question_create(self);
    const solving run = solve_or_skip(self);
    const mwu_certificate *certificate = mwu_result_get_certificate(run.result);
    if (certificate->weights) {
        question_adopt(self, &asked, "a solve's last weights", certificate->weights, 1);
        question_ask(self, self->probe, &asked);
        if (question_overstates(&asked, certificate->bound, asked.value, asked.size)) {
            trial_fail(self, "a solve's bound to hold when its weights are asked about again",
                       "respond() or an extension gives a bound that is too high",
                       "the bound %.12g, but atoms of value %.12g", certificate->bound,
                       asked.value);
        }
        if (certificate->mix) {
            trial_require(self, mwu_mix_visit(certificate->mix, challenge_answer,
                                              &(challenge){self, &asked}));
        }
    }
    destroy_result(self, run.result);
}

/* That its atoms are real is for the tests of the solve and of its file. */
void test_repair(trial *self)
{
    const solving run = solve_or_skip(self);
    if (!self->form->has_repair) {
        trial_skip(self, "it is called only under MWU_MIN_COST, without columns or a store");
    }
    for (int32_t k = 0; k < run.result->figure_count; k++) {
        if (strcmp(run.result->figures[k].name, "failed_repairs") == 0) {
            trial_fail(self, "a solution from repair() that meets every limit, or nothing",
                       "repair() emits only the atoms that it changes, or stops early",
                       "%g that broke a limit", run.result->figures[k].value);
        }
    }
    destroy_result(self, run.result);
}

static draft save(trial *self, const mwu_result *result)
{
    const draft file = create_draft(self);
    trial_enter(self, "write() of a solution");
    trial_require(self, mwu_result_save(self->context, result, file.path));
    return file;
}

static bool is_above(double one, double other, double magnitude)
{
    return one > other + ROUNDING * (fabs(one) + fabs(other) + magnitude);
}

void test_solution(trial *self)
{
    const solving run = solve_or_skip(self);
    const mwu_result *result = run.result;
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    const double magnitude = problem->magnitude + fabs(problem->offset);
    if (is_above(result->lower, run.upper, magnitude) ||
        is_above(run.lower, result->upper, magnitude)) {
        trial_fail(self, "bounds from build() that share a point with the engine's",
                   "build() and describe() disagree on the objective's sign, scale or offset",
                   "[%.12g, %.12g], but the engine has [%.12g, %.12g]", result->lower,
                   result->upper, run.lower, run.upper);
    }
    const draft file = save(self, result);
    mwu_json_reader *reader = NULL;
    if (mwu_json_open_reader(self->context, file.path, &reader) != MWU_OK) {
        trial_fail(self, "a solution file that reads back",
                   "write() uses a name twice, or one of the result's own fields", "%s",
                   mwu_context_message(self->context));
    }
    mwu_json_close_reader(reader);
    fclose(file.stream);
    destroy_result(self, run.result);
}

/* On an instance that is only open, as `mwu verify` has it. Closes the file. */
static mwu_status verify_draft(trial *self, const draft *file, const char *what)
{
    double lower = 0;
    double upper = 0;
    mwu_instance *instance = trial_open(self);
    trial_enter(self, "verifying %s, without a solve", what);
    fflush(file->stream);
    const mwu_status status =
        mwu_instance_verify(self->context, instance, file->path, &lower, &upper);
    mwu_instance_close(instance);
    fclose(file->stream);
    return status;
}

void test_verify(trial *self)
{
    const solving run = solve_or_skip(self);
    const mwu_certificate *certificate = mwu_result_get_certificate(run.result);
    const bool own = mwu_plugin_get_extension(self->plugin, MWU_EXT_VERIFY);
    if (!own && self->form->has_dense && !certificate->weights) {
        trial_skip(self, "a short solve gave no weights, and a store needs " MWU_EXT_VERIFY);
    }
    const draft honest = save(self, run.result);
    if (verify_draft(self, &honest, "a solution file") != MWU_OK) {
        trial_fail(self, "the file of a solve to be valid",
                   own ? "verify() disagrees with write() or with describe(), or relies on "
                         "describe(), which is not called first"
                       : "the oracle contradicts its earlier answers, or build() changes the "
                         "bounds, which takes a verify() of the plugin's own",
                   "%s", mwu_context_message(self->context));
    }
    const double bound = isfinite(run.result->upper) ? run.result->upper : run.result->lower;
    const double wrong = bound + 1 + fabs(bound);
    const draft bare = create_draft(self);
    fprintf(bare.stream, "{\"lower\": %.17g, \"upper\": %.17g, \"objective\": %.17g}\n", wrong,
            wrong, wrong);
    if (verify_draft(self, &bare, "a file without a solution") == MWU_OK) {
        trial_fail(self, "a file that only claims bounds to be refused",
                   "verify() reads \"lower\" and \"upper\" instead of recomputing them",
                   "a file with no solution passed as proof of the value %.12g", wrong);
    }
    destroy_result(self, run.result);
}

/* Writes a new file, and gives the fingerprint of its bytes. */
static uint64_t generate(trial *self, const mwu_options *options, uint64_t seed, draft *file)
{
    const mwu_ext_generate *generator = self->extension;
    *file = create_draft(self);
    trial_enter(self, "write() of an instance");
    const mwu_status status = generator->write(self->context, options, seed, file->stream);
    if (status == MWU_BAD_INPUT) {
        trial_skip(self, "it needs options: %s", mwu_context_message(self->context));
    }
    trial_require(self, status);
    fseek(file->stream, 0, SEEK_SET);
    uint64_t print = 0;
    char bytes[BUFSIZ];
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, file->stream)) > 0;) {
        print = fingerprint_add(print, bytes, count);
    }
    return print;
}

void test_generate(trial *self)
{
    const mwu_ext_generate *generator = self->extension;
    const uint64_t seed = self->plan->seed;
    mwu_options *options = NULL;
    draft files[2];
    trial_require(self, mwu_options_create(self->context, generator->options, &options));
    if (generate(self, options, seed, &files[0]) != generate(self, options, seed, &files[1])) {
        trial_fail(self, "the same bytes from the same seed",
                   "write() uses rand(), the clock or a static variable; use mwu/random.h",
                   "two files that differ");
    }
    trial_enter(self, "open() and describe() of a generated instance");
    mwu_status status =
        mwu_instance_open(self->context, self->plugin, files[0].path, NULL, &self->instance);
    if (status == MWU_OK) {
        status = mwu_probe_create(self->context, self->instance, &self->probe);
    }
    if (status != MWU_OK && status != MWU_INFEASIBLE && status != MWU_UNBOUNDED) {
        trial_fail(self, "a generated instance that opens with the default options",
                   "write() and open() disagree on the format", "%s",
                   mwu_context_message(self->context));
    }
    fclose(files[0].stream);
    fclose(files[1].stream);
    mwu_options_destroy(options);
}
