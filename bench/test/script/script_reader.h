/* Reads a .i2c script, and checks it in full. */
#ifndef TEST_SCRIPT_READER_H
#define TEST_SCRIPT_READER_H

#include "test/script/script.h"

/* On failure there is nothing to free. */
bool script_load(struct script *script, const char *path, struct error *error);
/* The same for a program's own text, with LF line ends. `path` is for messages. */
bool script_parse(struct script *script, const char *path, const char *text, struct error *error);
void script_free(struct script *script);

#endif
