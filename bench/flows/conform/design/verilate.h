/* The first half of a build: from the user's sources to C++. */
#ifndef FLOWS_VERILATE_H
#define FLOWS_VERILATE_H

#include "flows/conform/design/design.h"

#define MODEL_CLASS "Vdesign"
#define VERILATOR   tool_command("VERILATOR", "verilator")

/* Leaves MODEL_CLASS in `folder`, and checks its ports. */
bool verilate(const struct design *design, const char *folder, struct error *error);
/* design_ports.c: the class in `header` must have the chip's ports. It warns of other inputs. */
bool check_ports(const struct design *design, const char *header, struct error *error);

#endif
