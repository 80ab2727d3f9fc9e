/* The check of includes in `make lint`, on a small tree with one planted fault at a time. */
#include "test.h"

#include "base/output.h"

static struct run check_with(const char *file, const char *text)
{
    static const char *const tree[][2] = {
        {"base/low.h", "#include <stdio.h>\n"},
        {"base/mid.h", "#include \"base/low.h\"\n"},
        {"flows/shared.h", "#include \"base/mid.h\"\n"},
        {"flows/one/a.c", "#include \"flows/one/a.h\"\n#include \"flows/shared.h\"\n"},
        {"flows/two/b.c", "#include \"flows/shared.h\"\n"},
    };
    struct error error;
    remove_folder(scratch_path("base"));
    remove_folder(scratch_path("flows"));
    for (size_t i = 0; i < COUNT(tree); i++)
        assert_true(output_text(scratch_path(tree[i][0]), tree[i][1], &error));
    assert_true(output_text(scratch_path(file), text, &error));
    return RUN("mk/includes.sh", scratch_path(""), "base", "flows");
}

TEST(Includes, MustPointOneWayAndCloseNoCircle)
{
    static const char *const faults[][3] = {
        {"base/up.c", "\n#include \"flows/shared.h\"\n", "base/up.c:2: base may not include"},
        {"base/low.c", "#include \"base/mid.h\"\n",
         "circle of includes: base/low base/mid base/low"},
        {"flows/two/c.c", "#include \"flows/one/a.h\"\n", "only its own flow may include"},
        {"flows/shared.c", "#include \"flows/one/a.h\"\n", "only its own flow may include"},
        {"base/up.c", "#include \"../flows/shared.h\"\n", "must start with one of"},
    };
    assert_status(check_with("base/mid.c", "#include \"base/mid.h\"\n"), 0);
    for (size_t i = 0; i < COUNT(faults); i++) {
        const struct run run = check_with(faults[i][0], faults[i][1]);
        assert_status(run, 1);
        assert_contains(run.err, faults[i][2]);
    }
}
