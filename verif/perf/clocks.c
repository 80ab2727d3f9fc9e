/* Clocks a second in lockstep and on the model, against a bare Verilator loop. */
#include "base/memory.h"
#include "test/player.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <time.h>

/* Many short rounds, each of every kind of work, so that a noisy machine slows all alike. */
#define ROUNDS            41
#define CLOCKS            1000000
#define MODEL_CLOCKS      (1000 * (uint64_t)CLOCKS)
#define CLOCKS_A_BYTE(hz) (9 * CLK_HZ / (hz))

#define BARE(chip)                                                                                 \
    extern const struct device_type bare_##chip;                                                   \
    void bare_##chip##_loop(void *device, uint64_t clocks)
BARE(pca9531);
BARE(pca9532);
BARE(cat9532);
BARE(pca9632);

/* Every LED blinks as fast as it can, with as many different edges as the chip allows. */
static const struct subject {
    enum dimmer_kind kind;
    uint8_t control; /* for bursts that run through the duty registers */
    const struct device_type *bare;
    void (*loop)(void *device, uint64_t clocks);
    const char *blink;
} subjects[] = {
    {DIMMER_PCA9531, 0x02, &bare_pca9531, bare_pca9531_loop, "w7@0x60 0x11 0 0x40 0 0xc0 0xee="},
    {DIMMER_PCA9532, 0x03, &bare_pca9532, bare_pca9532_loop, "w9@0x60 0x12 0 0x40 0 0xc0 0xee="},
    {DIMMER_CAT9532, 0x03, &bare_cat9532, bare_cat9532_loop, "w9@0x60 0x12 0 0x40 0 0xc0 0xee="},
    {DIMMER_PCA9632, 0xa2, &bare_pca9632, bare_pca9632_loop,
     "w10@0x60 0x80 1 8 0x30 0x60 0x90 0xc0 0xff 0 0xfa"},
};

enum work { BARE_LOOP, BLINKING, SATURATED, MODEL_ALONE, WORKS };

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Back-to-back transfers at the chip's top rate, half of the bytes written and half read. */
static struct script make_script(const struct subject *subject, bool saturated)
{
    enum { BURST = 16, BYTES_A_TRANSFER = 2 * BURST + 3 };
    const struct dimmer_info *const info = dimmer_info(subject->kind);
    char *text;
    size_t size;
    FILE *const out = open_memstream(&text, &size);
    fprintf(out, "chip %s 0x60\nspeed %uHz\n%s\n", info->name, info->max_bus_hz, subject->blink);
    for (unsigned i = 0;
         saturated && i < CLOCKS / CLOCKS_A_BYTE(info->max_bus_hz) / BYTES_A_TRANSFER; i++)
        fprintf(out, "w%d@0x60 %d %up r%d\n", BURST + 1, subject->control, i % 256, BURST);
    fclose(out);
    struct script script;
    struct error error;
    if (!script_parse(&script, "perf", text, &error))
        exit(error_print(&error));
    free(text);
    return script;
}

static void count_visit(void *context, const struct sim *sim)
{
    (void)sim;
    ++*(uint64_t *)context;
}

static double clocks_a_second(const struct subject *subject, enum work work)
{
    struct script script = make_script(subject, work == SATURATED);
    struct error error;
    struct dut dut;
    struct sim sim;
    uint64_t visits = 0;
    dut_open(&dut, work == MODEL_ALONE ? "model" : "rtl", &error);
    if (work == BARE_LOOP)
        dut.types[subject->kind] = subject->bare;
    sim_open(&sim, &script.chips, &dut);
    if (work == MODEL_ALONE)
        sim_watch(&sim, (struct observer){count_visit, &visits});

    const double began = cpu_seconds();
    const struct outcome outcome = play_on(&sim, &script, (struct play_outputs){0});
    if (work == BARE_LOOP)
        subject->loop(sim.chips[0].device, CLOCKS);
    else if (work != SATURATED)
        sim_wait(&sim, clock_time(&sim, work == MODEL_ALONE ? MODEL_CLOCKS : CLOCKS));
    const double seconds = cpu_seconds() - began;

    const uint64_t clocks = sim.clock + (work == BARE_LOOP ? CLOCKS : 0);
    if (outcome.ending != PASSED || sim.differs) {
        fputs("the work being timed did not pass\n", stderr);
        exit(EXIT_DIFFERS);
    }
    sim_close(&sim);
    script_free(&script);
    return (double)clocks / seconds;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Of each round's ratio. `under` is NULL for the plain rate. */
static double median(const double *over, const double *under)
{
    double ratios[ROUNDS];
    for (size_t i = 0; i < ROUNDS; i++)
        ratios[i] = over[i] / (under ? under[i] : 1);
    qsort(ratios, ROUNDS, sizeof *ratios, compare);
    return ratios[ROUNDS / 2];
}

int main(void)
{
    enum { RATIOS = 4 };
    static const double bars[RATIOS] = {1.1, 0.9, 1, 100};
    bool met = true;
    puts("         Million clocks a second    Blinking Saturated  Blinking     Model\n"
         "             bare blinking saturated  / bare    / bare  / 12 MHz / blinking");
    printf("bar %40g %9g %9g %10g\n", bars[0], bars[1], bars[2], bars[3]);
    for (const struct subject *subject = subjects; subject < subjects + COUNT(subjects);
         subject++) {
        double rate[WORKS][ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++)
            for (enum work work = 0; work < WORKS; work++)
                rate[work][round] = clocks_a_second(subject, work);
        const double blinking = median(rate[BLINKING], NULL);
        const double ratios[RATIOS] = {median(rate[BLINKING], rate[BARE_LOOP]),
                                       median(rate[SATURATED], rate[BARE_LOOP]), blinking / 12e6,
                                       median(rate[MODEL_ALONE], rate[BLINKING])};
        bool all = true;
        for (size_t i = 0; i < RATIOS; i++)
            all &= ratios[i] >= bars[i];
        printf("%-8s %8.1f %8.1f %9.1f %7.2f %9.2f %9.2f %10.0f   %s\n",
               dimmer_info(subject->kind)->name, median(rate[BARE_LOOP], NULL) / 1e6,
               blinking / 1e6, median(rate[SATURATED], NULL) / 1e6, ratios[0], ratios[1], ratios[2],
               ratios[3], all ? "met" : "MISSED");
        fflush(stdout);
        met &= all;
    }
    return met ? EXIT_AGREED : EXIT_DIFFERS;
}
