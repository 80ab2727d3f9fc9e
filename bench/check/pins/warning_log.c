#include "check/pins/warning_log.h"

#include "base/memory.h"
#include "sim/datasheet.h"

#define SCAN_ADDRESSES 16 /* refused in one run */

struct bus_models models_of(const struct sim *sim)
{
    struct bus_models models = {.count = sim->count};
    for (size_t i = 0; i < sim->count; i++)
        models.at[i] = &sim->chips[i].model.chip;
    return models;
}

/* Counts it. If it is the first, returns a stream for its text. */
static FILE *enter(struct warning_log *log, unsigned kind, uint8_t address, struct moment now)
{
    for (struct host_warning *warning = log->at; warning < log->at + log->count; warning++) {
        if (warning->kind == kind && warning->address == address) {
            warning->count++;
            return NULL;
        }
    }
    struct host_warning *const warning = &log->at[log->count++];
    *warning = (struct host_warning){.kind = kind, .address = address, .count = 1, .first = now};
    return buffer_stream(warning->text, sizeof warning->text);
}

static struct figure name_of(const struct dimmer *chip)
{
    return chip_name((struct chip_id){chip->kind, chip->address});
}

static void put_rule(FILE *out, const struct dimmer *chip, enum dimmer_warning warning)
{
    const struct dimmer_overwrite overwrite = dimmer_last_overwrite(chip);
    fprintf(out, "%s: ", name_of(chip).text);
    if (warning == DIMMER_REGISTER_OVERWRITTEN)
        fprintf(out, "%u%s bytes went to %s, as auto-increment is off", overwrite.bytes,
                overwrite.bytes == UINT8_MAX ? " or more" : "",
                dimmer_info(chip->kind)->register_names[overwrite.pointer]);
    else
        fputs(dimmer_warning_text(warning), out);
}

void warnings_take(struct warning_log *log, struct dimmer *chip, struct moment now, bool run_ends)
{
    const unsigned overwritten = 1u << DIMMER_REGISTER_OVERWRITTEN;
    bool *const waits = &log->overwriting[chip->address];
    unsigned warnings = dimmer_take_warnings(chip, run_ends) | (*waits ? overwritten : 0);
    *waits = warnings & overwritten && dimmer_state(chip) == DIMMER_WRITING && !run_ends;
    warnings &= *waits ? ~overwritten : ~0u;
    for (unsigned warning = 0; warnings >> warning; warning++) {
        FILE *const out = warnings >> warning & 1 ? enter(log, warning, chip->address, now) : NULL;
        if (!out)
            continue;
        put_rule(out, chip, (enum dimmer_warning)warning);
        fclose(out);
    }
}

/* With its registers, that is: the software reset address does not count. */
static bool would_answer(struct dimmer chip, unsigned address)
{
    dimmer_start(&chip);
    dimmer_write(&chip, (uint8_t)(address << 1));
    return dimmer_state(&chip) == DIMMER_CONTROL;
}

static void put_answers(FILE *out, const struct dimmer *chip, uint8_t refused)
{
    fprintf(out, "; the %s is at 0x%02x", dimmer_info(chip->kind)->name, chip->address);
    const char *joint = ", and also answers ";
    for (unsigned address = 0; address < ADDRESSES; address++) {
        if (address != chip->address && would_answer(*chip, address)) {
            fprintf(out, "%s0x%02x", joint, address);
            joint = " ";
        }
    }
    if (would_answer(*chip, refused))
        fputs(" (so is it powered, out of reset, and wired for that address?)", out);
    else if (refused == (chip->address << 1 & MAX_ADDRESS) || refused == chip->address >> 1)
        fputs(" (was that shifted for the R/W bit twice, or not at all?)", out);
    else if (chip->kind == DIMMER_PCA9632 && refused == SOFTWARE_RESET_ADDRESS << 1)
        fputs(" (the software reset is at 0x03: the datasheet's 06h includes the R/W bit)", out);
}

void warnings_refused_address(struct warning_log *log, struct bus_models models, uint8_t address,
                              struct moment now)
{
    /* A START and nine clocks with SDA released is how a controller frees a stuck bus. */
    FILE *const out =
        address == MAX_ADDRESS ? NULL : enter(log, WARNING_ADDRESS_REFUSED, address, now);
    if (!out)
        return;
    fprintf(out, "address 0x%02x was not acknowledged", address);
    for (size_t i = 0; i < models.count; i++)
        put_answers(out, models.at[i], address);
    fclose(out);
}

void warnings_refused_byte(struct warning_log *log, uint8_t address, uint8_t byte,
                           struct moment now)
{
    FILE *const out = enter(log, WARNING_BYTE_REFUSED, address, now);
    if (!out)
        return;
    fprintf(out, "byte 0x%02x to address 0x%02x was not acknowledged", byte, address);
    fclose(out);
}

void warnings_refused_transfer(struct warning_log *log, const struct sim *sim,
                               const struct transfer *transfer, struct refusal refusal,
                               struct moment now)
{
    const struct message *const message = &transfer->messages[refusal.message];
    if (refusal.byte)
        warnings_refused_byte(log, message->address, message->data[refusal.byte - 1], now);
    else
        warnings_refused_address(log, models_of(sim), message->address, now);
}

/* How often the whole bus was scanned. */
static uint64_t scans(const struct warning_log *log)
{
    uint64_t fewest = UINT64_MAX, addresses = 0;
    for (const struct host_warning *warning = log->at; warning < log->at + log->count; warning++) {
        if (warning->kind == WARNING_ADDRESS_REFUSED) {
            fewest = least(fewest, warning->count);
            addresses++;
        }
    }
    return addresses >= SCAN_ADDRESSES ? fewest : 0;
}

const struct host_warning *warnings_next(struct warning_log *log, bool run_ended)
{
    for (struct host_warning *warning = log->at; warning < log->at + log->count; warning++) {
        if (warning->told)
            continue;
        if (warning->kind == WARNING_ADDRESS_REFUSED &&
            (!run_ended || log->foreign[warning->address] || warning->count <= scans(log)))
            continue;
        warning->told = true;
        return warning;
    }
    return NULL;
}
