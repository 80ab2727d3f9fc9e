/* A system call that a program has made on /dev/i2c-1, and is waiting in. */
#ifndef FLOWS_SYSTEM_CALL_H
#define FLOWS_SYSTEM_CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What lasts from open() to close(). */
struct open_file {
    uint16_t address;
    bool ten_bit, pec;
};

struct call {
    enum { CALL_IOCTL, CALL_READ, CALL_WRITE } kind;
    struct open_file *file;
    unsigned request; /* of an ioctl */
    void *data;       /* an ioctl's argument word, or the buffer; NULL if the program's is */
    size_t size;      /* of the buffer */

    /*
     * Copies in what a pointer of the program's points at, or returns NULL. `pointer` is where that
     * pointer is, in `data` or in an earlier copy. Changes go back when the call returns.
     */
    void *(*fetch)(struct call *call, const void *pointer, size_t size);
    /* False if the program has died, so that what was fetched may be cut short. */
    bool (*alive)(struct call *call);
};

/* Returns as the kernel's side of a call does: a result, or minus an errno. */
typedef long call_handler(void *context, struct call *call);

#endif
