#include "test/script/script_writer.h"

#include <inttypes.h>

void script_write_chips(FILE *out, const struct chip_list *chips)
{
    for (const struct chip_id *chip = chips->at; chip < chips->at + chips->count; chip++)
        fprintf(out, "chip %s 0x%02x\n", dimmer_info(chip->kind)->name, chip->address);
}

void transfer_print(FILE *out, const struct transfer *transfer)
{
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        fprintf(out, "%s%c%u", i ? " " : "", message->read ? 'r' : 'w', message->length);
        if (!i || message->address != message[-1].address)
            fprintf(out, "@0x%02x", message->address);
        for (size_t byte = 0; !message->read && byte < message->length; byte++)
            fprintf(out, " 0x%02x", message->data[byte]);
    }
}

static void put_transfer(FILE *out, const struct step *step)
{
    const char *lead = " =";
    transfer_print(out, &step->transfer);
    if (!step->ack)
        fputs(" = nack", out);
    for (size_t i = 0; step->ack && step->checked && i < step->transfer.count; i++) {
        const struct message *const message = &step->transfer.messages[i];
        for (size_t byte = 0; message->read && byte < message->length; byte++, lead = "")
            fprintf(out, "%s 0x%02x", lead, message->data[byte]);
    }
}

static void put_time(FILE *out, const char *before, uint64_t ps)
{
    fprintf(out, "%s %s", before, format_exact_time(ps).text);
}

static void put_share(FILE *out, uint64_t ppm)
{
    fprintf(out, " %" PRIu64 ".%04" PRIu64 "%%", ppm / PPM_PER_PERCENT, ppm % PPM_PER_PERCENT);
}

static void put_timing(FILE *out, const struct step *step)
{
    if (step->speed) {
        fprintf(out, "speed %" PRIu64 "Hz", step->speed);
        return;
    }
    put_time(out, "timing low", step->timing.low);
    put_time(out, " high", step->timing.high);
    put_time(out, " hold", step->timing.hold);
    put_time(out, " fall", step->timing.fall);
}

/* With no address, a script means the first chip's LED, but the SDA of them all. */
static void put_pin(FILE *out, const char *command, const struct chip_list *chips,
                    const struct step *step)
{
    const bool sda = step->kind == STEP_EXPECT_SDA;
    fprintf(out, sda ? "%s sda" : "%s led%u", command, step->led);
    if (step->chip != (sda ? ANY_CHIP : 0))
        fprintf(out, "@0x%02x", chips->at[step->chip].address);
}

static void put_measure(FILE *out, const struct chip_list *chips, const struct step *step)
{
    put_pin(out, "measure", chips, step);
    put_time(out, "", step->time);
    for (enum quantity q = 0; q < QUANTITIES; q++) {
        if (!step->wanted.present[q])
            continue;
        fprintf(out, " %s", quantity_names[q]);
        if (is_share(q))
            put_share(out, step->wanted.value[q]);
        else
            put_time(out, "", step->wanted.value[q]);
    }
}

static void put_judge(FILE *out, const struct allowance *allowance)
{
    fputs("judge period", out);
    put_share(out, allowance->period_ppm);
    put_time(out, " latency", allowance->latency);
    if (allowance->valid)
        put_time(out, " valid", allowance->valid);
}

void step_print(FILE *out, const struct chip_list *chips, const struct step *step)
{
    switch (step->kind) {
    case STEP_TRANSFER:
        put_transfer(out, step);
        break;
    case STEP_START:
    case STEP_STOP:
        fputs(step->kind == STEP_START ? "start" : "stop", out);
        break;
    case STEP_SEND:
        fprintf(out, "send 0x%02x%s", step->byte, step->ack ? "" : " = nack");
        break;
    case STEP_RECV:
        fprintf(out, step->checked ? "recv %s = 0x%02x" : "recv %s", step->ack ? "ack" : "nack",
                step->byte);
        break;
    case STEP_BITS:
        fprintf(out, "bits %s", step->bits);
        break;
    case STEP_SCL:
    case STEP_SDA:
        fprintf(out, "%s %d", step->kind == STEP_SCL ? "scl" : "sda", step->level);
        break;
    case STEP_TIMING:
        put_timing(out, step);
        break;
    case STEP_WAIT:
    case STEP_RESET:
        put_time(out, step->kind == STEP_WAIT ? "wait" : "reset", step->time);
        break;
    case STEP_PULL:
    case STEP_RELEASE:
        put_pin(out, step->kind == STEP_PULL ? "pull" : "release", chips, step);
        break;
    case STEP_EXPECT_LED:
    case STEP_EXPECT_SDA:
        put_pin(out, "expect", chips, step);
        fprintf(out, " %s", drive_names[step->drive]);
        break;
    case STEP_MEASURE:
        put_measure(out, chips, step);
        break;
    case STEP_JUDGE:
        put_judge(out, &step->allowance);
        break;
    }
}

void script_write(FILE *out, const struct chip_list *chips, const struct step *step,
                  const char *comment)
{
    step_print(out, chips, step);
    fprintf(out, comment ? "  # %s\n" : "\n", comment);
}
