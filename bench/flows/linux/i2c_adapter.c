#include "flows/linux/i2c_adapter.h"

#include "test/script/script_writer.h"

#include <errno.h>
#include <linux/i2c-dev.h>

#define UNSUPPORTED_FLAGS                                                                          \
    (I2C_M_NO_RD_ACK | I2C_M_IGNORE_NAK | I2C_M_REV_DIR_ADDR | I2C_M_NOSTART | I2C_M_STOP)

void adapter_open(struct adapter *adapter, struct sim *sim, const struct exec_settings *settings,
                  const struct allowance *judge, FILE *script)
{
    const uint64_t bus_hz = settings->bus_hz;
    *adapter =
        (struct adapter){.controller = controller_on(sim), .settings = settings, .script = script};
    adapter->controller.timing = bus_timing_at(bus_hz);
    fputs("# Recorded by dimsim exec.\n", script);
    script_write_chips(script, &settings->chips);
    if (judge)
        SCRIPT_WRITE(script, .kind = STEP_JUDGE, .allowance = *judge);
    if (bus_hz != DEFAULT_BUS_HZ)
        SCRIPT_WRITE(script, .kind = STEP_TIMING, .speed = bus_hz);
    sim_power_on(sim);
    adapter->now = sim->now;
}

void adapter_wait(struct adapter *adapter, uint64_t ps)
{
    adapter->now += ps;
    if (sim_halted(adapter->controller.sim))
        return;
    adapter->unwritten += ps;
    controller_wait(&adapter->controller, ps);
}

static void write_wait(struct adapter *adapter)
{
    if (adapter->unwritten)
        SCRIPT_WRITE(adapter->script, .kind = STEP_WAIT, .time = adapter->unwritten);
    adapter->unwritten = 0;
}

static struct moment this_moment(const struct adapter *adapter)
{
    return (struct moment){adapter->controller.sim->now, adapter->transfers};
}

static void take_warnings(struct adapter *adapter, bool run_ends)
{
    struct sim *const sim = adapter->controller.sim;
    for (size_t i = 0; i < sim->count; i++)
        warnings_take(&adapter->warnings, &sim->chips[i].model.chip, this_moment(adapter),
                      run_ends);
}

void adapter_finish(struct adapter *adapter)
{
    if (!adapter->transfers && !adapter->unwritten)
        SCRIPT_WRITE(adapter->script, .kind = STEP_WAIT); /* a script must have a command */
    write_wait(adapter);
    take_warnings(adapter, true);
    if (adapter->explainer)
        explainer_finish(adapter->explainer, adapter->controller.sim->now, NULL);
}

static int check_message(const struct i2c_msg *message)
{
    if (message->flags & I2C_M_TEN)
        return -EAFNOSUPPORT;
    /* After its ACK the chip would hold SDA for a first bit, and block the STOP. */
    const bool empty_read = message->flags & I2C_M_RD && !message->len;
    return empty_read || message->flags & UNSUPPORTED_FLAGS ? -EOPNOTSUPP : 0;
}

/*
 * The count that the last message will begin with, from a trial on a copy of the models. The
 * transfer itself can then have fixed lengths, as a script's must.
 */
static uint8_t foresee_count(const struct adapter *adapter, const struct transfer *transfer)
{
    struct sim models = *adapter->controller.sim;
    models.mode = SIM_MODEL;
    models.observer_count = 0;
    struct controller controller = adapter->controller;
    controller.sim = &models;
    struct refusal refusal;
    return controller_transfer(&controller, transfer, &refusal)
               ? transfer->messages[transfer->count - 1].data[0]
               : 0;
}

/* The bus is watched only while it is in use, so that a long sleep stays quick. */
static bool transfer_watched(struct adapter *adapter, const struct transfer *transfer,
                             struct refusal *refusal)
{
    struct sim *const sim = adapter->controller.sim;
    if (adapter->settings->explain && !adapter->transfers) {
        const struct explainer_setup setup = explainer_setup_for(sim);
        adapter->explainer = explainer_open(&setup, &adapter->unexplained);
    }
    if (adapter->explainer)
        sim_watch(sim, (struct observer){explainer_observe, adapter->explainer});
    const bool accepted = controller_transfer(&adapter->controller, transfer, refusal);
    if (adapter->explainer)
        sim_unwatch_last(sim);
    return accepted;
}

static int play(struct adapter *adapter, const struct transfer *transfer)
{
    const struct sim *const sim = adapter->controller.sim;
    const uint64_t began = sim->now;
    struct refusal refusal;
    const bool accepted = transfer_watched(adapter, transfer, &refusal);
    adapter->now += sim->now - began;
    adapter->transfers++;
    take_warnings(adapter, false);
    if (!accepted && !sim_halted(sim))
        warnings_refused_transfer(&adapter->warnings, sim, transfer, refusal, this_moment(adapter));

    write_wait(adapter);
    /* What a halted bus seems to answer means nothing. */
    SCRIPT_WRITE(adapter->script, .kind = STEP_TRANSFER, .transfer = *transfer,
                 .ack = accepted || sim_halted(sim), .checked = !sim_halted(sim));
    if (sim_halted(sim))
        return -EIO;
    return accepted ? 0 : refusal.byte ? -EIO : -ENXIO;
}

int adapter_transfer(struct adapter *adapter, struct i2c_msg *messages, size_t count)
{
    int fault = sim_halted(adapter->controller.sim) ? -EIO : 0;
    for (size_t i = 0; !fault && i < count; i++)
        fault = check_message(&messages[i]);
    if (fault)
        return fault;

    struct message plain[I2C_RDWR_IOCTL_MAX_MSGS];
    struct transfer transfer = {plain, 0};
    for (struct i2c_msg *message = messages; !fault && message < messages + count; message++) {
        struct message *const last = &plain[transfer.count++];
        *last = (struct message){message->buf, message->len, message->addr & MAX_ADDRESS,
                                 message->flags & I2C_M_RD};
        if (!(message->flags & I2C_M_RECV_LEN))
            continue;
        const uint8_t more = foresee_count(adapter, &transfer);
        fault = more && more <= I2C_SMBUS_BLOCK_MAX ? 0 : -EPROTO;
        last->length = message->len = fault ? 1 : message->len + more;
    }
    const int result = play(adapter, &transfer);
    return result ? result : fault;
}
