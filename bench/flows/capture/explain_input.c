#include "flows/capture/explain_input.h"

#include "base/memory.h"
#include "test/player.h"
#include "test/script/script_reader.h"
#include "test/script/script_writer.h"
#include "test/transfer_check.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum content { CAPTURE, SCRIPT, BARE_SCRIPT /* with no chip line */ };

static bool is_word(const char *text, const char *word)
{
    return !strncasecmp(text, word, strlen(word)) && isspace((unsigned char)text[strlen(word)]);
}

static bool is_command(const char *text)
{
    static const char *const openers[] = {"i2ctransfer", "speed", "timing", "wait", "start"};
    for (size_t i = 0; i < COUNT(openers); i++)
        if (is_word(text, openers[i]))
            return true;
    return *text && strchr("wrWR", *text) && text[1 + strspn(text + 1, "0123456789")] == '@';
}

/* By its first line that is no comment. */
static enum content content_of(const char *path, const char *block, size_t size)
{
    char *const head = format_text("%.*s\n", (int)size, block);
    const char *line = head;
    while (*(line += strspn(line, " \t\r\n")) == '#')
        line += strcspn(line, "\r\n");
    const char *const extension = strrchr(path, '.');
    const bool named = extension && !strcasecmp(extension, ".i2c");
    const enum content content = is_word(line, "chip")       ? SCRIPT
                                 : named || is_command(line) ? BARE_SCRIPT
                                                             : CAPTURE;
    free(head);
    return content;
}

/* Takes the chip lines that were put in front off the line number in "path:line: cause". */
static void renumber(struct error *error, const char *path, size_t added)
{
    char *cause;
    const unsigned long line = strtoul(error->text + strlen(path) + 1, &cause, 10);
    char *const copy = format_text("%s", cause + strspn(cause, ": "));
    error_set(error, "%s", copy);
    error_locate(error, path, line > added ? line - added : 1);
    free(copy);
}

static bool read_script(struct script *script, const char *path, struct input *input,
                        const struct chip_list *added, struct error *error)
{
    char *text, *line;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    script_write_chips(out, added);
    bool read;
    while ((read = input_line(input, &line, error)) && line)
        fprintf(out, "%s\n", line);
    fclose(out);
    const bool parsed = read && script_parse(script, path, text, error);
    if (read && !parsed && added->count && strlen(path) < strlen(error->text))
        renumber(error, path, added->count);
    for (size_t i = 0; parsed && i < script->count; i++)
        script->steps[i].line -= (uint32_t)added->count;
    free(text);
    return parsed;
}

static bool has_chips(const struct script *script, const struct chip_list *named,
                      struct error *error)
{
    for (const struct chip_id *chip = named->at; chip < named->at + named->count; chip++) {
        bool found = false;
        for (size_t i = 0; i < script->chips.count; i++)
            found |= script->chips.at[i].kind == chip->kind &&
                     script->chips.at[i].address == chip->address;
        if (!found)
            return FAIL(error, "%s: its chip lines have no %s: change them, or leave out --chip",
                        script->path, chip_name(*chip).text);
    }
    return true;
}

/* What a script expects is not judged: one that would fail is the one that needs explaining. */
static void play_unjudged(struct controller *controller, const struct step *step)
{
    if (step->kind == STEP_TRANSFER) {
        const struct transfer answer = answer_prepare(&step->transfer);
        struct refusal refusal;
        controller_transfer(controller, &answer, &refusal);
        free(answer.messages);
    } else if (step->kind == STEP_SEND) {
        controller_send(controller, step->byte);
    } else if (step->kind == STEP_RECV) {
        controller_receive(controller, step->ack);
    } else if (step->kind == STEP_MEASURE) {
        controller_wait(controller, step->time);
    } else {
        play_stimulus(controller, step);
    }
}

static struct explainer *explain_script(const struct script *script, struct explainer_setup given,
                                        struct error *error)
{
    const struct dut model = dut_model(NULL);
    struct sim sim;
    sim_open(&sim, &script->chips, &model);
    struct explainer_setup setup = explainer_setup_for(&sim);
    setup.unfolded = given.unfolded;
    setup.for_page = given.for_page;
    struct explainer *const explainer = explainer_open(&setup, error);
    if (explainer) {
        struct controller controller = controller_on(&sim);
        sim_watch(&sim, (struct observer){explainer_observe, explainer});
        sim_power_on(&sim);
        for (const struct step *step = script->steps; step < script->steps + script->count;
             step++) {
            explainer->line = step->line;
            play_unjudged(&controller, step);
        }
        /* So that the chips take a STOP that is the last line, and their pins follow. */
        sim_wait(&sim, 2 * US);
        explainer_finish(explainer, sim.now, &sim);
    }
    sim_close(&sim);
    return explainer;
}

static bool feed_capture(struct explainer *explainer, struct capture *capture, struct error *error)
{
    const struct pin_sample *pins;
    bool read;
    while ((read = capture_next(capture, &pins, error)) && pins) {
        explainer->monitor.sampling = capture->resolution;
        explainer_feed(explainer, pins->time, pins->scl, pins->sda, pins->in_reset);
    }
    if (read)
        explainer_finish(explainer, capture->pins.time, NULL);
    return read;
}

static struct explainer *explain_capture(const char *path, const struct capture_options *options,
                                         struct explainer_setup setup, struct error *error)
{
    struct capture capture;
    struct explainer *explainer = NULL;
    if (capture_open(&capture, path, &options->settings, error)) {
        setup.chips = options->chips;
        setup.spike = options->spike;
        setup.hold = options->hold;
        setup.origin = capture.origin;
        setup.untimed = capture.wave->untimed;
        explainer = explainer_open(&setup, error);
    }
    if (explainer && !feed_capture(explainer, &capture, error)) {
        explainer_close(explainer);
        explainer = NULL;
    }
    if (explainer)
        capture_warn(stderr, &capture);
    if (explainer && !explainer->bytes)
        fprintf(stderr, "%s: warning: " NO_BYTES "\n", path);
    if (explainer && !explainer->addressed &&
        memchr(explainer->warnings.foreign, true, ADDRESSES)) {
        fprintf(stderr, "%s: warning: nothing went to the address of --chip; what answered is ",
                path);
        addresses_print(stderr, explainer->warnings.foreign);
        fputc('\n', stderr);
    }
    capture_close(&capture);
    return explainer;
}

struct explainer *explain_file(const char *path, const struct capture_options *options,
                               struct explainer_setup setup, struct error *error)
{
    const char *block;
    size_t size;
    struct input *const input = input_open(path, error);
    if (!input)
        return NULL;
    const bool read = input_peek(input, &block, &size, error);
    const enum content content = read ? content_of(path, block, size) : CAPTURE;
    if (!read || (content != SCRIPT && !options->chips.count &&
                  !FAIL(error, "%s: it has no chip line: name a chip with --chip", path))) {
        input_close(input);
        return NULL;
    }
    if (content == CAPTURE) {
        /* A file may be no text, and is opened anew. A pipe cannot be. */
        struct stat status;
        struct capture_options piped = *options;
        if (!stat(path, &status) && !S_ISREG(status.st_mode))
            piped.settings.input = input;
        else
            input_close(input);
        return explain_capture(path, &piped, setup, error);
    }
    struct script script;
    const bool parsed = read_script(
        &script, path, input, content == SCRIPT ? &(struct chip_list){0} : &options->chips, error);
    input_close(input);
    if (!parsed)
        return NULL;
    struct explainer *const explainer =
        has_chips(&script, &options->chips, error) ? explain_script(&script, setup, error) : NULL;
    script_free(&script);
    return explainer;
}
