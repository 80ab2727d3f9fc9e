/* Writes script text, which the reader gives back as the same steps. */
#ifndef TEST_SCRIPT_WRITER_H
#define TEST_SCRIPT_WRITER_H

#include "test/script/script.h"

#include <stdio.h>

/* The lines that a script begins with. */
void script_write_chips(FILE *out, const struct chip_list *chips);
/* A whole line. `chips` is read only for a step that names one but the first, and `comment` may be
 * NULL. */
void script_write(FILE *out, const struct chip_list *chips, const struct step *step,
                  const char *comment);
#define SCRIPT_WRITE(out, ...) script_write(out, NULL, &(struct step){__VA_ARGS__}, NULL)

/* The same with no end of line. */
void step_print(FILE *out, const struct chip_list *chips, const struct step *step);
/* Without what it expects: w1@0x60 0x12 r8 */
void transfer_print(FILE *out, const struct transfer *transfer);

#endif
