// Exports a user's design behind a watchdog that ends the program if the design hangs. The build
// gives it EXPORTED, MISSING_PINS and INNER_SOURCE.
#include "base/error.h"
#include "sim/device/device.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

extern "C" const device_type unguarded_device;

namespace
{

constexpr int PATIENCE_SECONDS = 5;
// So few that even a design a thousand times slower than ours returns in time.
constexpr uint64_t CLOCKS_A_CALL = 4096;

volatile sig_atomic_t inside, seconds_inside;

struct Call {
    Call()
    {
        seconds_inside = 0;
        inside = true;
    }
    ~Call()
    {
        inside = false;
    }
};

void each_second(int)
{
    static const char message[] = "the design hangs: it is in a loop that does not end\n";
    if (!inside || ++seconds_inside <= PATIENCE_SECONDS)
        return;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_BAD_INPUT);
}

// Timers are not inherited, so each process that makes a device starts its own.
void *create(uint8_t address_pins)
{
    struct sigaction action = {};
    action.sa_handler = each_second;
    action.sa_flags = SA_RESTART;
    sigaction(SIGALRM, &action, nullptr);
    const itimerval second = {{1, 0}, {1, 0}};
    setitimer(ITIMER_REAL, &second, nullptr);
    const Call call;
    return unguarded_device.create(address_pins);
}

void destroy(void *device)
{
    const Call call;
    unguarded_device.destroy(device);
}

void settle(void *device, const device_inputs *inputs)
{
    const Call call;
    unguarded_device.settle(device, inputs);
}

uint64_t run(void *device, const device_inputs *inputs, const dimmer_view *view, uint64_t clocks)
{
    uint64_t agreed = 0;
    for (uint64_t asked = 0; agreed == asked && asked < clocks;) {
        const uint64_t part = clocks - asked < CLOCKS_A_CALL ? clocks - asked : CLOCKS_A_CALL;
        const Call call;
        agreed += unguarded_device.run(device, inputs, view, part);
        asked += part;
    }
    return agreed;
}

device_type guarded()
{
    device_type type = unguarded_device;
    type.create = create;
    type.destroy = destroy;
    type.settle = settle;
    type.run = run;
    type.missing = MISSING_PINS;
    type.inner_source = INNER_SOURCE;
    return type;
}

} // namespace

extern "C" __attribute__((visibility("default"))) const device_type EXPORTED = guarded();
