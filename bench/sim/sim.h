/*
 * Chips on one wired-AND bus, in time. Each chip is a model and, unless the model runs alone, a
 * device. Clock edge n comes at n / CLK_HZ, and a level set at that very time is seen by the next.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "sim/device/dut.h"
#include "sim/sim_state.h"

#define POWER_ON_RESET US

/* At time 0, with rst_n low. Add observers, then power on. */
void sim_open(struct sim *sim, const struct chip_list *chips, const struct dut *dut);
void sim_power_on(struct sim *sim);
void sim_close(struct sim *sim);

/* Tells the observer at once, too. */
void sim_watch(struct sim *sim, struct observer observer);
void sim_unwatch_last(struct sim *sim);

/* The controller's side of each line: true is released. These take no time. */
void sim_drive(struct sim *sim, bool scl, bool sda);
void sim_reset(struct sim *sim, bool rst_n);
void sim_pull(struct sim *sim, size_t chip, uint16_t leds);

void sim_wait(struct sim *sim, uint64_t ps);

#endif
