/* Writes what happens on a simulated bus as waves. docs/scripts.md lists the signals. */
#ifndef TEST_WAVE_RECORDER_H
#define TEST_WAVE_RECORDER_H

#include "test/player.h"

struct recorder;

/* Watches `sim` from clock `from` on. Inner signals are recorded if its devices have them. */
struct recorder *recorder_open(const char *path, struct sim *sim, uint64_t from,
                               struct error *error);
/* Each of these two frees the recorder, after which `sim` may only be closed. */
bool recorder_commit(struct recorder *recorder, struct error *error);
void recorder_discard(struct recorder *recorder);

/* Plays the script with the whole of it recorded. */
bool record_run(const char *path, const struct script *script, const struct dut *dut,
                struct play_outputs outputs, struct outcome *outcome, struct error *error);
/* Plays a failed script again, to record the clocks around its failure. */
bool record_failure(const char *path, const struct script *script, const struct dut *dut,
                    const struct outcome *outcome, struct error *error);

#endif
