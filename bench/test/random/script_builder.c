#include "test/random/script_builder.h"

#include "base/memory.h"
#include "test/player.h"
#include "test/script/script_writer.h"
#include "test/transfer_check.h"

#include <stdlib.h>

void script_builder_open(struct script_builder *builder, const struct chip_list *chips,
                         const char *title)
{
    static const struct dut model_alone = {.name = "model"};
    builder->out = text_stream(&builder->text, &builder->size);
    fprintf(builder->out, "# %s\n", title);
    script_write_chips(builder->out, chips);
    builder->chips = *chips;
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

void script_builder_step(struct script_builder *builder, const struct step *step)
{
    struct controller *const controller = &builder->controller;
    struct step played = *step;
    struct refusal refusal;
    if (step->kind == STEP_EXPECT_LED || step->kind == STEP_EXPECT_SDA || step->kind == STEP_JUDGE)
        return;
    if (step->kind == STEP_MEASURE)
        played.kind = STEP_WAIT;

    if (step->kind == STEP_TRANSFER) {
        played.transfer = answer_prepare(&step->transfer);
        played.ack = controller_transfer(controller, &played.transfer, &refusal);
    } else if (step->kind == STEP_SEND) {
        played.ack = controller_send(controller, step->byte);
    } else if (step->kind == STEP_RECV) {
        played.byte = controller_receive(controller, step->ack);
    } else {
        play_stimulus(controller, &played);
    }
    script_write(builder->out, &builder->chips, &played, NULL);
    if (step->kind == STEP_TRANSFER)
        free(played.transfer.messages);
}
