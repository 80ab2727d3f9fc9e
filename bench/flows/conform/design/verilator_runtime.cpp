// Verilator's runtime for a user's design, with the hooks that keep the design from ending the
// program or writing among its results. It is compiled once for each cache.
#include "base/error.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>

namespace
{

constexpr int MAX_PRINTED = 1 << 16; // bytes; a design may print on every clock

int print_for_design(const char *format, ...)
{
    static int printed;
    if (printed >= MAX_PRINTED)
        return 0;
    va_list values;
    va_start(values, format);
    const int size = std::vfprintf(stderr, format, values);
    va_end(values);
    printed += size;
    if (printed >= MAX_PRINTED)
        std::fputs("warning: the rest of what the design prints is left out\n", stderr);
    return size;
}

// Synthesis drops these tasks, and a chip has no pin that could show them.
void ignore(const char *task, const char *file, int line)
{
    static bool told;
    if (!told)
        std::fprintf(stderr, "%s:%d: warning: %s is ignored\n", file, line, task);
    told = true;
}

} // namespace

#define NDEBUG    // under clang, an assertion would need libatomic
#define VL_PRINTF print_for_design
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#include <verilated.cpp>
#include <verilated_dpi.cpp>
#include <verilated_threads.cpp>
#ifdef INNER
#include <verilated_vpi.cpp>
#endif

void vl_finish(const char *file, int line, const char *)
{
    ignore("$finish", file, line);
}

void vl_stop(const char *file, int line, const char *)
{
    ignore("$stop", file, line);
}

void vl_fatal(const char *file, int line, const char *, const char *message)
{
    std::fflush(stdout);
    std::fprintf(stderr, "%s:%d: the design cannot be simulated: %s\n", file, line, message);
    std::_Exit(EXIT_BAD_INPUT);
}
