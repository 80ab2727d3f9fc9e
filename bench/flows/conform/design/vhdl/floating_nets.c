#include "flows/conform/design/vhdl/floating_nets.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

struct net {
    const char *name; /* in its declaration */
    unsigned width;
    bool is_port, is_inout, is_reg, floats;
    const struct net *feeds; /* the last driver of an inout that it was found to */
};

/* `TARGET = VALUE;` or `TARGET <= VALUE;`, in which `data` is the part after any `SELECT ?`. */
struct assignment {
    struct net *target;
    const char *at, *value, *data;
    bool continuous;
};

struct module {
    const struct text_list *lines;
    struct net *nets;
    size_t count;
    struct assignment *assignments; /* one a line; no target if it is something else */
};

size_t name_length(const char *text)
{
    size_t length = *text == '\\' ? strcspn(text, " ") : 0;
    if (length)
        return length + (text[length] != '\0');
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '\'')
        length++;
    return length;
}

#define NAME(text) (int)name_length(text), text

static struct net *net_at(const struct module *module, const char *text)
{
    const size_t length = name_length(text);
    for (struct net *net = module->nets; length && net < module->nets + module->count; net++)
        if (!strncmp(net->name, text, length) && name_length(net->name) == length)
            return net;
    return NULL;
}

static const char *next_token(const char *at)
{
    return at + (name_length(at) ? name_length(at) : 1);
}

static bool is_z_constant(const char *at)
{
    const size_t length = name_length(at);
    return isdigit((unsigned char)*at) && (memchr(at, 'z', length) || memchr(at, 'Z', length));
}

static void read_declaration(struct module *module, const char *line)
{
    const char *at = line + strspn(line, " (");
    struct net net = {.width = 1, .is_inout = begins(at, "inout "), .is_reg = begins(at, "reg ")};
    net.is_port = net.is_inout || begins(at, "input ") || begins(at, "output ");
    if (!net.is_port && !net.is_reg && !begins(at, "wire ") && !begins(at, "localparam "))
        return;
    at += name_length(at);
    at += strspn(at, " ");
    if (*at == '[' && strchr(at, ']')) {
        net.width = (unsigned)strtoul(at + 1, NULL, 10) + 1;
        at = strchr(at, ']') + 1;
    }
    net.name = at + strspn(at, " ");
    module->nets[module->count++] = net;
}

static struct assignment read_assignment(const struct module *module, const char *line)
{
    const char *at = line + strspn(line, " ");
    const bool continuous = begins(at, "assign ") || begins(at, "localparam ");
    if (continuous || at[name_length(at)] == ':')
        at = strchr(at, ' ') + 1;
    if (*at == '[')
        at = strchr(at, ']') + 2;
    const char *const sign = at + name_length(at) + strspn(at + name_length(at), " ");
    if (!begins(sign, "= ") && !begins(sign, "<= "))
        return (struct assignment){0};
    const char *const value = strchr(sign, ' ') + 1, *const choice = strchr(value, '?');
    return (struct assignment){net_at(module, at), at, value, choice ? choice + 1 : value,
                               continuous};
}

/* Only selecting, slicing and joining pass a z on. A pad that is read has its level. */
static bool passes_z(const struct module *module, const struct assignment *assignment)
{
    bool floats = false;
    for (const char *at = assignment->data; *at; at = next_token(at)) {
        const struct net *const net = net_at(module, at);
        if (!name_length(at) && !strchr(" {},[]:;", *at))
            return false;
        floats |= is_z_constant(at) || (net && net->floats && !net->is_port);
    }
    return floats;
}

/*
 * Where a process leaves an inout as it was, GHDL feeds back the pad, nN_o, and not what drives it,
 * nN_oport. Only GHDL's own nets are followed, because a signal of the design may truly read the
 * pad.
 */
static void hold_driver(const struct module *module, struct net *net, const struct net *driver)
{
    const size_t length = name_length(driver->name) - strlen("port");
    if (net->feeds == driver || net->name[0] != 'n' || !isdigit((unsigned char)net->name[1]))
        return;
    net->feeds = driver;
    for (size_t i = 0; i < module->lines->count; i++) {
        struct assignment *const assignment = &module->assignments[i];
        if (assignment->target != net || strpbrk(assignment->data, "&|^~+-*<>="))
            continue;
        for (const char *at = assignment->data; *at; at = next_token(at)) {
            if (name_length(at) == length && !strncmp(at, driver->name, length)) {
                char *const old = module->lines->at[i];
                const int head = (int)(at + length - old);
                module->lines->at[i] = format_text("%.*sport%s", head, old, old + head);
                *assignment = read_assignment(module, module->lines->at[i]);
                at = module->lines->at[i] + (at - old);
                free(old);
            } else if (net_at(module, at)) {
                hold_driver(module, net_at(module, at), driver);
            }
        }
    }
}

static void find_floating(const struct module *module)
{
    for (bool more = true; more;) {
        more = false;
        for (size_t i = 0; i < module->lines->count; i++) {
            struct net *const target = module->assignments[i].target;
            if (target && !target->floats && passes_z(module, &module->assignments[i]))
                more = target->floats = true;
        }
    }
}

static void put_twin(FILE *out, const char *name)
{
    fprintf(out, "%.*s__z ", (int)strcspn(name, " ,;)[}"), name);
}

/* The data's level, with a z read as the pull-up's 1; or with `twin`, where it floats. */
static void put_data(FILE *out, const struct module *module, const char *data, bool twin)
{
    for (const char *at = data; *at && *at != ';';) {
        const struct net *const net = net_at(module, at);
        const char *end = next_token(at), *const base = isdigit((unsigned char)*at)
                                                            ? memchr(at, '\'', (size_t)(end - at))
                                                            : NULL;
        if (base) {
            fprintf(out, "%.*s", (int)(base + 2 - at), at);
            const bool fills = end == base + 3 && is_z_constant(at);
            for (long bits = fills ? strtol(at, NULL, 10) : 1; bits > 1; bits--)
                fputc('1', out);
            for (const char *bit = base + 2; bit < end; bit++)
                fputc(tolower((unsigned char)*bit) == 'z' ? '1' : twin ? '0' : *bit, out);
        } else if (twin && net && net->floats && !net->is_port) {
            put_twin(out, at);
        } else if (twin && net) {
            end = *end == '[' ? strchr(end, ']') + 1 : end;
            fprintf(out, "(%.*s ^ %.*s)", (int)(end - at), at, (int)(end - at), at);
        } else {
            fprintf(out, "%.*s", (int)(end - at), at);
        }
        at = end;
    }
}

static void put_assignment(FILE *out, const struct module *module, const char *line,
                           const struct assignment *assignment)
{
    const struct net *const net = assignment->target;
    const char *const sign = assignment->at + name_length(assignment->at);
    if (net->is_port) {
        fprintf(out, "  wire [%u:0] level_%zu, floats_%zu;\n", net->width - 1,
                (size_t)(net - module->nets), (size_t)(net - module->nets));
        for (unsigned bit = 0; bit < net->width; bit++) {
            fprintf(out, net->width > 1 ? "  assign %.*s[%u]" : "  assign %.*s", NAME(net->name),
                    bit);
            fprintf(out, " = floats_%zu[%u] ? 1'bz : level_%zu[%u];\n",
                    (size_t)(net - module->nets), bit, (size_t)(net - module->nets), bit);
        }
    }
    if (!assignment->continuous)
        fprintf(out, "%.*sbegin ", (int)(assignment->at - line), line);
    for (unsigned twin = 0; twin < 2; twin++) {
        if (assignment->continuous)
            fprintf(out, "%.*s", (int)(assignment->at - line), line);
        if (net->is_port)
            fprintf(out, "%s_%zu", twin ? "floats" : "level", (size_t)(net - module->nets));
        else if (twin)
            put_twin(out, net->name);
        else
            fprintf(out, "%.*s", NAME(net->name));
        fprintf(out, "%.*s", (int)(assignment->data - sign), sign);
        put_data(out, module, assignment->data, twin);
        fputs(";\n", out);
    }
    if (!assignment->continuous)
        fputs("    end\n", out);
}

/* Follows a net through copies and joins to the port that it is part of, from bit `*low` up. */
static const struct net *port_of(const struct module *module, const struct net *net, unsigned *low)
{
    for (size_t i = 0; !net->is_port && i < module->lines->count; i++) {
        const struct assignment *const assignment = &module->assignments[i];
        if (!assignment->target || !assignment->continuous ||
            strpbrk(assignment->value, "?[&|^~+-=<>"))
            continue;
        unsigned below = *low;
        bool found = false;
        for (const char *at = assignment->value; *at; at = next_token(at)) {
            const struct net *const part = net_at(module, at);
            below += !found                        ? 0
                     : part                        ? part->width
                     : isdigit((unsigned char)*at) ? (unsigned)strtoul(at, NULL, 10)
                                                   : 0;
            found |= part == net;
        }
        const struct net *const port = found ? port_of(module, assignment->target, &below) : NULL;
        if (port) {
            *low = below;
            return port;
        }
    }
    return net->is_port ? net : NULL;
}

static bool is_listed(const struct text_list *ports, const char *instance, const char *port)
{
    char *const name = format_text("%.*s.%.*s", NAME(instance), NAME(port));
    size_t i = 0;
    while (i < ports->count && strcmp(ports->at[i], name) != 0)
        i++;
    free(name);
    return i < ports->count;
}

/*
 * GHDL 2.0 takes an instance's inout for an output, so that it never sees the pad. It is joined to
 * the pad itself, and the net that it had floats. Returns that net, if the line is such a joint.
 */
static struct net *joint_at(const struct module *module, size_t index,
                            const struct text_list *ports)
{
    char *const *const lines = module->lines->at;
    const char *const dot = lines[index] + strspn(lines[index], " ");
    if (*dot != '.' || !strchr(dot, '('))
        return NULL;
    size_t first = index;
    while (first && begins(lines[first], "   "))
        first--;
    const char *const instance = lines[first] + strspn(lines[first], " ");
    struct net *const net = net_at(module, strchr(dot, '(') + 1);
    const bool is_pad = is_listed(ports, instance, dot + 1) ||
                        !strncasecmp(dot, ".PACKAGE_PIN(", strlen(".PACKAGE_PIN("));
    return is_pad && net && !net->is_port ? net : NULL;
}

static bool put_joint(FILE *out, const struct module *module, const char *line,
                      const struct net *net, struct error *error)
{
    unsigned low = 0;
    const struct net *const port = port_of(module, net, &low);
    const char *const name = strchr(line, '(') + 1;
    if (!port)
        return FAIL(error,
                    "%.*s may be 'Z', but does not go straight to a port of its entity, as it must "
                    "to be simulated",
                    NAME(name));
    fprintf(out, "%.*s%.*s", (int)(name - line), line, NAME(port->name));
    if (port->width > net->width)
        fprintf(out, "[%u:%u]", low + net->width - 1, low);
    fprintf(out, "%s\n", name + name_length(name));
    return true;
}

bool write_with_floating_nets(FILE *out, struct text_list *lines, struct text_list *ports,
                              struct error *error)
{
    struct module module = {lines, allocate(lines->count, sizeof *module.nets), 0,
                            allocate(lines->count, sizeof *module.assignments)};
    for (size_t i = 0; i < lines->count; i++)
        read_declaration(&module, lines->at[i]);
    for (size_t i = 0; i < lines->count; i++) {
        module.assignments[i] = read_assignment(&module, lines->at[i]);
        struct net *const joint = joint_at(&module, i, ports);
        if (joint)
            joint->floats = true;
    }
    for (struct net *net = module.nets; net < module.nets + module.count; net++)
        if (!net->is_port && strstr(net->name, "_oport;"))
            hold_driver(&module, net, net);
    find_floating(&module);

    bool written = true;
    const struct net *declared = module.nets;
    for (size_t i = 0; written && i < lines->count; i++) {
        const char *const line = lines->at[i];
        const struct net *const joint = joint_at(&module, i, ports), *const target =
                                                                         module.assignments[i]
                                                                             .target;
        if (joint)
            written = put_joint(out, &module, line, joint, error);
        else if (target && target->floats)
            put_assignment(out, &module, line, &module.assignments[i]);
        else
            fprintf(out, "%s\n", line);
        if (declared == module.nets + module.count || declared->name < line ||
            declared->name > line + strlen(line))
            continue;
        if (declared->floats && !declared->is_port && !target) {
            fprintf(out, "%.*s", (int)(declared->name - line), line);
            put_twin(out, declared->name);
            fputs(";\n", out);
        }
        if (declared->is_inout || (declared->is_port && declared->floats))
            text_list_add(ports, "%.*s.%.*s", NAME(lines->at[0] + strlen("module ")),
                          NAME(declared->name));
        declared++;
    }
    for (size_t i = 0; i < lines->count; i++) {
        const struct net *const joint = joint_at(&module, i, ports);
        if (!joint)
            continue;
        fprintf(out, "  assign %.*s = {%u{1'b1}}, ", NAME(joint->name), joint->width);
        put_twin(out, joint->name);
        fprintf(out, "= {%u{1'b1}};\n", joint->width);
    }
    fputs("endmodule\n", out);
    free(module.nets);
    free(module.assignments);
    return written;
}
