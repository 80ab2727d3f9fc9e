/* The report of a failed script. */
#ifndef REPORT_FAILURE_TEXT_H
#define REPORT_FAILURE_TEXT_H

#include "test/player.h"

#define REPORT_FIELD "  %-16s" /* starts a line, with its name */

/* What failed, without how to repeat it. `type` is that of the device that differed, if one did. */
void report_cause(FILE *out, const struct script *script, const struct device_type *type,
                  const struct outcome *outcome);
/* `waves` is the file that shows the failure, or NULL. */
void report_failure(FILE *out, const struct script *script, const struct dut *dut,
                    const struct outcome *outcome, const char *waves);
/* Its last line: the command that plays the script at `path` again. */
void report_repeat(FILE *out, const char *path, const struct dut *dut);
/* The same for any command, which may end in an option that takes `value`. */
void report_command(FILE *out, const char *command, const char *value, const char *path);

#endif
