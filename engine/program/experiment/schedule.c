#include "program/experiment/schedule.h"

#include "program/experiment/attempt.h"
#include "program/experiment/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* How soon the end of another process's run is noticed. */
#define PAUSE_SECONDS 0.1

/* In memory shared with the attempts, which leave the cause of a failure here. */
typedef struct slot {
    pid_t process; /* 0 if free */
    int64_t position;
    char message[VERDICT_REASON_SIZE];
} slot;

typedef struct schedule {
    const survey *grid;
    const schedule_settings *settings;
    record_machine machine;
    slot *slots;
    int64_t slot_count, running;
    int64_t *queue; /* a ring of the positions that wait */
    int64_t head, waiting;
    mwu_status status;
} schedule;

bool schedule_owns(const schedule_settings *settings, int64_t position)
{
    /* Each deal starts one shard further on; else two shards would get one of two solvers each. */
    const int64_t deal = position / settings->shards;
    return (position + deal) % settings->shards == settings->shard - 1;
}

static void enqueue(schedule *work, int64_t position)
{
    work->queue[(work->head + work->waiting++) % work->grid->count] = position;
}

/* False if the row has no attempt newer than the survey. */
static bool announce(const schedule *work, int64_t position)
{
    const survey *grid = work->grid;
    const survey_row *row = &grid->rows[position];
    const int64_t attempt = folder_find_latest(grid->folder, row->key.text, row->attempt);
    if (attempt == row->attempt) {
        return false;
    }
    const folder_path path = folder_name_record(grid->folder, row->key.text, attempt);
    json_t *record = folder_read_record(grid->context, path.text);
    if (record) {
        store_run run;
        experiment_run planned;
        if (store_read_run(record, record, &run) &&
            experiment_select_run(grid->plan, position, &planned) == MWU_OK) {
            /* It may have been stored for a section of another name. */
            run.problem = planned.problem->variant.label;
            run.solver = planned.solver->variant.label;
            work->settings->on_end(work->settings->user, &run);
        }
        store_clear_run(&run);
    }
    return true;
}

static void launch(schedule *work, int64_t position)
{
    slot *place = work->slots;
    while (place->process) {
        place++;
    }
    place->message[0] = '\0';
    mwu_context *context = work->grid->context;
    const pid_t process = watch_fork(SIGTERM);
    if (process == 0) {
        work->settings->on_start(work->settings->user, position);
        const mwu_status status =
            attempt_run(work->grid, position, &work->machine, work->settings->verbose);
        snprintf(place->message, sizeof place->message, "%s", mwu_context_message(context));
        _exit(status);
    }
    if (process < 0) {
        work->status = MWU_FAIL(context, MWU_FAILED, "cannot start a run: %s", strerror(errno));
        return;
    }
    place->process = process;
    place->position = position;
    work->running++;
}

/* Two rows may be the same run, and a lock does not keep out its own process. */
static bool is_running(const schedule *work, const char *key)
{
    for (int64_t k = 0; k < work->slot_count; k++) {
        const slot *place = &work->slots[k];
        if (place->process && strcmp(work->grid->rows[place->position].key.text, key) == 0) {
            return true;
        }
    }
    return false;
}

static void fill_slots(schedule *work)
{
    for (int64_t tries = work->waiting;
         tries > 0 && work->running < work->slot_count && work->status == MWU_OK; tries--) {
        const int64_t position = work->queue[work->head];
        work->head = (work->head + 1) % work->grid->count;
        work->waiting--;
        const char *key = work->grid->rows[position].key.text;
        if (is_running(work, key) || !folder_claim(work->settings->locks, key)) {
            enqueue(work, position);
        } else if (announce(work, position)) {
            folder_release(work->settings->locks, key);
        } else {
            launch(work, position);
        }
    }
}

static void collect(schedule *work, slot *place)
{
    int end = 0;
    if (!place->process || waitpid(place->process, &end, WNOHANG) == 0) {
        return;
    }
    place->process = 0;
    work->running--;
    folder_release(work->settings->locks, work->grid->rows[place->position].key.text);
    if (announce(work, place->position) || work->status != MWU_OK) {
        return;
    }
    const bool stopped = WIFEXITED(end) && WEXITSTATUS(end) == MWU_STOPPED;
    work->status = MWU_FAIL(work->grid->context, stopped ? MWU_STOPPED : MWU_FAILED, "%s",
                            *place->message ? place->message : "the watcher of a run was killed");
}

static void stop(schedule *work)
{
    work->status = work->status == MWU_OK ? MWU_STOPPED : work->status;
    for (int64_t k = 0; k < work->slot_count; k++) {
        if (work->slots[k].process) {
            kill(work->slots[k].process, SIGTERM);
        }
    }
}

static void drain(schedule *work)
{
    const sigset_t before = watch_begin();
    for (fill_slots(work); work->running > 0 || (work->waiting > 0 && work->status == MWU_OK);
         fill_slots(work)) {
        work->settings->on_wait(work->settings->user);
        if (!watch_wait(PAUSE_SECONDS)) {
            stop(work);
        }
        for (int64_t k = 0; k < work->slot_count; k++) {
            collect(work, &work->slots[k]);
        }
    }
    while (!watch_wait(0)) { /* a signal that came twice is not to cost the table */
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
}

mwu_status schedule_run(const survey *grid, const schedule_settings *settings)
{
    schedule work = {.grid = grid, .settings = settings};
    work.slot_count = settings->jobs < grid->count ? settings->jobs : grid->count;
    const size_t size = work.slot_count * sizeof *work.slots;
    work.slots = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (work.slots == MAP_FAILED) {
        return MWU_OUT_OF_MEMORY(grid->context);
    }
    work.queue = mwu_array_create(grid->count, sizeof *work.queue);
    if (work.queue) {
        for (int64_t k = 0; k < grid->count; k++) {
            if (schedule_owns(settings, k) && grid->rows[k].state != SURVEY_STORED) {
                enqueue(&work, k);
            }
        }
        record_describe_machine(&work.machine);
        drain(&work);
    } else {
        work.status = MWU_OUT_OF_MEMORY(grid->context);
    }
    free(work.queue);
    munmap(work.slots, size);
    return work.status;
}
