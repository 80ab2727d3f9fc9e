/*
 * Follows a bus as a bystander, feeds its bytes to the models, and tells what they did. Times are
 * picoseconds, and memory does not grow with them.
 */
#ifndef REPORT_EXPLAINER_H
#define REPORT_EXPLAINER_H

#include "check/pins/bus_monitor.h"
#include "check/pins/warning_log.h"
#include "report/explain/entry_writer.h"

struct explainer_setup {
    struct chip_list chips;
    uint64_t spike, hold; /* as in bus_monitor.h */
    wave_time origin;     /* these three as in timeline.h */
    bool untimed, unfolded;
    bool for_page;
};

/* What the page's lanes are drawn from. */
struct look_change {
    uint64_t time;
    struct look look;
    uint32_t chip, led;
};

struct explainer {
    /* The caller may set these two as it goes. */
    uint64_t line;              /* of the script, for warnings */
    struct bus_monitor monitor; /* `sampling` */

    struct dimmer chips[MAX_CHIPS];
    size_t count;
    struct warning_log warnings;
    struct timeline timeline; /* its streams are spools */
    FILE *changes;            /* a spool of struct look_change, for the page */
    struct looks looks;
    uint64_t now, transfers, bytes;
    bool addressed; /* some message was for one of the chips */

    struct entry_writer writer;
    uint64_t clocks, condition_line;
    bool sda, in_reset, in_transfer;
    struct {
        bool addressed, read, refused, ours;
        uint8_t address;
        uint8_t unsaid; /* chips that have had a control byte, and nothing after it */
        uint8_t pointers[MAX_CHIPS], bytes[MAX_CHIPS]; /* that each has fetched */
    } message;
};

/* NULL if it fails. */
struct explainer *explainer_open(const struct explainer_setup *setup, struct error *error);
/* The setup for a simulated bus: the chips' own filter and hold time. */
struct explainer_setup explainer_setup_for(const struct sim *sim);
void explainer_close(struct explainer *explainer);

void explainer_feed(struct explainer *explainer, uint64_t time, bool scl, bool sda, bool in_reset);
/* The same, as an observer of a simulated bus. */
void explainer_observe(void *context, const struct sim *sim);
/* With `sim`, which may be NULL, the models end as its own: sleep holds an LED at an exact phase.
 */
void explainer_finish(struct explainer *explainer, uint64_t time, const struct sim *sim);

#endif
