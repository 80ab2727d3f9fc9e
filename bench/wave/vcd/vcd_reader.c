#include "wave/vcd/vcd_reader.h"

#include "base/memory.h"
#include "wave/vcd/vcd_changes.h"
#include "wave/vcd/vcd_fast_path.h"
#include "wave/vcd/vcd_header.h"

#include <stdlib.h>

static void close_vcd(void *state)
{
    struct vcd *const vcd = state;
    tokens_close(&vcd->tokens);
    codes_free(&vcd->codes);
    free(vcd->held);
    free(vcd);
}

bool vcd_open(struct wave_builder *builder, struct input *input, struct error *error)
{
    struct vcd *const vcd = allocate(1, sizeof *vcd);
    vcd->builder = builder;
    tokens_open(&vcd->tokens, input, builder->wave.path);
    builder->wave.state = vcd;
    builder->wave.advance = vcd_advance;
    builder->wave.close = close_vcd;
    builder->wave.rate = 0;
    return (vcd_read_header(vcd, error) && vcd_find_first_instant(vcd, error)) ||
           tokens_locate(&vcd->tokens, error);
}
