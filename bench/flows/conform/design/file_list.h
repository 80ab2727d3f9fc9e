/* The words that name a design's sources: on the command line, and in the lists of -f and -F. */
#ifndef FLOWS_FILE_LIST_H
#define FLOWS_FILE_LIST_H

#include "flows/conform/design/design.h"

/* A file, +incdir+DIR or +define+NAME=VALUE. */
bool design_add_operand(struct design *design, const char *word, struct error *error);
/* With `relative`, its paths start from its own folder, as for -F. */
bool design_add_list(struct design *design, const char *path, bool relative, struct error *error);

#endif
