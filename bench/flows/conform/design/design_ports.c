#include "flows/conform/design/design_ports.h"

#include "base/input.h"

#include <stdlib.h>
#include <string.h>

enum direction { ABSENT, INPUT, OUTPUT, INOUT };
static const char *const direction_names[] = {NULL, "an input", "an output", "an inout"};

struct port {
    char name[128];
    enum direction direction;
    unsigned width;
};

/* A port is declared so: VL_OUT16(&led_oe,15,0); */
static bool parse_port(const char *line, struct port *port)
{
    char macro[8], high[12], low[12];
    if (sscanf(line, " VL_%7[A-Z]%*[^&]&%127[^,],%11[0-9],%11[0-9]", macro, port->name, high,
               low) != 4)
        return false;
    port->direction = strstr(macro, "INOUT") ? INOUT : strstr(macro, "OUT") ? OUTPUT : INPUT;
    port->width = (unsigned)(strtoul(high, NULL, 10) - strtoul(low, NULL, 10) + 1);
    return true;
}

static bool read_ports(const char *header, const struct port *wanted, struct port *found,
                       size_t count, struct error *error)
{
    struct input *const input = input_open(header, error);
    char *line;
    bool read;
    while ((read = input && input_line(input, &line, error)) && line) {
        struct port port;
        if (!parse_port(line, &port))
            continue;
        size_t i = 0;
        while (i < count && strcmp(wanted[i].name, port.name) != 0)
            i++;
        if (i < count)
            found[i] = port;
        else if (port.direction != OUTPUT)
            fprintf(stderr, "warning: the chip has no port %s, so it is held at 0\n", port.name);
    }
    input_close(input);
    return read;
}

static bool check_port(const struct design *design, const struct port *wanted,
                       const struct port *found, struct error *error)
{
    const char *const chip = dimmer_info(design->kind)->name;
    const char *const direction = direction_names[wanted->direction];
    if (found->direction == ABSENT)
        return FAIL(error, "%s has no port %s, which on a %s is %s of width %u", design->top,
                    wanted->name, chip, direction, wanted->width);
    if (found->direction != wanted->direction || found->width != wanted->width)
        return FAIL(error, "port %s of %s is %s of width %u, but on a %s it is %s of width %u",
                    wanted->name, design->top, direction_names[found->direction], found->width,
                    chip, direction, wanted->width);
    return true;
}

bool check_ports(const struct design *design, const char *header, struct error *error)
{
    const struct dimmer_info *const info = dimmer_info(design->kind);
    const struct port wanted[] = {
        {"clk", INPUT, 1},
        {"rst_n", INPUT, 1},
        {"addr", INPUT, info->address_pins},
        {"scl_i", INPUT, 1},
        {"sda_i", INPUT, 1},
        {"sda_oe", OUTPUT, 1},
        info->inputs ? (struct port){"led_i", INPUT, info->leds}
                     : (struct port){"led_o", OUTPUT, info->leds},
        {"led_oe", OUTPUT, info->leds},
    };
    struct port found[COUNT(wanted)] = {0};
    bool right = read_ports(header, wanted, found, COUNT(wanted), error);
    for (size_t i = 0; right && i < COUNT(wanted); i++)
        right = check_port(design, &wanted[i], &found[i], error);
    return right;
}
