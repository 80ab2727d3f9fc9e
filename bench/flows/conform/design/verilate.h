/* The first half of a build: from the user's sources to C++. */
#ifndef FLOWS_VERILATE_H
#define FLOWS_VERILATE_H

#include "flows/conform/design/design.h"

#define MODEL_CLASS "Vdesign"

/* Leaves MODEL_CLASS in `folder`, and checks its ports. */
bool verilate(const struct design *design, const char *folder, struct error *error);

#endif
