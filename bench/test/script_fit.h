/* Whether a device has the pins that a script needs. A user's design may lack some. */
#ifndef TEST_SCRIPT_FIT_H
#define TEST_SCRIPT_FIT_H

#include "sim/device/dut.h"
#include "test/random/random_test.h"
#include "test/script/script.h"

/* If not, `cause` says what the design lacks. */
bool script_fits(const struct script *script, const struct dut *dut, struct error *cause);
/* The same for text of dimsim's own making. */
bool script_text_fits(const char *text, const struct dut *dut, struct error *cause);
/* As random_script(), but it is drawn again until it fits. */
char *fitting_random_script(const struct random_test *test, const struct dut *dut);

#endif
