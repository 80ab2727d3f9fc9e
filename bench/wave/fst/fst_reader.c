/*
 * GTKWave's library trusts its input: on a damaged file it may crash, exit or spin. So it runs in a
 * child process, which sends the file back as a VCD.
 */
#include "wave/wave_builder.h"

#include "base/memory.h"
#include "base/process.h"

#include <fcntl.h>
#include <fstapi.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

/* The CPU time that the library may spend without output: a base, and more for a large file. */
#define PATIENCE_SECONDS 3
#define BYTES_PER_SECOND 1000000
#define PIPE_BUFFER      (1u << 16)

struct fst {
    const struct wave *wave;
    pid_t child; /* 0 once it has been waited for */
    void *vcd;
    bool (*advance_vcd)(void *state, struct error *error);
    void (*close_vcd)(void *state);
};

struct sender {
    int pipe;
    struct itimerval patience;
};

static ssize_t send_text(void *cookie, const char *text, size_t size)
{
    const struct sender *const sender = cookie;
    setitimer(ITIMER_PROF, &sender->patience, NULL);
    if (write(sender->pipe, text, size) != (ssize_t)size)
        _exit(EXIT_FAILURE);
    return (ssize_t)size;
}

/* Keeps the library's exit() from flushing the buffers that the parent owns. */
static void leave_at_once(void)
{
    _exit(EXIT_FAILURE);
}

static void isolate_child(void)
{
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPROF, SIGPIPE};
    for (size_t i = 0; i < COUNT(signals); i++)
        signal(signals[i], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    atexit(leave_at_once);
}

/* The library takes a file that stops early for a shorter one. Its blocks must fill it exactly. */
static bool is_whole(const char *path, off_t size)
{
    struct __attribute__((packed)) {
        uint8_t type;
        uint64_t length; /* big-endian, counting itself */
    } block;
    const int file = open(path, O_RDONLY);
    off_t at = 0;
    while (pread(file, &block, sizeof block, at) == sizeof block && block.length &&
           be64toh(block.length) < (uint64_t)(size - at))
        at += 1 + (off_t)be64toh(block.length);
    close(file);
    return at == size;
}

static bool send_as_vcd(const char *path, int pipe)
{
    struct stat status;
    if (stat(path, &status) || !is_whole(path, status.st_size))
        return false;
    struct sender sender = {
        pipe, {.it_value.tv_sec = PATIENCE_SECONDS + status.st_size / BYTES_PER_SECOND}};
    setitimer(ITIMER_PROF, &sender.patience, NULL);
    FILE *const out = fopencookie(&sender, "w", (cookie_io_functions_t){.write = send_text});
    void *const reader = fstReaderOpen(path);
    if (!out || !reader)
        return false;
    static char buffer[PIPE_BUFFER];
    setvbuf(out, buffer, _IOFBF, sizeof buffer);
    if (!fstReaderProcessHier(reader, out))
        return false;
    fstReaderSetFacProcessMaskAll(reader);
    if (!fstReaderIterBlocks(reader, NULL, NULL, out))
        return false;
    fprintf(out, "#%" PRIu64 "\n", fstReaderGetEndTime(reader));
    return !fflush(out);
}

static int stop_child(struct fst *fst, bool finished)
{
    if (!finished)
        kill(fst->child, SIGKILL);
    const int status = process_wait(fst->child);
    fst->child = 0;
    return status;
}

/* A line of the VCD in between means nothing to the user, so only a limit's cause is kept. */
static bool refuse(const struct fst *fst, const char *place, struct error *error)
{
    const struct error cause = *error;
    const char *const text = strstr(cause.text, "limit of") ? strrchr(cause.text, ':') : NULL;
    return FAIL(error, "%s: the FST is damaged or cut short %s%s", fst->wave->path, place,
                text ? text : "");
}

static bool advance(void *state, struct error *error)
{
    struct fst *const fst = state;
    if (fst->advance_vcd(fst->vcd, error)) {
        if (fst->wave->next != WAVE_NEVER || !stop_child(fst, true))
            return true;
        error->text[0] = '\0';
    }
    char *const place = format_text("after %s", format_wave_time(fst->wave->time).text);
    refuse(fst, place, error);
    free(place);
    return false;
}

static void close_fst(void *state)
{
    struct fst *const fst = state;
    if (fst->child > 0)
        stop_child(fst, false);
    if (fst->vcd)
        fst->close_vcd(fst->vcd);
    free(fst);
}

bool fst_open(struct source *source, struct error *error)
{
    const char *const path = source->wave.path;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return FAIL(error, "%s: %m", path);
    const pid_t child = fork();
    if (!child) {
        close(ends[0]);
        isolate_child();
        _exit(send_as_vcd(path, ends[1]) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    if (child < 0)
        error_set(error, "%s: %m", path);
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return false;
    }
    struct input *const input = input_adopt(ends[0], path, error);
    const bool opened = input && vcd_open(source, input, error);
    struct fst *const fst = allocate(1, sizeof *fst);
    *fst = (struct fst){&source->wave, child, source->state, source->advance, source->close};
    source->state = fst;
    source->advance = advance;
    source->close = close_fst;
    return opened || refuse(fst, "before its first value", error);
}
