#include "test/random/script_builder.h"

#include "base/memory.h"
#include "test/transfer_check.h"

#include <stdlib.h>

void script_builder_open(struct script_builder *builder, const struct chip_list *chips,
                         const char *title)
{
    static const struct dut model_alone = {.name = "model"};
    builder->out = text_stream(&builder->text, &builder->size);
    fprintf(builder->out, "# %s\n", title);
    for (size_t i = 0; i < chips->count; i++)
        fprintf(builder->out, "chip %s 0x%02x\n", dimmer_info(chips->at[i].kind)->name,
                chips->at[i].address);
    sim_open(&builder->sim, chips, &model_alone);
    builder->controller = controller_on(&builder->sim);
    sim_power_on(&builder->sim);
}

char *script_builder_close(struct script_builder *builder)
{
    sim_close(&builder->sim);
    fclose(builder->out);
    return builder->text;
}

static void put_bytes_read(FILE *out, const struct transfer *answer)
{
    const char *lead = " =";
    for (size_t i = 0; i < answer->count; i++) {
        const struct message *const message = &answer->messages[i];
        for (size_t byte = 0; message->read && byte < message->length; byte++, lead = "")
            fprintf(out, "%s 0x%02x", lead, message->data[byte]);
    }
}

static void put_transfer(struct script_builder *builder, const struct step *step)
{
    const struct transfer answer = answer_prepare(&step->transfer);
    struct refusal refusal;
    transfer_print(builder->out, &answer);
    if (!controller_transfer(&builder->controller, &answer, &refusal))
        fputs(" = nack", builder->out);
    else if (step->checked)
        put_bytes_read(builder->out, &answer);
    free(answer.messages);
}

static void put_recv(struct script_builder *builder, const struct step *step)
{
    const uint8_t byte = controller_receive(&builder->controller, step->ack);
    fputs(step->ack ? "recv ack" : "recv nack", builder->out);
    if (step->checked)
        fprintf(builder->out, " = 0x%02x", byte);
}

static void put_timing(struct script_builder *builder, const struct bus_timing *timing)
{
    builder->controller.timing = *timing;
    fprintf(builder->out, "timing low %s high %s hold %s fall %s",
            format_exact_time(timing->low).text, format_exact_time(timing->high).text,
            format_exact_time(timing->hold).text, format_exact_time(timing->fall).text);
}

static void put_pull(struct script_builder *builder, const struct step *step)
{
    const struct sim_chip *const chip = &builder->sim.chips[step->chip];
    const unsigned pin = 1u << step->led, others = chip->pulled & ~pin;
    const bool pulls = step->kind == STEP_PULL;
    sim_pull(&builder->sim, step->chip, (uint16_t)(pulls ? others | pin : others));
    fprintf(builder->out, "%s led%u", pulls ? "pull" : "release", step->led);
    if (step->chip)
        fprintf(builder->out, "@0x%02x", chip->id.address);
}

void script_builder_step(struct script_builder *builder, const struct step *step)
{
    struct controller *const controller = &builder->controller;
    FILE *const out = builder->out;
    switch (step->kind) {
    case STEP_TRANSFER:
        put_transfer(builder, step);
        break;
    case STEP_START:
        fputs("start", out);
        controller_start(controller);
        break;
    case STEP_STOP:
        fputs("stop", out);
        controller_stop(controller);
        break;
    case STEP_SEND:
        fprintf(out, "send 0x%02x%s", step->byte,
                controller_send(controller, step->byte) ? "" : " = nack");
        break;
    case STEP_RECV:
        put_recv(builder, step);
        break;
    case STEP_BITS:
        fputs("bits ", out);
        for (const char *bit = step->bits; *bit; bit++)
            controller_bit(controller, fputc(*bit, out) == '1');
        break;
    case STEP_SCL:
        fputs(step->level ? "scl 1" : "scl 0", out);
        controller_scl(controller, step->level);
        break;
    case STEP_SDA:
        fputs(step->level ? "sda 1" : "sda 0", out);
        controller_sda(controller, step->level);
        break;
    case STEP_TIMING:
        put_timing(builder, &step->timing);
        break;
    case STEP_WAIT:
    case STEP_MEASURE:
        fprintf(out, "wait %s", format_exact_time(step->time).text);
        controller_wait(controller, step->time);
        break;
    case STEP_RESET:
        fprintf(out, "reset %s", format_exact_time(step->time).text);
        controller_reset(controller, step->time);
        break;
    case STEP_PULL:
    case STEP_RELEASE:
        put_pull(builder, step);
        break;
    case STEP_EXPECT_LED:
    case STEP_EXPECT_SDA:
    case STEP_JUDGE:
        return;
    }
    fputc('\n', out);
}
