#include "base/worker_pool.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/system.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define TICK_MS UINT64_C(100)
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

static void unblock(int number)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, number);
    sigprocmask(SIG_UNBLOCK, &signals, NULL);
}

static bool start_job(struct pool_state *state, struct worker *worker, struct error *error)
{
    const struct pool *const pool = state->pool;
    memset(worker->slot, 0, pool->slot_size);
    state->drained = !pool->next(pool->context, worker->slot);
    if (state->drained)
        return true;
    fflush(NULL);
    const pid_t parent = getpid(), pid = fork();
    if (pid < 0)
        return FAIL(error, "cannot start a test: %s", strerror(errno));
    if (!pid) {
        /* The interrupts stay blocked here: the parent decides what they end. */
        end_with_parent(parent);
        unblock(SIGALRM);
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
        int caught = SIGALRM;
        if (!state->stopped)
            sigwait(signals, &caught);
        if (caught != SIGALRM && caught != SIGCHLD) {
            *interrupt = caught;
            state->stopped = true;
        }
        const uint64_t now = monotonic_ms(), gap = now - looked;
        for (size_t i = 0; i < pool->workers; i++)
            if (state->workers[i].pid)
                check_job(state, &state->workers[i], gap < LONGEST_GAP_MS ? gap : LONGEST_GAP_MS);
        if (caught == SIGALRM)
            pool->tick(pool->context);
        looked = now;
    }
}

static sigset_t signals_to_await(void)
{
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGALRM);
    for (size_t i = 0; i < COUNT(interrupts); i++)
        if (!signal_is_ignored(interrupts[i]))
            sigaddset(&signals, interrupts[i]);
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
    const struct timeval tick = {.tv_usec = TICK_MS * 1000};
    signal_disarm(SIGCHLD); /* with no handler, a system may drop it even while it is blocked */
    sigprocmask(SIG_BLOCK, &signals, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
    const bool good = run_workers(&state, &signals, interrupt, error);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    free(state.workers);
    munmap(slots, size);
    return good;
}

void pass_on_interrupt(int interrupt)
{
    if (!interrupt)
        return;
    fflush(stdout);
    raise(interrupt);
    unblock(interrupt);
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
