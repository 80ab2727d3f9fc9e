/* Runs a command on a Linux host whose /dev/i2c-1 is the adapter. */
#ifndef FLOWS_EXEC_SERVER_H
#define FLOWS_EXEC_SERVER_H

#include "flows/linux/i2c_adapter.h"

struct exec_result {
    int status;
    bool bypassed; /* something was written to the device where umockdev could not see it */
};

/*
 * Between transfers, the command's sleeps pass as simulated time or, with `wall_clock`, all time.
 * If the command could not be run it returns false, and the status says so.
 */
bool exec_serve(char *const argv[], struct adapter *adapter, bool wall_clock,
                struct exec_result *result, struct error *error);

#endif
