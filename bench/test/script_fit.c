#include "test/script_fit.h"

#include "test/script/script_reader.h"

#include <stdlib.h>

#define REDRAW_STEP (UINT64_C(1) << 40) /* past the index of any test */

static struct missing_pins missing_from(const struct dut *dut, enum dimmer_kind kind)
{
    return dut->types[kind] ? dut->types[kind]->missing : (struct missing_pins){0};
}

bool script_fits(const struct script *script, const struct dut *dut, struct error *cause)
{
    for (size_t i = 0; i < script->chips.count; i++) {
        const struct chip_id chip = script->chips.at[i];
        const struct missing_pins missing = missing_from(dut, chip.kind);
        if (missing.fixed_address && missing.fixed_address != chip.address)
            return FAIL(cause, "the design has no address pins, and is at 0x%02x, not 0x%02x",
                        missing.fixed_address, chip.address);
        for (const struct step *step = script->steps; step < script->steps + script->count; step++)
            if (step->kind == STEP_RESET && missing.reset)
                return FAIL(cause, "the design has no reset pin");
            else if (step->kind == STEP_PULL && step->chip == i && missing.led_inputs)
                return FAIL(cause, "the design has no inputs from its LED pins");
    }
    return true;
}

bool script_text_fits(const char *text, const struct dut *dut, struct error *cause)
{
    struct script script;
    if (!script_parse(&script, "", text, cause))
        abort();
    const bool fits = script_fits(&script, dut, cause);
    script_free(&script);
    return fits;
}

char *fitting_random_script(const struct random_test *test, const struct dut *dut)
{
    if (test->bus == MIXED_BUS || dut_is_exact(dut))
        return random_script(test);
    const enum dimmer_kind kind = (enum dimmer_kind)test->bus;
    const struct chip_list fixed = {{{kind, missing_from(dut, kind).fixed_address}}, 1};
    struct random_test drawn = *test;
    if (fixed.at[0].address)
        drawn.chips = &fixed;
    for (struct error cause;; drawn.index += REDRAW_STEP) {
        char *const text = random_script(&drawn);
        if (script_text_fits(text, dut, &cause))
            return text;
        free(text);
    }
}
