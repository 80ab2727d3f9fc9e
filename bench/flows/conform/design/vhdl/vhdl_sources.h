/* A design's VHDL, which GHDL's synthesis turns into Verilog. */
#ifndef FLOWS_VHDL_SOURCES_H
#define FLOWS_VHDL_SOURCES_H

#include "flows/conform/design/design.h"

/* Set the first two, and zero the rest. */
struct vhdl_sources {
    struct design *design;
    const char *folder; /* for its copies */
    struct text_list paths, copies, entities;
    struct text_list architectures; /* in order: each one's name, and then its entity's */
    struct text_list named;         /* words that may choose one: (NAME), and for NAME */
};

bool vhdl_add(struct vhdl_sources *vhdl, const char *path, struct error *error);
/* In any letter case. */
bool vhdl_has_entity(const struct vhdl_sources *vhdl, const char *name);
/* Writes a module of exactly that name to `path`. The top gets the design's generics. */
bool vhdl_synthesize(struct vhdl_sources *vhdl, const char *entity, bool is_top, const char *path,
                     struct error *error);
void vhdl_free(struct vhdl_sources *vhdl);

#endif
