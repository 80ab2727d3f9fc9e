/*
 * Verilator has no z at run time, so an inout pad takes two modules. The outer one is the board,
 * which sets the pad's level. In the inner one, a copy of the pad has only the design's drivers:
 * one copy with a pull-up and one with a pull-down then tell what those do.
 */
#include "flows/conform/design/pad_wrapper.h"

#include <stdlib.h>
#include <string.h>

struct wrapper {
    FILE *out;
    const struct dimmer_info *info;
    enum dimmer_kind kind;
    const struct binding *roles;
};

static bool is_push_pull(const struct wrapper *wrapper, unsigned line)
{
    return line == ROLE_LED && !wrapper->info->inputs;
}

static bool has_live_pad(const struct wrapper *wrapper, unsigned line)
{
    const struct binding *const pad = &wrapper->roles[line];
    return pad->count && pad->ports[0]->direction == INOUT && !is_push_pull(wrapper, line);
}

/* A pad, or an output with no enable, may be z. */
static bool may_float(const struct wrapper *wrapper, unsigned role)
{
    const unsigned line = line_of(role);
    return role >= ROLE_SCL &&
           (role == line || (role == line + AS_OUTPUT && !wrapper->roles[line + AS_ENABLE].count));
}

static const char *sign(const struct binding *binding)
{
    return binding->inverted ? "~" : "";
}

/* Whether a 1 from the design is on the pin itself. From a lone sda_o, it means released. */
static bool can_drive_high(const struct binding *roles)
{
    return (roles[AS_PAD].count && !roles[AS_PAD].inverted) ||
           (roles[AS_OUTPUT].count && roles[AS_ENABLE].count);
}

/* Declares LINE_low and LINE_high: what the design does to it. */
static void put_line(const struct wrapper *wrapper, unsigned line)
{
    FILE *const out = wrapper->out;
    const struct binding *const roles = &wrapper->roles[line];
    const struct binding *const level = &roles[roles[AS_PAD].count ? AS_PAD : AS_OUTPUT];
    const char *const name = role_names[line];
    const unsigned top = role_width(wrapper->kind, line) - 1;
    fprintf(out, "  wire [%u:0] to_%s_i = %s%s_i, to_%s_o, to_%s_oe;\n", top, name,
            sign(&roles[AS_INPUT]), name, name, name);
    if (level->count && !roles[AS_ENABLE].count) {
        if (!has_live_pad(wrapper, line))
            fprintf(out, "  wire [%u:0] %s_pad;\n  assign %s_pad = %u'bz;\n", top, name, name,
                    top + 1);
        fprintf(out, "  tri1 [%u:0] %s_up;\n  tri0 [%u:0] %s_down;\n", top, name, top, name);
        fprintf(out, "  assign %s_up = %s_pad;\n  assign %s_down = %s_pad;\n", name, name, name,
                name);
        fprintf(out, "  assign to_%s_o = %s_down, to_%s_oe = %s_down | ~%s_up;\n", name, name, name,
                name, name);
    } else if (!level->count) {
        fprintf(out, "  assign to_%s_o = '0;\n", name);
        if (!roles[AS_ENABLE].count)
            fprintf(out, "  assign to_%s_oe = '0;\n", name);
    }
    fprintf(out, "  wire [%u:0] %s_on = %sto_%s_oe, %s_level = %sto_%s_o;\n", top, name,
            roles[AS_ENABLE].count ? sign(&roles[AS_ENABLE]) : "", name, name,
            level->count ? sign(level) : "", name);
    fprintf(out, "  wire [%u:0] %s_low = %s_on & ~%s_level, %s_high = %s_on & %s_level%s;\n", top,
            name, name, name, name, name, name,
            can_drive_high(roles) || is_push_pull(wrapper, line) ? "" : " & '0");
}

static void put_connections(const struct wrapper *wrapper, unsigned role)
{
    const struct binding *const binding = &wrapper->roles[role];
    unsigned top = binding_width(binding);
    for (size_t i = 0; i < binding->count; top -= binding->ports[i++]->width) {
        const unsigned width = binding->ports[i]->width;
        fprintf(wrapper->out, "%s\n    .\\%s (", role ? "," : "", binding->ports[i]->name);
        if (role < ROLE_ADDR) {
            fprintf(wrapper->out, "%s%s", sign(binding), role_names[role]);
        } else if (may_float(wrapper, role)) {
            fprintf(wrapper->out, binding->count > 1 ? "%s_pad[%u:%u]" : "%s_pad",
                    role_names[line_of(role)], top - 1, top - width);
        } else {
            fprintf(wrapper->out, "to_%s[%u:%u]", role_names[role], top - 1, top - width);
        }
        fputc(')', wrapper->out);
    }
}

/* -G also takes whole numbers as C writes them. */
static void put_parameters(FILE *out, const struct text_list *parameters)
{
    for (size_t i = 0; i < parameters->count; i++) {
        const char *const setting = parameters->at[i], *const value = strchr(setting, '=') + 1;
        char *end;
        const long long number = strtoll(value, &end, 0);
        fprintf(out, "%s.\\%.*s (", i ? ", " : "#(", (int)(value - 1 - setting), setting);
        if (*end)
            fputs(value, out);
        else
            fprintf(out, "%lld", number);
        fputs(i + 1 < parameters->count ? ")" : "))", out);
    }
}

static void put_header(const struct wrapper *wrapper, const char *module)
{
    const unsigned top = wrapper->info->leds - 1u;
    fprintf(wrapper->out,
            "module %s (input wire clk, rst_n, scl_i, sda_i, input wire [%u:0] addr, input wire "
            "[%u:0] led_i,\n"
            "  output wire sda_oe, output wire [%u:0] led_oe, led_o, output wire [18:0] misdrives",
            module, wrapper->info->address_pins - 1u, top, top);
}

static void put_pads(const struct wrapper *wrapper, const struct port_map *map, const char *module,
                     const struct text_list *parameters)
{
    FILE *const out = wrapper->out;
    put_header(wrapper, "dimsim_pads");
    for (unsigned line = ROLE_SCL; line < ROLES; line += LINE_ROLES)
        if (has_live_pad(wrapper, line))
            fprintf(out, ", inout wire [%u:0] %s_pad", role_width(wrapper->kind, line) - 1,
                    role_names[line]);
    fprintf(out, ");\n  wire [6:0] to_addr = {%u'd%u, %saddr};\n",
            WHOLE_ADDRESS - wrapper->info->address_pins,
            wrapper->info->base_address >> wrapper->info->address_pins,
            sign(&map->roles[ROLE_ADDR]));
    for (unsigned line = ROLE_SCL; line < ROLES; line += LINE_ROLES)
        put_line(wrapper, line);
    fputs(
        is_push_pull(wrapper, ROLE_LED)
            ? "  assign {led_oe, led_o} = {led_on, led_high};\n  wire [15:0] led_wrong = '0;\n"
            : "  assign led_oe = led_low, led_o = '0;\n  wire [15:0] led_wrong = 16'(led_high);\n",
        out);
    fprintf(
        out,
        "  assign sda_oe = sda_low, misdrives = {scl_high, scl_low, sda_high, led_wrong};\n  \\%s ",
        module);
    put_parameters(out, parameters);
    fputs(" dimsim_design (", out);
    for (unsigned role = 0; role < ROLES; role++)
        put_connections(wrapper, role);
    for (const struct port *port = map->ports->at; port < map->ports->at + map->ports->count;
         port++)
        if (port->direction == INPUT &&
            (!port_is_mapped(map, port) || binding_has(&map->high, port)))
            fprintf(out, ",\n    .\\%s ({%u{1'b%d}})", port->name, port->width,
                    binding_has(&map->high, port));
    fputs(");\nendmodule\n\n", out);
}

void write_wrapper(FILE *out, enum dimmer_kind kind, const struct port_map *map, const char *module,
                   const struct text_list *parameters)
{
    const struct wrapper wrapper = {out, dimmer_info(kind), kind, map->roles};
    fputs("`line 1 \"" WRAPPER_MODULE "\" 0\n", out);
    put_pads(&wrapper, map, module, parameters);
    put_header(&wrapper, WRAPPER_MODULE);
    fputs(");\n", out);
    for (unsigned line = ROLE_SCL; line < ROLES; line += LINE_ROLES) {
        const char *const name = role_names[line];
        const unsigned width = role_width(kind, line);
        if (has_live_pad(&wrapper, line))
            fprintf(out, "  tri1 [%u:0] %s_pad;\n  bufif0 %s_pull[%u:0] (%s_pad, %u'b0, %s%s_i);\n",
                    width - 1, name, name, width - 1, name, width, sign(&map->roles[line]), name);
    }
    fputs("  dimsim_pads pads (.*);\nendmodule\n", out);
}

void write_facts(FILE *out, const struct design *design, const struct port_map *map)
{
    const struct dimmer_info *const info = dimmer_info(design->kind);
    const struct binding *const scl = &map->roles[ROLE_SCL];
    fprintf(
        out,
        "#define CLK_HZ %u\n#define EXPORTED dimsim_device_%s\n#define MISSING_PINS {%u, %d, %d}\n",
        design->clock_hz, info->name, map->roles[ROLE_ADDR].count ? 0u : design->address,
        !map->roles[ROLE_RST_N].count, info->inputs && !port_map_reads(map, ROLE_LED));
    if (!info->inputs)
        fputs("#define PUSH_PULL\n", out);
    if (scl[AS_PAD].count || scl[AS_OUTPUT].count || scl[AS_ENABLE].count ||
        can_drive_high(&map->roles[ROLE_SDA]) ||
        (info->inputs && can_drive_high(&map->roles[ROLE_LED])))
        fputs("#define MISDRIVES\n", out);
}
