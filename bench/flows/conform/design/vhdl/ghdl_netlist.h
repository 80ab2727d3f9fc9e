/* Mends the Verilog that GHDL writes, which in release 2.0 does not always mean what the VHDL does.
 */
#ifndef FLOWS_GHDL_NETLIST_H
#define FLOWS_GHDL_NETLIST_H

#include "base/text_list.h"

#include <stdio.h>

/* `twin` is the same netlist as VHDL. The last module gets the name `top`. */
bool mend_netlist(FILE *out, const struct text_list *verilog, const struct text_list *twin,
                  const char *top, struct error *error);

#endif
