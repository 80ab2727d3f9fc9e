/* Verilator's C++ for a design, as one text that a device file can carry. */
#ifndef FLOWS_SOURCE_PACK_H
#define FLOWS_SOURCE_PACK_H

#include "base/text_list.h"

/* The names of the .cpp and .h files in `folder`, in order. */
struct text_list list_generated(const char *folder);
/* Writes a header that defines INNER_SOURCE as those files in one string, or as nullptr. */
bool source_pack(const char *folder, const char *header, struct error *error);
/* Writes them out again. */
bool source_unpack(const char *packed, const char *folder, struct error *error);

#endif
