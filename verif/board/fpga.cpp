// Compiled once for each simulated board, with MODEL as bench/sim/device/shim.cpp has it.
#include "fpga.h"

#include <verilated.h>

fpga_pins fpga_clock(bool rx)
{
    static MODEL *const top = [] {
        Verilated::defaultContextp()->threads(1);
        return new MODEL;
    }();
    top->rx = rx;
    top->clk = 0;
    top->eval();
    top->clk = 1;
    top->eval();
    return {top->tx != 0, top->busy != 0};
}
