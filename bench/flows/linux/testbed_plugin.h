/* What the umockdev plug-in offers. It is loaded at run time, so that dimsim runs without it. */
#ifndef FLOWS_TESTBED_PLUGIN_H
#define FLOWS_TESTBED_PLUGIN_H

#include "flows/linux/system_call.h"

#define BUS_NAME "i2c-1"
#define BUS_NODE "/dev/" BUS_NAME

struct testbed;

struct testbed_plugin {
    /*
     * Makes a temporary folder with the device in it, and names it in $UMOCKDEV_DIR. `calls` is a
     * pipe, which becomes readable when a call waits. On failure `*cause` is for the caller to
     * free.
     */
    struct testbed *(*open)(const int calls[2], char **cause);
    /* Answers one waiting call. */
    void (*serve)(struct testbed *testbed, call_handler *handler, void *context);
    /* Removes the folder. */
    void (*close)(struct testbed *testbed);
};

#endif
