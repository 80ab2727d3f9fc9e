// The one place that touches Verilator. It is compiled once for each device, with:
//
//   MODEL       the Verilated class, declared already (by -include)
//   SYMBOL      the name to export: dimsim_device_pca9532
//   LABEL       a word for reports: rtl
//   CLK_HZ      its clock
//   BUS_TIMEOUT 0 if it was built so
//   PUSH_PULL   if the ports are the PCA9632's
//   TOP         the scope of the public signals `control` and `stored`, if there are such
//   ONE_EVAL    if the top module is one_eval.v
//   TOLERANT    if the design need not keep the timing contract
//   INNER       if it was Verilated with --vpi --public-flat-rw
#include "sim/device/device.h"

#include <verilated.h>

#include <cstring>

#ifdef INNER
#include "sim/device/inner_signals.hpp"
#endif

#define PASTE(a, b)    a##b
#define JOIN(a, b)     PASTE(a, b)
#define QUOTE(word)    #word
#define TEXT(word)     QUOTE(word)
#define PUBLIC(signal) top.rootp->JOIN(TOP, __DOT__##signal)

#ifndef BUS_TIMEOUT
#define BUS_TIMEOUT 1
#endif

// Inlining all of eval() pays off for the RTL, but not for a netlist's megabytes of code.
#ifdef INLINE_EVAL
#define CLOCK_LOOP __attribute__((flatten))
#else
#define CLOCK_LOOP
#endif

namespace
{

struct SingleThreaded : VerilatedContext {
    SingleThreaded()
    {
        threads(1);
    }
};

#ifdef TOP
// Verilator keeps up to 64 bits in an integer, and more in 32-bit words. Loads of the same size as
// its stores are the ones that the processor forwards.
[[maybe_unused]] inline uint64_t differences(QData stored, const uint8_t *expected)
{
    QData word;
    std::memcpy(&word, expected, sizeof word);
    return stored ^ word;
}

template <size_t Words> uint64_t differences(const VlWide<Words> &stored, const uint8_t *expected)
{
    EData words[Words], any = 0;
    std::memcpy(words, expected, sizeof words);
    for (size_t i = 0; i < Words; i++)
        any |= stored[i] ^ words[i];
    return any;
}
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "registers are copied as bytes");
#endif

struct Device {
    SingleThreaded context;
    MODEL top{&context};
#ifdef INNER
    InnerSignals inner{context};
#endif

    void apply(const device_inputs &inputs)
    {
        top.rst_n = inputs.rst_n;
        top.scl_i = inputs.scl;
        top.sda_i = inputs.sda;
#ifndef PUSH_PULL
        top.led_i = static_cast<std::remove_reference_t<decltype(top.led_i)>>(inputs.led_i);
#endif
    }

    void clock()
    {
#ifdef ONE_EVAL
        top.rootp->one_eval__DOT__clk = 1;
#else
        top.clk = 0;
        top.eval();
        top.clk = 1;
#endif
        top.eval();
    }

    bool differs(const dimmer_view &expected) const
    {
        uint64_t any = static_cast<unsigned>(top.sda_oe ^ expected.sda_oe) |
                       static_cast<unsigned>(top.led_oe ^ expected.led_oe);
#ifdef PUSH_PULL
        any |= static_cast<unsigned>(top.led_o ^ expected.led_o);
#endif
#ifdef TOP
        any |= static_cast<unsigned>(PUBLIC(control) ^ expected.control);
        any |= differences(PUBLIC(stored), expected.stored);
#endif
        return any != 0;
    }
};

void *create(uint8_t address_pins)
{
    Device *const device = new Device;
    device->top.addr = address_pins;
#ifndef ONE_EVAL
    device->top.clk = 0;
#endif
    // The bench lowers rst_n next, which is then an edge.
    device->apply({0, true, true, true});
    device->top.eval();
    return device;
}

void destroy(void *handle)
{
    Device *const device = static_cast<Device *>(handle);
    Verilated::threadContextp(&device->context);
    device->top.final();
    delete device;
}

void settle(void *handle, const device_inputs *inputs)
{
    Device &device = *static_cast<Device *>(handle);
    device.apply(*inputs);
    device.top.eval();
}

CLOCK_LOOP uint64_t run(void *handle, const device_inputs *inputs, const dimmer_view *view,
                        uint64_t clocks)
{
    Device &device = *static_cast<Device *>(handle);
    const dimmer_view expected = *view;
    device.apply(*inputs);
    for (uint64_t agreed = 0; agreed < clocks; agreed++) {
        device.clock();
        if (device.differs(expected))
            return agreed;
    }
    return clocks;
}

void read_view(void *handle, dimmer_view *view)
{
    const MODEL &top = static_cast<Device *>(handle)->top;
    view->sda_oe = top.sda_oe;
    view->led_oe = top.led_oe;
#ifdef PUSH_PULL
    view->led_o = top.led_o;
#endif
#ifdef TOP
    view->control = PUBLIC(control);
    std::memcpy(view->stored, &PUBLIC(stored), sizeof PUBLIC(stored));
#endif
}

constexpr device_type describe()
{
    device_type type{DEVICE_INTERFACE,
                     {CLK_HZ, BUS_TIMEOUT},
                     TEXT(LABEL),
                     VERILATOR_PRODUCT " " VERILATOR_VERSION,
                     true,
                     false,
                     create,
                     destroy,
                     settle,
                     run,
                     read_view,
                     nullptr,
                     {},
                     nullptr,
                     0,
                     nullptr};
#ifdef TOLERANT
    type.exact = false;
#endif
#ifdef TOP
    type.has_registers = true;
#endif
#ifdef INNER
    type.inner = [](void *handle, inner_visitor *visit, void *context) {
        static_cast<Device *>(handle)->inner.visit(visit, context);
    };
#endif
    return type;
}

} // namespace

extern "C" __attribute__((visibility("default"))) const device_type SYMBOL = describe();
