/* The two ways to run a command with the adapter. */
#ifndef FLOWS_EXEC_SERVER_H
#define FLOWS_EXEC_SERVER_H

#include "flows/linux/i2c_adapter.h"

struct exec_result {
    int status;  /* EXIT_BAD_INPUT until it is set */
    FILE *notes; /* lines for the end of the summary */
};

/* Returns false if the command could not be run. */
typedef bool exec_server(char *const argv[], struct adapter *adapter, struct exec_result *result,
                         struct error *error);

/* program_server.c: as /dev/i2c-N of the command and its children */
exec_server serve_programs;
/* guest_server.c: as a virtio device of the command's virtual machine */
exec_server serve_guest;

#endif
