// The shim's device, Verilated with --coverage. When a test is done with it, it writes its counts
// to a file of their own in the folder $DIMSIM_COUNTS.
#include "sim/device/shim.cpp" // NOLINT(bugprone-suspicious-include)

#include <verilated_cov.h>

#include <cstdlib>
#include <string>
#include <unistd.h>

namespace
{

void write_and_destroy(void *handle)
{
    static unsigned written;
    const char *const folder = std::getenv("DIMSIM_COUNTS");
    if (folder) {
        const std::string path = std::string(folder) + "/" TEXT(TOP) "-" +
                                 std::to_string(getpid()) + "-" + std::to_string(written++) +
                                 ".dat";
        VerilatedCovContext *const counts = static_cast<Device *>(handle)->context.coveragep();
        counts->forcePerInstance(true);
        counts->write(path.c_str());
    }
    destroy(handle);
}

constexpr device_type counting()
{
    device_type type = describe();
    type.destroy = write_and_destroy;
    return type;
}

} // namespace

extern "C" __attribute__((visibility("default")))
const device_type JOIN(dimsim_device_, TOP) = counting();
