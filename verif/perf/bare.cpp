// The baseline: the same RTL and compiler flags, two eval() calls a clock, and no checking.
#include "sim/device/shim.cpp" // NOLINT(bugprone-suspicious-include)

extern "C" CLOCK_LOOP void JOIN(SYMBOL, _loop)(void *handle, uint64_t clocks)
{
    MODEL &top = static_cast<Device *>(handle)->top;
    for (uint64_t clock = 0; clock < clocks; clock++) {
        top.clk = 0;
        top.eval();
        top.clk = 1;
        top.eval();
    }
}
