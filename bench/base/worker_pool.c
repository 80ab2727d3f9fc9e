#include "base/worker_pool.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/units.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_WORKERS 1024u
#define TICK_MS     UINT64_C(100)
/* A longer gap between looks means that the run was suspended, which does not age a job. */
#define LONGEST_GAP_MS (10 * TICK_MS)

struct worker {
    pid_t pid; /* 0 while it is free */
    void *slot;
    uint64_t age_ms;
};

struct pool_state {
    const struct pool *pool;
    struct worker *workers;
    size_t busy;
    bool drained, stopped;
};

size_t count_cores(void)
{
    cpu_set_t cores;
    return (size_t)(sched_getaffinity(0, sizeof cores, &cores) ? sysconf(_SC_NPROCESSORS_ONLN)
                                                               : CPU_COUNT(&cores));
}

bool parse_workers(const char *text, size_t *workers, struct error *error)
{
    uint64_t value;
    if (!parse_number(text, MAX_WORKERS, &value, error))
        return false;
    *workers = value;
    return value || FAIL(error, "it must be 1 or more");
}

static bool start_job(struct pool_state *state, struct worker *worker, struct error *error)
{
    const struct pool *const pool = state->pool;
    memset(worker->slot, 0, pool->slot_size);
    state->drained = !pool->next(pool->context, worker->slot);
    if (state->drained)
        return true;
    fflush(NULL);
    const pid_t pid = fork();
    if (pid < 0)
        return FAIL(error, "cannot start a test: %s", strerror(errno));
    if (!pid) {
        /* The interrupts stay blocked here: the parent decides what they end. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        pool->work(pool->context, worker->slot);
        exit(EXIT_SUCCESS);
    }
    worker->pid = pid;
    worker->age_ms = 0;
    state->busy++;
    return true;
}

static void check_job(struct pool_state *state, struct worker *worker, uint64_t passed_ms)
{
    const struct pool *const pool = state->pool;
    struct job_end end = {0};
    struct rusage usage = {0};
    worker->age_ms += passed_ms;
    if (!wait4(worker->pid, &end.status, WNOHANG, &usage)) {
        end.timed_out = worker->age_ms > pool->timeout_ms;
        if (!end.timed_out && !state->stopped)
            return;
        kill(worker->pid, SIGKILL);
        wait4(worker->pid, &end.status, 0, &usage);
    }
    end.ms = (uint64_t)((usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000 +
                        (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1000);
    worker->pid = 0;
    state->busy--;
    state->stopped = state->stopped || !pool->done(pool->context, worker->slot, end);
}

static bool run_workers(struct pool_state *state, const sigset_t *signals, int *interrupt,
                        struct error *error)
{
    const struct pool *const pool = state->pool;
    bool good = true;
    for (uint64_t looked = monotonic_ms();;) {
        for (size_t i = 0; i < pool->workers && !state->drained && !state->stopped; i++)
            if (!state->workers[i].pid)
                state->stopped = !(good = start_job(state, &state->workers[i], error));
        if (!state->busy)
            return good;
        const struct timespec patience = {.tv_nsec = state->stopped ? 0 : TICK_MS * 1000000};
        const int caught = sigtimedwait(signals, NULL, &patience);
        if (caught > 0 && caught != SIGCHLD) {
            *interrupt = caught;
            state->stopped = true;
        }
        const uint64_t now = monotonic_ms(), gap = now - looked;
        for (size_t i = 0; i < pool->workers; i++)
            if (state->workers[i].pid)
                check_job(state, &state->workers[i], gap < LONGEST_GAP_MS ? gap : LONGEST_GAP_MS);
        if (now / TICK_MS != looked / TICK_MS)
            pool->tick(pool->context);
        looked = now;
    }
}

/* One that is ignored, as under nohup, stays so. */
static sigset_t signals_to_await(void)
{
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    for (size_t i = 0; i < COUNT(interrupts); i++) {
        struct sigaction action;
        if (!sigaction(interrupts[i], NULL, &action) && action.sa_handler != SIG_IGN)
            sigaddset(&signals, interrupts[i]);
    }
    return signals;
}

bool pool_run(const struct pool *pool, int *interrupt, struct error *error)
{
    *interrupt = 0;
    const size_t size = pool->workers * pool->slot_size;
    char *const slots = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (slots == MAP_FAILED)
        return FAIL(error, "cannot run %zu tests at once: %s", pool->workers, strerror(errno));
    struct pool_state state = {.pool = pool,
                               .workers = allocate(pool->workers, sizeof *state.workers)};
    for (size_t i = 0; i < pool->workers; i++)
        state.workers[i].slot = slots + i * pool->slot_size;

    /* They stay blocked, so that a second Ctrl-C cannot cut the writing of the results short. */
    const sigset_t signals = signals_to_await();
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    const bool good = run_workers(&state, &signals, interrupt, error);
    free(state.workers);
    munmap(slots, size);
    return good;
}

void pass_on_interrupt(int interrupt)
{
    if (!interrupt)
        return;
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, interrupt);
    fflush(stdout);
    raise(interrupt);
    sigprocmask(SIG_UNBLOCK, &signals, NULL);
}

void progress_clear(void)
{
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}

void progress_show(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    progress_clear();
    if (isatty(STDERR_FILENO))
        vfprintf(stderr, format, values);
    va_end(values);
}
