#include "base/evidence.h"

#include "base/units.h"

enum verdict verdict_of(const struct evidence *evidence)
{
    if (evidence->differences)
        return VERDICT_FAIL;
    if (evidence->incomplete)
        return VERDICT_INCOMPLETE;
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        if (evidence->compared[kind])
            return VERDICT_PASS;
    return VERDICT_NOTHING_COMPARED;
}

int verdict_status(enum verdict verdict)
{
    return verdict == VERDICT_PASS ? EXIT_AGREED : EXIT_DIFFERS;
}

void evidence_add(struct evidence *sum, const struct evidence *more)
{
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        sum->compared[kind] += more->compared[kind];
    sum->differences += more->differences;
    sum->incomplete |= more->incomplete;
}

void evidence_print(FILE *out, const struct evidence *evidence)
{
    static const char *const nouns[COMPARED_KINDS] = {"clock", "ACK", "byte", "pin state", "value"};
    const char *joint = "";
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++) {
        const uint64_t count = evidence->compared[kind];
        if (!count)
            continue;
        fprintf(out, "%s%s %s%s", joint, format_count(count).text, nouns[kind],
                count == 1 ? "" : "s");
        joint = ", ";
    }
    fputs(*joint ? " compared" : "nothing compared", out);
}
