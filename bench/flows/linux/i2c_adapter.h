/* A Linux I2C adapter whose wires are a simulated bus. It writes down all that it does. */
#ifndef FLOWS_I2C_ADAPTER_H
#define FLOWS_I2C_ADAPTER_H

#include "flows/linux/linux_commands.h"
#include "report/explain/explainer.h"
#include "sim/controller.h"

#include <linux/i2c.h>
#include <stdio.h>

#define ADAPTER_FUNCTIONS (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL)

struct adapter {
    struct controller controller;
    const struct exec_settings *settings;
    FILE *script;
    uint64_t now;       /* as the bus's, but it goes on after a mismatch */
    uint64_t unwritten; /* time waited since the script's last line */
    uint64_t transfers;
    struct warning_log warnings; /* its places are transfers, from 1 */
    /* For --explain, from the first transfer until the summary. If it cannot be had, why not. */
    struct explainer *explainer;
    struct error unexplained;
};

/* Powers on `sim`, which is newly opened with the chips. `judge` is for the script, or NULL. */
void adapter_open(struct adapter *adapter, struct sim *sim, const struct exec_settings *settings,
                  const struct allowance *judge, FILE *script);
/* Completes the script, the warnings and the explanation. */
void adapter_finish(struct adapter *adapter);

void adapter_wait(struct adapter *adapter, uint64_t ps);
/*
 * As the kernel's i2c_transfer(), but returns 0 or minus an errno. There are from 1 to
 * I2C_RDWR_IOCTL_MAX_MSGS messages. With I2C_M_RECV_LEN, `len` grows by the first byte read.
 */
int adapter_transfer(struct adapter *adapter, struct i2c_msg *messages, size_t count);

/* exec_summary.c: what a program has left the chips doing, and the rules that it broke */
void summary_print(FILE *out, struct adapter *adapter);

#endif
