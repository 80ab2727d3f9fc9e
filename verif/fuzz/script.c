#include "fuzz.h"

#include "test/script/script_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *const path = fuzz_file(0, data, size);
    struct script script;
    struct error error;
    if (!script_load(&script, path, &error)) {
        fuzz_check_error(&error, path);
        return 0;
    }
    fuzz_require(script.chips.count, "a script has a chip");
    script_free(&script);
    return 0;
}
