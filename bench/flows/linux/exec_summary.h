/* What a program has left the chips doing, and the rules that it broke on the way. */
#ifndef FLOWS_EXEC_SUMMARY_H
#define FLOWS_EXEC_SUMMARY_H

#include "flows/linux/i2c_adapter.h"

void summary_print_leds(FILE *out, const struct adapter *adapter);
void summary_print_warnings(FILE *out, const struct adapter *adapter);

#endif
