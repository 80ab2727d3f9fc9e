#include "flows/conform/design/ice40_cells.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Yosys itself looks in these two places, from where its program really is. */
static char *models_beside(const char *folder)
{
    static const char *const places[] = {"../share/yosys", "share"};
    char *const program = format_text("%s/yosys", folder);
    char *const real = realpath(program, NULL), *found = NULL;
    for (size_t i = 0; real && !found && i < COUNT(places); i++) {
        found = format_text("%.*s/%s/ice40/cells_sim.v", (int)(strrchr(real, '/') - real), real,
                            places[i]);
        if (access(found, R_OK)) {
            free(found);
            found = NULL;
        }
    }
    free(real);
    free(program);
    return found;
}

static char *find_models(void)
{
    const char *const folders = getenv("PATH");
    char *const copy = format_text("%s", folders ? folders : ""), *found = NULL;
    for (char *rest = copy; rest && !found;)
        found = models_beside(strsep(&rest, ":"));
    free(copy);
    return found;
}

struct copy {
    FILE *out;
    bool in_black_box;
};

/* A black box, such as a PLL, would leave the design dead with no word of why. */
static bool copy_line(void *context, char *line, struct error *error)
{
    struct copy *const copy = context;
    (void)error;
    copy->in_black_box |= !strncmp(line, "(* blackbox", strlen("(* blackbox"));
    /* An enable that is left open is on. Verilator 5.006 takes neither way that they say so. */
    const char *const open_test = strstr(line, " || CLOCK_ENABLE === 1'bz;");
    const char *const input = strstr(line, "DEFAULT_ASSIGNMENT_1") ? strstr(line, "input ") : NULL;
    if (copy->in_black_box)
        fputc('\n', copy->out);
    else if (open_test)
        fprintf(copy->out, "%.*s;\n", (int)(open_test - line), line);
    else if (input)
        fprintf(copy->out, "%.*sinput tri1%s\n", (int)(input - line), line,
                input + strlen("input"));
    else
        fprintf(copy->out, "%s\n", line);
    copy->in_black_box &= strncmp(line, "endmodule", strlen("endmodule")) != 0;
    return true;
}

bool ice40_cells_copy(const char *path, struct error *error)
{
    char *const models = find_models();
    struct output output = {0};
    bool copied = models ? output_open(&output, path, error)
                         : FAIL(error, "the design has iCE40 cells, whose models come with Yosys: "
                                       "install the package yosys");
    if (copied) {
        fputs("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n`default_nettype wire\n`line 1 "
              "\"ice40/cells_sim.v\" 0\n",
              output.file);
        copied = input_each_line(models, copy_line, &(struct copy){output.file, false}, error) &&
                 output_commit(&output, error);
    }
    output_discard(&output);
    free(models);
    return copied;
}
