/* The first half of a build: from the user's sources to C++. */
#ifndef FLOWS_VERILATE_H
#define FLOWS_VERILATE_H

#include "flows/conform/design/design.h"

#define MODEL_CLASS  "Vdesign"
#define FACTS_FILE   "facts.h"
#define INNER_FOLDER "inner"
#define VERILATOR    tool_command("VERILATOR", "verilator")

/*
 * Leaves MODEL_CLASS, with the ports of our cores, and FACTS_FILE in `folder`. If it can, it leaves
 * the same with every signal public in INNER_FOLDER there.
 */
bool verilate(struct design *design, const char *folder, struct error *error);

#endif
