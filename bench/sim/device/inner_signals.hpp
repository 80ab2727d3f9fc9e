// Reads a design's inner signals through VPI.
#ifndef SIM_INNER_SIGNALS_HPP
#define SIM_INNER_SIGNALS_HPP

#include "sim/device/device.h"

#include <verilated.h>
#include <verilated_vpi.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

class InnerSignals
{
  public:
    // Only names that hold `scope` are kept, and from its end on.
    InnerSignals(VerilatedContext &context, const char *scope) : wanted(scope)
    {
        context.fatalOnVpiError(false);
        Verilated::threadContextp(&context);
        find(nullptr, "");
        for (Signal &signal : signals)
            watch(signal);
    }

    ~InnerSignals()
    {
        for (const Signal &signal : signals) {
            if (signal.callback)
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
    const std::string wanted;
    static constexpr int MAX_WORDS = 64; // of a memory: a register file is shown, and a RAM is not

    static int bound(vpiHandle memory, int which)
    {
        s_vpi_value value{vpiIntVal, {}};
        if (vpiHandle handle = vpi_handle(which, memory)) {
            vpi_get_value(handle, &value);
            vpi_release_handle(handle);
        }
        return value.value.integer;
    }

    // What has no bits, such as a string, is left out.
    void add(const std::string &name, vpiHandle variable)
    {
        const int type = vpi_get(vpiType, variable);
        s_vpi_value value{vpiBinStrVal, {}};
        if (type == vpiMemory || type == vpiRegArray) {
            const int left = bound(variable, vpiLeftRange), right = bound(variable, vpiRightRange);
            for (int i = std::min(left, right);
                 i <= std::max(left, right) && std::abs(left - right) < MAX_WORDS; i++)
                if (vpiHandle word = vpi_handle_by_index(variable, i))
                    add(name + "(" + std::to_string(i) + ")", word);
        } else if (vpi_get_value(variable, &value), !vpi_chk_error(nullptr) && value.value.str) {
            signals.push_back({name, "", variable, nullptr});
            return;
        }
        vpi_release_handle(variable);
    }

    // vpi_get_value() is slow, so a signal is read once and then only when it changes.
    static void watch(Signal &signal)
    {
        s_vpi_value value{vpiBinStrVal, {}};
        vpi_get_value(signal.handle, &value);
        signal.bits = value.value.str;
        // Later Verilators list parameters too, and crash on a callback for one.
        if (vpi_get(vpiType, signal.handle) == vpiParameter)
            return;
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
            const size_t at = scope.find(wanted);
            vpiHandle variables = at == std::string::npos ? nullptr : vpi_iterate(vpiReg, module);
            while (vpiHandle variable = variables ? vpi_scan(variables) : nullptr)
                add(scope.substr(at + wanted.size()) + vpi_get_str(vpiName, variable), variable);
            find(module, scope);
            vpi_release_handle(module);
        }
    }
};

#endif
