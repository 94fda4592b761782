/* A question is cut into tasks, each a run of groups with a seed of its own. They go, longest
 * first, to the rank with the least work so far, by the times that they took last (Graham, 1969).
 * The answers are joined in the tasks' order, so no number depends on who gave them. */
#include "solve/crew.h"

#include "core/packed.h"

#include <mwu/random.h>
#include <mwu/team.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TASKS_PER_THREAD = 16 };

typedef struct task {
    int32_t first, last; /* blocks */
    int32_t first_group, last_group;
    int32_t rank, position;
    double estimate; /* in seconds */
} task;

/* The tasks follow, then the weights, and any cutoffs of the query's blocks. */
typedef struct order {
    int64_t bytes; /* for all that, with a cutoff for every block; 0 dismisses the team */
    mwu_query query;
    double size, seconds_left;
    int32_t tasks, threads, resources, blocks;
    bool has_cutoffs, discard;
} order;

/* The atoms follow, or the message. */
typedef struct receipt {
    int64_t status, bytes;
    double bound, seconds;
} receipt;

typedef struct hand {
    mwu_context context;
    mwu_answer answer;
    void *scratch;
} hand;

typedef struct crew {
    mwu_team *team;
    mwu_instance *instance;
    int32_t threads;
    hand *hands;    /* [threads] */
    double size;    /* assumed by the instance when their scratch was made */
    packed request; /* what follows the order */
    packed *parts;  /* [the most tasks] */
    packed parcel;  /* one rank's parts, end to end, so that they go in one message */
    double *times;  /* [groups], on rank 0 */
    int64_t time_room;
} crew;

static void *require(const crew *self, void *memory)
{
    if (!memory) {
        self->team->abort(self->team, "out of memory");
        abort();
    }
    return memory;
}

static int32_t count_most_tasks(const crew *self)
{
    return TASKS_PER_THREAD * self->threads * self->team->size;
}

static void drop_scratch(const crew *self)
{
    for (int32_t k = 0; self->hands && k < self->threads; k++) {
        if (self->hands[k].scratch) {
            self->instance->plugin->table->destroy_scratch(self->hands[k].scratch);
        }
        self->hands[k].scratch = NULL;
    }
}

static void prepare(crew *self, int32_t threads)
{
    if (!self->hands) {
        self->threads = threads;
        self->hands = require(self, mwu_array_create(threads, sizeof *self->hands));
        self->parts = require(self, mwu_array_create(count_most_tasks(self), sizeof *self->parts));
    }
}

static void clear(crew *self)
{
    drop_scratch(self);
    for (int32_t k = 0; self->parts && k < count_most_tasks(self); k++) {
        free(self->parts[k].bytes);
    }
    for (int32_t k = 0; self->hands && k < self->threads; k++) {
        answer_clear(&self->hands[k].answer);
    }
    free(self->hands);
    free(self->parts);
    free(self->request.bytes);
    free(self->parcel.bytes);
    free(self->times);
}

/* Rank 0 sends what follows the order, and the others receive it. */
static void pass_request(const crew *self, const order *given)
{
    const int64_t real = sizeof(double);
    const int64_t size = given->tasks * (int64_t)sizeof(task) + given->resources * real;
    char *bytes = require(self, self->request.failed ? NULL : self->request.bytes);
    self->team->broadcast(self->team, bytes, size);
    if (given->has_cutoffs) {
        self->team->broadcast(self->team, bytes + size + given->query.first * real,
                              (given->query.last - given->query.first) * real);
    }
}

static void do_task(const crew *self, hand *own, mwu_query query, bool discard, mwu_status status,
                    packed *part)
{
    const mwu_instance *instance = self->instance;
    const mwu_plugin_table *table = instance->plugin->table;
    mwu_context *context = &own->context;
    receipt made = {.bound = NAN};
    if (status == MWU_OK && !own->scratch && table->create_scratch) {
        own->scratch = require(self, table->create_scratch(instance->data));
    }
    const double start = clock_seconds();
    if (status == MWU_OK && mwu_context_stopped(context)) {
        status = MWU_FAIL(context, MWU_STOPPED, "stopped");
    }
    answer_begin(&own->answer, instance, query.first, query.last);
    own->answer.discard = discard;
    if (status == MWU_OK) {
        context->message[0] = '\0';
        status = table->respond(context, instance->data, own->scratch, &query, &own->answer,
                                &made.bound);
        status =
            answer_judge(context, instance->plugin, "respond", status, &own->answer, made.bound);
    }
    part->size = 0;
    packed_add(part, NULL, sizeof made);
    for (int64_t k = 0; status == MWU_OK && k < own->answer.count + own->answer.extra_count; k++) {
        const bool extra = k >= own->answer.count;
        packed_add_atom(part,
                        extra ? &own->answer.extras[k - own->answer.count] : &own->answer.atoms[k],
                        extra);
    }
    packed_add(part, context->message,
               status == MWU_OK ? 0 : (int64_t)strlen(context->message) + 1);
    made =
        (receipt){status, part->size - (int64_t)sizeof made, made.bound, clock_seconds() - start};
    memcpy(require(self, part->failed ? NULL : part->bytes), &made, sizeof made);
}

/* Does this rank's tasks. `ready` is how its instance stands; a failure has its message in
 * `context`. */
static void work(crew *self, mwu_context *context, const order *given, mwu_status ready)
{
    const task *tasks = (const task *)self->request.bytes;
    const double *weights = (const double *)(tasks + given->tasks);
    if (self->size != given->size) {
        drop_scratch(self);
        self->size = given->size;
    }
    const int32_t threads = self->instance->form.flags & MWU_THREAD_SAFE ? self->threads : 1;
    atomic_int next = 0;
#pragma omp parallel for num_threads(threads) schedule(static, 1) if (threads > 1)
    for (int32_t number = 0; number < threads; number++) {
        hand *own = &self->hands[number];
        context_init(&own->context, context->root);
        mwu_context_explain(&own->context, "%s", ready == MWU_OK ? "" : context->message);
        for (int k = next++; k < given->tasks; k = next++) {
            mwu_query query = given->query;
            query.weights = weights;
            query.cutoffs = given->has_cutoffs ? weights + given->resources : NULL;
            query.first = tasks[k].first;
            query.last = tasks[k].last;
            query.seed = mwu_random_bits(&(mwu_random){query.seed + (uint64_t)query.first});
            query.risk /= given->tasks;
            query.threads = threads > 1 ? 1 : self->threads;
            if (tasks[k].rank == self->team->rank) {
                do_task(self, own, query, given->discard, ready, &self->parts[k]);
            }
        }
    }
}

static int compare_estimates(const void *one, const void *other)
{
    const task *a = one;
    const task *b = other;
    return a->estimate != b->estimate ? (a->estimate < b->estimate) - (a->estimate > b->estimate)
                                      : a->position - b->position;
}

static int compare_positions(const void *one, const void *other)
{
    return ((const task *)one)->position - ((const task *)other)->position;
}

static void plan(const crew *self, const mwu_query *query, int32_t first, int32_t last, task *tasks,
                 int32_t count)
{
    const int32_t *starts = self->instance->form.group_starts;
    for (int32_t k = 0; k < count; k++) {
        const int32_t from = first + (int32_t)((int64_t)(last - first) * k / count);
        const int32_t to = first + (int32_t)((int64_t)(last - first) * (k + 1) / count);
        tasks[k] = (task){k > 0 ? starts[from] : query->first,
                          k + 1 < count ? starts[to] : query->last,
                          from,
                          to,
                          0,
                          k,
                          0};
        for (int32_t group = from; group < to; group++) {
            tasks[k].estimate += self->times[group] > 0 ? self->times[group] : 1;
        }
    }
    double *loads = require(self, mwu_array_create(self->team->size, sizeof *loads));
    qsort(tasks, (size_t)count, sizeof *tasks, compare_estimates);
    for (task *at = tasks; at < tasks + count; at++) {
        for (int32_t rank = 1; rank < self->team->size; rank++) {
            at->rank = loads[rank] < loads[at->rank] ? rank : at->rank;
        }
        loads[at->rank] += at->estimate;
    }
    qsort(tasks, (size_t)count, sizeof *tasks, compare_positions);
    free(loads);
}

static void send_parts(crew *self, int32_t count)
{
    const task *tasks = (const task *)self->request.bytes;
    packed *parcel = &self->parcel;
    parcel->size = 0;
    for (int32_t k = 0; k < count; k++) {
        if (tasks[k].rank == self->team->rank) {
            packed_add(parcel, self->parts[k].bytes, self->parts[k].size);
        }
    }
    require(self, parcel->failed ? NULL : parcel);
    self->team->send(self->team, &parcel->size, sizeof parcel->size);
    self->team->send(self->team, parcel->bytes, parcel->size);
}

static void receive_parts(crew *self, int32_t count, int32_t rank)
{
    const task *tasks = (const task *)self->request.bytes;
    packed *parcel = &self->parcel;
    int64_t size = parcel->size = 0;
    self->team->receive(self->team, rank, &size, sizeof size);
    if (size == 0) {
        return;
    }
    packed_add(parcel, NULL, size);
    char *next = require(self, parcel->failed ? NULL : parcel->bytes);
    self->team->receive(self->team, rank, next, size);
    for (int32_t k = 0; k < count; k++) {
        if (tasks[k].rank == rank) {
            receipt made;
            memcpy(&made, next, sizeof made);
            packed *part = &self->parts[k];
            part->size = 0;
            packed_add(part, next, (int64_t)sizeof made + made.bytes);
            require(self, part->failed ? NULL : part);
            next += part->size;
        }
    }
}

static mwu_status collect(crew *self, mwu_context *context, int32_t count, mwu_answer *answer,
                          double *bound)
{
    const task *tasks = (const task *)self->request.bytes;
    mwu_status status = MWU_OK;
    *bound = 0;
    for (const task *at = tasks; at < tasks + count; at++) {
        const packed *part = &self->parts[at->position];
        receipt made;
        memcpy(&made, part->bytes, sizeof made);
        const char *rest = part->bytes + sizeof made;
        if (made.status != MWU_OK && (status == MWU_OK || status == MWU_STOPPED)) {
            status = made.status == MWU_INFEASIBLE ? MWU_FAIL(context, MWU_INFEASIBLE, "%s", rest)
                                                   : MWU_FAIL(context, (mwu_status)made.status,
                                                              "rank %d: %s", at->rank, rest);
        } else if (status == MWU_OK) {
            (void)packed_emit(rest, made.bytes, answer);
            *bound += made.bound;
        }
        for (int32_t group = at->first_group; group < at->last_group; group++) {
            self->times[group] = made.seconds / (at->last_group - at->first_group);
        }
    }
    /* A signal may have reached only another rank. */
    if (status == MWU_STOPPED && !mwu_context_stopped(context)) {
        mwu_context_cancel(context);
    }
    return status;
}

mwu_status crew_respond(crew *self, mwu_context *context, const mwu_query *query, int32_t first,
                        int32_t last, mwu_answer *answer, double *bound)
{
    const mwu_form *form = &self->instance->form;
    const int32_t count =
        last - first < count_most_tasks(self) ? last - first : count_most_tasks(self);
    if (self->time_room < form->groups) {
        free(self->times);
        self->times =
            require(self, mwu_array_create(self->time_room = form->groups, sizeof *self->times));
    }
    packed *request = &self->request;
    request->size = 0;
    packed_add(request, NULL, count * (int64_t)sizeof(task));
    packed_add(request, query->weights, form->resources * (int64_t)sizeof(double));
    packed_add(request, NULL, query->cutoffs ? form->blocks * (int64_t)sizeof(double) : 0);
    task *tasks = require(self, request->failed ? NULL : request->bytes);
    plan(self, query, first, last, tasks, count);
    for (int32_t block = query->first; query->cutoffs && block < query->last; block++) {
        ((double *)(tasks + count) + form->resources)[block] = query->cutoffs[block];
    }
    order given = {request->size,
                   *query,
                   self->instance->size,
                   context->root->deadline - clock_seconds(),
                   count,
                   self->threads,
                   form->resources,
                   form->blocks,
                   query->cutoffs != NULL,
                   answer->discard};
    self->team->broadcast(self->team, &given, sizeof given);
    pass_request(self, &given);
    work(self, context, &given, MWU_OK);
    for (int32_t rank = 1; rank < self->team->size; rank++) {
        receive_parts(self, count, rank);
    }
    return collect(self, context, count, answer, bound);
}

void mwu_instance_share(mwu_instance *instance, mwu_team *team, int32_t threads)
{
    crew *self = instance->crew;
    if (self) {
        self->team->broadcast(self->team, &(order){0}, sizeof(order));
        clear(self);
        free(self);
    }
    instance->crew = NULL;
    instance->ranks = team ? team->size : 0;
    if (team) {
        const crew made = {.team = team, .instance = instance};
        instance->crew = memcpy(require(&made, malloc(sizeof made)), &made, sizeof made);
        prepare(instance->crew, threads);
    }
}

void mwu_instance_serve(mwu_context *context, mwu_instance *instance, mwu_team *team)
{
    crew self = {.team = team, .instance = instance};
    /* While rank 0 does the same. A failure is told with the first answer. */
    (void)instance_describe(context, instance);
    order given;
    for (team->broadcast(team, &given, sizeof given); given.bytes > 0;
         team->broadcast(team, &given, sizeof given)) {
        prepare(&self, given.threads);
        self.request.size = 0;
        packed_add(&self.request, NULL, given.bytes);
        pass_request(&self, &given);
        instance_assume(instance, given.size);
        mwu_status ready = instance_describe(context, instance);
        if (ready == MWU_OK && (instance->form.resources != given.resources ||
                                instance->form.blocks != given.blocks)) {
            ready =
                MWU_FAIL(context, MWU_BAD_INPUT, "its instance is of another size than rank 0's");
        }
        context->root->deadline = clock_seconds() + given.seconds_left;
        work(&self, context, &given,
             ready != MWU_OK && mwu_context_stopped(context) ? MWU_STOPPED : ready);
        context->root->deadline = INFINITY;
        send_parts(&self, given.tasks);
    }
    clear(&self);
}
