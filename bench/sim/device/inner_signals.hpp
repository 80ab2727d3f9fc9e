// Reads a design's inner signals through VPI.
#ifndef SIM_INNER_SIGNALS_HPP
#define SIM_INNER_SIGNALS_HPP

#include "sim/device/device.h"

#include <verilated.h>
#include <verilated_vpi.h>

#include <string>
#include <vector>

class InnerSignals
{
  public:
    explicit InnerSignals(VerilatedContext &context)
    {
        Verilated::threadContextp(&context);
        find(nullptr, "");
        for (Signal &signal : signals)
            watch(signal);
    }

    ~InnerSignals()
    {
        for (const Signal &signal : signals) {
            vpi_remove_cb(signal.callback);
            vpi_release_handle(signal.handle);
        }
    }

    void visit(inner_visitor *visitor, void *context) const
    {
        VerilatedVpi::callValueCbs();
        for (const Signal &signal : signals)
            visitor(context, signal.name.c_str(), signal.bits.c_str());
    }

  private:
    struct Signal {
        std::string name, bits;
        vpiHandle handle, callback;
    };
    std::vector<Signal> signals;

    // vpi_get_value() is slow, so a signal is read once and then only when it changes.
    static void watch(Signal &signal)
    {
        s_vpi_value value{vpiBinStrVal, {}};
        vpi_get_value(signal.handle, &value);
        signal.bits = value.value.str;
        s_cb_data request{};
        request.reason = cbValueChange;
        request.obj = signal.handle;
        request.value = &value;
        request.user_data = reinterpret_cast<PLI_BYTE8 *>(&signal.bits);
        request.cb_rtn = [](s_cb_data *change) {
            *reinterpret_cast<std::string *>(change->user_data) = change->value->value.str;
            return 0;
        };
        signal.callback = vpi_register_cb(&request);
    }

    void find(vpiHandle parent, const std::string &prefix)
    {
        vpiHandle modules = vpi_iterate(vpiModule, parent);
        while (vpiHandle module = modules ? vpi_scan(modules) : nullptr) {
            const std::string scope = prefix + vpi_get_str(vpiName, module) + ".";
            vpiHandle variables = vpi_iterate(vpiReg, module);
            while (vpiHandle variable = variables ? vpi_scan(variables) : nullptr)
                signals.push_back({scope + vpi_get_str(vpiName, variable), "", variable, nullptr});
            find(module, scope);
            vpi_release_handle(module);
        }
    }
};

#endif
