#ifndef FLOWS_DESIGN_PORTS_H
#define FLOWS_DESIGN_PORTS_H

#include "flows/conform/design/design.h"

/* Checks that the Verilated class in `header` has the chip's ports, and warns of other inputs. */
bool check_ports(const struct design *design, const char *header, struct error *error);

#endif
