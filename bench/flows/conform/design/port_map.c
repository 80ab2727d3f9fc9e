#include "flows/conform/design/port_map.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct mapper {
    struct port_map *map;
    struct design *design;
    const struct port *begin, *end;
    struct text_list problems;
    bool troubled[ROLES]; /* by line: a problem has been told */
};

#define PROBLEM(mapper, role, ...)                                                                 \
    ((mapper)->troubled[line_of(role)] = text_list_add(&(mapper)->problems, __VA_ARGS__))

unsigned role_width(enum dimmer_kind kind, unsigned role)
{
    return role == ROLE_ADDR  ? dimmer_info(kind)->address_pins
           : role >= ROLE_LED ? dimmer_info(kind)->leds
                              : 1;
}

unsigned binding_width(const struct binding *binding)
{
    unsigned width = 0;
    for (size_t i = 0; i < binding->count; i++)
        width += binding->ports[i]->width;
    return width;
}

bool binding_has(const struct binding *binding, const struct port *port)
{
    for (size_t i = 0; i < binding->count; i++)
        if (binding->ports[i] == port)
            return true;
    return false;
}

bool port_is_mapped(const struct port_map *map, const struct port *port)
{
    for (unsigned role = 0; role < ROLES; role++)
        if (binding_has(&map->roles[role], port))
            return true;
    return binding_has(&map->high, port);
}

bool port_map_reads(const struct port_map *map, unsigned line)
{
    const struct binding *const pad = &map->roles[line + AS_PAD];
    return map->roles[line + AS_INPUT].count || (pad->count && pad->ports[0]->direction == INOUT);
}

/* As --pin takes it. The caller frees it. */
static char *spell(const struct binding *binding)
{
    struct text_list names = {0};
    for (size_t i = 0; i < binding->count; i++)
        text_list_add(&names, "%s%s", !i && binding->inverted ? "~" : "", binding->ports[i]->name);
    char *const text = text_list_join(&names, ",");
    text_list_free(&names);
    return text;
}

static bool has_width(const struct mapper *mapper, unsigned role, unsigned width)
{
    return width == role_width(mapper->design->kind, role) ||
           (role == ROLE_ADDR && width == WHOLE_ADDRESS);
}

static const struct port *port_named(const struct mapper *mapper, const char *name)
{
    const struct port *alike = NULL;
    size_t count = 0;
    name += *name == '\\';
    for (const struct port *port = mapper->begin; port < mapper->end; port++) {
        if (!strcmp(port->name, name))
            return port;
        if (!strcasecmp(port->name, name) && !count++)
            alike = port;
    }
    return count == 1 ? alike : NULL;
}

/* What --pin says */

static bool add_named(struct mapper *mapper, struct binding *binding, const char *name)
{
    const struct port *const port = port_named(mapper, name);
    if (!port || binding->count == COUNT(binding->ports))
        return false;
    binding->ports[binding->count++] = port;
    return true;
}

/* `name` may also stand for name0, name1 and so on. */
static bool add_ports(struct mapper *mapper, struct binding *binding, const char *name,
                      unsigned width)
{
    if (add_named(mapper, binding, name))
        return true;
    bool found = true;
    while (found && width--) {
        char *const numbered = format_text("%s%u", name, width);
        found = add_named(mapper, binding, numbered);
        free(numbered);
    }
    return found;
}

static void take_pin(struct mapper *mapper, const char *pin)
{
    const size_t length = strcspn(pin, "=");
    unsigned role = 0;
    while (role < ROLES &&
           (strlen(role_names[role]) != length || strncasecmp(pin, role_names[role], length) != 0))
        role++;
    if (!pin[length] || (role == ROLES && strncasecmp(pin, "high=", length + 1) != 0)) {
        text_list_add(&mapper->problems,
                      "--pin %s is not ROLE=PORT. The roles are clk, rst_n, addr and high; and "
                      "scl, sda and led, alone or with _i, _o or _oe",
                      pin);
        return;
    }
    struct binding *const binding = role < ROLES ? &mapper->map->roles[role] : &mapper->map->high;
    const unsigned blamed = role < ROLES ? role : ROLE_SCL + AS_OUTPUT;
    if (role < ROLES && binding->given) {
        PROBLEM(mapper, role, "--pin %s: that role is given twice", pin);
        return;
    }
    binding->given = true;
    binding->inverted = pin[length + 1] == '~';
    char *const names = format_text("%s", pin + length + 1 + binding->inverted);
    for (char *rest = *names ? names : NULL; rest;) {
        const char *name = strsep(&rest, ",");
        name += binding->inverted && *name == '~';
        if (!add_ports(mapper, binding, name,
                       role < ROLES ? role_width(mapper->design->kind, role) : 1))
            PROBLEM(mapper, blamed, "--pin %s: there is no port %s", pin, name);
    }
    free(names);
}

static void check_binding(struct mapper *mapper, unsigned role)
{
    const struct binding *const binding = &mapper->map->roles[role];
    const unsigned use = role < ROLE_SCL ? AS_INPUT : role - line_of(role);
    const enum direction wanted = use == AS_PAD ? INOUT : use == AS_INPUT ? INPUT : OUTPUT;
    char *const names = spell(binding);
    for (size_t i = 0; i < binding->count; i++) {
        const struct port *const port = binding->ports[i];
        if (port->direction != wanted && !(role == ROLE_LED && port->direction == OUTPUT))
            PROBLEM(mapper, role, "%s is %s, but the role %s needs %s", port->name,
                    direction_names[port->direction], role_names[role], direction_names[wanted]);
        for (unsigned other = 0; other < role; other++)
            if (binding_has(&mapper->map->roles[other], port))
                PROBLEM(mapper, role, "%s cannot be both %s and %s", port->name, role_names[other],
                        role_names[role]);
    }
    if (binding->count && !mapper->troubled[line_of(role)] &&
        !has_width(mapper, role, binding_width(binding)))
        PROBLEM(mapper, role,
                "%s has width %u, but %s has %u on a %s: name another port with --pin %s=PORT, or "
                "none with --pin %s=",
                names, binding_width(binding), role_names[role],
                role_width(mapper->design->kind, role), dimmer_info(mapper->design->kind)->name,
                role_names[role], role_names[role]);
    free(names);
}

/* What the names say */

/* A design with the very ports of our cores has those, whatever else it has. */
static bool take_own_names(struct mapper *mapper)
{
    const unsigned own[] = {ROLE_CLK,
                            ROLE_RST_N,
                            ROLE_ADDR,
                            ROLE_SCL + AS_INPUT,
                            ROLE_SDA + AS_INPUT,
                            ROLE_SDA + AS_ENABLE,
                            ROLE_LED + AS_ENABLE,
                            ROLE_LED +
                                (dimmer_info(mapper->design->kind)->inputs ? AS_INPUT : AS_OUTPUT)};
    for (size_t i = 0; i < COUNT(own); i++)
        if (!port_named(mapper, role_names[own[i]]))
            return false;
    for (size_t i = 0; i < COUNT(own); i++) {
        struct binding *const binding = &mapper->map->roles[own[i]];
        if (!binding->given && !port_is_mapped(mapper->map, port_named(mapper, role_names[own[i]])))
            add_named(mapper, binding, role_names[own[i]]);
    }
    return true;
}

/* Partial names count only for a line that has no better. */
static bool is_candidate(const struct mapper *mapper, const struct port *port, unsigned role)
{
    const struct reading reading = read_port_name(port);
    if (reading.role != role || port_is_mapped(mapper->map, port))
        return false;
    for (const struct port *other = mapper->begin; reading.partial && other < mapper->end;
         other++) {
        const struct reading better = read_port_name(other);
        if (better.role != ROLES && line_of(better.role) == line_of(role) && !better.partial)
            return false;
    }
    return true;
}

/* Ports of one bit each, by falling number. They make a vector only if no number is missed. */
static struct binding gather_bits(struct mapper *mapper, unsigned role)
{
    struct binding bits = {0};
    int last = 0;
    bool broken = false;
    for (int bit = DIMMER_MAX_LEDS; bit >= 0; bit--) {
        for (const struct port *port = mapper->begin; port < mapper->end; port++) {
            if (read_port_name(port).bit != bit || !is_candidate(mapper, port, role))
                continue;
            broken |=
                bits.count == COUNT(bits.ports) ||
                (bits.count && (bit != last - 1 || bits.inverted != read_port_name(port).inverted));
            if (bits.count < COUNT(bits.ports))
                bits.ports[bits.count++] = port;
            bits.inverted = read_port_name(port).inverted;
            last = bit;
        }
    }
    if (broken)
        PROBLEM(mapper, role,
                "%s and the like are not one row of bits: list them, the highest first, with --pin "
                "%s=PORT,PORT...",
                bits.ports[0]->name, role_names[role]);
    return broken ? (struct binding){0} : bits;
}

static void find_role(struct mapper *mapper, unsigned role)
{
    struct binding chosen = {0}, candidate = gather_bits(mapper, role);
    struct text_list flags = {0};
    for (const struct port *port = mapper->begin;; port++) {
        const bool fits = candidate.count && has_width(mapper, role, binding_width(&candidate));
        if (fits) {
            char *const names = spell(&candidate);
            text_list_add(&flags, "--pin %s=%s", role_names[role], names);
            free(names);
        }
        if (fits || !chosen.count)
            chosen = candidate;
        if (port == mapper->end)
            break;
        const struct reading reading = read_port_name(port);
        candidate = (struct binding){{port},
                                     reading.bit < 0 && is_candidate(mapper, port, role),
                                     .inverted = reading.inverted};
    }
    if (flags.count > 1) {
        char *const choices = text_list_join(&flags, " or ");
        PROBLEM(mapper, role, "more than one port could be %s: choose with %s", role_names[role],
                choices);
        free(choices);
    } else {
        mapper->map->roles[role] = chosen;
    }
    text_list_free(&flags);
}

/* An output that is named after the line, but has no role. */
static bool is_stray(const struct mapper *mapper, const struct port *port, unsigned line)
{
    return port->direction == OUTPUT && strcasestr(port->name, role_names[line]) &&
           !port_is_mapped(mapper->map, port);
}

/* Without its enable, a level of 1 would pass for a release even where the design drives it. */
static void suspect_enables(struct mapper *mapper, unsigned line)
{
    const struct binding *const roles = &mapper->map->roles[line];
    const char *const role = role_names[line + AS_ENABLE];
    if (!roles[AS_OUTPUT].count || roles[AS_ENABLE].count || roles[AS_ENABLE].given)
        return;
    for (const struct port *port = mapper->begin; port < mapper->end; port++)
        if (is_stray(mapper, port, line) && has_width(mapper, line, port->width))
            PROBLEM(mapper, line,
                    "%s may be an enable: say so with --pin %s=[~]%s, or that there is none with "
                    "--pin %s=",
                    port->name, role, port->name, role);
}

static void check_line(struct mapper *mapper, unsigned line)
{
    struct binding *const roles = &mapper->map->roles[line];
    const char *const name = role_names[line];
    /* Beside an enable, a plain `output led` is the level to drive. */
    if (roles[AS_PAD].count && roles[AS_PAD].ports[0]->direction == OUTPUT &&
        roles[AS_ENABLE].count && !roles[AS_OUTPUT].count && !roles[AS_PAD].given &&
        !roles[AS_ENABLE].given) {
        roles[AS_OUTPUT] = roles[AS_PAD];
        roles[AS_PAD].count = 0;
    }
    /* What --pin names wins over another way of driving the same line. */
    for (unsigned use = AS_OUTPUT; use <= AS_ENABLE; use++) {
        if (roles[AS_PAD].count && roles[AS_PAD].given && !roles[use].given)
            roles[use].count = 0;
        if (roles[use].count && roles[use].given && !roles[AS_PAD].given)
            roles[AS_PAD].count = 0;
    }
    const bool split = roles[AS_OUTPUT].count || roles[AS_ENABLE].count;
    if (mapper->troubled[line])
        return;
    suspect_enables(mapper, line);
    if (roles[AS_PAD].count && split)
        PROBLEM(mapper, line,
                "both %s and %s seem to drive %s: choose with --pin %s=PORT or --pin %s_oe=PORT",
                roles[AS_PAD].ports[0]->name,
                roles[roles[AS_ENABLE].count ? AS_ENABLE : AS_OUTPUT].ports[0]->name, name, name,
                name);
    if (line != ROLE_LED && !port_map_reads(mapper->map, line))
        PROBLEM(mapper, line,
                "no port reads %s: name an inout pad with --pin %s=PORT, or an input with --pin "
                "%s_i=PORT",
                name, name, name);
    if (line != ROLE_SCL && !roles[AS_PAD].count && !split)
        PROBLEM(mapper, line,
                "no port drives %s: name a pad with --pin %s=PORT, or an enable with --pin "
                "%s_oe=[~]PORT",
                name, name, name);
}

static void describe(const struct mapper *mapper)
{
    const struct port_map *const map = mapper->map;
    for (unsigned role = 0; role <= ROLES; role++) {
        const struct binding *const binding = role < ROLES ? &map->roles[role] : &map->high;
        char *const names = spell(binding);
        if (binding->count || role == ROLE_RST_N || role == ROLE_ADDR)
            text_list_add(&mapper->design->mapping, "%s=%s",
                          role < ROLES ? role_names[role] : "high",
                          binding->count ? names : "(none)");
        free(names);
    }
    for (const struct port *port = mapper->begin; port < mapper->end; port++) {
        bool named = port->direction != OUTPUT && !port_is_mapped(map, port);
        for (unsigned line = ROLE_SCL; line < ROLES; line += LINE_ROLES)
            named |= is_stray(mapper, port, line);
        if (named)
            text_list_add(&mapper->design->warnings,
                          "the port %s has no role, so it is %s; --pin gives it one", port->name,
                          port->direction == INPUT ? "held at 0" : "left open");
        if (named && port->direction != INPUT)
            text_list_add(&mapper->design->left_out, "the output %s, which has no role",
                          port->name);
    }
    if (map->roles[ROLE_LED].count && map->roles[ROLE_LED].inverted)
        text_list_add(&mapper->design->left_out,
                      "whether an LED is driven high: led=~ takes a 0 for a release");
}

static void tell_problems(const struct mapper *mapper, struct error *error)
{
    struct text_list spare = {0};
    for (const struct port *port = mapper->begin; port < mapper->end; port++)
        if (!port_is_mapped(mapper->map, port))
            text_list_add(&spare, "%s (%s of width %u)", port->name,
                          direction_names[port->direction], port->width);
    char *const problems = text_list_join(&mapper->problems, "\n  "), *const names = text_list_join(
                                                                          &spare, ", ");
    error_set(error, "the ports of %s do not fit a %s:\n  %s%s%s", mapper->design->top,
              dimmer_info(mapper->design->kind)->name, problems,
              *names ? "\nPorts with no role: " : "", names);
    free(problems);
    free(names);
    text_list_free(&spare);
}

bool port_map_make(struct port_map *map, struct design *design, const struct port_list *ports,
                   struct error *error)
{
    static const struct port none;
    const struct port *const first = ports->count ? ports->at : &none;
    *map = (struct port_map){.ports = ports};
    struct mapper mapper = {map, design, first, .end = first + ports->count};
    for (size_t i = 0; i < design->pins.count; i++)
        take_pin(&mapper, design->pins.at[i]);
    const bool own = take_own_names(&mapper);
    for (unsigned role = 0; role < ROLES; role++)
        if (!map->roles[role].given && !map->roles[role].count && !(own && role == ROLE_LED))
            find_role(&mapper, role);
    if (!map->roles[ROLE_CLK].count && !mapper.troubled[ROLE_CLK])
        PROBLEM(&mapper, ROLE_CLK, "no port is the clock: name it with --pin clk=PORT");
    for (unsigned line = ROLE_SCL; line < ROLES; line += LINE_ROLES)
        check_line(&mapper, line);
    for (unsigned role = 0; role < ROLES; role++)
        check_binding(&mapper, role);
    for (size_t i = 0; i < map->high.count; i++)
        if (map->high.ports[i]->direction != INPUT || map->high.inverted)
            text_list_add(&mapper.problems, "--pin high takes inputs, with no ~: %s will not do",
                          map->high.ports[i]->name);

    const bool fits = !mapper.problems.count;
    if (fits)
        describe(&mapper);
    else
        tell_problems(&mapper, error);
    text_list_free(&mapper.problems);
    return fits;
}
